"""A column of dates. How they are written is decided for the column as a whole."""

import re
from collections.abc import Iterable
from datetime import date
from itertools import repeat
from operator import itemgetter, methodcaller

from cdmer.core.findings import Incomplete, Place, Problems
from cdmer.core.wording import quoted
from cdmer.reading.dates import Written, read_date, without_time
from cdmer.records.tables import codes as log_codes
from cdmer.records.time_keys import Timed

_DATES_REMEMBERED = 100_000
_MOST_YEARS = 25  # more than any crediting period and its history


def time_of_day(cell: str) -> int:
    match = re.search(r"(\d\d?):(\d\d)(?::(\d\d))?[.,\d]*\s*([ap]m)?", cell.lower())
    if not match:
        return 0
    hour = int(match[1]) % 12 + 12 * (match[4] == "pm") if match[4] else int(match[1])
    return hour * 3600 + int(match[2]) * 60 + int(match[3] or 0)


class Dates(dict[str, Written | None]):
    """Reads a column's dates. Which of day and month comes first is known only when all are read."""

    def __init__(self, log: Timed) -> None:
        self.order = log.date_order
        self.examples: dict[str, tuple[str, Place]] = {}  # of dates that are DMY only, MDY only, or either

    def __missing__(self, text: str) -> Written | None:
        if len(self) > _DATES_REMEMBERED:
            self.clear()
        day = without_time(text).removeprefix("'").strip(" ,")
        self[text] = written = read_date(day[:-1] if re.search(r"\d[Tt]$", day) else day)
        return written

    def day_texts(self, cells: list[str]) -> Iterable[str]:
        """Cells without their time of day, so that a day's rows fall together."""
        if ":" not in cells[0] and ":" not in cells[-1]:
            return cells
        parts = list(map(methodcaller("partition", ":"), cells))
        if all(map(itemgetter(1), parts)):
            return map(str.rstrip, map(itemgetter(0), parts), repeat("0123456789"))  # the hour
        return map(without_time, cells)

    def of_cell(self, cell: str) -> Written | None:
        [text] = self.day_texts([cell])
        return self[text]

    @staticmethod
    def order_shown(written: Written) -> str | None:
        if written.day_first == written.month_first:
            return None
        return "either" if written.day_first and written.month_first else "DMY" if written.day_first else "MDY"

    def finish(self, log: Timed, problems: Problems, *, is_sheet: bool) -> None:
        """Once the whole column is read."""
        self.check_years(log.at("date"))
        self.settle(log.place)
        if is_sheet:
            self.check_not_swapped()

    def settle(self, log_place: Place) -> None:
        shown = [order for order in ("DMY", "MDY") if order in self.examples]
        self.order = self.order or (shown[0] if shown else None)
        for order in shown:
            if order != self.order:
                text, place = self.examples[order]
                other = self.examples.get(self.order or "")
                against = f"{quoted(other[0])} in line {other[1].line}" if other else f"`date_order: {self.order}`"
                message = f"{quoted(text)} has day and month the other way round from {against}"
                raise Incomplete(log_codes.AMBIGUOUS_DATE.at(place, message, "write all dates in one order"))
        if self.order is None and "either" in self.examples:
            text, place = self.examples["either"]
            message = f"no row of {place.file} shows whether {quoted(text)} starts with the day or the month"
            raise Incomplete(log_codes.AMBIGUOUS_DATE.at(log_place, message))

    def check_years(self, log_place: Place) -> None:
        """In `13-01-25` or `Jan 25`, the last number is taken for the year. If it is the day, the years run wild."""
        short = {text: written for text, written in self.items() if written and not re.search(r"\d{4}", text)}
        years = {day.year: text for text, each in short.items() if (day := each.day_first or each.month_first)}
        if len(years) > _MOST_YEARS:
            message = f"dates such as {quoted(years[max(years)])} give {len(years)} years, if they end with the year"
            raise Incomplete(log_codes.AMBIGUOUS_DATE.at(log_place, message, "write them like `2012-01-31`"))

    def check_not_swapped(self) -> None:
        """A spreadsheet set to the other order makes wrong date cells of what it can, and leaves the rest as text."""
        days = [each.day_first for each in self.values() if each and each.day_first and not each.in_figures]
        could_be = all(day.day <= 12 for day in days) and any(day.day != day.month for day in days)
        if could_be and self.order in self.examples and "either" not in self.examples:
            text, place = self.examples[self.order]
            message = (
                f"{quoted(text)} is text, and no date cell is after the 12th: the spreadsheet seems to have swapped "
                "their days and months"
            )
            help = "check the date cells, and make the whole column date cells or the whole column text"
            raise Incomplete(log_codes.AMBIGUOUS_DATE.at(place, message, help))

    def day(self, written: Written) -> date:
        day = written.month_first if self.order == "MDY" else written.day_first
        assert day
        return day
