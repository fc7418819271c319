"""What a flare's log gives to the calculation."""

from datetime import date
from enum import StrEnum
from typing import NamedTuple

from cdmer.core import operations as op
from cdmer.core.quantity import Quantity


class State(StrEnum):
    """How the flare ran in an interval. Each has one efficiency."""

    OPERATING = "operating"
    MEASURED = "operating and measured"
    OUTSIDE = "outside specification"
    OUT = "not operating"


class Window(NamedTuple):
    """The minutes of a test, counted from midnight."""

    day: date
    start: int
    end: int

    def __str__(self) -> str:
        return f"{self.day} {self.start // 60:02}:{self.start % 60:02} to {self.end // 60:02}:{self.end % 60:02}"


class ByState(Quantity):
    """A log's methane, with its share in each state what was found in the exhaust, and that of tests."""

    __slots__ = ("exhaust", "in_tests", "states")

    def __init__(self, whole: Quantity, states: dict[State, Quantity], exhaust: Quantity | None) -> None:
        super().__init__(whole.value, whole.unit, op.SAME, (whole,))
        self.states, self.exhaust = states, exhaust
        self.in_tests: dict[Window, Quantity] = {}
