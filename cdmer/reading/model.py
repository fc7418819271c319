"""The base of the project file's models.

Each field is annotated with a `Kind`, which reads the field's located node, describes it, and gives its schema.
A field that cannot be read is reported and left out. Touching it later raises `Incomplete`, which ends only the
step that needs it. That is how one run finds all of a file's problems, each once.
"""

from collections.abc import Iterator
from functools import cache, cached_property
from itertools import takewhile
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from pydantic import BaseModel, ConfigDict
from pydantic_core import core_schema

from cdmer.core.findings import Incomplete, Place, Problem, Problems
from cdmer.core.origins import Input
from cdmer.core.quantity import Quantity, absent, nothing
from cdmer.core.wording import nearest, options, quoted
from cdmer.reading import codes
from cdmer.reading.nodes import Broken, Mapping, Node, Scalar, broken_at, mapping_at

Schema = dict[str, Any]
DIALECT = "https://json-schema.org/draft/2020-12/schema"
UNREADABLE: Any = object()
QUANTITY_MARKS = ("value", "log")  # a mapping with one of these keys is a quantity


class Frame(NamedTuple):
    """A mapping that is being read, and those of its keys that turned up too deep inside it."""

    model: type["Model"]
    node: Mapping
    strayed: set[str]


class Reader:
    """The state of reading one file."""

    def __init__(self, problems: Problems, decimal: str | None = None) -> None:
        self.problems = problems
        self.decimal = decimal
        self.frames: list[Frame] = []
        self.inputs: dict[tuple[object, ...], Input] = {}
        self.ambiguous_numbers: list[Scalar] = []
        self.decimal_comma: Scalar | None = None  # the first number that can only have a decimal comma
        self.pending: list[Any] = []  # quantities that wait for logs or meters

    def claim_stray(self, key: str, node: Node, frames: list[Frame]) -> bool:
        """Reports a key that one of the mappings around it lacks."""
        for frame in reversed(frames):
            if key in frame.model.fields() and key not in frame.node.entries:
                frame.strayed.add(key)
                home = f"directly under `{frame.node.path}`" if frame.node.path else "at the top level"
                help = f"indent it less: it belongs {home}"
                self.problems.add(codes.UNKNOWN_KEY.at(node.key_place, f"{quoted(key)} is indented too deep", help))
                return True
        return False


class Kind:
    """How one sort of value is read."""

    meaning = ""
    example = "..."  # what to type

    @property
    def description(self) -> str:
        return self.meaning

    def read(self, node: Node, reader: Reader) -> Any:
        raise NotImplementedError

    def schema(self, definitions: Schema) -> Schema:
        raise NotImplementedError

    def fits(self, node: Node) -> bool:
        """Whether this is the meant one, among several kinds."""
        return True

    def inner(self) -> tuple["Kind", ...]:
        return ()

    def adopts(self, key: str, node: Node) -> bool:
        """Whether an entry that follows a value of this kind looks like one of its own, indented too little."""
        return False

    def unreadable(self, node: Node) -> Any:
        return UNREADABLE

    def take(self, node: Node, reader: Reader) -> Any:
        """Reads a value, or reports why it cannot be read."""
        if isinstance(node, Scalar) and not node.text:
            reader.problems.add(codes.EMPTY_VALUE.at(node.place, "this has no value", f"write {self.example}"))
        elif not isinstance(node, Broken):
            try:
                return self.read(node, reader)
            except Incomplete as stop:
                if stop.problem:
                    reader.problems.add(stop.problem)
        return self.unreadable(node)

    def refuse(self, node: Node) -> Incomplete:
        given = (
            quoted(node.text) if isinstance(node, Scalar) else "a mapping" if isinstance(node, Mapping) else "a list"
        )
        return Incomplete(codes.INVALID_VALUE.at(node.place, f"{given} cannot stand here", f"write {self.example}"))

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.with_info_plain_validator_function(lambda node, info: self.take(node, info.context))


class Key(NamedTuple):
    field: str
    kind: Kind
    required: bool


@cache
def _keys(model: type["Model"]) -> dict[str, Key]:
    # A trailing underscore lets a Python keyword be a key.
    return {
        name.rstrip("_"): Key(name, field.metadata[-1], field.is_required())
        for name, field in model.model_fields.items()
    }


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, protected_namespaces=())

    if TYPE_CHECKING:
        _node: Mapping
    else:

        def __getattr__(self, name):
            if name in type(self).model_fields:
                raise Incomplete
            return super().__getattr__(name)

    @classmethod
    def fields(cls) -> dict[str, Key]:
        return _keys(cls)

    @classmethod
    def blank(cls, node: Node) -> Self:
        """Stands for a mapping that could not be read at all."""
        model = cls.__new__(cls)
        object.__setattr__(model, "__dict__", {"_node": mapping_at(node, {})})
        return model

    @property
    def place(self) -> Place:
        return self._node.place

    @property
    def subject(self) -> str:
        return self._node.subject

    def has(self, key: str) -> bool:
        """Whether the file gives this key."""
        return key in self._node.entries

    def given(self) -> list[str]:
        return list(self._node.entries)

    def get(self, key: str) -> Any:
        """A key that several models have, for code that serves them all."""
        return getattr(self, key)

    def at(self, *keys: str) -> Place:
        """Where a key's value stands, or a key inside it; failing that, the nearest mapping around it."""
        node: Node = self._node
        for key in keys:
            node = node.entries.get(key, node) if isinstance(node, Mapping) else node
        return node.place

    def lacks(self, key: str, why: str = "") -> Problem:
        kind = self.fields()[key].kind
        message = f"`{key}` is missing" + (f": {why}" if why else "")
        meaning = kind.meaning if kind.meaning[:2].isupper() else kind.meaning[:1].lower() + kind.meaning[1:]
        return codes.MISSING_KEY.at(self.place, message, f"add `{key}` ({meaning}), as {kind.example}")

    def need(self, key: str, why: str = "") -> Quantity:
        """An optional quantity. If it is not there, that is an error once a figure depends on it."""
        value: Quantity | None = getattr(self, key)
        return absent(self.lacks(key, why)) if value is None else value

    def none(self, key: str, unit: str) -> Quantity:
        """The zero that `key: none` stands for, traced to its line."""
        return nothing(unit, "none", self.at(key))

    def require(self, key: str, why: str = "") -> Any:
        """An optional value that this step cannot do without."""
        value = getattr(self, key)
        if value is None:
            raise Incomplete(self.lacks(key, why))
        return value

    def forbid(self, key: str, why: str, help: str = "") -> None:
        if self.has(key):
            place = self._node.entries[key].key_place
            raise Incomplete(codes.KEY_NOT_ALLOWED.at(place, f"`{key}` cannot be used here: {why}", help))

    def one_of(self, *keys: str) -> str:
        """Which one of several alternative keys the file gives."""
        given = [key for key in keys if self.has(key)]
        if len(given) > 1:
            self.forbid(given[1], f"`{given[0]}` is given too", f"keep one of {options(keys)}")
        if not given:
            self.get(keys[0])  # of a mapping that could not be read, this raises without a second finding
            raise Incomplete(codes.MISSING_KEY.at(self.place, f"this needs {options(keys)}", "add one of them"))
        return given[0]

    def check(self) -> None:
        """Raises `Incomplete` if the keys do not go together."""


class Section(Kind):
    """A mapping that is read into a model. `short` names the key that may be given alone, without the mapping."""

    def __init__(self, model: type[Model], meaning: str = "", short: str | None = None) -> None:
        self.model = model
        self.meaning = meaning or (model.__doc__ or "").partition("\n")[0].rstrip(".")
        self.short = short

    @cached_property
    def _required(self) -> list[str]:
        return [key for key, field in self.model.fields().items() if field.required]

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

    def unreadable(self, node: Node) -> Any:
        return self.model.blank(node)

    def read(self, node: Node, reader: Reader) -> Any:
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
        model = self.model.model_validate(given, context=reader)
        reader.frames.pop()

        values = vars(model)
        values["_node"] = mapping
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
            help = "a year belongs directly under `monitoring` or `history`"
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


def _sections(kind: Kind) -> Iterator[Section]:
    if isinstance(kind, Section):
        yield kind
    else:
        for inner in kind.inner():
            yield from _sections(inner)


def _homes(section: Section, key: str, prefix: str = "") -> Iterator[str]:
    """The keys below a section under which `key` would be valid."""
    for name, field in section.model.fields().items():
        for inner in _sections(field.kind):
            if key in inner.model.fields():
                yield prefix + name
            else:
                yield from _homes(inner, key, f"{prefix}{name}.")
