"""Limits on what is read. They lie well above real use, and keep a stranger's file from exhausting a CI machine."""

PROJECT_BYTES = 4 * 2**20
NESTING = 40
VALUES = 200_000  # in a project file, with its aliases expanded
VALUE_CHARACTERS = 100  # a longer text, or a longer path of keys, counts as several values
NUMBER_CHARACTERS = 40
LARGEST_NUMBER = 1e15
SMALLEST_NUMBER = 1e-15  # other than zero
FIRST_YEAR, LAST_YEAR = 1950, 2150

LOG_LINE_CHARACTERS = 100_000
LOG_FILES = 2_000
LOG_LABELS = 20_000  # different values in the columns that queries filter on
WORKBOOK_UNPACKED_BYTES = 128 * 2**20
WORKBOOK_CELLS = 5_000_000  # in the rectangle from a sheet's first cell to its last
REPORT_TEXT_BYTES = 2**20
REPORT_PICTURE_BYTES = 50 * 2**20  # of all together
ROWS_KEPT = 50_000  # for the workbook; of a longer log it gets daily subtotals
