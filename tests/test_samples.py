import pytest

import cdmer
from tests.support import ROOT, SAMPLES


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.parent.name)
def test_sample_passes_strict_and_says_that_it_is_made_up(sample):
    result = cdmer.validate(sample)
    assert [finding.message for finding in result.findings if finding.severity != "note"] == []
    assert result.years
    assert "made-up" in sample.read_text(encoding="utf-8").partition("\n")[0]


def test_an_ex_ante_run_finds_nothing_unused_that_monitoring_uses():
    assert cdmer.compute(ROOT / "sample_projects/sugar_mill_life/project.yaml", ex_ante=True).findings == ()
