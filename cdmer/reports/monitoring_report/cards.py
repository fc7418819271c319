"""Section D: one card for each parameter of the text."""

from collections.abc import Iterator

from cdmer.reports.audit.parameters import parameters
from cdmer.reports.audit.steps import Steps
from cdmer.reports.monitoring_report.blocks import Block, Card, Symbol


def _cards(steps: Steps, *, monitored: bool) -> Iterator[Block]:
    own = {each.symbol: each for each in parameters(steps) if each.symbol and bool(each.entry) == monitored}
    for each in own.values():
        yield Card([("Data / parameter", Symbol(each.symbol)), ("Description", each.meaning), ("Value", each.text)])


def fixed_cards(steps: Steps) -> Iterator[Block]:
    return _cards(steps, monitored=False)


def monitored_cards(steps: Steps) -> Iterator[Block]:
    return _cards(steps, monitored=True)
