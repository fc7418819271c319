"""A quantity that the project file states."""

from datetime import date
from typing import Any

from cdmer.core import operations as op
from cdmer.core.findings import Place
from cdmer.core.origins import Input, Origin
from cdmer.core.quantity import Label, Quantity
from cdmer.core.units import DATE, Unit


class Stated(Quantity):
    """A leaf that knows its own key, even where an anchor shares its value with others."""

    __slots__ = ("place", "recipe", "uncertainty")

    def __init__(self, value: float, unit: Unit, label: Label, place: Place, origin: Origin | None) -> None:
        super().__init__(value, unit, op.LEAF, (), label, origin)
        self.place = place
        self.uncertainty: Stated | None = None
        self.recipe: Any = None  # the model that says how to measure it, if it is not simply typed

    @property
    def day(self) -> date:
        return op.day_of(self.value)

    @property
    def as_typed(self) -> str:
        if self.unit is DATE:
            return str(self.day)
        typed = f"{self.origin.typed:.12g} {self.origin.typed_unit}" if isinstance(self.origin, Input) else ""
        return (typed or f"{self.value:.10g} {self.unit.text}").replace(" %", "%").strip()

    def become(self, measured: Quantity, reference: str) -> None:
        """Takes the value that logs and meters give it. This happens before any equation uses it."""
        assert self.label
        self.value, self.unit, self.origin = measured.value, measured.unit, None
        self.operation, self.args = op.SAME, (measured,)
        self.label = self.label._replace(unit=measured.unit.text, reference=reference)
