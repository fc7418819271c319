import pytest
from pytest import approx

from tests.records.plants import (
    BOILER,
    USER,
    codes,
    days,
    dry,
    electricity,
    leakage,
    meter,
    tonnes_on,
)
from tests.support import ROOT, found, log_has, terms, the_error

LATE = "[2009-03-01, 2010-03-10]"  # due on 1 March, so 10 days are not covered
METERED = dry("sum: Mass, meter: scale")
TYPED = ("dry: 100 t", "dry: {value: 365 t, meter: scale}")


@pytest.mark.parametrize("change", [METERED, TYPED])
@pytest.mark.parametrize(
    ("calibrations", "added"),
    [
        ("[2009-03-01, 2010-03-01]", 0),
        ("[2010-01-01]", 0),
        (LATE, 10 * 0.02),
        ("[2010-03-10, 2009-03-01]", 10 * 0.02),
        ("[2009-03-01, {date: 2010-03-10, error: 5%}]", 10 * 0.05),
        ("[2009-03-01, {date: 2010-03-10, error: 1%}]", 10 * 0.02),
        ("[2010-01-21]", 20 * 0.02),
        ("[2009-12-01]", 31 * 0.02),
        ("[2009-12-01, {date: 2011-02-01, error: 3%}]", 31 * 0.03),
        ("none", 365 * 0.02),
    ],
)
def test_more_biomass_means_more_leakage_so_it_is_raised(run, change, calibrations, added):
    result = run(USER, tonnes_on(days()), change, meter(calibrations))
    assert leakage(result) == approx(365 + added)
    assert codes(result) == ["late-calibration"] * bool(added)


def test_more_biomass_means_more_baseline_so_it_is_lowered(run):
    result = run(BOILER, "", ("dry: 9000 t", "dry: {value: 9000 t, meter: scale}"), meter(LATE))
    energy = 9000 * (1 - 0.02 * 10 / 365) * 15
    assert terms(result, 2010)["HG_PJ_biomass_total"] == approx(120000 * energy / (energy + 600 * 25))


def test_a_log_is_corrected_by_its_rows_and_not_by_days(run):
    log = "Date,Mass (kg)\n2010-02-28,100000\n2010-03-01,20000\n2010-03-10,30000\n2010-03-11,400000\n"
    result = run(USER, log, dry("sum: Mass"), log_has("meters: {mass: scale}"), meter(LATE))
    assert leakage(result) == approx(550 + (20 + 30) * 0.02)


@pytest.mark.parametrize(
    ("dates", "every", "rows"),
    [
        ([f"2010-{month:02}" for month in range(1, 13)], "day", 1),
        ([f"2010-{month:02}-28" for month in range(1, 13)], "month", 1),
        (days(step=7), "week", 3),  # 5, 12 and 19 March can hold days from the 6th to the 15th
    ],
)
def test_a_row_for_many_days_is_corrected_whole(run, dates, every, rows):
    result = run(USER, tonnes_on(dates), METERED, log_has(f"every: {every}"), meter("[2009-03-06, 2010-03-15]"))
    assert leakage(result) == approx(len(dates) + rows * 0.02)


def test_a_mean_is_corrected_in_its_late_rows(run):
    log = "Date,Moisture (%),Mass\n2010-03-05,20,30\n2010-04-05,10,10\n"
    wet = ("dry: 100 t", "wet: 100 t, moisture: {log: book, mean: Moisture, weight: Mass, meter: scale}")
    assert leakage(run(USER, log, wet, meter(LATE))) == approx(100 - (20 * 0.98 * 30 + 10 * 10) / 40)


def test_a_cumulative_meter_is_corrected_between_the_readings_around_the_days(run):
    log = "Date,Meter (MWh)\n2009-12-31,100\n2010-02-28,150\n2010-03-31,190\n2010-12-31,400\n"
    result = run(USER, log, electricity("difference: Meter, meter: scale"), meter(LATE))
    assert terms(result, 2010)["PE"] == approx(300 + (190 - 150) * 0.02)


def test_each_quantity_has_its_own_direction_and_the_meter_one_finding(run):
    baseline = ("20000 tCO2e", "{value: 20000 tCO2e, meter: scale}")
    result = run(USER, "", TYPED, baseline, meter("none"))
    assert result.years[0].emission_reductions == approx(20000 * 0.98 - 365 * 1.02)
    assert codes(result) == ["late-calibration"]


def test_history_moves_so_as_to_lower_the_later_years(run):
    husk = "heat: 100000 GJ, fuels: {coal: 4800 t}, biomass: {husk: {dry: {value: 2000 t, meter: scale}}}"
    result = run(BOILER, "", ("fuels: {coal: 6100 t}, biomass: none", husk), meter("none"))
    share = 2040 * 15 / (2040 * 15 + 4800 * 25)
    assert terms(result, 2010)["HG_PJ_biomass"] == approx(108000 - 120000 * share)


@pytest.mark.parametrize(
    ("sample", "old", "key", "number", "factor"),
    [
        ("fruit_bunch_pulp_mill", "feedstock: 79000 t", "feedstock", 79000, 0.98),
        ("fruit_bunch_pulp_mill", "wet: {value: 88000 t, source: Weighbridge WB-1}", "wet", 88000, 1.02),
        ("waste_oil_biodiesel", "methanol: 610 t", "methanol: {amount", 610, 1.02),
        ("waste_oil_biodiesel", "consumed: 1200 t", "consumed", 1200, 0.98),
    ],
)
def test_a_correction_equals_the_corrected_number_typed(compute, sample, old, key, number, factor):
    project = (ROOT / "sample_projects" / sample / "project.yaml").read_text(encoding="utf-8")
    end = "}" * key.count("{")
    metered = compute(project, (old, f"{key}: {{value: {number} t, meter: scale}}{end}"), meter("none"))
    typed = compute(project, (old, f"{key}: {number * factor:.2f} t{end}"))
    assert metered.years[0].emission_reductions == approx(typed.years[0].emission_reductions)
    assert metered.years[0].emission_reductions <= compute(project).years[0].emission_reductions


def test_a_correction_that_is_tried_and_not_made_is_no_error(compute):
    project = (ROOT / "sample_projects/fruit_bunch_pulp_mill/project.yaml").read_text(encoding="utf-8")
    metered = compute(project, ("79000 t", "{value: 88000 t, meter: scale}"), meter("none"))
    typed = compute(project, ("79000 t", f"{88000 * 0.98:.0f} t"))
    assert metered.years[0].emission_reductions == approx(typed.years[0].emission_reductions)


def test_two_corrections_that_fail_a_test_only_together(run):
    check = "approach: surplus, available: {value: 1290 t, meter: scale}, utilized: {value: 1000 t, meter: scale}"
    changes = ("fate: B4", "fate: B1"), ("dry: 100 t", f"dry: 100 t, leakage_check: {{{check}}}")
    assert 1290 * 0.98 < 1.25 * 1020 and 1290 * 0.98 > 1250 and 1290 > 1.25 * 1020
    assert leakage(run(USER, "", *changes, meter("none"))) == approx(100)


def test_a_quantity_that_changes_nothing_stays(run):
    stock = ("dry: 100 t", "dry: 100 t, purchased: {value: 100 t, meter: scale}")
    assert codes(run(USER, "", stock, meter("none", error="5%"))) == ["late-calibration"]


def test_a_meter_that_nothing_names(run):
    [finding] = found(run(USER, tonnes_on(days()), dry("sum: Mass"), meter(LATE)), "unused-meter")
    assert finding.path == "meters.scale"


@pytest.mark.parametrize(
    ("change", "path"),
    [
        (meter(LATE, interval="9999 years"), "meters.scale.interval"),
        (meter(LATE, interval="8 hours"), "meters.scale.interval"),
        (meter(LATE, interval="often"), "meters.scale.interval"),
        (meter(LATE, error="2"), "meters.scale.max_error"),
        (meter("[2009-03-01, {date: 2010-03-10, error: -3%}]"), "meters.scale.calibrations"),
        (meter("[soon]"), "meters.scale.calibrations"),
        (("scale: small", "scale: small"), "monitoring.2010.biomass.husk.dry.meter"),
    ],
)
def test_a_meter_that_is_badly_written(run, change, path):
    assert the_error(run(USER, "", TYPED, change)).path.startswith(path)
