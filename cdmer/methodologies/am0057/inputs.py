"""The keys of an AM0057 project."""

from typing import Annotated

from cdmer.engine.applicability import Declarations
from cdmer.engine.methodology import Version
from cdmer.engine.project import REGION_RADIUS, Project, WithGridLosses, Year
from cdmer.engine.scenarios import Alternatives, Considered
from cdmer.methodologies.am0057.scenarios import APPROACHES, CONDITIONS, PAPER, WASTE
from cdmer.reading.containers import Named, Years
from cdmer.reading.kinds import Choice, OneOf, Word
from cdmer.reading.measures import Measure, Monitoring
from cdmer.reading.model import Model
from cdmer.reading.sections import Section
from cdmer.reading.stated import Stated
from cdmer.tools.biomass import BiomassAmount, Category, SurplusCheck
from cdmer.tools.tool04_landfill.inputs import CAPTURE, Decay, Landfill

_RULED_OUT = {
    "virgin_pulp": "the paper replaces virgin pulp from wood",
    "negligible_recycling": "the region hardly uses recycled paper for this quality",
}


class Baseline(Model):
    """What would have happened without the project."""

    waste: Annotated[str, WASTE.kind]
    paper: Annotated[str, PAPER.kind]
    alternatives: Annotated[dict[str, Considered], Alternatives(WASTE, PAPER)] = {}


class RecycledPaper(Model):
    """Whether the plant's paper can displace recycled paper."""

    ruled_out: Annotated[str | None, Choice(_RULED_OUT, "Why it cannot")] = None
    collected_before: Annotated[
        Stated | None, Measure("P_collected_0", "t", "Paper collected for recycling in the year before the project")
    ] = None

    def check(self) -> None:
        self.one_of("ruled_out", "collected_before")


class Decaying(Model):
    decay: Annotated[Decay | None, Section(Decay)] = None


class Waste(Decaying, Category):
    """A type of agricultural waste."""


class LeakageCheck(SurplusCheck):
    """Evidence that rules out leakage."""

    approach: Annotated[str, Choice(APPROACHES, "The approach")]

    def check(self) -> None:
        self.takes_only(*(("available", "utilized") if self.approach == "L1" else ("demonstrated",)))


class Delivered(Decaying, BiomassAmount):
    """All of one waste that was delivered in the year, with any properties that hold for this year alone."""

    feedstock: Annotated[
        Stated | str,
        OneOf(
            Choice([Word.ALL, Word.NONE]),
            Measure("BF_feedstock", ("t", "m3"), "What went into pulp, on the same basis"),
        ),
    ]
    leakage_check: Annotated[LeakageCheck | None, Section(LeakageCheck)] = None


class Paper(Model):
    """The plant's paper, and the region's recycling."""

    produced: Annotated[Stated, Measure("P_produced", "t", "Paper produced by the plant")]
    collected_for_recycling: Annotated[
        Stated,
        Measure(
            "P_collected",
            "t",
            "Paper collected for recycling in the country or region, in the whole year",
            monitoring=Monitoring(whole_year=True),
        ),
    ]


class Settings(WithGridLosses):
    landfill_capture: Annotated[Stated | None, CAPTURE] = None


class MonitoredYear(Settings, Year):
    """What was monitored in one year."""

    biomass: Annotated[dict[str, Delivered], Named(Section(Delivered), "Agricultural waste delivered", none=True)]
    paper: Annotated[Paper | None, Section(Paper)] = None


class AM0057(Settings, Project):
    """Pulp and paper from agricultural waste that would have been landfilled."""

    methodology: Annotated[str, Choice(["AM0057", "AM00XX"], "The methodology; its draft is numbered AM00XX")]
    version: Annotated[str, Version("draft")]
    applicability: Annotated[dict[str, bool | str], Declarations(CONDITIONS)] = {}
    baseline: Annotated[Baseline, Section(Baseline)]
    recycled_paper: Annotated[RecycledPaper, Section(RecycledPaper)]
    region_radius: Annotated[Stated | None, REGION_RADIUS] = None
    landfill: Annotated[Landfill, Section(Landfill)]
    biomass: Annotated[dict[str, Waste], Named(Section(Waste), "The types of waste, by your own names")] = {}
    monitoring: Annotated[dict[int, MonitoredYear], Years(Section(MonitoredYear), "The monitored years")]
