"""A column's unit is read wherever the table gives it. All logs here are made up."""

import pytest
from pytest import approx

from tests.records.plants import BOILER, USER, codes, days, dry, electricity, heat, leakage, ncv, net_heat, table
from tests.records.test_steam import COLD, H_300_K, H_700_K
from tests.records.test_trail import recalculated
from tests.support import cdmer, log_has, terms, the_error


def monthly(header, *cells):
    """Twelve rows, which take the given cells in turn."""
    return table(header, (f"2010-{month + 1:02}-15,{cells[month % len(cells)]}" for month in range(12)))


def six_hourly(header, cell):
    return table(header, (f"{day} {hour:02}:00,{cell}" for day in days() for hour in (0, 6, 12, 18)))


IN_KG = [
    monthly("Date,Qty,Unit", "1000,kg"),
    monthly("Date,Satuan,Qty", "KG,1000"),
    monthly("Date,Qty,Measure", "1000,kg"),
    monthly("Date,Qty,", "1000,kg"),
    monthly("All weights in kg\nDate,Qty", "1000"),
    monthly("Unit,kg\nDate,Qty", "1000"),
    monthly(",kg\nDate,Qty", "1000"),
    monthly("Date,Qty\nyyyy-mm-dd,kg", "1000"),
    monthly("Date,Qty", "1000") + "All weights in kg\n",
]


@pytest.mark.parametrize("log", IN_KG, ids=range(len(IN_KG)))
def test_a_unit_elsewhere_is_read_and_not_overruled(run, log):
    result = run(USER, log, dry("sum: Qty"))
    assert (leakage(result), codes(result)) == (approx(12 * 1000 / 1000), [])
    assert the_error(run(USER, log, dry("sum: Qty, unit: t"))).code == "unit-mismatch"


def test_units_that_change_by_row(run, tmp_path):
    result = run(USER, monthly("Date,Qty,UOM", "1000,kg", "2,t"), dry("sum: Qty"))
    assert (leakage(result), codes(result)) == (approx(6 * 1 + 6 * 2), [])
    cells = recalculated(result, tmp_path)
    cells.set("Log 1 book", 5, 4, 7)  # February's 2 t
    assert cells["LE_BR_2010"] == approx(18 - 2 + 7)


def test_weights_in_several_units(run, tmp_path):
    log = monthly("Date,Qty,Unit,NCV (GJ/t)", "1000,kg,10", "3,t,14")
    result = run(USER, log, ncv("mean: NCV, weight: Qty"))
    assert leakage(result) == approx(100 * (1 * 10 + 3 * 14) / 4 * 0.1)
    recalculated(result, tmp_path)


@pytest.mark.parametrize(
    "log",
    [
        monthly("Date,Qty,Unit", "1,t", "2,bags"),
        monthly("Date,Qty,Unit", "1,t", "2,m3"),
        monthly("Date,Qty,Unit", "1,t", "2,kg", "7,"),
        monthly("Date,Qty (t),Unit", "1000,kg"),
        monthly("Figures in '000 t\nDate,Qty", "1"),
        monthly("Figures in thousand tonnes\nDate,Qty", "1"),
    ],
    ids=range(6),
)
def test_units_that_cannot_be_converted(run, log):
    assert the_error(run(USER, log, dry("sum: Qty, unit: t"))).code == "unit-mismatch"


@pytest.mark.parametrize(
    ("header", "cell"), [("Date,Qty\n,qtl", 1), (",bags\nDate,Qty", 1), ("Date,Qty,Unit", "1,bags")]
)
def test_a_unit_that_is_not_known_is_questioned(run, header, cell):
    assert codes(run(USER, monthly(header, cell), dry("sum: Qty, unit: t"))) == ["unread-header-unit"]


@pytest.mark.parametrize(
    "log",
    [
        monthly("Date,Qty,Unit price", "1,30"),
        monthly("Date,Qty (t),Unit", "1,Boiler A", "1,Boiler B"),
        monthly("Date,Unit,Qty", "North,1", "South,1"),
        monthly("Date,Qty,State", "1,MT", "1,MG"),
        monthly("Weighbridge of 60000 kg\nDate,Qty", "1"),
        monthly("Mill GmbH & Co. KG\nDate,Qty", "1"),
        monthly("Price per kg: 3\nDate,Qty", "1"),
        monthly("Capacity (kg),60000\nDate,Qty", "1"),
    ],
    ids=range(8),
)
def test_what_only_looks_like_a_unit(run, log):
    result = run(USER, log, dry("sum: Qty, unit: t"))
    assert (leakage(result), codes(result)) == (approx(12), [])


@pytest.mark.parametrize("query", ["sum: P", "sum: P, unit: kW", "sum: P, unit: kWh"])
def test_power_is_integrated(run, tmp_path, query):
    result = run(USER, six_hourly("Date,P (kW)", 100), electricity(query), log_has("every: 6 hours"))
    assert (terms(result, 2010)["PE"], codes(result)) == (approx(0.1 * 8760), [])
    recalculated(result, tmp_path)


def test_the_time_of_a_row_is_explained(run, tmp_path):
    result = run(USER, six_hourly("Date,Feed (t/h)", 2), dry("sum: Feed"), log_has("every: 6 hours"))
    assert leakage(result) == approx(2 * 8760)
    text = " ".join(cdmer("explain", "--year", 2010, "--term", "LE_BR", cwd=tmp_path).stdout.split())
    assert "2,920 t/h" in text  # 365 * 4 rows of 2
    assert "6 h" in text


@pytest.mark.parametrize("changes", [[], [log_has("every: day")], [log_has("every: month")]])
def test_a_rate_needs_the_true_time_between_rows(run, changes):
    result = run(USER, six_hourly("Date,P (kW)", 100), electricity("sum: P, unit: kWh"), *changes)
    assert the_error(result).code == "rate-interval"


def test_a_daily_rate_in_daily_rows(run):
    result = run(USER, table("Date,Feed (t/day)", (f"{day},2" for day in days())), dry("sum: Feed, unit: t"))
    assert (leakage(result), codes(result)) == (approx(2 * 365), [])
    assert the_error(run(USER, monthly("Date,Feed (t/day)", 2), dry("sum: Feed, unit: t"))).code == "rate-interval"


def test_a_flow_of_steam(run, tmp_path):
    steam = "{log: book, mass: {column: Steam}, pressure: 300 bara, temperature: 426.85 °C}"
    recipe = heat(f"{{steam: {steam}, feed_water: {COLD}, condensate: none, blow_down: none}}")
    result = run(BOILER, six_hourly("Date,Steam (t/h)", 4.5), recipe, log_has("every: 6 hours"))
    assert net_heat(result) == approx(4.5 * 8760 * H_700_K - 40000 * H_300_K)
    recalculated(result, tmp_path)


def test_percent_cells_among_fractions(run):
    wet = "dry: 100 t", "wet: 100 t, moisture: {log: book, mean: Water, unit: fraction}"
    assert leakage(run(USER, monthly("Date,Water", "8%", "0.06"), wet)) == approx(100 * (1 - 0.07))
    unsaid = "dry: 100 t", "wet: 100 t, moisture: {log: book, mean: Water}"
    assert the_error(run(USER, monthly("Date,Water", "8%", "0.06"), unsaid)).code == "unit-mismatch"
