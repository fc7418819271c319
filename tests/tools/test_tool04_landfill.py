"""TOOL04, through the smallest AM0057 project."""

from math import exp

import pytest
from pytest import approx

from tests.support import errors, found, terms, the_error

PROJECT = """
name: Dump
methodology: AM0057
version: draft
crediting_period: {start: 2010-01-01, type: fixed}
baseline: {waste: B3, paper: P3}
recycled_paper: {ruled_out: virgin_pulp}
region_radius: 50 km
landfill: {tool_version: "05", site: unmanaged_deep, climate: tropical_wet}
landfill_capture: 0%
biomass:
  waste: {decay: {waste_type: garden}}
x-idle: &idle {biomass: none, fuel_use: none, electricity: none, transport: none}
monitoring:
  2010:
    <<: *idle
    biomass:
      waste: {wet: 1000 t, feedstock: all, leakage_check: {approach: L2, demonstrated: true}}
  2011: {<<: *idle}
"""
NEW = ('"05"', '"06"')
MUNICIPAL = ("garden}", "garden, decomposable: 50%}")
DRY = ("wet: 1000 t", "dry: 1000 t")
MOIST = ("1000 t", "1000 t, moisture: 60%")
LIQUID = [("wet: 1000 t", "volume: 800 m3"), ("{decay", "{density: 1.25 t/m3, decay")]  # 1000 t
CLIMATES = ["temperate_dry", "temperate_wet", "tropical_dry", "tropical_wet"]


def model(W=1000, DOC=0.20, k=0.17, DOC_f=0.5, phi=0.9, f=0, GWP=21, OX=0.1, MCF=0.8, age=0):
    """Eq. 1, for one year's waste."""
    return phi * (1 - f) * GWP * (1 - OX) * 16 / 12 * 0.5 * MCF * DOC_f * W * DOC * exp(-k * age) * (1 - exp(-k))


def methane(result, year=2010):
    assert errors(result) == []
    return terms(result, year)["BE_CH4_SWDS"]


def decay(text):
    return ("waste_type: garden", text)


def site(text):
    return ("site: unmanaged_deep", text)


def test_waste_emits_in_its_own_year_and_goes_on_decaying(compute):
    result = compute(PROJECT)
    assert [methane(result), methane(result, 2011)] == approx([model(), model(age=1)])
    assert "landfilled-mass" in result.readings


def test_each_deposit_keeps_its_own_age_and_rate(compute):
    second = "biomass: {waste: {wet: 500 t, feedstock: all, decay: {waste_type: food}, leakage_check: *ok}}"
    result = compute(PROJECT, ("check: {", "check: &ok {"), ("2011: {<<: *idle", f"2011: {{<<: *idle, {second}"))
    assert methane(result, 2011) == approx(model(age=1) + model(W=500, DOC=0.15, k=0.40))


def test_capture_and_gwp_are_those_of_the_emitting_year(compute):
    result = compute(PROJECT, ("2011: {", "2011: {landfill_capture: 20%, gwp: AR4, "))
    assert [methane(result), methane(result, 2011)] == approx([model(), model(age=1, f=0.2, GWP=25)])


def test_part_years_scale_the_result_and_not_the_deposit(compute):
    result = compute(PROJECT, ("2010-01-01", "2010-07-01"), ("2011: {", "2011: {until: 2011-03-31, "))
    assert [methane(result), methane(result, 2011)] == approx([model() * 184 / 365, model(age=1) * 90 / 365])
    assert "part-year" in result.readings


@pytest.mark.parametrize(
    ("waste", "wet", "dry", "rates"),
    [
        ("wood", 0.43, 0.50, [0.02, 0.03, 0.025, 0.035]),
        ("paper", 0.40, 0.44, [0.04, 0.06, 0.045, 0.07]),
        ("textiles", 0.24, 0.30, [0.04, 0.06, 0.045, 0.07]),
        ("garden", 0.20, 0.49, [0.05, 0.10, 0.065, 0.17]),
        ("empty_fruit_bunches", 0.20, 0.49, [0.05, 0.10, 0.065, 0.17]),
        ("food", 0.15, 0.38, [0.06, 0.185, 0.085, 0.40]),
        ("straw, doc_wet: 30%", 0.30, None, [0.02, 0.03, 0.025, 0.035]),
    ],
)
def test_default_carbon_and_decay_rates(compute, waste, wet, dry, rates):
    for climate, k in zip(CLIMATES, rates, strict=True):
        assert methane(compute(PROJECT, ("garden", waste), ("tropical_wet", climate))) == approx(model(DOC=wet, k=k))
    if dry:
        assert methane(compute(PROJECT, ("garden", waste), DRY)) == approx(model(DOC=dry, k=rates[-1]))


@pytest.mark.parametrize(
    ("changes", "factors"),
    [
        ([('"05"', "02")], {"phi": 0.9}),
        ([site("site: managed_anaerobic")], {"MCF": 1}),
        ([site("site: managed_semi_aerobic")], {"MCF": 0.5}),
        ([site("site: unmanaged_shallow")], {"MCF": 0.4}),
        ([site("site: unmanaged_deep, oxidation: 0")], {"OX": 0}),
        ([site("site: unmanaged_deep, model_correction: 0.8")], {"phi": 0.8}),
        ([DRY, MOIST], {"W": 1000 / 0.4}),
        ([MOIST, decay("doc_dry: 45%, rate: 0.1")], {"W": 400, "DOC": 0.45, "k": 0.1}),
        ([DRY, MOIST, decay("doc_wet: 18%, rate: 0.1")], {"W": 1000 / 0.4, "DOC": 0.18, "k": 0.1}),
        ([decay("waste_type: garden, decomposable: 40%")], {"DOC_f": 0.4}),
        (LIQUID, {"W": 800 * 1.25, "DOC": 0.20}),  # a liquid's mass is wet, so the dry DOC would over-credit
        ([*LIQUID, decay("doc_wet: 5%, rate: 0.1")], {"DOC": 0.05, "k": 0.1}),
    ],
)
def test_versions_02_to_05(compute, changes, factors):
    assert methane(compute(PROJECT, *changes)) == approx(model(**factors))


@pytest.mark.parametrize(
    ("change", "factors"),
    [
        (('"06"', "v06.0.1"), {}),
        (('"06"', "8"), {}),
        (("tropical_wet", "temperate_wet"), {"k": 0.10}),
        (("tropical_wet", "tropical_dry"), {"phi": 0.80, "k": 0.065}),
        (("tropical_wet", "temperate_dry"), {"phi": 0.80, "k": 0.05}),
        (site("site: unmanaged_deep, model_correction: 0.87"), {"phi": 0.87}),
        (site("site: unmanaged_deep, oxidation: 10%"), {}),
        (site("water_table: {depth: 8 m, height: 2 m}"), {"MCF": 1 - 2 / 8}),
        (site("water_table: {depth: 8 m, height: 7 m}"), {"MCF": 7 / 8}),
        (site("water_table: {depth: 1.5 m, height: 0.3 m}"), {"MCF": 0.3 / 1.5}),
        (site("site: managed_anaerobic, water_table: {depth: 8 m, height: 2 m}"), {"MCF": 1 - 2 / 8}),
    ],
)
def test_versions_06_to_08(compute, change, factors):
    assert methane(compute(PROJECT, NEW, MUNICIPAL, change)) == approx(model(**{"phi": 0.85} | factors))


@pytest.mark.parametrize(
    ("changes", "W", "DOC"),
    [
        ([], 1000, 0.20),
        ([DRY, MOIST], 1000 / 0.4, 0.20),
        ([MOIST, ("garden,", "garden, doc_dry: 45%,")], 1000, 0.45 * 0.4),
        (LIQUID, 1000, 0.20),
    ],
)
def test_methane_potential_is_per_wet_tonne(compute, changes, W, DOC):
    result = compute(PROJECT, NEW, decay("waste_type: garden, methane_potential: 45 kgCH4/t"), *changes)
    assert methane(result) == approx(model(phi=0.85, W=W, DOC=DOC, DOC_f=0.7 * 12 / 16 * 0.045 / (0.5 * DOC)))


POTENTIAL = decay("waste_type: garden, methane_potential: 0.045 tCH4/t")
DECAY, LOT = "biomass.waste.decay", "monitoring.2010.biomass.waste"


@pytest.mark.parametrize(
    ("changes", "code", "path", "word"),
    [
        ([('"05"', "09")], "invalid-value", "landfill.tool_version", "09"),
        ([("site: unmanaged_deep, ", "")], "missing-key", "landfill", "site"),
        ([("landfill_capture: 0%", "")], "missing-key", "", "landfill_capture"),
        ([site("water_table: {depth: 8 m, height: 2 m}")], "key-not-allowed", "landfill.water_table", "06"),
        ([("wet}", "wet, model_correction: 1}")], "key-not-allowed", "landfill.model_correction", "0.9"),
        ([NEW, MUNICIPAL, ("wet}", "wet, oxidation: 0}")], "key-not-allowed", "landfill.oxidation", "0.1"),
        (
            [NEW, MUNICIPAL, site("water_table: {depth: 8 m, height: 9 m}")],
            "inconsistent-values",
            "landfill.water_table.height",
            "higher",
        ),
        ([NEW], "missing-key", DECAY, "methane_potential"),
        ([("{decay: {waste_type: garden}}", "{type: leaves}")], "missing-key", "biomass.waste", "decay"),
        ([decay("doc_wet: 20%")], "missing-key", DECAY, "rate"),
        ([decay("rate: 0.1")], "missing-key", DECAY, "doc_wet"),
        ([("garden", "straw")], "missing-key", DECAY, "doc_wet"),
        ([("garden", "straw"), DRY], "missing-key", DECAY, "doc_dry"),
        ([decay("doc_wet: 20%, doc_dry: 40%, rate: 0.1")], "key-not-allowed", f"{DECAY}.doc_dry", "doc_wet"),
        ([POTENTIAL, ("/t}", "/t, decomposable: 50%}")], "key-not-allowed", f"{DECAY}.decomposable", "potential"),
        ([POTENTIAL, ("0.045", "0.45")], "impossible-value", f"{DECAY}.methane_potential", "degradable"),
        ([POTENTIAL, DRY], "missing-key", LOT, "moisture"),
        ([POTENTIAL, DRY, ("garden,", "garden, doc_dry: 45%,")], "missing-key", LOT, "moisture"),
        ([decay("doc_wet: 20%, rate: 0.1"), DRY], "missing-key", LOT, "moisture"),
        ([decay("doc_dry: 45%, rate: 0.1")], "missing-key", LOT, "moisture"),
        ([*LIQUID, decay("doc_dry: 45%, rate: 0.1")], "key-not-allowed", f"{DECAY}.doc_dry", "volume"),
        ([LIQUID[0]], "unit-mismatch", f"{LOT}.volume", "volume"),
    ],
)
def test_one_error_for_each_fault(compute, changes, code, path, word):
    error = the_error(compute(PROJECT, *changes))
    assert (error.code, error.path) == (code, path)
    assert word in error.message


@pytest.mark.parametrize(("key", "value"), [("doc_wet", "90%"), ("decomposable", "100%"), ("rate", "1.7")])
def test_an_unusually_generous_value_warns(compute, key, value):
    [warning] = found(compute(PROJECT, ("garden", f"garden, {key}: {value}")), "unusual-value")
    assert warning.path == f"{DECAY}.{key}"


def test_more_carbon_than_dry_matter_warns(compute):
    [warning] = found(compute(PROJECT, decay("doc_wet: 41%, rate: 0.1"), MOIST), "unusual-value")  # 40% is dry
    assert (warning.path, "doc_dry" in warning.help) == (f"{DECAY}.doc_wet", True)
