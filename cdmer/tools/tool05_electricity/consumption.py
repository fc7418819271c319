"""Electricity consumption by TOOL05, and the grid factor by TOOL07."""

from enum import StrEnum
from typing import Annotated, NamedTuple

from cdmer.core.equation import equation, or_absent
from cdmer.core.quantity import ONE, Quantity, absent, below, constant, first_given, highest, nothing, positive, total
from cdmer.core.wording import joined
from cdmer.engine.deviations import deviating
from cdmer.engine.parts import Part
from cdmer.reading.containers import Items
from cdmer.reading.defaults import tables_beside
from cdmer.reading.kinds import Choice, OneOf, Text, Word
from cdmer.reading.measures import Measure, Ratio
from cdmer.reading.model import Model, restated
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated
from cdmer.tools.tool07_grid.factor import FACTOR_LIMITS, Margins, combined

TABLES = tables_beside(__file__, "defaults")
_GRID_OPTIONS = "TOOL05 v01 scenario A, options A1 and A2; TOOL07 v7.0 eq. 16"
_LEAST_LOSSES = constant(0.01)
# Natural gas at the IPCC's lower limit: 0.0543 tCO2/GJ x 3.6 GJ/MWh.
_LEAST_CAPTIVE_FACTOR = constant(0.195, "tCO2/MWh")
GRID_LOSSES = Ratio("TDL", "Transmission and distribution losses").hinted("by default 20%")


class Source(StrEnum):
    GRID = "grid"
    CAPTIVE = "captive"
    RENEWABLE = "renewable"


_STATED_FACTOR = Measure("EF_grid", "tCO2/MWh", "Emission factor of the grid", FACTOR_LIMITS)
OWN_GRID_FACTOR = OneOf(Section(Margins), _STATED_FACTOR)
GRID_FACTOR = OneOf(Choice([Word.DEFAULT]), Section(Margins), _STATED_FACTOR)


class Supply(Model):
    """Electricity from one source."""

    consumed: Annotated[Stated, Measure("EC", "MWh", "Electricity consumed")]
    name: Annotated[str, Text("Name").hinted("for reports")] = ""
    source: Annotated[
        Source, Choice(Source, "Source of the electricity").hinted("`captive` is fossil and off the grid")
    ] = Source.GRID
    factor: Annotated[Stated | None, Measure("EF_EL", "tCO2/MWh", "Emission factor of this supply", FACTOR_LIMITS)] = (
        None
    )
    losses: Annotated[Stated | None, GRID_LOSSES] = None

    def check(self) -> None:
        if self.source is not Source.GRID:
            self.forbid("losses", "only grid electricity has losses")
        if self.source is Source.RENEWABLE:
            self.forbid("factor", "renewable electricity counts as zero")


def supplies(meaning: str) -> Items:
    return Items(Section(Supply, short="consumed"), meaning, none=True, single=True)


class WithGridFactor(Model):
    """For the top level and the entry of a methodology that counts grid electricity."""

    grid_factor: Annotated[Stated | Margins | str | None, OWN_GRID_FACTOR] = None


class WithGrid(WithGridFactor):
    """The same, for one that does so by TOOL05."""

    grid_factor: Annotated[Stated | Margins | str | None, GRID_FACTOR] = None
    grid_losses: Annotated[Stated | None, GRID_LOSSES] = None


class ElectricityUse(Model):
    """For an entry, or a mapping in one. A text may let the key be left out, or be a word that it handles itself."""

    electricity: Annotated[list[Supply] | str | None, supplies("Electricity consumed for the project")]

    @property
    def supplies(self) -> list[Supply]:
        listed = self.require(self.electricity, "electricity")
        assert not isinstance(listed, str)
        return listed


@equation("TOOL05 eq. 1", symbol="CO2", unit="tCO2")
def supply_emissions(*, EC: Quantity, EF_EL: Quantity, TDL: Quantity) -> Quantity:
    """CO2 of the electricity from one source."""
    return EC * EF_EL * (ONE + TDL)


@equation("TOOL05 eq. 1", symbol="PE_EC", unit="tCO2")
def consumption_emissions(*, by_supply: list[Quantity]) -> Quantity:
    """CO2 from electricity consumption."""
    return total(by_supply)


def grid_factor(part: Part[WithGridFactor, WithGridFactor], supply: Supply) -> Quantity:
    setting, own = restated(part.entry.grid_factor, part.project.grid_factor), supply.factor
    match setting:
        case None:
            general = absent(part.project.lacks("grid_factor", "electricity is taken from the grid"))
        case Margins():
            general = part.once("grid_factor", lambda: combined(part, setting))
        case Stated():
            general = setting
        case _:
            general = TABLES["electricity_factor"]()
    if own is None:
        return _not_zero(part, setting) if isinstance(setting, Stated) else general
    if not isinstance(setting, Margins | Stated) or not below(own, general).holds:
        return _not_zero(part, own)
    message = f"this supply's `factor` of {own.as_typed} is under the `grid_factor`, which holds for all of a grid"
    help = "remove it; if this supply is from another grid, acknowledge this with that grid's combined margin"
    return deviating(part, own, general, own.place, message, help, _GRID_OPTIONS)


def _not_zero(part: Part[Model, Model], factor: Stated) -> Quantity:
    if not positive(factor).fails:
        return factor
    message, help = "grid electricity is counted as free of CO2", "state the grid's combined margin"
    return deviating(part, factor, TABLES["electricity_factor"](), factor.place, message, help, _GRID_OPTIONS)


def _losses(part: Part[WithGrid, WithGrid], supply: Supply) -> Quantity:
    default = TABLES["grid_losses"]()
    TDL = first_given(supply.losses, part.entry.grid_losses, part.project.grid_losses, default)
    if not isinstance(TDL, Stated) or not below(TDL, _LEAST_LOSSES).holds:
        return TDL
    message = f"losses of {TDL.as_typed} are less than any grid has, and only captive power is counted without them"
    help = "state the host country's figure, or remove this for the default of 20%"
    return deviating(part, TDL, default, TDL.place, message, help, "TOOL05 v01 section III, table of TDL")


def _captive_factor(part: Part[Model, Model], supply: Supply) -> Quantity:
    default, own = TABLES["electricity_factor"](), supply.factor
    if own is None or not below(own, _LEAST_CAPTIVE_FACTOR).holds:
        return first_given(own, default)
    message = f"a `factor` of {own.as_typed} is less than natural gas gives in a plant that loses no energy"
    help = "work it out from the plant's fuel and output, or remove it for the default"
    return deviating(part, own, default, own.place, message, help, "TOOL05 v01 scenario B, eq. 4 and 5")


class _Priced(NamedTuple):
    supply: Supply
    EF_EL: Quantity
    TDL: Quantity


def _priced(part: Part[WithGrid, WithGrid], supply: Supply) -> _Priced:
    with part.attempt():
        match supply.source:
            case Source.GRID:
                return _Priced(supply, grid_factor(part, supply), _losses(part, supply))
            case Source.CAPTIVE:
                TDL = nothing("", "a captive plant has no losses", supply.at("source"))
                return _Priced(supply, _captive_factor(part, supply), TDL)
            case Source.RENEWABLE:
                TDL = nothing("", "only grid electricity has losses", supply.at("source"))
                return _Priced(supply, nothing("tCO2/MWh", "renewable", supply.at("source")), TDL)
    return _Priced(supply, absent(), absent())


def _against_case_c3(part: Part[Model, Model], owner: ElectricityUse, priced: list[_Priced], CO2: Quantity) -> Quantity:
    """Grid and captive power together all take the higher factor, and the grid's losses."""
    grid, captive = (
        [each for each in priced if each.supply.source is source and positive(each.supply.consumed).holds]
        for source in (Source.GRID, Source.CAPTIVE)
    )
    if not (grid and captive):
        return CO2
    by_text = supply_emissions(
        EC=total(each.supply.consumed for each in grid + captive),
        EF_EL=highest(*(each.EF_EL for each in grid + captive)),
        TDL=highest(*(each.TDL for each in grid)),
    )
    message = (
        "this `electricity` has grid and captive power, each at its own factor, but in case of doubt all of it takes "
        "the higher factor and the grid's losses"
    )
    help = (
        "list it all as one grid supply with the higher `factor`; or acknowledge this with the evidence for case C.I "
        "or C.II, or that the captive plant is off the grid and serves other equipment"
    )
    return deviating(part, CO2, by_text, owner.at("electricity"), message, help, "TOOL05 v01 scenario C, case C.III")


@or_absent
def _emissions(priced: _Priced) -> Quantity:
    return supply_emissions(EC=priced.supply.consumed, EF_EL=priced.EF_EL, TDL=priced.TDL)


@or_absent
def electricity_emissions(part: Part[WithGrid, WithGrid], owner: ElectricityUse, purpose: str = "on site") -> Quantity:
    """The CO2 of the `electricity` of an entry, or of a mapping in one."""
    priced = [_priced(part, supply) for supply in owner.supplies]
    by_supply = [_emissions(each).of(joined("electricity", each.supply.subject, purpose)) for each in priced]
    if len(by_supply) > 1 and all(each.known for each in by_supply):
        by_supply = [_against_case_c3(part, owner, priced, total(by_supply))]
    return consumption_emissions(by_supply=by_supply or [owner.none("electricity", "tCO2")])
