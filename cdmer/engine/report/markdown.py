"""The Markdown that a report's texts are written in."""

import posixpath
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING
from urllib.parse import unquote

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"html": False}).enable("table").disable(["link", "autolink", "reference"])
    # An address is never followed or written out, so every picture is kept, to be judged as a path.
    vars(parser).update(validateLink=lambda address: True, normalizeLink=lambda address: address)
    return parser


def tokens(text: str) -> list["Token"]:
    """HTML and links stay text."""
    return _parser().parse(text)


def picture_name(picture: "Token", file: str) -> str:
    """Its path from the project's folder. `file` holds the text, and is empty for the project file."""
    address = unquote(str(picture.attrs["src"])).replace("\\", "/")
    return address if ":" in address else posixpath.normpath(posixpath.join(posixpath.dirname(file), address))


def pictures(text: str, file: str) -> Iterator[tuple[str, int]]:
    """Each picture's name, and its line in the text."""
    for token in tokens(text) if "![" in text else ():
        line = token.map[0] + 1 if token.map else 1
        for child in token.children or ():
            line += child.type in ("softbreak", "hardbreak")
            if child.type == "image":
                yield picture_name(child, file), line
