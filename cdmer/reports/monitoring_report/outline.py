"""The report's sections and what stands in each."""

from collections.abc import Iterator
from itertools import groupby

from cdmer.core.origins import Default
from cdmer.core.quantity import at_most
from cdmer.engine.ledger.summaries import by_commitment_period, waterfall
from cdmer.engine.result import YearResult
from cdmer.reports import table
from cdmer.reports.audit.formulas import as_typed, shown, unit_of
from cdmer.reports.audit.parameters import Parameter, parameters
from cdmer.reports.audit.steps import Section, Step, Steps, subject_of
from cdmer.reports.audit.vintages import vintage_tables
from cdmer.reports.findings_text import tally
from cdmer.reports.monitoring_report.blocks import (
    Block,
    Cell,
    Chart,
    Chemical,
    Code,
    Heading,
    Paragraph,
    Quiet,
    Symbol,
    Table,
    Worked,
)
from cdmer.reports.text import tonnes
from cdmer.version import __version__

Blocks = Iterator[Block]


def _project(steps: Steps) -> Blocks:
    result, trail = steps.result, steps.trail
    rows: list[list[Cell]] = [
        ["Methodology", f"{trail.edition}: {trail.edition.title}"],
        ["Crediting period", str(trail.crediting_period)],
        ["Monitoring period", f"{result.years[0].first_day} to {result.years[-1].last_day}"],
        ["Emission reductions", Chemical(f"{tonnes(result.totals.emission_reductions)} tCO2e")],
        ["Issuable credits", f"{result.totals.issuable:,}"],
        ["Findings", tally(result.findings)],
        ["Computed by", f"cdmer {__version__}"],
    ]
    yield Table((), rows, "<<", (24, 76))
    yield Table(
        ("Input file", "SHA-256"), [[name, Code(digest)] for name, digest in trail.digests.items()], "<<", (24, 76)
    )


def _applicability(steps: Steps) -> Blocks:
    trail = steps.trail
    yield Heading(3, "Baseline scenario")
    rows: list[list[Cell]] = []
    for selection in trail.calculated.selections:
        chosen = f"{selection.code}: {selection.meaning}"
        considered = [f"{each.code} ({each.meaning}): {each.outcome}. {each.reason}" for each in selection.alternatives]
        rows.append([selection.element, chosen, [*considered] or Quiet("not recorded")])
    yield (
        Table(("For", "Baseline", "Alternatives considered"), rows, "<<<", (22, 34, 44))
        if rows
        else Paragraph("None is needed.")
    )
    yield Paragraph(
        f"Additionality is recorded, and not judged by cdmer: {trail.project.additionality or 'no evidence is given'}"
    )
    if trail.calculated.declarations:
        yield Heading(3, "Declared conditions")
        rows = [
            [
                [each.text, Quiet(trail.edition.cite(each.reference))],
                (each.evidence or "declared") if each.declared else "NOT DECLARED",
            ]
            for each in trail.calculated.declarations
        ]
        yield Table(("Condition", "Declaration and evidence"), rows, "<<", (58, 42))
    tests = [steps[test] for year in steps.result.years for test in steps.years[year.year].part.conditions]
    if tests:
        yield Heading(3, "Computed conditions")
        rows = [
            [str(step.year), step.label.meaning, Worked(steps, step), "met" if step.node.holds else "NOT MET"]
            for step in tests
        ]
        yield Table(("Year", "Condition", "Test", "Result"), rows, "<<<<", (7, 33, 49, 11))


def _parameter_table(listed: list[Parameter]) -> Table:
    rows: list[list[Cell]] = [
        [
            Symbol(each.symbol),
            [Chemical(each.meaning), Code(each.key)],
            Chemical(each.text) if each.symbol else each.text,
            [each.source, Quiet(str(each.place))],
        ]
        for each in listed
    ]
    return Table(("Symbol", "Parameter", "Value", "Source"), rows, "<<<<", (14, 42, 20, 24))


def _fixed_parameters(steps: Steps, listed: list[Parameter]) -> Blocks:
    yield _parameter_table([each for each in listed if each.year is None])
    rows: list[list[Cell]] = [
        [
            Symbol(step.label.symbol),
            [Chemical(step.label.meaning), Quiet(step.label.subject)],
            Chemical(as_typed(step.node.origin)),
            step.label.reference,
        ]
        for step in steps
        if isinstance(step.node.origin, Default) and step.label.unit != "date"
    ]
    if rows:
        yield Heading(3, "Defaults")
        yield Table(("Symbol", "Default", "Value", "Citation"), rows, "<<<<", (14, 36, 18, 32))


def _monitored_parameters(listed: list[Parameter]) -> Blocks:
    for year, own in groupby((each for each in listed if each.year), lambda each: each.year):
        yield Heading(3, str(year))
        yield _parameter_table(list(own))


def _worked_row(steps: Steps, step: Step) -> list[Cell]:
    about: Cell = [Chemical(step.label.meaning), Quiet(step.label.reference)]
    return [
        Symbol(step.label.symbol, subject_of(step.label)),
        about,
        Worked(steps, step),
        [shown(step.node), Chemical(unit_of(step))],
    ]


def _worked(steps: Steps, section: Section) -> Blocks:
    by_year: dict[int | None, list[Step]] = {None: []} | {year.year: [] for year in steps.result.years}
    for step in steps:
        if step.section is section and step.year in by_year:
            by_year[step.year].append(step)
    for year, own in by_year.items():
        if own:
            yield Heading(3, str(year or "For all years"))
            aged = [step for step in own if step.label.vintage]
            # One worked row stands for all that stem from earlier years; the table below has the rest.
            rows = [_worked_row(steps, step) for step in own if not step.label.vintage or step is aged[-1]]
            yield Table(("Term", "Meaning", "Equation", "Result"), rows, "<<<>", (17, 25, 45, 13), total=bool(year))
            if aged and year == steps.result.years[-1].year:
                yield Paragraph(Chemical(f"{aged[0].label.meaning}, in {aged[0].label.unit}:"))
                for headings, cells in vintage_tables(steps, aged, 7):
                    yield Table(headings, cells, "<" + ">" * (len(headings) - 1))


def _days(year: YearResult) -> Quiet:
    return Quiet(f"{year.first_day} to {year.last_day}" + ("" if year.eligible else ", ineligible"))


def _reductions(steps: Steps) -> Blocks:
    result = steps.result
    yield Paragraph(Chemical("In tCO2e. The deficit is what later years must repay before they issue credits."))
    rows: list[list[Cell]] = [[[str(year.year), _days(year)], *table.figures(year)] for year in result.years]
    yield Table(table.HEADINGS, [*rows, ["Total", *table.figures(result.totals)]], "<>>>>>>", total=True)
    yield Chart("years")
    yield Heading(3, "From baseline to issuable credits")
    yield Chart("waterfall")
    stages = [[stage.name, tonnes(stage.amount)] for stage in waterfall(result.years)]
    yield Table(("Step", "Tonnes"), stages, "<>", total=True)


def _commitment_periods(steps: Steps) -> Blocks:
    yield Paragraph(Chemical("In tCO2e, before carry-forward. A year that straddles a boundary is split by its days."))
    rows = [
        [each.name, f"{each.days:,}", tonnes(each.reductions), tonnes(each.creditable)]
        for each in by_commitment_period(steps.result.years)
    ]
    yield Table(("Period", "Days", "Reductions", "Without ineligible gains"), rows, "<>>>")


def _comparison(steps: Steps) -> Blocks:
    rows: list[list[Cell]] = []
    for year in steps.result.years:
        trail = steps.years[year.year]
        if (estimate := trail.part.entry.estimated_reductions) is not None:
            ours = trail.line.emission_reductions
            excess = (ours - estimate).value
            verdict = "WARNING: exceeds the estimate" if at_most(ours, estimate).fails else "within the estimate"
            rows.append([str(year.year), tonnes(estimate.value), tonnes(ours.value), tonnes(excess), verdict])
    headings = ("Year", "Estimated", "Achieved", "Difference", "Outcome")
    yield Table(headings, rows, "<>>><") if rows else Paragraph("The project file gives no estimate for these years.")


def _readings(steps: Steps) -> Blocks:
    yield Paragraph("Where the texts are silent, ambiguous or misprinted, the figures rely on these readings.")
    yield Table(
        ("Reading", "What cdmer does"),
        [[each.name, Chemical(each.text)] for each in steps.trail.readings],
        "<<",
        (24, 76),
    )


def _findings(steps: Steps) -> Blocks:
    rows: list[list[Cell]] = [
        [
            [each.severity, Code(each.code)],
            [each.message, Quiet(each.help), Quiet(each.reference)],
            f"{steps.local_name(each)}:{each.line}",
        ]
        for each in steps.result.findings
    ]
    yield Table(("Finding", "Message", "Line"), rows, "<<<", (22, 58, 20)) if rows else Paragraph("There are none.")


def outline(steps: Steps) -> Blocks:
    listed = parameters(steps)
    sections = {
        "Project and period": _project(steps),
        "Applicability": _applicability(steps),
        "Fixed parameters": _fixed_parameters(steps, listed),
        "Monitored parameters": _monitored_parameters(listed),
        "Baseline emissions": _worked(steps, Section.BASELINE),
        "Project emissions": _worked(steps, Section.PROJECT),
        "Leakage": _worked(steps, Section.LEAKAGE),
        "Emission reductions and carry-forward": _reductions(steps),
        "Reductions by commitment period": _commitment_periods(steps),
        "Comparison with the estimate": _comparison(steps),
        "Readings relied on": _readings(steps),
        "Findings": _findings(steps),
    }
    for number, (title, blocks) in enumerate(sections.items(), start=1):
        yield Heading(2, f"{number}. {title}")
        yield from blocks
