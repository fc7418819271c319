"""Reads a mapping into a model, and says where a misspelt or misplaced key belongs."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import takewhile
from typing import Generic, TypeVar

from cdmer.core.wording import nearest, options, quoted
from cdmer.reading import codes
from cdmer.reading.model import UNREADABLE, Frame, Kind, Model, Reader, Schema
from cdmer.reading.nodes import Mapping, Node, Scalar, broken_at, mapping_at

QUANTITY_MARKS = ("value", "log")  # a mapping with one of these keys is a quantity


M = TypeVar("M", bound=Model, covariant=True)


class Section(Kind, Generic[M]):
    """A mapping that is read into a model. `short` names the key that may be given alone, without the mapping."""

    def __init__(self, model: type[M], meaning: str = "", short: str | None = None) -> None:
        self.model = model
        self.meaning = meaning or (model.__doc__ or "").partition("\n")[0].rstrip(".")
        self.short = short

    @cached_property
    def _required(self) -> list[str]:
        return [key for key, field in self.model.fields().items() if field.required]

    @cached_property
    def _defaults(self) -> dict[str, object]:
        return {key.field: key.default for key in self.model.fields().values() if not key.required}

    @property
    def example(self) -> str:  # type: ignore[override]
        keys = self.model.fields()
        if self.short:
            return keys[self.short].kind.example
        required = self._required
        return f"a mapping with {options(required, 'and') if required else 'some of ' + options(keys, 'and')}"

    def fits(self, node: Node) -> bool:
        if not isinstance(node, Mapping) or any(mark in node.entries for mark in QUANTITY_MARKS):
            return False
        unknown = [key for key in node.entries if key not in self.model.fields()]
        return not (unknown and nearest("value", unknown, 0.8))

    def is_typical(self, node: Node) -> bool:
        """Whether this is a mapping with none but this section's keys."""
        return isinstance(node, Mapping) and bool(node.entries) and node.entries.keys() <= self.model.fields().keys()

    def is_foreign(self, node: Node) -> bool:
        """Whether this is a mapping that cannot be this section in any form."""
        return isinstance(node, Mapping) and not self.short and node.entries.keys().isdisjoint(self.model.fields())

    def adopts(self, key: str, node: Node) -> bool:
        return not self.short and key in self.model.fields()

    def inner(self) -> tuple[Kind, ...]:
        return tuple(key.kind for key in self.model.fields().values())

    def unreadable(self, node: Node) -> M:
        return self.model.blank(node)

    def read(self, node: Node, reader: Reader) -> M:
        mapping = self._long_form(node, self.short) if self.short else node
        if not isinstance(mapping, Mapping):
            raise self.refuse(node)
        keys = self.model.fields()
        if not mapping.entries.keys() <= keys.keys():
            for key in [key for key in mapping.entries if key not in keys]:
                self._set_aside(key, mapping, reader)
        given: dict[str, Node] = {}
        for key, child in mapping.entries.items():
            child.subject = mapping.subject
            given[keys[key].field] = child
        missing = [key for key in self._required if key not in mapping.entries]
        for key in missing:
            given[keys[key].field] = broken_at(mapping)

        frame = Frame(self.model, mapping, set())
        reader.frames.append(frame)
        values = vars(model := self.model())
        values["_node"] = mapping
        values |= self._defaults
        for field, kind, _, _ in keys.values():
            if field in given:
                values[field] = kind.take(given[field], reader)
        reader.frames.pop()

        for key in frame.strayed:
            mapping.entries[key] = broken_at(mapping)
            values[keys[key].field] = keys[key].kind.unreadable(mapping)
        if reader.problems.stopped or missing:
            for key in missing:
                if key not in frame.strayed:
                    reader.problems.add(model.lacks(key))
            for name in [name for name, value in values.items() if value is UNREADABLE]:
                del values[name]
        model.check()
        return model

    def _long_form(self, node: Node, short: str) -> Node:
        if isinstance(node, Scalar):
            return mapping_at(node, {short: node})
        if not isinstance(node, Mapping) or short in node.entries or self.fits(node):
            return node
        own = {key: child for key, child in node.entries.items() if key in self.model.fields() and key != "source"}
        rest = {key: child for key, child in node.entries.items() if key not in own}
        return node.having({short: node.having(rest), **own})

    def _set_aside(self, key: str, mapping: Mapping, reader: Reader) -> None:
        """Reports an unknown key. A misspelt one is then read as what it meant, so that it is one finding."""
        above = ["", *takewhile(lambda other: other != key, mapping.entries)][-1]
        child = mapping.entries.pop(key)
        if key.startswith("x-") and not mapping.path:
            return
        if reader.claim_stray(key, child, reader.frames):
            return
        keys = self.model.fields()
        homes = dict.fromkeys(_homes(self, key))
        match = nearest(key, keys, 0.85 if homes else 0.7 if len(key) > 3 else 0.65)
        if (not match or match in mapping.entries) and self._move_under(above, key, child, mapping):
            help = f"indent it more: it belongs under `{above}`"
        elif match:
            help = f"did you mean `{match}`?"
            mapping.entries.setdefault(match, child)
        elif key.isdigit() and len(key) == 4:
            help = "a year belongs directly under `monitoring`, `forecast` or `history`"
        elif ":" in key:
            help = "put a space after the colon"
        elif homes:
            help = f"it belongs under {options(homes)}: move it there, or indent it more"
        else:
            help = f"the keys here are {options(keys, 'and')}"
        reader.problems.add(codes.UNKNOWN_KEY.at(child.key_place, f"{quoted(key)} is not a key here", help))

    def _move_under(self, above: str, key: str, child: Node, mapping: Mapping) -> bool:
        """Reads an entry that is indented too little as part of the entry above it, if it fits there."""
        field, home = self.model.fields().get(above), mapping.entries.get(above)
        if isinstance(home, Scalar) and not home.text:
            home = Mapping(home.document, home.path, home.position, home.key_position)
            home.entries = {}
        if not (field and isinstance(home, Mapping) and key not in home.entries and field.kind.adopts(key, child)):
            return False
        home.entries[key], mapping.entries[above] = child, home
        return True

    def schema(self, definitions: Schema) -> Schema:
        name = self.model.__name__
        if name not in definitions:
            definitions[name] = {}
            keys = self.model.fields()
            definitions[name] = {
                "type": "object",
                "properties": {
                    key: {"description": field.kind.description, **field.kind.schema(definitions)}
                    for key, field in keys.items()
                },
                "required": self._required,
                "additionalProperties": False,
            }
        whole = {"$ref": f"#/$defs/{name}"}
        return {"anyOf": [self._short_schema(self.short, definitions), whole]} if self.short else whole

    def _short_schema(self, short: str, definitions: Schema) -> Schema:
        """The short key's own forms. Where one is a mapping, the other keys may stand in it too."""
        schema = self.model.fields()[short].kind.schema(definitions)
        others = {key: value for key, value in definitions[self.model.__name__]["properties"].items() if key != short}
        forms = []
        for form in schema.get("anyOf", [schema]):
            if "$ref" in form:
                target = form["$ref"].rpartition("/")[2]
                name = f"{self.model.__name__}{target}"
                definitions[name] = definitions[target] | {"properties": others | definitions[target]["properties"]}
                form = {"$ref": f"#/$defs/{name}"}
            forms.append(form)
        return {"anyOf": forms}


class Deferred(Kind):
    """A section that few files have, whose model is imported only when it is needed."""

    def __init__(self, load: Callable[[], Section[Model]], meaning: str) -> None:
        self.load, self.meaning = load, meaning

    @property
    def example(self) -> str:  # type: ignore[override]
        return self.load().example

    def inner(self) -> tuple[Kind, ...]:
        return (self.load(),)

    def adopts(self, key: str, node: Node) -> bool:
        return self.load().adopts(key, node)

    def unreadable(self, node: Node) -> object:
        return self.load().unreadable(node)

    def read(self, node: Node, reader: Reader) -> object:
        return self.load().read(node, reader)

    def schema(self, definitions: Schema) -> Schema:
        return self.load().schema(definitions)


def _sections(kind: Kind) -> Iterator[Section[Model]]:
    if isinstance(kind, Section):
        yield kind
    else:
        for inner in kind.inner():
            yield from _sections(inner)


def _homes(section: Section[Model], key: str, prefix: str = "") -> Iterator[str]:
    """The keys below a section under which `key` would be valid."""
    for name, field in section.model.fields().items():
        for inner in _sections(field.kind):
            if key in inner.model.fields():
                yield prefix + name
            else:
                yield from _homes(inner, key, f"{prefix}{name}.")
