"""The keys that every project file has."""

from enum import StrEnum
from typing import Annotated, Any

from cdmer.core.spans import YearStart
from cdmer.reading.containers import Named
from cdmer.reading.deferred import Deferred
from cdmer.reading.kinds import Choice, MonthDay, Text, TracedDay, Whole
from cdmer.reading.measures import Measure
from cdmer.reading.model import Model
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated
from cdmer.tools.biomass import LEAKAGE_FACTOR
from cdmer.tools.gwp import GWP, OwnGwp
from cdmer.tools.tool03_fuel.combustion import Fuel, FuelAmount, fuel_amounts
from cdmer.tools.tool05_electricity.consumption import GRID_FACTOR, GRID_LOSSES, Margins, Supply, supplies
from cdmer.tools.tool12_transport.legs import Leg, legs

FORMAT_VERSION = 1
REGION_RADIUS = Measure("r", "km", "Radius of the region in which leakage is assessed")
_ACKNOWLEDGED = "Warning codes, each with the reason why it stands; the warning becomes a note"


class PeriodType(StrEnum):
    RENEWABLE = "renewable"
    FIXED = "fixed"


class CreditingPeriod(Model):
    """The crediting period and its renewals."""

    start: Annotated[Stated, TracedDay("start", "First day of the first crediting period")]
    type: Annotated[PeriodType, Choice(PeriodType, "`renewable` lasts 7 years at a time, `fixed` 10")]
    renewals: Annotated[int, Whole(0, 2, "How often it has been renewed")] = 0

    def check(self) -> None:
        if self.type is PeriodType.FIXED and self.renewals:
            self.forbid("renewals", "a fixed period cannot be renewed", "remove it, or write `type: renewable`")


class Restatable(Model):
    """Keys that stand at the top level, and that a year may restate for itself."""

    gwp: Annotated[str | OwnGwp | None, GWP] = None
    grid_factor: Annotated[Stated | Margins | str | None, GRID_FACTOR] = None
    leakage_factor: Annotated[Stated | None, LEAKAGE_FACTOR] = None


class WithGridLosses(Model):
    """For both the project and the year of a methodology that calls `electricity_emissions`."""

    grid_losses: Annotated[Stated | None, GRID_LOSSES] = None


class Year(Restatable):
    """The keys of every year. A calculation must count `fuel_use`, `electricity` and `transport`, or refuse them."""

    from_: Annotated[Stated | None, TracedDay("monitored_from", "First day monitored, in the first year only")] = None
    until: Annotated[Stated | None, TracedDay("monitored_until", "Last day monitored, in the last year only")] = None
    fuel_use: Annotated[dict[str, FuelAmount], fuel_amounts("Fossil fuel burnt on site for the project")]
    electricity: Annotated[list[Supply], supplies("Electricity consumed for the project")]
    transport: Annotated[list[Leg], legs("Transport for the project")]
    acknowledged: Annotated[dict[str, str], Named(Text(), f"{_ACKNOWLEDGED}. Here it also takes ineligibility")] = {}
    estimated_reductions: Annotated[
        Stated | None, Measure("ER_estimated", "tCO2e", "The ex-ante estimate for the same days")
    ] = None
    claimed: Annotated[Model | None, Deferred("cdmer.tools.claims", "CLAIMED")] = None


class Project(Restatable):
    """The top-level keys. Each methodology adds `applicability` and `monitoring`, and narrows `version`."""

    format: Annotated[int, Whole(1, FORMAT_VERSION, "Version of the file format")] = FORMAT_VERSION
    name: Annotated[str, Text("The project's name")]
    methodology: Annotated[str, Text("The methodology")]
    version: Annotated[str, Text("The methodology's version")]
    crediting_period: Annotated[CreditingPeriod, Section(CreditingPeriod)]
    year_start: Annotated[YearStart, MonthDay("The day on which each year starts; by default 01-01")] = YearStart()
    opening_deficit: Annotated[
        Stated | None,
        Measure("deficit_0", "tCO2e", "Deficit so far, when monitoring starts after the crediting period", none=True),
    ] = None
    decimal: Annotated[str | None, Choice([".", ","], "The decimal mark, to settle numbers such as 12,500")] = None
    acknowledged: Annotated[dict[str, str], Named(Text(), _ACKNOWLEDGED)] = {}
    additionality: Annotated[str, Text("The evidence of additionality; cdmer records it and does not judge it")] = ""
    fuels: Annotated[dict[str, Fuel], Named(Section(Fuel), "The fossil fuels, by your own names")] = {}
    logs: Annotated[dict[str, Any], Deferred("cdmer.records.keys", "LOGS")] = {}
    meters: Annotated[dict[str, Any], Deferred("cdmer.records.meters.calibration", "METERS")] = {}

    @property
    def years(self) -> dict[int, Any]:
        years: dict[int, Any] = self.get("monitoring")
        return years
