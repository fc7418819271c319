"""Finding the projects below a folder, and those that read a log or another file."""

import os
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from pathlib import Path, PurePath

from cdmer.core.findings import Problems
from cdmer.reading import project_file
from cdmer.reading.nodes import Mapping, Node, Scalar, Sequence
from cdmer.reading.paths import relative
from cdmer.records.access import as_glob, home_of, is_inside

PROJECT_NAMES = ("project.yaml", "project.yml", "*.cdm.yaml")
LOG_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
REPORT_SUFFIXES = (".md", ".markdown", ".png", ".jpg", ".jpeg")
INPUT_SUFFIXES = LOG_SUFFIXES + REPORT_SUFFIXES
_ENVIRONMENTS = ("node_modules", "site-packages", "__pycache__")
_ENVIRONMENT_MARKS = ("pyvenv.cfg", "conda-meta")


def is_project(name: str) -> bool:
    """macOS keeps a file's attributes in a twin that starts with `._`."""
    return not name.startswith("._") and any(fnmatchcase(name, pattern) for pattern in PROJECT_NAMES)


def is_skipped(folder_name: str) -> bool:
    return folder_name.startswith(".") or folder_name in _ENVIRONMENTS


def below(folder: Path) -> Iterator[Path]:
    """Raises OSError for a folder that cannot be listed, since its projects would go unchecked."""

    def fail(problem: OSError) -> None:
        raise problem

    for parent, folders, files in os.walk(folder, onerror=fail):
        if parent != str(folder) and any(mark in folders or mark in files for mark in _ENVIRONMENT_MARKS):
            folders.clear()
            continue
        folders[:] = [name for name in folders if not is_skipped(name)]
        yield from (Path(parent, name) for name in files if is_project(name))


def input_patterns(project: Path) -> list[PurePath]:
    """The absolute patterns of a project's logs, grid tables and report files, as far as its file can be read."""
    problems, patterns = Problems(), []
    with problems.attempt():
        root = project_file.load(project, problems)[0]
        patterns += _files(_inside(root.entries.get("logs")))
        patterns += _grid_tables(root)
        holders = [root, *_inside(root.entries.get("periods"))]
        texts = [text for each in holders if isinstance(each, Mapping) for text in _inside(each.entries.get("report"))]
        patterns += _report_files(texts, project.parent) if texts else []
    folder = os.path.realpath(project.parent)
    return [PurePath(os.path.normpath(os.path.join(folder, pattern))) for pattern in patterns]


def _inside(node: Node | None) -> list[Node]:
    if isinstance(node, Mapping):
        return list(node.entries.values())
    return node.items if isinstance(node, Sequence) else []


def _files(nodes: list[Node]) -> list[str]:
    files = [node.entries.get("file") for node in nodes if isinstance(node, Mapping)]
    return [file.text.replace("\\", "/") for file in files if isinstance(file, Scalar)]


def _grid_tables(root: Mapping) -> list[str]:
    """A `grid_factor` stands at the top level, or in an entry."""
    holders = [root, *(entry for section in _inside(root) for entry in _inside(section))]
    factors = [each.entries.get("grid_factor") for each in holders if isinstance(each, Mapping)]
    mappings = [each for each in factors if isinstance(each, Mapping)]
    tables = [each.entries[key] for each in mappings for key in ("plants", "units") if key in each.entries]
    return _files(tables) + [each.text.replace("\\", "/") for each in tables if isinstance(each, Scalar)]


def _report_files(texts: list[Node], folder: Path) -> list[str]:
    """The Markdown files, and the pictures of each text that is there to be read."""
    from cdmer.engine.report import files, markdown

    names = _files(texts)
    written = {"": "\n\n".join(each.text for each in texts if isinstance(each, Scalar))}
    written |= files.texts_of(names, folder)
    return names + [picture for name, text in written.items() for picture, _ in markdown.pictures(text, name)]


def logs_of(project: Path) -> Iterator[Path]:
    """The files that a project's log patterns match now."""
    from cdmer.records.tables.finding.files import matching

    for pattern in input_patterns(project):
        found = matching(project.parent, relative(pattern, os.path.realpath(project.parent)))
        paths = (Path(os.path.normpath(Path(os.path.realpath(project.parent), name))) for name in found)
        yield from filter(os.path.lexists, paths)


def matches(file: PurePath, patterns: Iterable[PurePath]) -> bool:
    """In any letter case, as Windows and macOS find files."""
    return any(PurePath(str(file).casefold()).match(as_glob(str(pattern).casefold())) for pattern in patterns)


def readers_of(logs: list[Path]) -> Iterator[Path]:
    """A project reads only inside its repository or its own folder, so that is where its readers are."""
    files = [Path(os.path.realpath(log.parent), log.name) for log in logs]
    candidates: set[Path] = set()
    for home in {home_of(file.parent) for file in files}:
        if (home / ".git").exists():
            candidates.update(below(home))
        else:
            candidates.update(
                each
                for folder in (home, *home.parents)
                for name in PROJECT_NAMES
                for each in folder.glob(name)
                if is_project(each.name)
            )
    for project in candidates:
        patterns = input_patterns(project)
        if any(matches(file, patterns) for file in files):
            yield Path(relative(project))


def leaves_repository(project: Path) -> bool:
    """A link in a pull request could otherwise put lines of any file of the CI machine into a finding."""
    return project.is_symlink() and not is_inside(project, [home_of(project.parent)])


def find(paths: Iterable[Path]) -> list[Path]:
    """Each project once, in a stable order."""
    found: list[Path] = []
    logs: list[Path] = []
    for path in paths:
        if path.is_dir():
            found += below(path)
        else:
            (logs if path.suffix.lower() in INPUT_SUFFIXES else found).extend([path] * (not path.name.startswith("._")))
    found += readers_of(logs)
    unique = {(os.path.realpath(each.parent), each.name): each for each in sorted(found, reverse=True)}
    return sorted(unique.values())
