"""Projects as they stood in a git revision, logs included. The work tree and the index are never touched."""

import os
import subprocess
from collections.abc import Iterator
from pathlib import Path, PurePath, PurePosixPath

from cdmer.repository import discovery


class GitProblem(Exception):
    def __init__(self, message: str, help: str) -> None:
        super().__init__(message)
        self.help = help


def _git(folder: Path, *arguments: str, message: str = "git failed", help: str = "") -> bytes:
    try:
        done = subprocess.run(["git", "-C", str(folder), *arguments], capture_output=True, check=False)
    except OSError as problem:
        raise GitProblem("git cannot be run", "install it, or compare two files with `cdmer diff OLD NEW`") from problem
    if done.returncode:
        raise GitProblem(message, help or done.stderr.decode(errors="replace").strip())
    return done.stdout


def _names(listing: bytes) -> list[str]:
    return [os.fsdecode(name) for name in listing.split(b"\0") if name]


class Revision:
    """`copy` is an empty folder, into which files are written as they are needed."""

    def __init__(self, name: str, inside: Path, copy: Path) -> None:
        top = _git(inside, "rev-parse", "--show-toplevel", message=f"{inside} is not in a git repository")
        self.top, self.copy = Path(os.path.realpath(os.fsdecode(top.strip()))), Path(os.path.realpath(copy))
        help = "name a commit, branch or tag; in CI, fetch it first, as with `fetch-depth: 0`"
        found = _git(
            self.top,
            "rev-parse",
            "--verify",
            "--end-of-options",
            f"{name}^{{commit}}",
            message=f"git knows no revision {name}",
            help=help,
        )
        self.commit = found.decode().strip()
        listed = _names(_git(self.top, "ls-tree", "-r", "-z", "--name-only", self.commit))
        self.files = {name for name in listed if not {"..", ".git"} & set(PurePosixPath(name).parts)}
        changed = _git(self.top, "diff", "--name-only", "--no-renames", "-z", self.commit, "--")
        self.changed = set(_names(changed + _git(self.top, "ls-files", "--others", "--exclude-standard", "-z")))
        (self.copy / ".git").mkdir()  # marks how far the copy's projects may reach for their logs

    def name_of(self, path: Path) -> str:
        real = Path(os.path.realpath(path) if path.is_dir() else os.path.join(os.path.realpath(path.parent), path.name))
        if not real.is_relative_to(self.top):
            raise GitProblem(f"{path} is outside the repository {self.top}", "compare one repository at a time")
        return real.relative_to(self.top).as_posix()

    def projects_below(self, path: Path) -> Iterator[str]:
        """Of the revision, so that those that have been removed are found too."""
        start = PurePosixPath(self.name_of(path))
        for file in map(PurePosixPath, self.files):
            if file == start and file.suffix in (".yaml", ".yml"):
                yield str(file)
            elif file.is_relative_to(start) and discovery.is_project(file.name):
                yield from [] if any(map(discovery.is_skipped, file.relative_to(start).parent.parts)) else [str(file)]

    def is_touched(self, project: str) -> bool:
        """Whether its file, or one that it reads, differs from the revision."""
        if project in self.changed or project not in self.files:
            return True
        patterns = discovery.input_patterns(self.top / project)
        return any(discovery.matches(self.top / name, patterns) for name in self.changed) if patterns else False

    def written(self, project: str) -> Path | None:
        """The project's old file, with its old logs, texts and pictures around it."""
        if project not in self.files:
            return None
        file = self._write(project)
        done: set[PurePath] = set()
        # A text's pictures are known only once the text is written.
        while patterns := set(discovery.input_patterns(file)) - done:
            done |= patterns
            for name in self.files:
                if discovery.matches(self.copy / name, patterns):
                    self._write(name)
        return file

    def _write(self, name: str) -> Path:
        target = self.copy / name
        if not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            # With the filters, a log kept in Git LFS arrives as it would in a checkout.
            target.write_bytes(_git(self.top, "cat-file", "--filters", f"{self.commit}:{name}"))
        return target
