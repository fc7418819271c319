"""The uncertainty of the reductions, by error propagation (2006 IPCC Guidelines, vol. 1, ch. 3, approach 1)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from cdmer.engine.sensitivity.effects import Effect


class Contribution(NamedTuple):
    """An error that is independent of the others: a meter's, or else one input's."""

    name: str
    tonnes: float


class Combined(NamedTuple):
    tonnes: float | None  # None if nothing that matters has a stated uncertainty
    unstated: float  # the share of all inputs' effect that has none
    contributions: list[Contribution]  # the largest first


def combined(effects: Sequence[Effect]) -> Combined:
    """A meter errs the same way in all its readings, so those are added with their signs before they are squared."""
    errors: defaultdict[str, float] = defaultdict(float)
    for each in effects:
        if each.uncertainty is not None and each.place and each.per_percent:
            errors[f"meters.{each.meter}" if each.meter else each.place.path] += (
                each.per_percent * 100 * each.uncertainty
            )
    whole = math.fsum(abs(each.per_percent) for each in effects)
    unstated = math.fsum(abs(each.per_percent) for each in effects if each.uncertainty is None)
    contributions = sorted(
        (Contribution(name, abs(tonnes)) for name, tonnes in errors.items()), key=lambda each: -each.tonnes
    )
    return Combined(math.hypot(*errors.values()) if errors else None, unstated / whole if whole else 0.0, contributions)
