"""What a report is made of. A plain `str` is always text, whoever wrote it."""

from collections.abc import Sequence
from typing import NamedTuple

from cdmer.reports.audit.steps import Step, Steps


class Symbol(NamedTuple):
    symbol: str
    subject: str = ""


class Chemical(NamedTuple):
    """cdmer's own words or a unit, in which CO2 and the like take subscripts."""

    text: str


class Quiet(NamedTuple):
    text: str


class Code(NamedTuple):
    text: str


class Worked(NamedTuple):
    """A step's formula, the same with numbers, and what it chose."""

    steps: Steps
    step: Step


Inline = str | Symbol | Chemical | Quiet | Code | Worked
Cell = Inline | list[Inline]  # a list is set on separate lines


class Heading(NamedTuple):
    level: int
    text: str


class Paragraph(NamedTuple):
    text: Inline


class Table(NamedTuple):
    """`align` has `<` or `>` for each column. `widths` are percentages, for a table that fills the page."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    align: str
    widths: Sequence[int] = ()
    total: bool = False  # the last row is the result


class Chart(NamedTuple):
    name: str  # `years` or `waterfall`


Block = Heading | Paragraph | Table | Chart
