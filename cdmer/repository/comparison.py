"""What differs between two states of a project: its inputs, and its figures."""

import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from cdmer.engine.result import FIGURES, Result, YearResult, trail_of
from cdmer.reading.entries import as_text
from cdmer.reading.model import Model
from cdmer.reading.stated import Stated

# How a file is written, and where its logs lie. What the logs hold shows in the quantities read from them.
_LAYOUT = ("format", "decimal", "logs", "methodology")
_ALSO_TERMS = ("BE", "PE", "LE", "ER")


class InputChange(NamedTuple):
    """None is a key that is not given."""

    path: str
    old: str | None
    new: str | None


class FigureChange(NamedTuple):
    year: int
    name: str
    unit: str
    old: float | bool | None
    new: float | bool | None

    @property
    def change(self) -> float | None:
        return None if self.name == "eligible" else (self.new or 0) - (self.old or 0)


class Comparison(NamedTuple):
    """`old` or `new` is None for a project that was added or removed."""

    file: str
    old: Result | None
    new: Result | None
    inputs: list[InputChange]
    figures: list[FigureChange]

    @property
    def issuable(self) -> tuple[int, int]:
        old, new = (each.totals.issuable if each else 0 for each in (self.old, self.new))
        return old, new

    @property
    def status(self) -> str:
        if self.new and not self.new.years:
            return "broken"
        if self.old is None or self.new is None:
            return "added" if self.new else "removed"
        return "mended" if not self.old.years else "changed" if self.inputs or self.figures else "unchanged"


def _same(old: object, new: object) -> bool:
    if isinstance(old, Stated) and isinstance(new, Stated):
        return math.isclose(old.value, new.value, rel_tol=1e-12) and (old.unit is new.unit or not old.value)
    return not isinstance(old, Stated) and not isinstance(new, Stated) and as_text(old) == as_text(new)


def _shown(value: object) -> str | None:
    return None if value is None else value.as_typed if isinstance(value, Stated) else as_text(value)


def _is_compound(value: object) -> bool:
    return isinstance(value, Model | dict | list)


def _changes(old: object, new: object, path: str) -> Iterator[InputChange]:
    """A model is nested only as deep as its keys are, so this recursion is shallow."""
    if old is None and new is None:
        return
    if old is not None and new is not None and (_is_compound(old) or _is_compound(new)) and type(old) is not type(new):
        yield from (*_changes(old, None, path), *_changes(None, new, path))
    elif isinstance(either := old if new is None else new, Model):
        for key in either.fields():
            if (key not in _LAYOUT or path) and any(isinstance(each, Model) and each.has(key) for each in (old, new)):
                before, after = (each.get(key) if isinstance(each, Model) else None for each in (old, new))
                yield from _changes(
                    before, after, either.at(key).path if either.has(key) else f"{path}.{key}".lstrip(".")
                )
    elif isinstance(either, dict):
        olds, news = (each if isinstance(each, dict) else {} for each in (old, new))
        for name in news | olds:
            yield from _changes(olds.get(name), news.get(name), f"{path}.{name}")
    elif isinstance(either, list):
        yield from _list_changes(list(old) if isinstance(old, list) else [], new if isinstance(new, list) else [], path)
    else:
        if old is None or new is None or not _same(old, new):
            yield InputChange(path, _shown(old), _shown(new))
        if isinstance(either, Stated):
            before, after = (getattr(each, "uncertainty", None) for each in (old, new))
            yield from _changes(before, after, f"{path}.uncertainty")


def _list_changes(old: list[object], new: list[object], path: str) -> Iterator[InputChange]:
    """Items that have merely moved are no change. The others are paired in their order."""
    unmatched = []
    for item in new:
        twin = next((index for index, each in enumerate(old) if not any(_changes(each, item, path))), None)
        if twin is None:
            unmatched.append(item)
        else:
            del old[twin]
    for before, after in zip_longest(old, unmatched):
        either = before if after is None else after
        yield from _changes(before, after, either.place.path if isinstance(either, Model) else path)


def _figures(year: YearResult | None) -> dict[str, tuple[float | bool, str]]:
    if year is None:
        return {}
    terms = {name: (term.value, term.unit) for name, term in year.terms.items() if name not in _ALSO_TERMS}
    return terms | {"eligible": (year.eligible, "")} | {name: (getattr(year, name), "tCO2e") for name in FIGURES}


def _figure_changes(old: Result | None, new: Result | None) -> Iterator[FigureChange]:
    before, after = ({year.year: year for year in each.years} if each else {} for each in (old, new))
    for year in sorted(before | after):
        olds, news = _figures(before.get(year)), _figures(after.get(year))
        for name, (_, unit) in (olds | news).items():
            values = [each[name][0] if name in each else None for each in (olds, news)]
            # A year that is added or removed is shown by its main figures alone.
            shown = (olds and news) or name in FIGURES
            if shown and not math.isclose(values[0] or 0, values[1] or 0, rel_tol=1e-10, abs_tol=1e-7):
                yield FigureChange(year, name, unit, *values)


def compare(file: str, old: Result | None, new: Result | None) -> Comparison:
    inputs = []
    if old and new and old.years and new.years:
        if old.methodology == new.methodology:
            inputs = list(_changes(trail_of(old).measured_project, trail_of(new).measured_project, ""))
        else:
            inputs = [InputChange("methodology", old.methodology, new.methodology)]
    return Comparison(file, old, new, inputs, [] if new and not new.years else list(_figure_changes(old, new)))
