"""What programs can rely on, as the cdmer that is imported gives it.

To pin a release, copy its samples into a new folder here, and with that release installed run
`python tests/compatibility/surface.py FOLDER`.
"""

import dataclasses
import inspect
import json
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import cdmer
from cdmer import catalogue

PINNED = "released.json"


def _printed(*arguments):
    run = subprocess.run([sys.executable, "-m", "cdmer", *map(str, arguments)], capture_output=True, check=True)
    return run.stdout.decode()


def of_project(file):
    record = json.loads(_printed("compute", file, "--format", "json"))
    for year in record["years"]:
        year["terms"] = {name: {key: term[key] for key in ("value", "unit")} for name, term in year["terms"].items()}
    with tempfile.TemporaryDirectory() as folder:
        _printed("compute", file, "--output", workbook := Path(folder, "er.xlsx"))
        with zipfile.ZipFile(workbook) as archive:
            names = re.findall(r'<definedName name="([^_"][^"]*)"', archive.read("xl/workbook.xml").decode())
    return {
        "json": {key: value for key, value in record.items() if key not in ("findings", "readings")},
        "csv": _printed("compute", file, "--format", "csv").splitlines()[0],
        "defined_names": " ".join(names),
    }


def _flags(*command):
    """Each flag that `--help` lists, with the words that it takes."""
    rows = re.findall(r"^  (-[\w-]+(?:, -\S+)?)(?: [\[<](\w+(?:\|\w+)+))?", _printed(*command, "--help"), re.MULTILINE)
    return {flag: re.findall(r"\w+", words) for flags, words in rows for flag in flags.split(", ")}


def _public(value):
    if dataclasses.is_dataclass(value):
        fields = [field.name for field in dataclasses.fields(value)]
        return {"in_order": fields, "attributes": [name for name in dir(value) if not name.startswith("_")]}
    if inspect.isfunction(value):
        return {"in_order": [f"{each.name}: {each.kind.name}" for each in inspect.signature(value).parameters.values()]}
    return {"members": [f"{each.name}={each.value}" for each in value]} if inspect.isclass(value) else {}


def of_interface(folder):
    commands = re.findall(r"^  (\w+)  ", _printed("--help").partition("Commands:")[2], re.MULTILINE)
    return {
        "commands": {"cdmer": _flags()} | {name: _flags(name) for name in commands},
        "python": {name: _public(getattr(cdmer, name)) for name in cdmer.__all__},
        "codes": list(catalogue.codes()),
        "folder_csv": _printed("compute", folder, "--format", "csv").splitlines()[0],
    }


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    projects = {file.parent.name: of_project(file) for file in sorted(folder.glob("*/project.yaml"))}
    (folder / PINNED).write_text(json.dumps({"interface": of_interface(folder), "projects": projects}, indent=1) + "\n")
