"""Findings about how a log is written."""

from cdmer.core.findings import error, note, warning

OUTSIDE_REPOSITORY = error(
    "log-outside-repository",
    "A log, or a text or picture of the report, lies outside the project's repository, or outside its folder where "
    "there is no repository.",
    "move it inside, or allow its folder with `--allow-logs FOLDER`",
)
NO_SUCH_COLUMN = error(
    "no-such-column", "A log has no column, or several, with the name that is asked for.", "correct the name"
)
MALFORMED_ROW = error(
    "malformed-row",
    "A row of a log cannot be split into the header's columns, or is of unclear meaning.",
    "mend the row",
)
MISSING_CELL = error(
    "missing-cell",
    "A row that counts has no number where one is needed.",
    "fill the cell in, or add `missing: skip` or `missing: zero` to the query",
)
CELLS_EXCUSED = note(
    "cells-excused",
    "Rows without a value are skipped or taken as zero, as the query's `missing` asks. That can raise the reductions.",
    "nothing to do, if that is as meant",
)
AMBIGUOUS_DATE = error(
    "ambiguous-date",
    "No row shows whether a log's dates start with the day or the month, or rows disagree.",
    "add `date_order: DMY` or `date_order: MDY` to the log",
)
SKIPPED_ROWS = note(
    "skipped-rows",
    "Some rows of a log hold no data, or lie outside the years that read it.",
    "nothing to do, if that is as meant",
)
ASSUMED_DECIMAL = note(
    "assumed-decimal",
    "Nothing in a log shows its decimal mark, so numbers such as 12,500 were read as thousands.",
    'add `decimal: "."` to the log to confirm that, or `decimal: ","` if they are decimals',
)
UNREAD_HEADER_UNIT = warning(
    "unread-header-unit",
    "A column's heading has something in brackets that is not a known unit, so the query's `unit` is used.",
    "check that the query's `unit` is right, and acknowledge this",
)
UNREAD_SHEET = warning(
    "unread-sheet",
    "A workbook has another sheet with some of the log's headings, which is not read.",
    "correct its headings if it is part of the log; or add `sheet` with the one to read",
)
REPEATED_TICKET = warning(
    "repeated-ticket",
    "A ticket, or a whole file, stands in a log more than once. Every row is counted.",
    "remove the repeats",
)
REPEATED_ROWS = warning(
    "repeated-rows",
    "Rows of a log are copies of earlier ones, as if pasted twice. Every row is counted.",
    "remove the copies; or acknowledge this, if they are separate records",
)
