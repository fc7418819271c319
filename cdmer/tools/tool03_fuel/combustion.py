"""Fossil fuels: their properties, their energy, and their CO2 by TOOL03."""

from collections.abc import Callable
from enum import StrEnum
from typing import Annotated

from cdmer.core.equation import equation, or_absent
from cdmer.core.findings import Place, Problem
from cdmer.core.origins import Input
from cdmer.core.quantity import Quantity, absent, at_least, at_most, mass_ratio, nothing, total
from cdmer.core.readings import Reading
from cdmer.core.units import TONNES
from cdmer.core.wording import figure
from cdmer.engine.parts import Part
from cdmer.reading import codes as reading_codes
from cdmer.reading.containers import Named
from cdmer.reading.defaults import Table, tables_beside
from cdmer.reading.kinds import Choice
from cdmer.reading.measures import LIQUID, Limits, Measure, Monitoring, Range, Ratio
from cdmer.reading.model import Model, declared, restated
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated
from cdmer.tools.amounts import MASS_OR_VOLUME, Dense, basis_of, in_unit
from cdmer.tools.stock import Stocked, check_stock

TABLES = tables_beside(__file__, "defaults")
IPCC = {"ncv": TABLES["fuel_ncv"], "co2_factor": TABLES["fuel_co2_factor"]}
CO2_PER_CARBON = mass_ratio(44, 12, "tCO2e/tC")

IPCC_LIMITS = Reading(
    "ipcc-limits",
    "An IPCC fuel default takes the 95% limit that credits less: upper for project and leakage emissions and for the "
    "NCV of co-fired fuel, lower for AM0036's displaced-fuel factor and for the NCV of historical fossil fuel. "
    "ACM0017's petrodiesel takes the central values.",
)

# Only to warn of a value outside the IPCC's range; a default is never taken from a name.
_COMMON_NAMES = {
    "diesel": ["gas_diesel_oil"],
    "petrol": ["motor_gasoline"],
    "gasoline": ["motor_gasoline"],
    "kerosene": ["other_kerosene"],
    "fuel_oil": ["residual_fuel_oil", "gas_diesel_oil"],
    "furnace_oil": ["residual_fuel_oil"],
    "coal": ["anthracite", "coking_coal", "other_bituminous_coal", "sub_bituminous_coal", "lignite"],
}
# Wide ranges of cdmer's own, only to warn. Densities are in t/m3, of the liquid or of the gas at about 1 atm.
_OIL = (0.65, 1.1)
_DENSITIES = {
    **dict.fromkeys(("crude_oil", "shale_oil", "residual_fuel_oil", "lubricants", "waste_oils", "naphtha"), _OIL),
    **dict.fromkeys(("motor_gasoline", "aviation_gasoline", "jet_gasoline"), (0.68, 0.82)),
    **dict.fromkeys(("jet_kerosene", "other_kerosene"), (0.74, 0.86)),
    "gas_diesel_oil": (0.78, 0.92),
    "lpg": (0.48, 0.62),
}
_GAS_DENSITIES = {"natural_gas": (0.0006, 0.001), "lpg": (0.0017, 0.0028)}
_CARBON_MARGIN = 0.1
_SAMPLED = Monitoring(sampled_every=6)
_GAS_NCV = Limits((0.001, 0.15))
_NCV_LIMITS = {"GJ/t": Limits((1, 150)), "GJ/m3": Limits((0.001, 60)), LIQUID: Limits((5, 60))}
CO2_FACTOR_LIMITS = Limits((0.005, 0.5), (0.054, 0.308))


class Limit(StrEnum):
    LOWER = "lower"
    UPPER = "upper"


class FuelProperties(Dense):
    ncv: Annotated[
        Stated | None,
        Measure(
            "NCV",
            ("GJ/t", "GJ/m3", "GJ/Nm3", "GJ/Sm3"),
            "Net calorific value",
            _NCV_LIMITS | {"GJ/Nm3": _GAS_NCV, "GJ/Sm3": _GAS_NCV},
            monitoring=_SAMPLED,
        ),
    ] = None
    co2_factor: Annotated[
        Stated | None,
        Measure("EF_CO2", "tCO2/GJ", "CO2 emission factor", Limits(CO2_FACTOR_LIMITS.possible), monitoring=_SAMPLED),
    ] = None
    carbon_fraction: Annotated[
        Stated | None, Ratio("w_C", "Carbon share by mass", Limits((0.05, 1)), "tC/t").hinted("for TOOL03 option A")
    ] = None


class Fuel(FuelProperties):
    """A fossil fuel."""

    ipcc: Annotated[
        str | None, Choice(IPCC["ncv"].rows, "IPCC fuel").hinted("its defaults fill in what is not stated")
    ] = None


class FuelAmount(Stocked, FuelProperties):
    """An amount of fuel, with any properties that hold for this year alone."""

    amount: Annotated[Stated, Measure("FC", MASS_OR_VOLUME, "Fuel burnt")]


def fuel_amounts(meaning: str) -> Named:
    return Named(Section(FuelAmount, short="amount"), meaning, none=True)


class WithFuels(Model):
    """For the top level of a methodology that counts fossil fuel."""

    fuels: Annotated[dict[str, Fuel], Named(Section(Fuel), "The fossil fuels, by your own names")] = {}


class FuelUse(Model):
    """For an entry, or a mapping in one. A text may let the key be left out, or be a word that it handles itself."""

    fuel_use: Annotated[dict[str, FuelAmount] | str | None, fuel_amounts("Fossil fuel burnt on site for the project")]


FuelPart = Part[WithFuels, Model]


@equation("TOOL03 option A", symbol="CO2", unit="tCO2")
def co2_from_carbon(*, FC: Quantity, w_C: Quantity) -> Quantity:
    """CO2 of a fuel, from its carbon content."""
    return FC * w_C * CO2_PER_CARBON


@equation("TOOL03 option B", symbol="CO2", unit="tCO2")
def co2_from_energy(*, FC: Quantity, NCV: Quantity, EF_CO2: Quantity) -> Quantity:
    """CO2 of a fuel, from its energy."""
    return FC * NCV * EF_CO2


@equation("TOOL03 eq. 1", symbol="PE_FC", unit="tCO2")
def combustion_emissions(*, by_fuel: list[Quantity]) -> Quantity:
    """CO2 from burning fossil fuel."""
    return total(by_fuel)


class Burnt:
    """An amount of fuel, seen together with what the project declares about that fuel."""

    def __init__(self, part: FuelPart, name: str, use: FuelAmount) -> None:
        self.part, self.name, self.use = part, name, use
        self.fuel = declared(name, part.project.fuels, "fuels", use.place)
        self.amount = use.amount
        _check_against_ipcc(part.run.report, name, self.fuel, self.fuel)
        _check_against_ipcc(part.report, name, self.fuel, use)
        _check_against_kind(part.run.report, name, self.fuel, self.fuel)
        _check_against_kind(part.report, name, self.fuel, use)
        check_stock(part, use, use.amount)

    def stated(self, key: str) -> Stated | None:
        value = restated(self.use.get(key), self.fuel.get(key))
        return value if isinstance(value, Stated) else None

    def stated_or_ipcc(self, key: str, limit: Limit) -> Quantity:
        """`ncv` or `co2_factor` as stated, else the IPCC's at the given limit."""
        if (stated := self.stated(key)) is not None:
            return stated
        if self.fuel.ipcc is None:
            problem = self.fuel.lacks(key)
            return absent(problem._replace(help=f"{problem.help}; or name an IPCC fuel, as `ipcc: gas_diesel_oil`"))
        self.part.rely(IPCC_LIMITS)
        return IPCC[key](self.fuel.ipcc, limit)

    def _amount_for(self, ncv: Quantity) -> Quantity:
        return in_unit(
            self.amount, basis_of(ncv), self.stated("density"), "ncv", f"fuels.{self.name}", self.amount.place
        )

    def energy(self, limit: Limit) -> Quantity:
        ncv = self.stated_or_ipcc("ncv", limit)
        return self._amount_for(ncv) * ncv

    def co2(self) -> Quantity:
        if (w_C := self.stated("carbon_fraction")) is not None:
            owner = f"fuels.{self.name}"
            FC = in_unit(self.amount, TONNES, self.stated("density"), "carbon_fraction", owner, self.amount.place)
            return co2_from_carbon(FC=FC, w_C=w_C)
        NCV = self.stated_or_ipcc("ncv", Limit.UPPER)
        return co2_from_energy(FC=self._amount_for(NCV), NCV=NCV, EF_CO2=self.stated_or_ipcc("co2_factor", Limit.UPPER))


def _ipcc_kinds(name: str, fuel: Fuel, table: Table) -> list[str]:
    """The IPCC's fuels that this one may be; none if its name does not tell."""
    if fuel.ipcc:
        return [fuel.ipcc]
    return [name] if name in table.rows else _COMMON_NAMES.get(name.lower(), [])


def _check_against_ipcc(report: Callable[[Problem], None], name: str, fuel: Fuel, properties: FuelProperties) -> None:
    for key, table in IPCC.items():
        stated: Stated | None = getattr(properties, key)
        if stated is None or not stated.known or (key == "ncv" and basis_of(stated) is not TONNES):
            continue
        kinds = _ipcc_kinds(name, fuel, table)
        lower, upper = map(table.columns.index, (Limit.LOWER, Limit.UPPER))
        least = table(min(kinds or table.rows, key=lambda kind: table.rows[kind][lower]), Limit.LOWER)
        most = table(max(kinds or table.rows, key=lambda kind: table.rows[kind][upper]), Limit.UPPER)
        if at_least(stated, least).fails or at_most(stated, most).fails:
            message = (
                f"`{stated.as_typed}` is outside the IPCC's range for {(fuel.ipcc or name) if kinds else 'any fuel'}, "
                f"{figure(least.value)} to {figure(most.value)} {table.used_in}"
            )
            report(reading_codes.UNUSUAL_VALUE.at(stated.place, message, reference=table.citation))


def _usual_for(kind: str, key: str, stated: Stated) -> Range | None:
    """What follows for a property from the IPCC's limits and the kind's density, if anything does."""
    ncv, factor = ([table(kind, limit).value for limit in Limit] for table in IPCC.values())
    if key == "carbon_fraction":
        least, most = (energy * co2 / CO2_PER_CARBON.value for energy, co2 in zip(ncv, factor, strict=True))
        return least * (1 - _CARBON_MARGIN), min(most * (1 + _CARBON_MARGIN), 1)
    per = stated.unit.text.rpartition("/")[2]
    is_liquid = isinstance(stated.origin, Input) and stated.origin.conversion.liquid
    if per == "t" or (per == "m3" and not is_liquid and kind in _GAS_DENSITIES):
        return None  # a plain m3 of gas may be at any pressure, or liquefied
    density = (_DENSITIES if per == "m3" else _GAS_DENSITIES).get(kind)
    return (density[0] * ncv[0], density[1] * ncv[1]) if density and key == "ncv" else density


def _check_against_kind(report: Callable[[Problem], None], name: str, fuel: Fuel, properties: FuelProperties) -> None:
    """The properties for which the IPCC has no table."""
    for key in ("carbon_fraction", "density", "ncv"):
        stated: Stated | None = getattr(properties, key)
        if stated is None or not stated.known or (key == "ncv" and basis_of(stated) is TONNES):
            continue
        ranges = [own for kind in _ipcc_kinds(name, fuel, IPCC["ncv"]) if (own := _usual_for(kind, key, stated))]
        if not ranges or not stated.measure:
            continue
        least, most = min(own[0] for own in ranges), max(own[1] for own in ranges)
        if not least <= stated.value <= most:
            usual = stated.measure.range_text((float(f"{least:.3g}"), float(f"{most:.3g}")), stated.unit.text)
            message = f"`{key}: {stated.as_typed}` is outside the usual range for {fuel.ipcc or name}, {usual}"
            report(reading_codes.UNUSUAL_VALUE.at(stated.place, message))


@or_absent
def _co2(part: FuelPart, name: str, use: FuelAmount, purpose: str) -> Quantity:
    return Burnt(part, name, use).co2().of(f"{name}, {purpose}")


@or_absent
def _energy(part: FuelPart, name: str, use: FuelAmount, limit: Limit) -> Quantity:
    return Burnt(part, name, use).energy(limit)


def co2_by_fuel(part: FuelPart, uses: dict[str, FuelAmount], purpose: str, place: Place) -> list[Quantity]:
    return [_co2(part, name, use, purpose) for name, use in uses.items()] or [nothing("tCO2", "none", place)]


def fuel_energy(part: FuelPart, uses: dict[str, FuelAmount], limit: Limit, place: Place) -> Quantity:
    return total([_energy(part, name, use, limit) for name, use in uses.items()] or [nothing("GJ", "none", place)])


@or_absent
def fuel_emissions(part: FuelPart, owner: FuelUse, purpose: str = "on site") -> Quantity:
    """The CO2 of the `fuel_use` of an entry, or of a mapping in one."""
    uses = owner.require(owner.fuel_use, "fuel_use")
    assert not isinstance(uses, str)
    return combustion_emissions(by_fuel=co2_by_fuel(part, uses, purpose, owner.at("fuel_use")))
