"""The region in which a surplus is assessed."""

from cdmer.core.findings import Incomplete
from cdmer.core.quantity import at_least, at_most, constant
from cdmer.reading import codes
from cdmer.reading.model import Model
from cdmer.reading.stated import Stated

LEAST_KM, MOST_KM = 20, 200


def check_radius(project: Model, reference: str, *, capped: bool = True) -> None:
    radius: Stated | None = project.get("region_radius")
    if radius is None:
        return
    if at_least(radius, constant(LEAST_KM, "km")).fails or (capped and at_most(radius, constant(MOST_KM, "km")).fails):
        limits = f"from {LEAST_KM} to {MOST_KM} km" if capped else f"of at least {LEAST_KM} km"
        message = f"the text does not allow a region with a radius of {radius.as_typed}"
        raise Incomplete(
            codes.OUT_OF_RANGE.at(radius.place, message, f"define a region with a radius {limits}", reference)
        )


def require_region(project: Model) -> None:
    project.require("region_radius", "leakage is assessed for a region")
