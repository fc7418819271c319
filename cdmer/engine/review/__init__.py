"""What is held against the figures once they stand."""

from cdmer.core.findings import Problems
from cdmer.engine.calculation import Calculated
from cdmer.engine.ledger.carry_forward import CARRY_FORWARD, Line
from cdmer.engine.project import Project
from cdmer.engine.review.claims import check_claims
from cdmer.engine.review.figures import check_figures
from cdmer.reading.views import Reads, unused_keys


def review(project: Project, calculated: Calculated, ledger: list[Line], reads: Reads, problems: Problems) -> None:
    problems.rely(CARRY_FORWARD)
    check_figures(calculated, problems)
    for part, line in zip(calculated.parts, ledger, strict=True):
        with problems.attempt(part.entry.place.path):
            check_claims(part, line, project.decimal, problems)
    for problem in () if problems.stopped else unused_keys(project, reads):
        problems.add(problem)
