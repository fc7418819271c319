"""Holds the keys that replace TOOL04's defaults against its text."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cdmer.core import operations as op
from cdmer.core.quantity import Quantity, absent, constant
from cdmer.core.wording import figure
from cdmer.engine.deviations import deviating
from cdmer.tools.tool04_landfill.decay import Factors, SitePart
from cdmer.tools.tool04_landfill.inputs import NEW_DEFAULTS_FROM, TABLES, Decay, Landfill

_TEXT = "TOOL04 v06.0.1"
_SLUDGE_RATE = 0.03
_SLUDGE_CARBON = (0.09, 0.05)  # industrial and domestic, wet


def allowed_factors(part: SitePart, site: Landfill, decay: Decay, typed: Factors) -> Factors:
    """The same values, with those marked that the text does not allow."""
    return typed._replace(
        DOC=_carbon(part, site, decay, typed.DOC),
        DOC_f=_decomposable(part, site, decay, typed.DOC_f),
        k=_rate(part, site, decay, typed.k),
    )


def _among(typed: Quantity, values: Iterable[float]) -> bool:
    return any(math.isclose(typed.value, value, rel_tol=op.TOLERANCE) for value in values)


def _rate(part: SitePart, site: Landfill, decay: Decay, k: Quantity) -> Quantity:
    table = TABLES["decay_rate"]
    if decay.rate is None:
        return k
    if decay.waste_type is not None:
        by_text, help = table(decay.waste_type, site.climate), "remove `rate`"
        message = f"TOOL04 sets the decay rate of {decay.waste_type} in this climate at {figure(by_text.value)}"
    elif _among(k, [_SLUDGE_RATE, *(table(row, site.climate).value for row in table.rows)]):
        return k
    else:
        by_text, help = absent(), "give the most similar `waste_type` in place of `rate`"
        message = "TOOL04 takes decay rates from its table, which has no such rate for this climate"
    return deviating(part, k, by_text, decay.at("rate"), message, help, f"{_TEXT}, table 5")


def _carbon(part: SitePart, site: Landfill, decay: Decay, DOC: Quantity) -> Quantity:
    key, basis = ("doc_wet", "wet") if decay.has("doc_wet") else ("doc_dry", "dry")
    # Under a methane potential the DOC cancels out.
    if site.tool_version >= NEW_DEFAULTS_FROM or not decay.has(key) or decay.has("methane_potential"):
        return DOC
    table = TABLES["degradable_carbon"]
    if decay.waste_type is not None and decay.waste_type in table.rows:
        by_text = table(decay.waste_type, basis)
    elif _among(DOC, [*(table(row, basis).value for row in table.rows), *_SLUDGE_CARBON * (basis == "wet")]):
        return DOC
    else:
        by_text = absent()
    message = "TOOL04 allows a measured DOC only from version 06 on"
    help = "use the default of the most similar `waste_type`, or follow a later `tool_version`"
    return deviating(part, DOC, by_text, decay.at(key), message, help, f"{_TEXT}, history of version 06.0.0")


def _decomposable(part: SitePart, site: Landfill, decay: Decay, DOC_f: Quantity) -> Quantity:
    if decay.decomposable is None:
        return DOC_f
    if site.tool_version < NEW_DEFAULTS_FROM:
        by_text, help = TABLES["decomposable"](), "remove `decomposable`"
        message = "TOOL04 has a default of 50% for the decomposable share, and takes no stated one"
    else:
        # Its default is for municipal waste, which none of the methodologies takes.
        by_text, help = absent(), "give the measured `methane_potential` in place of `decomposable`"
        message = "for a residue, TOOL04 derives the decomposable share from a measured methane potential"
    return deviating(part, DOC_f, by_text, decay.at("decomposable"), message, help, f"{_TEXT}, table 1 and eq. 11")


def as_fixed(part: SitePart, restating: Decay, typed: Quantity, by_text: Quantity) -> Quantity:
    """A figure from an entry's own `decay`, against the one from the `decay` that holds for the crediting period."""
    message = "this changes how the waste decays, which TOOL04 determines once for the crediting period"
    help = "state `decay` once, under the top-level `biomass`; a different waste needs a name of its own"
    reference = f"{_TEXT}, table 1, and the parameters DOC_j and BMP_j"
    return deviating(part, typed, by_text, restating.place, message, help, reference)


def allowed_correction(
    part: SitePart, site: Landfill, phi: Quantity, default: Quantity, wastes: Sequence[tuple[Decay, Factors]]
) -> Quantity:
    """A stated model correction, which may be the default or what the uncertainty analysis gives."""
    if site.tool_version < NEW_DEFAULTS_FROM:
        return phi
    most = max(default.value, round(1 / (1 + _least_uncertainty(site, wastes)), 3))
    if phi.value <= most:
        return phi
    message = f"neither TOOL04's default nor its uncertainty analysis gives more than {most:g} for this waste and site"
    help = "remove `model_correction`, or check the factors of the analysis"
    reference = f"{_TEXT}, eq. 3 and 4, tables 2 and 3"
    return deviating(part, phi, constant(most), site.at("model_correction"), message, help, reference)


def _least_uncertainty(site: Landfill, wastes: Sequence[tuple[Decay, Factors]]) -> float:
    """Eq. 3, with each factor of table 2 at its lower value unless the file rules that out."""
    fastest = max((factors.k.value for _, factors in wastes), default=math.inf)
    rapid = fastest >= TABLES["decay_rate"]("food", site.climate).value
    measured = any(decay.has("doc_wet") or decay.has("doc_dry") for decay, _ in wastes)
    a = 0.02
    b = 0.05 if measured else 0.10
    c = 0.05 if rapid or site.climate.startswith("tropical") else 0.15
    d = 0 if rapid else 0.05
    e = 2 / 5 if site.site == "unmanaged_shallow" else 0  # 2 over the depth, which is under 5 m or has no known limit
    g = 0.05 if fastest > 0.2 else 0.20
    return math.hypot(a, b, c, d, e, g)


class CitesVersion06(NamedTuple):
    """A methodology that cites the tool by the title that it has from version 06 on."""

    methodology: str

    def marked(self, part: SitePart, site: Landfill, typed: Quantity, from_06: Quantity) -> Quantity:
        if site.tool_version >= NEW_DEFAULTS_FROM:
            return typed
        message = (
            f"{self.methodology} cites TOOL04 from version 06 on, which has a lower model correction, fixes "
            "oxidation at 0.1 and needs a measured methane potential"
        )
        help = 'write `tool_version: "06"` or later, without `oxidation`, and give each waste its `methane_potential`'
        reference = f"{self.methodology}, sources; {_TEXT}, history of version 06.0.0"
        return deviating(part, typed, from_06, site.at("tool_version"), message, help, reference)
