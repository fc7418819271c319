"""The yearly first-order decay model. Waste emits in the year of its disposal, unlike in the IPCC's model."""

from cdmer.core.equation import equation
from cdmer.core.quantity import ONE, ZERO, Quantity, choose, constant, exp, highest, mass_ratio, total

METHANE_PER_CARBON = mass_ratio(16, 12, "tCH4/tC")
CARBON_PER_METHANE = mass_ratio(12, 16, "tC/tCH4")
POTENTIAL_REACHED = constant(0.7)
AERATED_DEPTH = constant(2, "m")


@equation("TOOL04 eq. 1", symbol="DOC_deposited", unit="tC")
def decomposable_carbon(*, W: Quantity, DOC: Quantity, DOC_f: Quantity) -> Quantity:
    """Decomposable carbon in the year's waste."""
    return DOC_f * W * DOC


@equation("reading ineligible-waste", symbol="DOC_eligible", unit="tC")
def eligible_carbon(*, deposited: Quantity, eligible: Quantity) -> Quantity:
    """Carbon that counts in later days, if its own days were eligible."""
    return choose(eligible, deposited, ZERO)


@equation("TOOL04 eq. 1", symbol="DOC_decayed", unit="tC")
def decayed_carbon(*, deposited: Quantity, k: Quantity, age: Quantity) -> Quantity:
    """Carbon of one year's waste that decays this year."""
    return deposited * exp(-k * age) * (ONE - exp(-k))


@equation("TOOL04 eq. 1", symbol="DOC_decayed_sum", unit="tC")
def all_decayed_carbon(*, by_deposit: list[Quantity]) -> Quantity:
    """Carbon of all years' waste that decays this year."""
    return total(by_deposit)


@equation("TOOL04 eq. 1", symbol="BE_CH4_SWDS", unit="tCO2e")
def landfill_methane(
    *,
    phi: Quantity,
    f: Quantity,
    GWP_CH4: Quantity,
    OX: Quantity,
    F: Quantity,
    MCF: Quantity,
    decayed: Quantity,
) -> Quantity:
    """Methane from the landfill."""
    return phi * (ONE - f) * GWP_CH4 * (ONE - OX) * METHANE_PER_CARBON * F * MCF * decayed


@equation("TOOL04 eq. 11", symbol="DOC_f", unit="")
def decomposable_share(*, BMP: Quantity, F: Quantity, DOC: Quantity) -> Quantity:
    """Share of the degradable carbon that decomposes, from the methane potential."""
    return POTENTIAL_REACHED * CARBON_PER_METHANE * BMP / (F * DOC)


@equation("TOOL04 eq. 12", symbol="MCF", unit="")
def correction_for_water_table(*, d: Quantity, h: Quantity) -> Quantity:
    """Methane correction factor of a site with a water table."""
    return highest(ONE - AERATED_DEPTH / d, h / d)
