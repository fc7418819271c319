"""A hint must not lead to a wrong figure."""

import pytest

from tests.support import ROOT, cdmer, found, the_error

SAMPLES = ROOT / "tests/compatibility/format_1"
OIL = (SAMPLES / "waste_oil_biodiesel/project.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["ACM0006", "AM0063", "AMS-I.C", "TOOL04"])
def test_another_methodology_is_not_taken_for_a_misspelling(compute, tmp_path, name):
    in_file = the_error(compute(OIL, ("methodology: ACM0017", f"methodology: {name}"))).help
    for help in (in_file, " ".join(cdmer("init", name, tmp_path / "new").stderr.split())):
        assert "did you mean" not in help
        assert "TOOL16 takes a host methodology's baseline" in help


@pytest.mark.parametrize("name", ["ACM17", "ACM 0017", "acm-017"])
def test_another_spelling_of_the_same_number_is(compute, name):
    assert the_error(compute(OIL, ("methodology: ACM0017", f"methodology: {name}"))).help == "did you mean `ACM0017`?"


def test_a_later_version_is_told_that_the_rules_differ(compute):
    assert "rules differ" in the_error(compute(OIL, ('version: "01"', 'version: "03"'))).help


def test_a_claim_may_name_any_step_that_explain_shows(compute):
    def claiming(tonnes):
        own = "electricity: [{consumed: 100 MWh, factor: 1 tCO2/MWh, losses: 10%}]"
        head, _, rest = OIL.rpartition("    electricity:")
        return compute(f"{head}    claimed: {{terms: {{PE_EC: {tonnes} tCO2}}}}\n    {own}\n" + rest.partition("\n")[2])

    assert claiming(100 * 1 * 1.1).ok
    assert len(found(claiming(90), "over-claim")) == 1
