"""Findings: one record for everything that cdmer has to say about a project."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import NamedTuple


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


class Place(NamedTuple):
    """Where something stands. `file` is relative to the project's folder; lines and columns start at 1."""

    file: str
    line: int = 1
    column: int = 1
    path: str = ""
    width: int = 1
    excerpt: str = ""  # the source line

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


class Code(NamedTuple):
    """A kind of finding. Its name is stable: files acknowledge it and scripts match it."""

    name: str
    severity: Severity
    meaning: str
    remedy: str
    stops: bool = False  # no figures are given
    voids_year: bool = False  # the year issues nothing

    def at(self, place: Place, message: str, help: str = "", reference: str = "") -> "Problem":
        return Problem(self, place, message, help or self.remedy, reference)


def error(name: str, meaning: str, remedy: str, *, stops: bool = True) -> Code:
    return Code(name, Severity.ERROR, meaning, remedy, stops=stops)


def ineligible(name: str, meaning: str, remedy: str) -> Code:
    return Code(name, Severity.ERROR, meaning, remedy, voids_year=True)


def warning(name: str, meaning: str, remedy: str) -> Code:
    return Code(name, Severity.WARNING, meaning, remedy)


def note(name: str, meaning: str, remedy: str) -> Code:
    return Code(name, Severity.NOTE, meaning, remedy)


class Problem(NamedTuple):
    """A finding as it is first noticed, before the file's acknowledgements apply."""

    code: Code
    place: Place
    message: str
    help: str
    reference: str = ""
    shared: bool = False  # one mend serves every place that has this message, so only the first is shown


class Incomplete(Exception):
    """This step cannot go on. Without a problem, the cause has been reported already."""

    def __init__(self, problem: Problem | None = None) -> None:
        super().__init__(problem.message if problem else "an input could not be read")
        self.problem = problem


class Problems:
    """Collects a run's problems, once per cause, with the years in which each arose."""

    def __init__(self) -> None:
        self.found: dict[tuple[object, ...], tuple[Problem, set[int | None]]] = {}

    def add(self, problem: Problem, year: int | None = None) -> None:
        # A value that several years share through an anchor has one line, and so is one cause.
        cause = (problem.code.name, problem.help if problem.shared else problem.place[:3], problem.message)
        self.found.setdefault(cause, (problem, set()))[1].add(year)

    @property
    def stopped(self) -> bool:
        return any(problem.code.stops for problem, _ in self.found.values())

    @contextmanager
    def attempt(self, year: int | None = None) -> Iterator[None]:
        """Runs a step that may be cut short, so that the steps after it still report their own problems."""
        try:
            yield
        except Incomplete as stop:
            if stop.problem:
                self.add(stop.problem, year)
