"""A quantity from a log: a sum, a mean, a count, or the rise of a cumulative meter."""

import math

from cdmer.core.findings import Incomplete
from cdmer.core.quantity import Quantity
from cdmer.core.spans import DAY, Span
from cdmer.core.wording import figure, options, quoted
from cdmer.reading import codes as reading_codes
from cdmer.reading.measures import Measure, Ratio
from cdmer.records import codes
from cdmer.records.gaps.fills import Filling
from cdmer.records.keys import Query
from cdmer.records.logged import Logged, converted
from cdmer.records.meters.calibration import corrected
from cdmer.records.meters.counters import Counter
from cdmer.records.tables.columns.units import check_percentages, column_unit
from cdmer.records.tables.plan import Plan


class Answer:
    """Asks the plan for what a query needs; and once the log is read, gives its quantity."""

    def __init__(self, query: Query, measure: Measure, plan: Plan) -> None:
        self.query, self.measure = query, measure
        operation = query.operation
        if operation == "count":
            self.column, self.request = "", plan.request(query, ())
            return
        ceiling = (1 if (query.unit or "").lower() == "fraction" else 100) if isinstance(measure, Ratio) else math.inf
        self.column = plan.value_column(query.sum or query.mean or query.difference or "", query.at(operation), ceiling)
        self.weights = (plan.value_column(query.weight, query.at("weight")),) if query.weight else ()
        self.request = plan.request(query, (self.column, *self.weights))
        if operation == "mean":
            self.divisor = plan.request(query, self.weights, (self.column, *self.weights))
        elif operation == "difference":
            plan.counters.add(self.request)

    @property
    def adds_up(self) -> bool:
        """Whether days without rows are missing from it."""
        return self.query.operation in ("sum", "count")

    def _check_fits(self, logged: Logged) -> None:
        """The sum of a calorific value, or the mean of a year's tonnes, would be wrong without a word."""
        operation, measure = self.query.operation, self.measure
        if operation == "count" and (measure.units[0] or not measure.is_amount):
            self.query.forbid("count", "this is not a number of trips", "use `sum` or `mean`, with a column")
        if measure.is_amount == (operation == "mean"):
            kind = "the year's total" if measure.is_amount else "an average"
            message = f"{measure.symbol} is {kind}, but this takes the `{operation}` of the rows"
            logged.setting.report(codes.ODD_OPERATION.at(self.query.at(operation), message))

    def quantity(self, logged: Logged, gaps: list[Span]) -> Quantity:
        query, place = self.query, logged.setting.place
        self._check_fits(logged)
        logged.check_cells(self.request)
        if query.operation == "count":
            typed_unit, conversion = "", self.measure.conversion(1, "", place)
        else:
            typed_unit, conversion = column_unit(logged.scan, self.column, query.unit, self.measure, query.at("unit"))
        self.typed_unit, self.conversion = typed_unit, conversion

        if query.operation == "difference":
            value = self._difference(logged)
        else:
            filling = Filling(logged, self.request, self.measure, gaps, is_mean=query.operation == "mean")
            if not logged.count(self.request) and not filling.covers_year:
                raise logged.no_rows(self.request)
            value = self._mean(logged, filling) if query.operation == "mean" else self._sum(logged, filling)
        shown = f"the log's {figure(value.value)} {conversion.unit}".strip()
        if value.known and (problem := self.measure.judge(value.value, conversion, shown, place)):
            if problem.code.stops:
                raise Incomplete(problem)
            logged.setting.report(problem)
        return value

    def _sum(self, logged: Logged, filling: Filling) -> Quantity:
        unit, meaning = self.conversion.unit, f"Sum of {self.column}" if self.column else "Number of rows"

        def over(days: Span) -> Quantity:
            return converted(
                logged.leaf(self.request, "earlier", meaning, unit, self.typed_unit, days), self.conversion
            )

        if self.column:
            whole = logged.corrected_total(self.request, self.column, meaning, unit, self.typed_unit)
        else:
            whole = logged.leaf(self.request, "log", meaning, unit, "")
        return filling.amount(converted(whole, self.conversion), over)

    def _mean(self, logged: Logged, filling: Filling) -> Quantity:
        unit, shown_in = self.conversion.unit, "" if self.weights else self.typed_unit
        top = f"Sum of {' × '.join((self.column, *self.weights))}"
        suffix, bottom = ("weight", f"Sum of {self.weights[0]}") if self.weights else ("rows", "Number of rows")

        def over(days: Span) -> Quantity:
            weighted = logged.leaf(self.request, "earlier", top, unit, shown_in, days)
            return converted(
                weighted / logged.leaf(self.divisor, f"earlier_{suffix}", bottom, "", "", days), self.conversion
            )

        for name in self.weights:
            if len(mixed := logged.scan.tally.numbers[name].cell_units) > 1:
                message = f"the cells of {quoted(name)} are in {options(sorted(mixed), 'and')}"
                raise Incomplete(reading_codes.UNIT_MISMATCH.at(self.query.at("weight"), message, "use one unit"))
        weight = logged.leaf(self.divisor, suffix, bottom, "", "")
        mean = converted(
            logged.corrected_total(self.request, self.column, top, unit, shown_in, is_mean=True) / weight,
            self.conversion,
        )
        if logged.count(self.request):
            check_percentages(logged.scan, self.column, self.typed_unit, self.query.at("unit"))
        if months := self.measure.monitoring.sampled_every:
            logged.check_samples(self.request, months, [fill.span for fill in filling.fills])
        if not (mean := filling.mean(mean, over)).known:
            message = (
                f"there is nothing to take the mean of in {logged.setting.when.name}: the rows' weights are all zero, "
                "or there are none"
            )
            raise Incomplete(
                codes.NO_ROWS.at(logged.setting.place, message, "give these days an entry with the value typed")
            )
        return mean

    def _difference(self, logged: Logged) -> Quantity:
        if self.query.missing == "zero":
            self.query.forbid("missing", "a missing reading is not a reading of zero", "write `missing: skip`")
        # The readings at both ends may lie just outside the days.
        if not logged.count(self.request) and not all(
            logged.count(self.request, logged.with_whole_months(Span(day, day)))
            for day in (logged.setting.span.first - DAY, logged.setting.span.last + DAY)
        ):
            raise logged.no_rows(self.request)
        resets = logged.query.resets if isinstance(logged.query, Query) else []
        counter = Counter(logged, self.request, resets, self.typed_unit, self.conversion.unit)
        value = counter.in_span()
        if meter := logged.meter_of(self.column):
            value = corrected(logged.setting, value, meter, counter.around)
        return converted(value, self.conversion)
