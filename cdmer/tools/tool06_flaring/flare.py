"""Methane that escapes a flare, by TOOL06."""

from cdmer.core.equation import equation
from cdmer.core.quantity import ONE, Quantity, at_most
from cdmer.core.wording import percent
from cdmer.engine.deviations import deviating
from cdmer.engine.parts import Part
from cdmer.reading.defaults import tables_beside
from cdmer.reading.model import Model
from cdmer.reading.stated import Stated
from cdmer.tools.evidence import lacks_source

EFFICIENCY = tables_beside(__file__, "defaults")["flare_efficiency"]


@equation("TOOL06", symbol="PE_flare", unit="tCO2e")
def flare_emissions(*, CH4: Quantity, eta_flare: Quantity, GWP_CH4: Quantity) -> Quantity:
    """Methane that the flare lets through."""
    return CH4 * (ONE - eta_flare) * GWP_CH4


def stated_efficiency(part: Part[Model, Model], stated: Stated, flare: str | None) -> Quantity:
    """Only an enclosed flare can be measured, and only a measurement can exceed the default."""
    default = EFFICIENCY(flare or "open")
    if not at_most(stated, default).fails or (flare == "enclosed" and not lacks_source(stated)):
        return stated
    given = {
        "enclosed": "an enclosed flare is given unless it is measured",
        "open": "an open flare is given",
        None: "a flare is given unless it is enclosed",
    }[flare]
    message = f"an `efficiency` of {percent(stated.value)} is more than the {percent(default.value)} that {given}"
    help = "remove `efficiency`; or, for `flare: enclosed`, name the continuous measurement as its `source`"
    return deviating(part, stated, default, stated.place, message, help, "TOOL06 v01 section II, step 6")
