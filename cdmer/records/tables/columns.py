"""A column of numbers, and a column of dates. How either is written is decided for the column as a whole."""

import re
from collections.abc import Iterable
from datetime import date
from itertools import repeat
from operator import itemgetter, methodcaller
from typing import Any

from cdmer.core.findings import Incomplete, Place, Problem
from cdmer.core.unit_table import is_unit
from cdmer.core.wording import quoted
from cdmer.reading import codes, limits
from cdmer.reading.dates import Written, read_date, without_time
from cdmer.reading.numbers import split_number, within_limits
from cdmer.records.tables import codes as log_codes

_NO_VALUE = re.compile(r"|[-–—?.]+|n\.?/?a\.?|n\.?d\.?|nil|null|none|nan|#.*", re.IGNORECASE)
_LIKE_THOUSANDS = re.compile(r"\.\d{3} ")
_REMEMBERED = 40_000
_DATES_REMEMBERED = 100_000
_FEW = 1000  # different cells; a column with more is quicker to parse than to look up
FRACTION = "fraction"  # a bare number between 0 and 1
_ALL_PERCENT = 100
_MOST_YEARS = 25  # more than any crediting period and its history


def is_missing(text: str) -> bool:
    return bool(_NO_VALUE.fullmatch(text.strip()))


def marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks of those numbers that can be read in only one way."""
    numbers = (split[0] for text in set(texts) if (split := split_number(text.strip())) and split[1] in ("", "%"))
    return {"," if number.with_point is None else "." for number in numbers if None in number}


class Numbers(dict[str, float | None]):
    """Reads a column's cells, and remembers those that it has read. A cell that holds no number gives None."""

    def __init__(self, name: str, stated_mark: str | None) -> None:
        self.name = name
        self.stated_mark = stated_mark
        self.shown: set[str] = set()  # decimal marks that the column's own cells show
        self.shown_nearby: set[str] = set()
        self.mark: str | None = stated_mark  # what 12,500 and 12.500 are read with; fixed by the first such cell
        self.decimal_commas: set[str] = set()  # up to two of the cells that show a comma
        # The first cells that show "." or ",", that hold one ambiguously (".?", ",?"), or that are a FRACTION.
        self.examples: dict[str, str] = {}
        self.places: dict[str, Place] = {}  # of those cells, as the tally finds them
        self.cell_units: set[str] = set()
        self.largest = 0.0  # kept exact only up to 100, which is all that shares need
        self.largest_bare = 0.0  # likewise, of the cells without a unit
        self.has_holes = False  # some cell holds no number

    def look_ahead(self, own: Iterable[str], nearby: set[str]) -> None:
        self.shown |= marks_shown(own)
        self.shown_nearby |= nearby

    def _settled(self) -> str:
        self.mark = self.mark or ("," if (self.shown or self.shown_nearby) == {","} else ".")
        return self.mark

    def __missing__(self, text: str) -> float | None:
        split = split_number(text.strip().removeprefix("'"))
        value = None
        if split and (not split[1] or is_unit(split[1])):
            number, unit = split
            if number.ambiguous:
                self.examples.setdefault(",?" if "," in text else ".?", text)
            elif None in number:
                self.shown.add(mark := "," if number.with_point is None else ".")
                self.examples.setdefault(mark, text)
                self.decimal_commas.update([text] * (mark == "," and len(self.decimal_commas) < 2))
            value = number.value(self._settled() if number.ambiguous else ".")
            self.cell_units.update([unit] * bool(unit))
        if len(self) >= _REMEMBERED:
            self.clear()
        if value is None or value < 0 or not within_limits(value):
            value, self.has_holes = None, True
        self.largest = max(self.largest, value or 0.0)
        if split and not split[1]:
            self.largest_bare = max(self.largest_bare, value or 0.0)
            if value and value < 1:
                self.examples.setdefault(FRACTION, text)
        self[text] = value
        return value

    def read(self, texts: Iterable[str]) -> list[Any]:
        texts = list(texts)
        if len(self) > _FEW and (values := self._read_plain(texts)):
            if self.largest_bare <= _ALL_PERCENT:
                if FRACTION not in self.examples and (least := min(filter(None, values), default=1)) < 1:
                    self.examples[FRACTION] = texts[values.index(least)]
                self.largest_bare = max(self.largest_bare, *values)
                self.largest = max(self.largest, self.largest_bare)
            return values
        return list(map(self.__getitem__, texts))

    def _read_plain(self, texts: list[str]) -> list[float]:
        """The quick way, for cells that hold only digits and a point that is known to be the decimal mark."""
        joined = "".join(texts)
        if not (joined.isascii() and joined.replace(".", "").encode().isdigit()):
            return []
        if "." in joined:
            if (self.mark or "".join(self.shown)) != ".":
                return []
            if ".?" not in self.examples and _LIKE_THOUSANDS.search(" ".join(texts) + " "):
                return []
        try:
            values = list(map(float, texts))
        except ValueError:
            return []
        return values if sum(values) <= limits.LARGEST_NUMBER else []

    def doubt(self, delimiter: str) -> Problem | None:
        """Once the whole column is read: whether its ambiguous numbers can be trusted. A sheet has no delimiter."""
        kinds = [kind for kind in (",?", ".?") if kind in self.examples]
        if not kinds:
            return None
        if self.stated_mark:
            return self._contradiction(delimiter)
        place, shown = self.places[kinds[0]], self.shown | self.shown_nearby
        message = f"in the column {quoted(self.name)}, {quoted(self.examples[kinds[0]])} can be read in two ways"
        if self.mark == ",":
            # One cell with a stray comma must not make decimals of all the others.
            sure = (self.shown == {","} and len(self.decimal_commas) > 1) or (shown == {","} and delimiter != ",")
        else:
            # A sheet's number cells have points whatever its language, and so say nothing about its text cells.
            sure = (self.shown or shown) == {"."} and bool(delimiter)
        if len(kinds) == 1 and sure:
            return None
        if len(kinds) == 1 and not shown and delimiter not in (";", ""):
            note = log_codes.ASSUMED_DECIMAL.at(place, f"{message}, and was read as thousands")
            return note if kinds == [",?"] else None
        help = 'add `decimal: ","` or `decimal: "."` to the log, to say which mark is the decimal one'
        return codes.AMBIGUOUS_NUMBER.at(place, message, help)

    def _contradiction(self, delimiter: str) -> Problem | None:
        other = "," if self.stated_mark == "." else "."
        if other not in self.examples or (other == "." and not delimiter):
            return None
        message = (
            f"in the column {quoted(self.name)}, {quoted(self.examples[other])} does not fit the log's "
            f'`decimal: "{self.stated_mark}"`'
        )
        return codes.AMBIGUOUS_NUMBER.at(self.places[other], message, "correct the cell, or `decimal`")


def day_texts(cells: list[str]) -> Iterable[str]:
    """Cells without their time of day, so that a day's rows fall together."""
    if ":" not in cells[0] and ":" not in cells[-1]:
        return cells
    parts = list(map(methodcaller("partition", ":"), cells))
    if all(map(itemgetter(1), parts)):
        return map(str.rstrip, map(itemgetter(0), parts), repeat("0123456789"))  # the hour
    return map(without_time, cells)


def time_of_day(cell: str) -> int:
    match = re.search(r"(\d\d?):(\d\d)(?::(\d\d))?[.,\d]*\s*([ap]m)?", cell.lower())
    if not match:
        return 0
    hour = int(match[1]) % 12 + 12 * (match[4] == "pm") if match[4] else int(match[1])
    return hour * 3600 + int(match[2]) * 60 + int(match[3] or 0)


class Dates(dict[str, Written | None]):
    """Reads a column's dates. Which of day and month comes first is known only when all are read."""

    def __init__(self, stated_order: str | None) -> None:
        self.order = stated_order
        self.examples: dict[str, tuple[str, Place]] = {}  # of dates that are DMY only, MDY only, or either

    def __missing__(self, text: str) -> Written | None:
        if len(self) > _DATES_REMEMBERED:
            self.clear()
        day = without_time(text).removeprefix("'").strip(" ,")
        self[text] = written = read_date(day[:-1] if re.search(r"\d[Tt]$", day) else day)
        return written

    def of_cell(self, cell: str) -> Written | None:
        [text] = day_texts([cell])
        return self[text]

    @staticmethod
    def order_shown(written: Written) -> str | None:
        if written.day_first == written.month_first:
            return None
        return "either" if written.day_first and written.month_first else "DMY" if written.day_first else "MDY"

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
