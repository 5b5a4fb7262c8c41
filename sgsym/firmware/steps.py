"""Filtering the steps from each sample to the next, in place of the samples.

Each sample is the newest one less the steps since. So the weighted sum of a window is the newest sample times the sum
of the taps, plus each step times its tail: minus the sum of the taps before it. A derivative's taps sum to zero, so it
needs only the steps. A counter then needs no unwrapping, and a float's offset takes no part in the rounding.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from sgsym.exact.wrapping import short_way
from sgsym.firmware.words import INT_BITS, IntRange, Word


def tails_of(taps: Sequence[int]) -> tuple[int, ...]:
    """Return the weight of each step, oldest first.

    >>> tails_of([-3, 12, 17, 12, -3])
    (3, -9, -26, -38)
    """
    return tuple(-total for total in accumulate(taps[:-1]))


class Reduction(NamedTuple):
    """Takes any value in a range modulo a number, without a division.

    Whole turns lift it to at least zero. Then `top` is taken off if it can be, and each half of that in turn.
    """

    modulus: int
    values: IntRange

    @property
    def lift(self) -> int:
        return -(self.values.low // self.modulus) * self.modulus

    @property
    def highest(self) -> int:
        return max(self.values.high + self.lift, self.modulus - 1)

    @property
    def word(self) -> Word:
        return IntRange(0, self.highest).unsigned_word(INT_BITS)

    @property
    def top(self) -> int:
        """Return the largest doubling of the modulus that a lifted value can reach, or 0 if none needs reducing."""
        turns = self.highest // self.modulus
        return self.modulus << (turns.bit_length() - 1) if turns else 0

    @property
    def is_a_mask(self) -> bool:
        return self.modulus.bit_count() == 1


class Wrap(NamedTuple):
    """An input that counts modulo a number."""

    modulus: int
    max_step: int | None

    @property
    def counts(self) -> IntRange:
        return IntRange(0, self.modulus - 1)

    @property
    def short_steps(self) -> IntRange:
        return IntRange(-(self.modulus // 2), (self.modulus - 1) // 2)

    @property
    def steps(self) -> IntRange:
        low, high = self.short_steps
        return IntRange(max(low, -self.max_step), min(high, self.max_step)) if self.max_step else self.short_steps

    def step(self, older: int, newer: int) -> int:
        return self.steps.nearest(short_way(newer - older, self.modulus))
