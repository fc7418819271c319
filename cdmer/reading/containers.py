"""The kinds that hold several values: lists, named entries and years."""

import re
from collections.abc import Iterable

from cdmer.core.findings import Incomplete
from cdmer.core.spans import Span
from cdmer.core.wording import listing, quoted
from cdmer.reading import codes, limits
from cdmer.reading.kinds import Day, is_none, words_schema
from cdmer.reading.model import UNREADABLE, Kind, Reader, Schema
from cdmer.reading.nodes import Mapping, Node, Scalar, Sequence
from cdmer.reading.sections import Section


class _Collection(Kind):
    """With `none`, it lists sources: it may be `none`, but never merely empty."""

    def __init__(self, item: Kind, meaning: str, *, none: bool = False) -> None:
        self.item, self.meaning, self.none = item, meaning, none

    def inner(self) -> tuple[Kind, ...]:
        return (self.item,)

    def _example(self, shape: str) -> str:
        return shape + (", or `none`" if self.none else "")

    def _checked(self, node: Node, values: object, items: Iterable[object]) -> object:
        if self.none and not values:
            raise Incomplete(codes.EMPTY_VALUE.at(node.place, "this is empty", "write `none` if there is none"))
        return UNREADABLE if any(item is UNREADABLE for item in items) else values

    def _schema(self, *forms: Schema) -> Schema:
        every = [*forms, *(words_schema(["none"])["anyOf"] if self.none else [])]
        return {"anyOf": every} if len(every) > 1 else every[0]


class Items(_Collection):
    """A list. With `single`, one item may stand without the list."""

    def __init__(self, item: Kind, meaning: str, *, none: bool = False, single: bool = False) -> None:
        super().__init__(item, meaning, none=none)
        self.single = single

    @property
    def example(self) -> str:  # type: ignore[override]
        return self._example(self.item.example if self.single else f"a list, each item {self.item.example}")

    def read(self, node: Node, reader: Reader) -> object:
        if self.none and is_none(node):
            return []
        if not isinstance(node, Sequence) and not self.single:
            raise self.refuse(node)
        items = node.items if isinstance(node, Sequence) else [node]
        for number, item in enumerate(items if len(items) > 1 else [], start=1):
            name = item.entries.get("name") if isinstance(item, Mapping) else None
            item.subject = name.text if isinstance(name, Scalar) else str(number)
        values = [self.item.take(item, reader) for item in items]
        return self._checked(node, values, values)

    def schema(self, definitions: Schema) -> Schema:
        item = self.item.schema(definitions)
        return self._schema({"type": "array", "items": item}, *([item] if self.single else []))


class Named(_Collection):
    """A mapping whose keys are the user's own names."""

    @property
    def example(self) -> str:  # type: ignore[override]
        return self._example(f"names, each with {self.item.example}")

    def key(self, name: str, node: Node, parent: Node) -> object:
        node.subject = f"{name}, {parent.subject}" if parent.subject else name
        return name

    def meant(self, name: str) -> object:
        """The key that a refused name stands for, None to pass over it, or UNREADABLE to give up the mapping."""
        return None

    def adopts(self, key: str, node: Node) -> bool:
        return isinstance(self.item, Section) and self.item.is_typical(node)

    def may_be_own(self, name: str, node: Node) -> bool:
        """Whether an optional key of the mapping around this one, such as `logs`, could be the user's own name."""
        return "_" not in name and not (isinstance(self.item, Section) and self.item.is_foreign(node))

    def read(self, node: Node, reader: Reader) -> object:
        if self.none and is_none(node):
            return {}
        if not isinstance(node, Mapping):
            raise self.refuse(node)
        values = {}
        firsts: dict[object, Node] = {}
        around = reader.frames[-1].model.fields()
        for name, child in node.entries.items():
            is_key = name in around and (around[name].required or not self.may_be_own(name, child))
            if is_key and reader.claim_stray(name, child, reader.frames[-1:]):
                continue
            key = self.meant(name)
            with reader.problems.attempt():
                key = self.key(name, child, node)
                if key in firsts:
                    values[key] = UNREADABLE
                    lines = f"lines {firsts[key].key_place.line} and {child.key_place.line}"
                    message = f"{quoted(str(key))} stands twice, on {lines}"
                    raise Incomplete(codes.REPEATED_KEY.at(child.key_place, message))
                firsts[key] = child
                values[key] = self.item.take(child, reader)
                continue
            if key is UNREADABLE:
                values[key] = UNREADABLE
            elif key is not None:
                values.setdefault(key, self.item.take(child, reader))
        if node.entries and not values:
            return UNREADABLE
        return self._checked(node, values, values.values())

    def schema(self, definitions: Schema) -> Schema:
        return self._schema({"type": "object", "additionalProperties": self.item.schema(definitions)})


class Years(Named):
    """A mapping from years, in any order. Its value is sorted. Unless `with_gaps`, they must follow each other."""

    def __init__(self, item: Kind, meaning: str, *, name_items: bool = False, with_gaps: bool = False) -> None:
        super().__init__(item, meaning)
        self.name_items, self.with_gaps = name_items, with_gaps

    @property
    def example(self) -> str:  # type: ignore[override]
        return f"years such as `2012:`, each with {self.item.example}"

    def key(self, name: str, node: Node, parent: Node) -> int | Span:
        if not re.fullmatch("[0-9]{4}", name) or not limits.FIRST_YEAR <= int(name) <= limits.LAST_YEAR:
            help = "write a year such as `2012`; with `year_start`, it is the year in which the period begins"
            if self.item.adopts(name, node):
                help = "indent it more: it belongs inside a year"
            raise Incomplete(codes.INVALID_VALUE.at(node.key_place, f"{quoted(name)} is not a year", help))
        node.subject = name if self.name_items else ""
        return int(name)

    def adopts(self, key: str, node: Node) -> bool:
        return key.isdigit() and super().adopts(key, node)

    def meant(self, name: str) -> object:
        match = re.fullmatch("(?:FY ?)?((?:19[5-9]|20[0-9])[0-9])[-/–][0-9]+", name)
        return int(match[1]) if match else UNREADABLE

    def read(self, node: Node, reader: Reader) -> object:
        if not isinstance(node, Mapping) or not node.entries:
            raise self.refuse(node)
        years = super().read(node, reader)
        if not isinstance(years, dict) or not all(isinstance(year, int) for year in years):
            return years
        skipped = [year for year in range(min(years), max(years)) if year not in years]
        if skipped and not self.with_gaps and not self._mislaid(node, skipped, reader):
            missing = listing(skipped, "and") if len(skipped) < 6 else f"{skipped[0]} and {len(skipped) - 1} more"
            help = f"add {missing}: years must follow each other, and an idle year is written with `none` and zeros"
            reader.problems.add(codes.MISSING_KEY.at(node.place, f"there is no entry for {missing}", help))
        return dict(sorted(years.items()))

    def _mislaid(self, node: Mapping, skipped: list[int], reader: Reader) -> bool:
        """Whether a gap has its error already: its year stands in the wrong place, or under another's number."""
        paths = {node.path_of(name) for name in node.entries}
        return any(
            (code is codes.UNKNOWN_KEY and place.path.rpartition(".")[2] in map(str, skipped))
            or (code is codes.REPEATED_KEY and place.path in paths)
            for (code, place, *_), _entries in reader.problems.found.values()
        )


class Entries(Years):
    """A mapping from years, or from two dates. With dates, its order and its gaps are the timeline's to settle."""

    _DATES = re.compile(r"(?i)(.+?)(?: (?:to|until|till|through|-) | ?[–—] ?| ?\.\. ?)(.+)")

    @property
    def example(self) -> str:  # type: ignore[override]
        return f"years such as `2012:` or dates such as `2012-03-15 to 2013-08-31:`, each with {self.item.example}"

    def key(self, name: str, node: Node, parent: Node) -> int | Span:
        if not (dates := self._DATES.fullmatch(name)) or super().meant(name) is not UNREADABLE:
            if len(name) > 9 and re.search("[0-9]{4}", name):
                help = "write a year such as `2012`, or two dates such as `2012-03-15 to 2013-08-31`"
                raise Incomplete(
                    codes.INVALID_VALUE.at(node.key_place, f"{quoted(name)} is not a year or two dates", help)
                )
            return super().key(name, node, parent)
        first, last = (Day.day(each, node.key_place) for each in dates.groups())
        if last < first:
            help = f"write the first day first, as `{last} to {first}`"
            raise Incomplete(codes.INVALID_DATE.at(node.key_place, "this entry ends before it starts", help))
        return Span(first, last)

    def adopts(self, key: str, node: Node) -> bool:
        return bool(key.isdigit() or self._DATES.fullmatch(key)) and Named.adopts(self, key, node)
