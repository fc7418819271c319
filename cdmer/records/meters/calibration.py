"""Meters, the days that their calibrations do not cover, and the correction of those days' readings."""

from collections.abc import Callable
from datetime import date
from typing import Annotated, NamedTuple

from cdmer.core.equation import equation
from cdmer.core.findings import Incomplete, Place, Problems
from cdmer.core.origins import Constant
from cdmer.core.quantity import Pairs, Quantity, highest, total
from cdmer.core.readings import Reading
from cdmer.core.spans import DAY, Span, months_after
from cdmer.core.units import RATIO
from cdmer.core.wording import joined, listing, percent, quoted
from cdmer.reading import codes as reading_codes
from cdmer.reading.containers import Items, Named
from cdmer.reading.kinds import Day
from cdmer.reading.measures import Limits, Ratio
from cdmer.reading.model import Model
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated
from cdmer.records import codes
from cdmer.records.keys import MINUTES_A_DAY, Every, Interval

STANDARD = "CDM validation and verification standard, late calibration"
_ERROR = Limits((0, 0.5))
_LONGEST_YEARS = 50
_REASONS = {
    1: "raised, as that lowers the reductions",
    -1: "lowered, as that lowers the reductions",
    0: "left as measured, as neither direction changes the reductions",
}

LATE = Reading(
    "late-calibration",
    "Readings from the day a calibration fell due to the day it was done, both included, are corrected by the "
    "meter's maximum permissible error, or by the error then found if that is larger. So are those before its first "
    "calibration. A log is corrected row by row, and a typed total by the share of days. Each quantity moves in the "
    "direction that lowers its year's reductions, and stays if neither does. This rule is taken from a third party's "
    "transcription of the CDM standard.",
)


class Calibration(Model):
    """One calibration."""

    date: Annotated[date, Day("The day it was done")]
    error: Annotated[Stated | None, Ratio("e_found", "The error that it found, without its sign", _ERROR)] = None


class Meter(Model):
    """A measuring instrument."""

    max_error: Annotated[Stated, Ratio("e_max", "Maximum permissible error", _ERROR)]
    interval: Annotated[Interval, Every("How long a calibration holds")]
    calibrations: Annotated[list[Calibration], Items(Section(Calibration, short="date"), "Its calibrations", none=True)]

    def check(self) -> None:
        minutes, months, _ = self.interval
        if minutes % MINUTES_A_DAY or max(months / 12, minutes / MINUTES_A_DAY / 365) > _LONGEST_YEARS:
            message = f"a calibration holds for whole days, and for at most {_LONGEST_YEARS} years"
            raise Incomplete(reading_codes.OUT_OF_RANGE.at(self.at("interval"), message, "write it like `12 months`"))

    def due_after(self, day: date) -> date:
        return months_after(day, self.interval.months) + DAY * (self.interval.minutes // MINUTES_A_DAY)


METERS = Named(Section(Meter), "Meters and their calibrations, by your own names")


class Lapse(NamedTuple):
    days: Span
    error: Quantity


@equation(STANDARD, symbol="e", unit="")
def error_applied(*, e_max: Quantity, e_found: Quantity) -> Quantity:
    """Error by which uncalibrated readings are corrected."""
    return highest(e_max, e_found)


@equation(STANDARD, symbol="correction", unit=None)
def correction(*, direction: Quantity, lapses: Pairs) -> Quantity:
    """Correction for days without a valid calibration."""
    return direction * total(error * uncalibrated for error, uncalibrated in lapses)


def lapses(meter: Meter, span: Span) -> list[Lapse]:
    found = []
    due = date.min
    for calibration in sorted(meter.calibrations, key=lambda each: each.date):
        # The first calibration is not late, so its own day is covered.
        days = Span(due, calibration.date if due > date.min else calibration.date - DAY).within(span)
        if calibration.date > due and days.days:
            e_max, e_found = meter.max_error, calibration.error
            error = (
                e_max
                if e_found is None
                else error_applied(e_max=e_max, e_found=e_found).of(joined(meter.subject, str(calibration.date)))
            )
            found.append(Lapse(days, error))
        due = meter.due_after(calibration.date)
    if (days := Span(due, date.max).within(span)).days:
        found.append(Lapse(days, meter.max_error))
    return found


class Corrector:
    """Corrects quantities in the given directions, by key path; one that is not given stays as it is."""

    def __init__(self, directions: dict[str, int], problems: Problems) -> None:
        self.directions, self.problems = directions, problems
        self.made: dict[str, tuple[int, Quantity]] = {}  # the year and the direction's node, by key path
        self.used: set[str] = set()  # the meters' key paths

    def corrected(
        self,
        value: Quantity,
        meter: Meter,
        year: int,
        span: Span,
        place: Place,
        about: str,
        part: Callable[[Span], Quantity],
    ) -> Quantity:
        """`part` gives what was measured in some of the days."""
        self.used.add(meter.place.path)
        if not (uncovered := lapses(meter, span)):
            return value
        sign = self.directions.get(place.path, 0)
        reason = f"{_REASONS[sign]}; meter {meter.subject}"
        direction = Quantity(float(sign), RATIO, origin=Constant(str(sign), reason, meter.place))
        self.made[place.path] = year, direction
        days = listing((f"{each.days} ({percent(each.error.value)})" for each in uncovered), "and")
        message = (
            f"the meter {quoted(meter.subject)} has no valid calibration for {days}; its readings then are corrected "
            "to lower the reductions"
        )
        self.problems.add(codes.LATE_CALIBRATION.at(meter.at("calibrations"), message, reference=STANDARD), year)
        step = correction(direction=direction, lapses=[(each.error, part(each.days)) for each in uncovered])
        # A log's sum is corrected before it is converted, so it is still in the column's unit.
        return value + step.of(about).shown_in(value.label.unit if value.label else value.unit.text)
