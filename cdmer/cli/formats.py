"""The formats that the commands offer."""

from enum import StrEnum


class TextOrJson(StrEnum):
    TEXT = "text"
    JSON = "json"


class ValidateFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    GITHUB = "github"
    SARIF = "sarif"


class DiffFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    MARKDOWN = "markdown"


class ComputeFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    MARKDOWN = "markdown"
    MD = "md"  # another name for markdown
    HTML = "html"
    DOCX = "docx"
    XLSX = "xlsx"
    ZIP = "zip"


class GridFormat(StrEnum):
    TEXT = "text"
    JSON = "json"
    XLSX = "xlsx"


class Weights(StrEnum):
    FIRST_PERIOD = "first_period"
    LATER_PERIODS = "later_periods"
    WIND_SOLAR = "wind_solar"


class Rows(StrEnum):
    YEAR = "year"
    PERIOD = "period"
    PART = "part"
    VINTAGE = "vintage"


EXTENSIONS = {
    ".txt": ComputeFormat.TABLE,
    ".json": ComputeFormat.JSON,
    ".csv": ComputeFormat.CSV,
    ".md": ComputeFormat.MARKDOWN,
    ".markdown": ComputeFormat.MARKDOWN,
    ".html": ComputeFormat.HTML,
    ".htm": ComputeFormat.HTML,
    ".docx": ComputeFormat.DOCX,
    ".xlsx": ComputeFormat.XLSX,
    ".zip": ComputeFormat.ZIP,
}
WITH_REPORT = (ComputeFormat.MARKDOWN, ComputeFormat.HTML, ComputeFormat.DOCX, ComputeFormat.ZIP)
# These cannot be printed: what each is, and a name for its file.
BINARY = {
    ComputeFormat.DOCX: ("a Word report", "report.docx"),
    ComputeFormat.XLSX: ("a workbook", "er.xlsx"),
    ComputeFormat.ZIP: ("a package", "request.zip"),
}
