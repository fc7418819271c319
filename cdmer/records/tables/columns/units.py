"""A column's unit: from the query, from the heading or from the cells, which must all agree."""

from cdmer.core.findings import Incomplete, Place
from cdmer.core.unit_table import Conversion, is_ambiguous, is_unit
from cdmer.core.wording import quoted
from cdmer.reading import codes
from cdmer.reading.measures import Bare, Measure, Ratio
from cdmer.records.tables import codes as log_codes
from cdmer.records.tables.columns.numbers import FRACTION
from cdmer.records.tables.scan import Scan

_CLEARLY_PERCENT = 10


def column_unit(scan: Scan, column: str, stated: str | None, measure: Measure, place: Place) -> tuple[str, Conversion]:
    """The unit as it is written, and its conversion."""
    assert scan.header
    heading, numbers = scan.header.units[column], scan.tally.numbers[column]
    if stated and heading and not is_unit(heading):
        message = (
            f"the heading of {quoted(column)} says {quoted(heading)}, which is not a unit; it is read in "
            f"{quoted(stated)}"
        )
        scan.problems.add(log_codes.UNREAD_HEADER_UNIT.at(place, message))
        heading = ""
    if stated and stated.lower() == "fraction" and heading == "%" and not numbers.cell_units:
        heading = ""  # a spreadsheet shows 45% under that heading, and stores 0.45
    written = [each for each in (heading, *sorted(numbers.cell_units)) if each]
    if not stated and not written and (isinstance(measure, Ratio) or not isinstance(measure, Bare)):
        help = (
            '`unit: "%"` or `unit: fraction`'
            if isinstance(measure, Ratio)
            else f"`unit: {measure.units[0]}`, or the unit that it has"
        )
        raise Incomplete(
            codes.MISSING_UNIT.at(place, f"the column {quoted(column)} does not say its unit", f"add {help}")
        )

    unit = stated or next(iter(written), "")
    conversion = measure.conversion(1, unit, place)
    for other in written:
        settles = is_ambiguous(other, unit)
        if not settles and _converted(measure, other, place) != conversion[:4]:
            message = (
                f"this reads {quoted(column)} in {quoted(unit)}, but {scan.header.place.file} gives it in "
                f"{quoted(other)}"
            )
            raise Incomplete(codes.UNIT_MISMATCH.at(place, message, "make them agree, or leave `unit` out"))
    scan.units[column] = unit
    return unit, conversion


def _converted(measure: Measure, unit: str, place: Place) -> tuple[object, ...]:
    try:
        return measure.conversion(1, unit, place)[:4]
    except Incomplete:
        return ()


def check_percentages(scan: Scan, column: str, unit: str, place: Place) -> None:
    numbers = scan.tally.numbers[column]
    if unit == "%" and numbers.largest_bare <= 1 and (numbers.largest_bare or not numbers.cell_units):
        values = "no value in it without a % sign" if numbers.cell_units else "no value in it"
        message = f"{quoted(column)} is read in %, but {values} exceeds 1: a spreadsheet stores 45% as 0.45"
        help = "write `unit: fraction` if 0.45 means 45%; if it means 0.45%, write the % sign in the cells"
        raise Incomplete(codes.UNIT_MISMATCH.at(place, message, help))
    if unit == "%" and FRACTION in numbers.places and numbers.largest_bare >= _CLEARLY_PERCENT:
        small = numbers.examples[FRACTION].strip()
        message = (
            f"{quoted(small)} is read as {small}%, but {quoted(column)} also has values of {_CLEARLY_PERCENT} and more"
        )
        help = "a spreadsheet stores 45% as 0.45: give the whole column one format, or acknowledge this"
        scan.problems.add(codes.UNUSUAL_VALUE.at(numbers.places[FRACTION], message, help))
