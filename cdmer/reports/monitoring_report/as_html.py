"""The report as one self-contained page."""

import re
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from cdmer.core.quantity import Quantity, subject_of
from cdmer.engine.result import Result
from cdmer.reports.audit.formulas import Notation, remarks, workings
from cdmer.reports.audit.steps import Steps
from cdmer.reports.monitoring_report import charts
from cdmer.reports.monitoring_report.blocks import Cell, Chemical, Code, Heading, Quiet, Symbol, Worked
from cdmer.reports.monitoring_report.outline import kind_of, outline
from cdmer.reports.text import safe

_GREEK = {"eta": "η", "phi": "φ", "rho": "\u03c1", "dSOC": "ΔSOC"}
_FORMULA = re.compile(r"(?<=CO)2|(?<=CH)4|(?<=[NKP])2(?=O)|(?<=P2O)5")
_SUBSCRIPT_DIGITS = str.maketrans("245", "₂₄₅")
# `safe` keeps these out of users' text, so they can mark symbols inside a formula until it is escaped.
_OPEN, _SPLIT, _CLOSE = "\x01", "\x02", "\x03"


def _chemical(text: str) -> Markup:
    marked = _FORMULA.sub(r"<sub>\g<0></sub>", str(escape(safe(text))))
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", re.sub(r"(?<=m)3\b", "<sup>3</sup>", marked)))


def _symbol(symbol: str, subject: str = "") -> Markup:
    base, *indices = symbol.split("_")
    lowered = _FORMULA.sub(lambda digit: digit[0].translate(_SUBSCRIPT_DIGITS), ",".join(indices))
    below = ", ".join(filter(None, (lowered, safe(subject))))
    head = Markup("<var>{}</var>").format(_chemical(_GREEK.get(base, base))) if base else Markup()
    return head + Markup("<sub>{}</sub>").format(below) if below else head


class _Marked(Notation):
    def name(self, node: Quantity) -> str:
        label = self.label(node)
        return f"{_OPEN}{label.symbol}{_SPLIT}{safe(subject_of(label))}{_CLOSE}{self.other_days(node)}"


def _typeset(formula: str) -> Markup:
    parts = re.split(f"[{_OPEN}{_CLOSE}]", formula)
    return Markup().join(_symbol(*part.split(_SPLIT)) if _SPLIT in part else safe(part) for part in parts)


def _cell(cell: Cell) -> Markup:
    match cell:
        case list():
            return Markup("<br>").join(filter(None, map(_cell, cell)))
        case Symbol(symbol, subject):
            return _symbol(symbol, subject)
        case Chemical(text):
            return _chemical(text)
        case Quiet(text):
            return Markup("<small>{}</small>").format(safe(text)) if text else Markup()
        case Code(text):
            return Markup("<code>{}</code>").format(safe(text))
        case Worked(steps, step):
            lines = [_typeset(line) for line in workings(steps, step, _Marked)]
            notes = [Markup("<small>{}</small>").format(_typeset(line)) for line in remarks(steps, step, _Marked)]
            return Markup("<br>").join([*lines, *notes])
        case str():
            return escape(safe(cell))


def render(result: Result) -> str:
    loader = FileSystemLoader(Path(__file__).parent)
    environment = Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["cell"] = _cell
    blocks = list(outline(Steps(result)))
    return environment.get_template("report.html.j2").render(
        kind=kind_of(result),
        title=safe(result.name),
        blocks=[(type(block).__name__, block) for block in blocks],
        sections=[block.text for block in blocks if isinstance(block, Heading) and block.level == 2],
        charts={"years": charts.by_year(result.years), "waterfall": charts.from_baseline_to_issuable(result.years)},
    )
