"""CSV and TSV files, read once and in blocks."""

import codecs
import csv
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, repeat
from typing import Any, NamedTuple

from cdmer.core.findings import Incomplete, Place, Problems
from cdmer.reading import codes, limits
from cdmer.reading.logs import codes as log_codes
from cdmer.reading.text import FALLBACK_ENCODING, marked_encoding

HEADER_WITHIN = 50  # rows
_DELIMITERS = ",;\t|"


class Chunk(NamedTuple):
    lines: Sequence[int]
    rows: list[list[str]]
    text: str  # all of it, for a quick search


class Table(NamedTuple):
    """A text file or a sheet. A sheet has no delimiter."""

    file: str
    sheet: str
    delimiter: str
    chunks: Iterator[Chunk]

    def place(self, line: int, row: Sequence[str] = (), column: int = 0) -> Place:
        """Columns are counted in cells, so the excerpt marks none."""
        return Place(self.file, line, column + 1, "", 0, (self.delimiter or " | ").join(row)[:400])

    def cell_name(self, line: int, column: int) -> str:
        """A sheet's own address, to find the cell by."""
        letters = (chr(64 + column // 26) if column >= 26 else "") + chr(65 + column % 26)
        return f" (cell {letters}{line} of the sheet {self.sheet})" if self.sheet else ""


def _decoded(blocks: Iterator[bytes], file: str, stated: str | None, problems: Problems) -> Iterator[str]:
    """By the byte-order mark; else as UTF-8 for as long as it is that; then by the stated encoding, or Windows-1252."""
    first = next(blocks, b"")
    marked = marked_encoding(first)
    decoder, is_fallback = codecs.getincrementaldecoder(marked or "utf-8")(), False
    for block in chain([first], blocks, [b""]):
        waiting = decoder.getstate()[0]
        try:
            yield decoder.decode(block, final=not block)
        except UnicodeError as problem:
            if marked or is_fallback:
                message = f"this file is not valid {marked or stated}"
                raise Incomplete(codes.UNREADABLE_FILE.at(Place(file), message, "save it as UTF-8")) from problem
            if not stated:
                message, help = (
                    "this log is not UTF-8, so it was read as Windows-1252",
                    "save it as UTF-8, or add `encoding` to the log",
                )
                problems.add(codes.ASSUMED_ENCODING.at(Place(file), message, help))
            decoder = codecs.getincrementaldecoder(stated or FALLBACK_ENCODING)("replace")
            is_fallback = True
            yield decoder.decode(waiting + block, final=not block)


def _whole_lines(texts: Iterator[str], file: str) -> Iterator[str]:
    rest = ""
    for text in texts:
        if "\0" in text:
            help = "give a CSV, TSV, xlsx, xls or ods file"
            raise Incomplete(codes.UNREADABLE_FILE.at(Place(file), "this is neither text nor a workbook", help))
        text = rest + text
        # A final CR may be half of a CRLF.
        cut = max(text.rfind("\n"), text.rfind("\r", 0, -1)) + 1
        rest = text[cut:]
        if len(rest) > limits.LOG_LINE_CHARACTERS:
            raise _too_long(Place(file))
        if cut:
            yield text[:cut]
    if rest := rest.removesuffix("\x1a"):
        yield rest


def _too_long(place: Place) -> Incomplete:
    message = f"a line or cell of this log has more than {limits.LOG_LINE_CHARACTERS:,} characters"
    return Incomplete(
        codes.OVER_LIMIT.at(place, message, "check that it is a table, and that every quote in it is closed")
    )


def _reader(text: str, delimiter: str, *, strict: bool) -> Any:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=strict, skipinitialspace=True)


def _chunks(blocks: Iterator[str], delimiter: str, file: str) -> Iterator[Chunk]:
    line, open_quote = 1, ""
    for block in blocks:
        text = open_quote + block
        if '"' not in text and "\r" not in (plain := text.replace("\r\n", "\n")):
            # Without quotes, splitting gives the same rows in half the time.
            rows = list(map(str.split, plain.removesuffix("\n").split("\n"), repeat(delimiter)))
            yield Chunk(range(line, line + len(rows)), rows, text)
            line += len(rows)
            continue
        reader = _reader(text, delimiter, strict=True)
        try:
            rows = list(reader)
        except csv.Error as problem:
            if "end of data" in str(problem):  # a quoted cell goes on in the next block
                open_quote = text
                continue
            if "field limit" in str(problem):
                raise _too_long(Place(file, line + reader.line_num - 1)) from problem
            raise _bad_quote(text, delimiter, file, line) from problem
        yield Chunk(
            range(line, line + len(rows)) if reader.line_num == len(rows) else _starts(text, delimiter, line)[:-1],
            rows,
            text,
        )
        line, open_quote = line + reader.line_num, ""
    if open_quote:
        raise _bad_quote(open_quote, delimiter, file, line)


def _starts(text: str, delimiter: str, first: int) -> list[int]:
    """The line on which each row starts, and then the line after the last row that can be read."""
    reader, starts = _reader(text, delimiter, strict=True), [first]
    with suppress(csv.Error):
        for _ in reader:
            starts.append(first + reader.line_num)
    return starts


def _bad_quote(text: str, delimiter: str, file: str, first: int) -> Incomplete:
    place = Place(file, _starts(text, delimiter, first)[-1])
    help = 'put quotes around a whole cell, and double a quote inside it: "5"" pipe"'
    return Incomplete(log_codes.MALFORMED_ROW.at(place, "a quote in this row is not closed where its cell ends", help))


def text_table(
    blocks: Iterator[bytes],
    file: str,
    encoding: str | None,
    score: Callable[[list[list[str]]], tuple[int, int]],
    problems: Problems,
) -> Table:
    """The delimiter is the one with which the first rows `score` best as holding the header."""
    texts = _whole_lines(_decoded(blocks, file, encoding, problems), file)
    first = next(texts, "")
    try:
        delimiter = max(
            _DELIMITERS, key=lambda each: score(list(islice(_reader(first, each, strict=False), HEADER_WITHIN)))
        )
    except csv.Error as problem:
        raise _too_long(Place(file)) from problem
    return Table(file, "", delimiter, _chunks(chain([first], texts), delimiter, file))
