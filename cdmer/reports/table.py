"""The annual report for a terminal."""

from cdmer.core.wording import figure, listing
from cdmer.engine.result import EMISSIONS, Result, Totals, YearResult, trail_of
from cdmer.engine.trail import Edition
from cdmer.reports.text import WIDTH, Style, columns, document, plain, safe, tonnes, wrapped

HEADINGS = ("Year", "Baseline", "Project", "Leakage", "Reductions", "Deficit", "Issuable")


def figures(row: YearResult | Totals, places: int = 1) -> list[str]:
    deficit = tonnes(row.deficit_out, places) if isinstance(row, YearResult) else ""
    return [*(tonnes(getattr(row, name), places) for name in EMISSIONS), deficit, f"{row.issuable:,}"]


def _ledger(result: Result, marks: dict[int, str]) -> list[str]:
    for places in (1, 0):
        rows = [[f"{year.year}{marks[year.year]}", *figures(year, places)] for year in result.years]
        rows.append(["Total", *figures(result.totals, places)])
        lines = columns([HEADINGS, *rows], "<>>>>>>", (1, len(rows)))
        if len(lines[1]) <= WIDTH:
            break
    return lines


def _terms(year: YearResult, style: Style) -> list[str]:
    rows = [[symbol, figure(term.value), term.unit] for symbol, term in year.terms.items()]
    heads = columns(rows, "<><", ())
    indent = max(map(len, heads)) + 2
    lines = [style(f"Terms of {year.year}", "bold")]
    for head, term in zip(heads, year.terms.values(), strict=True):
        lines += wrapped(term.meaning, head.ljust(indent))
        lines += [style(line, "dim") for line in wrapped(term.reference, " " * indent)]
    carried = f"{tonnes(year.deficit_in)} brought in, {tonnes(year.deficit_out)} carried forward"
    return [*lines, "", f"Deficit: {carried}."]


def render(result: Result, style: Style = plain) -> str:
    whole = {year.part.days.year: year.part.days.whole for year in trail_of(result).years}
    part = [year for year in result.years if (year.first_day, year.last_day) != whole[year.year]]
    void = [year.year for year in result.years if not year.eligible]
    marks = {year.year: "*" * (year in part) + "!" * (not year.eligible) for year in result.years}
    span = f"{result.years[0].first_day} to {result.years[-1].last_day}"
    edition = Edition(result.methodology, result.version)
    heading, *rest = _ledger(result, marks)
    lines = [style(safe(result.name), "bold"), f"{edition}, {span}, in tCO2e", "", style(heading, "bold"), *rest, ""]
    lines += [f"* Part year: {year.first_day} to {year.last_day}." for year in part]
    if void:
        lines += wrapped(f"Ineligible, so nothing is issued or repaid: {listing(void, 'and')}.", "! ")
    if any(year.deficit_out for year in result.years):
        lines.append("Deficit: what later years must repay before they issue credits.")
    if len(result.years) == 1:
        lines += [""] * bool(lines[-1]) + _terms(result.years[0], style)
    lines += [style(line, "dim") for line in wrapped(", ".join(result.readings) + ".", "Readings relied on: ", "  ")]
    return document(lines)
