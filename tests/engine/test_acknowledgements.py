import pytest

from tests.support import found, the_error

PROJECT = """\
name: Host
methodology: TOOL16
version: 04.0
scale: small
crediting_period: {start: 2012-07-01, type: renewable}
plantation: {pre_project_use: shifted, strata: {}}
monitoring:
  2012: &year
    baseline_emissions: 100 tCO2e
    other_project_emissions: none
    other_leakage_emissions: none
    fuel_use: none
    electricity: none
    transport: none
    biomass: none
    cultivation: none
    displaced: {households: 0%, production: 0%}
    acknowledged: {}
  2013: {<<: *year, displaced: {households: 0%, production: 0%}}
"""
WARNING, VOID = "leakage-not-ruled-out", "displacement-over-limit"
RESIDUE = [
    ("biomass: none", "biomass: {husk: {dry: 1 t}}"),
    ("name:", "leakage_factor: 0.1 tCO2/GJ\nbiomass: {husk: {fate: B1, ncv: 14 GJ/t}}\nname:"),
]
INELIGIBLE = ("0%}}", "60%}}")


def at_top(entry):
    return ("name:", f"acknowledged: {{{entry}}}\nname:")


def in_2013(entry):
    return ("*year,", f"*year, acknowledged: {{{entry}}},")


def severities(result, code):
    return [each.severity for each in found(result, code)]


@pytest.mark.parametrize("code", [WARNING, WARNING.upper()])
def test_a_warning_becomes_a_note_with_its_reason_and_the_figures_stay(compute, code):
    before, after = compute(PROJECT, *RESIDUE), compute(PROJECT, *RESIDUE, at_top(f"{code}: No survey"))
    assert set(severities(before, WARNING)) == {"warning"}
    assert set(severities(after, WARNING)) == {"note"}
    assert all("No survey" in each.message for each in found(after, WARNING))
    assert [year.leakage_emissions for year in after.years] == pytest.approx([1 * 14 * 0.1] * 2)


def test_a_year_acknowledges_for_itself_alone(compute):
    own = ("*year,", "*year, biomass: {husk: {dry: 2 t}},")
    result = compute(PROJECT, *RESIDUE, own, in_2013(f"{WARNING}: No survey"))
    assert [(each.path[:15], each.severity) for each in found(result, WARNING)] == [
        ("monitoring.2012", "warning"),
        ("monitoring.2013", "note"),
    ]


def test_a_year_does_not_acknowledge_a_warning_of_the_whole_project(compute):
    result = compute(PROJECT, in_2013("undeclared-conditions: Later"))
    assert severities(result, "undeclared-conditions") == ["warning"]
    assert severities(result, "unused-acknowledgement") == ["note"]


@pytest.mark.parametrize(("changes", "severity"), [([], "error"), ([in_2013(f"{VOID}: Known")], "note")])
def test_an_ineligible_year_issues_nothing_even_if_acknowledged(compute, changes, severity):
    result = compute(PROJECT, INELIGIBLE, *changes)
    assert severities(result, VOID) == [severity]
    assert [(year.eligible, year.issuable) for year in result.years] == [(True, 100), (False, 0)]
    assert result.ok == (severity == "note")


@pytest.mark.parametrize("change", [at_top(f"{VOID}: Known"), ("acknowledged: {}", f"acknowledged: {{{VOID}: Known}}")])
def test_ineligibility_is_acknowledged_in_its_own_year_only(compute, change):
    assert severities(compute(PROJECT, INELIGIBLE, in_2013(""), change), VOID) == ["error"]


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("Undeclared-Condition: Later", "`undeclared-conditions`?"),
        ("missing-key: Later", "cannot be acknowledged"),
        (f"{VOID}: Known", "that entry"),
        ("undeclared-conditions: false", "reason"),
        ("undeclared-conditions: true", "reason"),
    ],
)
def test_refused_entries(compute, entry, words):
    result = compute(PROJECT, at_top(entry))
    error = the_error(result)
    assert (error.code, error.path) == ("cannot-acknowledge", f"acknowledged.{entry.partition(':')[0]}")
    assert words in f"{error.message} {error.help}"
    assert severities(result, "undeclared-conditions") == ["warning"]


def test_another_error_stays_an_error(compute):
    result = compute(PROJECT, ("100 tCO2e", "100"), at_top("missing-unit: Obvious"))
    assert (severities(result, "missing-unit"), result.years) == (["error"], ())


@pytest.mark.parametrize(("code", "words"), [(WARNING, "there is no"), ("assumed-encoding", "is a note")])
def test_an_entry_that_is_not_needed_is_noted(compute, code, words):
    [note] = found(compute(PROJECT, at_top(f"{code}: Known")), "unused-acknowledgement")
    assert words in note.message
