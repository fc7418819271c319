import pytest
from pytest import approx

from cdmer.tools.tool06_flaring import flare as flaring
from tests.support import q


def test_default_efficiencies():
    efficiencies = {flare: flaring.EFFICIENCY(flare).value for flare in flaring.EFFICIENCY.rows}
    assert efficiencies == approx({"open": 0.5, "enclosed": 0.9})


@pytest.mark.parametrize(("efficiency", "expected"), [(0.9, 12 * 21), (0.5, 60 * 21), (0, 120 * 21), (1, 0)])
def test_what_the_flare_does_not_destroy_is_emitted(efficiency, expected):
    emissions = flaring.flare_emissions(CH4=q(120, "tCH4"), eta_flare=q(efficiency), GWP_CH4=q(21, "tCO2e/tCH4"))
    assert emissions.value == approx(expected)
    assert emissions.label.unit == "tCO2e"
