"""TOOL16's conditions that can be computed, and its exemptions."""

from cdmer.core.findings import Incomplete
from cdmer.core.quantity import Quantity, at_most, nothing, total
from cdmer.core.wording import figure, percent
from cdmer.engine import codes, scenarios
from cdmer.engine.parts import Part, Run
from cdmer.methodologies.tool16 import equations as eq
from cdmer.methodologies.tool16 import findings
from cdmer.methodologies.tool16.inputs import (
    TOOL16,
    Cultivation,
    Fertilized,
    FormerUse,
    Monitored,
    Plantation,
    Scale,
    Stratum,
)
from cdmer.methodologies.tool16.scenarios import FATE
from cdmer.reading.codes import UNUSUAL_VALUE
from cdmer.reading.model import Model
from cdmer.reading.stated import Stated
from cdmer.tools import soil
from cdmer.tools.tool12_transport.legs import Method, Rules

OwnPart = Part[TOOL16, Monitored]

_METHODS = {Method.FREIGHT: "TOOL12 option B", Method.FUEL: "TOOL12 option A"}
TRANSPORT = {
    Scale.SMALL: Rules("TOOL16", _METHODS, eq.is_short_haul, "only a round trip of under 200 km can be left out"),
    Scale.LARGE: Rules("TOOL16", _METHODS, None, "only a small-scale project can leave transport out"),
}


def check_project(run: Run[TOOL16]) -> None:
    project = run.project
    with run.attempt():
        for category in project.biomass.values():
            scenarios.review(run, category, "fate", FATE)
    with run.attempt():
        plantation = project.plantation
        if plantation and plantation.pre_project_use is FormerUse.SHIFTED and project.scale is Scale.LARGE:
            message = "a large-scale project may not shift any earlier use of the land"
            help = "take the land to which it has moved into the project boundary, and write `accommodated`"
            run.report(codes.NOT_APPLICABLE.at(plantation.at("pre_project_use"), message, help, "TOOL16 paragraph 37"))


def check_stratum(stratum: Stratum) -> None:
    if stratum.soil == soil.ORGANIC:
        message = "TOOL16 does not apply to organic soils"
        help = f"keep this land out of the plantation; the mineral soils are {', '.join(soil.STOCKS.columns)}"
        raise Incomplete(codes.NOT_APPLICABLE.at(stratum.at("soil"), message, help, "TOOL16 paragraph 6(a)"))
    if (default := soil.STOCKS.number(stratum.climate, stratum.soil)) is not None:
        stratum.forbid(
            "reference_stock", f"the table gives {default:g} tC/ha, and may be replaced only where it says NA"
        )


def check_areas(part: OwnPart, plantation: Plantation, work: Cultivation) -> None:
    """Land that the strata leave out would lose no soil carbon."""
    if not plantation.strata:
        return
    stratified = total([stratum.area for stratum in plantation.strata.values()])
    fertilized = [work.fertilized] if isinstance(work.fertilized, Fertilized) else []
    for area in [each.area for own in (fertilized, work.amendments, work.cleared) for each in own]:
        if at_most(area, stratified).fails:
            message = f"this is {figure(area.value)} ha, but the strata cover only {figure(stratified.value)} ha"
            help = "check the areas and their units: the strata must cover the whole plantation"
            part.report(UNUSUAL_VALUE.at(area.place, message, help))


def small_scale_exemption(part: OwnPart, owner: Model, key: str) -> Quantity:
    if part.project.scale is not Scale.SMALL:
        message = f"only a small-scale project can leave `{key}` out"
        help = "give what was used, or `none`"
        raise Incomplete(codes.NOT_EXEMPT.at(owner.at(key), message, help, "TOOL16 paragraphs 25 and 31"))
    return nothing("tCO2", "exempt at small scale", owner.at(key))


def check_sample_plots(part: OwnPart, mean: Stated) -> None:
    if mean.uncertainty is not None and at_most(mean.uncertainty, eq.TEN_PERCENT).fails:
        message = f"this mean is uncertain by {percent(mean.uncertainty.value)}, where the text allows 10%"
        part.report(
            findings.SAMPLE_PLOTS.at(mean.uncertainty.place, message, reference="TOOL16 parameter tables 9 and 10")
        )
