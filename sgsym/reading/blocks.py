"""Where a grid's numbers are. A block is a run of rows that have numbers in the same columns.

What lies between blocks is words: titles, settings, headers and markers.
"""

import re
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum, auto
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from sgsym.reading.grid import Row
from sgsym.reading.numerals import Spelling, scan_number

GAP = re.compile(r"(?i)|[-+]?nan|#?n/?a|#nv|<na>|null|-{1,3}|\*+")  # a sample that was not taken
_NO_READING = re.compile(  # an instrument's or a spreadsheet's complaint, which is no gap: something went wrong
    r"(?i)[-+]?inf(inity)?|none|missing|ovld|over(load|flow|range)|invalid|err(or)?|#.*|[-?.*]+|[<>][^<>]*"
)
_STARTS_AS_A_NUMBER = re.compile(r"[+-]?\.?\d|\([\d.,]+\)$")
_ALL_ONES = str.maketrans("023456789", "1" * 9)
KEPT_SHAPES = 4096


class Kind(IntEnum):
    EMPTY = auto()
    NUMBER = auto()
    WORD = auto()
    OTHER = auto()  # a gap, a complaint, a date or a damaged number: it may stand where a number should


Shape = tuple[Kind, ...]  # of a row, without the empty cells at its end


class Block(NamedTuple):
    start: int  # an index into the rows that were searched
    stop: int
    shape: Shape  # the usual one

    @property
    def numeric(self) -> list[int]:
        return columns_of(self.shape, Kind.NUMBER)

    @property
    def length(self) -> int:
        return self.stop - self.start

    @property
    def size(self) -> int:
        """Return about how many numbers it holds."""
        return self.length * len(self.numeric)


def columns_of(shape: Shape, kind: Kind) -> list[int]:
    return [index for index, each in enumerate(shape) if each is kind]


def is_missing(text: str) -> bool:
    """Tell whether a cell says that it has no number."""
    return bool(GAP.fullmatch(text) or _NO_READING.fullmatch(text))


@lru_cache(KEPT_SHAPES)
def kind_of(text: str, spelling: Spelling = Spelling.MARKS) -> Kind:
    if not text:
        return Kind.EMPTY
    if scan_number(text, spelling):
        return Kind.NUMBER
    is_stamp = _STARTS_AS_A_NUMBER.match(text) and not re.search(r"\s[^\W\d]{2}", text)  # unlike "2 channels"
    return Kind.OTHER if is_stamp or is_missing(text) else Kind.WORD


def shape_of(row: Row, spelling: Spelling = Spelling.MARKS) -> Shape:
    # Which digits a cell has does not change its kind, and without them most rows are the same.
    return _shape("\0".join(row.texts).translate(_ALL_ONES), spelling)


@lru_cache(KEPT_SHAPES)
def _shape(joined: str, spelling: Spelling) -> Shape:
    texts = joined.rstrip("\0")
    return tuple(kind_of(text, spelling) for text in texts.split("\0")) if texts else ()


def belongs(shape: Shape, usual: Shape) -> bool:
    """Tell whether a row can stand in a block. A damaged sample can, so that it is reported and never passed over."""
    if shape == usual or Kind.WORD not in shape:
        return True
    numeric = columns_of(usual, Kind.NUMBER)
    words = [index for index in columns_of(shape, Kind.WORD) if index in numeric]
    numbers = shape[: len(usual)].count(Kind.NUMBER)
    return len(words) <= numbers


def find_blocks(rows: Sequence[Row], spelling: Spelling = Spelling.MARKS) -> list[Block]:
    """Return the blocks in order. Each grows up and down from a row of its usual shape, the commonest first."""
    runs = _runs(rows, spelling)
    places: dict[Shape, list[int]] = {}
    counts: Counter[Shape] = Counter()
    for index, run in enumerate(runs):
        places.setdefault(run.shape, []).append(index)
        counts[run.shape] += run.length
    with_numbers = [shape for shape in places if Kind.NUMBER in shape]
    with_numbers.sort(key=lambda shape: (counts[shape], shape.count(Kind.NUMBER)), reverse=True)

    taken = [False] * len(runs)

    def is_free_for(index: int, usual: Shape) -> bool:
        return 0 <= index < len(runs) and not taken[index] and belongs(runs[index].shape, usual)

    blocks = []
    for usual in with_numbers:
        for seed in places[usual]:
            if taken[seed]:
                continue
            first = last = seed
            while is_free_for(first - 1, usual):
                first -= 1
            while is_free_for(last + 1, usual):
                last += 1
            taken[first : last + 1] = [True] * (last + 1 - first)
            blocks.append(Block(runs[first].start, runs[last].stop, usual))
    return sorted(blocks, key=lambda block: block.start)


def _runs(rows: Sequence[Row], spelling: Spelling) -> list[Block]:
    """Return the runs of rows that have exactly one shape."""
    runs, start = [], 0
    for shape, run in groupby(shape_of(row, spelling) for row in rows):
        stop = start + len(list(run))
        runs.append(Block(start, stop, shape))
        start = stop
    return runs
