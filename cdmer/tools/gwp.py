"""Global warming potentials, by the dates for which they are in force."""

from datetime import date
from typing import Annotated

from cdmer.core.equation import equation, or_absent
from cdmer.core.quantity import Quantity, absent
from cdmer.core.readings import Reading
from cdmer.core.spans import Span, calendar_day
from cdmer.core.wording import figure, listing
from cdmer.engine import codes
from cdmer.engine.parts import AnyScope
from cdmer.reading.defaults import Table, tables_beside
from cdmer.reading.kinds import Choice, OneOf
from cdmer.reading.measures import Bare, Limits
from cdmer.reading.model import Model
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated

TABLES = tables_beside(__file__)
IN_FORCE = {"SAR": Span(date.min, date(2012, 12, 31)), "AR4": Span(date(2013, 1, 1), date(2020, 12, 31))}
_SAR_UNTIL = calendar_day(IN_FORCE["SAR"].last, "SAR_until", "Last day of the first commitment period")

DATED_GWP = Reading(
    "dated-gwp",
    "GWPs are those of the Second Assessment Report to the end of 2012 and of the Fourth from 2013 to 2020, weighted "
    "by days in a year that straddles the two. From 2021 programmes differ (the CDM's temporary rule takes the "
    "lowest of three reports), so the file must state `gwp`.",
)


class OwnGwp(Model):
    """Global warming potentials by gas."""

    ch4: Annotated[Stated | None, Bare("GWP_CH4", "GWP of methane", Limits((1, 100)), "tCO2e/tCH4")] = None
    n2o: Annotated[Stated | None, Bare("GWP_N2O", "GWP of nitrous oxide", Limits((100, 500)), "tCO2e/tN2O")] = None


GWP = OneOf(
    Section(OwnGwp),
    Choice(TABLES["methane"].rows),
    meaning="Global warming potentials; by default those in force, which are fixed up to 2020",
)


@equation("reading dated-gwp", symbol="GWP", unit=None)
def weighted_by_days(*, before: Quantity, after: Quantity, days_before: Quantity, days: Quantity) -> Quantity:
    """Global warming potential, weighted by days."""
    return (before * days_before + after * (days - days_before)) / days


def methane(scope: AnyScope) -> Quantity:
    return scope.once("GWP_CH4", lambda: _potential(scope, "ch4", TABLES["methane"]))


def nitrous_oxide(scope: AnyScope) -> Quantity:
    return scope.once("GWP_N2O", lambda: _potential(scope, "n2o", TABLES["nitrous_oxide"]))


@or_absent
def _potential(scope: AnyScope, gas: str, table: Table) -> Quantity:
    period = scope.period
    in_force = [table(report) for report, span in IN_FORCE.items() if span.within(period.span).days]
    for owner in (scope.data, scope.project):
        if (setting := owner.get("gwp")) is None:
            continue
        stated: Quantity | None = table(setting) if isinstance(setting, str) else getattr(setting, gas)
        if stated is not None:
            if others := [figure(gwp.value) for gwp in in_force if stated.known and gwp.value != stated.value]:
                message = (
                    f"{table.symbol} is stated as {figure(stated.value)}, where {listing(others, 'and')} is in force"
                )
                scope.report(codes.GWP_DIFFERS.at(owner.at("gwp"), message, reference=f"reading {DATED_GWP.name}"))
            return stated
    if period.span.last > IN_FORCE["AR4"].last:
        return absent(scope.project.lacks("gwp", f"from 2021 no one {table.symbol} is in force"))
    scope.rely(DATED_GWP)
    if len(in_force) == 1:
        return in_force[0]
    days_before = period.days_until(_SAR_UNTIL).named("days_SAR", "Days covered up to the end of 2012")
    weighted = weighted_by_days(before=in_force[0], after=in_force[1], days_before=days_before, days=period.days)
    return weighted.called(table.symbol)
