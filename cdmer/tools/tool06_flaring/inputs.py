"""The keys of a flare and of its log."""

import re
from datetime import date
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from cdmer.core import operations as op
from cdmer.core.findings import Incomplete, Place
from cdmer.core.quantity import Quantity, at_most, below
from cdmer.core.unit_table import Conversion, rate
from cdmer.core.wording import options, quoted
from cdmer.engine.codes import INCONSISTENT_VALUES
from cdmer.reading import codes
from cdmer.reading.containers import Items, Named
from cdmer.reading.kinds import Choice, Day, Flag, Plain, Text
from cdmer.reading.measures import ABOVE_ZERO, STANDING, Limits, Measure, Pending, Ratio
from cdmer.reading.model import Model, Reader, Schema
from cdmer.reading.nodes import Mapping, Node, Scalar
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated
from cdmer.records.recipes import Answering, ByRecipe, Recipe
from cdmer.records.steam.keys import Column
from cdmer.records.time_keys import Every, Interval

if TYPE_CHECKING:
    from cdmer.records.tables.plan import Plan

HOTTEST = 2000  # °C; no flare's exhaust reaches it
_TEMPERATURE = Limits((0, HOTTEST), (400, 1400))
_COMPONENTS = {1: ("CO", "CO2", "O2", "H2"), 4: ("CO", "CO2", "O2", "H2", "H2S", "NH3")}
_COLUMN = Section(Column, short="column")
_FROM_04 = "only TOOL06 v04.0 has it", 'add `tool_version: "04"` to the stream, or remove this'


class ToolVersion(Plain):
    example = "`01` or `04`"

    def read_text(self, node: Scalar) -> int:
        match = re.fullmatch(r"[vV]?0?([14])(\.0){0,2}", node.text)
        if not match:
            raise self.refuse(node)
        return int(match[1])


class HourlyFlow(Measure):
    """A flow, as the volume of one hour."""

    def __init__(self, symbol: str, meaning: str) -> None:
        super().__init__(symbol, "Nm3", meaning, Limits((0, 1e6)), monitoring=STANDING)

    @property
    def sample(self) -> str:
        return "`250 Nm3/h`"

    @property
    def unit_names(self) -> str:
        return "Nm3/h"

    def conversion(self, typed: float, typed_unit: str, place: Place) -> Conversion:
        if not (per := rate(typed_unit)):
            raise Incomplete(codes.UNIT_MISMATCH.at(place, "this is not a flow", f"write it like {self.sample}"))
        volume = super().conversion(typed, per.amount, place)
        return volume._replace(times=volume.times * 3600 / per.seconds)


class Specification(Model):
    """The limits within which the maker says that an enclosed flare works."""

    min_temperature: Annotated[Stated, Measure("T_min", "°C", "Lowest temperature of the exhaust", _TEMPERATURE)]
    max_temperature: Annotated[Stated, Measure("T_max", "°C", "Highest temperature of the exhaust", _TEMPERATURE)]
    min_flow: Annotated[Stated, HourlyFlow("V_min", "Lowest flow of gas")]
    max_flow: Annotated[Stated, HourlyFlow("V_max", "Highest flow of gas")]

    def check(self) -> None:
        for least, most in ((self.min_temperature, self.max_temperature), (self.min_flow, self.max_flow)):
            for each in (least, most):
                if isinstance(each, Pending):
                    raise Incomplete(codes.INVALID_VALUE.at(each.place, "a limit is not measured", "type the maker's"))
            if below(least, most).fails:
                message = f"this is not above the lower limit, `{least.as_typed}`"
                raise Incomplete(INCONSISTENT_VALUES.at(most.place, message, "check both limits"))

    def __str__(self) -> str:
        temperatures = f"{self.min_temperature.as_typed} to {self.max_temperature.as_typed}"
        return f"{temperatures} and {self.min_flow.as_typed} to {self.max_flow.as_typed}"


class Flame(Model):
    """The flame detector's column."""

    column: Annotated[str, Text("Its heading")]
    lit: Annotated[list[str], Items(Text(), "The words for a flame, if not 1, on, yes or true", single=True)] = []


class Exhaust(Model):
    """The columns from which an enclosed flare's efficiency is measured in each row."""

    oxygen: Annotated[Column, _COLUMN]
    methane: Annotated[Column, _COLUMN]
    gas_components: Annotated[
        dict[str, Column], Named(_COLUMN, "Fractions in the residual gas, such as `CO2`; the rest is nitrogen")
    ] = {}
    gas_mass: Annotated[Column | None, _COLUMN] = None
    backup: Annotated[bool, Flag("Whether a minute without these readings takes the default efficiency")] = False

    @property
    def columns(self) -> list[Column]:
        return [self.oxygen, self.methane, *self.gas_components.values(), *filter(None, [self.gas_mass])]


class FlareLog(Recipe):
    """The gas that went to a flare, dry and at 0 °C and 101.325 kPa, and how the flare ran, row by row."""

    flow: Annotated[Column, _COLUMN]
    fraction: Annotated[Column, _COLUMN]
    time: Annotated[str | None, Text("The column of times, if the log's dates have none")] = None
    flame: Annotated[Flame | None, Section(Flame, short="column")] = None
    temperature: Annotated[Column | None, _COLUMN] = None
    specification: Annotated[Specification | None, Section(Specification)] = None
    exhaust: Annotated[Exhaust | None, Section(Exhaust)] = None

    def check(self) -> None:
        if self.missing == "skip":
            help = "write `missing: zero` if an empty flow means that no gas flowed; or else fill the cells in"
            self.forbid("missing", "to skip a row would hide its methane", help)

    @property
    def columns(self) -> list[Column]:
        """Those of numbers."""
        own = [self.flow, self.fraction, *filter(None, [self.temperature])]
        return own + (self.exhaust.columns if self.exhaust else [])

    @property
    def headings(self) -> list[str]:
        return [each.column for each in self.columns] + ([self.flame.column] if self.flame else [])

    @property
    def method(self) -> str:
        limits = f"; the flare's specification is {self.specification}" if self.specification else ""
        return f"Flow × fraction of methane × its density, summed by how the flare ran in each interval{limits}"


class LoggedMethane(ByRecipe):
    __slots__ = ("flare",)
    recipe: FlareLog
    flare: "Flare"  # set once the keys around it are read and found to fit

    def answer(self, plan: "Plan") -> Answering:
        from cdmer.tools.tool06_flaring.logged import FromLog

        if not hasattr(self, "flare"):
            raise Incomplete
        return FromLog(self, plan)


class State(StrEnum):
    """How the flare ran in an interval. Each has one efficiency."""

    OPERATING = "operating"
    MEASURED = "exhaust measured"
    OUTSIDE = "outside specification"
    OUT = "not operating"


class ByState(Quantity):
    """A log's methane, with its share in each state and what was found in the exhaust."""

    __slots__ = ("exhaust", "states")

    def __init__(self, whole: Quantity, states: dict[State, Quantity], exhaust: Quantity | None) -> None:
        super().__init__(whole.value, whole.unit, op.SAME, (whole,))
        self.states, self.exhaust = states, exhaust


_FLARE_LOG = Section(FlareLog)


class Methane(Measure):
    def read(self, node: Node, reader: Reader) -> Stated:
        if isinstance(node, Mapping) and ("flow" in node.entries or "fraction" in node.entries):
            recipe = _FLARE_LOG.read(node, reader)
            methane = LoggedMethane(self, node, reader, recipe)
            methane.described = recipe
            return methane
        return super().read(node, reader)

    def schema(self, definitions: Schema) -> Schema:
        return {"anyOf": [*super().schema(definitions)["anyOf"], _FLARE_LOG.schema(definitions)]}


class FlareTest(Model):
    """An accredited body's measurement of at least an hour, at more than the last six months' mean flow."""

    date: Annotated[date, Day("The day of the test")]
    methane: Annotated[
        Stated, Measure("F_CH4_RG_t", "tCH4", "Methane sent to the flare in a test", ABOVE_ZERO, monitoring=STANDING)
    ]
    exhaust: Annotated[Stated, Measure("F_CH4_EG_t", "tCH4", "Methane in the exhaust in a test", monitoring=STANDING)]

    def check(self) -> None:
        for each in (self.methane, self.exhaust):
            if isinstance(each, Pending):
                message = "a test's figures are those of its own hours"
                raise Incomplete(codes.INVALID_VALUE.at(each.place, message, "type them from its report"))
        if at_most(self.exhaust, self.methane).fails:
            message = "the exhaust holds more methane than went in"
            raise Incomplete(INCONSISTENT_VALUES.at(self.exhaust.place, message, "check both, and their units"))


class Maintenance(Model):
    """The maker's schedule for a flare, and when it was kept."""

    every: Annotated[Interval, Every("Longest time between maintenance events")]
    done: Annotated[list[date], Items(Day(), "Days of maintenance, from the last before the entry", single=True)]


class Flare(Model):
    """The keys of a stream of gas that is flared."""

    methane: Annotated[
        Stated | None,
        Methane("CH4_flared", "tCH4", "Methane sent to the flare").hinted("or a log's `flow` and `fraction`"),
    ] = None
    flare: Annotated[str | None, Choice(["open", "enclosed"], "The type of flare")] = None
    tool_version: Annotated[int, ToolVersion("Version of TOOL06").hinted("01 unless it is given")] = 1
    low_height: Annotated[bool | None, Flag("Whether the enclosure is only two to ten times as high as it is wide")] = (
        None
    )
    efficiency: Annotated[
        Stated | None,
        Ratio("eta_flare", "Efficiency of the flare").hinted(
            "measured, or 50% outside specification, or 0 without a flame"
        ),
    ] = None
    tests: Annotated[list[FlareTest], Items(Section(FlareTest), "Tests of the flare's efficiency")] = []
    maintenance: Annotated[Maintenance | None, Section(Maintenance)] = None

    def check(self) -> None:
        for key in ("low_height", "tests", "maintenance"):
            if self.tool_version == 1:
                self.forbid(key, *_FROM_04)
            if self.flare != "enclosed":
                self.forbid(key, "it is for `flare: enclosed`", "remove it: an open flare takes the default of 50%")
        if self.tool_version == 4 and self.flare == "enclosed":
            self.require(self.low_height, "low_height", "such a flare loses 10 points of efficiency")
        if self.has("tests"):
            self.forbid("efficiency", "`tests` give it", "keep one of them")
            self.require(self.maintenance, "maintenance", "option B needs it")
        if isinstance(self.methane, LoggedMethane):
            self._check_log(self.methane.recipe)
            self.methane.flare = self

    def _check_log(self, log: FlareLog) -> None:
        self.forbid("efficiency", "the log gives it for each interval", "remove it; to measure it, add `exhaust`")
        if self.require(self.flare, "flare") == "open":
            log.require(log.flame, "flame", "an open flare counts only while a flame is detected")
            for key in ("temperature", "specification", "exhaust"):
                log.forbid(key, "the flare is open", "remove it: an open flare takes 50% while it has a `flame`")
            return
        log.require(log.temperature, "temperature", "an enclosed flare counts only while it is hot")
        if self.tool_version == 4:
            log.require(log.flame, "flame", "in v04.0 every flare counts only while a flame is detected")
        if self.tool_version == 4 or log.exhaust is None:
            log.require(log.specification, "specification", "the efficiency holds only within the maker's limits")
        else:
            log.forbid("specification", "in v01 a measured efficiency does not depend on it", "remove it")
        if log.exhaust:
            self._check_exhaust(log.exhaust)

    def _check_exhaust(self, exhaust: Exhaust) -> None:
        self.forbid("tests", "the log's `exhaust` gives the efficiency", "keep one of them")
        if self.tool_version == 4:
            self.require(self.maintenance, "maintenance", "option B needs it")
        for key in ("backup", "gas_mass") if self.tool_version == 1 else ():
            exhaust.forbid(key, *_FROM_04)
        known = _COMPONENTS[self.tool_version]
        for name in exhaust.gas_components:
            if name not in known:
                message = f"{quoted(name)} is not a further component in this version of TOOL06"
                help = f"write {options(known)}; the rest is taken as nitrogen"
                raise Incomplete(codes.INVALID_VALUE.at(exhaust.at("gas_components", name), message, help))
