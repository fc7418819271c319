from dataclasses import replace

import pytest

import cdmer
from tests.support import edited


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
