"""Holds the queries of a log against its rows."""

from typing import NamedTuple

from cdmer.records.keys import Filtered
from cdmer.records.setting import When
from cdmer.records.tables.plan import Request
from cdmer.records.tables.scan import Scan


class Use(NamedTuple):
    """One query or stream, for some days."""

    query: Filtered
    request: Request
    adds_up: bool
    when: When


def check_uses(scan: Scan, uses: list[Use]) -> None:
    """Called once the log is read."""
