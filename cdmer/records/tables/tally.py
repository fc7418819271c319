"""Adds a log's rows up by day. The work on each row is left to built-in functions, which is what makes it fast."""

import math
import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import compress
from operator import itemgetter, mul
from typing import Any, NamedTuple

from cdmer.core.findings import Incomplete, Place, Problem
from cdmer.core.wording import counted, quoted
from cdmer.reading import codes, limits
from cdmer.reading.dates import Written
from cdmer.records.tables import codes as log_codes
from cdmer.records.tables.audit.repeats import Kept
from cdmer.records.tables.columns.dates import Dates, time_of_day
from cdmer.records.tables.columns.numbers import Numbers, is_missing
from cdmer.records.tables.columns.row_units import RowUnits, row_unit
from cdmer.records.tables.finding.header import Header, cell_at
from cdmer.records.tables.finding.text_tables import Chunk, Table
from cdmer.records.tables.plan import Plan, Request, Selection
from cdmer.records.totals import LogRow

Row = list[str]
Labels = tuple[str, ...]
Groups = defaultdict[tuple[str, ...], list[Row]]
_ROWS_PER_GROUP = 30  # rows wait until their groups are about this large, as in a log that is out of order
_MOST_WAITING = 120_000


class Reading(NamedTuple):
    value: float
    clock: int  # seconds into the day; NO_TIME if the row does not say
    place: Place


class Faults:
    """The cells that one series cannot use on one day: the first, and how many."""

    def __init__(self, first: Problem) -> None:
        self.first, self.count = first, 0

    def summary(self, count: int = 0) -> Problem:
        more = (count or self.count) - 1
        return (
            self.first._replace(message=f"{self.first.message}, like {counted(more, 'more row')}")
            if more
            else self.first
        )


class Tally:
    """What is known of a log so far. Days are keyed as they are written, until their order is settled."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.dates = Dates(plan.log)
        self.numbers = {
            name: Numbers(name, plan.log.decimal, as_fraction=name in plan.fractions) for name in plan.values
        }
        self.row_units: dict[tuple[Selection, str], RowUnits] = defaultdict(RowUnits)
        self.rows: Counter[tuple[Written, Labels]] = Counter()
        self.first_rows: dict[Labels | Written, Place] = {}  # of each set of labels, and of each whole month
        self.sums: dict[Request, dict[Written, list[float]]] = {request: {} for request in plan.series}
        self.faults: dict[Request, dict[Written, Faults]] = defaultdict(dict)
        self.excused: dict[Request, Counter[Written]] = defaultdict(Counter)  # rows that `missing` lets pass
        self.readings: dict[Request, dict[Written, list[Reading]]] = defaultdict(dict)
        self.undated: Faults | None = None
        self._takers: dict[Labels, list[Request]] = {}

    def takers(self, labels: Labels) -> list[Request]:
        if labels not in self._takers:
            if len(self._takers) >= limits.LOG_LABELS:
                message = f"the columns that queries filter on have more than {limits.LOG_LABELS:,} different values"
                raise Incomplete(codes.OVER_LIMIT.at(self.plan.log.place, message, "filter on a column with fewer"))
            self._takers[labels] = [each for each in self.plan.series if self.plan.takes(each.selection, labels)]
        return self._takers[labels]

    def terms(self, request: Request, values: dict[str, float | None]) -> list[float] | None:
        """One row's factors, or None if the series passes over it. Raises ValueError where it cannot be used."""
        if any(values[name] is None for name in request.needs) and request.missing != "zero":
            return None
        factors = [values[name] or 0.0 for name in request.factors]
        if request.derived:
            # A stopped boiler has no state worth checking.
            factors.append(
                request.derived.compute(*(values[name] or 0.0 for name in request.derived.columns))
                if all(factors)
                else 0.0
            )
        return factors

    def scale(self, request: Request, name: str, header: Header, row: Row) -> float:
        """From a cell's own unit to that in which a series adds its column up."""
        column, units = header.unit_columns.get(name), self.row_units.get((request.selection, name))
        return units.scale(row_unit(cell_at(row, column.position))) if units and column and column.is_own else 1.0

    def log_rows(self, kept: Kept) -> Iterator[LogRow]:
        """The kept rows as the series take them, for the workbook."""
        plan = self.plan
        for table, header, chunk in kept:
            for line, row in zip(chunk.lines, chunk.rows, strict=True):
                labels = {name: row[header.columns[name]] for name in plan.labels}
                values = {name: self.numbers[name][row[header.columns[name]]] for name in plan.values}
                series = []
                for request in self.takers(tuple(labels.values())):
                    with suppress(ValueError):  # in a year that is not read, or it would have been an error
                        if (factors := self.terms(request, values)) is not None:
                            series.append(plan.series[request])
                            values |= {request.derived.name: factors[-1]} if request.derived else {}
                own = {name: cell_at(row, each.position) for name, each in header.unit_columns.items() if each.is_own}
                scales = {
                    plan.series[request]: math.prod(self.scale(request, name, header, row) for name in request.factors)
                    for request in (self.takers(tuple(labels.values())) if own else ())
                }
                labels |= {f"Unit of {name}": unit for name, unit in own.items()}
                written = self.dates.of_cell(row[header.columns[plan.date]])
                assert written
                name = f"{table.file}, {table.sheet}" if table.sheet else table.file
                yield LogRow(name, line, self.dates.day(written), labels, values, series, scales)


class TableTally:
    """Feeds one table's rows into the tally."""

    def __init__(self, tally: Tally, table: Table, index: dict[str, int]) -> None:
        self.tally, self.table, self.index = tally, table, index
        self.cell = {name: itemgetter(position) for name, position in index.items()}
        self.unit_columns = tally.plan.unit_columns
        self.chunks: list[Chunk] = []
        self.groups: Groups = defaultdict(list)
        self.waiting = 0
        self._lines: dict[int, int] = {}

    def grouped(self, chunk: Chunk) -> Groups:
        """The rows by their day and their labels."""
        plan, rows = self.tally.plan, chunk.rows
        date, labels = self.index[plan.date], [self.index[name] for name in plan.labels]
        if labels and rows and ":" not in rows[0][date] + rows[-1][date]:
            keys: Iterable[Any] = map(itemgetter(date, *labels), rows)
        else:
            days = self.tally.dates.day_texts(list(map(itemgetter(date), rows))) if rows else ()
            keys = zip(days, *(map(itemgetter(each), rows) for each in labels), strict=True)
        groups: Groups = defaultdict(list)
        deque(map(list.append, map(groups.__getitem__, keys), rows), maxlen=0)
        return groups

    def add(self, chunk: Chunk, groups: Groups) -> None:
        for key, rows in groups.items():
            self.groups[key] += rows
        self.chunks.append(chunk)
        self.waiting += len(chunk.rows)
        if self.waiting >= min(_ROWS_PER_GROUP * len(self.groups), _MOST_WAITING):
            self.flush()

    def flush(self) -> None:
        for (day, *labels), rows in self.groups.items():
            self._add_group(day, tuple(labels), rows)
        self.chunks, self.groups, self.waiting, self._lines = [], defaultdict(list), 0, {}

    def _place(self, row: Row, column: str) -> Place:
        if not self._lines:
            self._lines = {
                id(each): line for chunk in self.chunks for line, each in zip(chunk.lines, chunk.rows, strict=True)
            }
        return self.table.place(self._lines[id(row)], row, self.index[column])

    def _about(self, row: Row, column: str) -> tuple[Place, str]:
        place = self._place(row, column)
        return place, f"the column {quoted(column)}{self.table.cell_name(place.line, self.index[column])}"

    def _add_group(self, day: str, labels: Labels, rows: list[Row]) -> None:
        tally, plan = self.tally, self.tally.plan
        takers, written = tally.takers(labels), tally.dates[day]
        if written is None:
            tally.undated = tally.undated or Faults(self._undated(rows[0]))
            tally.undated.count += len(rows)
            return
        if (order := tally.dates.order_shown(written)) and order not in tally.dates.examples:
            tally.dates.examples[order] = day, self._place(rows[0], plan.date)
        if written.whole_month and written not in tally.first_rows:
            tally.first_rows[written] = self._place(rows[0], plan.date)
        if labels and labels not in tally.first_rows:
            tally.first_rows[labels] = self._place(rows[0], plan.labels[0])
        tally.rows[written, labels] += len(rows)

        columns: dict[str, list[Any]] = {}
        flawed = set()
        for name in {name: None for request in takers for name in request.needs}:
            numbers, ceiling = tally.numbers[name], plan.ceilings[name]
            values = columns[name] = numbers.read(map(self.cell[name], rows))
            if len(numbers.places) < len(numbers.examples):
                self._place_examples(numbers, rows)
            if (numbers.has_holes and None in values) or (numbers.largest > ceiling and max(values) > ceiling):
                flawed.add(name)
        for request in takers:
            own = self._in_one_unit(request, rows, columns) if self.unit_columns else columns
            if request.derived or request in plan.counters or not flawed.isdisjoint(request.needs):
                self._row_by_row(request, written, rows, own)
            else:
                self._book(
                    request,
                    written,
                    _sum_of_products([own[name] for name in request.factors], len(rows)),
                    len(rows),
                )

    def _in_one_unit(self, request: Request, rows: list[Row], columns: dict[str, list[Any]]) -> dict[str, list[Any]]:
        columns = dict(columns)
        for name in filter(self.unit_columns.__contains__, request.needs):
            column, units = self.unit_columns[name], self.tally.row_units[request.selection, name]
            cells = [cell_at(row, column.position) for row in rows]
            scales = {}
            for cell in dict.fromkeys(compress(cells, columns[name])):
                if units.is_new(unit := row_unit(cell)):
                    units.add(unit, self._place(rows[cells.index(cell)], name))
                if column.is_own and (scale := units.scale(unit)) != 1:
                    scales[cell] = scale
            if scales:
                pairs = zip(columns[name], cells, strict=True)
                columns[name] = [value and value * scales.get(cell, 1) for value, cell in pairs]
        return columns

    def _place_examples(self, numbers: Numbers, rows: list[Row]) -> None:
        cells = list(map(self.cell[numbers.name], rows))
        for kind in numbers.examples.keys() - numbers.places.keys():
            numbers.places[kind] = self._place(rows[cells.index(numbers.examples[kind])], numbers.name)

    def _book(self, request: Request, written: Written, amount: float, count: int) -> None:
        sums = self.tally.sums[request].setdefault(written, [0.0, 0])
        sums[0] += amount
        sums[1] += count

    def _row_by_row(self, request: Request, written: Written, rows: list[Row], columns: dict[str, list[Any]]) -> None:
        products = []
        for number, row in enumerate(rows):
            values = {name: columns[name][number] for name in request.needs}
            fault = self._fault(request, row, values)
            try:
                factors = None if fault else self.tally.terms(request, values)
            except ValueError as problem:
                fault, factors = partial(self._impossible, request, row, problem), None
            if fault:
                faults = self.tally.faults[request]
                faults[written] = faults.get(written) or Faults(fault())
                faults[written].count += 1
                continue
            if None in values.values():
                self.tally.excused[request][written] += 1
            if factors is not None:
                products.append(math.prod(factors))
                if request in self.tally.plan.counters:
                    self._keep_reading(request, written, row, factors[0])
        if products:
            self._book(request, written, math.fsum(products), len(products))

    def _keep_reading(self, request: Request, written: Written, row: Row, value: float) -> None:
        """Of a day's readings, only the earliest, the latest, the lowest and the highest matter."""
        kept = self.tally.readings[request].setdefault(written, [])
        kept.append(
            Reading(value, time_of_day(self.cell[self.tally.plan.date](row)), self._place(row, request.factors[0]))
        )
        if len(kept) > 8:
            kept[:] = {*(pick(kept, key=key) for pick in (min, max) for key in (by_time, itemgetter(0)))}

    def _fault(self, request: Request, row: Row, values: dict[str, float | None]) -> Callable[[], Problem] | None:
        for name, value in values.items():
            if (value is None and not (request.missing and is_missing(self.cell[name](row)))) or (
                value or 0
            ) > self.tally.plan.ceilings[name]:
                return partial(self._bad_cell, row, name, value)
        return None

    def _bad_cell(self, row: Row, name: str, value: float | None) -> Problem:
        text, (place, column) = self.cell[name](row).strip(), self._about(row, name)
        if value is not None:
            help = 'correct the cell; if the column holds percentages, write `unit: "%"`'
            return codes.OUT_OF_RANGE.at(place, f"{quoted(text)} in {column} is more than 100%", help)
        if is_missing(text):
            return log_codes.MISSING_CELL.at(
                place, f"{column} has {quoted(text) if text else 'no value'} in a row that counts"
            )
        return codes.INVALID_NUMBER.at(
            place, f"{quoted(text)} in {column} is not a number of zero or more", "correct the cell"
        )

    def _impossible(self, request: Request, row: Row, problem: ValueError) -> Problem:
        assert request.derived
        place = self._place(row, (request.derived.columns or request.factors)[-1])
        return codes.IMPOSSIBLE_VALUE.at(
            place, f"in this row, {problem}", "correct the row, or the units and the phase that the file states"
        )

    def _undated(self, row: Row) -> Problem:
        date = self.tally.plan.date
        text, (place, column) = self.cell[date](row).strip(), self._about(row, date)
        message = f"{quoted(text)} in {column} is not a date" if text else f"this row has nothing in {column}"
        help = "give every row its date, like `2012-01-31`; a row that sums others must say `Total`"
        if re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", text):
            help = "this looks like a spreadsheet's day number: format the column as dates, and save it again"
        return codes.INVALID_DATE.at(place, message, help)


def by_time(reading: Reading) -> tuple[int, float]:
    return reading.clock, reading.value


def _sum_of_products(columns: Sequence[list[float]], count: int) -> float:
    if len(columns) < 2:
        return math.fsum(columns[0]) if columns else float(count)
    return math.fsum(map(mul, *columns))
