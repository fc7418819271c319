"""A result as JSON and CSV."""

import csv
import io
import json
from collections.abc import Iterable
from typing import Any

from cdmer.engine.result import FIGURES, TOTALLED, Finding, Result, Totals, YearResult
from cdmer.reports.text import safe

JSON_FORMAT = 1
FINDING_FIELDS = ("severity", "code", "message", "help", "reference", "file", "line", "column", "path")
YEAR_COLUMNS = ("year", "from", "to", "eligible", *FIGURES)


def finding_record(finding: Finding) -> dict[str, Any]:
    return {name: getattr(finding, name) for name in FINDING_FIELDS}


def year_record(year: YearResult) -> dict[str, Any]:
    days = {"from": year.first_day.isoformat(), "to": year.last_day.isoformat()}
    return {"year": year.year, **days, "eligible": year.eligible} | {name: getattr(year, name) for name in FIGURES}


def totals_record(totals: Totals) -> dict[str, Any]:
    return {name: getattr(totals, name) for name in TOTALLED}


def heading_record(result: Result) -> dict[str, Any]:
    return {"format": JSON_FORMAT, "name": result.name, "methodology": result.methodology, "version": result.version}


def record(result: Result) -> dict[str, Any]:
    years = [
        year_record(year) | {"terms": {symbol: vars(term) for symbol, term in year.terms.items()}}
        for year in result.years
    ]
    return heading_record(result) | {
        "years": years,
        "totals": totals_record(result.totals),
        "readings": list(result.readings),
        "findings": [finding_record(finding) for finding in result.findings],
    }


def as_json(value: object) -> str:
    """ASCII only, so that it survives any console and holds no control character."""
    return json.dumps(value, indent=2, allow_nan=False) + "\n"


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        # A spreadsheet would run text that starts like a formula.
        return "'" + safe(value) if value.lstrip()[:1] in tuple("=+-@") else safe(value)
    return value


def as_csv(headings: Iterable[str], rows: Iterable[dict[str, Any]]) -> str:
    out = io.StringIO()
    writer = csv.DictWriter(out, list(headings), lineterminator="\n")
    writer.writeheader()
    writer.writerows({name: _cell(value) for name, value in row.items()} for row in rows)
    return out.getvalue()


def years_csv(result: Result) -> str:
    return as_csv(YEAR_COLUMNS, map(year_record, result.years))
