"""Wires one part of TOOL16."""

from cdmer.core.equation import instead_of, or_absent
from cdmer.core.findings import Problem
from cdmer.core.quantity import Quantity, absent, highest, nothing, positive
from cdmer.core.wording import figure, percent, quoted
from cdmer.engine.ledger.accounts import Emissions
from cdmer.engine.parts import Now, Run
from cdmer.methodologies.tool16 import conditions, cultivation, findings
from cdmer.methodologies.tool16 import equations as eq
from cdmer.methodologies.tool16.conditions import OwnPart
from cdmer.methodologies.tool16.inputs import TABLES, TOOL16, FormerUse, Residue, Scale, Used
from cdmer.methodologies.tool16.soil_carbon import SoilCarbon
from cdmer.tools import biomass, diversion
from cdmer.tools.biomass import Lot

_DEMONSTRATIONS = "TOOL16 paragraph 42(e)"


class BiomassTool:
    reductions_equation = "the host methodology"

    def __init__(self, run: Run[TOOL16]) -> None:
        run.rely(findings.UTILIZATION)
        conditions.check_project(run)
        self.soils = SoilCarbon(run)
        self.fixed = self.soils.fixed

    def emissions(self, part: OwnPart) -> Emissions:
        entry = part.entry
        cultivated = [absent()]
        with part.attempt():
            cultivated = cultivation.cultivation_terms(part, self.soils)
        PE_BU = eq.utilization_emissions(
            PE_EC=eq.energy_emissions(by_source=cultivation.energy_sources(part, entry, "residues")).of("residues"),
            PE_TR=cultivation.transport(part, entry, "residues"),
        )
        BE = entry.baseline_emissions.named("BE", "Baseline emissions", "the host methodology")
        PE = eq.project_emissions(PE_host=entry.other_project_emissions, PE_BC=cultivated[-1], PE_BU=PE_BU)
        LE_BC, LE_BR = _displacement(part, BE, PE), _diversion(part)
        LE = eq.leakage(LE_host=entry.other_leakage_emissions, LE_BC=LE_BC, LE_BR=LE_BR)
        return Emissions(BE, PE, LE, [*cultivated, PE_BU, LE_BC, LE_BR])


@or_absent
def _displacement(part: OwnPart, BE: Quantity, PE: Quantity) -> Quantity:
    plantation, entry = part.project.plantation, part.entry
    if plantation is None or plantation.pre_project_use is not FormerUse.SHIFTED:
        if entry.displaced and positive(highest(entry.displaced.households, entry.displaced.production)).holds:
            entry.forbid(
                "displaced", "no earlier use is said to have shifted", "write `pre_project_use: shifted`, or remove it"
            )
        return instead_of(eq.displacement_leakage, nothing("tCO2e", "no earlier use of land has shifted"))
    if part.project.scale is Scale.LARGE:
        return absent()  # the project has been refused
    part.rely(findings.SHIFT)
    shares = entry.require(entry.displaced, "displaced", "`pre_project_use` is `shifted`")
    displaced = highest(shares.households, shares.production)
    displaced = displaced.named("f_shifted", "The higher of the two displacement indicators", "TOOL16 paragraph 36")
    displaced = part.so_far(displaced, highest)

    def too_much(now: Now) -> Problem:
        message = f"{percent(now(displaced))} is displaced in {part.year_so_far}, over the limit of 50%"
        return findings.DISPLACEMENT.at(shares.place, message, reference="TOOL16 paragraph 38(c)")

    part.eligible_if(eq.displacement_within_limit(displaced=displaced), too_much)
    f_displaced = TABLES["displacement_deduction"]()
    return part.change(
        eq.displacement_leakage(displaced=displaced, f_displaced=f_displaced, BE=part.so_far(BE), PE=part.so_far(PE))
    )


@or_absent
def _diversion(part: OwnPart) -> Quantity:
    diverted = [_diverted(part, lot) for lot in biomass.lots(part, part.entry.biomass, part.project.biomass)]
    return diversion.leakage(part, diverted, "TOOL16 eq. 9").called("LE_BR")


@or_absent
def _diverted(part: OwnPart, lot: Lot[Residue, Used]) -> Quantity:
    energy = lot.energy(lot.dry)
    if lot.category.fate == "B4":
        return instead_of(diversion.diverted_energy, energy).of(lot.name).citing("TOOL16 eq. 9")
    check = lot.use.leakage_check
    ruled_out = diversion.leakage_ruled_out(part, lot, check, energy, _DEMONSTRATIONS)
    if check and check.demonstrated:
        part.rely(findings.SITE)
        letter = diversion.penalty(part, [energy])
        cost = f"{figure(letter.value)} tCO2e" if letter.known else "its dry mass times `ncv` times `leakage_factor`"
        message = (
            f"{quoted(lot.name)} is cleared by its sites alone; if a regional surplus is always required, "
            f"it adds leakage of {cost} in {part.name}"
        )
        part.report(findings.SITE_ONLY.at(check.at("approach"), message, reference=_DEMONSTRATIONS))
    return diversion.diverted_energy(ruled_out=ruled_out, energy=energy).of(lot.name).citing("TOOL16 eq. 9")
