"""Refuses a workbook that would take too much memory, before its cells are loaded."""

from cdmer.core.findings import Incomplete, Place
from cdmer.reading import codes, limits


class Size:
    """A sheet is held up to its last value, so a small file can ask for any amount of memory."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.cells = self.text = 0

    def add(self, cells: int = 0, text: int = 0) -> None:
        self.cells += cells
        self.text += text
        if self.cells > limits.WORKBOOK_CELLS:
            raise self._refusal(f"the values in this workbook span more than {limits.WORKBOOK_CELLS:,} cells")
        self.check_unpacked(self.text)

    def check_unpacked(self, size: int) -> None:
        if size > limits.WORKBOOK_UNPACKED_BYTES:
            raise self._refusal(f"unpacked, this workbook has more than {limits.WORKBOOK_UNPACKED_BYTES // 2**20} MB")

    def _refusal(self, message: str) -> Incomplete:
        help = "save the log as CSV, which may have any length; or delete stray cells far from the table"
        return Incomplete(codes.OVER_LIMIT.at(Place(self.file), message, help))
