"""Numbers that stand for a missing sample, such as -999. One that the user has not declared is never filtered."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from sgsym.exact.errors import DesignError
from sgsym.exact.numbers import ExactNumber, exact
from sgsym.reading.numerals import is_number, tidy, value_of

NO_CODE = "none"
_NINES = [Fraction("9" * digits) / 10**places for digits in range(3, 11) for places in range(digits - 1)]
# As weather records, well logs, data loggers, oscilloscopes and netCDF write them.
_OTHERS = "-99 -9.99 -999.25 -6999 -7999 -7777 -8888 -32767 -32768 9.9e37 9.91e37 9.96921e36 1e20 1e30 -1e30 1e36"
USUAL_CODES = frozenset([*_NINES, *(-each for each in _NINES), *map(Fraction, _OTHERS.split())])
_SAYS_MISSING = re.compile(r"(?i)missing|no.?data|fill.?value|not available|unavailable|invalid|bad.?value|undef|null")
_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:[.,]\d+)?(?:[eE][-+]?\d{1,2})?(?!\w)")
_DEFINES = re.compile(r"(?i)(?:[\s_]*(?:values?|data|code|flag)\b)*\s*(?:[=:,;\t]|is\b|are\b|as\b|(?<=value))[\s\"']*")


class Codes(NamedTuple):
    """What the user has declared."""

    numbers: frozenset[Fraction] = frozenset()
    words: frozenset[str] = frozenset()
    are_all: bool = False  # no other number is a code


class Suspect(NamedTuple):
    value: Fraction
    reason: str


def declared_codes(typed: Sequence[str]) -> Codes:
    given = [text.strip() for text in typed if text.strip().lower() != NO_CODE]
    numbers = {value_of(text, "." if "." in text else ",", "--missing") for text in given if is_number(text)}
    words = {text for text in given if not is_number(text)}
    return Codes(frozenset(numbers), frozenset(words), are_all=len(given) < len(typed))


def find_suspect(values: Sequence[ExactNumber], remarks: Sequence[tuple[int, str]]) -> Suspect | None:
    """Return a value that a remark calls missing, or a usual code that stands far outside the others."""
    for (line, text), (_, following) in pairwise([*remarks, (0, "")]):
        sentence = f"{text} {following.lstrip('#% ')}" if text.rstrip().endswith(":") else text
        for code in _named_codes(tidy(sentence)):
            if code in values:
                return Suspect(code, f"line {line} names that for a missing sample")
    others, codes = list(values), list[Fraction]()
    while others and (ends := [end for end in (min(others), max(others)) if Fraction(end) in USUAL_CODES]):
        codes += [Fraction(end) for end in ends]
        others = [value for value in others if value not in ends]
    for code in codes:
        if others and _is_far_outside(code, Fraction(min(others)), Fraction(max(others))):
            return Suspect(code, "that is a usual code for a missing sample, and stands far outside the other values")
    return None


def _is_far_outside(code: Fraction, lowest: Fraction, highest: Fraction) -> bool:
    is_the_only_negative = code < 0 <= lowest
    return is_the_only_negative or max(lowest - code, code - highest) > highest - lowest


def _named_codes(text: str) -> Iterator[Fraction]:
    """A line about missing samples may hold years and counts too, which are neither negative nor all nines."""
    if not (saying := _SAYS_MISSING.search(text)):
        return
    definition = _DEFINES.match(text, saying.end())
    for number in _NUMBER.finditer(text):
        is_defined = definition and definition.end() == number.start()
        is_nines = re.fullmatch(r"9[9.,]+0*", number[0])
        for spelt in {number[0].replace(",", "."), number[0].partition(",")[0]}:
            try:
                value = exact(spelt)
            except DesignError:
                continue
            if is_defined or is_nines or value < 0 or value in USUAL_CODES:
                yield value
