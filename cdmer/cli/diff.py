"""cdmer diff."""

import os
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import typer

from cdmer.cli import console, projects
from cdmer.cli.formats import DiffFormat
from cdmer.engine.result import is_broken
from cdmer.reports import data, differences
from cdmer.repository.comparison import Comparison, compare
from cdmer.repository.revision import GitProblem, Revision


def _against_revision(name: str, paths: Sequence[Path], allow_logs: Sequence[Path]) -> Iterator[Comparison]:
    present = [path for path in paths if os.path.lexists(path)]
    inside = Path() if not present else present[0] if present[0].is_dir() else present[0].parent
    with tempfile.TemporaryDirectory() as copy:
        revision = Revision(name, inside, Path(copy))
        now = {revision.name_of(file): file for file in projects.find(present, may_be_none=True)}
        earlier = {path: set(revision.projects_below(path)) for path in paths}
        for path, own in earlier.items():
            if not own:
                projects.check_exists(path)
        before = {project for own in earlier.values() for project in own}
        if not now and not before:
            console.refuse(
                f"found no project, here or in {name}", "give the path of a project, or of a folder with some"
            )
        for project in filter(revision.is_touched, sorted(now.keys() | before)):
            file, old = now.get(project, Path(os.path.relpath(revision.top / project))), revision.written(project)
            old_result, new_result = (
                projects.one(each, allow_logs) if each and each.exists() else None for each in (old, file)
            )
            yield compare(file.as_posix(), old_result, new_result)


def _two_files(paths: Sequence[Path], allow_logs: Sequence[Path]) -> Comparison:
    if len(paths) != 2:
        console.refuse(
            "give two projects to compare", "write `cdmer diff OLD NEW`, or `cdmer diff --base REV [PATH...]`"
        )
    old, new = (projects.one(path, allow_logs) for path in paths)
    return compare(new.file, old, new)


def run(
    paths: Sequence[Path], base: str | None, format: DiffFormat, allow_logs: Sequence[Path], *, exit_code: bool
) -> None:
    try:
        compared = (
            [_two_files(paths, allow_logs)]
            if base is None
            else list(_against_revision(base, paths or [Path()], allow_logs))
        )
    except GitProblem as problem:
        console.refuse(str(problem), problem.help)
    changed = [each for each in compared if each.status != "unchanged"]
    # A revision that was broken is past mending, so only what can be mended fails the run.
    sides = [side for each in changed for side in ((each.old, each.new) if base is None else (each.new,))]
    broken = [side for side in sides if side and is_broken(side)]
    if format is DiffFormat.JSON:
        console.out(data.as_json(differences.record(changed)))
    else:
        console.show_findings([each for side in broken for each in side.findings if each.severity == "error"])
        if format is DiffFormat.MARKDOWN:
            console.out(differences.as_markdown(changed).encode())
        else:
            console.out(differences.as_text(changed, console.style_for(sys.stdout)))
    raise typer.Exit(console.PROJECT_ERRORS if broken or (exit_code and changed) else 0)
