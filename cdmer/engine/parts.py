"""What a methodology has to hand: the run as a whole, and one part of it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar, cast

from cdmer.core.findings import Attempt, Problem, Problems
from cdmer.core.quantity import ZERO, Quantity
from cdmer.core.readings import THRESHOLDS, Reading
from cdmer.core.spans import Span
from cdmer.engine.days import PART_YEAR, Days
from cdmer.reading.model import Model

if TYPE_CHECKING:
    from cdmer.engine.scenarios import Selection

P = TypeVar("P", bound=Model, covariant=True)
E = TypeVar("E", bound=Model, covariant=True)
H = TypeVar("H", bound=Model)
T = TypeVar("T")
Now = Callable[[Quantity], float]  # a figure's value, once the corrections for late meters are made
Otherwise = Problem | Callable[[Now], Problem]


class Test(NamedTuple):
    """A finding that hangs on a figure. It is judged in the review, when the figures stand."""

    holds: Quantity
    otherwise: Otherwise
    reading: Reading | None = None  # relied on if it fails


class Run(Generic[P]):
    """One project's calculation."""

    def __init__(self, project: P, problems: Problems) -> None:
        self.project, self.problems = project, problems
        self.rely = problems.rely
        self.selections: list[Selection] = []
        self._memories: dict[type, object] = {}

    def report(self, problem: Problem) -> None:
        self.problems.add(problem)

    def attempt(self) -> Attempt:
        return self.problems.attempt()

    def memory(self, kind: type[T]) -> T:
        """What a tool keeps from one part to the next."""
        if kind not in self._memories:
            self._memories[kind] = kind()
        return cast(T, self._memories[kind])

    def earlier(self, year: int, span: Span, entry: H) -> "Part[P, H]":
        """A year before the project, for the tools to work on."""
        return Part(self, entry, Days(year, span, [], [], ZERO))


class Part(Generic[P, E]):
    """A run of days with its entry: the unit of calculation."""

    def __init__(self, run: Run[P], entry: E, days: Days) -> None:
        self.run, self.entry, self.days = run, entry, days
        self.name = str(days.year)  # for messages
        self.path = entry.place.path
        self.conditions: list[Quantity] = []  # it issues credits only if all hold
        self.checks: list[Quantity] = []  # the file is refused unless all hold
        self.tests: list[Test] = []
        self._shared: dict[str, Quantity] = {}

    @property
    def project(self) -> P:
        return self.run.project

    def report(self, problem: Problem) -> None:
        self.run.problems.add(problem, self.path)

    def attempt(self) -> Attempt:
        return self.run.problems.attempt(self.path)

    def rely(self, reading: Reading) -> None:
        self.run.rely(reading)

    @property
    def share(self) -> Quantity:
        """The share of the year that is covered, which scales yearly rates."""
        self.note_part_year()
        return self.days.share

    def note_part_year(self) -> None:
        if self.days.span != self.days.whole:
            self.rely(PART_YEAR)

    def need(self, key: str, why: str = "") -> Quantity:
        """A top-level quantity, unless the entry restates it."""
        general = self.project.need(key, why)
        return self.entry.need(key) if self.entry.has(key) else general

    def once(self, name: str, work_out: Callable[[], Quantity]) -> Quantity:
        """One node for a figure that several of the part's steps use."""
        if name not in self._shared:
            self._shared[name] = work_out()
        return self._shared[name]

    def eligible_if(self, condition: Quantity, otherwise: Otherwise, reading: Reading | None = None) -> None:
        self.rely(THRESHOLDS)
        self.conditions.append(condition)
        self.warn_unless(condition, otherwise, reading)

    def refuse_unless(self, check: Quantity, otherwise: Otherwise) -> None:
        self.rely(THRESHOLDS)
        self.checks.append(check)
        self.warn_unless(check, otherwise)

    def warn_unless(self, holds: Quantity, otherwise: Otherwise, reading: Reading | None = None) -> None:
        self.tests.append(Test(holds, otherwise, reading))
