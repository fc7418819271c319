"""A project that reads one log, and what it made of it."""

import cdmer
from tests.support import edited, errors, terms, the_error

PROJECT = """name: Register
methodology: AM0036
version: 04.0.0
crediting_period: {start: 2012-01-01, type: fixed}
activity: new
generates_power: false
baseline: {heat: H5, rated_efficiency: 85%, methane: true}
fuels:
  coal: {ncv: 25 GJ/t, co2_factor: 0.1 tCO2/GJ}
biomass:
  husk: {fate: B1, ncv: 14 GJ/t}
history:
  2009: {fuels: {coal: 400 t}, biomass: none}
  2010: {fuels: {coal: 400 t}, biomass: none}
  2011: {fuels: {coal: 400 t}, biomass: none}
logs:
  register: {file: log.csv, date: Date}
monitoring:
  2012:
    heat: 4400 GJ
    biomass:
      husk: {wet: 500 t, moisture: 10%}
    cofired: none
    fuel_use:
      coal: {log: register, sum: Net, unit: t}
    electricity: none
    transport: none
"""
HEADER = "Date,Item,Net\n"
NO_UNIT = (", unit: t}", "}")


def query_has(keys):
    return "sum: Net", f"sum: Net, {keys}"


def file_is(name):
    return "file: log.csv", f'file: "{name}"'


def read(folder, log, *changes, **options):
    """`log` is the text or the bytes of log.csv, or None if the test has written its own files."""
    if log is not None:
        (folder / "log.csv").write_bytes(log.encode() if isinstance(log, str) else log)
    (folder / "project.yaml").write_text(edited(PROJECT, *changes), encoding="utf-8")
    return cdmer.compute(folder / "project.yaml", **options)


def tonnes(result):
    """The column's sum, from the CO2 of that much coal."""
    assert errors(result) == []
    return terms(result, 2012)["PE_CO2_FF"] / (25 * 0.1)


def where(finding):
    return finding.code, finding.line, finding.column


def refusal(result, file="log.csv"):
    """The code, row and column of the only error, which must point into the log."""
    error = the_error(result)
    assert error.file.endswith(file)
    return where(error)
