"""From a project file to its located tree, and from that to its model."""

from pathlib import Path
from typing import TypeVar

from cdmer.core.findings import Incomplete, Problems
from cdmer.core.wording import nearest, quoted
from cdmer.reading import codes, text, yaml_file
from cdmer.reading.kinds import Choice
from cdmer.reading.measures import report_ambiguous_numbers
from cdmer.reading.model import DIALECT, Kind, Model, Reader, Schema
from cdmer.reading.nodes import Mapping, Scalar
from cdmer.reading.sections import Section

M = TypeVar("M", bound=Model)


def load(file: Path, problems: Problems) -> tuple[Mapping, bytes]:
    content = text.read_project_bytes(file)
    return yaml_file.parse(text.decode(content, file.name, problems), file.name, problems), content


def schema(model: type[Model], title: str, query: Kind) -> Schema:
    """For a file as an ordinary YAML parser loads it."""
    definitions: Schema = {}
    query.schema(definitions)
    Section(model).schema(definitions)
    root = definitions.pop(model.__name__) | {
        "patternProperties": {"^x-": {"description": "Free, for notes and anchors"}}
    }
    return {"$schema": DIALECT, "title": title, **root, "$defs": definitions}


def methodology_name(root: Mapping, kind: Choice, reader: Reader) -> str:
    """Read before all else, since it decides which keys there are."""
    if "methodology" in root.entries:
        name = kind.take(root.entries["methodology"], reader)
        if not isinstance(name, str):
            raise Incomplete
        return name
    if misspelt := nearest("methodology", root.entries):
        place = root.entries[misspelt].key_place
        raise Incomplete(
            codes.UNKNOWN_KEY.at(place, f"{quoted(misspelt)} is not a key here", "did you mean `methodology`?")
        )
    raise Incomplete(codes.MISSING_KEY.at(root.place, "`methodology` is missing", f"add it, as {kind.example}"))


def bind(root: Mapping, model: type[M], reader: Reader) -> M:
    decimal = root.entries.get("decimal")
    if isinstance(decimal, Scalar) and decimal.text in (".", ","):
        reader.decimal = decimal.text
    project = Section(model).read(root, reader)
    if "decimal" not in root.entries:  # a `decimal` that cannot be read has its own error
        report_ambiguous_numbers(reader)
    return project
