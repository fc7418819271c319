import pytest

from tests.methodologies.am0036.plant import PLANT, V03, cofired, fired, given, then
from tests.support import ROOT, found, the_error


def coal(keys):
    return f"{{coal: {{amount: 600 t, {keys}}}}}"


@pytest.mark.parametrize(
    ("keys", "count"),
    [
        ("purchased: 580 t, opening_stock: 50 t, closing_stock: 30 t", 0),
        ("purchased: 588000 kg", 0),  # 2% under 600 t
        ("purchased: 587 t", 1),
        ("purchased: 600 t, opening_stock: 50 t, closing_stock: none", 1),
        ("opening_stock: 5000 t, closing_stock: 10 t", 0),
    ],
)
def test_purchases_and_stocks_against_use(compute, keys, count):
    result = compute(PLANT, cofired(coal(keys)))
    assert len(found(result, "stock-balance")) == count
    assert not found(result, "long-storage")


@pytest.mark.parametrize(("opening", "count"), [(100, 0), (90, 1)])
def test_a_year_opens_with_the_stock_that_the_last_closed_with(compute, opening, count):
    changes = cofired(coal("closing_stock: 100 t")), then(2011, cofired=coal(f"opening_stock: {opening} t"))
    paths = [finding.path for finding in found(compute(PLANT, *changes), "stock-balance")]
    assert paths == ["monitoring.2011.cofired.coal.opening_stock"] * count


@pytest.mark.parametrize(
    ("stock", "start", "count"),
    [(9000, "01-01", 0), (9001, "01-01", 1), (17000, "07-01", 0), (18000, "07-01", 1)],  # 9000 * 365 / 184 = 17853
)
def test_a_biomass_stock_of_more_than_a_years_use(compute, stock, start, count):
    lots = fired(f"{{husk: {{dry: 9000 t, opening_stock: {stock} t, closing_stock: {stock} t}}}}")
    assert len(found(compute(PLANT, lots, ("2010-01-01", f"2010-{start}")), "long-storage")) == count


def test_a_stock_in_another_kind_of_unit(compute):
    assert the_error(compute(PLANT, cofired(coal("purchased: 600 m3")))).code == "unit-mismatch"


@pytest.mark.parametrize(
    ("sample", "old", "new"),
    [
        ("waste_oil_biodiesel", "methanol: 610 t", "methanol: {amount: 610 t, purchased: 700 t}"),
        ("fruit_bunch_pulp_mill", "wet: 6000 t", "wet: 6000 t, purchased: 7000 t"),
        ("energy_grass_plantation", "diesel: 4200 L", "diesel: {amount: 4200 L, purchased: 5 m3}"),
    ],
)
def test_every_methodology_checks_the_balance(compute, sample, old, new):
    project = (ROOT / "sample_projects" / sample / "project.yaml").read_text(encoding="utf-8")
    assert len(found(compute(project, (old, new)), "stock-balance")) == 1


def leg(keys):
    return f"{{method: trips, round_trip: 80 km, factor: 0.001 tCO2/km, {keys}}}"


@pytest.mark.parametrize(
    ("legs", "count"),
    [
        (["trips: 150"], 0),  # 9000 t / 60 t
        (["trips: 149"], 1),
        (["trips: 0"], 1),
        (["trips: 30001"], 1),  # 9000 t / 0.3 t
        (["trips: 100", "trips: 50"], 0),
        (["trips: 10, mass: 500 t"], 0),
        (["trips: 10, mass: 700 t", "trips: 900"], 1),
        (["trips: 800, truck_load: 10 t"], 0),  # 11.25 t a trip, within 20% of 10 t
        (["trips: 700, truck_load: 10 t"], 1),
    ],
)
def test_trips_against_tonnes(compute, legs, count):
    result = compute(PLANT, V03, given("transport", f"[{', '.join(map(leg, legs))}]"))
    assert len(found(result, "trips-and-tonnes")) == count
