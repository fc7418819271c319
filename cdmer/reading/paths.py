"""Paths as they are shown."""

import os
from contextlib import suppress


def relative(path: str | os.PathLike[str], start: str | os.PathLike[str] = ".") -> str:
    """With forward slashes. On Windows, a path on another drive has no relative form, and stays whole."""
    # A mapped drive and its network path are one place, which only their real paths show.
    for spelt in (os.path.abspath, os.path.realpath):
        with suppress(ValueError):
            return os.path.relpath(spelt(path), spelt(start)).replace(os.path.sep, "/")
    return os.path.abspath(path).replace(os.path.sep, "/")
