"""Gives their values to the quantities that wait for logs, meters or steam tables."""

import math
import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from cdmer.core.findings import Incomplete, Problems
from cdmer.core.graph import what_if
from cdmer.core.quantity import Quantity, absent, constant
from cdmer.core.readings import Reading
from cdmer.core.spans import Span
from cdmer.core.wording import joined, quoted
from cdmer.engine.methodology import Methodology, calculate
from cdmer.engine.project import Project
from cdmer.engine.result import Trail
from cdmer.engine.timeline import Calendar
from cdmer.reading import codes as reading_codes
from cdmer.reading.measures import Pending
from cdmer.reading.model import Model
from cdmer.reading.stated import Stated
from cdmer.records import codes
from cdmer.records.access import Access
from cdmer.records.gaps import coverage, fills
from cdmer.records.keys import Query
from cdmer.records.logged import Attempt, Logged, Setting
from cdmer.records.meters import calibration
from cdmer.records.queries import Answer
from cdmer.records.steam import heat as steam
from cdmer.records.tables.plan import Plan
from cdmer.records.tables.scan import Scan
from cdmer.records.totals import LogData
from cdmer.tools.amounts import declared

_LARGER_STEPS = (2, 8)


class Asked(NamedTuple):
    """One question to a log, for one year."""

    log: str
    year: int
    span: Span
    answer: Answer | steam.RowByRow


class Monitor:
    """Reads each log once, when it is made."""

    def __init__(
        self, project: Project, pending: list[Pending], folder: Path, access: Access, problems: Problems
    ) -> None:
        self.project, self.problems = project, problems
        self.plans: dict[str, Plan] = {}
        self.asked: dict[int, Asked] = {}  # by the identity of the query or stream
        self.waiting: list[tuple[Pending, int, Span]] = []
        for each in pending:
            with problems.attempt():
                self._plan(each, *self._days(each))
        self.logs: dict[str, tuple[Scan, LogData]] = {}
        self.gaps: dict[str, list[Span]] = {}
        for name, plan in self.plans.items():
            with problems.attempt():
                scan = Scan(name, plan, folder, access, problems)
                self.logs[name] = scan, scan.run()
                self._check_coverage(scan, [each for each in self.asked.values() if each.log == name])

    @property
    def digests(self) -> dict[str, str]:
        return {file: digest for scan, _ in self.logs.values() for file, digest in scan.digests.items()}

    def _days(self, pending: Pending) -> tuple[int, Span]:
        place = pending.stated.place
        if not (match := re.match(r"(monitoring|history)\.(\d{4})\.", place.path)):
            if place.path.startswith(("monitoring.", "history.")):
                raise Incomplete  # a misspelt year, which has its error
            message = "only a quantity of one year can come from a log or have a meter"
            help = "type its value here; or restate it inside each year, where the year allows that"
            raise Incomplete(reading_codes.KEY_NOT_ALLOWED.at(place, message, help))
        year, project = int(match[2]), self.project
        if match[1] == "history" or pending.measure.monitoring.whole_year:
            return year, project.year_start.span(year)
        if year not in project.years:
            raise Incomplete
        return year, Calendar(project).period(year, project.years[year]).span

    def _plan_of(self, asker: Model) -> Plan:
        name = asker.get("log")
        if name not in self.plans:
            log = declared(name, self.project.logs, "logs", asker.at("log"))
            plan = Plan(log)
            for heading, meter in log.meters.items():
                plan.column(heading, log.at("meters", heading))
                declared(meter, self.project.meters, "meters", log.at("meters", heading))
            self.plans[name] = plan
        return self.plans[name]

    def _plan(self, pending: Pending, year: int, span: Span) -> None:
        recipe = pending.stated.recipe
        if isinstance(recipe, Query):
            self.asked[id(recipe)] = Asked(
                recipe.log, year, span, Answer(recipe, pending.measure, self._plan_of(recipe))
            )
        for key, stream in recipe.streams if isinstance(recipe, steam.SteamHeat) else ():
            if stream.log is not None:
                self.asked[id(stream)] = Asked(
                    stream.log, year, span, steam.RowByRow(key, stream, self._plan_of(stream))
                )
        self.waiting.append((pending, year, span))

    def _check_coverage(self, scan: Scan, asked: list[Asked]) -> None:
        by_year: defaultdict[tuple[int, Span], list[Asked]] = defaultdict(list)
        for each in asked:
            by_year[each.year, each.span].append(each)
        if not by_year:
            return
        spans = [span for _, span in by_year]
        self.gaps[scan.name] = coverage.gaps(
            scan, Span(min(span.first for span in spans), max(span.last for span in spans))
        )
        coverage.note_skipped(scan, spans)
        for (year, span), own in by_year.items():
            coverage.check_straddling(scan, year, span)
            coverage.check_rows_taken(scan, year, span, {each.answer.request.selection for each in own})
            if adding := [each.answer.query for each in own if each.answer.adds_up]:
                coverage.check_monthly_rows(scan, year, span)
                coverage.check_months(scan, year, span, [[fill.span for fill in query.fill] for query in adding])

    def measure(self, attempt: Attempt) -> None:
        """What a quantity is made of comes before it in the list, and so has its value by then."""
        for pending, year, span in self.waiting:
            stated = pending.stated
            assert stated.label
            setting = Setting(
                self.project, year, span, stated.place, stated.label.symbol, stated.label.subject, attempt
            )
            with attempt.problems.attempt(year):
                if isinstance(stated.recipe, steam.SteamHeat):
                    stated.become(self._heat(stated.recipe, setting), "")
                elif pending.typed is not None:
                    stated.become(_corrected(pending.typed, stated.recipe, setting), "")
                else:
                    stated.become(
                        self._answer(stated.recipe, setting), joined(f"log {stated.recipe.log}", stated.recipe.source)
                    )
        fills.report_gaps(attempt, {name: plan.log for name, plan in self.plans.items()})

    def _answer(self, asker: Model, setting: Setting) -> Quantity:
        asked = self.asked[id(asker)]
        if asked.log not in self.gaps:
            raise Incomplete
        return asked.answer.quantity(Logged(*self.logs[asked.log], setting, asked.answer.query), self.gaps[asked.log])

    def _heat(self, recipe: steam.SteamHeat, setting: Setting) -> Quantity:
        setting.attempt.readings.add(steam.NET_HEAT)
        enthalpies, masses = [], []
        for key, stream in recipe.streams:
            enthalpies.append(absent())
            with setting.attempt.problems.attempt(setting.year):
                own = setting._replace(place=stream.place, symbol="H", subject=joined(key, stream.subject))
                enthalpies[-1] = steam.yearly(key, stream) if stream.log is None else self._answer(stream, own)
            answer = self.asked[id(stream)].answer if stream.log is not None else None
            masses.append(answer.tonnes if isinstance(answer, steam.RowByRow) else stream.need("mass").value)
        return steam.heat(recipe, enthalpies, masses, setting.year, setting.attempt.problems)


def _corrected(typed: Stated, form: Model, setting: Setting) -> Quantity:
    """A typed total is taken to be spread evenly over the year's days."""
    meter = setting.meter(form.get("meter"), form.at("meter"))
    measured = typed.called(f"{setting.symbol}_metered")
    return setting.corrected(measured, meter, lambda days: measured * constant(days.days) / constant(setting.span.days))


def _rank(roots: list[Quantity], directions: dict[int, float]) -> tuple[float, float]:
    values = what_if(roots, directions)
    return sum(values[::2]), sum(values[1::2])


def _worse_way(trail: Trail, year: int, direction: Quantity, chosen: dict[int, float]) -> int:
    """The sign that credits less: in its own year, or if that is a tie, in all years. Zero if neither does."""
    own = [each for each in trail.years if each.period.year == year]
    # Two corrections can cross a threshold that neither does alone. A larger step shows which way it lies.
    for years, step in ((own, 1), (trail.years, 1), *((own or trail.years, step) for step in _LARGER_STEPS)):
        roots = [node for each in years for node in (each.entry.creditable, each.entry.emission_reductions)]
        ranks = [_rank(roots, chosen | {id(direction): sign * step}) for sign in (1, -1)]
        # A correction can take steam out of its phase. That way is taken, and refused, unless the other lowers.
        raised, lowered = (_rank(roots, chosen) if math.isnan(sum(rank)) else rank for rank in ranks)
        if raised != lowered:
            return 1 if raised < lowered else -1
    return 0


def _directions(trail: Trail, corrections: dict[str, tuple[int, Quantity]]) -> dict[str, int]:
    """One correction after another; then again for those that made no difference before the others were made."""
    chosen: dict[int, float] = {}
    for year, direction in [*corrections.values()] * 2:
        if id(direction) not in chosen and (sign := _worse_way(trail, year, direction, chosen)):
            chosen[id(direction)] = sign
    return {path: int(chosen.get(id(direction), 0)) for path, (_, direction) in corrections.items()}


def measure_all(monitor: Monitor, methodology: Methodology, problems: Problems) -> list[Reading]:
    """Gives the readings that the values rely on."""
    project, directions = monitor.project, {}
    if project.meters and not problems.stopped:
        trial = Attempt(Problems(), project.decimal, {})
        monitor.measure(trial)
        with trial.problems.attempt():
            if trial.corrector.made:
                trail = calculate(methodology, project, trial.problems)
                # With an error there is no direction. Nothing is corrected, so the same error stops the run.
                directions = {} if trial.problems.stopped else _directions(trail, trial.corrector.made)
    attempt = Attempt(problems, project.decimal, directions)
    monitor.measure(attempt)
    for name, meter in () if problems.stopped else project.meters.items():
        if meter.place.path not in attempt.corrector.used:
            problems.add(codes.UNUSED_METER.at(meter.place, f"nothing is measured with the meter {quoted(name)}"))
    return sorted(attempt.readings) + [calibration.LATE] * bool(attempt.corrector.made)
