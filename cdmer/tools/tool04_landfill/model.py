"""A landfill that takes waste year by year, and the methane that it gives off."""

from typing import NamedTuple

from cdmer.core.equation import or_absent
from cdmer.core.findings import Incomplete
from cdmer.core.quantity import ONE, ZERO, Quantity, absent, at_most, choose, constant, first_given, nothing
from cdmer.core.readings import Reading
from cdmer.core.wording import percent
from cdmer.engine.days import Days
from cdmer.engine.parts import Part
from cdmer.reading import codes as reading_codes
from cdmer.reading.model import Model, restated
from cdmer.tools import gwp
from cdmer.tools.biomass import Lot
from cdmer.tools.tool04_landfill import equations as eq
from cdmer.tools.tool04_landfill.inputs import (
    NEW_DEFAULTS_FROM,
    TABLES,
    Decay,
    Landfill,
    Waste,
    WasteAmount,
    WithCapture,
    WithLandfill,
)

LANDFILLED_MASS = Reading(
    "landfilled-mass",
    "Landfilled mass is wet where the wet mass is known, with the wet DOC, and otherwise dry, with the dry DOC. A "
    "stated `doc_wet` or `doc_dry` sets the basis, and a methane potential needs the wet mass. A volume times its "
    "density is a wet mass. Waste keeps decaying in later years, whatever happens to its category then.",
)


LandfillPart = Part[WithLandfill, WithCapture]
SitePart = Part[WithLandfill, Model]
WasteLot = Lot[Waste, WasteAmount]


class Deposit(NamedTuple):
    year: int
    name: str
    carbon: Quantity
    rate: Quantity


class Dump:
    """The waste of the years so far. `for_leakage` waste takes no model correction."""

    def __init__(self, *, for_leakage: bool = False) -> None:
        self.for_leakage = for_leakage
        self.deposits: dict[tuple[int, str, int], Deposit] = {}  # by year, name and the identity of the rate
        self._resumed: tuple[Days, Quantity] | None = None
        self._decayed: dict[tuple[int, int], tuple[Deposit, Quantity]] = {}  # by year and the identity of the deposit

    def add_lot(
        self, part: SitePart, lot: WasteLot, wet: Quantity | None, dry: Quantity, counts: Quantity | None = None
    ) -> None:
        """Deposits part of a lot, given as wet mass (if known) and as dry matter, where `counts` holds."""
        with part.attempt():
            part.rely(LANDFILLED_MASS)
            site = _site(part)
            decay = lot.category.require(
                restated(lot.use.decay, lot.category.decay), "decay", "this waste would have been landfilled"
            )
            _check_wet_carbon(part, lot, decay)
            mass, DOC = _mass_and_carbon(lot, decay, wet, dry)
            W = mass if counts is None else choose(counts, mass, ZERO)
            k = decay.rate if decay.rate is not None else TABLES["decay_rate"](_waste_type(decay, "rate"), site.climate)
            self._add(part, lot.name, W, DOC, _decomposable(part, site, decay, DOC, lot.name), k)

    def add_default(self, part: SitePart, waste_type: str, wet: Quantity) -> None:
        DOC, k = TABLES["degradable_carbon"](waste_type, "wet"), TABLES["decay_rate"](waste_type, _site(part).climate)
        self._add(part, waste_type, wet, DOC, TABLES["decomposable"](), k)

    def _add(self, part: SitePart, name: str, W: Quantity, DOC: Quantity, DOC_f: Quantity, k: Quantity) -> None:
        carbon = eq.decomposable_carbon(W=W, DOC=DOC, DOC_f=DOC_f).of(self._named(name))
        key = part.days.year, self._named(name), id(k.origin or k)
        if (before := self.deposits.get(key)) is not None:
            meaning = "Decomposable carbon in the waste of the year so far"
            carbon = (before.carbon + carbon).named("DOC_deposited_ytd", meaning, "reading year-to-date", key[1])
        self.deposits[key] = Deposit(*key[:2], carbon, k)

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
        decayed = self._decayed_in(part)
        return eq.landfill_methane(
            phi=self._model_correction(site),
            f=part.need("landfill_capture"),
            GWP_CH4=gwp.methane(part),
            OX=first_given(site.oxidation, TABLES["oxidation"]()),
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
            so_far = self._sum(part) * (self._resumed[0].share + part.share_so_far) - self._resumed[1]
        else:
            so_far = self._sum(part) * part.share_so_far
        if part.slot.starts_year and part.slot.ends_year:
            return so_far
        meaning = "Carbon that decays in the days covered"
        return part.change(so_far.named("DOC_decayed_part", meaning, "TOOL04 eq. 1", self._named("waste")))

    def _model_correction(self, site: Landfill) -> Quantity:
        if self.for_leakage:
            return TABLES["model_correction"]("leakage")
        row = "before_06" if site.tool_version < NEW_DEFAULTS_FROM else site.climate.partition("_")[2]
        return first_given(site.model_correction, TABLES["model_correction"](row))


def _site(part: SitePart) -> Landfill:
    return part.project.require(part.project.landfill, "landfill", "some waste would have been landfilled")


def _methane_correction(site: Landfill) -> Quantity:
    if site.water_table:
        return eq.correction_for_water_table(d=site.water_table.depth, h=site.water_table.height)
    return TABLES["landfill_mcf"](site.require(site.site, "site"))


def _waste_type(decay: Decay, instead: str) -> str:
    return decay.require(decay.waste_type, "waste_type", f"there is no `{instead}` either")


def _check_wet_carbon(part: SitePart, lot: WasteLot, decay: Decay) -> None:
    """Catches a DOC of the dry matter that is given as `doc_wet`, which would multiply the baseline."""
    DOC, moisture = decay.doc_wet, lot.use.moisture
    if DOC is not None and moisture is not None and at_most(constant(DOC.value), ONE - moisture).fails:
        message = "there is more carbon in the wet mass than the waste's `moisture` leaves dry matter"
        help = "check both; if this is a share of the dry matter, write `doc_dry`"
        part.report(reading_codes.UNUSUAL_VALUE.at(DOC.place, message, help))


def _mass_and_carbon(lot: WasteLot, decay: Decay, wet: Quantity | None, dry: Quantity) -> tuple[Quantity, Quantity]:
    """The mass and the degradable carbon in it, on one basis."""
    by_potential = decay.methane_potential is not None
    if lot.use.volume is not None:
        decay.forbid("doc_dry", "a volume has no dry mass", "give `doc_wet`, or give the amount as a mass")
        wet = lot.tonnes(dry, "decay")
    if decay.doc_dry is not None and not by_potential:
        return dry, decay.doc_dry
    if wet is None and (by_potential or decay.doc_wet is not None):
        key = "methane_potential" if by_potential else "doc_wet"
        wet = absent(lot.use.lacks("moisture", f"`{key}` is per wet tonne"))
    if decay.doc_dry is not None and wet is not None:
        return wet, decay.doc_dry * (ONE - lot.use.need("moisture", "`methane_potential` is per wet tonne"))
    if decay.doc_wet is not None and wet is not None:
        return wet, decay.doc_wet
    key = "doc_dry" if wet is None else "doc_wet"
    waste_type, table = _waste_type(decay, key), TABLES["degradable_carbon"]
    if waste_type not in table.rows:
        raise Incomplete(decay.lacks(key, f"{waste_type} has no default"))
    return (dry, table(waste_type, "dry")) if wet is None else (wet, table(waste_type, "wet"))


def _decomposable(part: SitePart, site: Landfill, decay: Decay, DOC: Quantity, name: str) -> Quantity:
    if decay.decomposable is not None:
        return decay.decomposable
    if decay.methane_potential is None and site.tool_version < NEW_DEFAULTS_FROM:
        return TABLES["decomposable"]()
    BMP = decay.need("methane_potential", "from version 06 on, TOOL04 needs it, or `decomposable` for municipal waste")
    DOC_f = eq.decomposable_share(BMP=BMP, F=TABLES["methane_share"](), DOC=DOC).of(name)
    if at_most(DOC_f, ONE).fails:
        message = f"this potential would take {percent(DOC_f.value)} of the waste's degradable carbon"
        help = "check that it is in tonnes of methane per wet tonne of waste"
        part.report(reading_codes.IMPOSSIBLE_VALUE.at(decay.at("methane_potential"), message, help, "TOOL04 eq. 11"))
    return DOC_f
