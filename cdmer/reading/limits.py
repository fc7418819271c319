"""Limits on what is read. They lie well above real use, and keep a stranger's file from exhausting a CI machine."""

PROJECT_BYTES = 4 * 2**20
NESTING = 40
VALUES = 300_000  # in a project file, with its aliases expanded
NUMBER_CHARACTERS = 40
LARGEST_NUMBER = 1e15
SMALLEST_NUMBER = 1e-15  # other than zero
FIRST_YEAR, LAST_YEAR = 1950, 2150
