"""A number as the verifier holds it: its value, the precision that its digits claim, and where it is written."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Rational
from typing import Any, NamedTuple

from sgsym.exact.design import as_list
from sgsym.exact.errors import DesignError, quoted
from sgsym.exact.numbers import exact, text
from sgsym.reading.grid import Cell
from sgsym.reading.numerals import Numeral, Spelling, scan_number
from sgsym.verifier.source.spots import Edit, Spot

MAX_VALUES = 20_001
IN_TABLES = Spelling.MARKS | Spelling.BRACKETS
_COMMAND = re.compile(r"\\[A-Za-z]")  # of LaTeX


class Entry(NamedTuple):
    """One number. `unit` is the size of its last digit, or 0 for an integer or a fraction."""

    text: str
    value: Fraction
    unit: Fraction = Fraction(0)
    digits: int = 0  # how many are significant
    divisor: str = ""  # what it was written over, if anything
    spot: Spot | None = None  # where it stands in a file
    reciprocal_of: "Entry | None" = None  # what was written, if this number is one over that

    @property
    def as_written(self) -> Fraction:
        return 1 / self.reciprocal_of.value if self.reciprocal_of else self.value

    def stands_for(self, value: Fraction) -> bool:
        """Tell whether it is this value, to the last digit that was written."""
        if self.reciprocal_of:
            return bool(value) and self.reciprocal_of.stands_for(1 / value)
        return self.value == value or abs(self.value - value) < self.unit


class NegativeStyle(NamedTuple):
    """What goes before and after a negative number."""

    before: str = "-"
    after: str = ""


BLANK = Entry("blank", Fraction(0))
PLAIN_MINUS = NegativeStyle()


def entry_of(numeral: Numeral | None, written: str, mark: str = ".") -> Entry:
    """Return the entry of what the scanner made of this text."""
    parts = numeral and numeral.parts(mark)
    if not numeral or not parts:
        raise DesignError(f"cannot read {quoted(written)} as a number")
    units, _, decimals = parts
    power = int(exact(numeral.exponent or 0))
    spelt = ("-" if numeral.sign == "-" else "") + (units or "0")
    spelt += f".{decimals}" if decimals else ""
    spelt += f"e{numeral.exponent}" if power else ""
    value = exact(spelt)
    if numeral.over is None:
        unit = Fraction(10) ** (power - len(decimals)) if decimals or numeral.exponent else Fraction(0)
        return Entry(spelt, value, unit, len((units + decimals).lstrip("0")))
    below = entry_of(numeral.over, written, mark)
    if not below.value:
        raise DesignError(f"{quoted(written)} divides by zero")
    return Entry(f"{spelt}/{below.text}", value / below.value, divisor=text(below.value))


@lru_cache(maxsize=4096)
def parse_literal(written: str) -> Entry:
    """Read a number as a program spells it.

    >>> [str(parse_literal(item).value) for item in ("0xF507", "-16'sd2809", "0.25f", "-3.0/35.0", "1.5d-1")]
    ['-2809', '-2809', '1/4', '-3/35', '3/20']
    """
    return entry_of(scan_number(written, Spelling.CODE), written)


def placed_entry(cell: Cell, numeral: Numeral | None, mark: str = ".", style: NegativeStyle = PLAIN_MINUS) -> Entry:
    """Return the entry of the number that was scanned in a cell, with its spot."""
    entry = entry_of(numeral, cell.text, mark)
    assert numeral
    start, end = cell.file_span(numeral.span)
    signs = [cell.file_span(span) for span in numeral.sign_spans]
    if numeral.sign == "-":
        flip = [Edit(*sign, "") for sign in signs]
    else:
        flip = [Edit(signs[0][0] if signs else start, start, style.before)]
        if style.after:
            flip.append(Edit(end, end, style.after))
    spot = Spot(start, end, (tuple(flip),) if flip else (), mark=mark)
    if numeral.over:
        spot = spot._replace(over=Spot(*cell.file_span(numeral.over.span)))
    if _COMMAND.search(cell.written, *cell.written_span(numeral.span)):
        spot = spot._replace(locked="its cell holds more than a plain number")
    return entry._replace(spot=spot)


def negative_style(scanned: Iterable[tuple[Cell, Numeral | None]]) -> NegativeStyle:
    """Return the style of the first negative number among these."""
    for cell, numeral in scanned:
        if numeral and numeral.sign == "-" and numeral.sign_spans:
            marks = {span < numeral.span: cell.written[slice(*cell.written_span(span))] for span in numeral.sign_spans}
            return NegativeStyle(before=marks.get(True, ""), after=marks.get(False, ""))
    return PLAIN_MINUS


def reciprocal(entry: Entry) -> Entry:
    """Return the norm for which a number below 1 stands. A decimal is taken for one over a whole number."""
    inverse, spot = 1 / entry.value, entry.spot
    if round(inverse) and entry.stands_for(Fraction(1, round(inverse))):
        inverse = Fraction(round(inverse))
    inverted = spot and (spot.over or spot._replace(inverted=True))
    return Entry(text(inverse), inverse, entry.unit * inverse**2, spot=inverted, reciprocal_of=entry)


def check_count(count: int) -> None:
    if count > MAX_VALUES:
        raise DesignError(f"the list is past the limit of {MAX_VALUES:,} numbers")


def parse_all(values: Iterable[Any]) -> list[Entry]:
    """Read Python's numbers, or their text. Rows are read one after another."""
    entries: list[Entry] = []
    for row in values:
        items = as_list(row)
        check_count(len(entries) + len(items))
        entries += map(parse_number, items)
    return entries


def parse_number(value: object) -> Entry:
    if isinstance(value, Rational) and not isinstance(value, bool):
        number = exact(value)
        return Entry(text(number), number)
    if not isinstance(value, str | Decimal):
        exact(value, "each value")
    return parse_element(Cell(str(value).strip(), 1, 1, 0, str(value)))._replace(spot=None)


_WRAPPED = re.compile(
    r"(?:\([A-Za-z_]\w*+\) ?)?+(?:(?P<minus>-)?(?:[A-Za-z_][\w:<>.]{0,30}+)?\((?P<inner>.*)\)|(?P<bare>.*))"
)
_OVER_A_NAME = re.compile(r" ?/ ?([A-Za-z_]\w*+)$")


def parse_element(cell: Cell, style: NegativeStyle = PLAIN_MINUS) -> Entry:
    """Read one element of an array, with any cast, conversion or named divisor round its number.

    >>> texts = ("(float)0.25f", "-Fraction(3/35)", "12/NORM")
    >>> [parse_element(Cell(text, 1, 1, 0, text)).text for text in texts]
    ['0.25', '-3/35', '12']
    """
    match = _WRAPPED.fullmatch(cell.text)
    if not match:
        raise DesignError(f"cannot read {quoted(cell.text)} as a number")
    start, end = match.span("bare" if match["inner"] is None else "inner")
    name = _OVER_A_NAME.search(cell.text, start, end)
    end = name.start() if name else end
    inner = cell._replace(start=cell.start + start, written=cell.written[start:end])
    entry = placed_entry(inner, scan_number(cell.text[start:end], Spelling.CODE), style=style)
    if match["minus"] and entry.spot:
        negated = entry.text.removeprefix("-") if entry.text.startswith("-") else f"-{entry.text}"
        entry = entry._replace(text=negated, value=-entry.value, spot=entry.spot._replace(flips=()))
    return entry._replace(divisor=name[1]) if name else entry


def shared_divisor(entries: Sequence[Entry]) -> tuple[list[Entry], Entry | None]:
    """If every tap is written over the same number, return the numerators and that norm."""
    divisors = {entry.divisor for entry in entries if entry.value}
    if len(divisors) != 1 or not (divisor := divisors.pop())[:1].isdigit():
        return list(entries), None
    numerators = [parse_literal(entry.text.partition("/")[0]) for entry in entries]
    spots = [entry.spot and entry.spot._replace(over=None) for entry in entries]
    return [entry._replace(spot=spot) for entry, spot in zip(numerators, spots, strict=True)], parse_literal(divisor)
