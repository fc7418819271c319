"""Which days of each year count: those inside the crediting period that were monitored."""

from cdmer.core import operations as op
from cdmer.core.equation import equation
from cdmer.core.findings import Incomplete
from cdmer.core.quantity import Quantity, absent, constant, nothing
from cdmer.core.spans import Period, Span, calendar_day, last_day_after
from cdmer.engine import codes
from cdmer.engine.project import PeriodType, Project, Year
from cdmer.reading.stated import Stated

YEARS_IN_PERIOD = {PeriodType.RENEWABLE: 7, PeriodType.FIXED: 10}


@equation("crediting period", symbol="end", unit="date")
def period_end(*, start: Quantity, years: Quantity) -> Quantity:
    """Last day of the crediting period."""
    return last_day_after(start, years)


def first_period_years(project: Project) -> Quantity:
    return constant(YEARS_IN_PERIOD[project.crediting_period.type])


class Calendar:
    start: Quantity
    end: Quantity
    first_end: Quantity

    def __init__(self, project: Project) -> None:
        self.project = project
        self.known = True
        try:
            self._read(project)
        except Incomplete:
            # The run is stopped already. Whole years stand in, so that the years' own problems are still found.
            self.known = False
            first, last = (project.year_start.span(year) for year in (min(project.years), max(project.years)))
            self.start = calendar_day(first.first, "start", "First day of the first year")
            self.first_end = self.end = calendar_day(last.last, "end", "Last day of the last year")
        self.span = Span(op.day_of(self.start.value), op.day_of(self.end.value))

    def _read(self, project: Project) -> None:
        crediting = project.crediting_period
        self.start = crediting.start
        years = first_period_years(project)
        self.first_end = self.end = period_end(start=self.start, years=years)
        if crediting.renewals:
            self.first_end = self.first_end.of("first period")
            self.end = period_end(start=self.start, years=years * constant(crediting.renewals + 1))

    def period(self, year: int, data: Year) -> Period:
        whole = self.project.year_start.span(year)
        inside = whole.within(self.span)
        if not inside.days:
            raise self._outside(year)
        if year != min(self.project.years):
            data.forbid("from", "only the first year can start late")
        if year != max(self.project.years):
            data.forbid("until", "only the last year can end early")
        for day in (data.from_, data.until):
            if day is not None:
                inside = self._narrowed(inside, day, year, from_start=day is data.from_)
        not_before = [day for day in (self.start, data.from_) if day is not None]
        not_after = [day for day in (self.end, data.until) if day is not None]
        return Period(year, whole, list(not_before), not_after, self.first_end)

    def _outside(self, year: int) -> Incomplete:
        """One finding serves all the years on one side of the period."""
        first, last = (self.project.year_start.year_of(day) for day in self.span)
        help = f"keep to the years {first} to {last}, or correct `crediting_period` (its `renewals`, if it was renewed)"
        years = [each for each in self.project.years if (each < first if year < first else each > last)]
        days = Span(self.project.year_start.span(years[0]).first, self.project.year_start.span(years[-1]).last)
        which = f"{years[0]} to {years[-1]} ({days}) are" if len(years) > 1 else f"{year} ({days}) is"
        message = f"{which} outside the crediting period, {self.span}"
        return Incomplete(codes.OUTSIDE_PERIOD.at(self.project.years[years[0]].place, message, help))

    def _narrowed(self, inside: Span, day: Stated, year: int, *, from_start: bool) -> Span:
        if not inside.covers(day.day):
            message = f"{day.day} is not among the days of {year} that can be credited"
            raise Incomplete(codes.OUTSIDE_PERIOD.at(day.place, message, f"give a day from {inside}"))
        return Span(day.day, inside.last) if from_start else inside

    def opening_deficit(self, first: Period) -> Quantity:
        """Without it, starting the file after a negative year would wipe that year out."""
        if not self.known:
            return absent()
        if first.span.first > self.span.first:
            why = f"monitoring starts on {first.span.first}, after the crediting period ({self.span.first})"
            return self.project.need("opening_deficit", why)
        self.project.forbid("opening_deficit", "monitoring starts with the crediting period, so nothing is carried in")
        return nothing("tCO2e", "the crediting period starts here")
