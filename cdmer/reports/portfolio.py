"""Many projects in one table, CSV or JSON document: a row for each project and year."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cdmer.core.wording import counted
from cdmer.engine.result import Result, Totals, totals_of
from cdmer.reports import data, table
from cdmer.reports.text import Style, columns, document, plain


def _totals(results: Sequence[Result]) -> Totals:
    return totals_of([year for result in results for year in result.years])


def _where(result: Result, folder: Path) -> str:
    file = Path(os.path.relpath(result.file, folder))
    return (file.parent if file.stem == "project" else file).as_posix()


def as_table(results: Sequence[Result], folder: Path, broken: int, style: Style = plain) -> str:
    rows = [
        [_where(result, folder), f"{year.year}{'!' * (not year.eligible)}", *table.figures(year, 0), result.name]
        for result in results
        for year in result.years
    ]
    rows.append(["Total", "", *table.figures(_totals(results), 0), ""])
    heading, *lines = columns([("Where", *table.HEADINGS, "Name"), *rows], "<<>>>>>><", (1, len(rows)))
    lines += ["", "In tCO2e. Deficit: what a project's later years must repay."]
    if any(not year.eligible for result in results for year in result.years):
        lines.append("! Ineligible, so nothing is issued or repaid.")
    if broken:
        lines.append(f"Not included: {counted(broken, 'project')} that cannot be computed.")
    return document([style(heading, "bold"), *lines])


def as_csv(results: Sequence[Result]) -> str:
    rows = [
        {"file": result.file, "name": result.name, "methodology": result.methodology} | data.year_record(year)
        for result in results
        for year in result.years
    ]
    total = {"file": "Total"} | data.totals_record(_totals(results))
    return data.as_csv(("file", "name", "methodology", *data.YEAR_COLUMNS), [*rows, total])


def record(results: Sequence[Result]) -> dict[str, Any]:
    projects = [{"file": result.file} | data.record(result) for result in results]
    return {
        "format": data.JSON_FORMAT,
        "projects": projects,
        "totals": data.totals_record(_totals(results)),
        "findings": [finding for project in projects for finding in project["findings"]],
    }
