"""What the years before the project fix: the displaced fuels, case A or B, and the peak of power."""

import math

from cdmer.core.equation import or_absent
from cdmer.core.findings import Incomplete, Place
from cdmer.core.quantity import Quantity, absent, at_most, below, constant, highest, total
from cdmer.core.wording import counted, figure
from cdmer.engine import codes
from cdmer.engine.parts import Run
from cdmer.methodologies.am0036 import equations as eq
from cdmer.methodologies.am0036 import findings
from cdmer.methodologies.am0036.inputs import AM0036, LEAST_USUAL_EFFICIENCY, HistoricYear
from cdmer.methodologies.am0036.scenarios import APPLICABILITY
from cdmer.tools.biomass import lots
from cdmer.tools.tool03_fuel.combustion import Burnt, FuelAmount, Limit, fuel_energy

_FOOTNOTE = "AM0036 footnote 3"


@or_absent
def fuel_candidate(run: Run[AM0036], name: str, use: FuelAmount) -> Quantity:
    EF_CO2 = Burnt(run, name, use).stated_or_ipcc("co2_factor", Limit.LOWER)
    return eq.factor_if_fired(FC=use.amount, EF_CO2=EF_CO2).of(use.subject)


class History:
    """Where the history cannot be read, its figures are absent, and the years are still checked."""

    def __init__(self, run: Run[AM0036]) -> None:
        self.run = run
        self.fuel_candidates = [absent()]
        self.categories: set[str] = set()
        self.case_b = False
        self.highest_heat = self.highest_fraction = self.highest_power = absent()
        with run.attempt():
            self._check_years()
        with run.attempt():
            self._read({year: data for year, data in run.project.history.items() if data.excluded is None})

    def _check_years(self) -> None:
        project = self.run.project
        years = project.history
        excluded = [data for data in years.values() if data.excluded is not None]
        if max(years) - min(years) + 1 not in (3, 5):
            raise Incomplete(
                findings.HISTORY.at(
                    project.at("history"), f"this has {counted(len(years), 'year')}", reference=_FOOTNOTE
                )
            )
        most_excluded = 1 if len(years) == 5 else 0
        if len(excluded) > most_excluded:
            message = "only one year can be excluded, and only out of five"
            raise Incomplete(findings.HISTORY.at(excluded[-1].at("excluded"), message, reference=_FOOTNOTE))
        start = project.crediting_period.start.day
        if max(years) >= project.year_start.year_of(start):
            message = f"{max(years)} is not a year before the project, whose crediting period starts on {start}"
            raise Incomplete(findings.HISTORY.at(years[max(years)].place, message, reference=_FOOTNOTE))

    def _read(self, years: dict[int, HistoricYear]) -> None:
        if not years:
            return
        run = self.run
        candidates = [fuel_candidate(run, name, use) for data in years.values() for name, use in data.fuels.items()]
        if all(math.isinf(candidate.value) for candidate in candidates):
            message = "no fossil fuel was fired in the historical years, so there is none to displace"
            help = "list what the existing equipment fired under each year's `fuels`"
            run.report(codes.NOT_APPLICABLE.at(run.project.at("history"), message, help, APPLICABILITY))
        else:
            self.fuel_candidates = candidates
        self.categories = {name for data in years.values() for name in data.biomass}
        self.case_b = any(data.biomass or data.biomass_heat is not None for data in years.values())
        heats, fractions = zip(
            *(self._heat_from_residues(str(year), data) for year, data in years.items()), strict=True
        )
        self.highest_heat = highest(*heats).named(
            "HG_historic_max", "Highest historical heat from residues", "AM0036 eq. 4"
        )
        self.highest_fraction = highest(*fractions).named(
            "f_historic_max", "Highest historical fraction of heat from residues", "AM0036 eq. 5"
        )
        powers = [data.need("power", "`generates_power` is true") for data in years.values()]
        self.highest_power = highest(*powers).named(
            "EG_historic_max", "Highest historical power generation", "AM0036 applicability"
        )

    def _heat_from_residues(self, year: str, data: HistoricYear) -> tuple[Quantity, Quantity]:
        """As an amount, and as a fraction of all heat."""
        HG_total = data.need("heat", "residues were fired in this year, which makes it case B")
        fired = [lot.energy(lot.dry) for lot in lots(self.run, data.biomass, self.run.project.biomass)]
        E_biomass = total(fired, data.none("biomass", "GJ"))
        E_biomass = E_biomass.named("E_biomass_historic", "Energy of the residues fired", "AM0036 eq. 6", year)
        E_fossil = fuel_energy(self.run, data.fuels, Limit.LOWER, data.at("fuels"))
        E_fossil = E_fossil.named("E_fossil_historic", "Energy of the fossil fuel fired", "AM0036 eq. 6", year)
        if data.biomass_heat is None:
            f_historic = eq.historic_fraction(E_biomass=E_biomass, E_fossil=E_fossil).of(year)
            HG_biomass = eq.historic_heat(f_historic=f_historic, HG_total=HG_total).of(year)
            self._check_heat(year, HG_biomass, E_biomass, data.at("heat"))
            return HG_biomass, f_historic
        self._check_heat(year, data.biomass_heat, E_biomass, data.at("biomass_heat"))
        if at_most(data.biomass_heat, HG_total).fails:
            message = "there is more heat from residues than heat in all"
            self.run.report(
                codes.INCONSISTENT_VALUES.at(data.biomass_heat.place, message, "check `biomass_heat` and `heat`")
            )
        return data.biomass_heat, eq.metered_historic_fraction(HG_biomass=data.biomass_heat, HG_total=HG_total).of(year)

    def _check_heat(self, year: str, HG_biomass: Quantity, E_biomass: Quantity, place: Place) -> None:
        """Understating this heat raises the credits of every year."""
        if below(HG_biomass, constant(LEAST_USUAL_EFFICIENCY) * E_biomass).holds:
            message = (
                f"{year} has only {figure(HG_biomass.value)} GJ of heat from residues that hold "
                f"{figure(E_biomass.value)} GJ"
            )
            self.run.report(findings.LOW_HISTORIC_HEAT.at(place, message, reference="AM0036 parameter table of BF_k,n"))
