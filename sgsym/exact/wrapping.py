"""Counters and angles, which wrap round."""

from fractions import Fraction
from typing import TypeVar

Amount = TypeVar("Amount", int, Fraction)


def short_way(step: Amount, modulus: Amount) -> Amount:
    """Return the step that goes the short way round. Half a turn counts as backwards, as in two's complement.

    >>> short_way(3 - 1438, 1440), short_way(720, 1440)
    (5, -720)
    """
    forwards = step % modulus
    return forwards if 2 * forwards < modulus else forwards - modulus
