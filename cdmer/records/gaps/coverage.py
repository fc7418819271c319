"""Whether a log covers the years that read it: gaps, empty months, and rows that nothing takes."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import groupby

from cdmer.core.spans import DAY, Span, months_after
from cdmer.core.wording import counted, listing, quoted
from cdmer.records import codes
from cdmer.records.keys import Log
from cdmer.records.setting import When
from cdmer.records.tables import codes as log_codes
from cdmer.records.tables.finding.header import folded
from cdmer.records.tables.plan import Selection
from cdmer.records.tables.scan import Scan
from cdmer.records.time_keys import MINUTES_A_DAY, WEEKDAYS, Interval


def month_of(day: date) -> Span:
    return Span(day.replace(day=1), months_after(day.replace(day=1), 1) - DAY)


def open_days(log: Log, span: Span) -> list[date]:
    """The days on which the log could have rows."""
    days = (span.first + DAY * number for number in range(span.days))
    shut = [each.span for each in log.shutdowns]
    return [
        day
        for day in days
        if WEEKDAYS[day.weekday()] not in log.closed_on and not any(each.covers(day) for each in shut)
    ]


def _empty_runs(scan: Scan, span: Span, rows_a_day: int = 1) -> Iterator[list[date]]:
    """Runs of open days that lack rows. A run ends at rows, not at a day that is shut."""
    rows, months = scan.rows_by_day, scan.whole_months
    with_rows = {day for number in range(span.days) if rows[day := span.first + DAY * number] >= rows_a_day}
    days = sorted(with_rows.union(open_days(scan.plan.log, span)))
    for covered, run in groupby(days, lambda day: day in with_rows or day.replace(day=1) in months):
        if not covered:
            yield list(run)


def _empty_months(scan: Scan, span: Span) -> Iterator[list[Span]]:
    """For each run without rows, the whole calendar months in it."""
    for run in _empty_runs(scan, span):
        days = set(run)
        months = (month for month in dict.fromkeys(map(month_of, run)) if month.within(span) == month)
        if whole := [
            month for month in months if set(open_days(scan.plan.log, month)) <= days and not _has_rows(scan, month)
        ]:
            yield whole


def _has_rows(scan: Scan, span: Span) -> bool:
    return any(span.first + DAY * number in scan.rows_by_day for number in range(span.days))


def rows_a_day(every: Interval | None) -> int:
    """The rows that make a day complete."""
    return max(MINUTES_A_DAY // every.minutes, 1) if every and every.minutes else 1


def gaps(scan: Scan, span: Span) -> list[Span]:
    """Of a log that says how often it has rows. With several rows a day, a day that has too few is a gap."""
    every = scan.plan.log.every
    if every is None:
        return []
    if every.months:
        return [Span(run[0].first, run[-1].last) for run in _empty_months(scan, span) if len(run) >= every.months]
    runs = _empty_runs(scan, span, rows_a_day(every))
    return [Span(run[0], run[-1]) for run in runs if len(run) >= every.minutes / MINUTES_A_DAY]


def check_months(scan: Scan, when: When, fills: list[list[Span]]) -> None:
    """`fills` has those of each query that adds rows up. A month is let off only if all of them fill it."""
    if scan.plan.log.every is not None or not _has_rows(scan, when.span):
        return

    def is_filled(day: date) -> bool:
        return all(any(each.covers(day) for each in own) for own in fills)

    months = [
        month
        for run in _empty_months(scan, when.span)
        for month in run
        if not all(map(is_filled, open_days(scan.plan.log, month)))
    ]
    if months:
        message = f"this log has no rows in {listing((f'{month.first:%Y-%m}' for month in months), 'and')}"
        scan.problems.add(codes.EMPTY_MONTH.at(scan.plan.log.place, message), when.entry)


def _cut_of(month: Span, inside: Span) -> str:
    """Named by the boundary, so that the parts on both sides of it report one cause."""
    day = inside.first - DAY if inside.first > month.first else inside.last
    return f"a year, period or entry cuts that month between {day} and {day + DAY}"


def check_straddling(scan: Scan, when: When) -> None:
    for first, place in scan.whole_months.items():
        if 0 < (inside := month_of(first).within(when.span)).days < month_of(first).days:
            message = f"this row is for the whole of {first:%Y-%m}, but {_cut_of(month_of(first), inside)}"
            scan.problems.add(codes.STRADDLING_ROW.at(place, message), when.entry)


def check_monthly_rows(scan: Scan, when: When) -> None:
    """Rows that all stand on a month's first or last day may each be for the whole month.

    A spreadsheet stores `Jan 2012` as 1 January, and does not pass on how it is shown.
    """
    days, log = scan.rows_by_day.keys() - scan.whole_months.keys(), scan.plan.log
    firsts, lasts = all(day.day == 1 for day in days), all(day == month_of(day).last for day in days)
    is_stated = log.every is not None and log.every.months == 1
    if when.is_cut and log.every is not None and log.every.months and not (is_stated and (firsts or lasts)):
        _check_whole_intervals(scan, when, log.every.months)
    if not (firsts or lasts) or (len(days) < 2 and not is_stated):
        return
    is_sure = is_stated or (firsts and not scan.delimiter)
    for month in sorted(map(month_of, days)):
        if 0 < (inside := month.within(when.span)).days < month.days:
            message = (
                f"every row is dated the {'first' if firsts else 'last'} of a month, so that of {month.first:%Y-%m} "
                f"seems to be for the whole month, but {_cut_of(month, inside)}"
            )
            code = codes.STRADDLING_ROW if is_sure else codes.MONTHLY_ROWS
            scan.problems.add(code.at(log.at("date"), message), when.entry)


def _check_whole_intervals(scan: Scan, when: When, months: int) -> None:
    """A part that is no whole number of months or quarters gets too much of some row, or too little."""
    log, (first, last) = scan.plan.log, when.span
    if all(months_after(first, number) != last + DAY for number in range(months, 13, months)):
        message = (
            f"this log has a row every {log.every}, and a year or period ends inside such a stretch: its row counts "
            "in full on the side where it is dated"
        )
        help = "split that row in two, each dated by a day on its own side; or acknowledge this"
        scan.problems.add(codes.MONTHLY_ROWS.at(log.at("every"), message, help), when.entry)


def check_rows_taken(scan: Scan, when: When, selections: set[Selection]) -> None:
    """A query without `where` takes every row, and so would hide a misspelt material: it is not counted."""
    plan, tally = scan.plan, scan.tally
    filters, ignored = [each for each in selections if each], set(map(folded, plan.log.ignore))
    in_year: Counter[tuple[str, ...]] = Counter()
    for number in range(when.span.days if filters else 0):
        in_year.update(scan.labels_by_day.get(when.span.first + DAY * number, {}))
    left = [
        each
        for each in in_year
        if not any(plan.takes(filter, each) for filter in filters) and ignored.isdisjoint(map(folded, each))
    ]
    values: Counter[str] = Counter()
    for labels in left:
        values[", ".join(label.strip() or "(empty)" for label in labels)] += in_year[labels]
    if values:
        listed = [
            f"{quoted(text)} ({counted(count, 'row')})"
            for text, count in sorted(values.items(), key=lambda each: (-each[1], each[0]))
        ]
        more = f", and {len(listed) - 8} more values" if len(listed) > 8 else ""
        message = (
            f"in {when.name}, no `where` takes the rows of {quoted(scan.name)} with {listing(listed[:8], 'and')}{more}"
        )
        scan.problems.add(codes.ROWS_NOT_TAKEN.at(tally.first_rows[left[0]], message), when.entry)


def note_skipped(scan: Scan, spans: list[Span]) -> None:
    if scan.plan.counters:  # their readings on either side of a year count
        spans = [Span(span.first - DAY, span.last + DAY) for span in spans]
    outside = sum(count for day, count in scan.rows_by_day.items() if not any(span.covers(day) for span in spans))
    skipped = [counted(count, f"{kind} row") for kind, count in sorted(scan.skipped.items())]
    skipped += [f"{counted(outside, 'row')} dated outside the years that read it"] * bool(outside)
    if skipped:
        scan.problems.add(
            log_codes.SKIPPED_ROWS.at(scan.plan.log.place, f"skipped in this log: {listing(skipped, 'and')}")
        )
