"""A year's figures against what was estimated for it, and what was claimed."""

from cdmer.core.findings import Incomplete, Problems, error, warning
from cdmer.core.graph import what_if
from cdmer.core.quantity import Quantity, at_most
from cdmer.core.wording import figure, quoted, suggestion
from cdmer.engine.calculation import Worked
from cdmer.engine.ledger.carry_forward import Line
from cdmer.reading import codes
from cdmer.reading.measures import SIGNED, Measure, Ratio
from cdmer.reading.model import Reader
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


def check_claims(part: Worked, line: Line, decimal: str | None, problems: Problems) -> None:
    path, year, reductions = part.entry.place.path, part.days.year, line.emission_reductions

    def compare(name: str, claim: Stated, ours: Quantity, more_credits: float) -> None:
        if abs(more_credits) >= ROUNDING - 1e-6 or (name == "issuable" and more_credits > 0):
            code, effect = (OVER_CLAIM, "more") if more_credits > 0 else (UNDER_CLAIM, "less")
            computed = f"{figure(ours.value)} {ours.unit.text}".strip()
            message = (
                f"`{name}` of {year} is claimed as {figure(claim.value)}, but is {computed}: the claim credits "
                f"{figure(abs(more_credits))} tCO2e {effect}"
            )
            problems.add(code.at(claim.place, message), path)

    if (estimate := part.entry.estimated_reductions) is not None and at_most(reductions, estimate).fails:
        message = (
            f"the reductions of {year}, {figure(reductions.value)} tCO2e, "
            f"exceed the estimate of {figure(estimate.value)} tCO2e"
        )
        problems.add(ESTIMATE_EXCEEDED.at(estimate.place, message), path)
    if (claimed := part.entry.claimed) is None:
        return
    for name, sign in _CREDITS.items():
        if isinstance(claim := claimed.get(name), Stated):
            compare(name, claim, ours := getattr(line, name), sign * (claim.value - ours.value))
    for symbol, typed in claimed.terms.items() if reductions.known else ():
        with problems.attempt(path):
            if (term := part.by_symbol.get(symbol)) is None:
                message = f"{quoted(symbol)} is not a term of this year"
                raise Incomplete(codes.UNKNOWN_KEY.at(typed.key_place, message, suggestion(symbol, part.by_symbol)))
            measure = Measure(symbol, term.unit.text, "", SIGNED) if term.unit.text else Ratio(symbol, "")
            claim = measure.read(typed, Reader(problems, decimal))
            # A term is judged by what it would do to the reductions.
            compare(symbol, claim, term, what_if([reductions], {id(term): claim.value})[0] - reductions.value)
