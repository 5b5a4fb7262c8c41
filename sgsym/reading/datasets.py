"""A grid as samples: the rows of one block, under their names and without their totals."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import filterfalse, islice, pairwise, takewhile

from sgsym.exact.errors import DesignError, one_of, quoted
from sgsym.exact.numbers import ExactNumber
from sgsym.reading.blocks import GAP, Block, Kind, kind_of, shape_of
from sgsym.reading.edges import Edges, Top
from sgsym.reading.grid import SPACES, Grid, Row
from sgsym.reading.headers import ROWS_COMPARED, opens_with_abscissae
from sgsym.reading.missing import Codes, find_suspect
from sgsym.reading.numerals import is_number, plain_number, quick_values, value_of
from sgsym.reading.segments import chosen_index, sample_blocks
from sgsym.reading.summaries import without_summaries

GAPS_ADVICE = "if it is a gap, give --gaps fit or --gaps keep"
BLOCK_ADVICE = "pick one with --block N, counted from 1"
NAMES_SUGGESTED = 20


@dataclass(frozen=True)
class Told:
    """What the user says about a table."""

    decimal: str | None = None
    names: tuple[str, ...] = ()  # a row that holds one of these is the header
    header: bool | None = None  # whether the first full row is one, even if it holds numbers
    block: int | None = None  # counted from 1
    gaps: bool = False
    across: bool = False  # each row is a record
    has_tracks: bool = False  # which a column tells apart, so that x may start again
    codes: Codes = field(default_factory=Codes)


@dataclass(frozen=True)
class Body:
    """The rows of one block."""

    block: Block
    top: Top
    rows: list[Row]
    trailer: list[Row]  # what follows them, short of another block of samples


@dataclass(frozen=True)
class Dataset:
    """Rows of samples under an optional header."""

    grid: Grid
    header: list[str]
    rows: list[Row]
    numeric: list[int]  # the columns that hold numbers
    mark: str
    summaries: list[Row]  # the totals and such, which are not among the rows
    trailer: list[Row]
    codes: Codes

    @cached_property
    def filled_width(self) -> int:
        return max(len(row.texts) if row.texts[-1] else len(shape_of(row)) for row in self.rows)

    @property
    def width(self) -> int:
        return max(len(self.header), self.filled_width)

    @cached_property
    def mostly_numeric(self) -> list[int]:
        """Return the columns that hold numbers, however many gaps they have."""

        def is_numeric(index: int) -> bool:
            filled = list(islice(filterfalse(GAP.fullmatch, self.texts(index)), ROWS_COMPARED))
            return 2 * len(list(filter(is_number, filled))) > len(filled)

        return [index for index in range(self.width) if index in self.numeric or is_numeric(index)]

    @property
    def skipped_lines(self) -> list[int]:
        """Return the lines among the samples that hold none."""
        lines = (line for above, below in pairwise(self.rows) for line in range(above.line + 1, below.line))
        return sorted(set(lines) - {row.line for row in self.summaries})

    @cached_property
    def preamble(self) -> list[tuple[int, str]]:
        """Return the lines of words above the samples, each with its number."""
        grid, first = self.grid, self.rows[0].line
        above = takewhile(lambda row: row.line < first, grid.filled)
        lines = {
            row.line: grid.line(row) if grid.content else "\t".join(row.texts)
            for row in above
            if Kind.WORD in shape_of(row)
        }
        return sorted((line, text) for line, text in (lines | dict(grid.comments)).items() if line < first)

    @cached_property
    def remarks(self) -> list[tuple[int, str]]:
        """Return the lines of words above and below the samples, each with its number."""
        below = [(row.line, " ".join(row.texts)) for row in self.trailer]
        below += [(line, text) for line, text in self.grid.comments.items() if line > self.rows[-1].line]
        return [*self.preamble, *sorted(below)]

    def line_of_a_restart(self, least_run: int) -> int | None:
        """Return where the first column goes back to its first value, after a run in which it was like an x."""
        texts = self.texts(0)
        if texts[0] not in texts[1:]:
            return None
        restart = texts.index(texts[0], 1)
        is_the_same_run = texts[:least_run] == texts[restart : restart + least_run]
        return (
            self.rows[restart].line if is_the_same_run and len(set(texts[:restart])) == restart >= least_run else None
        )

    def place(self, k: int, index: int) -> str:
        """Name a cell, by its row among the samples and its column."""
        return f"line {self.rows[k].line}, {quoted(self.name(index)) if self.header else self.name(index)}"

    def name(self, index: int) -> str:
        given = self.header[index] if index < len(self.header) else ""
        return given or f"column {index + 1}"

    def find(self, wanted: str) -> int:
        """Return the index of a column that is given by its name, or by its number counted from 1."""
        names = [self.name(index) for index in range(self.width)]
        for spelling in (str, str.casefold):
            matches = [index for index, name in enumerate(names) if spelling(name) == spelling(wanted.strip())]
            if len(matches) > 1:
                raise DesignError(f"{len(matches)} columns are named {quoted(wanted)}: give a number, counted from 1")
            if matches:
                return matches[0]
        if re.fullmatch(r"-?\d{1,9}", wanted, re.ASCII):
            if not 1 <= int(wanted) <= self.width:
                raise DesignError(f"there is no column {wanted}: they are numbered from 1 to {self.width}")
            return int(wanted) - 1
        if not self.header:
            raise DesignError(
                f"no line of names lines up with the columns, so {quoted(wanted)} names none: "
                f"give its number, from 1 to {self.width}"
            )
        return names.index(one_of(wanted, names[:NAMES_SUGGESTED], "column"))

    def texts(self, index: int) -> list[str]:
        return [row.text(index) for row in self.rows]

    def stored(self, index: int) -> list[object] | None:
        """Return a workbook's own values in a column."""
        if self.grid.separator is not None:
            return None
        return [self.grid.cells(row)[index].stored if row.text(index) else None for row in self.rows]

    def values(self, index: int, has_codes: bool = True) -> list[ExactNumber]:
        """Return the exact values of a column that must have no gaps. In an x, no number is a code."""
        return [value for value in self._read(index, None, has_codes) if value is not None]

    def samples(self, index: int, gaps: bool) -> list[ExactNumber | None]:
        """Return a column's exact values, and None for each gap if `gaps` are allowed."""
        return self._read(index, gaps, has_codes=True)

    def check_for_codes(
        self, indices: Sequence[int], columns: Sequence[Sequence[ExactNumber | None]], rows: Sequence[int] = ()
    ) -> None:
        """Refuse to filter a number that seems to stand for a missing sample: in these `rows`, or else in any."""
        if self.codes.are_all:
            return
        rows = rows or range(len(self.rows))
        values = [value for column in columns for k in rows if (value := column[k]) is not None]
        if not (suspect := find_suspect(values, self.remarks)):
            return
        index, column = next(pair for pair in zip(indices, columns, strict=True) if suspect.value in pair[1])
        k = next((k for k in rows if column[k] == suspect.value), rows[0])
        code = plain_number(self.rows[k].text(index), self.mark)
        ways = f"give --missing {code} with --gaps fit or --gaps keep, or --missing none if it is a sample"
        raise DesignError(f"{self.place(k, index)}: the cell is {code}, and {suspect.reason}: {ways}")

    def _read(self, index: int, gaps: bool | None, has_codes: bool) -> list[ExactNumber | None]:
        texts = self.texts(index)
        values: list[ExactNumber | None] = list(quick_values(texts, self.mark))
        for k, text in enumerate(texts):
            if values[k] is None and not (gaps and GAP.fullmatch(text)):
                values[k] = self._value(k, index, could_be_a_gap=gaps is not None)
        if not (has_codes and self.codes.numbers):
            return values
        values = [None if value in self.codes.numbers else value for value in values]
        if not gaps and None in values:
            way = "give --gaps fit or --gaps keep" if gaps is not None else "this command takes no gaps"
            raise DesignError(f"{self.place(values.index(None), index)}: the sample is missing: {way}")
        return values

    def _value(self, k: int, index: int, could_be_a_gap: bool) -> ExactNumber:
        text = self.rows[k].text(index)
        try:
            return value_of(text, self.mark, "the cell")
        except DesignError as error:
            message = f"{self.place(k, index)}: {error}"
            if could_be_a_gap and GAP.fullmatch(text):
                message += f": {GAPS_ADVICE}"
            elif text.startswith("="):
                message += ": it is a formula with no saved value"
            elif k == 0 and not (self.header and could_be_a_gap):
                message += f": if that line is no sample, give --skip {self.rows[k].line}"
            elif could_be_a_gap:
                message += ": if it marks a gap, give it with --missing"
            raise DesignError(message) from None


def find_body(grid: Grid, told: Told, block_advice: str = BLOCK_ADVICE) -> Body:
    """Return the block that the user means, from under its header to above its trailer."""
    rows, blocks = grid.filled, sample_blocks(grid, told.has_tracks)
    index = chosen_index(blocks, rows, told.block, block_advice)
    floor = blocks[index - 1].stop if index else 0
    ceiling = blocks[index + 1].start if index + 1 < len(blocks) else len(rows)
    edges = Edges(grid, blocks[index], floor, ceiling)
    stop = edges.stop()
    top = _top(grid, edges, stop, told, len(blocks[index].shape))
    if top.start >= stop:
        raise DesignError("there are no samples under its header")
    if not top.names:
        top = top._replace(names=edges.commented_names(told.names)[1])
    if not top.names and index and blocks[0].shape == blocks[index].shape:  # one header stands over all of them
        first = Edges(grid, blocks[0], 0, blocks[1].start)
        top = top._replace(names=first.top(told.names).names)
    trailer = rows[stop:] if ceiling == len(rows) else rows[stop : blocks[index].stop]
    return Body(blocks[index], top, rows[top.start : stop], trailer)


def _top(grid: Grid, edges: Edges, stop: int, told: Told, width: int) -> Top:
    if told.header is not None:
        first = edges.first_full_row()
        return edges.top_under(first) if told.header else Top(first, [])
    first = edges.first_full_row()
    table = grid.filled[first:stop]
    has_an_empty_corner = len(table) > 1 and not table[0].texts[0] and bool(table[1].texts[0])
    if (told.across or has_an_empty_corner) and opens_with_abscissae(table, grid.decimal_mark(table, told.decimal)):
        return edges.top_under(first)
    # A small number is a column's place, and no name.
    places = {str(place) for place in range(1, width + 1)}
    return edges.top(set(told.names) - places)


def read_dataset(grid: Grid, told: Told) -> Dataset:
    body = find_body(grid, told)
    block, names = body.block, body.top.names
    mark = grid.decimal_mark(body.rows, told.decimal)
    rows, summaries = without_summaries(body.rows, block.numeric, mark, told.across, told.has_tracks)
    _check_lengths(grid, body, rows)
    if 0 in block.numeric and len(block.shape) > 1:
        _check_labels(rows)
    if max(len(names), len(block.shape)) == 1:
        rows = _with_blank_lines(grid, body, rows, told.gaps)
    return Dataset(grid, names, rows, block.numeric, mark, summaries, body.trailer, told.codes)


def _check_lengths(grid: Grid, body: Body, rows: Sequence[Row]) -> None:
    """Refuse a row whose cells may have slipped: a number was split at its comma, or a space stands for a gap."""
    if grid.separator is None:
        return
    usual = len(body.block.shape)
    # Where every row has room for more cells, those are no sign of a slip.
    room = 0 if grid.separator == SPACES else min(len(row.texts) for row in body.rows)
    most = max(len(body.top.names), usual, room)
    for row in rows:
        count = len(row.texts) if len(row.texts) <= most else len(shape_of(row))
        if count > most and grid.separator == SPACES and _ends_in_a_remark(row, body.block):
            continue
        if count > most or (grid.separator == SPACES and count < usual):
            advice = f": if it is no sample, give --skip {row.line}" if row is rows[0] else ""
            if not advice and count < usual:
                advice = ": spaces cannot show which cell is empty, so write NaN there"
            raise DesignError(f"line {row.line} has {count} cells, but the other rows have {usual}{advice}")


def _check_labels(rows: Sequence[Row]) -> None:
    """Refuse a word in a first column of numbers, where it heads the samples as units or the title of a run do."""
    worded = (k for k, row in enumerate(rows[:-1]) if row.texts[0][:1].isalpha() and kind_of(row.texts[0]) is Kind.WORD)
    for k in worded:
        if k == 0 or rows[k + 1].texts[0] == rows[0].texts[0]:
            word = quoted(rows[k].texts[0])
            way = f"delete the line, or give --missing {word} if it is a sample"
            raise DesignError(f"line {rows[k].line} starts with {word}, so it may be units or a title: {way}")


def _ends_in_a_remark(row: Row, block: Block) -> bool:
    """Tell words after a row's last number, such as "provisional", from a label that holds a space."""
    shape, usual = shape_of(row), len(block.shape)
    has_its_numbers = all(shape[index] is not Kind.WORD for index in block.numeric)
    return block.shape[-1] is not Kind.WORD and has_its_numbers and set(shape[usual:]) == {Kind.WORD}


def _with_blank_lines(grid: Grid, body: Body, rows: list[Row], gaps: bool) -> list[Row]:
    """In a single column, a blank line among the samples is how a spreadsheet saves an empty cell."""
    spacing = min((below.line - above.line for above, below in pairwise(rows)), default=1)
    if gaps and spacing == 1:
        first = (body.top.header_line or rows[0].line) + 1
        is_last_block = not body.trailer and body.rows[-1] is grid.filled[-1]

        def is_a_gap(row: Row) -> bool:
            is_written_out = row.texts == [""] and is_last_block  # as "", which marks one at the end too
            return not any(row.texts) and row.line >= first and (row.line < rows[-1].line or is_written_out)

        return sorted(rows + [row._replace(texts=[""]) for row in grid.rows if is_a_gap(row)])
    for above, below in pairwise(rows):
        if below.line - above.line > spacing:
            advice = "delete it, or give --gaps fit or --gaps keep" if spacing == 1 else "write NaN there, or delete it"
            line = above.line + 1
            what = "a comment" if line in grid.comments else "blank"
            raise DesignError(f"line {line} is {what}, which in a single column may be a missing sample: {advice}")
    return rows
