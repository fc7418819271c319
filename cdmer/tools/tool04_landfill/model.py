"""A landfill that takes waste year by year, and the methane that it gives off."""

from contextlib import suppress
from typing import NamedTuple

from cdmer.core.equation import or_absent
from cdmer.core.findings import Incomplete
from cdmer.core.quantity import ZERO, Quantity, absent, all_of, choose, constant, first_given, nothing, total
from cdmer.core.readings import Reading
from cdmer.engine.days import Days
from cdmer.engine.parts import Part
from cdmer.reading.model import restated
from cdmer.tools import gwp
from cdmer.tools.tool04_landfill import equations as eq
from cdmer.tools.tool04_landfill import overrides
from cdmer.tools.tool04_landfill.decay import Factors, SitePart, WasteLot, check_potential, check_wet_carbon, factors_of
from cdmer.tools.tool04_landfill.inputs import (
    NEW_DEFAULTS_FROM,
    TABLES,
    Decay,
    Landfill,
    WithCapture,
    WithLandfill,
)

LANDFILLED_MASS = Reading(
    "landfilled-mass",
    "Landfilled mass is wet where the wet mass is known, with the wet DOC, and otherwise dry, with the dry DOC. A "
    "stated `doc_wet` or `doc_dry` sets the basis, and a methane potential needs the wet mass. A volume times its "
    "density is a wet mass. Waste keeps decaying in later years, whatever happens to its category then.",
)
INELIGIBLE_WASTE = Reading(
    "ineligible-waste",
    "Waste of ineligible days is shown in the baseline of those days, and left out of all later ones: it was not "
    "kept from the landfill under the methodology. Waste of eligible days goes on counting, and so does all waste "
    "that counts as leakage.",
)

LandfillPart = Part[WithLandfill, WithCapture]
_Key = tuple[int, str, int]  # the year, the name and the identity of the rate


class Deposit(NamedTuple):
    year: int
    name: str
    carbon: Quantity
    rate: Quantity


class _Added(NamedTuple):
    """One part's own deposit, and the year's before it."""

    own: Deposit
    before: Deposit | None


class Dump:
    """The waste of the years so far. `for_leakage` waste takes no model correction, and counts whatever its days."""

    def __init__(self, *, for_leakage: bool = False, cited: overrides.CitesVersion06 | None = None) -> None:
        self.for_leakage, self.cited = for_leakage, cited
        self.deposits: dict[_Key, Deposit] = {}
        self._resumed: tuple[Days, Quantity] | None = None
        self._decayed: dict[tuple[int, int], tuple[Deposit, Quantity]] = {}  # by year and the identity of the deposit
        self._wastes: dict[str, tuple[Decay, Factors]] = {}  # as first deposited
        self._reckoned: set[SitePart] = set()  # the parts whose methane is worked out
        self._amendments: list[tuple[SitePart, _Key, Deposit]] = []  # to their waste, which a later part bears
        self._part: SitePart | None = None  # the latest; the three below are its own
        self._added: dict[_Key, _Added] = {}
        self._share = ZERO  # of the year so far
        self._withdrawn: list[Quantity] = []  # what the part before it counted of ineligible waste

    def add_lot(
        self, part: SitePart, lot: WasteLot, wet: Quantity | None, dry: Quantity, counts: Quantity | None = None
    ) -> None:
        """Deposits part of a lot, given as wet mass (if known) and as dry matter, where `counts` holds."""

        def carbon_of(factors: Factors) -> Quantity:
            W = factors.W if counts is None else choose(counts, factors.W, ZERO)
            return eq.decomposable_carbon(W=W, DOC=factors.DOC, DOC_f=factors.DOC_f).of(self._named(lot.name))

        with part.attempt():
            part.rely(LANDFILLED_MASS)
            site = _site(part)
            decay = lot.category.require(
                restated(lot.use.decay, lot.category.decay), "decay", "this waste would have been landfilled"
            )
            check_wet_carbon(part, lot, decay)
            typed = factors_of(site, lot, decay, wet, dry)
            check_potential(part, decay, typed.DOC_f)
            factors = overrides.allowed_factors(part, site, decay, typed)
            if self.cited and decay.methane_potential is None:
                factors = factors._replace(DOC_f=self.cited.marked(part, site, factors.DOC_f, absent()))
            carbon, k = carbon_of(factors), factors.k
            first, _ = self._wastes.setdefault(lot.name, (decay, typed))
            if lot.use.decay is not None:
                general = restated(lot.category.decay, first)
                with suppress(Incomplete):  # one that cannot serve this lot has fixed nothing
                    fixed = factors_of(site, lot, general, wet, dry)
                    if general is not decay and (fixed_carbon := carbon_of(fixed)).known:
                        carbon = overrides.as_fixed(part, decay, carbon, fixed_carbon)
                        k = overrides.as_fixed(part, decay, k, fixed.k)
            self._add(part, Deposit(part.days.year, self._named(lot.name), carbon, k), typed.k)

    def add_default(self, part: SitePart, waste_type: str, wet: Quantity) -> None:
        DOC, k = TABLES["degradable_carbon"](waste_type, "wet"), TABLES["decay_rate"](waste_type, _site(part).climate)
        name = self._named(waste_type)
        carbon = eq.decomposable_carbon(W=wet, DOC=DOC, DOC_f=TABLES["decomposable"]()).of(name)
        self._add(part, Deposit(part.days.year, name, carbon, k), k)

    def _add(self, part: SitePart, own: Deposit, typed_rate: Quantity) -> None:
        key = own.year, own.name, id(typed_rate.origin or typed_rate)
        if part in self._reckoned:
            self._amendments.append((part, key, own))
            return
        self._turn_to(part)
        self._added[key] = _Added(own, self.deposits.get(key))
        self.deposits[key] = _on_top(own, self.deposits.get(key), "DOC_deposited_ytd")

    def _turn_to(self, part: SitePart) -> None:
        """Once a part is over, all its conditions are known, and its waste stays only if they hold."""
        last, added = self._part, self._added
        if last is part:
            return
        self._part, self._added, self._withdrawn = part, {}, []
        if last is None or not last.conditions or self.for_leakage:
            return
        eligible = all_of(*last.conditions)
        for key, (own, before) in added.items():
            if eligible.fails:
                part.rely(INELIGIBLE_WASTE)
            kept = eq.eligible_carbon(deposited=own.carbon, eligible=eligible).of(own.name, own.year)
            self.deposits[key] = _on_top(own._replace(carbon=kept), before, "DOC_eligible_ytd")
            if own.year == part.days.year:
                lost = eq.decayed_carbon(deposited=own.carbon - kept, k=own.rate, age=constant(0))
                self._withdrawn.append(lost.of(f"ineligible {own.name}", own.year) * self._share)

    def _amend(self) -> None:
        """An amendment counts as the waste that it amends does, by the eligibility of those days."""
        for part, key, own in self._amendments:
            own = own._replace(name=f"{own.name} of {part.name}")
            if part.conditions:
                kept = eq.eligible_carbon(deposited=own.carbon, eligible=all_of(*part.conditions))
                own = own._replace(carbon=kept.of(own.name, own.year))
            self.deposits[key] = _on_top(own, self.deposits.get(key), "DOC_amended")._replace(name=key[1])
            if added := self._added.get(key):
                self._added[key] = added._replace(before=_on_top(own, added.before, "DOC_amended_before"))
        self._amendments = []

    def resume_after(self, earlier: SitePart) -> None:
        """Where the file starts inside a year, that year's earlier days stand as the part before its first."""
        if earlier.days.span.last != earlier.days.whole.last:
            self._resumed = earlier.days, self._sum(earlier) * earlier.days.share

    def _named(self, name: str) -> str:
        return f"displaced {name}" if self.for_leakage else name

    @or_absent
    def methane(self, part: LandfillPart) -> Quantity:
        if not self.deposits:
            return nothing("tCO2e", "no waste would have been landfilled")
        site = _site(part)
        self._turn_to(part)
        self._amend()
        self._reckoned.add(part)
        decayed = self._decayed_in(part)
        OX = first_given(site.oxidation, TABLES["oxidation"]())
        return eq.landfill_methane(
            phi=self._model_correction(part, site),
            f=part.need("landfill_capture"),
            GWP_CH4=gwp.methane(part),
            OX=self.cited.marked(part, site, OX, TABLES["oxidation"]()) if self.cited else OX,
            F=TABLES["methane_share"](),
            MCF=part.once("MCF", lambda: _methane_correction(site)),
            decayed=decayed,
        )

    def _sum(self, part: SitePart) -> Quantity:
        year = part.days.year
        for each in self.deposits.values():
            if (year, id(each)) not in self._decayed:
                carbon = eq.decayed_carbon(deposited=each.carbon, k=each.rate, age=constant(year - each.year))
                self._decayed[year, id(each)] = each, carbon.of(each.name, each.year)
        by_deposit = [self._decayed[year, id(each)][1] for each in self.deposits.values()]
        return eq.all_decayed_carbon(by_deposit=by_deposit).of(self._named("waste"))

    def _decayed_in(self, part: SitePart) -> Quantity:
        """The year's carbon from all waste so far, times the year's share so far; less that of the parts before."""
        if self._resumed and self._resumed[0].year == part.days.year:
            self._share = self._resumed[0].share + part.share_so_far
            so_far = self._sum(part) * self._share - self._resumed[1]
        else:
            self._share = part.share_so_far
            so_far = self._sum(part) * self._share
        if part.slot.starts_year and part.slot.ends_year:
            return so_far
        meaning = "Carbon that decays in the days covered"
        change = part.change(so_far.named("DOC_decayed_part", meaning, "TOOL04 eq. 1", self._named("waste")))
        # What was never credited is not taken back.
        return total([change, *self._withdrawn])

    def _model_correction(self, part: SitePart, site: Landfill) -> Quantity:
        if self.for_leakage:
            return TABLES["model_correction"]("leakage")
        from_06 = TABLES["model_correction"](site.climate.partition("_")[2])
        phi = TABLES["model_correction"]("before_06") if site.tool_version < NEW_DEFAULTS_FROM else from_06
        if site.model_correction is not None:
            phi = overrides.allowed_correction(part, site, site.model_correction, phi, [*self._wastes.values()])
        return self.cited.marked(part, site, phi, from_06) if self.cited else phi


def _on_top(own: Deposit, before: Deposit | None, symbol: str) -> Deposit:
    if before is None:
        return own
    meaning = "Decomposable carbon in the waste of the year so far"
    return own._replace(carbon=(before.carbon + own.carbon).named(symbol, meaning, "reading year-to-date", own.name))


def _site(part: SitePart) -> Landfill:
    return part.project.require(part.project.landfill, "landfill", "some waste would have been landfilled")


def _methane_correction(site: Landfill) -> Quantity:
    if site.water_table:
        return eq.correction_for_water_table(d=site.water_table.depth, h=site.water_table.height)
    return TABLES["landfill_mcf"](site.require(site.site, "site"))
