"""A project's grid factor, combined from its margins."""

from typing import Annotated

from cdmer.core.equation import equation
from cdmer.core.quantity import Quantity
from cdmer.engine.parts import Part
from cdmer.reading.defaults import tables_beside
from cdmer.reading.measures import Limits, Measure
from cdmer.reading.model import Model
from cdmer.reading.stated import Stated

TABLES = tables_beside(__file__, "defaults")
FACTOR_LIMITS = Limits((0, 5), (0.01, 2))


class Margins(Model):
    """The margins that a grid factor is combined from, by TOOL07."""

    operating_margin: Annotated[Stated, Measure("EF_OM", "tCO2/MWh", "Operating margin", FACTOR_LIMITS)]
    build_margin: Annotated[Stated, Measure("EF_BM", "tCO2/MWh", "Build margin", FACTOR_LIMITS)]


@equation("TOOL07, combined margin", symbol="EF_grid", unit="tCO2/MWh")
def combined_margin(*, EF_OM: Quantity, EF_BM: Quantity, w_OM: Quantity, w_BM: Quantity) -> Quantity:
    """Emission factor of the grid."""
    return w_OM * EF_OM + w_BM * EF_BM


@equation("TOOL07, combined margin", symbol="w", unit="")
def margin_weight(*, first: Quantity, later: Quantity, days_in_first: Quantity, days: Quantity) -> Quantity:
    """Weight of a margin, by the days inside and after the first crediting period."""
    return (first * days_in_first + later * (days - days_in_first)) / days


def combined(part: Part[Model, Model], margins: Margins) -> Quantity:
    weights = TABLES["margin_weights"]
    w_OM, w_BM = (
        margin_weight(
            first=weights("first_period", margin),
            later=weights("later_periods", margin),
            days_in_first=part.days.days_in_first_period,
            days=part.days.days,
        ).of(margin)
        for margin in weights.columns
    )
    return combined_margin(EF_OM=margins.operating_margin, EF_BM=margins.build_margin, w_OM=w_OM, w_BM=w_BM)
