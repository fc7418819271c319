"""The methane in a flare's exhaust, for one row of a log.

These run for each minute of a year, so they take plain numbers: kg, kmol, and m3 of dry gas at 0 °C and 101.325 kPa.
Each cites v04.0, then v01.
"""

from collections.abc import Mapping
from functools import lru_cache

# Table 1 of both versions.
MM = {"CH4": 16.04, "CO": 28.01, "CO2": 44.01, "O2": 32.00, "H2": 2.02, "N2": 28.02, "H2S": 34.08, "NH3": 17.04}
AM = {"C": 12.00, "H": 1.01, "O": 16.00, "N": 14.01}
NA = {
    "C": {"CH4": 1, "CO": 1, "CO2": 1},
    "H": {"CH4": 4, "H2": 2, "H2S": 2, "NH3": 3},
    "O": {"CO": 1, "CO2": 2, "O2": 2},
    "N": {"N2": 2, "NH3": 1},
}
P_REF, R_U, T_REF = 101_325, 8_314.472, 273.15
V_O2_AIR = 0.21
VM_REF = {1: 22.414, 4: 22.4}  # by version
_N2_PER_O2 = (1 - V_O2_AIR) / V_O2_AIR
_LEAST_MASS = 0.8  # of what the flow weighs; a meter that shows less is at fault

Shares = Mapping[str, float]


def exhaust_methane(*, V_EG: float, fc_CH4: float) -> float:
    """Eq. 3; eq. 12. The concentration is in mg/m3."""
    return V_EG * fc_CH4 * 1e-6


def exhaust_volume(*, Q_EG: float, M_RG: float) -> float:
    """Eq. 4; eq. 5."""
    return Q_EG * M_RG


def gas_mass(*, rho_RG: float, V_RG: float) -> float:
    """Eq. 5; eq. 1."""
    return rho_RG * V_RG


def gas_density(*, MM_RG: float) -> float:
    """Eq. 6; eq. 2."""
    return P_REF / (R_U / MM_RG * T_REF)


def molecular_mass(*, v: Shares) -> float:
    """Eq. 7; eq. 3."""
    return sum(v[i] * MM[i] for i in v)


def exhaust_per_kg(*, Q_CO2: float, Q_O2: float, Q_N2: float) -> float:
    """Eq. 8; eq. 6."""
    return Q_CO2 + Q_O2 + Q_N2


def oxygen_volume(*, n_O2: float, VM: float) -> float:
    """Eq. 9; eq. 7."""
    return n_O2 * VM


def nitrogen_volume(*, MF: Shares, F_O2: float, n_O2: float, VM: float) -> float:
    """Eq. 10; eq. 8."""
    return VM * (MF["N"] / (2 * AM["N"]) + _N2_PER_O2 * (F_O2 + n_O2))


def carbon_dioxide_volume(*, MF: Shares, VM: float) -> float:
    """Eq. 11; eq. 9."""
    return MF["C"] / AM["C"] * VM


def oxygen_left(*, v_O2: float, MF: Shares, F_O2: float) -> float:
    """Eq. 12; eq. 10."""
    return v_O2 / (1 - v_O2 / V_O2_AIR) * (MF["C"] / AM["C"] + MF["N"] / (2 * AM["N"]) + _N2_PER_O2 * F_O2)


def oxygen_needed(*, MF: Shares) -> float:
    """Eq. 13; eq. 11."""
    return MF["C"] / AM["C"] + MF["H"] / (4 * AM["H"]) - MF["O"] / (2 * AM["O"])


def mass_fraction(j: str, *, v: Shares, MM_RG: float) -> float:
    """Eq. 14; eq. 4."""
    return sum(v[i] * AM[j] * NA[j].get(i, 0) for i in v) / MM_RG


@lru_cache(maxsize=4096)
def _gas(measured: tuple[tuple[str, float], ...]) -> tuple[float, Shares, float]:
    """Its density, its elements and the oxygen that it needs. What is not measured is nitrogen."""
    v = dict(measured)
    v["N2"] = max(1 - sum(v.values()), 0)
    MM_RG = molecular_mass(v=v)
    MF = {j: mass_fraction(j, v=v, MM_RG=MM_RG) for j in AM}
    return gas_density(MM_RG=MM_RG), MF, oxygen_needed(MF=MF)


def unburnt(version: int, v: Shares, V_RG: float, M_RG: float | None, v_O2: float, fc_CH4: float) -> float:
    """All the steps. `M_RG` is the gas's mass, where that is metered."""
    VM = VM_REF[version]
    rho_RG, MF, F_O2 = _gas(tuple(v.items()))
    n_O2 = oxygen_left(v_O2=v_O2, MF=MF, F_O2=F_O2)
    Q_EG = exhaust_per_kg(
        Q_CO2=carbon_dioxide_volume(MF=MF, VM=VM),
        Q_O2=oxygen_volume(n_O2=n_O2, VM=VM),
        Q_N2=nitrogen_volume(MF=MF, F_O2=F_O2, n_O2=n_O2, VM=VM),
    )
    from_flow = gas_mass(rho_RG=rho_RG, V_RG=V_RG)
    if M_RG is None or _LEAST_MASS * from_flow > M_RG:
        M_RG = from_flow
    return exhaust_methane(V_EG=exhaust_volume(Q_EG=Q_EG, M_RG=M_RG), fc_CH4=fc_CH4)
