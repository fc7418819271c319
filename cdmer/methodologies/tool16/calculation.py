"""Wires one year of TOOL16."""

from cdmer.core.equation import instead_of, or_absent
from cdmer.core.quantity import Quantity, absent, highest, nothing, positive
from cdmer.core.wording import figure, percent, quoted
from cdmer.engine.ledger.carry_forward import Emissions
from cdmer.engine.parts import Run
from cdmer.methodologies.tool16 import conditions, cultivation, findings
from cdmer.methodologies.tool16 import equations as eq
from cdmer.methodologies.tool16.conditions import YearScope
from cdmer.methodologies.tool16.inputs import TABLES, TOOL16, Displaced, FormerUse, Residue, Scale, Used
from cdmer.tools import biomass
from cdmer.tools.biomass import Lot

_DEMONSTRATIONS = "TOOL16 paragraph 42(e)"


class BiomassTool:
    reductions_equation = "the host methodology"

    def __init__(self, run: Run[TOOL16]) -> None:
        run.rely(findings.UTILIZATION)
        conditions.check_project(run)
        self.fixed = [absent()]  # each stratum's loss of soil carbon
        with run.attempt():
            plantation = run.project.plantation
            strata = (plantation.strata if plantation else None) or {}
            self.fixed = [cultivation.stratum_loss(run, stratum) for stratum in strata.values()]
        run.report_missing(self.fixed)

    def year(self, scope: YearScope) -> Emissions:
        data = scope.data
        cultivated = [absent()]
        with scope.attempt():
            cultivated = cultivation.cultivation_terms(scope, self.fixed)
        PE_BU = eq.utilization_emissions(
            PE_EC=eq.energy_emissions(by_source=cultivation.energy_sources(scope, data, "residues")).of("residues"),
            PE_TR=cultivation.transport(scope, data, "residues"),
        )
        BE = data.baseline_emissions.named("BE", "Baseline emissions", "the host methodology")
        PE = eq.project_emissions(PE_host=data.other_project_emissions, PE_BC=cultivated[-1], PE_BU=PE_BU)
        LE_BC, LE_BR = _displacement(scope, BE, PE), _diversion(scope)
        LE = eq.leakage(LE_host=data.other_leakage_emissions, LE_BC=LE_BC, LE_BR=LE_BR)
        return Emissions(BE, PE, LE, [*cultivated, PE_BU, LE_BC, LE_BR])


@or_absent
def _displacement(scope: YearScope, BE: Quantity, PE: Quantity) -> Quantity:
    plantation, data = scope.project.plantation, scope.data
    if plantation is None or plantation.pre_project_use is not FormerUse.SHIFTED:
        if data.displaced and positive(highest(data.displaced.households, data.displaced.production)).holds:
            data.forbid(
                "displaced", "no earlier use is said to have shifted", "write `pre_project_use: shifted`, or remove it"
            )
        return instead_of(eq.displacement_leakage, nothing("tCO2e", "no earlier use of land has shifted"))
    if scope.project.scale is Scale.LARGE:
        return absent()  # the project has been refused
    scope.rely(findings.SHIFT)
    shares: Displaced = data.require("displaced", "`pre_project_use` is `shifted`")
    displaced = highest(shares.households, shares.production)
    displaced = displaced.named("f_shifted", "The higher of the two displacement indicators", "TOOL16 paragraph 36")
    message = f"{percent(displaced.value)} is displaced in {scope.year}, over the limit of 50%"
    scope.eligible_if(
        eq.displacement_within_limit(displaced=displaced),
        findings.DISPLACEMENT.at(shares.place, message, reference="TOOL16 paragraph 38(c)"),
    )
    return eq.displacement_leakage(displaced=displaced, f_displaced=TABLES["displacement_deduction"](), BE=BE, PE=PE)


@or_absent
def _diversion(scope: YearScope) -> Quantity:
    diverted = [_diverted(scope, lot) for lot in biomass.lots(scope, scope.data.biomass, scope.project.biomass)]
    return biomass.penalty(scope, diverted).called("LE_BR")


@or_absent
def _diverted(scope: YearScope, lot: Lot[Residue, Used]) -> Quantity:
    check, energy = lot.use.leakage_check, lot.energy(lot.dry)
    if lot.category.fate == "B4":
        scope.pass_over(
            lot.use, "leakage_check", "fate B4 always pays the penalty", "remove it, or correct the category's `fate`"
        )
        return instead_of(biomass.diverted_energy, energy).of(lot.name).citing("TOOL16 eq. 9")
    ruled_out = biomass.leakage_ruled_out(scope, lot, check, _DEMONSTRATIONS)
    if check and check.demonstrated:
        scope.rely(findings.SITE)
        letter = biomass.penalty(scope, [energy])
        cost = f"{figure(letter.value)} tCO2e" if letter.known else "its dry mass times `ncv` times `leakage_factor`"
        message = (
            f"{quoted(lot.name)} is cleared by its sites alone; if a regional surplus is always required, "
            f"it adds leakage of {cost} in {scope.year}"
        )
        scope.report(findings.SITE_ONLY.at(check.at("approach"), message, reference=_DEMONSTRATIONS))
    return biomass.diverted_energy(ruled_out=ruled_out, energy=energy).of(lot.name).citing("TOOL16 eq. 9")
