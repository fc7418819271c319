import pytest
from pytest import approx

from cdmer.tools.tool03_fuel import combustion as fuel
from tests.methodologies.am0036.plant import (
    PLANT,
    given,
    notices,
)
from tests.support import terms, the_error

USE = "monitoring.2010.fuel_use.own"


def burning(properties, amount):
    return ("fuels:\n", f"fuels:\n  own: {{{properties}}}\n"), given("fuel_use", f"{{own: {amount}}}")


@pytest.mark.parametrize(
    ("properties", "amount", "tonnes"),
    [
        ("ipcc: gas_diesel_oil", "1 t", 3.23884),  # 43.3 * 0.0748, the upper limits
        ("ipcc: gas_diesel_oil, density: 0.84 kg/L", "1200 L", 1200 * 0.84 / 1000 * 43.3 * 0.0748),
        ("ipcc: gas_diesel_oil, ncv: 42 GJ/t", "10 t", 10 * 42 * 0.0748),
        ("ipcc: gas_diesel_oil, co2_factor: 74100 kg/TJ", "10 t", 10 * 43.3 * 0.0741),
        ("ncv: 25 GJ/t, co2_factor: 0.096 tCO2/GJ", "{amount: 40 t, ncv: 24 GJ/t}", 40 * 24 * 0.096),
        ("ncv: 36 MJ/L, co2_factor: 74.1 tCO2/TJ", "1200 L", 1200 * 0.036 * 0.0741),
        ("ncv: 36 MJ/L, co2_factor: 74.1 tCO2/TJ, density: 0.8 kg/L", "4 t", 4000 / 0.8 * 0.036 * 0.0741),
        ("ncv: 35 MJ/Nm3, co2_factor: 56.1 tCO2/TJ", "1000 Nm3", 1000 * 0.035 * 0.0561),
        ("ipcc: natural_gas, density: 0.7 kg/Nm3", "1000 Nm3", 0.7 * 50.4 * 0.0583),
        ("ipcc: industrial_waste, ncv: 20 GJ/t", "10 t", 10 * 20 * 0.183),
        ("ipcc: gas_diesel_oil", "0 t", 0),
    ],
)
def test_option_b_by_energy(compute, properties, amount, tonnes):
    result = compute(PLANT, *burning(properties, amount))
    assert (terms(result, 2010)["PE_CO2_FF"], result.findings) == (approx(tonnes), ())


@pytest.mark.parametrize(
    ("properties", "amount", "tonnes"),
    [
        ("carbon_fraction: 82%", "10 t", 10 * 0.82 * 44 / 12),
        ("carbon_fraction: 82%, density: 0.54 kg/L", "2000 L", 2 * 0.54 * 0.82 * 44 / 12),
        ("carbon_fraction: 82%, ipcc: lpg, ncv: 47 GJ/t", "10 t", 10 * 0.82 * 44 / 12),
        ("carbon_fraction: 82%", "{amount: 10 t, carbon_fraction: 80%}", 10 * 0.8 * 44 / 12),
    ],
)
def test_option_a_by_carbon_wins(compute, properties, amount, tonnes):
    assert terms(compute(PLANT, *burning(properties, amount)), 2010)["PE_CO2_FF"] == approx(tonnes)


def test_fuels_add_up(compute):
    result = compute(PLANT, given("fuel_use", "{coal: 10 t, oil: 5 t}"))
    assert terms(result, 2010)["PE_CO2_FF"] == approx(10 * 25 * 0.096 + 5 * 40 * 0.077)


@pytest.mark.parametrize(
    ("properties", "amount", "code", "path", "word"),
    [
        ("ipcc: gas_diesel_oil", "1200 L", "unit-mismatch", USE, "density"),
        ("carbon_fraction: 82%", "1200 L", "unit-mismatch", USE, "density"),
        ("ipcc: natural_gas, ncv: 35 MJ/Nm3", "1000 Sm3", "unit-mismatch", USE, "do not convert"),
        ("ipcc: natural_gas, density: 0.7 kg/m3", "1000 Nm3", "unit-mismatch", USE, "does not fit"),
        ("ipcc: industrial_waste", "1 t", "missing-key", "fuels.own", "the IPCC has none"),
        ("ncv: 43 GJ/t", "1 t", "missing-key", "fuels.own", "co2_factor"),
        ("co2_factor: 0.074 tCO2/GJ", "1 t", "missing-key", "fuels.own", "ncv"),
        ("ipcc: gas_diesel_oil, ncv: 0.0433 GJ/t", "1 t", "impossible-value", "fuels.own.ncv", "1,000"),
        ("ipcc: gas_diesel_oil, co2_factor: 74.8 tCO2/GJ", "1 t", "impossible-value", "fuels.own.co2_factor", "1,000"),
    ],
)
def test_a_faulty_fuel_gives_one_error(compute, properties, amount, code, path, word):
    error = the_error(compute(PLANT, *burning(properties, amount)))
    assert (error.code, error.path) == (code, path)
    assert word in error.message + error.help


def test_an_undeclared_fuel_suggests_the_nearest(compute):
    error = the_error(compute(PLANT, given("fuel_use", "{deisel: 1 t}")))
    assert (error.code, error.path) == ("undeclared-name", "monitoring.2010.fuel_use.deisel")
    assert "`diesel`" in error.help


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        (burning("ipcc: gas_diesel_oil, ncv: 41.4 GJ/t, co2_factor: 74.8 tCO2/TJ", "1 t"), None),
        (burning("ipcc: gas_diesel_oil, ncv: 41.3 GJ/t", "1 t"), "fuels.own.ncv"),
        (burning("ipcc: gas_diesel_oil, co2_factor: 74.9 tCO2/TJ", "1 t"), "fuels.own.co2_factor"),
        (burning("ipcc: gas_diesel_oil", "{amount: 1 t, ncv: 45 GJ/t}"), f"{USE}.ncv"),
        (burning("ncv: 25 GJ/t, co2_factor: 0.03 tCO2/GJ", "1 t"), "fuels.own.co2_factor"),  # below any fuel
        ([("0.096 tCO2/GJ", "0.2 tCO2/GJ")], "fuels.coal.co2_factor"),  # known by its name
    ],
)
def test_a_value_outside_the_ipcc_range_warns_once(compute, changes, path):
    assert notices(compute(PLANT, *changes)) == ([("unusual-value", path)] if path else [])


def test_every_ipcc_default_is_within_their_limits():
    ncv, co2 = fuel.IPCC["ncv"].rows, fuel.IPCC["co2_factor"].rows
    assert set(ncv) == set(co2) - {"industrial_waste"}
    assert all(lower <= default <= upper for default, lower, upper in [*ncv.values(), *co2.values()])


@pytest.mark.parametrize(
    ("properties", "amount", "usual", "odd"),
    [
        ("ipcc: gas_diesel_oil, carbon_fraction: {}%", "10 t", 86, 20),
        ("ipcc: lignite, carbon_fraction: {}%", "10 t", 25, 8),
        ("ipcc: gas_diesel_oil, density: {} kg/L", "1000 L", 0.84, 0.48),
        ("ipcc: gas_diesel_oil, ncv: {} GJ/m3", "1000 L", 36, 3.6),
        ("ipcc: natural_gas, ncv: {} MJ/Nm3", "1000 Nm3", 36.5, 3.65),
        ("ipcc: natural_gas, density: {} kg/Nm3", "1000 Nm3", 0.75, 0.075),
    ],
)
def test_a_property_is_held_against_the_kind_of_fuel(compute, properties, amount, usual, odd):
    assert compute(PLANT, *burning(properties.format(usual), amount)).findings == ()
    (finding,) = compute(PLANT, *burning(properties.format(odd), amount)).findings
    assert finding.code == "unusual-value" and "usual range for" in finding.message
