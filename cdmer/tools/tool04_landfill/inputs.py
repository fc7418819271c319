"""The keys that describe a landfill and how a waste decays in it."""

import re
from typing import Annotated

from cdmer.core.findings import Incomplete
from cdmer.core.quantity import at_most
from cdmer.engine import codes
from cdmer.reading.containers import Named, Years
from cdmer.reading.defaults import tables_beside
from cdmer.reading.kinds import Choice, Plain
from cdmer.reading.measures import ABOVE_ZERO, Bare, Limits, Measure, Ratio
from cdmer.reading.model import Model
from cdmer.reading.nodes import Scalar
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated
from cdmer.tools.biomass import BiomassAmount, Category
from cdmer.tools.gwp import WithGwp

TABLES = tables_beside(__file__, "defaults")
NEW_DEFAULTS_FROM = 6
_CARBON = Limits((0.001, 1), (0.01, 0.6))


class ToolVersion(Plain):
    example = "a version from `02` to `08`"

    def read_text(self, node: Scalar) -> int:
        match = re.fullmatch(r"[vV]?0?([2-8])(\.[0-9]){0,2}", node.text)
        if not match:
            raise self.refuse(node)
        return int(match[1])


class WaterTable(Model):
    """A water table above the bottom of the site, from version 06 on; it sets the MCF instead of `site`."""

    depth: Annotated[Stated, Measure("d", "m", "Depth of the site", ABOVE_ZERO)]
    height: Annotated[Stated, Measure("h", "m", "Height of the water table above its bottom", ABOVE_ZERO)]

    def check(self) -> None:
        if at_most(self.height, self.depth).fails:
            message = "the water table stands higher than the site is deep"
            raise Incomplete(
                codes.INCONSISTENT_VALUES.at(self.height.place, message, "measure `height` from the bottom")
            )


class Landfill(Model):
    """The site where the waste would have been dumped."""

    tool_version: Annotated[
        int, ToolVersion("Version of TOOL04").hinted("02-05 share one set of defaults, and 06-08 another")
    ]
    climate: Annotated[
        str,
        Choice(TABLES["decay_rate"].columns, "Climate at the site").hinted(
            "tropical is above 20 °C on average, and wet is over 1,000 mm of rain there, or elsewhere more than can "
            "evaporate"
        ),
    ]
    site: Annotated[str | None, Choice(TABLES["landfill_mcf"].rows, "Type of site").hinted("deep is 5 m or more")] = (
        None
    )
    water_table: Annotated[WaterTable | None, Section(WaterTable)] = None
    oxidation: Annotated[Stated | None, Ratio("OX", "Oxidation factor").hinted("0.1 from version 06 on")] = None
    model_correction: Annotated[
        Stated | None,
        Ratio("phi", "Model correction factor").hinted("the baseline's own, at most 0.9 before version 06"),
    ] = None

    def check(self) -> None:
        if not self.has("water_table"):
            self.require(self.site, "site")
        if self.tool_version < NEW_DEFAULTS_FROM:
            self.forbid("water_table", "TOOL04 has it from version 06 on", "give `site` instead")
            phi = self.model_correction
            if phi is not None and phi.value > TABLES["model_correction"]("before_06").value + 1e-9:
                self.forbid("model_correction", "before version 06, TOOL04 allows no more than 0.9")
        elif self.oxidation is not None and abs(self.oxidation.value - TABLES["oxidation"]().value) > 1e-9:
            self.forbid("oxidation", "from version 06 on, TOOL04 fixes it at 0.1")


class Decay(Model):
    """How a waste would have decayed in the landfill."""

    waste_type: Annotated[
        str | None,
        Choice(TABLES["decay_rate"].rows, "Type of waste").hinted("its defaults apply, but straw has no default DOC"),
    ] = None
    doc_wet: Annotated[Stated | None, Ratio("DOC", "Degradable organic carbon in the wet mass", _CARBON, "tC/t")] = None
    doc_dry: Annotated[Stated | None, Ratio("DOC", "Degradable organic carbon in the dry mass", _CARBON, "tC/t")] = None
    rate: Annotated[Stated | None, Bare("k", "Decay rate, per year", Limits((0.001, 2), (0.01, 0.7)))] = None
    methane_potential: Annotated[
        Stated | None, Measure("BMP", "tCH4/t", "Biochemical methane potential, per wet tonne", Limits((0, 0.7)))
    ] = None
    decomposable: Annotated[
        Stated | None, Ratio("DOC_f", "Share of the degradable carbon that decomposes", Limits((0, 1), (0, 0.8)))
    ] = None

    def check(self) -> None:
        for first, second in (("doc_wet", "doc_dry"), ("methane_potential", "decomposable")):
            if self.has(first):
                self.forbid(second, f"`{first}` is given too", f"keep one of `{first}` and `{second}`")


class Decaying(Model):
    decay: Annotated[Decay | None, Section(Decay)] = None


class Waste(Decaying, Category):
    """A type of waste."""


class WasteAmount(Decaying, BiomassAmount):
    """An amount of waste."""


class EarlierYear(Model):
    """A year of the crediting period, or its first days, that the file leaves out."""

    waste: Annotated[
        dict[str, WasteAmount],
        Named(Section(WasteAmount), "Waste of eligible days that counted as landfilled in the baseline", none=True),
    ]


def earlier_years_of(model: type[EarlierYear]) -> Years:
    return Years(Section(model), "What the years before the first entry landfilled", name_items=True, with_gaps=True)


class WithCapture(WithGwp):
    """For the entry of a methodology that counts landfill methane."""

    landfill_capture: Annotated[
        Stated | None, Ratio("f", "Share of the landfill's methane that would be captured and destroyed", none=True)
    ] = None


class WithLandfill(WithCapture):
    """For its top level."""

    landfill: Annotated[Landfill | None, Section(Landfill)] = None
