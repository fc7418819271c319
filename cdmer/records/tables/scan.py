"""One pass over a log's files, which answers all of a plan."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from fnmatch import fnmatchcase
from functools import cached_property
from itertools import chain
from pathlib import Path

from cdmer.core.findings import Incomplete, Place, Problems
from cdmer.core.wording import options, quoted, suggestion
from cdmer.reading import codes, limits, text
from cdmer.reading.dates import Written
from cdmer.records.access import Access, as_glob
from cdmer.records.tables import codes as log_codes
from cdmer.records.tables.columns import marks_shown
from cdmer.records.tables.files import log_files
from cdmer.records.tables.furniture import Furniture
from cdmer.records.tables.header import Header, best_score, find_header, folded, is_empty
from cdmer.records.tables.plan import Plan
from cdmer.records.tables.repeats import Kept, Tickets, find_repeats
from cdmer.records.tables.tally import TableTally, Tally
from cdmer.records.tables.text_tables import Chunk, Table, text_table
from cdmer.records.totals import LogData, LogRow

_BLOCK = 2**16
_MOST_UNDATED = 10_000  # rows; after so many, the rest are not worth counting
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def _opened(table: Table) -> tuple[Chunk, Table]:
    """A table's first rows, and the table with them put back."""
    first = next(table.chunks, Chunk((), [], ""))
    return first, table._replace(chunks=chain([first], table.chunks))


class Scan:
    def __init__(self, name: str, plan: Plan, folder: Path, access: Access, problems: Problems) -> None:
        self.name, self.plan, self.folder, self.access, self.problems = name, plan, folder, access, problems
        self.tally = Tally(plan)
        self.digests: dict[str, str] = {}
        self.header: Header | None = None  # the first table's; the others must agree with it on units
        self.delimiter = ""
        self.units: dict[str, str] = {}  # of its columns, as the queries come to read them
        self.skipped: Counter[str] = Counter()
        self.row_count = 0
        self.kept: Kept = []
        self.tickets = Tickets()

    def run(self) -> LogData:
        log, tally = self.plan.log, self.tally
        files = log_files(self.folder, log.file, log.at("file"), self.access)
        for file in files:
            try:
                for table in self._tables(file):
                    self._read(table)
            except OSError as problem:
                message = f"cannot read {quoted(file)}: {text.reason(problem)}"
                raise Incomplete(codes.UNREADABLE_FILE.at(log.at("file"), message)) from problem
        if tally.undated:
            raise Incomplete(tally.undated.summary())
        tally.dates.check_years(log.at("date"))
        tally.dates.settle(log.place)
        if not self.delimiter:
            tally.dates.check_not_swapped()
        self._check_month_rows()
        for numbers in tally.numbers.values():
            if doubt := numbers.doubt(self.delimiter):
                self.problems.add(doubt)
                if doubt.code.stops:
                    raise Incomplete
        for request, series in self.plan.series.items():
            for written, (amount, count) in tally.sums[request].items():
                day = tally.dates.day(written)
                series.totals[day] = series.totals.get(day, 0.0) + amount
                series.rows[day] = series.rows.get(day, 0) + int(count)
        if repeats := find_repeats(log, self.tickets, self.kept, self.digests):
            self.problems.add(repeats)
        looked_up = {each.name: each.columns for each in self.plan.derived.values()}
        rows = self._rows if self.row_count <= limits.ROWS_KEPT else None
        return LogData(self.name, files, self.row_count, self.units, looked_up, rows)

    def _check_month_rows(self) -> None:
        """Among a month's own rows, one that is dated `Jan 2012` is likely to be their total."""
        tally = self.tally
        if not self.whole_months:
            return
        rows = [(written, tuple(map(folded, labels))) for written, labels in tally.rows]
        by_day = {(tally.dates.day(each).replace(day=1), labels) for each, labels in rows if not each.whole_month}
        months = {month for month, _ in by_day}
        for written, labels in rows:
            month = tally.dates.day(written)
            if written.whole_month and month in months and ((month, labels) in by_day or not any(labels)):
                message = f"this row is for the whole of {month:%Y-%m}, which also has rows for single days"
                help = "write `Total` in it if it sums them; or else give it its day"
                raise Incomplete(log_codes.MALFORMED_ROW.at(tally.first_rows[written], message, help))

    def _blocks(self, file: str) -> Iterator[bytes]:
        digest, path = hashlib.sha256(), self.folder / file
        size = path.stat().st_size
        with path.open("rb") as source:
            while block := source.read(_BLOCK):
                digest.update(block)
                if self.access.progress:
                    self.access.progress(file, source.tell(), size)
                yield block
        self.digests[file] = digest.hexdigest()

    def _tables(self, file: str) -> list[Table]:
        log, names, blocks = self.plan.log, list(self.plan.asked), self._blocks(file)
        first = next(blocks, b"")
        if not first.startswith(_WORKBOOK_STARTS):
            return [
                text_table(
                    chain([first], blocks), file, log.encoding, lambda rows: best_score(rows, names), self.problems
                )
            ]
        if (self.folder / file).stat().st_size > limits.WORKBOOK_UNPACKED_BYTES:
            message = f"this workbook has more than {limits.WORKBOOK_UNPACKED_BYTES // 2**20} MB"
            raise Incomplete(
                codes.OVER_LIMIT.at(Place(file), message, "save the log as CSV, which may have any length")
            )
        from cdmer.records.tables.sheet_tables import sheet_tables

        return self._chosen(sheet_tables(b"".join([first, *blocks]), file), file)

    def _chosen(self, tables: list[Table], file: str) -> list[Table]:
        log = self.plan.log
        if log.sheet is not None:
            pattern = as_glob(folded(log.sheet))
            if named := [table for table in tables if fnmatchcase(folded(table.sheet), pattern)]:
                filled = [table for first, table in map(_opened, named) if not is_empty(first.rows)]
                return filled or named[:1]
            help = suggestion(log.sheet, (table.sheet for table in tables))
            raise Incomplete(codes.INVALID_VALUE.at(log.at("sheet"), f"{file} has no sheet {quoted(log.sheet)}", help))
        scored = [(best_score(first.rows, list(self.plan.asked))[0], table) for first, table in map(_opened, tables)]
        top = max((score for score, _ in scored), default=0)
        best = [table for score, table in scored if score == top]
        if len(best) > 1 and top == len(self.plan.asked):
            message = f"the sheets {options((table.sheet for table in best), 'and')} of {file} all have these columns"
            raise Incomplete(
                codes.MISSING_KEY.at(log.place, message, 'add `sheet` with the one to read, or `sheet: "*"` for all')
            )
        if top == len(self.plan.asked) and (near := [table.sheet for score, table in scored if 0 < score == top - 1]):
            message = f"of {file}, only the sheet {quoted(best[0].sheet)} is read, and not {options(near, 'or')}"
            self.problems.add(log_codes.UNREAD_SHEET.at(log.place, message))
        return best[:1] or [Table(file, "", "", iter(()))]

    def _read(self, table: Table) -> None:
        plan, tally = self.plan, self.tally
        first = next(table.chunks, Chunk((), [], ""))
        header = self._agreed(find_header(table, first.rows, list(first.lines), plan.asked))
        self.delimiter = self.delimiter or table.delimiter
        body = Chunk(first.lines[header.length :], first.rows[header.length :], first.text)
        nearby = marks_shown(
            cell for row in body.rows[:200] for at, cell in enumerate(row) if at != header.columns[plan.date]
        )
        for name, numbers in tally.numbers.items():
            numbers.look_ahead(
                (row[header.columns[name]] for row in body.rows if header.columns[name] < len(row)), nearby
            )

        values = [header.columns[name] for name in plan.values]
        furniture = Furniture(table, header, tally.dates, header.columns[plan.date], values, plan.log.totals)
        feed = TableTally(tally, table, header.columns)
        for chunk in chain([body], table.chunks):
            groups = feed.grouped(chunk) if furniture.is_absent_from(chunk) else None
            if groups and all(tally.dates[day] for day, *_ in groups):
                furniture.passed(chunk)
            else:
                chunk = furniture.without(chunk)
                groups = feed.grouped(chunk)
            feed.add(chunk, groups)
            if tally.undated and tally.undated.count > _MOST_UNDATED:
                raise Incomplete(tally.undated.first)
            self.row_count += len(chunk.rows)
            if plan.ticket:
                self.tickets.note(table, chunk, header.columns[plan.ticket])
            if self.row_count <= limits.ROWS_KEPT:
                self.kept.append((table, header, chunk))
            else:
                self.kept.clear()
        feed.flush()
        self.skipped += furniture.skipped

    def _agreed(self, header: Header) -> Header:
        if self.header is None:
            self.header = header
            for told in self.plan.on_header:
                told(self)
        for name in self.plan.values:
            own, first = header.units[name], self.header.units[name]
            if folded(own) != folded(first):
                message = (
                    f"{quoted(name)} is in {quoted(own or 'no unit')} here, but in {quoted(first or 'no unit')} in "
                    f"{self.header.place.file}"
                )
                raise Incomplete(codes.UNIT_MISMATCH.at(header.place, message, "use one unit in all of a log's files"))
        return header

    def _rows(self) -> Iterator[LogRow]:
        """The kept rows as the series take them, for the workbook."""
        plan, tally = self.plan, self.tally
        for table, header, chunk in self.kept:
            for line, row in zip(chunk.lines, chunk.rows, strict=True):
                labels = {name: row[header.columns[name]] for name in plan.labels}
                values = {name: tally.numbers[name][row[header.columns[name]]] for name in plan.values}
                series = []
                for request in tally.takers(tuple(labels.values())):
                    with suppress(ValueError):  # in a year that is not read, or it would have been an error
                        if (factors := tally.terms(request, values)) is not None:
                            series.append(plan.series[request])
                            values |= {request.derived.name: factors[-1]} if request.derived else {}
                written = tally.dates.of_cell(row[header.columns[plan.date]])
                assert written
                name = f"{table.file}, {table.sheet}" if table.sheet else table.file
                yield LogRow(name, line, tally.dates.day(written), labels, values, series)

    @cached_property
    def labels_by_day(self) -> dict[date, Counter[tuple[str, ...]]]:
        days: defaultdict[date, Counter[tuple[str, ...]]] = defaultdict(Counter)
        for (written, labels), count in self.tally.rows.items():
            days[self.tally.dates.day(written)][labels] += count
        return days

    @cached_property
    def rows_by_day(self) -> Counter[date]:
        return Counter({day: labels.total() for day, labels in self.labels_by_day.items()})

    @cached_property
    def whole_months(self) -> dict[date, Place]:
        """The first days of the months that have rows dated by month alone."""
        return {
            self.tally.dates.day(key): place for key, place in self.tally.first_rows.items() if isinstance(key, Written)
        }
