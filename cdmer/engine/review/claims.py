"""A year's figures against what was estimated for it, and what was claimed."""

from collections.abc import Sequence

from cdmer.core.findings import Incomplete, error, warning
from cdmer.core.graph import what_if
from cdmer.core.quantity import Quantity, at_most
from cdmer.core.wording import figure, quoted, suggestion
from cdmer.engine.ledger.carry_forward import Entry
from cdmer.engine.parts import AnyScope
from cdmer.reading import codes
from cdmer.reading.measures import SIGNED, Measure, Ratio
from cdmer.reading.model import Model, Reader
from cdmer.reading.stated import Stated

ESTIMATE_EXCEEDED = warning(
    "estimate-exceeded",
    "A year's reductions are higher than their ex-ante estimate. A monitoring report must explain why.",
    "acknowledge this with the cause of the increase",
)
OVER_CLAIM = error(
    "over-claim",
    "A published figure credits more than the computed one.",
    "correct the claim, or the input that differs; `cdmer explain` shows the working",
    stops=False,
)
UNDER_CLAIM = warning(
    "under-claim",
    "A published figure credits less than the computed one, by a tonne or more.",
    "correct the claim or the input that differs, or acknowledge this",
)
ROUNDING = 1  # tonne
# Whether a higher figure means more credits, or fewer.
_CREDITS = {
    "baseline_emissions": 1,
    "project_emissions": -1,
    "leakage_emissions": -1,
    "emission_reductions": 1,
    "deficit_in": -1,
    "deficit_out": -1,
    "issuable": 1,
}


def check_estimate(scope: AnyScope, entry: Entry) -> None:
    estimate: Stated | None = scope.data.get("estimated_reductions")
    if estimate is not None and at_most(entry.emission_reductions, estimate).fails:
        message = (
            f"the reductions of {scope.year}, {figure(entry.emission_reductions.value)} tCO2e, "
            f"exceed the estimate of {figure(estimate.value)} tCO2e"
        )
        scope.report(ESTIMATE_EXCEEDED.at(estimate.place, message))


def check_claims(scope: AnyScope, entry: Entry, terms: Sequence[Quantity]) -> None:
    claimed: Model | None = scope.data.get("claimed")
    if claimed is None:
        return
    for name, sign in _CREDITS.items():
        if (claim := claimed.get(name)) is not None:
            ours: Quantity = getattr(entry, name)
            _compare(scope, name, claim, ours, sign * (claim.value - ours.value))
    if not entry.emission_reductions.known:
        return
    figures = (entry.baseline_emissions, entry.project_emissions, entry.leakage_emissions, entry.emission_reductions)
    by_symbol = {term.label.symbol: term for term in (*terms, *figures) if term.label}
    for symbol, typed in claimed.get("terms").items():
        with scope.attempt():
            if symbol not in by_symbol:
                message = f"{quoted(symbol)} is not a term of this year"
                raise Incomplete(codes.UNKNOWN_KEY.at(typed.key_place, message, suggestion(symbol, by_symbol)))
            term = by_symbol[symbol]
            measure = Measure(symbol, term.unit.text, "", SIGNED) if term.unit.text else Ratio(symbol, "")
            claim = measure.read(typed, Reader(scope.problems, scope.project.get("decimal")))
            # A term is judged by what it would do to the reductions.
            [reductions] = what_if([entry.emission_reductions], {id(term): claim.value})
            _compare(scope, symbol, claim, term, reductions - entry.emission_reductions.value)


def _compare(scope: AnyScope, name: str, claim: Stated, ours: Quantity, more_credits: float) -> None:
    if abs(more_credits) >= ROUNDING - 1e-6 or (name == "issuable" and more_credits > 0):
        code, effect = (OVER_CLAIM, "more") if more_credits > 0 else (UNDER_CLAIM, "less")
        computed = f"{figure(ours.value)} {ours.unit.text}".strip()
        message = (
            f"`{name}` of {scope.year} is claimed as {figure(claim.value)}, but is {computed}: the claim credits "
            f"{figure(abs(more_credits))} tCO2e {effect}"
        )
        scope.report(code.at(claim.place, message))
