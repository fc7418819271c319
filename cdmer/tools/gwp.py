"""Global warming potentials, by the dates for which they are in force."""

from datetime import date
from typing import Annotated

from cdmer.core.equation import equation, or_absent
from cdmer.core.findings import warning
from cdmer.core.quantity import Quantity, absent
from cdmer.core.readings import Reading
from cdmer.core.spans import Span
from cdmer.core.wording import figure, listing
from cdmer.engine.days import calendar_day
from cdmer.engine.parts import Part
from cdmer.reading.defaults import Table, tables_beside
from cdmer.reading.kinds import Choice, OneOf
from cdmer.reading.measures import Bare, Limits
from cdmer.reading.model import Model
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated

TABLES = tables_beside(__file__)
IN_FORCE = {"SAR": Span(date.min, date(2012, 12, 31)), "AR4": Span(date(2013, 1, 1), date(2020, 12, 31))}
_SAR_UNTIL = calendar_day(IN_FORCE["SAR"].last, "SAR_until", "Last day of the first commitment period")

GWP_DIFFERS = warning(
    "gwp-differs",
    "A stated global warming potential is not the one in force for the year.",
    "remove `gwp` to use the one in force, or acknowledge this with the rule of your programme",
)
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


class WithGwp(Model):
    """For the top level and the entry of a methodology that counts methane or nitrous oxide."""

    gwp: Annotated[
        str | OwnGwp | None,
        OneOf(Section(OwnGwp), Choice(TABLES["methane"].rows), meaning="Global warming potentials").hinted(
            "by default those in force, which are fixed up to 2020"
        ),
    ] = None


@equation("reading dated-gwp", symbol="GWP", unit=None)
def weighted_by_days(*, before: Quantity, after: Quantity, days_before: Quantity, days: Quantity) -> Quantity:
    """Global warming potential, weighted by days."""
    return (before * days_before + after * (days - days_before)) / days


def methane(part: Part[WithGwp, WithGwp]) -> Quantity:
    return part.once("GWP_CH4", lambda: _potential(part, "ch4", TABLES["methane"]))


def nitrous_oxide(part: Part[WithGwp, WithGwp]) -> Quantity:
    return part.once("GWP_N2O", lambda: _potential(part, "n2o", TABLES["nitrous_oxide"]))


@or_absent
def _potential(part: Part[WithGwp, WithGwp], gas: str, table: Table) -> Quantity:
    days = part.days
    in_force = [table(report) for report, span in IN_FORCE.items() if span.within(days.span).days]
    for owner, setting in [(owner, owner.gwp) for owner in (part.entry, part.project)]:
        if setting is None:
            continue
        stated: Quantity | None = table(setting) if isinstance(setting, str) else getattr(setting, gas)
        if stated is not None:
            if others := [figure(gwp.value) for gwp in in_force if stated.known and gwp.value != stated.value]:
                message = (
                    f"{table.symbol} is stated as {figure(stated.value)}, where {listing(others, 'and')} is in force"
                )
                part.report(GWP_DIFFERS.at(owner.at("gwp"), message, reference=f"reading {DATED_GWP.name}"))
            return stated
    if days.span.last > IN_FORCE["AR4"].last:
        return absent(part.project.lacks("gwp", f"from 2021 no one {table.symbol} is in force"))
    part.rely(DATED_GWP)
    if len(in_force) == 1:
        return in_force[0]
    days_before = days.days_until(_SAR_UNTIL).named("days_SAR", "Days covered up to the end of 2012")
    weighted = weighted_by_days(before=in_force[0], after=in_force[1], days_before=days_before, days=days.days)
    return weighted.called(table.symbol)
