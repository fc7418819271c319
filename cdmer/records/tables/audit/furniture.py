"""Rows that hold no data: blank rows, repeated headers, totals and remarks."""

import math
import re
from collections import Counter

from cdmer.core.findings import Incomplete
from cdmer.core.unit_table import is_unit
from cdmer.core.wording import quoted
from cdmer.reading.dates import MONTHS
from cdmer.reading.numbers import split_number
from cdmer.records.tables import codes
from cdmer.records.tables.columns.dates import Dates
from cdmer.records.tables.finding.header import WIDEST, Header, folded, repeated_as
from cdmer.records.tables.finding.text_tables import Chunk, Table, reads_as_row

_TOTAL_WORDS = ("tota", "sum", "gesamt", "somme", "forward", "cumul")  # one is in every match of _TOTAL
_MONTH = "|".join(MONTHS)
_FILLER = (
    rf"(?:page|day|daily|week|weekly|month|monthly|year|yearly|annual|shift|grand|sub|sous|running|for|of|the|{_MONTH})"
)
_TOTAL = r"(?:sub)?(?:total[es]?|totaal|sum|summe|suma|gesamt|somme)|cumulative|(?:carried|brought) forward"
_IS_TOTAL = re.compile(rf"(?:{_FILLER} )*(?:{_TOTAL})(?: {_FILLER})*")
_SAYS_TOTAL = re.compile(rf"\b(?:{_TOTAL})\b")
_LABEL_WORDS = 5  # a longer cell is a remark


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
        self.since_total: list[list[str]] = []  # holding more than a chunk or so would slow a long log down
        self.last_row: list[str] = []
        self.total_shapes: set[tuple[object, ...]] = set()  # of the dated rows that proved to be totals
        self.padded_to = max(min(len(header.row), WIDEST), max(header.columns.values()) + 1)
        self.usual_length = 0  # of a row; some programs end each with a delimiter

    def is_absent_from(self, chunk: Chunk) -> bool:
        """A quick test, which does not look for rows without a readable date."""
        text = chunk.text.lower()
        return set(map(len, chunk.rows)) == {len(self.header.row)} and not any(word in text for word in _TOTAL_WORDS)

    def passed(self, chunk: Chunk) -> None:
        self.since_total = chunk.rows
        self.last_row, self.usual_length = chunk.rows[-1], len(self.header.row)

    def without(self, chunk: Chunk) -> Chunk:
        lines, rows = [], []
        self.since_total = self.since_total[-10_000:]
        dated = (row for row in chunk.rows if len(row) > self.date and self.dates.of_cell(row[self.date]))
        self.usual_length = self.usual_length or min(map(len, dated), default=0)
        for line, cells in zip(chunk.lines, chunk.rows, strict=True):
            row = self._fitted(line, cells)
            if kind := self._kind(line, row):
                self.skipped[kind] += 1
            else:
                lines.append(line)
                rows.append(row)
                self.since_total.append(row)
                self.last_row = row
            if kind == "total":
                self.since_total.clear()
        return Chunk(lines, rows, "")

    def _fitted(self, line: int, row: list[str]) -> list[str]:
        width = len(self.header.row)
        if self.table.delimiter and len(row) > width and self._overflows(row):
            message = f"this row has {len(row)} cells, and the header {width}"
            help = (
                f"put quotes around a cell that holds a {quoted(self.table.delimiter)}, or give the extra column a "
                "heading"
            )
            raise Incomplete(codes.MALFORMED_ROW.at(self.table.place(line, row, width), message, help))
        return row + [""] * (self.padded_to - len(row))

    def _overflows(self, row: list[str]) -> bool:
        """Extra cells may be empty because a stray delimiter, as in 14,540, pushed an empty last cell along."""
        if "".join(row[len(self.header.row) :]).strip():
            return repeated_as(row) not in self.header.above
        if len(row) <= self.usual_length or not self.dates.of_cell(row[self.date]):
            return False
        needed = row[: max(self.header.columns.values()) + 2]
        return bool(needed[-1].strip())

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
                return "" if reads_as_row(row) else "remark"
        return ""

    def _is_dated_total(self, line: int, row: list[str]) -> bool:
        """A supplier may be called Total too, so a dated row must show in some other way that it is one."""
        text = "".join(row).lower()
        if not any(word in text for word in _TOTAL_WORDS):
            return False
        labels = {at: words for at, words in enumerate(map(_words, row)) if _SAYS_TOTAL.search(words)}
        marked = next((at for at, words in labels.items() if len(words.split()) <= _LABEL_WORDS), None)
        if marked is None:
            return False
        label = labels[marked]
        is_plain = bool(_IS_TOTAL.fullmatch(label)) and (" " in label or label.startswith("sub"))  # like Month total
        is_emptier = any(above.strip() and not cell.strip() for above, cell in zip(self.last_row, row, strict=False))
        if self.totals == "keep":
            return is_emptier and (is_plain or (len(self.since_total) > 1 and self._adds_up(row)))
        shape = (marked, label, *(bool(cell.strip()) for cell in row))
        if self.totals == "skip" or is_plain or shape in self.total_shapes:
            return True
        if (is_emptier or len(self.since_total) > 1) and self._adds_up(row):
            self.total_shapes.update([shape] * is_emptier)
            return True
        message = f"this row says {quoted(row[marked])}, but is dated, and does not show that it sums the rows above it"
        help = "add `totals: skip` to the log if such rows are totals, or `totals: keep` if they are data"
        raise Incomplete(codes.MALFORMED_ROW.at(self.table.place(line, row, marked), message, help))

    def _adds_up(self, row: list[str]) -> bool:
        return any(
            math.isclose(total, sum(_worth(each[column])[reading] for each in self.since_total), rel_tol=1e-3)
            for column in self.values
            for reading in (0, -1)
            if (total := _worth(row[column])[reading])
        )
