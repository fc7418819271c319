"""Readings: what cdmer does where a text is silent, ambiguous or misprinted."""

from typing import NamedTuple


class Reading(NamedTuple):
    name: str
    text: str


THRESHOLDS = Reading(
    "thresholds",
    "Thresholds are compared with a relative tolerance of 1e-9, so a value exactly on one is on it in any unit.",
)
