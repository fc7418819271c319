"""Amounts by mass or volume, and the properties that are given per mass or volume."""

from typing import Annotated

from cdmer.core import units
from cdmer.core.findings import Place
from cdmer.core.quantity import Quantity, absent
from cdmer.core.units import TONNES, UNKNOWN, Unit
from cdmer.reading import codes
from cdmer.reading.measures import LIQUID, Limits, Measure
from cdmer.reading.model import Model
from cdmer.reading.stated import Stated

MASS_OR_VOLUME = ("t", "m3", "Nm3", "Sm3")
_GAS_DENSITY = Limits((5e-5, 0.01))
DENSITY = Measure(
    "rho",
    ("t/m3", "t/Nm3", "t/Sm3"),
    "Density",
    {"t/m3": Limits((5e-5, 2.5)), LIQUID: Limits((0.3, 2.5)), "t/Nm3": _GAS_DENSITY, "t/Sm3": _GAS_DENSITY},
)
_WORDS = {"t": ("tonne", "a mass"), "m3": ("litre or m3", "a volume")}
_ENERGY = units.unit("GJ")


class Dense(Model):
    density: Annotated[Stated | None, DENSITY] = None


def in_unit(
    amount: Quantity, wanted: Unit, density: Quantity | None, needed_by: str, owner: str, place: Place
) -> Quantity:
    """An amount as a mass or as a volume, through the density if need be. Kinds of volume never convert."""
    if not units.clash(amount.unit, wanted):
        return amount
    if density is not None:
        if density.unit is UNKNOWN:
            return absent()
        if wanted is TONNES and units.product(amount.unit, density.unit) is wanted:
            return amount * density
        if amount.unit is TONNES and units.product(amount.unit, density.unit, -1) is wanted:
            return amount / density
    per, _ = _WORDS.get(wanted.text, (wanted.text, ""))
    own_per, given = _WORDS.get(amount.unit.text, (amount.unit.text, f"in {amount.unit.text}"))
    restate = f"give its `{needed_by}` per {own_per}" if needed_by == "ncv" else f"give the amount by {per}"
    if TONNES not in (amount.unit, wanted):
        help = f"Nm3, Sm3 and m3 do not convert into each other: {restate}"
    elif density is None:
        help = f"add `density` to {owner}, or {restate}"
    else:
        help = f"its `density` is in {density.unit.text}, which does not fit: correct that, or {restate}"
    message = f"`{needed_by}` is per {per}, but this amount is {given}"
    return absent(codes.UNIT_MISMATCH.at(place, message, help)._replace(shared=True))


def basis_of(ncv: Quantity) -> Unit:
    """What a calorific value is given per."""
    return units.product(_ENERGY, ncv.unit, -1)
