"""From a command's arguments to results."""

from pathlib import Path

from cdmer import api
from cdmer.cli import console
from cdmer.core.result import Result, narrowed


def one(file: Path) -> Result:
    if not file.exists():
        console.refuse(f"there is no file {file}", "give the path of a project file, or run cdmer in its folder")
    return api.compute(file)


def for_year(result: Result, year: int | None) -> Result:
    if year is None or not result.years:
        return result
    if not (shown := narrowed(result, year)).years:
        first, last = result.years[0].year, result.years[-1].year
        help = f"choose a year from {first} to {last}" if first != last else f"its only year is {first}"
        console.refuse(f"{result.file} has no year {year}", help)
    return shown
