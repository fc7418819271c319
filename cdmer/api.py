"""From a project file to its result."""

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from cdmer import methodologies
from cdmer.core.findings import Code, Incomplete, Problems, TooManyErrors
from cdmer.engine import starter
from cdmer.engine.calculation import calculate
from cdmer.engine.ledger.carry_forward import book
from cdmer.engine.measuring import Sources, measure
from cdmer.engine.methodology import SomeMethodology
from cdmer.engine.project import Project
from cdmer.engine.result import Finding, Result, year_result
from cdmer.engine.review import review
from cdmer.engine.review.acknowledgements import settle
from cdmer.engine.timeline import lay_out
from cdmer.engine.trail import Edition, Trail, YearTrail
from cdmer.reading import codes, project_file
from cdmer.reading.model import Reader
from cdmer.reading.nodes import Mapping
from cdmer.reading.views import Reads
from cdmer.records.access import Access
from cdmer.records.keys import QUERY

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
        return _result(file, Edition("", ""), None, None, problems)


def _run(file: Path, access: Access, problems: Problems) -> Result:
    """Each step takes what the steps before it returned. All report to `problems`, and note their keys in `reads`."""
    edition, project, trail = Edition("", ""), None, None
    reads: Reads = {}
    with problems.attempt():
        root, content = project_file.load(file, problems)
        methodology, project = _read(root, reader := Reader(problems, query=QUERY))
        edition = Edition(methodology.name, _text(project, "version"), methodology.title)
        timeline = lay_out(project, problems)
        measured = measure(project, timeline, Sources(file.parent, access, reader.has_pending), reads, problems)
        calculated = calculate(methodology, project, timeline, measured, reads, problems)
        ledger = book((part.account for part in calculated.parts), timeline.opening_deficit)
        review(project, calculated, ledger, reads, problems)

        digests = {file.name: hashlib.sha256(content).hexdigest(), **measured.digests}
        years = [*map(YearTrail, calculated.parts, ledger)]
        trail = Trail(
            edition, project, timeline.crediting.span, calculated, years, [*problems.readings.values()], digests
        )
    return _result(file, edition, project, trail, problems)


def _read(root: Mapping, reader: Reader) -> tuple[SomeMethodology, Project]:
    names = [*methodologies.FOLDERS, *methodologies.OTHER_NAMES]
    methodology = methodologies.load(project_file.methodology_name(root, names, reader))
    starter.check_replaced(root.document, methodology, reader.problems)
    return methodology, project_file.bind(root, methodology.model, reader)


def _result(file: Path, edition: Edition, project: Project | None, trail: Trail | None, problems: Problems) -> Result:
    heading = file.as_posix(), _text(project, "name"), edition.methodology, edition.version
    findings = _findings(file, problems, project, edition)
    if problems.stopped or trail is None:
        return Result(*heading, findings=findings)
    return Result(
        *heading, tuple(year_result(year, edition) for year in trail.years), findings, tuple(problems.readings), trail
    )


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
