import pytest


@pytest.fixture
def run(compute, tmp_path):
    """Computes a project beside its `log.csv`."""

    def with_log(project, log, *changes):
        (tmp_path / "log.csv").write_text(log, encoding="utf-8")
        return compute(project, *changes)

    return with_log
