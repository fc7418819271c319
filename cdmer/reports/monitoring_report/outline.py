"""The report's sections and what stands in each."""

from collections.abc import Iterator
from itertools import groupby

from cdmer.core.origins import Default
from cdmer.core.quantity import subject_of
from cdmer.engine.ledger.summaries import by_commitment_period, shown_vintages, waterfall
from cdmer.engine.result import Result, YearResult
from cdmer.engine.review.claims import exceeds
from cdmer.reports import table
from cdmer.reports.audit.formulas import as_typed, shown, unit_of
from cdmer.reports.audit.parameters import Parameter, parameters
from cdmer.reports.audit.steps import Section, Step, Steps, When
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


def kind_of(result: Result) -> str:
    return "Ex-ante estimate" if result.ex_ante else "Monitoring report"


def _project(steps: Steps) -> Blocks:
    result, trail = steps.result, steps.trail
    rows: list[list[Cell]] = [
        ["Methodology", f"{trail.edition}: {trail.edition.title}"],
        ["Crediting period", str(trail.crediting_period)],
        [
            "Period estimated" if result.ex_ante else "Monitoring period",
            f"{result.years[0].first_day} to {result.years[-1].last_day}",
        ],
        ["Emission reductions", Chemical(f"{tonnes(result.totals.emission_reductions)} tCO2e")],
        ["Issuable credits", f"{result.totals.issuable:,}"],
        ["Findings", tally(result.findings)],
        ["Computed by", f"cdmer {__version__}"],
    ]
    if result.ex_ante:
        rows.insert(4, ["Mean of a full year", Chemical(f"{tonnes(result.mean_reductions)} tCO2e")])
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
    tests = [steps[test] for year in steps.shown for part in year.parts for test in part.conditions]
    if tests:
        yield Heading(3, "Computed conditions")
        rows = [
            [
                step.when.name if step.when else "",
                step.label.meaning,
                Worked(steps, step),
                "met" if step.node.holds else "NOT MET",
            ]
            for step in tests
        ]
        yield Table(("Days", "Condition", "Test", "Result"), rows, "<<<<", (12, 30, 47, 11))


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
    yield _parameter_table([each for each in listed if not each.entry])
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
    for group, own in groupby((each for each in listed if each.entry), lambda each: each.group):
        yield Heading(3, group)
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
    by_days: dict[When | None, list[Step]] = {None: []}
    for step in steps:
        if step.section is section and (
            not step.when or any(each.span.covers(step.when.first) for each in steps.shown)
        ):
            by_days.setdefault(step.when, []).append(step)
    for when, own in sorted(by_days.items(), key=lambda each: each[0] or ()):
        if own:
            yield Heading(3, when.name if when else "For all years")
            aged = [step for step in own if step.label.vintage]
            # One worked row stands for all that stem from earlier years; the table below has the rest.
            rows = [_worked_row(steps, step) for step in own if not step.label.vintage or step is aged[-1]]
            yield Table(("Term", "Meaning", "Equation", "Result"), rows, "<<<>", (17, 25, 45, 13), total=bool(when))
            if aged and when and when.last == steps.result.years[-1].last_day:
                yield Paragraph(Chemical(f"{aged[0].label.meaning}, in {aged[0].label.unit}:"))
                for headings, cells in vintage_tables(steps, aged, 7):
                    yield Table(headings, cells, "<" + ">" * (len(headings) - 1))


def _days(year: YearResult) -> Quiet:
    return Quiet(f"{year.first_day} to {year.last_day}" + ("" if year.eligible else ", ineligible"))


def _reductions(steps: Steps) -> Blocks:
    result = steps.result
    yield Paragraph(Chemical("In tCO2e. The deficit is what later years must repay before they issue credits."))
    rows: list[list[Cell]] = []
    for period, lines in table.lines_by_period(result):
        lead = f"Period {period.number}, " * table.has_own_periods(result)
        rows += [[[f"{lead}{line.year}", _days(line)], *table.figures([line])] for line in lines]
    every = [line for _, lines in table.lines_by_period(result) for line in lines]
    yield Table(table.HEADINGS, [*rows, ["Total", *table.figures(every, is_total=True)]], "<>>>>>>>", total=True)
    yield Chart("years")
    yield Heading(3, "From baseline to issuable credits")
    yield Chart("waterfall")
    stages = [[stage.name, tonnes(stage.amount)] for stage in waterfall(result.years)]
    yield Table(("Step", "Tonnes"), stages, "<>", total=True)


def _commitment_periods(steps: Steps) -> Blocks:
    vintages = shown_vintages(steps.result)
    shared = " A part that crosses 31 December is shared by its days." * any(each.shared_by_days for each in vintages)
    yield Paragraph(Chemical(f"In tCO2e. The credits are those left after carry-forward.{shared}"))
    rows = [[str(each.year), tonnes(each.emission_reductions), f"{each.issuable:,}"] for each in vintages]
    yield Table(("Vintage", "Reductions", "Issuable"), rows, "<>>")
    rows = [[name, tonnes(reductions), f"{credits:,}"] for name, reductions, credits in by_commitment_period(vintages)]
    yield Table(("Commitment period", "Reductions", "Issuable"), rows, "<>>")


def _comparison(steps: Steps) -> Blocks:
    rows: list[list[Cell]] = []
    for period in steps.result.periods:
        if (estimate := period.estimated_reductions) is not None:
            ours, days = period.emission_reductions, f"{period.first_day} to {period.last_day}"
            verdict = "WARNING: exceeds the estimate" if exceeds(ours, estimate) else "within the estimate"
            rows.append([days, tonnes(estimate), tonnes(ours), tonnes(ours - estimate), verdict])
    headings = ("Period", "Estimated", "Achieved", "Difference", "Outcome")
    yield Table(headings, rows, "<>>><") if rows else Paragraph("The project file gives no estimate for these days.")


def _deviations(steps: Steps) -> Blocks:
    rows: list[list[Cell]] = [
        [each.message, each.reference, f"{steps.local_name(each)}:{each.line}"]
        for each in steps.result.findings
        if each.code in {own.problem.code.name for own in steps.trail.calculated.deviations}
    ]
    yield Table(("Deviation", "Rule", "Line"), rows, "<<<", (58, 24, 18)) if rows else Paragraph("There are none.")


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
        "Deviations from the texts": _deviations(steps),
        "Readings relied on": _readings(steps),
        "Findings": _findings(steps),
    }
    for number, (title, blocks) in enumerate(sections.items(), start=1):
        yield Heading(2, f"{number}. {title}")
        yield from blocks
