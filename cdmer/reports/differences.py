"""Comparisons as text, as Markdown for a pull request, and as JSON."""

from collections.abc import Sequence
from typing import Any

from cdmer.core.wording import figure
from cdmer.reports import data, markdown
from cdmer.reports.text import Style, columns, document, plain, safe
from cdmer.repository.comparison import Comparison, FigureChange

_NOT_GIVEN = "-"
_INPUT_HEADINGS = ("Input", "Old", "New")
_FIGURE_HEADINGS = ("Year", "Figure", "Old", "New", "Change")
_STATUSES = {
    "added": "It is new.",
    "removed": "It has been removed.",
    "broken": "It cannot be computed, so there is nothing to compare.",
    "mended": "Its old state could not be computed.",
}


def _number(value: float | bool | None) -> str:
    return _NOT_GIVEN if value is None else str(value).lower() if isinstance(value, bool) else figure(value)


def _signed(change: float | None) -> str:
    return "" if change is None else "+" * (change > 0) + figure(change)


def _figure_row(each: FigureChange) -> list[str]:
    name = each.name if each.unit in ("", "tCO2e", "tCO2") else f"{each.name} ({each.unit})"
    return [str(each.year), name, _number(each.old), _number(each.new), _signed(each.change)]


def _tables(comparison: Comparison) -> list[tuple[Sequence[str], list[list[str]], str]]:
    inputs = [[path, old or _NOT_GIVEN, new or _NOT_GIVEN] for path, old, new in comparison.inputs]
    figures = [_figure_row(each) for each in comparison.figures]
    return [table for table in ((_INPUT_HEADINGS, inputs, "<<<"), (_FIGURE_HEADINGS, figures, "<<>>>")) if table[1]]


def _outcome(comparison: Comparison) -> str:
    status = _STATUSES.get(comparison.status, "")
    if comparison.status == "broken":
        return status
    old, new = comparison.issuable
    credits = f"stay at {new:,}" if old == new else f"go from {old:,} to {new:,} ({new - old:+,})"
    return f"{status} Issuable credits {credits}.".strip()


def as_text(changed: Sequence[Comparison], style: Style = plain) -> str:
    lines: list[str] = []
    for comparison in changed:
        lines += [style(safe(comparison.file), "bold"), _outcome(comparison), ""]
        for headings, rows, align in _tables(comparison):
            lines += [*columns([headings, *rows], align), ""]
    return document(lines[:-1] or ["No change."])


def as_markdown(changed: Sequence[Comparison]) -> str:
    lines: list[str] = []
    for comparison in changed:
        lines += [f"### {markdown.escaped(comparison.file)}", "", f"**{_outcome(comparison)}**", ""]
        for headings, rows, align in _tables(comparison):
            lines += [*markdown.table(headings, [list(map(markdown.escaped, row)) for row in rows], align), ""]
    return document(lines[:-1] or ["No change to any project's inputs or figures."])


def record(changed: Sequence[Comparison]) -> dict[str, Any]:
    projects = [
        {
            "file": each.file,
            "status": each.status,
            "issuable": dict(zip(("old", "new"), each.issuable, strict=True)),
            "inputs": [change._asdict() for change in each.inputs],
            "figures": [change._asdict() | {"change": change.change} for change in each.figures],
        }
        for each in changed
    ]
    findings = [data.finding_record(finding) for each in changed if each.new for finding in each.new.findings]
    return {"format": data.JSON_FORMAT, "changed": bool(changed), "projects": projects, "findings": findings}
