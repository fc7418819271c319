"""The commands and their options. Each imports what it needs only when it runs."""

from pathlib import Path
from typing import Annotated

import typer

from cdmer.cli import console
from cdmer.cli.formats import ComputeFormat, TextOrJson, ValidateFormat
from cdmer.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

PROJECT = Path("project.yaml")
File = Annotated[
    Path, typer.Argument(metavar="[FILE]", help="The project file; by default project.yaml.", show_default=False)
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit 1 on warnings too.")]


def _examples(*lines: str) -> str:
    # \b keeps the paragraph from being refilled.
    return "\b\nExamples:\n" + "\n".join(f"  cdmer {line}" for line in lines)


def _show_version(asked: bool) -> None:
    if asked:
        console.out(f"cdmer {__version__}\n")
        raise typer.Exit


@app.callback(epilog=_examples("validate project.yaml", "compute --year 2012", "explain --year 2012 --term BE_HG"))
def cdmer(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Validate a CDM biomass project, and compute its emission reductions.

    Exit status: 0 for no error, 1 for errors in a project, 2 for wrong usage or nothing to read.
    """


@app.command(epilog=_examples("validate", "validate project.yaml --strict", "validate --format json"))
def validate(
    file: File = PROJECT,
    format: Annotated[
        ValidateFormat, typer.Option(case_sensitive=False, help="How to report the findings.")
    ] = ValidateFormat.TEXT,
    strict: Strict = False,
) -> None:
    """Check a project against its methodology."""
    from cdmer.cli import validate

    validate.run(file, format, strict)


@app.command(
    epilog=_examples(
        "compute",
        "compute --year 2012",
        "compute --format json",
        "compute --output er.xlsx",
        "compute --output report.html",
    )
)
def compute(
    file: File = PROJECT,
    year: Annotated[
        int | None, typer.Option(help="Show this year alone, with its terms. Earlier years still count.")
    ] = None,
    format: Annotated[
        ComputeFormat | None,
        typer.Option(case_sensitive=False, help="By default a table, or what --output's extension says."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write to this file, and not to the terminal.")
    ] = None,
    strict: Strict = False,
) -> None:
    """Report emission reductions and issuable credits, year by year."""
    from cdmer.cli import compute

    compute.run(file, year, format, output, strict)


@app.command(
    epilog=_examples(
        "explain --year 2012", "explain --year 2012 --term BE_HG", "explain --year 2012 --term PE --depth 2"
    )
)
def explain(
    file: File = PROJECT,
    year: Annotated[int | None, typer.Option(help="The year to explain.")] = None,
    term: Annotated[str | None, typer.Option(metavar="NAME", help="Follow this term down to its inputs.")] = None,
    depth: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="Stop this many steps below the figure.")
    ] = None,
    format: Annotated[
        TextOrJson, typer.Option(case_sensitive=False, help="A tree, or a flat map of nodes.")
    ] = TextOrJson.TEXT,
) -> None:
    """Trace a figure to its equations, inputs and defaults."""
    from cdmer.cli import explain

    explain.run(file, year, term, depth, format)
