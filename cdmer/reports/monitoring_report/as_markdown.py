"""The report as Markdown."""

from cdmer.engine.result import Result
from cdmer.reports import markdown
from cdmer.reports.audit.formulas import remarks, workings
from cdmer.reports.audit.steps import Steps
from cdmer.reports.monitoring_report.blocks import (
    Cell,
    Chemical,
    Code,
    Heading,
    Paragraph,
    Quiet,
    Symbol,
    Table,
    Worked,
)
from cdmer.reports.monitoring_report.outline import kind_of, outline
from cdmer.reports.text import document


def _cell(cell: Cell) -> str:
    match cell:
        case list():
            return "<br>".join(filter(None, map(_cell, cell)))
        case Symbol(symbol, subject):
            return markdown.code(f"{symbol}[{subject}]" if subject else symbol)
        case Code(text):
            return markdown.code(text)
        case Worked(steps, step):
            return _cell([*map(Code, workings(steps, step)), *remarks(steps, step)])
        case Chemical(text):
            parts = enumerate(text.split("`"))  # every second one stood between backticks
            return "".join(markdown.code(part) if index % 2 else markdown.escaped(part) for index, part in parts)
        case Quiet(text) | str(text):
            return markdown.escaped(text)


def render(result: Result) -> str:
    lines = [f"# {kind_of(result)}: {markdown.escaped(result.name)}"]
    for block in outline(Steps(result)):
        match block:
            case Heading(level, text):
                lines += ["", f"{'#' * level} {markdown.escaped(text)}"]
            case Paragraph(content):
                lines += ["", _cell(content)]
            case Table(headings, rows, align):
                cells = [[_cell(cell) for cell in row] for row in rows]
                lines += ["", *markdown.table([markdown.escaped(text) for text in headings], cells, align)]
    return document(lines)
