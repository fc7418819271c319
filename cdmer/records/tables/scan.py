"""One pass over a log's files, which answers all of a plan."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date
from functools import cached_property, partial
from itertools import chain
from pathlib import Path

from cdmer.core.findings import Incomplete, Place, Problems
from cdmer.core.wording import quoted
from cdmer.reading import codes, limits, text
from cdmer.reading.dates import Written
from cdmer.records.access import Access
from cdmer.records.tables import codes as log_codes
from cdmer.records.tables.audit.furniture import Furniture
from cdmer.records.tables.audit.last_total import LastTotal
from cdmer.records.tables.audit.leaving import Leaving
from cdmer.records.tables.audit.marked import SHORT_ROW, Marked
from cdmer.records.tables.audit.repeats import Kept, Tickets, find_repeats
from cdmer.records.tables.audit.rows import Row
from cdmer.records.tables.columns.numbers import marks_shown
from cdmer.records.tables.feed import Feed
from cdmer.records.tables.finding.files import log_files
from cdmer.records.tables.finding.header import Header, folded
from cdmer.records.tables.finding.layout import check_same_units, laid_out
from cdmer.records.tables.finding.source import Source
from cdmer.records.tables.finding.text_tables import Chunk, Table
from cdmer.records.tables.finding.time_column import with_times
from cdmer.records.tables.plan import Plan
from cdmer.records.tables.tally import Tally
from cdmer.records.totals import LogData

_MOST_UNDATED = 10_000  # rows; after so many, the rest are not worth counting


def _looked_ahead(chunks: Iterator[Chunk], most: int) -> tuple[bool, Iterator[Chunk]]:
    """Whether they have at most so many rows, and the same chunks."""
    ahead = []
    for chunk in chunks:
        ahead.append(chunk)
        if (most := most - len(chunk.rows)) < 0:
            return False, chain((ahead.pop(0) for _ in range(len(ahead))), chunks)
    return True, iter(ahead)


class Scan:
    def __init__(self, name: str, plan: Plan, folder: Path, access: Access, problems: Problems) -> None:
        self.name, self.plan, self.folder, self.access, self.problems = name, plan, folder, access, problems
        self.tally = Tally(plan)
        self.source = Source(plan, folder, access, problems)
        self.digests = self.source.digests
        self.header: Header | None = None  # the first table's; the others must agree with it on units
        self.delimiter = ""
        self.units: dict[str, str] = {}  # of its columns, as the queries come to read them
        self.skipped: Counter[str] = Counter()
        self.row_count = 0
        self.kept: Kept = []
        self.tickets = Tickets()
        self.has_copies = False
        self.furniture: list[Furniture] = []  # of each table of a short log
        self.last_totals: list[tuple[Row, dict[str, float | None]]] = []  # of long tables, as `LastTotal` compares them
        self.leaving = Leaving(plan, self.tally.dates)
        self.marked = Marked(lambda row: bool(self.tally.takers(self.labels(row))))

    def labels(self, row: Row) -> tuple[str, ...]:
        return tuple(map(row.cell, self.plan.labels))

    def run(self) -> LogData:
        log, tally = self.plan.log, self.tally
        files = log_files(self.folder, log.file, log.at("file"), self.access)
        for file in files:
            try:
                for table in self.source.tables(file):
                    self._read(table)
            except OSError as problem:
                message = f"cannot read {quoted(file)}: {text.reason(problem)}"
                raise Incomplete(codes.UNREADABLE_FILE.at(log.at("file"), message)) from problem
        if tally.undated:
            raise Incomplete(tally.undated.summary())
        tally.dates.finish(log, self.problems, is_sheet=not self.delimiter)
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
        if repeats := find_repeats(self.plan, self.tickets, self.kept, self.digests):
            self.problems.add(repeats)
            self.has_copies = True
        self.leaving.report(self.problems)
        looked_up = {each.name: each.columns for each in self.plan.derived.values()}
        rows = partial(tally.log_rows, self.kept) if self.row_count <= limits.ROWS_KEPT else None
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

    def _read(self, table: Table) -> None:
        plan, tally = self.plan, self.tally
        table, header, body = laid_out(table, plan, self.problems)
        self._agreed(header)
        self.delimiter = self.delimiter or table.delimiter
        nearby = marks_shown(
            cell for row in body.rows[:200] for at, cell in enumerate(row) if at != header.columns[plan.date]
        )
        for name, numbers in tally.numbers.items():
            numbers.look_ahead(
                (row[header.columns[name]] for row in body.rows if header.columns[name] < len(row)), nearby
            )

        values = [header.columns[name] for name in plan.values]
        furniture = Furniture(table, header, tally.dates, header.columns[plan.date], values, plan.log.totals)
        feed = Feed(tally, table, header.columns)
        is_short, chunks = _looked_ahead(chain([body], table.chunks), limits.ROWS_KEPT - self.row_count)
        chunks = (self.leaving.without(table, header, chunk, is_short=is_short) for chunk in chunks)
        chunks = with_times(chunks, header, plan, is_short=is_short)
        if is_short:
            furniture.survey(whole := list(chunks))
            chunks = iter(whole)
            self.furniture.append(furniture)
        last_total = None if is_short else LastTotal(tally, table, header)
        for chunk in chunks:
            groups = feed.grouped(chunk) if furniture.is_absent_from(chunk) else None
            if groups and all(tally.dates[day] for day, *_ in groups):
                furniture.passed(chunk)
            else:
                chunk = furniture.without(chunk)
                chunk = last_total.without(chunk) if last_total else chunk
                groups = feed.grouped(chunk)
            feed.add(chunk, groups)
            if tally.undated and tally.undated.count > _MOST_UNDATED:
                raise Incomplete(tally.undated.first)
            self.row_count += len(chunk.rows)
            self.marked.note(table, header, chunk, is_short=is_short)
            for row in furniture.found.pop("short", ()):
                self.marked.add(SHORT_ROW, row)
            if plan.ticket:
                self.tickets.note(table, chunk, header.columns[plan.ticket])
            if self.row_count <= limits.ROWS_KEPT:
                self.kept.append((table, header, chunk))
            else:
                self.kept.clear()
                self.furniture.clear()
        feed.flush()
        if last_total:
            self._settle(last_total, furniture, feed)
        self.skipped += furniture.skipped
        for problem in furniture.problems():
            self.problems.add(problem)

    def _settle(self, last_total: LastTotal, furniture: Furniture, feed: Feed) -> None:
        undated = last_total.undated()
        if proven := len(last_total.held) - len(undated):
            furniture.skipped["total"] += proven
        if undated:
            chunk = Chunk([row.line for row in undated], [row.cells for row in undated], "")
            feed.add(chunk, feed.grouped(chunk))
            feed.flush()
        elif furniture.skipped["total"] == len(furniture.found["total"]) == 1:
            [row] = furniture.found["total"]
            if not self.tally.dates.of_cell(row.cell(self.plan.date)):  # or it may be of that day alone
                self.last_totals.append((row, last_total.compared(row)))

    def _agreed(self, header: Header) -> None:
        if self.header is None:
            self.header = header
            for told in self.plan.on_header:
                told(self)
        check_same_units(self.plan, header, self.header)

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
