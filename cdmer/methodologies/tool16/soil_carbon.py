"""Emissions from the loss of soil carbon: section 5.1."""

from cdmer.core.equation import or_absent
from cdmer.core.quantity import ZERO, Quantity, absent, all_of, below, choose, constant, positive
from cdmer.core.readings import THRESHOLDS
from cdmer.core.wording import figure
from cdmer.engine.crediting import first_period_years
from cdmer.engine.parts import Run
from cdmer.methodologies.tool16 import conditions, findings
from cdmer.methodologies.tool16 import equations as eq
from cdmer.methodologies.tool16.conditions import OwnPart
from cdmer.methodologies.tool16.inputs import TABLES, TOOL16, Plantation, Stratum
from cdmer.tools import soil
from cdmer.tools.strata import Area, area_for

_YEAR = constant(365.25, "days")
_READING = f"reading {findings.ADDED_LAND.name}"


@or_absent
def _stratum_loss(run: Run[TOOL16], stratum: Stratum, area: Area | None = None) -> Quantity:
    conditions.check_stratum(stratum)
    before = soil.stock(run, stratum, stratum.before, "before", "TOOL16 eq. 3")
    after = soil.stock(run, stratum, stratum.after, "after", "TOOL16 eq. 3")
    dSOC = eq.soil_carbon_loss(
        CF_SOC=TABLES["soil_conservativeness"](),
        A_SOC=area_for(stratum, area, before, after),
        SOC_before=before,
        SOC_after=after,
    ).of(stratum.subject)
    if stratum.disturbed is None:
        return dSOC
    run.rely(THRESHOLDS)
    return eq.loss_if_disturbed(dSOC=dSOC, disturbed=stratum.disturbed).of(stratum.subject)


class SoilCarbon:
    """What the strata lose, and how much of that the parts so far have paid."""

    def __init__(self, run: Run[TOOL16]) -> None:
        self.run = run
        self.strata: dict[str, Stratum] = {}
        self.fixed = [absent()]  # each stratum's loss, at the plantation's own area
        with run.attempt():
            plantation = run.project.plantation
            self.strata = (plantation.strata if plantation else None) or {}
            self.fixed = [_stratum_loss(run, stratum) for stratum in self.strata.values()]
        self.losses = self.fixed  # of the latest part
        self.years: list[Quantity] = []
        self.paid: list[Quantity] = []
        self.billed: tuple[OwnPart, Quantity] | None = None  # the latest arrears, and the part that was to pay them

    @or_absent
    def emissions(self, part: OwnPart, plantation: Plantation, areas: dict[str, Area]) -> Quantity:
        soil.check_strata(part, plantation)
        part.rely(findings.FIRST_PERIOD)
        part.note_part_year()
        if not self.years:
            self._count_days_left_out()
        earlier_losses = self.losses
        if areas:
            self.losses = [
                _stratum_loss(self.run, stratum, areas[name]) if name in areas else fixed
                for (name, stratum), fixed in zip(self.strata.items(), self.fixed, strict=True)
            ]
        share = part.days.share_of(part.days.days_in_first_period).of("first crediting period")
        PE_SOC = self._over(share, self.losses)
        arrears = None
        if areas and positive(share).fails:
            self._check_late_land(part, earlier_losses)
        elif areas and self.years:
            PE_SOC, arrears = PE_SOC.called("PE_SOC_own"), self._arrears(part)
        self.years.append(share)
        self.paid.append(PE_SOC)
        return PE_SOC if arrears is None else eq.soil_carbon_with_arrears(PE_SOC_own=PE_SOC, arrears=arrears)

    def _over(self, years: Quantity, losses: list[Quantity]) -> Quantity:
        T = first_period_years(self.run.project)
        return eq.soil_carbon_emissions(f_N2O=TABLES["soil_n2o_factor"](), T=T, dSOC=losses, share=years)

    def _count_days_left_out(self) -> None:
        """The days before the file are taken to have paid for the plantation's own areas."""
        timeline = self.run.timeline
        days = timeline.slots[0].days.first - timeline.crediting.start
        if positive(days).holds:
            self.years = [(days / _YEAR).named("years_left_out", "Years before the file's first day", _READING)]
            paid = self._over(self.years[0], self.fixed)
            self.paid = [paid.renamed("PE_SOC_left_out", "Soil carbon emissions before the file's first day", _READING)]

    def _arrears(self, part: OwnPart) -> Quantity:
        part.rely(findings.ADDED_LAND)
        if self.billed:
            payer, arrears = self.billed
            self.paid.append(choose(all_of(*payer.conditions), arrears, ZERO) if payer.conditions else arrears)
        years, paid = eq.years_charged(shares=self.years), eq.soil_carbon_charged(PE_SOC=self.paid)
        self.years, self.paid = [years], [paid]
        due = self._over(years, self.losses)
        due = due.renamed("PE_SOC_due", "Soil carbon emissions of the earlier days, at the present areas", _READING)
        arrears = eq.soil_carbon_arrears(due=due, charged=paid)
        self.billed = part, arrears
        return arrears

    def _check_late_land(self, part: OwnPart, earlier_losses: list[Quantity]) -> None:
        T = first_period_years(self.run.project)
        before, now = self._over(T, earlier_losses), self._over(T, self.losses)
        if below(before, now).holds:
            message = (
                f"the areas of {part.name} add {figure(now.value - before.value)} tCO2e to the loss of soil carbon, "
                "which is not counted after the first crediting period"
            )
            place = part.entry.at("cultivation", "strata")
            part.report(findings.LATE_LAND.at(place, message, reference="TOOL16 paragraph 20"))
