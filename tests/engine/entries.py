"""A made-up TOOL16 project whose entries state their reductions outright."""

HEAD = """\
name: Periods
methodology: TOOL16
version: "04.0"
crediting_period: {start: 2012-01-01, type: fixed}
scale: large
"""
_REST = "other_leakage_emissions: none, biomass: none, fuel_use: none, electricity: none, transport: none"


def entries(section, *each):
    """Each is a key, its reductions in tonnes, and any more keys."""
    lines = [
        f"  {key}: {{baseline_emissions: {max(tonnes, 0)} tCO2e, other_project_emissions: {max(-tonnes, 0)} tCO2e, "
        f"{', '.join([_REST, *more])}}}\n"
        for key, tonnes, *more in each
    ]
    return f"{section}:\n{''.join(lines)}"


def monitored(*each, periods=()):
    declared = "".join(f"  - {{until: {period}}}\n" for period in periods)
    return HEAD + entries("monitoring", *each) + (f"periods:\n{declared}" if periods else "")


def spans(rows):
    return [f"{row.first_day} to {row.last_day}" for row in rows]


def notices(result):
    return [(finding.severity, finding.code) for finding in result.findings]
