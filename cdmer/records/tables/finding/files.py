"""Which files a log consists of."""

import glob
import os
from itertools import islice
from pathlib import Path

from cdmer.core.findings import Incomplete, Place
from cdmer.core.wording import nearest, quoted
from cdmer.reading import codes, limits, text
from cdmer.records.access import Access, as_glob, home_of, is_inside
from cdmer.records.tables import codes as log_codes


def _in_any_case(part: str) -> str:
    """As on Windows, so that a pattern finds the same files on every machine."""
    if not {"*", "?"} & set(part):
        return as_glob(part)
    cases = ({letter, *(each for each in (letter.lower(), letter.upper()) if len(each) == 1)} for letter in part)
    return "".join(f"[{''.join(sorted(each))}]" if len(each) > 1 else as_glob(each.pop()) for each in cases)


def matching(folder: Path, pattern: str) -> list[str]:
    """Names relative to the folder. Only `*` and `?` are special, and not across folders."""
    pattern = pattern.replace("\\", "/")
    if "\0" in pattern or not {"*", "?"} & set(pattern):
        return [pattern]
    found = map(Path, glob.iglob("/".join(map(_in_any_case, pattern.split("/"))), root_dir=folder))
    # Excel keeps a lock file beside an open workbook.
    return sorted(islice((each.as_posix() for each in found if not each.name.startswith("~$")), limits.LOG_FILES + 1))


def log_files(
    folder: Path, pattern: str, place: Place, access: Access, example: str = "data/weighbridge.csv"
) -> list[str]:
    allowed = [home_of(folder), *(Path(os.path.realpath(each)) for each in access.folders)]

    def check_inside(name: str) -> None:
        if not is_inside(folder / name.replace("\0", "?"), allowed):
            raise Incomplete(
                log_codes.OUTSIDE_REPOSITORY.at(
                    place, f"{quoted(name)} lies outside this project's repository or folder"
                )
            )

    if os.path.isabs(pattern):
        message = "a path must be relative, so that it holds on any machine"
        raise Incomplete(codes.INVALID_VALUE.at(place, message, f"write it like `{example}`"))
    check_inside(pattern)
    names = matching(folder, pattern)
    if len(names) > limits.LOG_FILES:
        raise Incomplete(
            codes.OVER_LIMIT.at(place, f"this matches more than {limits.LOG_FILES:,} files", "narrow the pattern")
        )
    if not names:
        raise Incomplete(
            codes.UNREADABLE_FILE.at(place, f"no file matches {quoted(pattern)}", _where_to_look(folder, pattern))
        )
    for name in names:
        check_inside(name)
        try:
            text.regular_file_size(folder / name)
        except OSError as problem:
            message = f"cannot read {quoted(name)}: {text.reason(problem)}"
            raise Incomplete(codes.UNREADABLE_FILE.at(place, message, _where_to_look(folder, name))) from problem
    return names


def _where_to_look(folder: Path, name: str) -> str:
    beside = [each for each in matching(folder, (Path(name).parent / "*").as_posix()) if each != name]
    match = nearest(name, beside)
    return f"did you mean `{match}`?" if match else "give the path of a regular file, from the project file's folder"
