"""Refuses a workbook that would take too much memory, before it is loaded."""

import io
import re
import struct
import zipfile
from collections import Counter

from cdmer.core.findings import Incomplete, Place
from cdmer.reading import codes, limits

_XLS_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(..\x00\x00..[\x00\x01]\x00.\x00.[\x00\x01])\x00\x00", re.DOTALL)


def _xlsx_area(xml: bytes) -> int:
    columns = max(
        set(re.findall(rb"""\sr\s*=\s*["']([A-Za-z]+)\d""", xml)), key=lambda name: (len(name), name), default=b"A"
    )
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(columns.upper()[:9])))
    height = max(map(int, set(re.findall(rb"""\sr\s*=\s*["'][A-Za-z]*(\d{1,12})""", xml))), default=1)
    return width * height


def _repeats(tag: bytes) -> int:
    match = re.search(rb"""-repeated\s*=\s*["'](\d{1,12})""", tag)
    return int(match[1]) if match else 1


def _ods_area(xml: bytes) -> int:
    """A sheet ends in a million repeated empty rows, which do not count."""
    row = column = height = width = area = 0
    for match in re.finditer(rb"<table:(table|table-row|(?:covered-)?table-cell)[\s/>][^<]*", xml):
        if match[1] == b"table":
            area, row, height, width = area + height * width, 0, 0, 0
        elif match[1] == b"table-row":
            row, column = row + _repeats(match[0]), 0
        else:
            column += _repeats(match[0])
            if b"office:" in match[0] or b"formula" in match[0]:
                height, width = row, max(width, column)
    return area + height * width


def _ods_text(xml: bytes) -> int:
    """The bytes of text, with its cells and rows repeated as the file asks."""
    total = 0
    for row in re.split(rb"<table:table-row\b", xml)[1:]:
        start, *cells = re.split(rb"<table:(?:covered-)?table-cell\b", row)
        texts = (cell.partition(b"</table:table-row")[0] for cell in cells)
        total += _repeats(start) * sum(_repeats(cell) * len(cell) for cell in texts if b"office:" in cell)
    return total


def _xlsx_text(xml: bytes, shared: list[int]) -> int:
    """The bytes of text, with a copy of a shared string for each cell that names it."""
    uses = Counter(re.findall(rb"""\st\s*=\s*["']s["'][^<]*<(?:\w+:)?v>(\d{1,9})<""", xml))
    return sum(shared[int(index)] * count for index, count in uses.items() if int(index) < len(shared))


def _xls_area(content: bytes) -> int:
    """Each sheet has a record of its first and last row and column."""
    records = (struct.unpack("<IIHH", record) for record in _XLS_DIMENSIONS.findall(content))
    return sum(height * width for _, height, _, width in records)


def check_size(content: bytes, file: str) -> None:
    """The reader holds every cell up to the last one used, so a small file can ask for any amount of memory."""
    help = "save the log as CSV, which may have any length; or delete stray cells far from the table"
    too_wide = codes.OVER_LIMIT.at(
        Place(file), f"the sheets of this workbook span more than {limits.WORKBOOK_CELLS:,} cells", help
    )
    too_large = codes.OVER_LIMIT.at(
        Place(file), f"unpacked, this workbook has more than {limits.WORKBOOK_UNPACKED_BYTES // 2**20} MB", help
    )
    if not content.startswith(b"PK"):
        if _xls_area(content) > limits.WORKBOOK_CELLS:
            raise Incomplete(too_wide)
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > limits.WORKBOOK_UNPACKED_BYTES:
            raise Incomplete(too_large)
        cells, text, shared = 0, 0, []
        for part in sorted(parts, key=lambda part: not _has_strings(part)):
            # Reading it also shows that the size which the archive states is true.
            with archive.open(part) as packed:
                xml = packed.read(part.file_size + 1)
            if _has_strings(part):
                shared = [len(string) for string in re.split(rb"<(?:\w+:)?si\b", xml)[1:]]
            is_xlsx = b"sheetData" in xml
            cells += _xlsx_area(xml) if is_xlsx else _ods_area(xml)
            if cells > limits.WORKBOOK_CELLS:
                raise Incomplete(too_wide)
            text += _xlsx_text(xml, shared) if is_xlsx else _ods_text(xml)
            if text > limits.WORKBOOK_UNPACKED_BYTES:
                raise Incomplete(too_large)


def _has_strings(part: zipfile.ZipInfo) -> bool:
    return part.filename.lower().endswith("sharedstrings.xml")
