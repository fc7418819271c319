"""From a project file to its result."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from cdmer import methodologies
from cdmer.core.findings import Code, Incomplete, Problems, TooManyErrors
from cdmer.core.readings import Reading
from cdmer.engine import starter
from cdmer.engine.methodology import calculate
from cdmer.engine.project import Project
from cdmer.engine.result import Edition, Finding, Result, Term, YearResult, YearTrail
from cdmer.engine.review.acknowledgements import settle
from cdmer.reading import codes, project_file
from cdmer.reading.model import Reader
from cdmer.records.access import Access

StrPath = str | os.PathLike[str]


def compute(path: StrPath = "project.yaml", *, allow_logs: Iterable[StrPath] = ()) -> Result:
    """Works out a project's yearly figures. What is wrong with the file is in the findings, and never raised.

    Logs are read only inside the project's repository (or folder), and inside the folders of `allow_logs`.
    """
    return run(Path(path), Access([Path(folder) for folder in allow_logs]))


def validate(path: StrPath = "project.yaml", *, allow_logs: Iterable[StrPath] = ()) -> Result:
    """Checks a project. Some problems show only in the figures, so this does all that `compute` does."""
    return compute(path, allow_logs=allow_logs)


def run(file: Path, access: Access) -> Result:
    problems = Problems()
    try:
        return _run(file, access, problems)
    except TooManyErrors as stop:
        last = codes.OVER_LIMIT.at(stop.place, str(stop), "mend those, and run it again")
        problems.found["last",] = last, set()
        return Result(file.as_posix(), findings=_findings(file, problems, None, Edition("", "")))


def _run(file: Path, access: Access, problems: Problems) -> Result:
    name, project, trail = "", None, None
    with problems.attempt():
        root, content = project_file.load(file, problems)
        reader = Reader(problems)
        names = [*methodologies.FOLDERS, *methodologies.OTHER_NAMES]
        methodology = methodologies.load(project_file.methodology_name(root, names, reader))
        name = methodology.name
        starter.check_replaced(root.document, methodology, problems)
        project = project_file.bind(root, methodology.model, reader)
        digests = {file.name: hashlib.sha256(content).hexdigest()}
        readings: list[Reading] = []
        if reader.pending or project.has("meters"):
            from cdmer.records import measuring as resolve

            monitor = resolve.Monitor(project, reader.pending, file.parent, access, problems)
            readings = resolve.measure_all(monitor, methodology, problems)
            digests |= monitor.digests
        trail = calculate(methodology, project, problems)
        trail = trail._replace(digests=digests, readings=[*trail.readings, *readings])
    edition = Edition(name, _text(project, "version"))
    findings = _findings(file, problems, project, edition)
    if problems.stopped or trail is None:
        return Result(file.as_posix(), _text(project, "name"), name, edition.version, findings=findings)
    years = tuple(_year(year, edition) for year in trail.years)
    relied_on = tuple(reading.name for reading in trail.readings)
    return Result(file.as_posix(), _text(project, "name"), name, edition.version, years, findings, relied_on, trail)


def _text(project: Project | None, key: str) -> str:
    with suppress(Incomplete):
        return str(project.get(key)) if project else ""
    return ""


def _catalogue() -> dict[str, Code]:
    from cdmer import catalogue

    return catalogue.codes()


def _path(name: str) -> str:
    return os.path.normpath(name).replace(os.sep, "/")


def _findings(file: Path, problems: Problems, project: Project | None, edition: Edition) -> tuple[Finding, ...]:
    folder = file.parent
    findings = [
        Finding(
            severity,
            code.name,
            message,
            help,
            edition.cite(reference),
            _path(os.path.join(folder, place.file)),
            *place[1:],
        )
        for severity, (code, place, message, help, reference, _) in settle(problems, project, _catalogue)
    ]
    own = _path(str(file))
    return tuple(sorted(findings, key=lambda each: (each.file != own, each.file, each.line, each.column)))


def _year(trail: YearTrail, edition: Edition) -> YearResult:
    entry = trail.entry
    terms = {
        term.label.symbol: Term(term.value, term.label.unit, edition.cite(term.label.reference), term.label.meaning)
        for term in (
            *trail.terms,
            entry.baseline_emissions,
            entry.project_emissions,
            entry.leakage_emissions,
            entry.emission_reductions,
        )
        if term.label
    }
    return YearResult(
        trail.period.year,
        *trail.period.span,
        entry.eligible.holds,
        entry.baseline_emissions.value,
        entry.project_emissions.value,
        entry.leakage_emissions.value,
        entry.emission_reductions.value,
        entry.creditable.value,
        entry.deficit_in.value,
        entry.deficit_out.value,
        int(entry.issuable.value),
        terms,
    )
