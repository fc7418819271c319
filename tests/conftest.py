import pytest

import cdmer
from tests.support import edited


@pytest.fixture
def compute(tmp_path):
    """Computes a project given as text, after any (old, new) changes."""

    def run(text, *changes):
        path = tmp_path / "project.yaml"
        path.write_text(edited(text, *changes), encoding="utf-8")
        return cdmer.compute(path)

    return run
