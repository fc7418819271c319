"""Biomass residues: their amounts and energy, the surplus test, and the penalty for diverting them."""

from functools import cached_property
from typing import Annotated, Generic, TypeVar

from cdmer.core.equation import equation
from cdmer.core.findings import Place, Problem, warning
from cdmer.core.quantity import (
    ONE,
    ZERO,
    Quantity,
    at_least,
    below,
    choose,
    constant,
    first_given,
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
    "A region's use of a residue must include the project's own, but is smaller.",
    "add the project's own use to the region's",
)
SURPLUS = Reading(
    "surplus",
    "A surplus holds when what is available is at least 1.25 times what is utilized; exactly 25% passes. With no "
    "check, or a failed one, leakage is not ruled out and the penalty applies.",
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
def surplus_holds(*, available: Quantity, utilized: Quantity) -> Quantity:
    """Leakage is ruled out: the region has at least 25% more than is utilized."""
    return at_least(available, SURPLUS_MARGIN * utilized)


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


def lots(part: Part[Model, Model], uses: dict[str, A], categories: dict[str, C]) -> list[Lot[C, A]]:
    """Reports every name that is not declared, and then stops the step."""
    for name, use in uses.items():
        with part.attempt():
            declared(name, categories, "biomass", use.place)
            check_stock(part, use, use.as_given, is_biomass=True)
    return [Lot(name, use, categories) for name, use in uses.items()]


def leakage_ruled_out(
    part: Part[Model, Model], lot: Lot[C, A], check: SurplusCheck | None, reference: str, reading: Reading | None = None
) -> Quantity:
    """Whether a residue's surplus test or demonstration holds. If not, it warns and relies on `reading`."""
    part.rely(SURPLUS)
    place: Place = lot.use.at("leakage_check")
    approach = check.approach if check else ""
    if check is None:
        ruled_out, why = verdict(False, "no leakage check", place), "it has no `leakage_check`"
    elif check.demonstrated is not None:
        ruled_out = verdict(check.demonstrated, f"approach {approach}", check.at("demonstrated"))
        why = "its demonstration does not hold"
    else:
        part.rely(THRESHOLDS)
        available, utilized = check.need("available"), check.need("utilized")
        ruled_out = surplus_holds(available=available, utilized=utilized).of(lot.name).citing(reference)
        why = ""
        own = lot.dry if lot.dry.known else lot.use.as_given
        own = part.so_far(own.named("BF_own", "The project's own use of the residue", reference, lot.name))
        if own.unit is TONNES and below(utilized, own).holds:
            message = f"the region utilizes {figure(utilized.value)} t, less than the project's {figure(own.value)} t"
            message += " of dry matter" if lot.dry.known else ""
            part.report(SURPLUS_OMITS_PROJECT.at(check.at("utilized"), message, reference=reference))

    def not_ruled_out(now: Now) -> Problem:
        cause = (
            why
            or f"{figure(now(available))} t available is less than 1.25 times the {figure(now(utilized))} t utilized"
        )
        message = f"leakage is not ruled out for {quoted(lot.name)}: {cause}, so the penalty applies"
        return LEAKAGE_NOT_RULED_OUT.at(place, message, reference=reference)

    if positive(lot.use.as_given).holds:
        part.warn_unless(ruled_out, not_ruled_out, reading)
    return ruled_out


def penalty(part: Part[WithLeakageFactor, WithLeakageFactor], diverted: list[Quantity]) -> Quantity:
    return diversion_penalty(EF_CO2_LE=part.need("leakage_factor", "the leakage penalty applies"), diverted=diverted)
