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
    HTML = "html"
    XLSX = "xlsx"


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
    ".xlsx": ComputeFormat.XLSX,
}
