import pytest

from cdmer.engine.result import trail_of
from tests.support import ROOT, edited

RECORD = """\
  alternatives:
    H1: {outcome: investment, reason: Lower return}
    h2: {outcome: Kept, reason: Cheapest}
"""
SAMPLE = (ROOT / "sample_projects/rice_mill_boiler/project.yaml").read_text(encoding="utf-8")
PROJECT = edited(SAMPLE, ("\nbaseline:\n", f"\nbaseline:\n{RECORD}"))
PATH = "baseline.alternatives"


def findings(result):
    return [each for each in result.findings if each.severity != "note"]


def test_the_record_is_kept_and_changes_no_figure(compute):
    result = compute(PROJECT)
    assert findings(result) == []
    assert result.years == compute(SAMPLE).years
    [heat] = [each for each in trail_of(result).calculated.selections if each.code == "H2"]
    assert [(each.code, each.outcome, each.reason) for each in heat.alternatives] == [
        ("H1", "investment", "Lower return"),
        ("H2", "kept", "Cheapest"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "severity", "code", "path", "words"),
    [
        ("outcome: Kept", "outcome: law", "error", "baseline-eliminated", f"{PATH}.h2.outcome", "law"),
        ("h2:", "H5:", "error", "baseline-eliminated", PATH, "not in this record"),
        ("H1:", "H3:", "warning", "alternatives-missing", PATH, "`H1`"),
        ("outcome: investment", "outcome: kept", "warning", "several-alternatives", PATH, "H1 and H2"),
        ("h2:", "B2:", "error", "unknown-key", f"{PATH}.B2", "`H6`"),
        ("    h2:", "    H2: {outcome: law, reason: Ban}\n    h2:", "error", "repeated-key", f"{PATH}.h2", "twice"),
        (", reason: Cheapest", "", "error", "missing-key", f"{PATH}.h2", "`reason`"),
        ("outcome: Kept", "outcome: chosen", "error", "invalid-value", f"{PATH}.h2.outcome", "`kept`"),
    ],
)
def test_faults_in_the_record(compute, old, new, severity, code, path, words):
    result = compute(PROJECT, (old, new))
    [finding] = findings(result)
    assert (finding.severity, finding.code, finding.path) == (severity, code, path)
    assert words in f"{finding.message} {finding.help}"
    assert bool(result.years) == (severity == "warning")


def test_a_scenario_outside_the_text_is_refused(compute):
    result = compute(SAMPLE, ("heat: H2", "heat: H3"))
    [finding] = findings(result)
    assert (finding.code, finding.path, result.years) == ("not-applicable", "baseline.heat", ())
    assert "`H5`" in finding.help
