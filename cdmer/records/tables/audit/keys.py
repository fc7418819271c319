"""The keys that settle which of a log's rows count."""

from typing import Annotated

from cdmer.reading.kinds import Choice, Text
from cdmer.reading.model import Model


class Audited(Model):
    ticket: Annotated[str | None, Text("Column of tickets").hinted("its values must not repeat")] = None
    totals: Annotated[
        str | None,
        Choice(["skip", "keep"], "Settles dated rows with a cell that says Total, if they do not show what they are"),
    ] = None
