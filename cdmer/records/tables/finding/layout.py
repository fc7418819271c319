"""From a table as it is laid out, to one header above rows that each have a date."""

from cdmer.core.findings import Incomplete, Problems
from cdmer.core.wording import quoted
from cdmer.reading import codes
from cdmer.records.tables.finding.header import Header, find_header, folded
from cdmer.records.tables.finding.text_tables import Chunk, Table
from cdmer.records.tables.plan import Plan


def laid_out(table: Table, plan: Plan, problems: Problems) -> tuple[Table, Header, Chunk]:
    """Gives the table with its first chunk taken out, the header, and that chunk's rows below the header."""
    first = next(table.chunks, Chunk((), [], ""))
    header = find_header(table, first.rows, list(first.lines), plan.asked)
    return table, header, Chunk(first.lines[header.length :], first.rows[header.length :], first.text)


def check_same_units(plan: Plan, header: Header, first_header: Header) -> None:
    for name in plan.values:
        own, first = header.units[name], first_header.units[name]
        if folded(own) != folded(first):
            message = (
                f"{quoted(name)} is in {quoted(own or 'no unit')} here, but in {quoted(first or 'no unit')} in "
                f"{first_header.place.file}"
            )
            raise Incomplete(codes.UNIT_MISMATCH.at(header.place, message, "use one unit in all of a log's files"))
