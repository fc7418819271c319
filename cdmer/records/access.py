"""Where a project may read its logs. One from a pull request must not read whatever the CI machine holds."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

Progress = Callable[[str, int, int], None]  # what is being read, how much is done, and of how much

# The file at the top of a package that cdmer wrote, and how its line that names the project file starts.
PACKAGE_MARK, PROJECT_LINE = "cdmer-package.txt", "Project file: "


class Access(NamedTuple):
    """Where logs may be read from, besides the project's own repository; and who is told of progress."""

    folders: Sequence[Path] = ()
    progress: Progress | None = None


def home_of(folder: Path) -> Path:
    """The repository that a folder is in, or else the unpacked package, or else the folder."""
    real = Path(os.path.realpath(folder))
    homes = (each for mark in (".git", PACKAGE_MARK) for each in (real, *real.parents) if (each / mark).exists())
    return next(homes, real)


def is_inside(path: Path, folders: Sequence[Path]) -> bool:
    """Whether a path, with its links followed, lies in one of these folders and outside git's own."""
    real = Path(os.path.realpath(path))
    return ".git" not in real.parts and any(real.is_relative_to(folder) for folder in folders)


def as_glob(pattern: str) -> str:
    """In a log's `file` and `sheet`, only `*` and `?` are special."""
    return pattern.replace("[", "[[]")
