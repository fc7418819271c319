"""From a file's bytes to text."""

import codecs
import stat
from pathlib import Path

from cdmer.core.findings import Incomplete, Place, Problems
from cdmer.reading import codes, limits

FALLBACK_ENCODING = "cp1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark declares, or that the zero bytes of UTF-16 give away."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    zeros = "".join("x" if byte else "0" for byte in start[:4])
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)


def regular_file_size(path: Path) -> int:
    """Raises OSError for anything but a regular file, before a pipe or device can block the run."""
    try:
        status = path.stat()
    except ValueError as problem:
        raise OSError(0, "it is not a valid path") from problem
    if not stat.S_ISREG(status.st_mode):
        raise OSError(0, "it is not a regular file")
    return status.st_size


def reason(problem: OSError) -> str:
    return (problem.strerror or "it cannot be opened").lower()


def read_project_bytes(path: Path) -> bytes:
    place = Place(path.name)
    try:
        regular_file_size(path)
        with path.open("rb") as file:
            content = file.read(limits.PROJECT_BYTES + 1)
    except OSError as problem:
        raise Incomplete(codes.UNREADABLE_FILE.at(place, f"cannot read this file: {reason(problem)}")) from problem
    if len(content) > limits.PROJECT_BYTES:
        message = f"a project file may have at most {limits.PROJECT_BYTES // 2**20} MB"
        raise Incomplete(codes.OVER_LIMIT.at(place, message, "keep long records in a log, and read them with `logs`"))
    return content


def decode(content: bytes, name: str, problems: Problems, kind: str = "a YAML project file") -> str:
    marked = marked_encoding(content)
    binary = codes.UNREADABLE_FILE.at(Place(name), "this is not a text file", f"give {kind}, saved as UTF-8")
    if not marked and b"\0" in content:
        raise Incomplete(binary)
    try:
        return content.decode(marked or "utf-8")
    except UnicodeDecodeError as problem:
        if marked:
            raise Incomplete(binary) from problem
        place = Place(name, content.count(b"\n", 0, problem.start) + 1)
        problems.add(codes.ASSUMED_ENCODING.at(place, "this file is not UTF-8, so it was read as Windows-1252"))
        return content.decode(FALLBACK_ENCODING, errors="replace")
