"""Rows of one width, held as one list of cells. A column is then a slice, and most rows are never built."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from operator import itemgetter
from typing import overload

Rows = Sequence[list[str]]


class Grid(Rows):
    """In `cells`, a line end follows each row."""

    def __init__(self, cells: list[str], width: int) -> None:
        self.cells, self.width = cells, width

    def __len__(self) -> int:
        return len(self.cells) // (self.width + 1)

    @overload
    def __getitem__(self, at: int) -> list[str]: ...

    @overload
    def __getitem__(self, at: slice) -> Rows: ...

    def __getitem__(self, at: int | slice) -> list[str] | Rows:
        if isinstance(at, slice):
            return list(self)[at]
        start = range(0, len(self.cells), self.width + 1)[at]
        return self.cells[start : start + self.width]

    def __iter__(self) -> Iterator[list[str]]:
        return map(list, zip(*map(self.column, range(self.width)), strict=True))

    def column(self, at: int) -> list[str]:
        return self.cells[at :: self.width + 1] if at < self.width else [""] * len(self)


def split_rows(text: str, delimiter: str) -> Rows:
    """Of whole lines with no quotes in them."""
    text = text if text.endswith("\n") else f"{text}\n"
    count, width = text.count("\n"), text.count(delimiter, 0, text.index("\n")) + 1
    cells = text.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
    cells.pop()
    if len(cells) == count * (width + 1) and cells[width :: width + 1].count("\n") == count:
        return Grid(cells, width)
    return list(map(str.split, text[:-1].split("\n"), repeat(delimiter)))


def column_of(rows: Rows, at: int) -> list[str]:
    """A row that is too short has an empty cell there."""
    if isinstance(rows, Grid):
        return rows.column(at)
    try:
        return list(map(itemgetter(at), rows))
    except IndexError:
        return [row[at] if at < len(row) else "" for row in rows]


def widths_of(rows: Rows) -> set[int]:
    return {rows.width} if isinstance(rows, Grid) else set(map(len, rows))
