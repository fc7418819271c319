"""A kind that is imported when a file first uses it. Most projects have no logs, and should not wait for them."""

from functools import cached_property
from importlib import import_module
from typing import Any

from cdmer.reading.model import Kind, Reader, Schema
from cdmer.reading.nodes import Node


class Deferred(Kind):
    def __init__(self, module: str, name: str) -> None:
        self._home = module, name

    @cached_property
    def kind(self) -> Kind:
        kind: Kind = getattr(import_module(self._home[0]), self._home[1])
        return kind

    @property
    def meaning(self) -> str:  # type: ignore[override]
        return self.kind.meaning

    @property
    def example(self) -> str:  # type: ignore[override]
        return self.kind.example

    def inner(self) -> tuple[Kind, ...]:
        return (self.kind,)

    def read(self, node: Node, reader: Reader) -> Any:
        return self.kind.read(node, reader)

    def schema(self, definitions: Schema) -> Schema:
        return self.kind.schema(definitions)
