"""From the hours of a flare's log to the methane of some days, by the state that the flare was in."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from functools import cached_property

from cdmer.core import units
from cdmer.core.findings import Incomplete
from cdmer.core.quantity import Label, Quantity, constant, total
from cdmer.core.spans import Span
from cdmer.core.wording import counted, joined
from cdmer.reading import codes
from cdmer.reading.model import Model
from cdmer.reading.stated import Stated
from cdmer.records.gaps.coverage import rows_due
from cdmer.records.gaps.fills import Filling
from cdmer.records.keys import Log
from cdmer.records.logged import Logged
from cdmer.records.meters.calibration import corrected
from cdmer.records.tables.plan import Plan
from cdmer.records.totals import LogData, LogRow, LogTotal, Series
from cdmer.tools.tool06_flaring import findings
from cdmer.tools.tool06_flaring.equations import DENSITY, cited, methane_in_gas
from cdmer.tools.tool06_flaring.inputs import ByState, Flare, FlareLog, LoggedMethane, State
from cdmer.tools.tool06_flaring.intervals import HOUR, Hour, Intervals

_EXHAUST = "Methane in the exhaust"


def _minutes(log: Log, version: int) -> int:
    minutes = log.every.minutes if log.every else 0
    fits_01 = minutes > 0 and HOUR % minutes == 0
    if minutes == 1 or (version == 1 and fits_01):
        return minutes
    said = f"this log has a row every {log.every}" if log.every else "this log does not say how often it has rows"
    if version == 4:
        needed, help = "v04.0 needs one each minute", "write `every: minute` if it has"
        help += '; longer intervals, up to an hour, are allowed only by `tool_version: "01"`'
    else:
        needed, help = "v01 needs an hour or an even part of one", "write that time, as in `every: 15 minutes`"
    reference = cited(version, v01="section III", v04="paragraph 41")
    raise Incomplete(findings.INTERVAL.at(log.at("every"), f"{said}, and TOOL06 {needed}", help, reference))


def _said(value: object) -> object:
    """What some keys say, wherever they stand in the file."""
    if isinstance(value, Stated):
        if not value.known:
            raise Incomplete
        return value.value
    if isinstance(value, Model):
        return tuple((key, _said(value.get(key))) for key in value.given() if key != "fill")
    if isinstance(value, dict):
        return tuple((key, _said(each)) for key, each in value.items())
    return tuple(value) if isinstance(value, list) else value


class Totals(Intervals):
    """The judged hours as a table of their own, which the workbook shows and sums."""

    def __init__(self, flare: Flare, log: FlareLog, plan: Plan) -> None:
        super().__init__(flare, log, plan, _minutes(plan.log, flare.tool_version))
        self.suffix = f" {len(plan.folds) + 1}" if plan.folds else ""
        self.heading = " × ".join(self.numbers[:2])
        where = plan.series[self.request].filter
        self.series = {state: Series((self.heading,), joined(where, f"flare is {state}")) for state in self.states}
        self.in_exhaust = Series((_EXHAUST,), where)
        self.dated: list[tuple[date, int, Hour]] = []

    def settle(self, logged: Logged) -> None:
        """Once the log is read, and so the order of its days and months is known."""
        if self.dated:
            return
        self.read_units(logged.scan)  # the cells may have shown units of their own by now
        self.source = logged.data
        hours = ((logged.scan.tally.dates.day(day), clock, hour) for (day, clock), hour in self.hours.items())
        self.dated = sorted(hours, key=lambda each: each[:2])
        for row, count in self._rows():
            for series in row.series:
                series.totals[row.day] = series.totals.get(row.day, 0.0) + row.product(series)
                series.rows[row.day] = series.rows.get(row.day, 0) + count

    def _rows(self) -> Iterator[tuple[LogRow, int]]:
        for day, clock, hour in self.dated:
            for own, methane in hour.methane.items():
                state = self.state_in(hour, own)
                values: dict[str, float | None] = {self.heading: methane}
                series = [self.series[state]]
                if state is State.MEASURED:
                    values[_EXHAUST] = hour.exhaust
                    series.append(self.in_exhaust)
                labels = {"Hour from": f"{clock:02}:00", "Flare": str(state), "Rows": str(hour.rows[own])}
                yield LogRow(hour.place.file, hour.place.line, day, labels, values, series), hour.rows[own]

    @cached_property
    def data(self) -> LogData:
        return self.source._replace(
            name=f"{self.source.name} by hour{self.suffix}",
            units={self.heading: "Nm3", _EXHAUST: "kg"},
            looked_up={},
            rows=lambda: (row for row, _ in self._rows()),
        )


class FromLog:
    adds_up = True

    def __init__(self, methane: LoggedMethane, plan: Plan) -> None:
        flare, log = methane.flare, methane.recipe
        if plan.log.stamped == "end":
            log.forbid("time", "with `stamped: end`, a row's date and time must be in one cell", "join the columns")
        same = flare.flare, flare.tool_version, flare.low_height, _said(log)
        if same not in plan.folds:
            plan.folds[same] = Totals(flare, log, plan)
        totals = plan.folds[same]
        assert isinstance(totals, Totals)
        self.query, self.measure, self.totals = log, methane.measure, totals
        self.request, self.requests = totals.request, [totals.request]

    def quantity(self, logged: Logged, gaps: list[Span]) -> Quantity:
        totals, setting = self.totals, logged.setting
        logged.check_cells(self.request)
        totals.settle(logged)
        self._check_hours(logged, [each for each in totals.dated if setting.span.covers(each[0])])
        for column in [*totals.numbers[2:], *filter(None, [totals.flame])]:
            if logged.meter_of(column):
                message = "of a flare's columns, cdmer can correct only the flow and the fraction of methane"
                help = "take the others out of the log's `meters`, and empty their cells in days without calibration"
                raise Incomplete(codes.KEY_NOT_ALLOWED.at(logged.log.at("meters"), message, help))
        filling = Filling(logged, self.request, self.measure, gaps, is_mean=False)
        if not logged.count(self.request) and not filling.covers_year:
            raise logged.no_rows(self.request)
        if totals.version == 1:
            setting.shared.problems.rely(findings.HOURS)
        states = {state: self._methane(logged, state) for state in totals.states}
        exhaust = None
        if totals.exhaust:
            setting.shared.problems.rely(findings.EXHAUST)
            reference = cited(totals.version, v01="eq. 1 to 12", v04="eq. 3 to 14")
            kilograms = self._sum(logged, totals.in_exhaust, Label("F_CH4_EG", _EXHAUST, "kgCH4"), "tCH4")
            exhaust = (kilograms / constant(1000)).named("F_CH4_EG", _EXHAUST, reference, setting.subject)
        logged_methane = total(states.values())
        return ByState(filling.amount(logged_methane, lambda days: logged_methane), states, exhaust)

    def _methane(self, logged: Logged, state: State) -> Quantity:
        version, subject = self.totals.version, joined(logged.setting.subject, state)
        label = Label("V_CH4", "Sum of flow × fraction of methane", "Nm3", subject=state)
        V_CH4 = self._sum(logged, self.totals.series[state], label, "Nm3")
        methane = methane_in_gas(V_CH4=V_CH4, rho_CH4=DENSITY[version]())
        return methane.citing(cited(version, v01="eq. 13", v04="step 1")).of(subject)

    def _sum(self, logged: Logged, series: Series, label: Label, unit: str) -> Quantity:
        data, setting = self.totals.data, logged.setting
        subject = joined(setting.subject, label.subject)

        def leaf(days: Span | None = None) -> Quantity:
            span = days or setting.span
            amount, rows = series.between(*span)
            symbol = f"{label.symbol}_{'uncalibrated' if days else 'log'}"
            own = Label(symbol, label.meaning, label.unit, f"log {data.name}", joined(subject, str(days or "")))
            return Quantity(amount, units.unit(unit), label=own, origin=LogTotal(data, series, *span, rows))

        value = leaf()
        for column in self.totals.numbers[:2]:
            if meter := logged.meter_of(column):
                about = setting._replace(symbol=label.symbol, subject=joined(subject, column))
                value = corrected(about, value, meter, leaf)
        return value

    def _check_hours(self, logged: Logged, hours: list[tuple[date, int, Hour]]) -> None:
        due, log = HOUR // self.totals.minutes, logged.log
        by_day: Counter[date] = Counter()
        for day, clock, hour in hours:
            if hour.fault:
                raise Incomplete(hour.fault)
            by_day[day] += (rows := sum(hour.rows.values()))
            # Where the clocks go back, an hour comes twice.
            if rows > 2 * due or by_day[day] > rows_due(logged.scan, day) + due:
                message = f"{day} has too many rows for `every: {log.every}`, by the hour from {clock:02}:00"
                help = (
                    "correct `every`; name the column of times as `time`, if the dates have none; or keep several "
                    "flares apart with `where`"
                )
                raise Incomplete(findings.INTERVAL.at(hour.place, message, help))
        if first := next((hour.first_unread for *_, hour in hours if hour.first_unread), None):
            rows = sum(hour.unread for *_, hour in hours)
            message = f"in {logged.setting.when.name}, gas flowed in {counted(rows, 'row')} without a reading, as here"
            logged.setting.report(findings.UNREAD.at(first, message))
