"""The methodologies. Each is a folder with a `METHODOLOGY` and a `starter.yaml`, and is found by those."""

from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cdmer.engine.methodology import SomeMethodology

FOLDERS = {each.parent.name.upper(): each.parent.name for each in sorted(Path(__file__).parent.glob("*/starter.yaml"))}
OTHER_NAMES = {"AM00XX": "AM0057"}


def load(name: str) -> "SomeMethodology":
    """Imports only the one that is asked for."""
    methodology: SomeMethodology = import_module(f"{__name__}.{FOLDERS[OTHER_NAMES.get(name, name)]}").METHODOLOGY
    return methodology
