"""Findings about how a project file is written."""

from cdmer.core.findings import error, note, warning

UNREADABLE_FILE = error(
    "unreadable-file", "A file is missing, empty, binary or not a regular file.", "check the path, and save it as text"
)
OVER_LIMIT = error("over-limit", "A file is past one of cdmer's size limits.", "make it smaller, or split it")
ASSUMED_ENCODING = note(
    "assumed-encoding", "A file is not UTF-8, and was read as Windows-1252.", "save the file as UTF-8"
)
YAML_SYNTAX = error("yaml-syntax", "The file is not valid YAML.", "check the indentation, colons, quotes and brackets")
REPEATED_KEY = error("repeated-key", "A key or a year stands twice in one mapping.", "keep one of the two")
SPLIT_BY_COMMA = error(
    "split-by-comma",
    "Inside braces or brackets, YAML ends a value at a comma.",
    "leave the comma out, or put the value in quotes",
)
UNKNOWN_KEY = error("unknown-key", "A key is misspelt or in the wrong place.", "correct or move the key")
MISSING_KEY = error("missing-key", "A key that the calculation needs is not there.", "add the key")
KEY_NOT_ALLOWED = error(
    "key-not-allowed", "A key or option does not go with the methodology, its version or another key.", "remove it"
)
UNUSED_KEY = warning("unused-key", "A key takes no part in any figure or check.", "remove it")
UNDECLARED_NAME = error(
    "undeclared-name",
    "A year names a fuel, category, log or meter that is not declared.",
    "declare it, or correct the name",
)
EMPTY_VALUE = error("empty-value", "A key has no value. Nothing is zero by omission.", "give a value, or write `none`")
INVALID_VALUE = error("invalid-value", "A value is not one that its key takes.", "write one of the allowed values")
INVALID_NUMBER = error("invalid-number", "A value is not a number that can be read.", "write it like `12500.5`")
AMBIGUOUS_NUMBER = error(
    "ambiguous-number",
    "A number such as 12,500 can be read in two ways.",
    'add `decimal: ","` or `decimal: "."` to say which mark is the decimal one',
)
INVALID_DATE = error("invalid-date", "A date is impossible or can be read in two ways.", "write it like `2012-02-01`")
MISSING_UNIT = error("missing-unit", "A quantity has no unit.", "write the unit after the number")
UNKNOWN_UNIT = error("unknown-unit", "A unit is not in cdmer's table.", "use one of the listed units")
AMBIGUOUS_UNIT = error("ambiguous-unit", "A unit such as `ton` or `MT` has several meanings.", "say which is meant")
UNIT_MISMATCH = error(
    "unit-mismatch", "A unit measures another thing or substance than is needed.", "give it in the expected unit"
)
OUT_OF_RANGE = error("out-of-range", "A value is outside what its key allows.", "check the value")
IMPOSSIBLE_VALUE = error(
    "impossible-value", "A value is physically impossible, most often by a factor of 1,000.", "check the unit"
)
UNUSUAL_VALUE = warning(
    "unusual-value",
    "A value is possible, but outside the usual range or the IPCC's.",
    "check the value and its unit; if it is right, acknowledge this warning with the evidence",
)

UNIT_PROBLEMS = {"unknown": UNKNOWN_UNIT, "ambiguous": AMBIGUOUS_UNIT, "mismatch": UNIT_MISMATCH}
