"""A year's figures against what was estimated for it."""

from cdmer.core.findings import warning
from cdmer.core.ledger import Entry
from cdmer.core.quantity import at_most
from cdmer.core.wording import figure
from cdmer.reading.stated import Stated
from cdmer.tools.scope import AnyScope

ESTIMATE_EXCEEDED = warning(
    "estimate-exceeded",
    "A year's reductions are higher than their ex-ante estimate. A monitoring report must explain why.",
    "acknowledge this with the cause of the increase",
)


def check_estimate(scope: AnyScope, entry: Entry) -> None:
    estimate: Stated | None = scope.data.get("estimated_reductions")
    if estimate is not None and at_most(entry.emission_reductions, estimate).fails:
        message = (
            f"the reductions of {scope.year}, {figure(entry.emission_reductions.value)} tCO2e, "
            f"exceed the estimate of {figure(estimate.value)} tCO2e"
        )
        scope.report(ESTIMATE_EXCEEDED.at(estimate.place, message))
