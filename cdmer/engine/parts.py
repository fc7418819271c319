"""What every step of a year's calculation has to hand."""

from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

from cdmer.core.findings import Attempt, Problem, Problems
from cdmer.core.graph import missing_inputs
from cdmer.core.quantity import Quantity, absent
from cdmer.core.readings import PART_YEAR, THRESHOLDS, Reading
from cdmer.core.spans import Period
from cdmer.engine.result import Selection
from cdmer.reading import codes
from cdmer.reading.model import Model

P = TypeVar("P", bound=Model, covariant=True)
Y = TypeVar("Y", bound=Model, covariant=True)


class Run(Generic[P]):
    """One project's calculation: where its steps report problems and the readings that they rely on."""

    def __init__(self, project: P, problems: Problems) -> None:
        self.project = project
        self.problems = problems
        self.readings: dict[str, Reading] = {}
        self.selections: list[Selection] = []
        self.closing_stocks: dict[tuple[int, str], Quantity] = {}  # by year, and by key within it
        self.year: int | None = None

    def report(self, problem: Problem) -> None:
        self.problems.add(problem, self.year)

    def pass_over(self, owner: Model, key: str, why: str, help: str = "") -> None:
        """Warns of a key that is left out, where the file is clear and the figures need nothing from it."""
        if owner.has(key):
            self.report(codes.UNUSED_KEY.at(owner.key_place(key), f"`{key}` is not used: {why}", help))

    @property
    def length(self) -> float:
        """Of the period at hand, in years."""
        return 1.0

    def report_missing(self, figures: Iterable[Quantity]) -> None:
        """Reports the absent inputs that these figures depend on."""
        for problem in missing_inputs(figures):
            self.report(problem)

    def rely(self, reading: Reading) -> None:
        self.readings[reading.name] = reading

    def attempt(self) -> Attempt:
        return Attempt(self.problems, self.year)


class Scope(Run[P], Generic[P, Y]):
    """One year of a run."""

    year: int

    def __init__(self, run: Run[P], data: Y, period: Period) -> None:
        super().__init__(run.project, run.problems)
        self.readings = run.readings
        self.closing_stocks = run.closing_stocks
        self.data = data
        self.period = period
        self.year = period.year
        self.conditions: list[Quantity] = []  # the year issues credits only if all hold
        self.checks: list[Quantity] = []  # the file is refused unless all hold
        self._shared: dict[str, Quantity] = {}

    @property
    def share(self) -> Quantity:
        """The share of the year that is covered, which scales yearly rates."""
        self.note_part_year()
        return self.period.share

    @property
    def length(self) -> float:
        return self.period.span.days / self.period.whole.days

    def note_part_year(self) -> None:
        if self.period.span != self.period.whole:
            self.rely(PART_YEAR)

    def setting(self, key: str) -> Any:
        """A top-level key, unless this year restates it."""
        value = getattr(self.data, key)
        return getattr(self.project, key) if value is None else value

    def need(self, key: str, why: str = "") -> Quantity:
        value: Quantity | None = self.setting(key)
        return absent(self.project.lacks(key, why)) if value is None else value

    def once(self, name: str, work_out: Callable[[], Quantity]) -> Quantity:
        """One node for a figure that several of the year's steps use."""
        if name not in self._shared:
            self._shared[name] = work_out()
        return self._shared[name]

    def eligible_if(self, condition: Quantity, otherwise: Problem) -> None:
        self.conditions.append(condition)
        self._test(condition, otherwise)

    def refuse_unless(self, check: Quantity, otherwise: Problem) -> None:
        self.checks.append(check)
        self._test(check, otherwise)

    def _test(self, test: Quantity, otherwise: Problem) -> None:
        self.rely(THRESHOLDS)
        if test.fails:
            self.report(otherwise)


AnyRun = Run[Model]
AnyScope = Scope[Model, Model]
