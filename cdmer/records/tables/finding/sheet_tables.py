"""The sheets of xlsx, xls and ods files, as tables of text."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from datetime import date, time
from itertools import chain

from python_calamine import CalamineError, CalamineWorkbook

from cdmer.core.findings import Incomplete, Place
from cdmer.reading import codes
from cdmer.records.tables.finding.text_tables import Chunk, Table
from cdmer.records.tables.finding.workbook_size import check_size

_ROWS_AT_ONCE = 4000


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        text = f"{cell:.0f}" if cell.is_integer() else repr(cell)
        return text + "0" * (text[-4:-3] == ".")  # 17.518 in a number cell cannot mean 17,518
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)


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
        check_size(content, file)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except (CalamineError, zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError) as problem:
        raise _unreadable(file, problem) from problem
    return [Table(file, sheet, "", _chunks(workbook, sheet, file)) for sheet in workbook.sheet_names]
