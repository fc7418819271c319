"""Runs a methodology over the measured parts, into one graph."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cdmer.core.findings import Problems
from cdmer.core.graph import Revalued
from cdmer.core.quantity import Quantity, choose
from cdmer.engine import applicability
from cdmer.engine.applicability import Declaration
from cdmer.engine.corrections import directions
from cdmer.engine.days import Days
from cdmer.engine.deviations import Deviation, Deviations
from cdmer.engine.ledger.accounts import Account, account
from cdmer.engine.measuring import Measured
from cdmer.engine.methodology import SomeMethodology
from cdmer.engine.parts import Part, Run, Test
from cdmer.engine.project import Entry, Project
from cdmer.engine.scenarios import Selection
from cdmer.engine.shelf import Shelf
from cdmer.engine.timeline import Slot, Timeline
from cdmer.reading.stated import Stated
from cdmer.reading.views import Reads, View


class Worked(NamedTuple):
    """One part's figures."""

    slot: Slot
    entry: Entry  # with the values of these days
    account: Account
    terms: Sequence[Quantity]
    conditions: Sequence[Quantity]
    checks: Sequence[Quantity]
    tests: Sequence[Test]

    @property
    def days(self) -> Days:
        return self.slot.days

    @property
    def by_symbol(self) -> dict[str, Quantity]:
        """The terms that a result lists."""
        return {term.label.symbol: term for term in (*self.terms, *self.account.emissions) if term.label}


class Calculated(NamedTuple):
    parts: list[Worked]
    fixed: Sequence[Quantity]  # steps that belong to no one part
    declarations: Sequence[Declaration]
    selections: Sequence[Selection]
    deviations: Sequence[Deviation]
    measured: Mapping[int, Mapping[str, Stated]]  # by the `id` of what the file states, and the name of the part
    corrected: Revalued  # from a node as it was measured, to the one that counts


def calculate(
    methodology: SomeMethodology,
    project: Project,
    timeline: Timeline,
    measured: Measured,
    shelf: Shelf,
    reads: Reads,
    problems: Problems,
) -> Calculated:
    """Works out every part that it can, to find every problem. All are there only if none stops the run."""
    run = Run(View(reads, measured.fixed.quantities).of(project), timeline, shelf, problems)
    run.project.get("forecast" if timeline.is_forecast else "monitoring")  # its entries are read part by part
    declarations = []
    with run.attempt():
        declarations = applicability.review(run, f"{methodology.name} applicability")
    calculation = methodology.calculation(run)
    parts: list[Worked] = []
    corrections = [(0, each) for each in measured.fixed.corrections]
    for slot in timeline.slots:
        values = measured.parts[slot.days]
        part = Part(run, View(reads, values.quantities).of(slot.entry), slot)
        with part.attempt():
            emissions = calculation.emissions(part)
            own = account(emissions, part.conditions, calculation.reductions_equation)
            corrections += [(len(parts), each) for each in values.corrections]
            for test in part.tests_if_ineligible:
                part.warn_unless(choose(own.eligible, own.eligible, test.holds), test.otherwise)
            parts.append(Worked(slot, part.entry, own, emissions.terms, part.conditions, part.checks, part.tests))
    assert problems.stopped or len(parts) == len(timeline.slots), "a part was dropped without a finding"

    now = Revalued({} if problems.stopped else directions(corrections, [part.account for part in parts]))
    every: defaultdict[int, dict[str, Stated]] = defaultdict(dict)
    for name, values in [("", measured.fixed), *((slot.name, measured.parts[slot.days]) for slot in timeline.slots)]:
        for key, each in values.quantities.items():
            every[key][name] = now(each)
    fixed = [timeline.crediting.end, timeline.crediting.first_end, *map(now, calculation.fixed)]
    return Calculated(
        [_corrected(part, now) for part in parts],
        fixed,
        declarations,
        run.selections,
        run.memory(Deviations),
        dict(every),
        now,
    )


def _corrected(part: Worked, now: Revalued) -> Worked:
    terms, conditions, checks = ([*map(now, nodes)] for nodes in (part.terms, part.conditions, part.checks))
    return part._replace(account=Account(*map(now, part.account)), terms=terms, conditions=conditions, checks=checks)
