"""What is said after a report or a package is written. None of it is a finding, so `--strict` does not fail on it."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

from cdmer.core.wording import counted, listing, rounded
from cdmer.engine.result import Result
from cdmer.reports import text

if TYPE_CHECKING:
    from cdmer.reports.package import Package

EMAIL_BYTES = 18_000_000  # an attachment grows by a third, and most mail servers stop at 25 MB
_MOST_NAMED = 3


def _note(message: str, help: str = "") -> None:
    lines = text.wrapped(message, "note: ", "  ") + (text.wrapped(help, "  = help: ") if help else [])
    sys.stderr.write(text.document(lines))


def on_gaps(result: Result) -> None:
    from cdmer.reports.monitoring_report import gaps, outline

    if found := gaps.by_section(outline.document(result)):
        places = "; ".join(section + (f" ({len(own)})" if own[1:] else "") for section, own in found.items())
        count = counted(sum(map(len, found.values())), "highlighted gap")
        help = (
            "fill them in under `report` in the project file; for section D, give a value its `source`, `frequency`, "
            "`equipment`, `qa_qc` or `choice`"
        )
        _note(f"the report has {count}: {places}", help)


def on_size(output: Path) -> None:
    if (size := output.stat().st_size) > EMAIL_BYTES:
        _note(f"{output} has {rounded(size / 1e6, 1)} MB, which is too much for most e-mail", "share it by a link")


def on_layout(package: "Package") -> None:
    if outside := package.outside:
        more = [f"{len(outside) - _MOST_NAMED:,} more"] if outside[_MOST_NAMED:] else []
        cause = f"it also holds {listing([*outside[:_MOST_NAMED], *more], 'and')}, from outside the project's folder"
    elif package.clashes:
        cause = f"its own {listing(package.clashes, 'and')} would be taken for an input"
    else:
        return
    _note(
        f"in the package the project file is {package.project}, because {cause}. No input was changed, and "
        "`cdmer compute` finds them all in the unpacked folder"
    )
