"""What a run gives: figures and findings for programs, and the trail behind them for reports."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from cdmer.core.findings import Severity
from cdmer.engine.trail import Edition, Trail, YearTrail

EMISSIONS = ("baseline_emissions", "project_emissions", "leakage_emissions", "emission_reductions")
FIGURES = (*EMISSIONS, "deficit_in", "deficit_out", "issuable")
TOTALLED = (*EMISSIONS, "issuable")


@dataclass(frozen=True)
class Finding:
    """An error, warning or note. `path` is the dotted key, and empty for the whole file."""

    severity: Severity
    code: str
    message: str
    help: str
    reference: str
    file: str
    line: int
    column: int
    path: str
    width: int = field(default=1, repr=False)
    excerpt: str = field(default="", repr=False)


@dataclass(frozen=True)
class Term:
    """One named step of a year's calculation."""

    value: float
    unit: str
    reference: str
    meaning: str


@dataclass(frozen=True)
class YearResult:
    """One year's figures, in tCO2e and unrounded. `issuable` is in whole credits."""

    year: int
    first_day: date
    last_day: date
    eligible: bool
    baseline_emissions: float
    project_emissions: float
    leakage_emissions: float
    emission_reductions: float
    creditable: float  # the reductions; of an ineligible year, only a loss
    deficit_in: float
    deficit_out: float
    issuable: int
    terms: Mapping[str, Term]


@dataclass(frozen=True)
class Totals:
    baseline_emissions: float
    project_emissions: float
    leakage_emissions: float
    emission_reductions: float
    issuable: int


def totals_of(years: Sequence[YearResult]) -> Totals:
    baseline, project, leakage, reductions = (math.fsum(getattr(year, name) for year in years) for name in EMISSIONS)
    return Totals(baseline, project, leakage, reductions, sum(year.issuable for year in years))


@dataclass(frozen=True)
class Result:
    """A project's figures and findings. One that cannot be computed has no years."""

    file: str
    name: str = ""
    methodology: str = ""
    version: str = ""
    years: tuple[YearResult, ...] = ()
    findings: tuple[Finding, ...] = ()
    readings: tuple[str, ...] = ()
    _trail: Trail | None = field(default=None, repr=False, compare=False)

    @property
    def totals(self) -> Totals:
        return totals_of(self.years)

    @property
    def ok(self) -> bool:
        """Whether there is no error."""
        return all(finding.severity is not Severity.ERROR for finding in self.findings)


def trail_of(result: Result) -> Trail:
    assert result._trail, "only a computed project has a trail"
    return result._trail


def narrowed(result: Result, year: int) -> Result:
    return replace(result, years=tuple(each for each in result.years if each.year == year))


def count(findings: Sequence[Finding], severity: Severity) -> int:
    return sum(finding.severity is severity for finding in findings)


def year_result(trail: YearTrail, edition: Edition) -> YearResult:
    terms = {
        symbol: Term(term.value, term.label.unit, edition.cite(term.label.reference), term.label.meaning)
        for symbol, term in trail.part.by_symbol.items()
        if term.label
    }
    days, (eligible, *tonnes, issuable) = trail.part.days, trail.line
    BE, PE, LE, ER, creditable, brought, carried = (each.value for each in tonnes)
    return YearResult(
        days.year, *days.span, eligible.holds, BE, PE, LE, ER, creditable, brought, carried, int(issuable.value), terms
    )
