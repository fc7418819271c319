"""Plain text for terminals and pipes."""

import re
import textwrap
import unicodedata
from collections.abc import Callable, Sequence

from cdmer.core.wording import rounded

WIDTH = 80
Style = Callable[[str, str], str]  # text, and the name of a style

# Control characters, and those that reorder or hide text.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ud800-\udfff\ufffe\uffff]")
_ANSI = {"bold": "1", "dim": "2", "error": "1;31", "warning": "1;33", "note": "1;36", "frame": "34"}


def plain(text: str, style: str) -> str:
    return text


def coloured(text: str, style: str) -> str:
    return f"\x1b[{_ANSI[style]}m{text}\x1b[0m" if text else text


def safe(text: str) -> str:
    """A user's text on one line, with nothing in it that a terminal would act on. Its length is kept."""
    return _UNSAFE.sub(lambda match: " " if match[0] in "\t\n\r" else "\ufffd", text)


def cells(text: str) -> int:
    """How many terminal columns a text takes."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def wrapped(text: str, first: str = "", rest: str | None = None, width: int = WIDTH) -> list[str]:
    indent = " " * len(first) if rest is None else rest
    lines = textwrap.wrap(
        safe(text),
        width,
        initial_indent=first,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return lines or [first.rstrip()]


def columns(rows: Sequence[Sequence[str]], align: str, rules_before: Sequence[int] = (1,)) -> list[str]:
    """Aligned columns. `align` has `<` or `>` for each, and a rule is drawn above the given rows."""
    rows = [[safe(cell) for cell in row] for row in rows]
    widths = [max(cells(row[index]) for row in rows) for index in range(len(align))]
    lines = []
    for number, row in enumerate(rows):
        if number in rules_before:
            lines.append("  ".join("-" * width for width in widths))
        pads = [" " * (width - cells(cell)) for cell, width in zip(row, widths, strict=True)]
        padded = (cell + pad if side == "<" else pad + cell for cell, pad, side in zip(row, pads, align, strict=True))
        lines.append("  ".join(padded).rstrip())
    return lines


def tonnes(value: float, places: int = 1) -> str:
    return rounded(value, places)


def document(lines: Sequence[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


class TooLarge(Exception):
    """A result does not fit the format that was asked for."""
