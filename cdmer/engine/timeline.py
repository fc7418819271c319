"""Cuts the monitored days into parts, and hands each its span and its entry."""

from typing import NamedTuple, Self

from cdmer.core import operations as op
from cdmer.core.equation import equation
from cdmer.core.findings import Incomplete, Problems
from cdmer.core.quantity import Quantity, absent, constant, nothing
from cdmer.core.spans import Span
from cdmer.engine import codes
from cdmer.engine.days import Days, calendar_day, last_day_after
from cdmer.engine.project import Entry, PeriodType, Project

YEARS_IN_PERIOD = {PeriodType.RENEWABLE: 7, PeriodType.FIXED: 10}


@equation("crediting period", symbol="end", unit="date")
def period_end(*, start: Quantity, years: Quantity) -> Quantity:
    """Last day of the crediting period."""
    return last_day_after(start, years)


def first_period_years(project: Project) -> Quantity:
    return constant(YEARS_IN_PERIOD[project.crediting_period.type])


class Crediting(NamedTuple):
    """The crediting period. `first_end` is its end before any renewal."""

    start: Quantity
    first_end: Quantity
    end: Quantity

    @property
    def span(self) -> Span:
        return Span(op.day_of(self.start.value), op.day_of(self.end.value))

    @classmethod
    def of(cls, project: Project) -> Self:
        start, years = project.crediting_period.start, first_period_years(project)
        end = period_end(start=start, years=years)
        if renewals := project.crediting_period.renewals:
            return cls(start, end.of("first period"), period_end(start=start, years=years * constant(renewals + 1)))
        return cls(start, end, end)


class Slot(NamedTuple):
    """The days of one part, and the entry that says what happened in them."""

    days: Days
    entry: Entry


class Timeline(NamedTuple):
    crediting: Crediting
    slots: list[Slot]
    opening_deficit: Quantity


def lay_out(project: Project, problems: Problems) -> Timeline:
    """An entry that cannot be placed is reported and left out."""
    try:
        crediting, is_known = Crediting.of(project), True
    except Incomplete:
        # The run is stopped already. Whole years stand in, so that the entries' own problems are still found.
        first, last = (project.year_start.span(pick(project.monitoring)) for pick in (min, max))
        end = calendar_day(last.last, "end", "Last day of the last year")
        crediting, is_known = (
            Crediting(calendar_day(first.first, "start", "First day of the first year"), end, end),
            False,
        )
    slots, deficit = [], absent()
    for year, entry in project.monitoring.items():
        with problems.attempt(entry.place.path):
            slots.append(Slot(_days(project, crediting, year, entry), entry))
            if is_known and year == min(project.monitoring):
                deficit = _opening_deficit(project, crediting.span, slots[0].days.span)
    return Timeline(crediting, slots, deficit)


def _days(project: Project, crediting: Crediting, year: int, entry: Entry) -> Days:
    whole = project.year_start.span(year)
    inside = whole.within(crediting.span)
    if not inside.days:
        raise _outside(project, crediting.span, year)
    if year != min(project.monitoring):
        entry.forbid("from", "only the first year can start late")
    if year != max(project.monitoring):
        entry.forbid("until", "only the last year can end early")
    for day in (entry.from_, entry.until):
        if day is not None and not inside.covers(day.day):
            message = f"{day.day} is not among the days of {year} that can be credited"
            raise Incomplete(codes.OUTSIDE_PERIOD.at(day.place, message, f"give a day from {inside}"))
        if day is not None:
            inside = Span(day.day, inside.last)
    not_before = [day for day in (crediting.start, entry.from_) if day is not None]
    not_after = [day for day in (crediting.end, entry.until) if day is not None]
    return Days(year, whole, not_before, not_after, crediting.first_end)


def _outside(project: Project, crediting: Span, year: int) -> Incomplete:
    """One finding serves all the years on one side of the period."""
    first, last = map(project.year_start.year_of, crediting)
    help = f"keep to the years {first} to {last}, or correct `crediting_period` (its `renewals`, if it was renewed)"
    years = [each for each in project.monitoring if (each < first if year < first else each > last)]
    days = Span(project.year_start.span(years[0]).first, project.year_start.span(years[-1]).last)
    which = f"{years[0]} to {years[-1]} ({days}) are" if len(years) > 1 else f"{year} ({days}) is"
    message = f"{which} outside the crediting period, {crediting}"
    return Incomplete(codes.OUTSIDE_PERIOD.at(project.monitoring[years[0]].place, message, help))


def _opening_deficit(project: Project, crediting: Span, first: Span) -> Quantity:
    """Without it, starting the file after a negative year would wipe that year out."""
    if first.first > crediting.first:
        why = f"monitoring starts on {first.first}, after the crediting period ({crediting.first})"
        return project.require(project.opening_deficit, "opening_deficit", why)
    project.forbid("opening_deficit", "monitoring starts with the crediting period, so nothing is carried in")
    return nothing("tCO2e", "the crediting period starts here")
