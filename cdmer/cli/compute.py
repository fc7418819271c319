"""cdmer compute."""

import sys
from pathlib import Path

from cdmer.cli import console, projects
from cdmer.cli import output as files
from cdmer.cli.formats import EXTENSIONS, ComputeFormat
from cdmer.core.result import Result, trail_of
from cdmer.core.wording import listing
from cdmer.reports import text


def _format(asked: ComputeFormat | None, output: Path | None) -> ComputeFormat:
    if output is None:
        if asked is ComputeFormat.XLSX:
            console.refuse("a workbook needs a file to go to", "add --output er.xlsx")
        return asked or ComputeFormat.TABLE
    implied = EXTENSIONS.get(output.suffix.lower())
    if asked and implied not in (asked, None, ComputeFormat.TABLE):
        console.refuse(
            f"--format {asked} does not go with the name {output.name}", "leave --format out, or rename the file"
        )
    return (
        asked
        or implied
        or console.refuse(
            f"the name {output.name} does not say which format is wanted",
            f"end it in {listing(EXTENSIONS)}, or add --format",
        )
    )


def _render(result: Result, format: ComputeFormat, style: text.Style) -> str | bytes:
    match format:
        case ComputeFormat.TABLE:
            from cdmer.reports import table

            return table.render(result, style)
        case ComputeFormat.JSON | ComputeFormat.CSV:
            from cdmer.reports import data

            return data.as_json(data.record(result)) if format is ComputeFormat.JSON else data.years_csv(result)
        case ComputeFormat.MARKDOWN:
            from cdmer.reports.monitoring_report import as_markdown

            return as_markdown.render(result).encode()
        case ComputeFormat.HTML:
            from cdmer.reports.monitoring_report import as_html

            return as_html.render(result).encode()
        case ComputeFormat.XLSX:
            from cdmer.reports import workbook

            try:
                return workbook.render(result)
            except text.TooLarge as problem:
                console.refuse(f"this project does not fit a workbook: {problem}", "use --output report.html")


def run(file: Path, year: int | None, asked: ComputeFormat | None, output: Path | None, strict: bool) -> None:
    format = _format(asked, output)
    result = projects.for_year(projects.one(file), year)
    in_document = format is ComputeFormat.JSON and output is None
    if not in_document:
        console.show_findings(result.findings)
    if not result.years and not in_document:
        console.say(f"{result.file} cannot be computed" + (f", so {output} was not written" if output else ""))
    elif output is None:
        console.out(_render(result, format, console.style_for(sys.stdout)))
    else:
        inputs = [file.parent / name for name in trail_of(result).digests]
        files.write(output, _render(result, format, text.plain), inputs)
        console.say(f"Wrote {output}")
    console.finish(result.findings, strict=strict)
