"""Electricity consumption by TOOL05, and the grid factor by TOOL07."""

from enum import StrEnum
from typing import Annotated

from cdmer.core.equation import equation, or_absent
from cdmer.core.quantity import ONE, Quantity, absent, first_given, nothing, total
from cdmer.core.wording import joined
from cdmer.engine.parts import Part
from cdmer.reading.containers import Items
from cdmer.reading.defaults import tables_beside
from cdmer.reading.kinds import Choice, OneOf, Text, Word
from cdmer.reading.measures import Limits, Measure, Ratio
from cdmer.reading.model import Model, restated
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated

TABLES = tables_beside(__file__, "defaults")
_FACTOR_LIMITS = Limits((0, 5), (0.01, 2))
GRID_LOSSES = Ratio("TDL", "Transmission and distribution losses").hinted("by default 20%")


class Source(StrEnum):
    GRID = "grid"
    CAPTIVE = "captive"
    RENEWABLE = "renewable"


class Margins(Model):
    """The margins that a grid factor is combined from, by TOOL07."""

    operating_margin: Annotated[Stated, Measure("EF_OM", "tCO2/MWh", "Operating margin", _FACTOR_LIMITS)]
    build_margin: Annotated[Stated, Measure("EF_BM", "tCO2/MWh", "Build margin", _FACTOR_LIMITS)]


_STATED_FACTOR = Measure("EF_grid", "tCO2/MWh", "Emission factor of the grid", _FACTOR_LIMITS)
OWN_GRID_FACTOR = OneOf(Section(Margins), _STATED_FACTOR)
GRID_FACTOR = OneOf(Choice([Word.DEFAULT]), Section(Margins), _STATED_FACTOR)


class Supply(Model):
    """Electricity from one source."""

    consumed: Annotated[Stated, Measure("EC", "MWh", "Electricity consumed")]
    name: Annotated[str, Text("Name").hinted("for reports")] = ""
    source: Annotated[
        Source, Choice(Source, "Source of the electricity").hinted("`captive` is fossil and off the grid")
    ] = Source.GRID
    factor: Annotated[Stated | None, Measure("EF_EL", "tCO2/MWh", "Emission factor of this supply", _FACTOR_LIMITS)] = (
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


@equation("TOOL07, combined margin", symbol="EF_grid", unit="tCO2/MWh")
def combined_margin(*, EF_OM: Quantity, EF_BM: Quantity, w_OM: Quantity, w_BM: Quantity) -> Quantity:
    """Emission factor of the grid."""
    return w_OM * EF_OM + w_BM * EF_BM


@equation("TOOL07, combined margin", symbol="w", unit="")
def margin_weight(*, first: Quantity, later: Quantity, days_in_first: Quantity, days: Quantity) -> Quantity:
    """Weight of a margin, by the days inside and after the first crediting period."""
    return (first * days_in_first + later * (days - days_in_first)) / days


@equation("TOOL05 eq. 1", symbol="CO2", unit="tCO2")
def supply_emissions(*, EC: Quantity, EF_EL: Quantity, TDL: Quantity) -> Quantity:
    """CO2 of the electricity from one source."""
    return EC * EF_EL * (ONE + TDL)


@equation("TOOL05 eq. 1", symbol="PE_EC", unit="tCO2")
def consumption_emissions(*, by_supply: list[Quantity]) -> Quantity:
    """CO2 from electricity consumption."""
    return total(by_supply)


def grid_factor(part: Part[WithGridFactor, WithGridFactor], supply: Supply) -> Quantity:
    if supply.factor is not None:
        return supply.factor
    match setting := restated(part.entry.grid_factor, part.project.grid_factor):
        case None:
            return absent(part.project.lacks("grid_factor", "electricity is taken from the grid"))
        case Margins():
            return part.once("grid_factor", lambda: _combined(part, setting))
        case Stated():
            return setting
        case _:
            return TABLES["electricity_factor"]()


def _combined(part: Part[Model, Model], margins: Margins) -> Quantity:
    weights = TABLES["margin_weights"]
    w_OM, w_BM = (
        margin_weight(
            first=weights("first_period", margin),
            later=weights("later_periods", margin),
            days_in_first=part.days.days_in_first_period,
            days=part.days.days,
        ).of(margin)
        for margin in weights.columns
    )
    return combined_margin(EF_OM=margins.operating_margin, EF_BM=margins.build_margin, w_OM=w_OM, w_BM=w_BM)


@or_absent
def _emissions(part: Part[WithGrid, WithGrid], supply: Supply) -> Quantity:
    match supply.source:
        case Source.GRID:
            EF_EL = grid_factor(part, supply)
            TDL = first_given(supply.losses, part.entry.grid_losses, part.project.grid_losses, TABLES["grid_losses"]())
        case Source.CAPTIVE:
            EF_EL = first_given(supply.factor, TABLES["electricity_factor"]())
            TDL = nothing("", "a captive plant has no losses", supply.at("source"))
        case Source.RENEWABLE:
            EF_EL = nothing("tCO2/MWh", "renewable", supply.at("source"))
            TDL = nothing("", "only grid electricity has losses", supply.at("source"))
    return supply_emissions(EC=supply.consumed, EF_EL=EF_EL, TDL=TDL)


@or_absent
def electricity_emissions(part: Part[WithGrid, WithGrid], owner: ElectricityUse, purpose: str = "on site") -> Quantity:
    """The CO2 of the `electricity` of an entry, or of a mapping in one."""
    by_supply = [
        _emissions(part, supply).of(joined("electricity", supply.subject, purpose)) for supply in owner.supplies
    ]
    return consumption_emissions(by_supply=by_supply or [owner.none("electricity", "tCO2")])
