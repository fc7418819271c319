import pytest

from tests.support import the_error

# Reductions are 1000.4 - 100 = 900.4, of which 900 are issuable.
PROJECT = """
name: Claims
methodology: TOOL16
version: "04.0"
crediting_period: {start: 2018-01-01, type: fixed}
scale: large
monitoring:
  2018:
    baseline_emissions: 1000.4 tCO2e
    other_project_emissions: 100 tCO2e
    other_leakage_emissions: none
    biomass: none
    fuel_use: none
    electricity: none
    transport: none
    claimed: {CLAIM}
"""


@pytest.mark.parametrize(
    ("claim", "code"),
    [
        ("emission_reductions: 901 tCO2e", None),
        ("emission_reductions: 901.4 tCO2e", "over-claim"),
        ("emission_reductions: 899.5 tCO2e", None),
        ("emission_reductions: 899 tCO2e", "under-claim"),
        ("emission_reductions: -5 tCO2e", "under-claim"),
        ("baseline_emissions: 1.002 ktCO2e", "over-claim"),
        ("project_emissions: 98 tCO2e", "over-claim"),
        ("project_emissions: 102 tCO2e", "under-claim"),
        ("leakage_emissions: -2 tCO2e", "over-claim"),
        ("deficit_out: 2 tCO2e", "under-claim"),
        ("issuable: 900", None),
        ("issuable: 900 tCO2e", None),
        ("issuable: 900.4", "over-claim"),
        ("issuable: 899", "under-claim"),
        ("terms: {PE_BU: 0.5 tCO2e}", None),
        ("terms: {PE_BU: 3 tCO2e}", "under-claim"),
        ("terms: {PE: 90 tCO2e}", "over-claim"),
    ],
)
def test_a_claim_is_judged_by_what_it_credits(compute, claim, code):
    result = compute(PROJECT, ("CLAIM", claim))
    assert [finding.code for finding in result.findings] == [code] * bool(code)
    assert result.totals.issuable == 900


def test_an_over_claim_gives_both_figures_at_its_line(compute):
    error = the_error(compute(PROJECT, ("CLAIM", "emission_reductions: 950 tCO2e")))
    assert error.path == "monitoring.2018.claimed.emission_reductions"
    assert "950" in error.message and "900.4" in error.message


def test_an_over_claim_cannot_be_acknowledged(compute):
    result = compute(PROJECT, ("{CLAIM}", "{issuable: 901}\n    acknowledged: {over-claim: It was published}"))
    assert {finding.code for finding in result.findings if finding.severity == "error"} == {
        "over-claim",
        "cannot-acknowledge",
    }


def test_an_unknown_term_names_the_nearest(compute):
    assert "PE_BU" in the_error(compute(PROJECT, ("CLAIM", "terms: {PE_BUU: 1 tCO2e}"))).help
