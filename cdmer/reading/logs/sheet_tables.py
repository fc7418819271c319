"""The sheets of xlsx, xls and ods files, as tables of text."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from datetime import date, time
from itertools import chain

from python_calamine import CalamineError, CalamineWorkbook

from cdmer.core.findings import Incomplete, Place
from cdmer.reading import codes, limits
from cdmer.reading.logs.text_tables import Chunk, Table

_ROWS_AT_ONCE = 4000
_XLS_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(..\x00\x00..[\x00\x01]\x00.\x00.[\x00\x01])\x00\x00", re.DOTALL)


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        text = f"{cell:.0f}" if cell.is_integer() else repr(cell)
        return text + "0" * (text[-4:-3] == ".")  # 17.518 in a number cell cannot mean 17,518
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)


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


def _xls_area(content: bytes) -> int:
    """Each sheet has a record of its first and last row and column."""
    records = (struct.unpack("<IIHH", record) for record in _XLS_DIMENSIONS.findall(content))
    return sum(height * width for _, height, _, width in records)


def _check_size(content: bytes, file: str) -> None:
    """The reader holds every cell up to the last one used, so a small file can ask for any amount of memory."""
    help = "save the log as CSV, which may have any length; or delete stray cells far from the table"
    too_wide = codes.OVER_LIMIT.at(
        Place(file), f"the sheets of this workbook span more than {limits.WORKBOOK_CELLS:,} cells", help
    )
    if not content.startswith(b"PK"):
        if _xls_area(content) > limits.WORKBOOK_CELLS:
            raise Incomplete(too_wide)
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > limits.WORKBOOK_UNPACKED_BYTES:
            message = f"unpacked, this workbook has more than {limits.WORKBOOK_UNPACKED_BYTES // 2**20} MB"
            raise Incomplete(codes.OVER_LIMIT.at(Place(file), message, help))
        cells = 0
        for part in parts:
            # Reading it also shows that the size which the archive states is true.
            with archive.open(part) as packed:
                xml = packed.read(part.file_size + 1)
            cells += _xlsx_area(xml) if b"sheetData" in xml else _ods_area(xml)
            if cells > limits.WORKBOOK_CELLS:
                raise Incomplete(too_wide)


def _unreadable(file: str, problem: BaseException) -> Incomplete:
    message = f"this workbook cannot be read: {str(problem)[:100]}"
    return Incomplete(
        codes.UNREADABLE_FILE.at(Place(file), message, "save it again as xlsx or CSV, without a password")
    )


def _chunks(workbook: CalamineWorkbook, sheet: str, file: str) -> Iterator[Chunk]:
    try:
        cells = workbook.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as problem:  # a panic of the native reader is not an Exception
        raise _unreadable(file, problem) from problem
    for start in range(0, len(cells), _ROWS_AT_ONCE):
        rows = [[_as_text(cell) for cell in row] for row in cells[start : start + _ROWS_AT_ONCE]]
        yield Chunk(range(start + 1, start + 1 + len(rows)), rows, "\n".join(chain.from_iterable(rows)))


def sheet_tables(content: bytes, file: str) -> list[Table]:
    try:
        _check_size(content, file)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError) as problem:
        raise _unreadable(file, problem) from problem
    return [Table(file, sheet, "", _chunks(workbook, sheet, file)) for sheet in workbook.sheet_names]
