"""Open a file of samples, text or workbook, and say what was left out of it."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from sgsym.exact.errors import DesignError, quoted
from sgsym.exact.numbers import counted, listed
from sgsym.reading.blocks import GAP
from sgsym.reading.datasets import Dataset, Told, read_dataset
from sgsym.reading.delimited import delimited_grid
from sgsym.reading.files import MAX_FILE_BYTES, read_bytes, record_text
from sgsym.reading.grid import Grid
from sgsym.reading.missing import declared_codes
from sgsym.reading.numerals import is_number
from sgsym.reading.workbooks import Workbook, is_workbook

SUMMARIES_NAMED = 5  # in a note
COLUMNS_NAMED = 8


@dataclass(frozen=True)
class Source:
    """A file, and the flags that say how to read it."""

    file: str
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: bool | None = None
    block: int | None = None
    skip: int | None = None
    missing: tuple[str, ...] = ()

    @contextmanager
    def opened(self, wanted: Told) -> Iterator[tuple[Dataset, list[str]]]:
        """Give the samples, and notes on how they were read. Errors, in the `with` block too, name the file."""
        data, codes = read_bytes(self.file), declared_codes(self.missing)
        content = None if is_workbook(data) else record_text(data, self.file, self.encoding)
        try:
            grid, notes = self._from_workbook(data) if content is None else (self._from_text(content), [])
            told = replace(wanted, decimal=self.decimal, header=self.header, block=self.block, codes=codes)
            dataset = read_dataset(_with_gaps_for(codes.words, grid), told)
            yield dataset, notes + _left_out(dataset)
        except DesignError as error:
            raise DesignError(f"{self.file}: {error}") from None

    def _from_text(self, content: str) -> Grid:
        if self.sheet is not None:
            raise DesignError("it is not a workbook, so it has no sheets")
        return delimited_grid(content, self.decimal, skip=self.skip or 0)

    def _from_workbook(self, data: bytes) -> tuple[Grid, list[str]]:
        book = Workbook(data, MAX_FILE_BYTES)
        titles = book.visible_titles if self.sheet is None else [book.title(self.sheet)]
        for title in titles:
            sheet = book.sheet(title, "," if self.decimal == "comma" else ".")
            if any(is_number(cell.text) for cell in sheet.cells.values()):
                is_a_guess = len(book.titles) > 1 and self.sheet is None
                notes = [f"read the sheet {quoted(title)}: --sheet picks another"] if is_a_guess else []
                grid = sheet.grid()
                return Grid(grid.rows[self.skip :], grid.cells), notes
        raise DesignError("there are no numbers in it" if self.sheet is None else "there are no numbers in that sheet")


def _with_gaps_for(words: Collection[str], grid: Grid) -> Grid:
    """A word that marks a gap must not end a block, so it becomes one of the usual marks."""
    if not (words := [word for word in words if not GAP.fullmatch(word)]):
        return grid
    rows = [row._replace(texts=["NA" if text in words else text for text in row.texts]) for row in grid.rows]
    return replace(grid, rows=rows)


def _left_out(dataset: Dataset) -> list[str]:
    notes = []
    if summaries := [f"{row.line} ({quoted(row.label)})" for row in dataset.summaries]:
        if len(summaries) > SUMMARIES_NAMED + 1:
            summaries[SUMMARIES_NAMED:] = [f"{len(summaries) - SUMMARIES_NAMED:,} more"]
        notes.append(f"left out the summary at {'lines' if len(summaries) > 1 else 'line'} {listed(summaries)}")
    if trailer := dataset.trailer:
        first = f"line {trailer[0].line} ({quoted(trailer[0].label)})"
        notes.append(f"left out {counted(len(trailer), 'line')} after the samples, from {first}")
    return notes


def only_column(dataset: Dataset, candidates: list[int]) -> int:
    if len(candidates) != 1:
        names = listed(quoted(dataset.name(index)) for index in (candidates or dataset.numeric)[:COLUMNS_NAMED])
        raise DesignError(f"say which column to filter with --column: the numbers are in {names}")
    return candidates[0]
