import compileall
import gc
from dataclasses import replace

import pytest

import cdmer
from tests.support import ROOT, edited


def pytest_configure(config):
    # Where Python is told to write no bytecode, each of the tests' processes would compile the package anew.
    if not hasattr(config, "workerinput"):
        compileall.compile_dir(ROOT / "cdmer", quiet=1)


def pytest_collection_finish():
    # Or the collector would keep walking the thousands of collected tests.
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture
def compute(tmp_path):
    """Computes a project given as text, after any (old, new) changes.

    The tests' shared projects declare more than any one test uses, so `unused-key` is kept only with `unused=True`.
    """

    def run(text, *changes, unused=False, **options):
        path = tmp_path / "project.yaml"
        path.write_text(edited(text, *changes), encoding="utf-8")
        result = cdmer.compute(path, **options)
        return replace(result, findings=tuple(each for each in result.findings if unused or each.code != "unused-key"))

    return run
