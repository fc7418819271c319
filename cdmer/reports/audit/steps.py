"""Sorts the graph's named nodes by year and section."""

import os
from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

from cdmer.core.graph import deciding_args, inputs_first
from cdmer.core.origins import Default, Input
from cdmer.core.quantity import Label, Quantity
from cdmer.engine.result import Finding, Result, trail_of
from cdmer.engine.trail import YearTrail


class Section(StrEnum):
    INPUTS = "Inputs"
    DEFAULTS = "Defaults"
    BASELINE = "Baseline"
    PROJECT = "Project emissions"
    LEAKAGE = "Leakage"
    LEDGER = "Ledger"


CALCULATED = (Section.BASELINE, Section.PROJECT, Section.LEAKAGE, Section.LEDGER)


class Step(NamedTuple):
    id: str
    node: Quantity
    label: Label
    section: Section
    year: int | None  # None for what serves every year

    @property
    def is_leaf(self) -> bool:
        return not self.node.args

    @property
    def name(self) -> str:
        return name_of(self.label)


def subject_of(label: Label) -> str:
    return ", ".join(str(part) for part in (label.subject, label.vintage) if part)


def name_of(label: Label) -> str:
    about = subject_of(label)
    return f"{label.symbol}[{about}]" if about else label.symbol


def identity(node: Quantity) -> int:
    """Leaves that share an origin are one and the same."""
    return id(node.origin) if isinstance(node.origin, Input | Default) else id(node)


def is_step(node: Quantity) -> bool:
    """Others are written into the formulas that use them. So is what is absent, which no figure depends on."""
    return node.label is not None and node.known


def _roots(year: YearTrail) -> list[tuple[Section, list[Quantity]]]:
    entry = year.line
    return [
        (Section.LEDGER, [year.part.days.first, year.part.days.last]),
        (Section.BASELINE, [entry.baseline_emissions]),
        (Section.PROJECT, [entry.project_emissions]),
        (Section.LEAKAGE, [entry.leakage_emissions]),
        (Section.PROJECT, list(year.part.terms)),
        (
            Section.LEDGER,
            [*year.part.checks, entry.eligible, entry.creditable, entry.deficit_in, entry.deficit_out, entry.issuable],
        ),
    ]


class Steps:
    """Every step up to the last year shown, each once, and after those that it uses."""

    def __init__(self, result: Result) -> None:
        self.result = result
        self.trail = trail_of(result)
        self.years = {
            year.part.days.year: year for year in self.trail.years if year.part.days.year <= result.years[-1].year
        }
        self._steps: dict[int, Step] = {}
        self._ids: Counter[str] = Counter()
        fixed = {id(node) for node in inputs_first(self.trail.calculated.fixed)}
        seen: set[int] = set()
        for number, year in self.years.items():
            for section, roots in _roots(year):
                for node in inputs_first(roots, seen):
                    if is_step(node) and identity(node) not in self._steps:
                        self._add(node, section, None if id(node) in fixed else number)

    def _add(self, node: Quantity, section: Section, year: int | None) -> None:
        assert node.label
        label = node.label._replace(reference=self.trail.edition.cite(node.label.reference))
        if isinstance(node.origin, Input):
            place = node.origin.place
            section, year, name = Section.INPUTS, None, f"input/{place.path or place}"
        elif isinstance(node.origin, Default):
            section, year, name = Section.DEFAULTS, None, f"default/{name_of(label)}"
        else:
            name = f"{year or 'fixed'}/{name_of(label)}"
        self._ids[name] += 1
        unique = name if self._ids[name] == 1 else f"{name}#{self._ids[name]}"
        self._steps[identity(node)] = Step(unique, node, label, section, year)

    def __iter__(self) -> Iterator[Step]:
        return iter(self._steps.values())

    def __contains__(self, node: Quantity) -> bool:
        return identity(node) in self._steps

    def __getitem__(self, node: Quantity) -> Step:
        return self._steps[identity(node)]

    def used_by(self, step: Step, *, deciding: bool = False) -> list[Step]:
        """The steps in a step's formula; with `deciding`, not those in an arm that is not taken."""
        found: dict[int, Step] = {}
        for node in formula_nodes(step.node, deciding=deciding):
            if node is not step.node and is_step(node):
                found.setdefault(identity(node), self[node])
        return list(found.values())

    def local_name(self, finding: Finding) -> str:
        """A finding's file as seen from the project's folder, so that a report holds no path of this machine."""
        return Path(os.path.relpath(finding.file, Path(self.result.file).parent)).as_posix()


def formula_nodes(root: Quantity, *, deciding: bool = False) -> Iterator[Quantity]:
    """A step and what is written into its formula, down to the steps that it uses; from left to right."""
    stack = [root]
    while stack:
        yield (node := stack.pop())
        if node is root or not is_step(node):
            stack.extend(reversed(deciding_args(node) if deciding else node.args))
