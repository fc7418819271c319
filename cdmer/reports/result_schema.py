"""The JSON Schema of what `compute` and `validate` print."""

from typing import Any

from cdmer.core.findings import Severity
from cdmer.engine.result import FIGURES, TOTALLED
from cdmer.reading.model import DIALECT
from cdmer.reports.data import JSON_FORMAT
from cdmer.reports.palette import NAMES

Schema = dict[str, Any]


def _of(type: str, description: str, **more: object) -> Schema:
    return {"type": type, "description": description, **more}


def _object(properties: Schema) -> Schema:
    """Later releases may add keys, so others are not refused."""
    return {"type": "object", "properties": properties, "required": list(properties)}


def _list_of(name: str) -> Schema:
    return {"type": "array", "items": {"$ref": f"#/$defs/{name}"}}


def _figure(name: str) -> Schema:
    if name == "issuable":
        return _of("integer", f"{NAMES[name]}, whole", minimum=0)
    return _of("number", f"{NAMES[name]}, in tCO2e and unrounded")


def schema() -> Schema:
    term = {
        "value": _of("number", "Unrounded"),
        "unit": _of("string", "Empty for a ratio"),
        "reference": _of("string", "The text and its equation"),
        "meaning": _of("string", "What the term is"),
    }
    year = {
        "year": _of("integer", "The calendar year in which this year starts"),
        "from": _of("string", "First day covered", format="date"),
        "to": _of("string", "Last day covered", format="date"),
        "eligible": _of("boolean", "Whether it meets every yearly condition"),
        **{name: _figure(name) for name in FIGURES},
        "terms": _of("object", "The main steps, by symbol", additionalProperties=_object(term)),
    }
    line = {name: each for name, each in year.items() if name != "terms"}
    part = {name: each for name, each in year.items() if name not in ("deficit_in", "deficit_out", "issuable")}
    credited = {name: _figure(name) for name in ("emission_reductions", "issuable")}
    vintage = {
        "year": _of("integer", "The calendar year"),
        **credited,
        "shared_by_days": _of("boolean", "Whether it has some days of a part that crosses 31 December"),
    }
    period = {
        "number": _of("integer", "Counted from 1", minimum=1),
        **{name: each for name, each in line.items() if name != "year"},
        "estimated_reductions": {"type": ["number", "null"], "description": "As stated, or else from the forecast"},
        "issued": {"type": ["integer", "null"], "description": "Credits that the file says were issued"},
        "lines": _of("array", "The ledger's line for each of its years", items=_object(line)),
        "parts": _of("array", "Each run of days in one entry and one year", items=_object(part)),
        "vintages": _of("array", "Its figures by calendar year, after carry-forward", items=_object(vintage)),
        "commitment_periods": _of(
            "array",
            "The vintages, split at the ends of 2012 and 2020",
            items=_object({"name": {"type": "string"}} | credited),
        ),
    }
    finding = {
        "severity": {"enum": [severity.value for severity in Severity]},
        "code": _of("string", "Stable; see `cdmer explain --code`"),
        "message": _of("string", "What is wrong"),
        "help": _of("string", "What to type; may be empty"),
        "reference": _of("string", "The rule's source; may be empty"),
        "file": _of("string", "The project file or a log"),
        "line": _of("integer", "From 1", minimum=1),
        "column": _of("integer", "From 1; in a log, counted in cells", minimum=1),
        "path": _of("string", "The dotted key; empty for the whole file, and in a log"),
    }
    shared = {
        "format": {"const": JSON_FORMAT},
        "totals": _object({name: _figure(name) for name in TOTALLED}) | {"description": "Of the years shown"},
        "findings": _list_of("Finding"),
    }
    project = {
        **{name: _of("string", "Empty if it could not be read") for name in ("name", "methodology", "version")},
        "years": _list_of("Year")
        | {"description": "Empty if the project cannot be computed, or has no monitoring yet"},
        "periods": _list_of("Period") | {"description": "Those with days in the years shown, each whole"},
        "ex_ante": _of("boolean", "Whether the figures are those of the forecast"),
        "mean_reductions": _of("number", "Emission reductions of a full year, as the mean over the years shown"),
        "readings": _of("array", "The readings that the figures rely on", items={"type": "string"}),
    }
    listed = {"allOf": [{"$ref": "#/$defs/Project"}, _object({"file": _of("string", "The project file")})]}
    definitions = {
        "Project": _object(shared | project),
        "Projects": _object(shared | {"projects": {"type": "array", "items": listed}}),
        "Year": _object(year),
        "Period": _object(period),
        "Finding": _object(finding),
    }
    return {
        "$schema": DIALECT,
        "title": "cdmer result",
        "description": "One project for one file; a list of projects for a folder, a log or several paths",
        "oneOf": [{"$ref": "#/$defs/Project"}, {"$ref": "#/$defs/Projects"}],
        "$defs": definitions,
    }
