"""cdmer validate."""

import sys
from collections.abc import Sequence
from pathlib import Path

from cdmer.cli import console, projects
from cdmer.cli.formats import ValidateFormat
from cdmer.core.wording import counted
from cdmer.engine.result import Finding, Result
from cdmer.reports import findings_text


def _summary(results: list[Result], findings: list[Finding]) -> str:
    if len(results) == 1:
        return f"{results[0].file}: {findings_text.tally(findings)}"
    failed = sum(not result.ok for result in results)
    return f"{counted(len(results), 'project')} checked, {failed:,} with errors: {findings_text.tally(findings)}"


def _for_programs(
    results: list[Result], findings: list[Finding], format: ValidateFormat, *, single: bool
) -> str | bytes:
    from cdmer import catalogue
    from cdmer.reports import annotations, data, portfolio

    if format is ValidateFormat.GITHUB:
        return annotations.github(findings).encode()
    if format is ValidateFormat.SARIF:
        return data.as_json(annotations.sarif(findings, catalogue.codes()))
    return data.as_json(data.record(results[0]) if single else portfolio.record(results))


def run(
    paths: Sequence[Path], format: ValidateFormat, allow_logs: Sequence[Path], *, strict: bool, allow_none: bool
) -> None:
    paths = paths or [projects.or_packed(projects.DEFAULT)]
    files = projects.find(paths, may_be_none=allow_none)
    results = projects.many(files, allow_logs, with_years=format is ValidateFormat.JSON)
    findings = [finding for result in results for finding in result.findings]
    if format is ValidateFormat.TEXT:
        console.show_findings(findings, sys.stdout)
        console.say(_summary(results, findings), sys.stdout)
    else:
        console.out(_for_programs(results, findings, format, single=len(paths) == 1 and files == list(paths)))
        if format is not ValidateFormat.JSON:
            console.say(_summary(results, findings))
    console.finish(findings, strict=strict)
