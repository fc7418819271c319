"""Figures that sum several years up, for the report that is handed in."""

import math
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from cdmer.core.spans import Span
from cdmer.engine.result import YearResult, totals_of

_COMMITMENT_PERIODS = {
    "Up to the end of 2012": Span(date.min, date(2012, 12, 31)),
    "2013 to the end of 2020": Span(date(2013, 1, 1), date(2020, 12, 31)),
    "From 2021": Span(date(2021, 1, 1), date.max),
}


class CommitmentPeriod(NamedTuple):
    name: str
    days: int
    reductions: float
    creditable: float


class Stage(NamedTuple):
    """A bar of the waterfall, from `start` to `end`. A subtotal starts at zero."""

    name: str
    start: float
    end: float

    @property
    def amount(self) -> float:
        return self.end - self.start


def by_commitment_period(years: Sequence[YearResult]) -> list[CommitmentPeriod]:
    """Reductions on either side of the ends of 2012 and 2020. A year that straddles one is split by days."""
    split = []
    for name, span in _COMMITMENT_PERIODS.items():
        parts = [(year, Span(year.first_day, year.last_day)) for year in years]
        shares = [(year, own.within(span).days / own.days) for year, own in parts]
        reductions = math.fsum(year.emission_reductions * share for year, share in shares)
        creditable = math.fsum(year.creditable * share for year, share in shares)
        split.append(CommitmentPeriod(name, sum(own.within(span).days for _, own in parts), reductions, creditable))
    return split


def waterfall(years: Sequence[YearResult]) -> list[Stage]:
    """From baseline emissions to issuable credits."""
    totals = totals_of(years)
    after_project = totals.baseline_emissions - totals.project_emissions
    creditable = math.fsum(year.creditable for year in years)
    after_deficit = creditable - years[0].deficit_in
    unrounded = after_deficit + years[-1].deficit_out
    adjustments = [
        Stage("Ineligible years", totals.emission_reductions, creditable),
        Stage("Deficit brought in", creditable, after_deficit),
        Stage("Deficit carried on", after_deficit, unrounded),
        Stage("Rounding down", unrounded, totals.issuable),
    ]
    return [
        Stage("Baseline", 0, totals.baseline_emissions),
        Stage("Project", totals.baseline_emissions, after_project),
        Stage("Leakage", after_project, totals.emission_reductions),
        Stage("Reductions", 0, totals.emission_reductions),
        *(stage for stage in adjustments if abs(stage.amount) > 1e-6),
        Stage("Issuable", 0, totals.issuable),
    ]
