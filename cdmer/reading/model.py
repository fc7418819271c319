"""The base of the project file's models.

Each field is annotated with a `Kind`, which reads the field's located node, describes it, and gives its schema.
A field that cannot be read is reported and left out. Touching it later raises `Incomplete`, which ends only the
step that needs it. That is how one run finds all of a file's problems, each once.
"""

from collections.abc import Iterable
from typing import Any, ClassVar, NamedTuple, NoReturn, Self, TypeVar

from cdmer.core.findings import Incomplete, Place, Problem, Problems
from cdmer.core.origins import Input
from cdmer.core.quantity import Quantity, absent, nothing
from cdmer.core.wording import in_sentence, options, quoted, suggestion
from cdmer.reading import codes
from cdmer.reading.nodes import Broken, Mapping, Node, Scalar, mapping_at

Schema = dict[str, Any]
DIALECT = "https://json-schema.org/draft/2020-12/schema"
UNREADABLE = object()
T = TypeVar("T")


class Frame(NamedTuple):
    """A mapping that is being read, and those of its keys that turned up too deep inside it."""

    model: type["Model"]
    node: Mapping
    strayed: set[str]


class Reader:
    """The state of reading one file. `query` reads a quantity that names a log in place of a number."""

    def __init__(self, problems: Problems, decimal: str | None = None, query: "Kind | None" = None) -> None:
        self.problems = problems
        self.query = query
        self.decimal = decimal
        self.has_pending = False  # some quantity waits to be measured
        self.frames: list[Frame] = []
        self.inputs: dict[tuple[object, ...], Input] = {}
        self.ambiguous_numbers: list[Scalar] = []
        self.decimal_comma: Scalar | None = None  # the first number that can only have a decimal comma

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

    meaning = ""  # what the parameter is, as reports name it
    hint = ""  # for the person who types it
    example = "..."  # what to type
    is_noted = False  # it is there for the record, so no step needs to read it

    def hinted(self, hint: str) -> Self:
        self.hint = hint
        return self

    def noted(self) -> Self:
        self.is_noted = True
        return self

    @property
    def help(self) -> str:
        return "; ".join(filter(None, (self.meaning, self.hint)))

    @property
    def description(self) -> str:
        return self.help

    def read(self, node: Node, reader: Reader) -> object:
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

    def unreadable(self, node: Node) -> object:
        return UNREADABLE

    def take(self, node: Node, reader: Reader) -> object:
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


class Key(NamedTuple):
    field: str
    kind: Kind
    required: bool
    default: object


class _Unset:
    """Answers for a field that a model does not hold: it could not be read, or a view has yet to look at it."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, model: "Model | None", owner: type) -> object:
        if model is None:
            return self
        own, name = model.__dict__, self.name
        if "_view" not in own or name not in (source := own["_source"]):
            raise Incomplete
        own["_read"].add(name)
        value = source[name]
        own[name] = value = value if value is None else own["_view"].of(value)
        return value


class Model:
    """Not a pydantic model: the kinds do all the reading, and its classes would cost a tenth of the start-up."""

    _node: Mapping
    _declared: ClassVar[list[Key]] = []  # the class's own fields
    _keys: ClassVar[dict[str, Key]] = {}

    def __init_subclass__(cls) -> None:
        cls._declared = []
        for name, annotation in cls.__annotations__.items():
            if kinds := getattr(annotation, "__metadata__", None):
                cls._declared.append(Key(name, kinds[-1], name not in vars(cls), vars(cls).get(name)))
                setattr(cls, name, _Unset(name))
        declared = [each for base in reversed(cls.__mro__) for each in vars(base).get("_declared", ())]
        # A trailing underscore lets a Python keyword be a key.
        cls._keys = {key.field.rstrip("_"): key for key in declared}

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a model is never changed")

    @classmethod
    def fields(cls) -> dict[str, Key]:
        return cls._keys

    @classmethod
    def blank(cls, node: Node) -> Self:
        """Stands for a mapping that could not be read at all."""
        model = cls()
        vars(model)["_node"] = mapping_at(node, {})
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

    def has_any(self, keys: Iterable[str]) -> bool:
        return not self._node.entries.keys().isdisjoint(keys)

    def given(self) -> list[str]:
        return list(self._node.entries)

    def get(self, key: str) -> object:
        """For code that serves any key."""
        return getattr(self, self._keys[key].field)

    def at(self, *keys: str) -> Place:
        """Where a key's value stands, or a key inside it; failing that, the nearest mapping around it."""
        node: Node = self._node
        for key in keys:
            node = node.entries.get(key, node) if isinstance(node, Mapping) else node
        return node.place

    def key_place(self, key: str) -> Place:
        return self._node.entries[key].key_place

    def lacks(self, key: str, why: str = "") -> Problem:
        kind = self.fields()[key].kind
        message = f"`{key}` is missing" + (f": {why}" if why else "")
        return codes.MISSING_KEY.at(self.place, message, f"add `{key}` ({in_sentence(kind.help)}), as {kind.example}")

    def need(self, key: str, why: str = "") -> Quantity:
        """An optional quantity. If it is not there, that is an error once a figure depends on it."""
        value: Quantity | None = getattr(self, key)
        return absent(self.lacks(key, why)) if value is None else value

    def none(self, key: str, unit: str) -> Quantity:
        """The zero that `key: none` stands for, traced to its line."""
        return nothing(unit, "none", self.at(key))

    def require(self, value: T | None, key: str, why: str = "") -> T:
        """The value of an optional key that this step cannot do without."""
        if value is None:
            raise Incomplete(self.lacks(key, why))
        return value

    def forbid(self, key: str, why: str, help: str = "") -> None:
        if self.has(key):
            raise Incomplete(codes.KEY_NOT_ALLOWED.at(self.key_place(key), f"`{key}` cannot be used here: {why}", help))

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


def restated(own: T | None, general: T) -> T:
    """What an entry says for itself, else what the top level says for all."""
    return general if own is None else own


def declared(name: str, among: dict[str, T], section: str, place: Place) -> T:
    """What the top-level `section` says about a name that a year uses."""
    if name in among:
        return among[name]
    declare = f"declare {quoted(name)} under `{section}` at the top level"
    help = f"{suggestion(name, among, 'use')}, or {declare}" if among else declare
    raise Incomplete(
        codes.UNDECLARED_NAME.at(place, f"{quoted(name)} is not declared under `{section}`", help)._replace(shared=True)
    )
