"""The sheets of inputs and defaults. Each number stands once, as typed, beside its conversion."""

from cdmer.core.origins import Default, Input
from cdmer.core.quantity import Quantity
from cdmer.reports.audit.parameters import parameters
from cdmer.reports.audit.steps import Section, identity
from cdmer.reports.workbook.sheets import DATE_FORMAT, Book, Column, Sheet, number_format

_VALUE = 3  # the first of the four columns below
_VALUE_COLUMNS = [Column("Value", 14, True), Column("Unit", 12), Column("Converted", 14, True), Column("To", 11)]


def _write_value(sheet: Sheet, row: int, node: Quantity, origin: Input | Default, style: str) -> None:
    is_date = origin.typed_unit == "date"
    typed_format = DATE_FORMAT if is_date else "#,##0" if origin.typed.is_integer() else "General"
    cell = sheet.number(row, _VALUE, origin.typed, style, typed_format)
    sheet.text(row, _VALUE + 1, origin.typed_unit)
    if steps := origin.conversion.steps("*").replace(" ", ""):
        value = origin.conversion.apply(origin.typed)
        cell = sheet.formula(row, _VALUE + 2, cell.seen_from(sheet.name) + steps, value, "", number_format([node]))
        sheet.text(row, _VALUE + 3, origin.conversion.unit or "ratio")
    sheet.book.cells[identity(node)] = cell


def write_inputs(book: Book) -> None:
    sheet = book.sheets[Section.INPUTS]
    every = parameters(book.steps)
    key_width = min(max(len(each.key) for each in every) + 2, 50)
    row = sheet.start(
        "Inputs",
        "Change a blue value, in the unit beside it, and the workbook follows. Words are choices: change them in the "
        "project file.",
        [
            Column("Key", key_width),
            Column("Symbol", 20),
            Column("Meaning", 50),
            *_VALUE_COLUMNS,
            Column("Source", 34),
            Column("Line", 22),
            Column("Remark", 26),
        ],
    )
    group = None
    for each in every:
        if each.group != group:
            sheet.band(row, group := each.group)
            row += 1
        for column, text in enumerate((each.key, each.symbol, each.meaning.replace("`", ""))):
            sheet.text(row, column, text)
        if each.node is not None and isinstance(each.node.origin, Input):
            _write_value(sheet, row, each.node, each.node.origin, "input" if each.node in book.steps else "right")
        elif len(each.text) > 26:
            sheet.text(row, _VALUE + 4, each.text)
        else:
            sheet.text(row, _VALUE, each.text, "right" if len(each.text) < 15 else "")
        if each.source:
            sheet.text(row, _VALUE + 4, each.source)
        sheet.text(row, _VALUE + 5, str(each.place), "text quiet")
        sheet.text(row, _VALUE + 6, each.remark, "text quiet")
        row += 1


def write_defaults(book: Book) -> None:
    sheet = book.sheets[Section.DEFAULTS]
    first = sheet.start(
        "Defaults",
        "Values that the methodology, its tools or the calendar fix.",
        [Column("Symbol", 20), Column("Entry", 32), Column("Meaning", 56), *_VALUE_COLUMNS, Column("Citation", 60)],
    )
    defaults = [step for step in book.steps if step.section is Section.DEFAULTS]
    for row, step in enumerate(sorted(defaults, key=lambda step: step.label.unit == "date"), start=first):
        assert isinstance(step.node.origin, Default)
        for column, text in enumerate((step.label.symbol, step.label.subject, step.label.meaning)):
            sheet.text(row, column, text)
        _write_value(sheet, row, step.node, step.node.origin, "default")
        sheet.text(row, _VALUE + 4, step.label.reference, "text quiet")
