"""Delimited text as a grid. The separator is the one that gives the longest block."""

import csv
import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from sgsym.exact.errors import DesignError, quoted
from sgsym.reading.blocks import Kind, find_blocks, kind_of, shape_of
from sgsym.reading.grid import SPACES, UNSEPARATED, Cell, Grid, Row, line_at
from sgsym.reading.numerals import DECIMAL_ADVICE, stated_mark

SURE_SEPARATORS = "\t;|"  # these, unlike a comma or a space, are never part of a number
SEPARATORS = (*SURE_SEPARATORS, ",", SPACES, UNSEPARATED)  # of two that do equally well, the first is taken
TRIAL_LINES = 200  # from the start, and as many from the middle, in case the start is all preamble
NEARLY_AS_LONG = 0.9  # a few damaged rows must not decide between separators
UNCLEAN_ROW = 0.5  # what a row counts for, if its cells still hold what looks like a separator
_DECLARED = re.compile(r'(?i)"?sep=(.)"?\W*')  # Excel's first line
_BETTER_SPLIT = {  # what shows, in a line, that it has another separator than this
    SPACES: re.compile(r"\t"),  # white space splits at a tab too, but loses empty cells
    UNSEPARATED: re.compile(r" |,.*[,.]"),  # a comma that cannot mark decimals
}
_COMMENT_MARKS = ("#", "//", "```")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV\b|[A-Z/0]+[!?]|##+($|[,;\t]))")  # which starts no comment


_TextLine = tuple[int, str, int]  # its number, its text, and the offset at which it starts


class _Trial(NamedTuple):
    """How well a separator splits the largest block."""

    separator: str
    length: float  # in rows, with the header
    has_header: bool
    only_numbers: bool
    numbers_after_a_label: bool
    first_line: int


def delimited_grid(content: str, decimal: str | None = None, advice: str = DECIMAL_ADVICE, skip: int = 0) -> Grid:
    """Split a file's text, apart from its first `skip` lines. `decimal` is "point" or "comma", if the user has said."""
    lines, comments, start = [], {}, 0
    declared = _DECLARED.fullmatch(content.partition("\n")[0])
    for number, text in enumerate(content.split("\n"), 1):
        if number <= skip or (declared and number == 1):
            pass
        elif text.startswith(_COMMENT_MARKS) and not _SPREADSHEET_ERROR.match(text):
            comments[number] = text
        else:
            lines.append((number, text, start))
        start += len(text) + 1
    separator = declared[1] if declared else _best_separator(lines, decimal, advice)
    return Grid(_split(lines, separator), partial(_located, content), separator, comments, content)


def _split(lines: Sequence[_TextLine], separator: str) -> list[Row]:
    if separator == SPACES:
        texts = (text.replace("\t", " ").strip() + "\n" for _, text, _ in lines)
    else:
        texts = (text + "\n" for _, text, _ in lines)
    reader = csv.reader(texts, delimiter=separator or "\0", skipinitialspace=True)  # text never holds a NUL
    rows: list[Row] = []
    first = 0  # a quoted cell may run over several lines
    try:
        for cells in reader:
            number, _, start = lines[first]
            rows.append(Row(number, list(map(str.strip, cells)), start))
            first = reader.line_num
    except csv.Error:
        raise DesignError(f"line {lines[first][0]} has an open quote or an overlong cell") from None
    return rows


def _located(content: str, row: Row) -> list[Cell]:
    """Find each text in its line, after the one before it."""
    line, cells, done = line_at(content, row.start), [], 0
    for text in row.texts:
        offset = line.find(text, done)
        if offset < 0:  # it holds a quote or a line end, and so is no number
            offset = done
        else:
            done = offset + len(text)
        cells.append(Cell(text, row.line, offset + 1, row.start + offset, text))
    return cells


def _best_separator(lines: Sequence[_TextLine], decimal: str | None, advice: str) -> str:
    filled = [line for line in lines if line[1].strip()]
    middle = max(len(filled) // 2, TRIAL_LINES)
    sample = filled[:TRIAL_LINES] + filled[middle : middle + TRIAL_LINES]
    texts = {number: text.strip() for number, text, _ in sample}
    characters = "".join(text for _, text, _ in sample)
    trials = [trial for each in SEPARATORS if each in characters and (trial := _try(sample, each))]
    if not trials:
        return UNSEPARATED
    longest = max(trial.length for trial in trials)
    close = [trial for trial in trials if trial.length >= NEARLY_AS_LONG * longest]
    if decimal:
        close = _agreeing(close, stated_mark(decimal))

    def rank(trial: _Trial) -> tuple[bool, bool, bool, bool]:
        is_sure = trial.separator in tuple(SURE_SEPARATORS)
        return trial.has_header, is_sure, trial.only_numbers, trial.numbers_after_a_label

    best = max(close, key=rank)
    equals = {trial.separator for trial in close if rank(trial) == rank(best)}
    if best.separator == "," and best.numbers_after_a_label and not equals.isdisjoint((SPACES, UNSEPARATED)):
        raise DesignError(
            f"line {best.first_line}: {quoted(texts[best.first_line])} may be one number or two: {advice}"
        )
    return best.separator


def _agreeing(trials: list[_Trial], mark: str) -> list[_Trial]:
    """Where a comma could either separate or mark decimals, keep the reading that the user has asked for."""
    as_a_mark = [trial for trial in trials if trial.separator in (SPACES, UNSEPARATED)]
    as_a_separator = [trial for trial in trials if trial.separator == ","]
    if not (as_a_mark and as_a_separator):
        return trials
    refuted = as_a_separator if mark == "," else as_a_mark
    return [trial for trial in trials if trial not in refuted]


def _try(lines: Sequence[_TextLine], separator: str) -> _Trial | None:
    try:
        rows = [row for row in _split(lines, separator) if any(row.texts)]
    except DesignError:
        return None
    texts = {number: text.strip() for number, text, _ in lines}
    trials = []
    for block in find_blocks(rows):
        body = rows[block.start : block.stop]
        length = sum(_worth(row, texts[row.line], separator) for row in body)
        starts_split = len(body[0].texts) > 1 or separator == UNSEPARATED
        has_header = block.start > 0 and starts_split and _heads(rows[block.start - 1], len(block.shape), separator)
        usual = next(row for row in body if shape_of(row) == block.shape)
        are_numbers = [kind_of(text) is Kind.NUMBER and " " not in text for text in usual.texts[: len(block.shape)]]
        if length:
            length += 1 if has_header else 0
            trials.append(_Trial(separator, length, has_header, all(are_numbers), all(are_numbers[1:]), usual.line))
    return max(trials, key=lambda trial: trial.length, default=None)


def _worth(row: Row, line: str, separator: str) -> float:
    """Return what a row of a block says for the separator: nothing, unless that has split a number off."""
    is_split = separator == UNSEPARATED or len(row.texts) > 1
    if not is_split or Kind.NUMBER not in shape_of(row):
        return 0
    has_a_better_separator = separator in _BETTER_SPLIT and _BETTER_SPLIT[separator].search(line)
    is_only_padding = separator == "\t" and "\t" not in line
    return 1 if _is_clean(row) and not (has_a_better_separator or is_only_padding) else UNCLEAN_ROW


def _is_clean(row: Row) -> bool:
    """Tell whether no cell holds a sure separator, or ends in a comma."""
    return not any(text.endswith(",") or any(char in text for char in SURE_SEPARATORS) for text in row.texts)


def _heads(row: Row, width: int, separator: str) -> bool:
    """Tell whether a row has a name for each column."""
    if separator == UNSEPARATED:
        return not any(char in row.texts[0] for char in SURE_SEPARATORS + ",")
    has_a_name_each = len(shape_of(row)) == width if separator == SPACES else len(shape_of(row)) >= width
    return len(row.texts) > 1 and has_a_name_each and _is_clean(row)
