"""From a project file's located tree to its model."""

from typing import TypeVar

from cdmer.core.findings import Incomplete
from cdmer.core.wording import nearest, quoted
from cdmer.reading import codes
from cdmer.reading.kinds import Choice
from cdmer.reading.measures import report_ambiguous_numbers
from cdmer.reading.model import UNREADABLE, Model, Reader, Section
from cdmer.reading.nodes import Mapping, Scalar

M = TypeVar("M", bound=Model)


def methodology_name(root: Mapping, names: list[str], reader: Reader) -> str:
    """Read before all else, since it decides which keys there are."""
    kind = Choice(names)
    if "methodology" in root.entries:
        name: str = kind.take(root.entries["methodology"], reader)
        if name is UNREADABLE:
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
    project: M = Section(model).read(root, reader)
    if "decimal" not in root.entries:  # a `decimal` that cannot be read has its own error
        report_ambiguous_numbers(reader)
    return project
