"""The sheet of monitoring periods: their figures, the comparison with the estimate, and their vintages."""

import math

from cdmer.core.quantity import Quantity
from cdmer.engine.ledger.books import BookedPeriod
from cdmer.engine.ledger.summaries import COMMITMENT_PERIODS
from cdmer.reports.palette import NAMES
from cdmer.reports.workbook.sheets import Book, Cell, Column, Sheet, cached
from cdmer.reports.workbook.summary import TONNES, define, digits_of, figures_of

NAME = "Periods"
_FIRST_COLUMN = 1


def write_periods(book: Book) -> None:
    sheet, periods = book.sheets[NAME], book.steps.periods
    columns = [Column(f"Period {period.number}", 14, True) for period in periods]
    remark = (
        "In tCO2e. Vintages are calendar years, after carry-forward; a part that crosses 31 December is shared by days."
    )
    first = sheet.start("Monitoring periods", remark, [Column("Figure", 34), *columns])
    years = sorted({vintage.year for period in periods for vintage in period.vintages})
    for column, period in enumerate(periods, start=_FIRST_COLUMN):
        row = _figures(sheet, first, column, period)
        for name in ("emission_reductions", "issuable"):
            sheet.band(row + 1, f"{NAMES[name]} by vintage")
            row = _vintages(sheet, row + 2, column, period, name, years)


def _figures(sheet: Sheet, first: int, column: int, period: BookedPeriod) -> int:
    book, cells = sheet.book, {}
    for row, (name, node) in enumerate(figures_of(period.whole).items(), start=first):
        style = "result" if name == "issuable" else ""
        sheet.text(row, 0, NAMES[name], style)
        cells[name] = sheet.formula(
            row, column, book.cell_of(node).seen_from(NAME), cached(node), style, digits_of(name)
        )
        define(book, f"{name}_period_{period.number}", cells[name])
    for number, text in enumerate(("Credits issued", "Estimated reductions", "Achieved less estimated"), start=row + 1):
        sheet.text(number, 0, text)
    if period.declared and (issued := period.declared.issued) is not None:
        sheet.formula(row + 1, column, book.cell_of(issued).seen_from(NAME), issued.value, "", "#,##0")
    if (estimate := book.steps.estimates.get(period.number)) is not None:
        cell = sheet.formula(row + 2, column, book.cell_of(estimate).seen_from(NAME), estimate.value, "", TONNES)
        more = period.whole.line.emission_reductions.value - estimate.value
        sheet.formula(
            row + 3, column, f"{cells['emission_reductions'].seen_from(NAME)}-{cell.seen_from(NAME)}", more, "", TONNES
        )
    return row + 4


def _vintages(sheet: Sheet, first: int, column: int, period: BookedPeriod, name: str, years: list[int]) -> int:
    nodes: dict[int, Quantity] = {vintage.year: getattr(vintage, name) for vintage in period.vintages}
    cells: dict[int, Cell] = {}
    for row, year in enumerate(years, start=first):
        sheet.text(row, 0, str(year))
        if year in nodes:
            source = sheet.book.cell_of(nodes[year]).seen_from(NAME)
            cells[year] = sheet.formula(row, column, source, nodes[year].value, "", digits_of(name))
    for row, (title, span) in enumerate(COMMITMENT_PERIODS.items(), start=first + len(years)):
        own = [year for year in cells if year in span]
        sheet.text(row, 0, title, "bold")
        formula = "+".join(cells[year].seen_from(NAME) for year in own) or "0"
        sheet.formula(row, column, formula, math.fsum(nodes[year].value for year in own), "bold", digits_of(name))
    return first + len(years) + len(COMMITMENT_PERIODS)
