"""The commands and their options. Each imports what it needs when it runs."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cdmer.cli import console
from cdmer.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


def _version(asked: bool) -> None:
    if asked:
        console.out(f"cdmer {__version__}\n")
        raise typer.Exit


@app.callback()
def cdmer(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Validate a CDM biomass project and compute its emission reductions."""


@app.command()
def validate(
    file: Annotated[Path, typer.Argument()] = Path("project.yaml"), format: str = "text", strict: bool = False
) -> None:
    """Check a project."""
    from cdmer import api
    from cdmer.reports import data, findings_text

    result = api.validate(file)
    if format == "json":
        console.out(data.as_json(data.record(result)))
    else:
        console.show_findings(result.findings)
        console.say(findings_text.tally(result.findings))
    console.finish(result.findings, strict=strict)


@app.command()
def compute(
    file: Annotated[Path, typer.Argument()] = Path("project.yaml"),
    year: int | None = None,
    format: Format = Format.TABLE,
) -> None:
    """Report a project's emission reductions."""
    from cdmer import api
    from cdmer.core.result import narrowed
    from cdmer.reports import data, table

    result = api.compute(file)
    result = narrowed(result, year) if year else result
    if format is Format.JSON:
        console.out(data.as_json(data.record(result)))
    else:
        console.show_findings(result.findings)
        if result.years:
            console.out(
                data.years_csv(result) if format is Format.CSV else table.render(result, console.style_for(sys.stdout))
            )
    console.finish(result.findings)
