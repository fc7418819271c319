"""Holds today's cdmer to what format 1 (commit 9d531a5) gave. Its samples and `released.json` are never edited."""

import json
from pathlib import Path

import pytest

from tests.compatibility import surface

FOLDER = Path(__file__).with_name("format_1")
RELEASED = json.loads((FOLDER / surface.PINNED).read_text())


def broken(old, new, path=""):
    """Where `new` breaks what `old` promised. Keys, names and columns may be added, but only at the end of a row."""
    key = path.rpartition("/")[2]
    if isinstance(old, dict):
        for name, value in old.items():
            yield from broken(value, new[name], f"{path}/{name}") if name in new else [f"{path}/{name} is gone"]
    elif key == "years":
        for before, after in zip(old, new, strict=True):
            yield from broken(before, after, f"{path}/{before['year']}")
    elif key in ("csv", "folder_csv"):
        yield from broken(old.split(","), new.split(","), f"{path}/in_order")
    elif key == "defined_names":
        yield from broken(old.split(), new.split(), f"{path}/names")
    elif key == "in_order":
        yield from [f"{path} is {new}"] * (new[: len(old)] != old)
    elif isinstance(old, list):
        yield from (f"{path} lacks {each}" for each in old if each not in new)
    elif new != (pytest.approx(old, rel=1e-12, abs=1e-9) if isinstance(old, float) else old):
        yield f"{path} is {new}, and was {old}"


@pytest.mark.parametrize("name", RELEASED["projects"])
def test_a_released_sample_keeps_its_figures_columns_and_defined_names(name):
    assert list(broken(RELEASED["projects"][name], surface.of_project(FOLDER / name / "project.yaml"))) == []


def test_commands_flags_codes_and_python_names_stay():
    assert list(broken(RELEASED["interface"], surface.of_interface(FOLDER))) == []


def test_a_break_is_noticed():
    old = {"csv": "year,from", "codes": ["a"], "json": {"years": [{"year": 2010, "issuable": 5}], "name": "A"}}
    new = {"csv": "from,year", "codes": ["b"], "json": {"years": [{"year": 2010, "issuable": 6}]}}
    assert len(list(broken(old, new))) == 4
