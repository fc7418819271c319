"""Findings for a terminal, each with its source line."""

from collections.abc import Sequence

from cdmer.core.findings import Severity
from cdmer.core.wording import counted
from cdmer.engine.result import Finding, count
from cdmer.reports.text import Style, cells, document, plain, safe, wrapped

_EXCERPT = 110  # characters of a long line that are shown


def _window(finding: Finding) -> tuple[str, int, int]:
    """The part of the line around the place; then the terminal columns before it, and under it."""
    line, start = safe(finding.excerpt).rstrip(), finding.column - 1
    if len(line) > _EXCERPT and start > _EXCERPT - 40:
        line, start = "..." + line[start - 40 :], 43
    if len(line) > _EXCERPT:
        line = line[: _EXCERPT - 3] + "..."
    return line, cells(line[:start]), max(cells(line[start : start + finding.width]), 1)


def _lines(finding: Finding, style: Style) -> list[str]:
    head = f"{finding.severity}[{finding.code}]"
    first, *rest = wrapped(finding.message, f"{head}: ", "    ")
    lines = [style(head, finding.severity) + style(first[len(head) :], "bold"), *(style(line, "bold") for line in rest)]
    gutter = " " * len(str(finding.line))
    lines.append(f"{gutter}{style('-->', 'frame')} {safe(finding.file)}:{finding.line}:{finding.column}")
    if finding.excerpt.strip() and (finding.path or finding.column > 1 or finding.width != 1):
        line, before, under = _window(finding)
        lines.append(f"{style(f'{finding.line} |', 'frame')} {line}")
        if finding.width:  # a log's column is a cell, which the message names
            lines.append(f"{style(f'{gutter} |', 'frame')} {' ' * before}{style('^' * under, finding.severity)}")
    for name, text in (("help", finding.help), ("see", finding.reference)):
        if text:
            lines += wrapped(text, f"{gutter} = {name}: ")
    return [*lines, ""]


def render(findings: Sequence[Finding], style: Style = plain) -> str:
    return document([line for finding in findings for line in _lines(finding, style)])


def tally(findings: Sequence[Finding]) -> str:
    counts = [counted(number, severity) for severity in Severity if (number := count(findings, severity))]
    return ", ".join(counts) or "no findings"
