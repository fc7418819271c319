"""TOOL16's appendix 1, cell by cell, and how a stratum looks it up."""

import pytest
from pytest import approx

from cdmer.tools import soil
from tests.support import q, terms, the_error

PROJECT = """
name: Soil
methodology: TOOL16
version: "04.0"
crediting_period: {start: 2018-01-01, type: fixed}
scale: large
plantation:
  pre_project_use: abandoned
  strata:
    field:
      area: 100 ha
      climate: tropical_moist
      soil: HAC
      before: {use: forest}
      after: {use: long_term_cropland, management: full_tillage, input: low}
monitoring:
  2018: {baseline_emissions: none, other_project_emissions: none, other_leakage_emissions: none, cultivation: none,
         biomass: none, fuel_use: none, electricity: none, transport: none}
"""
SOILS = ["HAC", "LAC", "sandy", "spodic", "volcanic"]
STOCKS = {  # table 1
    "boreal_dry": [68, None, 10, 117, 20],
    "boreal_moist": [68, None, 10, 117, 20],
    "cold_temperate_dry": [50, 33, 34, None, 20],
    "cold_temperate_moist": [95, 85, 71, 115, 130],
    "warm_temperate_dry": [38, 24, 19, None, 70],
    "warm_temperate_moist": [88, 63, 34, None, 80],
    "tropical_dry": [38, 35, 31, None, 50],
    "tropical_moist": [65, 47, 39, None, 70],
    "tropical_wet": [44, 60, 66, None, 130],
    "tropical_montane": [88, 63, 34, None, 80],
}
REGIMES = ["temperate_dry", "temperate_moist", "tropical_dry", "tropical_moist", "tropical_montane"]
FACTORS = {  # tables 2 to 4 and footnote 5; perennial crops are from the IPCC's table 5.5
    "land_use_factor": {
        "long_term_cropland": [0.80, 0.69, 0.58, 0.48, 0.64],
        "short_term_cropland": [0.93, 0.82, 0.93, 0.82, 0.88],
        "perennial_cropland": [1] * 5,
        "grassland": [1] * 5,
        "forest": [1] * 5,
    },
    "cropland_management_factor": {
        "full_tillage": [1] * 5,
        "reduced_tillage": [1.02, 1.08, 1.09, 1.15, 1.09],
        "no_tillage": [1.10, 1.15, 1.17, 1.22, 1.16],
    },
    "cropland_input_factor": {
        "low": [0.95, 0.92, 0.95, 0.92, 0.94],
        "medium": [1] * 5,
        "high": [1.04, 1.11, 1.04, 1.11, 1.08],
        "high_with_manure": [1.37, 1.44, 1.37, 1.44, 1.41],
    },
    "grassland_management_factor": {
        "non_degraded": [1] * 5,
        "moderately_degraded": [0.95, 0.95, 0.97, 0.97, 0.96],
        "severely_degraded": [0.70] * 5,
        "improved": [1.14, 1.14, 1.17, 1.17, 1.16],
    },
    "grassland_input_factor": {"medium": [1] * 5, "high": [1.11] * 5},
}


def loss(stock, before, after):
    return approx(44 / 12 * 1.156 / 10 * 1.21 * 100 * stock * (before - after))


def cells(table, columns):
    return {row: [table.number(row, column) for column in columns] for row in table.rows}


def test_reference_stocks():
    assert cells(soil.STOCKS, SOILS) == STOCKS


@pytest.mark.parametrize("name", FACTORS)
def test_stock_change_factors(name):
    assert cells(soil.TABLES[name], REGIMES) == FACTORS[name]


def test_carbon_stock():
    stock = soil.carbon_stock(SOC_REF=q(47, "tC/ha"), f_LU=q(0.48), f_MG=q(1.15), f_IN=q(0.92))
    assert stock.value == approx(47 * 0.48 * 1.15 * 0.92)


@pytest.mark.parametrize(
    ("climate", "after"),
    [
        *((f"{zone}_dry", 0.80 * 0.95) for zone in ("boreal", "cold_temperate", "warm_temperate")),
        *((f"{zone}_moist", 0.69 * 0.92) for zone in ("boreal", "cold_temperate", "warm_temperate")),
        ("tropical_dry", 0.58 * 0.95),
        ("tropical_moist", 0.48 * 0.92),
        ("tropical_wet", 0.48 * 0.92),
        ("tropical_montane", 0.64 * 0.94),
    ],
)
def test_each_climate_takes_its_column(compute, climate, after):
    result = compute(PROJECT, ("tropical_moist", climate))
    assert terms(result, 2018)["PE_SOC"] == loss(STOCKS[climate][0], 1, after)
    assert "soil-tables" in result.readings


@pytest.mark.parametrize(
    ("land", "before"),
    [
        ("grassland, management: improved, input: high", 1.17 * 1.11),
        ("grassland, management: severely_degraded, input: medium", 0.70),
        ("short_term_cropland, management: no_tillage, input: high_with_manure", 0.82 * 1.22 * 1.44),
    ],
)
def test_each_use_takes_its_tables(compute, land, before):
    assert terms(compute(PROJECT, ("forest", land)), 2018)["PE_SOC"] == loss(65, before, 0.48 * 0.92)


def test_a_stated_stock_fills_a_cell_printed_as_na(compute):
    result = compute(PROJECT, ("soil: HAC", "soil: spodic\n      reference_stock: 90 tC/ha"))
    assert terms(result, 2018)["PE_SOC"] == loss(90, 1, 0.48 * 0.92)


@pytest.mark.parametrize(
    ("change", "code", "path"),
    [
        (("HAC", "spodic"), "missing-key", ""),
        (("HAC", "organic"), "not-applicable", ".soil"),
        (("HAC", "HAC\n      reference_stock: 20 tC/ha"), "key-not-allowed", ".reference_stock"),
        (("forest", "forest, input: low"), "key-not-allowed", ".before.input"),
        (("forest", "perennial_cropland"), "invalid-value", ".before.use"),
        (("forest", "grassland, management: no_tillage, input: medium"), "invalid-value", ".before.management"),
        (("forest", "grassland, management: non_degraded, input: high"), "invalid-value", ".before.input"),
        (("forest", "grassland, management: improved, input: low"), "invalid-value", ".before.input"),
        (("full_tillage", "improved"), "invalid-value", ".after.management"),
        ((", input: low", ""), "missing-key", ".after"),
    ],
)
def test_one_error_for_each_fault(compute, change, code, path):
    error = the_error(compute(PROJECT, change))
    assert (error.code, error.path) == (code, f"plantation.strata.field{path}")
