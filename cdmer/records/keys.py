"""The keys that declare a log, and those that read a quantity from it."""

import codecs
import re
from datetime import date
from typing import Annotated, NamedTuple

from cdmer.core.findings import Incomplete
from cdmer.core.spans import Span
from cdmer.reading import codes
from cdmer.reading.containers import Items, Named
from cdmer.reading.kinds import Choice, Day, Plain, Text
from cdmer.reading.measures import STANDING, Bare, Evidence, Measure, Unread
from cdmer.reading.model import Model, Reader
from cdmer.reading.nodes import Node, Scalar
from cdmer.reading.numbers import split_number
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
OPERATIONS = ("sum", "mean", "count", "difference")
MINUTES_A_DAY = 1440
_MINUTES = {"minute": 1, "hour": 60, "day": MINUTES_A_DAY, "week": 7 * MINUTES_A_DAY}
_MONTHS = {"month": 1, "quarter": 3, "year": 12}
FILL_METHODS = {
    "stated": "the `value` given, on the authority of `source`",
    "omit": "nothing is added for these days",
    "mass_balance": "TOOL16 table 12: from the year's purchases and stocks",
    "truck_loads": "TOOL16 table 12: from the trucks and their capacity",
    "highest_before": "TOOL16 tables 12 and 13: the highest value of earlier years",
    "ipcc_upper": "TOOL16 table 13: the IPCC's upper calorific value",
}


class Interval(NamedTuple):
    """One of the two is zero."""

    minutes: int
    months: int
    text: str

    def __str__(self) -> str:
        return self.text


class Every(Plain):
    example = "an interval such as `day`, `8 hours` or `12 months`"

    def read_text(self, node: Scalar) -> Interval:
        text = {"daily": "day", "annual": "year"}.get(node.text.lower(), node.text.lower())
        match = re.fullmatch(rf"([1-9][0-9]{{0,3}})? ?({'|'.join(_MINUTES | _MONTHS)})(s|ly)?", text)
        if not match:
            raise self.refuse(node)
        number = int(match[1] or 1)
        return Interval(number * _MINUTES.get(match[2], 0), number * _MONTHS.get(match[2], 0), text.removesuffix("ly"))


class Encoding(Plain):
    example = "the name of an encoding, such as `cp1251` or `shift_jis`"

    def read_text(self, node: Scalar) -> str:
        try:
            b"a\n".decode(node.text, "ignore")
            return codecs.lookup(node.text).name
        except (LookupError, ValueError) as problem:
            raise self.refuse(node) from problem


class FilledValue(Unread):
    """It is read with the logs, which is too late to hold 12,500 against the file's other numbers."""

    def read(self, node: Node, reader: Reader) -> Scalar:
        typed = super().read(node, reader)
        assert isinstance(typed, Scalar)
        if (split := split_number(typed.text)) and split[0].ambiguous and not reader.decimal:
            reader.ambiguous_numbers.append(typed)
        return typed


class Dated(Model):
    from_: Annotated[date, Day("The first day")]
    until: Annotated[date, Day("The last day")]

    def check(self) -> None:
        if self.until < self.from_:
            raise Incomplete(
                codes.INVALID_DATE.at(self.at("until"), "this is before `from`", f"give a day from {self.from_} on")
            )

    @property
    def span(self) -> Span:
        return Span(self.from_, self.until)


class Shutdown(Dated):
    """Days on which the plant stood still, so that the log has no rows."""

    reason: Annotated[str, Text("Cause of the shutdown")] = ""


class Log(Model):
    """A table of dated rows: CSV, TSV, xlsx, xls or ods."""

    file: Annotated[
        str,
        Text("File of the log").hinted(
            "its path from the project file's folder, in which `*` and `?` match several files"
        ),
    ]
    date: Annotated[str, Text("Column of dates").hinted("its heading")]
    sheet: Annotated[str | None, Text("The sheet of a workbook").hinted("`*` and `?` match several")] = None
    date_order: Annotated[
        str | None, Choice(["DMY", "MDY"], "Order of day and month").hinted("for dates such as 01/02/2012")
    ] = None
    decimal: Annotated[str | None, Choice([".", ","], "Decimal mark").hinted("it settles numbers such as 12,500")] = (
        None
    )
    encoding: Annotated[str | None, Encoding("The encoding of a text file that is not UTF-8")] = None
    ticket: Annotated[str | None, Text("Column of tickets").hinted("its values must not repeat")] = None
    totals: Annotated[
        str | None,
        Choice(["skip", "keep"], "Settles dated rows with a cell that says Total, if they do not show what they are"),
    ] = None
    every: Annotated[Interval | None, Every("Recording frequency").hinted("a longer gap is an error")] = None
    shutdowns: Annotated[list[Shutdown], Items(Section(Shutdown), "Known days without rows").noted()] = []
    closed_on: Annotated[list[str], Items(Choice(WEEKDAYS), "Days of the week without rows", single=True).noted()] = []
    ignore: Annotated[
        list[str], Items(Text(), "Values in filtered columns that no query is meant to take", single=True)
    ] = []
    meters: Annotated[dict[str, str], Named(Text(), "Headings of columns, each with the meter that measures it")] = {}


class Fill(Dated):
    """How a gap in the log is filled."""

    method: Annotated[str, Choice(FILL_METHODS, "Where the value comes from")]
    value: Annotated[
        Scalar | None, FilledValue("stated: the amount for these days, or for a mean its value in them")
    ] = None
    source: Annotated[str, Text("The evidence, or the approval")] = ""
    purchased: Annotated[
        Stated | None,
        Measure("purchased", "t", "Amount bought or collected in the year", monitoring=STANDING).hinted(
            "for `mass_balance`"
        ),
    ] = None
    opening_stock: Annotated[
        Stated | None,
        Measure("stock_opening", "t", "Stock at the start", none=True, monitoring=STANDING).hinted(
            "for `mass_balance`"
        ),
    ] = None
    closing_stock: Annotated[
        Stated | None,
        Measure("stock_closing", "t", "Stock at the end", none=True, monitoring=STANDING).hinted("for `mass_balance`"),
    ] = None
    trucks: Annotated[
        Stated | None, Bare("N_trucks", "Trucks that delivered in the gap").hinted("for `truck_loads`")
    ] = None
    capacity: Annotated[
        Stated | None,
        Measure("capacity", "t", "Capacity of a truck", monitoring=STANDING).hinted(
            "for `truck_loads`, on the quantity's basis"
        ),
    ] = None
    fuel: Annotated[str | None, Text("ipcc_upper: `wood`, `black_liquor`, `other_solid` or `other_liquid`")] = None


class Reset(Model):
    """A cumulative meter that was replaced, or rolled over."""

    date: Annotated[date, Day("The day of the first reading after it")]
    before: Annotated[Stated, Bare("reading_before", "The old meter's last reading, in the column's unit")]
    after: Annotated[Stated, Bare("reading_after", "The new meter's first reading, in the column's unit")]


class Filtered(Model):
    where: Annotated[
        dict[str, list[str]],
        Named(Items(Text(), "", single=True), "Take only rows with this value, or one of these, in each column"),
    ] = {}
    missing: Annotated[
        str | None, Choice(["skip", "zero"], "What to do with a row whose cell is empty, `-` or `n/a`")
    ] = None
    fill: Annotated[list[Fill], Items(Section(Fill), "How gaps in the log are filled", single=True)] = []


class Query(Filtered, Evidence):
    """A quantity that is read from the rows of a log that are dated inside the year."""

    log: Annotated[str, Text("The log's name under `logs`")]
    sum: Annotated[str | None, Text("Add this column up")] = None
    mean: Annotated[str | None, Text("Take the mean of this column")] = None
    weight: Annotated[str | None, Text("Weight the mean by this column")] = None
    count: Annotated[str | None, Choice(["rows"], "Count the rows")] = None
    difference: Annotated[str | None, Text("Take the rise of this column of cumulative meter readings")] = None
    resets: Annotated[list[Reset], Items(Section(Reset), "Where those readings start again", single=True)] = []
    unit: Annotated[str | None, Text("The column's unit, unless its heading gives it")] = None

    def check(self) -> None:
        operation = self.operation
        unused = {"weight": operation != "mean", "resets": operation != "difference", "fill": operation == "difference"}
        for key in ("unit", "missing", "meter"):
            unused[key] = operation == "count"
        for key in filter(unused.get, unused):
            self.forbid(key, f"`{operation}` does not use it")

    @property
    def operation(self) -> str:
        return self.one_of(*OPERATIONS)


QUERY = Section(Query)
LOGS = Named(Section(Log), "Monitoring logs, by your own names")
