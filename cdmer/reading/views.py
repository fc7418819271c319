"""A model as a calculation sees it: with measured values in place, and with a record of the keys that were read."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from cdmer.core.findings import Place, Problem
from cdmer.core.wording import in_sentence, quoted
from cdmer.reading import codes
from cdmer.reading.measures import Pending
from cdmer.reading.model import Kind, Model
from cdmer.reading.nodes import Position
from cdmer.reading.stated import Stated

T = TypeVar("T")
Reads = dict[int, set[str]]  # the fields that were read, by the `id` of a model's node
_ALL = "*"


class View:
    """`measured` has the quantities that stand in for stated ones, by the `id` of those. No model is changed."""

    def __init__(self, reads: Reads, measured: Mapping[int, object]) -> None:
        self.reads, self.measured = reads, measured

    def of(self, value: T) -> T:
        seen: Any = value
        if isinstance(value, Stated):
            seen = self.measured.get(id(value), value) if self.measured else value
        elif isinstance(value, Model):
            node, seen = value._node, type(value)()
            read = self.reads.setdefault(id(node), set())
            seen.__dict__.update({"_node": node, "_source": value.__dict__, "_view": self, "_read": read})
        elif value and isinstance(value, dict):
            seen = {name: self.of(item) for name, item in value.items()}
        elif value and isinstance(value, list):
            seen = [self.of(item) for item in value]
        return seen  # type: ignore[no-any-return]


def set_aside(seen: Model) -> None:
    """For a mapping that the file itself marks as left out, so that its keys are not reported as unused."""
    vars(seen)["_read"].add(_ALL)


def quantities(value: object) -> Iterator[Stated]:
    """All that a value holds. What a quantity is made of comes before it."""
    if isinstance(value, Pending):
        yield from quantities([value.typed, value.recipe])
    if isinstance(value, Stated):
        yield value
    elif isinstance(value, dict | list | Model):
        for item in value if isinstance(value, list) else (value if isinstance(value, dict) else vars(value)).values():
            yield from quantities(item)


def unused_keys(root: Model, reads: Reads) -> Iterator[Problem]:
    """The outermost keys that nothing read. One that an anchor repeats is in use if any of its copies is."""
    unread: dict[tuple[Position, str], Problem] = {}
    models = [root]
    for model in models:
        read, values, fields = reads[id(model._node)], vars(model), model.fields()
        for key in () if _ALL in read else model._node.entries:
            field, kind, _, _ = fields[key]
            if kind.is_noted:
                continue
            if field not in read:
                node = model._node.entries[key]
                unread.setdefault((node.position, key), _unused(node.key_place, key, kind))
            elif not isinstance(value := values[field], Stated | str):
                for item in (
                    value.values() if isinstance(value, dict) else value if isinstance(value, list) else [value]
                ):
                    if isinstance(item, Model) and reads.get(id(item._node)):
                        models.append(item)
                    elif isinstance(item, Model):
                        name = item.place.path.removeprefix(model._node.path_of(""))
                        unread.setdefault((item._node.position, ""), _unused(item.place, name, kind))
    for model in models if unread else ():
        unread.pop((model._node.position, ""), None)
        for key, node in model._node.entries.items():
            if model.fields()[key].field in reads[id(model._node)]:
                unread.pop((node.position, key), None)
    return iter(unread.values())


def _unused(place: Place, name: str, kind: Kind) -> Problem:
    help = f"remove it, or correct the key that leaves it out. It is for this: {in_sentence(kind.help)}"
    return codes.UNUSED_KEY.at(place, f"{quoted(name)} is not used: no figure or check depends on it", help)
