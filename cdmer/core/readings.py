"""Readings: what cdmer does where a text is silent, ambiguous or misprinted."""

from typing import NamedTuple


class Reading(NamedTuple):
    name: str
    text: str


CARRY_FORWARD = Reading(
    "carry-forward",
    "Any negative year is carried forward, whatever its cause and across renewals. Later reductions first repay the "
    "deficit. The rest is rounded to 1e-6 t, then down to whole credits, and the fraction is dropped. Rounding down is "
    "convention: the texts give no rule.",
)
INELIGIBLE_YEAR = Reading(
    "ineligible-year",
    "A year that breaks a yearly applicability condition is computed and shown, but issues nothing and repays nothing. "
    "If it is negative it still adds to the deficit.",
)
PART_YEAR = Reading(
    "part-year",
    "A part year scales what is a yearly rate by its share of the year's days: historical heat, soil carbon loss, "
    "organic-soil factors, ACM0017's option A and the landfill model's result. Monitored amounts and TOOL16's nitrogen "
    "rate are never scaled.",
)
THRESHOLDS = Reading(
    "thresholds",
    "Thresholds are compared with a relative tolerance of 1e-9, so a value exactly on one is on it in any unit.",
)
