"""Rows that hold no data: blank rows, repeated headers, totals and remarks."""

import math
import re
from collections import Counter

from cdmer.core.findings import Incomplete
from cdmer.core.unit_table import is_unit
from cdmer.core.wording import quoted
from cdmer.reading.logs import codes
from cdmer.reading.logs.columns import Dates
from cdmer.reading.logs.header import Header, folded, repeated_as
from cdmer.reading.logs.text_tables import Chunk, Table
from cdmer.reading.numbers import split_number

_TOTAL_WORDS = ("total", "sum", "gesamt", "somme", "forward")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_FILLER = (
    rf"(?:page|day|daily|week|weekly|month|monthly|year|yearly|annual|shift|grand|sub|sous|running|for|of|the|{_MONTH})"
)
_TOTAL = r"(?:sub)?(?:totals?|sum|summe|suma|gesamt|somme)|(?:carried|brought) forward"
_IS_TOTAL = re.compile(rf"(?:{_FILLER} )*(?:{_TOTAL})(?: {_FILLER})*")
_SAYS_TOTAL = re.compile(rf"\b(?:{_TOTAL})\b")


def _words(cell: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+", cell[:100].casefold()))


def _worth(text: str) -> list[float]:
    split = split_number(text.strip())
    return [value for value in split[0] if value is not None] if split else [0.0]


class Furniture:
    """Takes such rows out of one table's chunks, and counts them."""

    def __init__(
        self, table: Table, header: Header, dates: Dates, date: int, values: list[int], totals: str | None
    ) -> None:
        self.table, self.header, self.dates, self.totals = table, header, dates, totals
        self.date, self.values = date, values  # positions of columns
        self.skipped: Counter[str] = Counter()
        self.since_total: list[list[str]] = []

    def is_absent_from(self, chunk: Chunk) -> bool:
        """A quick test, which does not look for rows without a readable date."""
        text = chunk.text.lower()
        return set(map(len, chunk.rows)) == {len(self.header.row)} and not any(word in text for word in _TOTAL_WORDS)

    def passed(self, chunk: Chunk) -> None:
        self.since_total = chunk.rows

    def without(self, chunk: Chunk) -> Chunk:
        lines, rows = [], []
        self.since_total = self.since_total[-10_000:]
        for line, cells in zip(chunk.lines, chunk.rows, strict=True):
            row = self._fitted(line, cells)
            if kind := self._kind(line, row):
                self.skipped[kind] += 1
            else:
                lines.append(line)
                rows.append(row)
                self.since_total.append(row)
            if kind == "total":
                self.since_total = []
        return Chunk(lines, rows, "")

    def _fitted(self, line: int, row: list[str]) -> list[str]:
        width = len(self.header.row)
        if self.table.delimiter and "".join(row[width:]).strip() and repeated_as(row) not in self.header.above:
            message = f"this row has {len(row)} cells, and the header {width}"
            help = (
                f"put quotes around a cell that holds a {quoted(self.table.delimiter)}, or give the extra column a "
                "heading"
            )
            raise Incomplete(codes.MALFORMED_ROW.at(self.table.place(line, row, width), message, help))
        return row + [""] * (width - len(row))

    def _kind(self, line: int, row: list[str]) -> str:
        if self.dates.of_cell(row[self.date]):
            return "total" if self._is_dated_total(line, row) else ""
        filled = [cell for cell in row if cell.strip()]
        if not filled:
            return "blank"
        if repeated_as(row) in self.header.above:
            return "repeated header"
        if folded(row[self.date]) == folded(self.header.row[self.date]):
            message = f"this header differs from the one in line {self.header.place.line}"
            help = "keep the same columns and units throughout, or split the log in two"
            raise Incomplete(codes.MALFORMED_ROW.at(self.table.place(line, row), message, help))
        if not re.match(r"\s*\d+[-/.]\d", row[self.date]) or _SAYS_TOTAL.search(row[self.date].casefold()):
            if any(_SAYS_TOTAL.search(_words(cell)) for cell in filled):
                return "total"
            no_values = self.values and not any(
                re.search(r"\d", row[each]) or is_unit(row[each].strip(" ()")) for each in self.values
            )
            if no_values or (len(filled) == 1 and not filled[0].strip()[0].isdigit()):
                return "remark"
        return ""

    def _is_dated_total(self, line: int, row: list[str]) -> bool:
        """A supplier may be called Total too, so a dated row must show in some other way that it is one."""
        text = "".join(row).lower()
        if self.totals == "keep" or not any(word in text for word in _TOTAL_WORDS):
            return False
        marked = [index for index, cell in enumerate(row) if _IS_TOTAL.fullmatch(_words(cell))]
        if not marked:
            return False
        above = self.since_total[-1] if self.since_total else []
        emptier = any(before.strip() and not cell.strip() for before, cell in zip(above, row, strict=False))
        qualified = _words(row[marked[0]]) != "total"
        if self.totals == "skip" or qualified or emptier or self._adds_up(row):
            return True
        message = (
            f"this row says {quoted(row[marked[0]])}, but is dated and filled like the others, and is not their sum"
        )
        help = "add `totals: skip` to the log if such rows are totals, or `totals: keep` if they are data"
        raise Incomplete(codes.MALFORMED_ROW.at(self.table.place(line, row, marked[0]), message, help))

    def _adds_up(self, row: list[str]) -> bool:
        return any(
            math.isclose(
                _worth(row[column])[reading],
                math.fsum(_worth(each[column])[reading] for each in self.since_total),
                rel_tol=1e-3,
            )
            for column in self.values
            for reading in (0, -1)
        )
