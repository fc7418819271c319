"""Validate a CDM biomass project and compute its emission reductions.

The names in `__all__` are the public interface. All else may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from cdmer.version import __version__

if TYPE_CHECKING:
    from cdmer.api import compute, validate
    from cdmer.core.findings import Severity
    from cdmer.engine.result import Finding, PartResult, PeriodResult, Result, Term, Totals, VintageResult, YearResult
else:
    # On first use only, so that `cdmer --version` does not load the engine.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'cdmer' has no attribute {name!r}")
        return getattr(import_module("cdmer.api" if name.islower() else "cdmer.engine.result"), name)


__all__ = [
    "Finding",
    "PartResult",
    "PeriodResult",
    "Result",
    "Severity",
    "Term",
    "Totals",
    "VintageResult",
    "YearResult",
    "__version__",
    "compute",
    "validate",
]
