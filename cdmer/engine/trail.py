"""All that stands behind a result's figures, for the reports."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from cdmer.core.readings import Reading
from cdmer.core.spans import Span
from cdmer.engine.calculation import Calculated
from cdmer.engine.ledger.books import Ledger
from cdmer.engine.project import Project
from cdmer.reading.measures import Pending
from cdmer.reading.views import View, quantities
from cdmer.records.meters.keys import Meter

if TYPE_CHECKING:
    from cdmer.engine.report.files import Written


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


class Trail(NamedTuple):
    """It always covers every part, whichever are shown."""

    edition: Edition
    project: Project  # as it was read
    crediting_period: Span
    calculated: Calculated
    ledger: Ledger
    forecast: Ledger | None  # what the monitored periods are compared with
    readings: Sequence[Reading]
    digests: Mapping[str, str]  # SHA-256 by file name, relative to the project's folder
    meters: Mapping[str, Meter]  # by the key path of what each measures
    written: "Written | None" = None  # the files that `report` names

    @property
    def measured_project(self) -> Project:
        """With the value of each log query or the like in its place; for an entry that is cut, one for each part."""
        pending = {id(each) for each in quantities(self.project) if isinstance(each, Pending)}
        measured = {key: own for key, own in self.calculated.measured.items() if key in pending}
        values = {key: own if len(own) > 1 else next(iter(own.values())) for key, own in measured.items()}
        return View({}, values).of(self.project)
