"""The keys of a year's published figures."""

from typing import Annotated

from cdmer.reading.containers import Named
from cdmer.reading.measures import SIGNED, Bare, Measure, Unread
from cdmer.reading.model import Model
from cdmer.reading.nodes import Scalar
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated


class Claimed(Model):
    """Figures as they were published, to be compared with the computed ones."""

    baseline_emissions: Annotated[Stated | None, Measure("BE_claimed", "tCO2e", "Baseline emissions", none=True)] = None
    project_emissions: Annotated[Stated | None, Measure("PE_claimed", "tCO2e", "Project emissions", none=True)] = None
    leakage_emissions: Annotated[Stated | None, Measure("LE_claimed", "tCO2e", "Leakage", SIGNED, none=True)] = None
    emission_reductions: Annotated[
        Stated | None, Measure("ER_claimed", "tCO2e", "Emission reductions", SIGNED, none=True)
    ] = None
    deficit_in: Annotated[Stated | None, Measure("deficit_in_claimed", "tCO2e", "Deficit brought in", none=True)] = None
    deficit_out: Annotated[Stated | None, Measure("deficit_out_claimed", "tCO2e", "Deficit carried on", none=True)] = (
        None
    )
    issuable: Annotated[Stated | None, Bare("issuable_claimed", "Credits", unit="tCO2e", is_count=True)] = None
    terms: Annotated[dict[str, Scalar], Named(Unread(), "Terms of the year by symbol, each with its unit")] = {}


CLAIMED = Section(Claimed)
