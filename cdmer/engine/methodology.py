"""What a methodology provides, and how it is run over a project's years."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from cdmer.core.findings import Incomplete, Problems
from cdmer.core.quantity import Quantity, absent
from cdmer.core.readings import CARRY_FORWARD, INELIGIBLE_YEAR
from cdmer.core.wording import options, quoted
from cdmer.engine import applicability, codes
from cdmer.engine.ledger import carry_forward as ledger
from cdmer.engine.ledger.carry_forward import Emissions
from cdmer.engine.parts import Run, Scope
from cdmer.engine.project import Project
from cdmer.engine.result import Edition, Trail, YearTrail
from cdmer.engine.review import claims as expectations
from cdmer.engine.timeline import Calendar
from cdmer.reading import codes as reading_codes
from cdmer.reading.kinds import ANY_SCALAR, Plain
from cdmer.reading.model import Schema
from cdmer.reading.nodes import Scalar
from cdmer.tools.tool03_fuel.combustion import check_against_ipcc


class Calculation(Protocol):
    """One project under one methodology. It checks the project as a whole when it is made."""

    @property
    def fixed(self) -> Sequence[Quantity]:
        """The steps that serve every year. Reports show them once, and not under the first year."""

    @property
    def reductions_equation(self) -> str:
        """How the text cites its own ER = BE - PE - LE, such as `AM0057 eq. 8`."""

    def year(self, scope: Scope[Any, Any]) -> Emissions:
        """Called for each year, in order. Leave a step that lacks an input absent, so that the others are checked."""


class Methodology(NamedTuple):
    name: str
    title: str
    model: type[Project]
    calculation: Callable[[Run[Any]], Calculation]


class Version(Plain):
    """One of a text's versions. 4, 04 and v4.0 are the same."""

    def __init__(self, *versions: str) -> None:
        self.meaning = f"The methodology's version: {options(versions)}"
        self.example = options(versions)
        self.versions = {self._plain(version): version for version in versions}

    @staticmethod
    def _plain(text: str) -> str:
        return re.sub(r"^(version |v)?0*|(\.0)+$", "", text.lower())

    def read_text(self, node: Scalar) -> str:
        if version := self.versions.get(self._plain(node.text)):
            return version
        message = f"cdmer does not have version {quoted(node.text)} of this text"
        raise Incomplete(reading_codes.INVALID_VALUE.at(node.place, message, f"write {self.example}"))

    def schema(self, definitions: Schema) -> Schema:
        return {**ANY_SCALAR, "examples": list(self.versions.values())}


def calculate(methodology: Methodology, project: Project, problems: Problems) -> Trail:
    """Works out every year that it can, to find every problem. The trail is whole only if none stops the run."""
    run = Run(project, problems)
    run.rely(CARRY_FORWARD)
    declarations = []
    with run.attempt():
        declarations = applicability.review(run, f"{methodology.name} applicability")
    with run.attempt():
        for name, fuel in project.fuels.items():
            with run.attempt():
                check_against_ipcc(run, name, fuel, fuel)
    calculation = methodology.calculation(run)
    calendar = Calendar(project)

    years: list[YearTrail] = []
    deficit = absent()
    for year, data in project.years.items():
        with problems.attempt(year):
            scope = Scope(run, data, calendar.period(year, data))
            if year == min(project.years):
                with run.attempt():
                    deficit = calendar.opening_deficit(scope.period)
                    run.report_missing([deficit])
            years.append(_book(scope, calculation, deficit))
            deficit = years[-1].entry.deficit_out
    assert problems.stopped or len(years) == len(project.years), "a year was dropped without a finding"
    return Trail(
        edition=Edition(methodology.name, project.version, methodology.title),
        crediting_period=calendar.span,
        fixed=[calendar.end, calendar.first_end, *calculation.fixed],
        years=years,
        readings=list(run.readings.values()),
        declarations=declarations,
        selections=run.selections,
        additionality=project.additionality,
        project=project,
        digests={},
    )


def _book(scope: Scope[Any, Any], calculation: Calculation, deficit: Quantity) -> YearTrail:
    emissions = calculation.year(scope)
    entry = ledger.enter(emissions, scope.conditions, deficit, calculation.reductions_equation)
    if entry.eligible.fails:
        scope.rely(INELIGIBLE_YEAR)
    figures = [entry.emission_reductions, entry.eligible, *emissions.terms, *scope.checks]
    scope.report_missing(figures)
    if not scope.problems.stopped and not all(math.isfinite(figure.value) for figure in figures):
        message = f"the figures of {scope.year} cannot be worked out: a step divides by zero"
        scope.report(codes.NOT_COMPUTABLE.at(scope.data.place, message))
    with scope.attempt():
        expectations.check_estimate(scope, entry)
        expectations.check_claims(scope, entry, emissions.terms)
    return YearTrail(
        scope.period, entry, emissions.terms, scope.conditions, scope.checks, scope.data.estimated_reductions
    )
