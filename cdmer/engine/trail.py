"""All that stands behind a result's figures, for the reports."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from cdmer.core.readings import Reading
from cdmer.core.spans import Span
from cdmer.engine.calculation import Calculated, Worked
from cdmer.engine.ledger.carry_forward import Line
from cdmer.engine.project import Project
from cdmer.reading.views import View


@lru_cache(maxsize=1024)
def _cited(reference: str, methodology: str, edition: str) -> str:
    return re.sub(rf"\b{re.escape(methodology)}\b(?! v\d)", edition, reference)


class Edition(NamedTuple):
    """The text and version that a project follows."""

    methodology: str
    version: str
    title: str = ""

    def __str__(self) -> str:
        return f"{self.methodology} {'v' if self.version[:1].isdigit() else ''}{self.version}".strip()

    def cite(self, reference: str) -> str:
        """Adds the version to a citation of this text."""
        return _cited(reference, self.methodology, str(self)) if self.version else reference


class YearTrail(NamedTuple):
    part: Worked
    line: Line


class Trail(NamedTuple):
    """It always covers every year."""

    edition: Edition
    project: Project  # as it was read
    crediting_period: Span
    calculated: Calculated
    years: Sequence[YearTrail]
    readings: Sequence[Reading]
    digests: Mapping[str, str]  # SHA-256 by file name, relative to the project's folder

    @property
    def measured_project(self) -> Project:
        return View({}, self.calculated.measured).of(self.project)
