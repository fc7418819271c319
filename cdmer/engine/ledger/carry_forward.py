"""The carry-forward ledger: negative years are repaid before any credit is issued."""

from collections.abc import Sequence
from typing import NamedTuple

from cdmer.core.equation import equation
from cdmer.core.quantity import ZERO, Quantity, all_of, choose, floor, highest, lowest, verdict

_CARRY_FORWARD = "reading carry-forward"
_INELIGIBLE = "reading ineligible-year"


class Emissions(NamedTuple):
    """What a methodology works out for one year."""

    baseline: Quantity
    project: Quantity
    leakage: Quantity
    terms: Sequence[Quantity]  # the named steps that a result lists, each with a symbol of its own


class Entry(NamedTuple):
    """One year of the ledger."""

    eligible: Quantity
    baseline_emissions: Quantity
    project_emissions: Quantity
    leakage_emissions: Quantity
    emission_reductions: Quantity
    creditable: Quantity
    deficit_in: Quantity
    deficit_out: Quantity
    issuable: Quantity


@equation("each methodology's last equation", symbol="ER", unit="tCO2e")
def emission_reductions(*, BE: Quantity, PE: Quantity, LE: Quantity) -> Quantity:
    """Emission reductions."""
    return BE - PE - LE


@equation(_INELIGIBLE, symbol="eligible", unit="yes/no")
def eligibility(*, conditions: Sequence[Quantity]) -> Quantity:
    """The year meets every yearly condition."""
    return all_of(*conditions) if conditions else verdict(True, "no yearly condition applies")


@equation(_INELIGIBLE, symbol="creditable", unit="tCO2e")
def creditable_reductions(*, ER: Quantity, eligible: Quantity) -> Quantity:
    """Reductions that count; an ineligible year keeps only a loss."""
    return choose(eligible, ER, lowest(ER, ZERO))


@equation(_CARRY_FORWARD, symbol="deficit_in", unit="tCO2e")
def deficit_brought_in(*, deficit: Quantity) -> Quantity:
    """Deficit brought in."""
    return deficit


@equation(_CARRY_FORWARD, symbol="deficit_out", unit="tCO2e")
def deficit_carried_on(*, creditable: Quantity, deficit_in: Quantity) -> Quantity:
    """Deficit carried forward."""
    return highest(deficit_in - creditable, ZERO)


@equation(_CARRY_FORWARD, symbol="issuable", unit="tCO2e")
def issuable_credits(*, creditable: Quantity, deficit_in: Quantity) -> Quantity:
    """Issuable credits."""
    return floor(highest(creditable - deficit_in, ZERO))


def _as_step(figure: Quantity, symbol: str, meaning: str) -> Quantity:
    """The reports need each of the three emissions as a named step, even if it is a plain zero or an input."""
    return figure if figure.label and figure.args else figure.named(symbol, meaning)


def enter(emissions: Emissions, conditions: Sequence[Quantity], deficit: Quantity, reference: str) -> Entry:
    """Books a year on top of the deficit so far. `reference` is the text's own equation for the reductions."""
    BE = _as_step(emissions.baseline, "BE", "Baseline emissions")
    PE = _as_step(emissions.project, "PE", "Project emissions")
    LE = _as_step(emissions.leakage, "LE", "Leakage emissions")
    ER = emission_reductions(BE=BE, PE=PE, LE=LE).citing(reference)
    eligible = eligibility(conditions=conditions)
    creditable = creditable_reductions(ER=ER, eligible=eligible)
    deficit_in = deficit_brought_in(deficit=deficit)
    deficit_out = deficit_carried_on(creditable=creditable, deficit_in=deficit_in)
    issuable = issuable_credits(creditable=creditable, deficit_in=deficit_in)
    return Entry(eligible, BE, PE, LE, ER, creditable, deficit_in, deficit_out, issuable)
