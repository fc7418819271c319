"""Finding a table's header, its columns and their units."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from cdmer.core.findings import Incomplete, Place
from cdmer.core.unit_table import is_unit
from cdmer.core.wording import quoted, suggestion
from cdmer.reading.dates import read_date, without_time
from cdmer.records.tables import codes
from cdmer.records.tables.finding.text_tables import HEADER_WITHIN, Table

WIDEST = 500  # columns in which headings are looked for
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f"))
_WIDE_BRACKETS = str.maketrans("\uff08\uff09", "()")


def folded(text: str) -> str:
    """Text as it is compared: letter case and stray spaces do not matter."""
    return " ".join(unicodedata.normalize("NFKC", text).translate(_INVISIBLE).casefold().split())


def _name(text: str) -> str:
    return folded(text.replace("_", " ")).rstrip(":")


def split_unit(heading: str) -> tuple[str, str]:
    """`Net weight (kg)`, `Net weight [kg]` and `Net weight in kg` are a name and a unit."""
    heading = " ".join(heading.split())[:200].translate(_WIDE_BRACKETS)
    if match := re.fullmatch(r"([^(\[]+)[(\[](.*)[)\]]", heading):
        return match[1], match[2].strip().removeprefix("in ")
    match = re.fullmatch(r"(.+?)(?: in |, ?| / |[ _])([^ _]+)", heading)
    return (match[1], match[2]) if match and is_unit(match[2]) else (heading, "")


def positions(row: list[str], name: str) -> list[int]:
    wanted = _name(name)
    exact = [index for index, cell in enumerate(row) if _name(cell) == wanted]
    return exact or [index for index, cell in enumerate(row) if _name(split_unit(cell)[0]) == wanted]


def header_score(row: list[str], names: list[str]) -> tuple[int, int]:
    """How many of the names a row holds, and then how many cells."""
    return sum(bool(positions(row[:WIDEST], name)) for name in names), sum(bool(cell.strip()) for cell in row)


def best_score(rows: list[list[str]], names: list[str]) -> tuple[int, int]:
    return max((header_score(row, names) for row in rows[:HEADER_WITHIN]), default=(0, 0))


class Header(NamedTuple):
    row: list[str]
    place: Place
    above: set[tuple[str, ...]]  # title rows, the header and its row of units, as they would be repeated
    length: int  # rows up to the first that may hold data
    columns: dict[str, int]  # by the name that is asked for
    units: dict[str, str]


def repeated_as(row: list[str]) -> tuple[str, ...]:
    return tuple(filter(None, map(folded, row)))


def is_empty(rows: list[list[str]]) -> bool:
    return not any(cell.strip() for row in rows for cell in row)


def _is_date(cell: str) -> bool:
    return read_date(without_time(cell[:100])) is not None


def _check_titles(table: Table, titles: list[list[str]], lines: list[int], columns: list[int]) -> None:
    """Rows above the header are passed over, so none may hold data. The first of the columns has the dates."""
    for line, row in zip(lines, titles, strict=False):
        cells = [row[each].strip() for each in columns if each < len(row)]
        has_number = any(cell[:1].isdigit() and not _is_date(cell) for cell in cells[1:])
        if len(cells) == len(columns) and _is_date(cells[0]) and has_number:
            message = f"this row holds data, but stands above the header in line {lines[len(titles)]}"
            help = "keep one header, with the same columns throughout, above all rows"
            raise Incomplete(codes.MALFORMED_ROW.at(table.place(line, row, columns[0]), message, help))


def find_header(table: Table, rows: list[list[str]], lines: list[int], wanted: Mapping[str, Place]) -> Header:
    """`wanted` has the names of the columns, each with the place that asks for it. The dates' comes first."""
    names = list(wanted)
    if is_empty(rows):
        message = f"{table.name} is empty"
        raise Incomplete(codes.NO_SUCH_COLUMN.at(Place(table.file), message, "give it a header and rows"))
    scores = [header_score(row, names) for row in rows[:HEADER_WITHIN]]
    at = scores.index(max(scores))
    row, index = rows[at], {}
    for name, place in wanted.items():
        found = positions(row, name)
        if len(found) != 1:
            headings = [split_unit(cell)[0].strip() for cell in row if cell.strip()]
            message = f"{table.name} has {len(found) or 'no'} column{'s' * bool(found)} called {quoted(name)}"
            help = "give each its own heading, or name one with its unit" if found else suggestion(name, headings)
            raise Incomplete(codes.NO_SUCH_COLUMN.at(place, message, help))
        index[name] = found[0]
    _check_titles(table, rows[:at], lines, list(index.values()))
    units = {name: split_unit(row[each])[1] for name, each in index.items()}
    below = [cell.strip().strip("()[]") for cell in rows[at + 1]] if at + 1 < len(rows) else []
    has_units = any(map(is_unit, below)) and not any(cell[:1].isdigit() or _is_date(cell) for cell in below)
    for name, each in index.items() if has_units else ():
        own = below[each] if each < len(below) else ""
        if is_unit(own) and is_unit(units[name]) and folded(own) != folded(units[name]):
            message = f"this says {quoted(own)}, but the heading above it says {quoted(units[name])}"
            place = table.place(lines[at + 1], rows[at + 1], each)
            raise Incomplete(codes.MALFORMED_ROW.at(place, message, "give the column's unit once"))
        units[name] = own if is_unit(own) else units[name] or own
    length = at + 1 + has_units
    return Header(row, table.place(lines[at], row), set(map(repeated_as, rows[:length])), length, index, units)
