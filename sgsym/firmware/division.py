"""Rounding without a division, which small chips lack.

The sum is raised so that it is never negative, and multiplied by a 16-bit reciprocal that is a little too small. What
that leaves over is found in wrap-around arithmetic. That is repeated on the remainder until one more product, or a few
comparisons, are exact. Every bound holds for all sums in the range.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from sgsym.firmware.stages import IntegerStage
from sgsym.firmware.terms import Costs, Operand, Total, total_of
from sgsym.firmware.words import INT_BITS, IntRange, Word

FACTOR_BITS = 16  # AVR and Cortex-M0 multiply two of these quickly
PRODUCT_BITS = 2 * FACTOR_BITS
WIDE_FACTOR_BITS = 32  # for chips that multiply two of these in full
BYTE = 8  # a shift by whole bytes costs AVR nothing
MOST_COMPARISONS = 3  # more would cost as much as another product
NEGATIVE = Operand("negative", Word(8, "uint"))  # 1 if the sum is, which takes a tie away from zero
Constants = Sequence[tuple[int, Operand | None]]  # multiples of 1 and of NEGATIVE


class Approximation(NamedTuple):
    """((source >> before) * factor) >> after. A negative shift goes left."""

    source: Operand
    before: int
    factor: int
    after: int

    def cost(self, costs: Costs) -> float:
        odd_bits = sum(abs(shift) for shift in (self.before, self.after) if shift % BYTE)
        return costs.product[PRODUCT_BITS] + costs.odd_bit * odd_bits


class Refinement(NamedTuple):
    """One part of the quotient, which is never too large, and the rest of the dividend that it leaves."""

    part: Operand
    approximation: Approximation
    ratio: Fraction  # that the approximation falls short of
    rest: Operand
    remainder: Total  # which gives the rest
    most: int  # that the rest can be


class Division(NamedTuple):
    """The result is dividend // divisor - `lowered`, where the dividend is linear in the raised sum.

    That quotient is the sum of the refinements' parts, plus `last`, plus how many `thresholds` the last rest reaches.
    With a power of two for a divisor there are no refinements. `wide` gives it in one product of 64 bits, if one can.
    """

    raising: Total  # the sum, made so large that it is never negative
    dividend: Total
    most: int  # that the dividend can be
    divisor: int
    lowered: int
    word: Word  # of the quotient
    has_ties: bool  # of negative sums, which need NEGATIVE
    wide: Approximation | None = None
    refinements: tuple[Refinement, ...] = ()
    last: Approximation | None = None
    thresholds: tuple[int, ...] = ()

    def cost(self, costs: Costs) -> float:
        refining = sum(each.approximation.cost(costs) + each.remainder.cost(costs) for each in self.refinements)
        return refining + (self.last.cost(costs) if self.last else costs.comparison * len(self.thresholds))


class _Undivided(NamedTuple):
    """What is still to be divided: source * times + constants, of which the constants are at most `plus`."""

    source: Operand
    highest: int  # that the source can be
    times: int = 1
    plus: int = 0
    constants: Constants = ()

    @property
    def most(self) -> int:
        return self.highest * self.times + self.plus


def division_for(stage: IntegerStage, costs: Costs) -> Division:
    """Return the cheapest way to round a stage's sum."""
    times, divisor = stage.ratio.as_integer_ratio()
    low, high = stage.rounded_range
    # Rounding is (sum * times + half) // divisor, with 1 less above the line for a negative sum that can be a tie.
    has_ties = divisor % 2 == 0 and low < 0
    tie = 1 if has_ties else 0
    # Whole divisors are added as well, so that the lowest sum gives a dividend of at least zero.
    lowered = -((low * times + stage.half - tie) // divisor)
    plus = low * times + stage.half + lowered * divisor
    constants: Constants = [(plus, None), (-tie, NEGATIVE)]

    the_sum = (1, Operand("sum", stage.unrounded))
    if times == 1:  # one addition then does for raising and rounding both
        highest = high - low + plus
        raised = Operand("raised", _unsigned(highest, costs))
        raising = total_of(raised.word, [the_sum, (plus - low, None), (-tie, NEGATIVE)])
        whole = _Undivided(raised, highest)
    else:
        raised = Operand("raised", _unsigned(high - low, costs))
        raising = total_of(raised.word, [the_sum, (-low, None)])
        whole = _Undivided(raised, high - low, times, plus, constants)
    dividend = total_of(_unsigned(whole.most, costs), [(times, raised), *whole.constants])

    word = _unsigned(whole.most // divisor, costs)
    if word.bits > INT_BITS:  # it must then hold the signed result too
        word = Word(max(word.bits, stage.out_range.word().bits), "uint")
    division = Division(raising, dividend, whole.most, divisor, lowered, word, has_ties)
    if divisor.bit_count() == 1:
        return division
    wide = _exact_approximations(Operand("dividend", dividend.word), whole.most, divisor, WIDE_FACTOR_BITS)
    division = division._replace(wide=next(wide, None))
    return min(_ways_to_finish(division, whole, costs), key=lambda way: way.cost(costs))


def _unsigned(most: int, costs: Costs) -> Word:
    return IntRange(0, most).unsigned_word(costs.narrowest)


def _ways_to_finish(done: Division, undivided: _Undivided, costs: Costs) -> Iterator[Division]:
    number, divisor = len(done.refinements) + 1, done.divisor
    ratio = Fraction(undivided.times, divisor)
    for approximation in _approximations(undivided.source, undivided.highest, ratio):
        left = _most_left(approximation, undivided, divisor)
        part = Operand(f"part{number}", done.word)
        rest = Operand(f"rest{number}", _unsigned(left, costs))
        remainder = total_of(rest.word, [(undivided.times, undivided.source), (-divisor, part), *undivided.constants])
        refinement = Refinement(part, approximation, ratio, rest, remainder, left)
        further = done._replace(refinements=(*done.refinements, refinement))
        if left // divisor <= MOST_COMPARISONS:
            yield further._replace(thresholds=tuple(range(divisor, left + 1, divisor)))
        elif 2 * left < undivided.most:  # it at least halves what is left, so the search ends
            yield from _ways_to_finish(further, _Undivided(rest, left), costs)
        for last in _exact_approximations(rest, left, divisor, FACTOR_BITS):
            yield further._replace(last=last)


def _approximations(source: Operand, highest: int, ratio: Fraction) -> Iterator[Approximation]:
    """Yield the finest approximation of source * ratio that is never too large, and those that shift by whole bytes."""
    least = max(highest.bit_length() - FACTOR_BITS, 0)  # the shift that leaves the source a factor's bits
    for before in sorted({least, BYTE * ceil(least / BYTE)}):
        if before >= source.word.bits:
            continue
        finest = PRODUCT_BITS - 1
        while ratio * Fraction(2) ** (before + finest) >= 2**FACTOR_BITS:
            finest -= 1
        for after in sorted({finest, BYTE * (finest // BYTE)}, reverse=True):
            yield Approximation(source, before, floor(ratio * Fraction(2) ** (before + after)), after)


def _most_left(approximation: Approximation, undivided: _Undivided, divisor: int) -> int:
    """Bound what is undivided less approximation * divisor, by what each of the three roundings can lose."""
    _, before, factor, after = approximation
    highest, times = undivided.highest, undivided.times
    unit = Fraction(2) ** -after
    in_shift = times * (2**before - 1)
    in_factor = (highest >> before) * ((times << before) - divisor * factor * unit)
    in_product = divisor * (1 - unit) if after > 0 else 0
    return undivided.plus + min(floor(in_shift + in_factor + in_product), highest * times)


def _exact_approximations(source: Operand, most: int, divisor: int, bits: int) -> Iterator[Approximation]:
    """A reciprocal that is rounded up gives the quotient, if its excess adds less than 1 / divisor at `most`."""
    if most >= 2**bits:
        return
    finest = bits - 1 + divisor.bit_length()
    for shift in (bits, bits + BYTE, finest):
        factor = ceil(Fraction(2**shift, divisor))
        excess = factor * divisor - 2**shift
        fits = factor < 2**bits and shift < 2 * bits
        if fits and most * excess < 2**shift:
            yield Approximation(source, 0, factor, shift)
