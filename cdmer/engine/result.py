"""What a run gives: figures and findings for programs, and the trail behind them for reports."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

from cdmer.core.findings import Severity
from cdmer.core.quantity import Quantity
from cdmer.core.readings import Reading
from cdmer.core.spans import Period, Span
from cdmer.engine.ledger.carry_forward import Entry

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


class Declaration(NamedTuple):
    """An applicability condition that cannot be computed, and what the file says of it."""

    name: str
    text: str
    reference: str
    declared: bool
    evidence: str


class Alternative(NamedTuple):
    code: str
    meaning: str
    outcome: str
    reason: str


class Selection(NamedTuple):
    """The baseline scenario of one element, with the alternatives that were considered."""

    element: str
    code: str
    meaning: str
    alternatives: Sequence[Alternative]


@lru_cache(maxsize=1024)
def _cited(reference: str, methodology: str, edition: str) -> str:
    return re.sub(rf"\b{re.escape(methodology)}\b(?! v\d)", edition, reference)


class Edition(NamedTuple):
    """The text and version that a project follows."""

    methodology: str
    version: str
    title: str = ""

    def __str__(self) -> str:
        return f"{self.methodology} {'v' if self.version[:1].isdigit() else ''}{self.version}".strip()

    def cite(self, reference: str) -> str:
        """Adds the version to a citation of this text."""
        return _cited(reference, self.methodology, str(self)) if self.version else reference


class YearTrail(NamedTuple):
    period: Period
    entry: Entry
    terms: Sequence[Quantity]
    conditions: Sequence[Quantity]
    checks: Sequence[Quantity]
    estimate: Quantity | None


class Trail(NamedTuple):
    """All that stands behind the figures. It always covers every year."""

    edition: Edition
    crediting_period: Span
    fixed: Sequence[Quantity]  # steps that belong to no one year
    years: Sequence[YearTrail]
    readings: Sequence[Reading]
    declarations: Sequence[Declaration]
    selections: Sequence[Selection]
    additionality: str
    project: Any  # the model, as read
    digests: Mapping[str, str]  # SHA-256 by file name, relative to the project's folder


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
