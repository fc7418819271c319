"""Biomass residues: their amounts and energy, the surplus test, and the penalty for diverting them."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Annotated, Generic, NamedTuple, TypeVar

from cdmer.core.equation import equation
from cdmer.core.findings import Place, Problem, warning
from cdmer.core.quantity import (
    ONE,
    ZERO,
    Quantity,
    all_of,
    at_least,
    below,
    choose,
    constant,
    first_given,
    highest,
    nothing,
    positive,
    total,
    verdict,
)
from cdmer.core.readings import THRESHOLDS, Reading
from cdmer.core.units import TONNES, Unit
from cdmer.core.wording import figure, joined, quoted
from cdmer.engine.parts import Now, Part
from cdmer.reading.kinds import Flag, Text
from cdmer.reading.measures import LIQUID, STANDING, Limits, Measure, Monitoring, Ratio
from cdmer.reading.model import Model, declared, restated
from cdmer.reading.stated import Stated
from cdmer.tools.amounts import Dense, basis_of, in_unit
from cdmer.tools.stock import Stocked, check_stock
from cdmer.tools.tool03_fuel.combustion import CO2_FACTOR_LIMITS

SURPLUS_MARGIN = constant(1.25)

LEAKAGE_NOT_RULED_OUT = warning(
    "leakage-not-ruled-out",
    "Leakage from diverting a residue is not ruled out, so the penalty applies.",
    "add a `leakage_check` that holds, or acknowledge the penalty",
)
SURPLUS_OMITS_PROJECT = warning(
    "surplus-omits-project",
    "A region's use of a residue must include the project's own, but is smaller. The project's is taken instead.",
    "add the project's own use to the region's",
)
SURPLUS = Reading(
    "surplus",
    "A surplus holds when what is available is at least 1.25 times what is utilized; exactly 25% passes. With no "
    "check, or a failed one, leakage is not ruled out and the penalty applies. What is utilized is at least the "
    "project's own dry mass in the year so far, of all categories with that `type`; a category without one stands "
    "alone, and a volume counts only with a `density`. Where that use outgrows the statistics of an earlier part of "
    "the year, the later part pays that part's penalty and gives back any baseline methane that hung on the surplus.",
)

_AMOUNT = Monitoring(of_residue=True)
_NCV_LIMITS = {"GJ/t": Limits((1, 60), (5, 45)), "GJ/m3": Limits((0.5, 60)), LIQUID: Limits((0.5, 60))}


class WithLeakageFactor(Model):
    """For the top level and the entry of a methodology that prices diverted residues."""

    leakage_factor: Annotated[
        Stated | None,
        Measure("EF_CO2_LE", "tCO2/GJ", "CO2 factor of the country's most carbon-intensive fuel", CO2_FACTOR_LIMITS),
    ] = None


class BiomassProperties(Dense):
    ncv: Annotated[
        Stated | None,
        Measure(
            "NCV",
            ("GJ/t", "GJ/m3"),
            "Net calorific value, per dry tonne or per volume",
            _NCV_LIMITS,
            monitoring=Monitoring(6, of_residue=True),
        ),
    ] = None


class Category(BiomassProperties):
    """A category of biomass: one type, from one source, with one fate."""

    type: Annotated[str, Text("Type of biomass").hinted("such as rice husks")] = ""
    source: Annotated[str, Text("Source of the biomass")] = ""


class BiomassAmount(Stocked, BiomassProperties):
    """An amount of biomass, with any properties that hold for this year alone."""

    wet: Annotated[Stated | None, Measure("BF_wet", "t", "Mass as received", monitoring=_AMOUNT)] = None
    dry: Annotated[Stated | None, Measure("BF", "t", "Dry mass", monitoring=_AMOUNT)] = None
    volume: Annotated[Stated | None, Measure("BF", "m3", "Volume of a liquid residue")] = None
    moisture: Annotated[Stated | None, Ratio("MC", "Water as a share of the wet mass", Limits((0, 0.99)))] = None

    def check(self) -> None:
        if self.one_of("wet", "dry", "volume") == "volume":
            self.forbid("moisture", "a volume is not dried")

    @property
    def as_given(self) -> Stated:
        given = self.wet if self.wet is not None else self.dry if self.dry is not None else self.volume
        assert given is not None, "`check` sees to that"
        return given


class SurplusCheck(Model):
    """Evidence that using a residue takes it from no other user."""

    approach: Annotated[str, Text()]  # each text narrows it
    available: Annotated[
        Stated | None,
        Measure("BF_available", "t", "Amount available in the region", monitoring=STANDING).hinted(
            "wet or dry, as `utilized` is"
        ),
    ] = None
    utilized: Annotated[
        Stated | None,
        Measure("BF_utilized", "t", "Amount utilized in the region, the project's included", monitoring=STANDING),
    ] = None
    demonstrated: Annotated[bool | None, Flag("Whether the approach's demonstration holds this year")] = None

    def takes_only(self, *keys: str) -> None:
        for key in self.fields():
            if key != "approach" and key not in keys:
                self.forbid(key, f"the approach `{self.approach}` does not use it")
        for key in keys:
            self.require(self.get(key), key)


@equation("adjustment for moisture", symbol="BF", unit="t")
def dry_mass(*, wet: Quantity, moisture: Quantity) -> Quantity:
    """Dry mass."""
    return wet * (ONE - moisture)


@equation("adjustment for moisture", symbol="BF_wet", unit="t")
def wet_mass(*, dry: Quantity, moisture: Quantity) -> Quantity:
    """Wet mass."""
    return dry / (ONE - moisture)


@equation("reading surplus", symbol="ruled_out", unit="yes/no")
def surplus_holds(*, available: Quantity, utilized: Quantity, own: Quantity = ZERO) -> Quantity:
    """Leakage is ruled out: the region has at least 25% more than is utilized, by the project too."""
    return all_of(positive(available), at_least(available, SURPLUS_MARGIN * highest(utilized, own)))


@equation("reading surplus", symbol="lapsed", unit="yes/no")
def surplus_lapses(*, held: Quantity, holds: Quantity) -> Quantity:
    """An earlier part's surplus held until this part's use."""
    return choose(holds, verdict(False, "the surplus still holds"), held)


@equation("reading surplus", symbol="LE_lapsed", unit="tCO2")
def lapsed_penalty(*, lapsed: Quantity, penalty: Quantity) -> Quantity:
    """Penalty of an earlier part whose surplus no longer holds."""
    return choose(lapsed, penalty, ZERO)


@equation("reading surplus", symbol="LE", unit="tCO2")
def penalty_with_lapses(*, own: Quantity, lapsed: list[Quantity]) -> Quantity:
    """Leakage from diverting residues, with that of earlier parts whose surplus no longer holds."""
    return total([own, *lapsed])


@equation("reading surplus", symbol="E_diverted", unit="GJ")
def diverted_energy(*, ruled_out: Quantity, energy: Quantity) -> Quantity:
    """Energy of a residue whose leakage is not ruled out."""
    return choose(ruled_out, ZERO, energy)


@equation("TOOL16 eq. 9", symbol="LE", unit="tCO2")
def diversion_penalty(*, EF_CO2_LE: Quantity, diverted: list[Quantity]) -> Quantity:
    """Leakage from diverting residues, as if fossil fuel replaced them."""
    if not diverted:
        return nothing("tCO2", "no residue is diverted")
    energy = total(diverted)
    # A project that diverts nothing need not state the factor.
    return EF_CO2_LE * energy if EF_CO2_LE.known else choose(positive(energy), EF_CO2_LE * energy, ZERO)


C = TypeVar("C", bound=Category, covariant=True)
A = TypeVar("A", bound=BiomassAmount, covariant=True)


class Lot(Generic[C, A]):
    """A year's amount of one category, seen together with what the project declares about that category."""

    def __init__(self, name: str, use: A, categories: dict[str, C]) -> None:
        self.name, self.use = name, use
        self.category = declared(name, categories, "biomass", use.place)

    @property
    def residue_type(self) -> tuple[str, str]:
        """Equal for the categories that a region's statistics count together."""
        named = " ".join(self.category.type.casefold().split())
        return named, "" if named else self.name

    def owner_of(self, key: str) -> Model:
        """The amount if it restates a property, else the category."""
        self.category.get(key)  # what it says for other days is not unused
        return self.use if self.use.has(key) else self.category

    @cached_property
    def ncv(self) -> Quantity:
        return self.owner_of("ncv").need("ncv")

    @property
    def as_carried(self) -> Quantity:
        """Wet, where that is known."""
        return first_given(None if self.use.dry is None else self.wetted(self.use.dry), self.use.as_given)

    @cached_property
    def dry(self) -> Quantity:
        """Dry tonnes, or the volume of a liquid."""
        return self.dried(self.use.as_given)

    def dried(self, amount: Quantity, portion: str = "") -> Quantity:
        """The dry matter in an amount that is on the same basis as the one given."""
        if self.use.wet is None:
            return amount
        moisture = self.use.need("moisture", "the dry mass is needed, and `wet` is given")
        return dry_mass(wet=amount, moisture=moisture).of(joined(self.use.subject, portion))

    def wetted(self, dry: Quantity, portion: str = "") -> Quantity | None:
        """The wet mass of some of the dry matter, if the moisture is known."""
        if self.use.moisture is None:
            return None
        return wet_mass(dry=dry, moisture=self.use.moisture).of(joined(self.use.subject, portion))

    def _in_unit(self, amount: Quantity, wanted: Unit, needed_by: str) -> Quantity:
        density = restated(self.use.density, self.category.density)
        return in_unit(amount, wanted, density, needed_by, f"biomass.{self.name}", self.use.as_given.place)

    def energy(self, dry: Quantity) -> Quantity:
        return self._in_unit(dry, basis_of(self.ncv), "ncv") * self.ncv

    def tonnes(self, dry: Quantity, needed_by: str) -> Quantity:
        return self._in_unit(dry, TONNES, needed_by)


AnyLot = Lot[Category, BiomassAmount]
PricedPart = Part[WithLeakageFactor, WithLeakageFactor]


class _Used(dict[tuple[int, tuple[str, str]], dict[tuple[date, str], AnyLot]]):
    """The lots so far: by year and type of residue, and then by their part's first day and their name."""


def lots(part: Part[Model, Model], uses: dict[str, A], categories: dict[str, C]) -> list[Lot[C, A]]:
    """Reports every name that is not declared, and then stops the step."""
    for name, use in uses.items():
        with part.attempt():
            declared(name, categories, "biomass", use.place)
            check_stock(part, use, use.as_given, is_biomass=True)
    found = [Lot(name, use, categories) for name, use in uses.items()]
    for lot in found:
        used = part.run.memory(_Used).setdefault((part.days.year, lot.residue_type), {})
        used[part.days.span.first, lot.name] = lot
    return found


def _own_use(part: Part[Model, Model], lot: AnyLot, reference: str) -> Quantity:
    """Of the lot's type in the year so far. Statistics may be wet or dry, so the dry mass is the least it can be."""

    def mass(each: AnyLot) -> Quantity:
        if each.use.volume is None:
            return each.dry if each.dry.known else each.use.as_given
        return each.tonnes(each.dry, "leakage_check") if each.owner_of("density").has("density") else ZERO

    def combined() -> Quantity:
        used = part.run.memory(_Used)[part.days.year, lot.residue_type].values()
        meaning = "The project's own use of this type of residue, in the year so far"
        return total(map(mass, used)).named("BF_own", meaning, reference, "".join(lot.residue_type))

    return part.once(f"BF_own {lot.residue_type}", combined)


@dataclass
class _Surplus:
    """A part's test of a surplus, which the year's later use can undo."""

    part: PricedPart
    lot: AnyLot
    energy: Quantity
    available: Quantity
    utilized: Quantity
    reference: str
    holds: Quantity


class _Surpluses(dict[int, list[_Surplus]]):
    """By year."""


class Lapse(NamedTuple):
    """Whether the surplus of an earlier part's lot ends with this part, and the penalty that then falls due."""

    lot: AnyLot
    lapsed: Quantity
    penalty: Quantity


class _Lapses(dict[date, list[Lapse]]):
    """By the first day of the part that finds them."""


def leakage_ruled_out(
    part: PricedPart,
    lot: AnyLot,
    check: SurplusCheck | None,
    energy: Quantity,
    reference: str,
    reading: Reading | None = None,
) -> Quantity:
    """Whether a residue's surplus test or demonstration holds. If not, it warns and relies on `reading`.

    `energy` is what pays the penalty should the surplus lapse later in the year.
    """
    part.rely(SURPLUS)
    place: Place = lot.use.at("leakage_check")
    approach = check.approach if check else ""
    if check is None:
        ruled_out, why = verdict(False, "no leakage check", place), "it has no `leakage_check`"
    elif check.demonstrated is not None:
        stated = verdict(check.demonstrated, f"approach {approach}", check.at("demonstrated"))
        meaning = f"Leakage is ruled out: the project declares that the demonstration of approach {approach} holds"
        ruled_out = stated.named("demonstrated", meaning, subject=lot.name)
        why = "its demonstration does not hold"
    else:
        part.rely(THRESHOLDS)
        available, utilized, own = check.need("available"), check.need("utilized"), _own_use(part, lot, reference)
        ruled_out = surplus_holds(available=available, utilized=utilized, own=own).of(lot.name).citing(reference)
        why = ""
        tested = _Surplus(part, lot, energy, available, utilized, reference, ruled_out)
        part.run.memory(_Surpluses).setdefault(part.days.year, []).append(tested)
        if below(utilized, own).holds:
            message = f"the region utilizes {figure(utilized.value)} t, less than the project's {figure(own.value)} t"
            message += " of dry matter" if lot.dry.known else ""
            part.report(SURPLUS_OMITS_PROJECT.at(check.at("utilized"), message, reference=reference))

    def not_ruled_out(now: Now) -> Problem:
        cause = why
        if not cause:
            by_project = now(own) > now(utilized)
            used = f"{figure(max(now(own), now(utilized)))} t {'that the project uses' if by_project else 'utilized'}"
            cause = f"{figure(now(available))} t available is less than 1.25 times the {used}"
            cause = cause if now(available) else "none is available in the region"
        message = f"leakage is not ruled out for {quoted(lot.name)}: {cause}, so the penalty applies"
        return LEAKAGE_NOT_RULED_OUT.at(place, message, reference=reference)

    if positive(lot.use.as_given).holds:
        part.warn_unless(ruled_out, not_ruled_out, reading)
    return ruled_out


def lapses(part: PricedPart) -> list[Lapse]:
    """Tests the year's earlier surpluses again, where this part uses more of their type."""
    found, first_day = part.run.memory(_Lapses), part.days.span.first
    if first_day not in found:
        found[first_day] = []
        for earlier in part.run.memory(_Surpluses).get(part.days.year, []):
            used = part.run.memory(_Used)[part.days.year, earlier.lot.residue_type]
            more = next((lot for (day, _), lot in used.items() if day == first_day), None)
            if earlier.part is not part and more:
                found[first_day].append(_tested_again(part, earlier, more))
    return found[first_day]


def _tested_again(part: PricedPart, earlier: _Surplus, more: AnyLot) -> Lapse:
    own, subject = _own_use(part, more, earlier.reference), joined(earlier.lot.name, earlier.part.name)
    holds = surplus_holds(available=earlier.available, utilized=earlier.utilized, own=own).of(subject)
    lapsed = surplus_lapses(held=earlier.holds, holds=holds).of(subject)
    earlier.holds = holds

    def outgrown(now: Now) -> Problem:
        message = (
            f"the project uses {figure(now(own))} t in {part.year_so_far}, too much for the surplus of "
            f"{quoted(earlier.lot.name)} stated earlier in the year, so the penalty for those days is paid here"
        )
        help = "check the earlier `available`, or acknowledge the penalty"
        return LEAKAGE_NOT_RULED_OUT.at(more.use.place, message, help, earlier.reference)

    part.warn_unless(choose(lapsed, holds, verdict(True, "no surplus lapses")), outgrown)
    due = penalty(earlier.part, [earlier.energy]).called("LE_if_lapsed").citing("reading surplus").of(subject)
    return Lapse(earlier.lot, lapsed, lapsed_penalty(lapsed=lapsed, penalty=due).of(subject))


def penalty(part: PricedPart, diverted: list[Quantity]) -> Quantity:
    return diversion_penalty(EF_CO2_LE=part.need("leakage_factor", "the leakage penalty applies"), diverted=diverted)


def leakage(part: PricedPart, diverted: list[Quantity], reference: str) -> Quantity:
    """All that a part pays for diverting residues, by the equation of the project's own text."""
    own, lapsed = penalty(part, diverted).citing(reference), [each.penalty for each in lapses(part)]
    return penalty_with_lapses(own=own.called("LE_part"), lapsed=lapsed).citing(reference) if lapsed else own
