"""Cells, their styles and their addresses."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from cdmer.core.quantity import Quantity
from cdmer.core.units import DATE, TRUTH
from cdmer.records.totals import LogTotal, Series
from cdmer.reports.audit.formulas import LEFT_OUT
from cdmer.reports.audit.steps import Steps, identity
from cdmer.reports.text import TooLarge, safe

HEADER_ROW = 2  # below a title and a line of explanation
DATE_FORMAT = "yyyy-mm-dd"
TRUTH_FORMAT = '"TRUE";;"FALSE"'  # LibreOffice would show a stored TRUE as 1
_LONGEST_FORMULA = 8192
_LINE_HEIGHT = 15
_CHARACTER_WIDTH = 0.97  # of running text, in the digits that columns are measured in

STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#1F3A4D"},
    "remark": {"italic": True, "font_color": "#5A6670"},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A4D", "text_wrap": True},
    "group": {"bold": True, "bg_color": "#DCE6EC"},
    "text": {"text_wrap": True},
    "quiet": {"font_color": "#5A6670"},
    "right": {"align": "right"},
    "indented": {"align": "left", "indent": 1},
    "input": {"font_color": "#0000FF", "bg_color": "#FFF8DC", "border": 1, "border_color": "#E3D9AE", "align": "right"},
    "default": {"font_color": "#1E6B34", "bg_color": "#EAF5EC", "align": "right"},
    "result": {"bold": True, "top": 1, "bg_color": "#EEF3F6"},
    "bold": {"bold": True},
}


class Cell(NamedTuple):
    sheet: str
    row: int
    column: int

    def seen_from(self, sheet: str, *, fixed: bool = False) -> str:
        prefix = "" if sheet == self.sheet else f"{quote_sheetname(self.sheet)}!"
        return prefix + str(xl_rowcol_to_cell(self.row, self.column, fixed, fixed))


class Column(NamedTuple):
    heading: str
    width: int
    right: bool = False


def number_format(nodes: Sequence[Quantity]) -> str:
    """One format for a row, with enough decimals for its smallest number."""
    if nodes[0].unit in (DATE, TRUTH):
        return DATE_FORMAT if nodes[0].unit is DATE else TRUTH_FORMAT
    sizes = [abs(node.value) for node in nodes if node.value and math.isfinite(node.value)]
    places = min(max(3 - math.floor(math.log10(min(sizes))), 2), 10) if sizes else 2
    return "#,##0." + "0" * places


def cached(node: Quantity) -> float | bool | str:
    return node.holds if node.unit is TRUTH else LEFT_OUT if math.isinf(node.value) else node.value


class Book:
    def __init__(self, workbook: Any, steps: Steps, sheets: Sequence[str]) -> None:
        self.workbook, self.steps = workbook, steps
        self.cells: dict[int, Cell] = {}  # by the identity of a step's node
        self.log_totals: dict[Series, Callable[[LogTotal], str]] = {}  # each gives the formula of a total
        self._formats: dict[tuple[str, str], Any] = {}
        self.sheets = {name: Sheet(self, name) for name in map(str, sheets)}

    def cell_of(self, node: Quantity) -> Cell:
        return self.cells[identity(node)]

    def format(self, styles: str, number: str = "General") -> Any:
        if (styles, number) not in self._formats:
            properties: dict[str, Any] = {"valign": "top", "num_format": number}
            for style in styles.split():
                properties |= STYLES[style]
            self._formats[styles, number] = self.workbook.add_format(properties)
        return self._formats[styles, number]


class Sheet:
    def __init__(self, book: Book, name: str) -> None:
        self.book, self.name = book, name
        self.worksheet = book.workbook.add_worksheet(name)
        self.columns: Sequence[Column] = ()
        self._lines: dict[int, int] = {}

    def start(self, title: str, remark: str, columns: Sequence[Column]) -> int:
        """Sets the sheet up, and gives its first free row."""
        self.columns = columns
        page = self.worksheet
        page.hide_gridlines(2)
        page.set_landscape()
        page.set_paper(9)
        page.fit_to_pages(1, 0)
        page.set_footer("&L&A&RPage &P of &N")
        page.set_row(0, 22)
        self.text(0, 0, title, "title")
        self.text(1, 0, remark, "remark")
        for index, column in enumerate(columns):
            page.set_column(index, index, column.width)
            self.text(HEADER_ROW, index, column.heading, "header right" if column.right else "header")
        page.freeze_panes(HEADER_ROW + 1, 1)
        page.repeat_rows(HEADER_ROW)
        return HEADER_ROW + 1

    def band(self, row: int, text: str) -> None:
        for index in range(len(self.columns)):
            self.text(row, index, "" if index else text, "group")

    def text(self, row: int, column: int, text: str, styles: str = "text") -> None:
        """Always a string, whatever it looks like."""
        text = safe(text)
        if column and self.columns[column - 1].right and "right" not in styles.split():
            styles += " indented"
        if not text:
            self.worksheet.write_blank(row, column, None, self.book.format(styles))
            return
        # XlsxWriter takes a string between these two tags for markup of its own.
        self.worksheet.write_string(row, column, text + " " * text.endswith("</r>"), self.book.format(styles))
        if "text" in styles.split():
            # Spreadsheets fit a row to wrapped text only when a cell is edited.
            lines = math.ceil(len(text) * _CHARACTER_WIDTH / self.columns[column].width)
            if lines > self._lines.get(row, 1):
                self._lines[row] = lines
                self.worksheet.set_row(row, min(lines * _LINE_HEIGHT, 400))

    def number(self, row: int, column: int, value: float, styles: str, number: str = "General") -> Cell:
        self.worksheet.write_number(row, column, value, self.book.format(styles, number))
        return Cell(self.name, row, column)

    def formula(
        self, row: int, column: int, formula: str, value: object, styles: str = "", number: str = "General"
    ) -> Cell:
        if len(formula) > _LONGEST_FORMULA:
            raise TooLarge(f"a formula on the sheet {self.name} would be longer than a spreadsheet allows")
        self.worksheet.write_formula(row, column, f"={formula}", self.book.format(f"right {styles}", number), value)
        return Cell(self.name, row, column)
