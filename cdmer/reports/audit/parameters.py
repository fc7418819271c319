"""The project file's values, each once, grouped as a monitoring report lists them."""

import re
from typing import NamedTuple

from cdmer.core.findings import Place
from cdmer.core.graph import inputs_first
from cdmer.core.origins import Input
from cdmer.core.quantity import Quantity
from cdmer.core.wording import counted
from cdmer.reading.entries import entries
from cdmer.records.totals import LogTotal
from cdmer.reports.audit.formulas import as_typed, with_unit
from cdmer.reports.audit.steps import Section, Step, Steps, identity

FIXED = "Fixed for the project"
# These have sections of their own in the reports.
_SHOWN_ELSEWHERE = re.compile(
    r"(name|methodology|version|format|additionality)$|applicability\.|.*\b(acknowledged|alternatives)\."
)


class Parameter(NamedTuple):
    year: int | None
    key: str
    symbol: str
    meaning: str
    text: str
    place: Place
    node: Quantity | None = None  # if it is a number in the file
    source: str = ""
    remark: str = ""

    @property
    def group(self) -> str:
        return f"Monitored in {self.year}" if self.year else FIXED


def _located(place: Place) -> tuple[int | None, str]:
    """The year that a key belongs to, and the key within it."""
    match = re.match(r"monitoring\.(\d{4})\.(.*)", place.path)
    return (int(match[1]), match[2]) if match else (None, place.path)


def _number(steps: Steps, node: Quantity, origin: Input, others: int) -> Parameter:
    assert node.label
    remarks = []
    if others:
        remarks.append(f"also serves {counted(others, 'other key')}")
    if node not in steps:
        remarks.append("in no formula")
    year, key = _located(origin.place)
    return Parameter(
        year,
        key,
        node.label.symbol,
        node.label.meaning,
        as_typed(origin),
        origin.place,
        node,
        origin.source,
        "; ".join(remarks),
    )


def _measured(step: Step, place: Place) -> Parameter:
    """A quantity from a log, from steam, or with a meter's correction."""
    totals = [node.origin for node in inputs_first([step.node]) if isinstance(node.origin, LogTotal)]
    source = str(totals[0]) if totals else ""
    remark = f"worked out under {step.section}"
    return Parameter(
        *_located(place), step.label.symbol, step.label.meaning, with_unit(step), place, None, source, remark
    )


def parameters(steps: Steps) -> list[Parameter]:
    found: list[Parameter] = []
    numbers: dict[int, list[Quantity]] = {}
    for place, meaning, value in entries(steps.trail.measured_project):
        if isinstance(value, str) and not _SHOWN_ELSEWHERE.match(place.path):
            found.append(Parameter(*_located(place), "", meaning, value, place))
        elif isinstance(value, Quantity) and isinstance(value.origin, Input):
            numbers.setdefault(identity(value), []).append(value)
        elif isinstance(value, Quantity) and value in steps:
            found.append(_measured(steps[value], place))
    for step in steps:
        if step.section is Section.INPUTS:
            numbers.setdefault(identity(step.node), [step.node])
    for node, *others in numbers.values():
        assert isinstance(node.origin, Input)
        found.append(_number(steps, node, node.origin, len(others)))
    shown = [
        each
        for each in found
        if each.year is None or each.year in steps.years or (each.node is not None and each.node in steps)
    ]
    return sorted(shown, key=lambda each: (each.year or 0, each.place.file, each.place.line, each.place.column))
