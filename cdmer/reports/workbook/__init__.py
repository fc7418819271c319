"""The calculation as a workbook whose every derived cell is a live formula."""

import io
from datetime import datetime

import xlsxwriter

from cdmer.engine.result import Result
from cdmer.reports.audit.steps import CALCULATED, Section, Steps
from cdmer.reports.workbook import calculation, leaves, logs, periods, summary
from cdmer.reports.workbook.sheets import Book

_NO_CLOCK = datetime(2000, 1, 1)  # the same input gives the same bytes


def render(result: Result) -> bytes:
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": _NO_CLOCK})
        book = Book(workbook, Steps(result), ["Summary", *Section, "Findings", periods.NAME])
        leaves.write_inputs(book)
        leaves.write_defaults(book)
        logs.write_logs(book)
        # Formulas point from sheet to sheet, so every step gets its cell before any is written.
        grids = [calculation.Grid(book, section) for section in CALCULATED]
        for grid in grids:
            grid.write()
        summary.write_summary(book)
        periods.write_periods(book)
        summary.write_findings(book)
    return out.getvalue()
