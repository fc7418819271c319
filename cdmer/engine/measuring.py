"""Gives each part the values of its own days."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from cdmer.core.findings import Incomplete, Problems
from cdmer.engine.project import Project
from cdmer.engine.timeline import Timeline
from cdmer.reading import codes
from cdmer.reading.measures import Pending
from cdmer.reading.stated import Stated
from cdmer.reading.views import Reads, View, quantities
from cdmer.records.access import Access
from cdmer.records.setting import Shared, When

if TYPE_CHECKING:
    from cdmer.records.meters.calibration import Correction


class Values(NamedTuple):
    """What logs, meters and steam tables give for some days, by the `id` of what the file states."""

    quantities: dict[int, Stated]
    corrections: list["Correction"]


class Measured(NamedTuple):
    fixed: Values  # outside the entries, as in the years before the project
    parts: list[Values]  # for each slot of the timeline
    digests: Mapping[str, str]  # SHA-256 of the logs, by file name


class Sources(NamedTuple):
    folder: Path
    access: Access
    are_named: bool  # some quantity names a log, a meter or steam


class _Wanted(NamedTuple):
    pending: Pending
    when: When
    values: Values


def measure(project: Project, timeline: Timeline, sources: Sources, reads: Reads, problems: Problems) -> Measured:
    fixed, parts = Values({}, []), [Values({}, []) for _ in timeline.slots]
    if not sources.are_named and not project.has("meters"):
        return Measured(fixed, parts, {})
    wanted = [_Wanted(*each, fixed) for each in _outside_entries(project, problems)]
    for (days, entry), values in zip(timeline.slots, parts, strict=True):
        when = When(str(days.year), days.span, days.whole, entry.place.path)
        for each in _pending(entry):
            wanted.append(
                _Wanted(each, when._replace(span=days.whole) if each.measure.monitoring.whole_year else when, values)
            )
    with problems.attempt():
        return Measured(fixed, parts, _from_records(View(reads, {}).of(project), wanted, sources, problems))
    return Measured(fixed, parts, {})


def _pending(value: object) -> list[Pending]:
    return [each for each in quantities(value) if isinstance(each, Pending)]


def _outside_entries(project: Project, problems: Problems) -> Iterator[tuple[Pending, When]]:
    """Only a key that holds years, such as `history`, has days to be measured in."""
    for key, value in vars(project).items():
        if key == "monitoring":
            continue
        for year, item in value.items() if isinstance(value, dict) else [(None, value)]:
            for pending in _pending(item):
                with problems.attempt():
                    if not isinstance(year, int):
                        message = "only a quantity of one year can come from a log or have a meter"
                        help = "type its value here; or restate it inside each year, where the year allows that"
                        raise Incomplete(codes.KEY_NOT_ALLOWED.at(pending.place, message, help))
                    span = project.year_start.span(year)
                    yield pending, When(str(year), span, span, f"{key}.{year}")


def _from_records(project: Project, wanted: list[_Wanted], sources: Sources, problems: Problems) -> Mapping[str, str]:
    from cdmer.records.measuring import Records

    records = Records(
        lambda: project.logs, Shared(problems, project.meters, project.decimal, project.allows_missing_data)
    )
    planned = []
    for each in wanted:
        with problems.attempt():
            records.ask(each.pending, each.when)
            planned.append(each)
    digests = records.read(sources.folder, sources.access)
    for pending, when, (known, corrections) in planned:
        with problems.attempt(when.entry):
            known[id(pending)] = records.measure(pending, when, View({}, known), corrections)
    records.finish()
    return digests
