"""Runs a methodology over the measured parts, into one graph."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cdmer.core.findings import Problems
from cdmer.core.graph import Revalued
from cdmer.core.quantity import Quantity
from cdmer.engine import applicability
from cdmer.engine.applicability import Declaration
from cdmer.engine.corrections import directions
from cdmer.engine.days import Days
from cdmer.engine.ledger.accounts import Account, account
from cdmer.engine.measuring import Measured
from cdmer.engine.methodology import SomeMethodology
from cdmer.engine.parts import Part, Run, Test
from cdmer.engine.project import Entry, Project
from cdmer.engine.scenarios import Selection
from cdmer.engine.timeline import Timeline
from cdmer.reading.stated import Stated
from cdmer.reading.views import Reads, View


class Worked(NamedTuple):
    """One part's figures."""

    days: Days
    entry: Entry
    account: Account
    terms: Sequence[Quantity]
    conditions: Sequence[Quantity]
    checks: Sequence[Quantity]
    tests: Sequence[Test]

    @property
    def by_symbol(self) -> dict[str, Quantity]:
        """The terms that a result lists."""
        return {term.label.symbol: term for term in (*self.terms, *self.account.emissions) if term.label}


class Calculated(NamedTuple):
    parts: list[Worked]
    fixed: Sequence[Quantity]  # steps that belong to no one part
    declarations: Sequence[Declaration]
    selections: Sequence[Selection]
    measured: Mapping[int, Stated]  # by the `id` of what the file states
    corrected: Revalued  # from a node as it was measured, to the one that counts


def calculate(
    methodology: SomeMethodology,
    project: Project,
    timeline: Timeline,
    measured: Measured,
    reads: Reads,
    problems: Problems,
) -> Calculated:
    """Works out every part that it can, to find every problem. All are there only if none stops the run."""
    run = Run(View(reads, measured.fixed.quantities).of(project), problems)
    run.project.get("monitoring")  # its entries are read part by part
    declarations = []
    with run.attempt():
        declarations = applicability.review(run, f"{methodology.name} applicability")
    calculation = methodology.calculation(run)
    parts: list[Worked] = []
    corrections = [(0, each) for each in measured.fixed.corrections]
    for slot, values in zip(timeline.slots, measured.parts, strict=True):
        part = Part(run, View(reads, values.quantities).of(slot.entry), slot.days)
        with part.attempt():
            emissions = calculation.emissions(part)
            own = account(emissions, part.conditions, calculation.reductions_equation)
            corrections += [(len(parts), each) for each in values.corrections]
            parts.append(Worked(part.days, part.entry, own, emissions.terms, part.conditions, part.checks, part.tests))
    assert problems.stopped or len(parts) == len(timeline.slots), "a part was dropped without a finding"

    now = Revalued({} if problems.stopped else directions(corrections, [part.account for part in parts]))
    every = {key: now(each) for values in (measured.fixed, *measured.parts) for key, each in values.quantities.items()}
    fixed = [timeline.crediting.end, timeline.crediting.first_end, *map(now, calculation.fixed)]
    return Calculated([_corrected(part, now) for part in parts], fixed, declarations, run.selections, every, now)


def _corrected(part: Worked, now: Revalued) -> Worked:
    terms, conditions, checks = ([*map(now, nodes)] for nodes in (part.terms, part.conditions, part.checks))
    return part._replace(account=Account(*map(now, part.account)), terms=terms, conditions=conditions, checks=checks)
