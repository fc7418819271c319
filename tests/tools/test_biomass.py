import pytest
from pytest import approx

from cdmer.tools import biomass
from tests.methodologies.am0036.plant import (
    NO_METHANE,
    PLANT,
    fate,
    fired,
    notices,
)
from tests.support import q, the_error

HUSK = "monitoring.2010.biomass.husk"


def test_moisture_is_a_share_of_the_wet_mass():
    assert biomass.dry_mass(wet=q(1000, "t"), moisture=q(0.45)).value == approx(1000 * 0.55)
    assert biomass.wet_mass(dry=q(550, "t"), moisture=q(0.45)).value == approx(550 / 0.55)


@pytest.mark.parametrize(
    ("amount", "energy"),
    [
        ("dry: 9000 t", 9000 * 15),
        ("dry: 9000 t, moisture: 10%", 9000 * 15),
        ("wet: 10000 t, moisture: 12%", 10000 * 0.88 * 15),
        ("dry: 9000 t, ncv: 3500 kcal/kg", 9000 * 3.5 * 4.1868),
        ("volume: 4000000 L, ncv: 33 MJ/L", 4000 * 33),
        ("volume: 9000 m3, density: 0.9 kg/L", 9000 * 0.9 * 15),
    ],
)
def test_energy_is_that_of_the_dry_matter(compute, amount, energy):
    result = compute(PLANT, fate("B4"), ("dry: 9000 t", amount))
    assert result.years[0].leakage_emissions == approx(0.11 * energy)


@pytest.mark.parametrize(
    ("change", "code", "path", "word"),
    [
        (("dry: 9000 t", "wet: 9000 t"), "missing-key", HUSK, "moisture"),
        (("dry: 9000 t", "moisture: 10%"), "missing-key", HUSK, "wet"),
        (("dry: 9000 t", "volume: 9000 L"), "unit-mismatch", f"{HUSK}.volume", "density"),
        (("dry: 9000 t", "wet: 9000 t, moisture: 45"), "out-of-range", f"{HUSK}.moisture", "45%"),
        ((", ncv: 15 GJ/t", ""), "missing-key", "biomass.husk", "ncv"),
        (("15 GJ/t", "0.015 GJ/t"), "impossible-value", "biomass.husk.ncv", "1,000"),
    ],
)
def test_a_faulty_amount_gives_one_error(compute, change, code, path, word):
    error = the_error(compute(PLANT, NO_METHANE, change))
    assert (error.code, error.path) == (code, path)
    assert word in error.message + error.help


@pytest.mark.parametrize(
    ("amount", "key"), [("wet: 9000 t, dry: 8000 t", "dry"), ("volume: 9000 L, moisture: 10%", "moisture")]
)
def test_an_amount_has_one_basis(compute, amount, key):
    result = compute(PLANT, ("dry: 9000 t", amount))
    assert ("key-not-allowed", f"{HUSK}.{key}") in notices(result)
    assert result.years == ()


def test_every_undeclared_category_is_reported(compute):
    result = compute(PLANT, fired("{bark: {dry: 1 t}, straw: {dry: 1 t}}"))
    assert notices(result) == [("undeclared-name", f"monitoring.2010.biomass.{name}") for name in ("bark", "straw")]
