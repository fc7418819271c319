"""A figure as a tree of steps, from the figure down to its inputs."""

import math
from collections.abc import Iterator
from typing import Any

from cdmer.core.origins import Default, Input
from cdmer.core.units import DATE, TRUTH
from cdmer.engine.result import Result
from cdmer.records.totals import LogTotal
from cdmer.reports import data
from cdmer.reports.audit.formulas import (
    Notation,
    WithNumbers,
    as_typed,
    provenance,
    remarks,
    shown,
    with_unit,
    workings,
)
from cdmer.reports.audit.steps import CALCULATED, Step, Steps
from cdmer.reports.audit.vintages import vintage_tables
from cdmer.reports.text import WIDTH, Style, columns, document, plain, safe, wrapped

_NARROWEST = 44  # columns left for text, however deep the tree


def terms(steps: Steps) -> dict[str, list[Step]]:
    """What `--term` may name in the last year: a symbol, a symbol with its subject, or a figure of the JSON year."""
    year = steps.result.years[-1].year
    known: dict[str, list[Step]] = {}
    for step in steps:
        if step.section in CALCULATED and step.year in (year, None):
            for name in dict.fromkeys((step.label.symbol, step.name)):
                known.setdefault(name, []).append(step)
    return known | {name: [steps[node]] for name, node in steps.years[year].line._asdict().items()}


class Tree:
    """With no `roots`, an overview of the last year that opens only the ledger's own steps."""

    def __init__(self, steps: Steps, roots: list[Step] | None, depth: int | None, style: Style = plain) -> None:
        self.steps, self.depth, self.style = steps, depth, style
        self.year = steps.result.years[-1].year
        entry = steps.years[self.year].line
        self.roots = roots or [steps[entry.issuable]]
        self.overview = not roots and depth is None
        closed = [entry.deficit_in, *([entry.eligible] if entry.eligible.holds else [])]
        self.spine = {steps[node].id for node in entry} - {steps[node].id for node in closed}
        self.earlier_deficits = {
            steps[each.line.deficit_out].id for year, each in steps.years.items() if year < self.year
        }
        self.printed: set[str] = set()

    def text(self) -> str:
        result = self.steps.result
        lines = [self.style(safe(f"{result.name}, {self.year} ({self.steps.trail.edition})"), "bold"), ""]
        for root in self.roots:
            lines += [*self._lines(root, "", "", 0, taken=True), ""]
        if self.overview:
            lines += [f"Follow a step to its inputs with: cdmer explain --year {self.year} --term SYMBOL"]
        return document(lines).rstrip("\n") + "\n"

    def _opens(self, step: Step, level: int) -> bool:
        if self.overview:
            return step.id in self.spine
        return step.id not in self.earlier_deficits and (self.depth is None or level <= self.depth)

    def _lines(self, step: Step, branch: str, trunk: str, level: int, *, taken: bool) -> Iterator[str]:
        # Earlier years' ledgers stay closed, so this recursion is only as deep as one year's equations.
        of_year = f" of {step.year}" if step.year and step.year != self.year else ""
        head = self.style(branch, "frame") + self.style(safe(step.name + of_year), "bold") + f" = {with_unit(step)}"
        if step.id in self.printed or not taken:
            yield head + self.style(" (as above)" if step.id in self.printed else " (not taken)", "dim")
            return
        self.printed.add(step.id)
        cited = f"  [{step.label.reference}]" if step.section in CALCULATED and step.label.reference else ""
        fits = len(f"{branch}{step.name}{of_year} = {with_unit(step)}{cited}") <= WIDTH
        yield head + self.style(cited if fits else "", "dim")
        opens = step.section in CALCULATED and self._opens(step, level)
        children = self.steps.used_by(step) if opens and level != self.depth else []
        indent = trunk + ("│ " if children else "  ")
        yield from self._wrapped(step.label.meaning + ("" if fits else cited[1:]), indent, style="dim")
        yield from self._body(step, indent, opens)
        if children and all(child.label.vintage for child in children):
            yield from self._vintages(children, indent)
            children = list({each.id: each for child in children for each in self.steps.used_by(child)}.values())
            deciding = {child.id for child in children}
        else:
            deciding = {child.id for child in self.steps.used_by(step, deciding=True)}
        for number, child in enumerate(children, start=1):
            last = number == len(children)
            branches = trunk + ("└─ " if last else "├─ "), trunk + ("   " if last else "│  ")
            yield from self._lines(child, *branches, level + 1, taken=child.id in deciding)

    def _wrapped(self, text: str, indent: str, lead: str = "", style: str = "") -> Iterator[str]:
        for line in wrapped(text, lead, width=max(WIDTH - len(indent), _NARROWEST)):
            yield self.style(indent, "frame") + (self.style(line, style) if style else line)

    def _body(self, step: Step, indent: str, opens: bool) -> Iterator[str]:
        if step.is_leaf:
            yield from self._wrapped(provenance(step), indent)
            return
        if step.id in self.earlier_deficits:
            yield from self._wrapped(f"see: cdmer explain --year {step.year} --term {step.label.symbol}", indent)
        if not opens:
            return
        for formula in workings(self.steps, step):
            yield from self._wrapped(formula.removeprefix("= "), indent, "= ")
        if not self.overview:
            for remark in remarks(self.steps, step):
                yield from self._wrapped(remark, indent, "→ ")

    def _vintages(self, latest: list[Step], indent: str) -> Iterator[str]:
        sample = latest[0]
        heading = f"{sample.label.meaning} [{sample.label.reference}], in {sample.label.unit}. For example:"
        yield from self._wrapped(heading, indent, style="dim")
        yield from self._wrapped(f"{Notation(self.steps, sample)}", indent, f"{sample.label.symbol} = ")
        yield from self._wrapped(f"{WithNumbers(self.steps, sample)} = {shown(sample.node)}", indent, "= ")
        for headings, rows in vintage_tables(self.steps, latest, 4):
            for line in ["", *columns([headings, *rows], "<" + ">" * (len(headings) - 1))]:
                yield (self.style(indent, "frame") + line).rstrip()

    def record(self) -> dict[str, Any]:
        """The steps as a flat map. Without a depth it reaches every leaf, in earlier years too."""
        nodes: dict[str, Any] = {}
        level, current = 0, self.roots
        while current and (self.depth is None or level <= self.depth):
            nodes.update((step.id, _node_record(self.steps, step)) for step in current)
            following = {each.id: each for step in current for each in self.steps.used_by(step) if each.id not in nodes}
            level, current = level + 1, list(following.values())
        return record(self.steps.result, self.year, [root.id for root in self.roots], nodes)


def record(result: Result, year: int | None, roots: list[str], nodes: dict[str, Any]) -> dict[str, Any]:
    findings = [data.finding_record(finding) for finding in result.findings]
    return data.heading_record(result) | {"year": year, "roots": roots, "nodes": nodes, "findings": findings}


def _node_record(steps: Steps, step: Step) -> dict[str, Any]:
    node, label, origin = step.node, step.label, step.node.origin
    value = node.holds if node.unit is TRUTH else shown(node) if node.unit is DATE else node.value
    common = {
        "symbol": label.symbol,
        "subject": label.subject,
        "meaning": label.meaning,
        "year": step.year,
        "value": None if math.isinf(node.value) else value,
        "unit": label.unit,
        "reference": label.reference,
        "inputs": [each.id for each in steps.used_by(step)],
    }
    if isinstance(origin, Input):
        place = origin.place
        where = {"file": place.file, "line": place.line, "path": place.path, "source": origin.source}
        return {"kind": "input", **common, "typed": as_typed(origin), **where}
    if isinstance(origin, Default):
        return {"kind": "default", **common, "typed": as_typed(origin)}
    if isinstance(origin, LogTotal):
        days = {"from": str(origin.first), "to": str(origin.last)}
        rows = {
            "files": origin.log.files,
            "columns": origin.series.columns,
            "filter": origin.series.filter,
            "rows": origin.row_count,
        }
        return {"kind": "log", **common, **rows, **days}
    formulas = {"formula": str(Notation(steps, step)), "with_numbers": str(WithNumbers(steps, step))}
    return {"kind": "step", **common, "vintage": label.vintage, **formulas, "remarks": list(remarks(steps, step))}
