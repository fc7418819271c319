"""cdmer validate."""

import sys
from pathlib import Path

from cdmer.cli import console, projects
from cdmer.cli.formats import ValidateFormat
from cdmer.reports import data, findings_text


def run(file: Path, format: ValidateFormat, strict: bool) -> None:
    result = projects.one(file)
    if format is ValidateFormat.JSON:
        console.out(data.as_json(data.record(result)))
    else:
        console.show_findings(result.findings, sys.stdout)
        console.out(f"{result.file}: {findings_text.tally(result.findings)}\n")
    console.finish(result.findings, strict=strict)
