"""The methodologies. Each is a folder with a `METHODOLOGY`, and one line here."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cdmer.engine.methodology import Methodology

FOLDERS = {
    "AM0036": "am0036",
    "AM0057": "am0057",
    "ACM0017": "acm0017",
    "TOOL16": "tool16",
}
OTHER_NAMES = {"AM00XX": "AM0057"}


def load(name: str) -> "Methodology":
    """Imports only the one that is asked for."""
    methodology: Methodology = import_module(f"{__name__}.{FOLDERS[OTHER_NAMES.get(name, name)]}").METHODOLOGY
    return methodology
