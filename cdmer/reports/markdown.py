"""Markdown in which users' text stays text."""

import re
from collections.abc import Sequence

from cdmer.reports.text import safe

# An underscore inside a word has no meaning in Markdown. `:`, `@` and `www.` would start links and mentions.
_SPECIAL = re.compile(r"[\\`*\[\]|~$#!]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "@": "&#64;"})


def escaped(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", safe(text)).translate(_ENTITIES)


def code(text: str) -> str:
    return escaped(text) if not text or re.search(r"[`|<\\]", text) else f"`{safe(text)}`"


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], align: str) -> list[str]:
    """The cells are Markdown already."""
    rule = ["---:" if side == ">" else "---" for side in align]
    return [f"| {' | '.join(row)} |" for row in (headings or [""] * len(align), rule, *rows)]
