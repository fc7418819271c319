"""Methane that escapes a flare, by TOOL06."""

from cdmer.core.equation import equation
from cdmer.core.quantity import ONE, Quantity
from cdmer.reading.defaults import tables_beside

EFFICIENCY = tables_beside(__file__, "defaults")["flare_efficiency"]


@equation("TOOL06", symbol="PE_flare", unit="tCO2e")
def flare_emissions(*, CH4: Quantity, eta_flare: Quantity, GWP_CH4: Quantity) -> Quantity:
    """Methane that the flare lets through."""
    return CH4 * (ONE - eta_flare) * GWP_CH4
