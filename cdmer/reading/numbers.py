"""Numbers as people type them."""

import re
from typing import NamedTuple

from cdmer.reading import limits

_SPACES = " \u00a0\u202f\u2009'’_"
_NUMBER = re.compile(rf"([-+−]?) ?((?:\d|[.,](?=\d))(?:[\d.,]|[{_SPACES}](?=\d))*)([eE][-+]?\d+)?", re.ASCII)
# The most common form, which is quicker to read: it has no marks that could be taken for grouping.
_PLAIN = re.compile(r"(\d{1,12}(\.(?:\d\d?|\d{4,12}))?)(?: ?(%|[A-DF-Za-df-z](?:.*\S)?))?", re.ASCII)
# Groups of three, or the Indian lakh and crore.
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:G\d{3})+|[1-9]\d?(?:G\d\d)+G\d{3}")


class Number(NamedTuple):
    """What a text is worth with a decimal point, and with a decimal comma. None where it cannot be read so."""

    with_point: float | None
    with_comma: float | None

    @property
    def ambiguous(self) -> bool:
        return self.with_point != self.with_comma and None not in self

    def value(self, decimal: str = ".") -> float:
        """The only reading; of two, the one with this decimal mark."""
        first, second = self if decimal == "." else reversed(self)
        value = second if first is None else first
        assert value is not None
        return value


def _read(digits: str, decimal: str, grouping: str) -> str | None:
    whole, mark, fraction = digits.partition(decimal)
    if mark and fraction and not fraction.isdigit():
        return None
    marks = set(whole) - set("0123456789")
    if marks:
        group = marks.pop()
        if marks or group not in grouping + _SPACES or not _GROUPED.fullmatch(whole.replace(group, "G")):
            return None
        whole = whole.replace(group, "")
    return f"{whole or 0}.{fraction or 0}"


def split_number(text: str) -> tuple[Number, str] | None:
    """The number that starts a text, and what follows it. None if it starts with no number."""
    if plain := _PLAIN.fullmatch(text):
        value = float(plain[1])
        return Number(value, None if plain[2] else value), plain[3] or ""
    match = _NUMBER.match(text)
    if not match or len(match[0]) > limits.NUMBER_CHARACTERS:
        return None
    sign = "-" if match[1] in ("-", "−") else ""
    point, comma = (
        None if digits is None else float(f"{sign}{digits}{match[3] or ''}") + 0.0
        for digits in (_read(match[2], ".", ","), _read(match[2], ",", "."))
    )
    if point is None and comma is None:
        return None
    return Number(point, comma), text[match.end() :].strip()


def within_limits(value: float) -> bool:
    return value == 0 or limits.SMALLEST_NUMBER <= abs(value) <= limits.LARGEST_NUMBER
