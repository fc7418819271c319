"""The located tree that a YAML file becomes. Scalars stay text until a model says what they are."""

from typing import NamedTuple

from cdmer.core.findings import Place


class Document(NamedTuple):
    name: str
    lines: list[str]

    def place(self, line: int, column: int, path: str = "", width: int = 1) -> Place:
        name, lines = self
        line = line if line <= len(lines) else len(lines)
        # Every value has a place, and this is twice as quick as calling the class.
        return tuple.__new__(Place, (name, line, column, path, width, lines[line - 1]))


Position = tuple[int, int, int]  # line, column, width


class Node:
    __slots__ = ("document", "key_position", "path", "position", "subject")

    def __init__(self, document: Document, path: str, position: Position, key_position: Position | None) -> None:
        self.document = document
        self.path = path
        self.position = position
        self.key_position = key_position
        self.subject = ""  # the fuel, category or list item that it belongs to

    @property
    def place(self) -> Place:
        """A mapping or list is shown at the key that names it."""
        return self.key_place

    @property
    def key_place(self) -> Place:
        line, column, width = self.key_position or self.position
        return self.document.place(line, column, self.path, width)

    def path_of(self, key: object) -> str:
        return f"{self.path}.{key}" if self.path else str(key)


class Scalar(Node):
    __slots__ = ("text",)
    text: str  # empty for a missing value

    @property
    def place(self) -> Place:
        line, column, width = self.position
        return self.document.place(line, column, self.path, width) if self.text else self.key_place


class Mapping(Node):
    __slots__ = ("entries",)
    entries: dict[str, Node]

    def having(self, entries: dict[str, Node]) -> "Mapping":
        return mapping_at(self, entries)


class Sequence(Node):
    __slots__ = ("items",)
    items: list[Node]


class Broken(Node):
    """Stands where a value could not be read and has been reported."""

    __slots__ = ()


def mapping_at(node: Node, entries: dict[str, Node]) -> Mapping:
    """A mapping that stands in for `node`, for a short form or a part of it."""
    position = node.position if isinstance(node, Scalar) else node.key_position
    mapping = Mapping(node.document, node.path, node.position, position)
    mapping.entries, mapping.subject = entries, node.subject
    return mapping


def broken_at(node: Node) -> Broken:
    return Broken(node.document, node.path, node.position, node.key_position)
