"""Derive closed forms, by the recurrence in `sgsym.exact.gram` with the window left as a symbol."""

from collections import Counter
from fractions import Fraction
from math import factorial, prod
from typing import Any

from sgsym.symbolic.expression import Product, Quotient
from sgsym.symbolic.presenting import present, weight_factors
from sgsym.symbolic.sums import AT, OFFSET, RING, SIZE, by_offset, moment, power_sums

Position = str | Fraction  # centre, first, last, t, or a pos counted from 0


def offset_of(pos: Position, window: Any) -> tuple[Any, int]:
    """Return p and q, such that the fit is evaluated at the offset p/2q."""
    if isinstance(pos, Fraction):
        return 2 * pos.numerator - (window - 1) * pos.denominator, pos.denominator
    return {"centre": RING.zero, "first": 1 - window, "last": window - 1, "t": 2 * AT}[pos], 1


def unweighted(degree: int, deriv: int, pos: Position, a: int) -> tuple[Any, int, Counter[int]]:
    """Return tap / product of ((h+j)^2 - i^2), as a polynomial over a constant times factors (m - root)."""
    m = SIZE
    p, q = offset_of(pos, m)
    gram_before, gram = RING.zero, RING.one  # T[n] at the sample's offset
    before, now = [RING.zero] * (deriv + 1), [RING.one] + [RING.zero] * deriv  # its derivatives at pos
    above = RING.zero
    constant, roots = factorial(a) ** 2, Counter(range(-2 * a, 1))  # of the denominator
    for n in range(degree + 1):
        c = 2 * (n + a) + 1
        b = n * (n + 2 * a) * (m - n) * (m + n + 2 * a)
        above = above * b * q + gram * (c * 2**deriv * now[deriv])
        if n:
            constant *= n * (n + 2 * a) * q
            roots.update([n, -n - 2 * a])
        gram_before, gram = gram, 2 * c * OFFSET * gram - b * gram_before
        before, now = now, [c * (p * now[r] + r * q * now[r - 1]) - q * q * b * before[r] for r in range(deriv + 1)]
    return above * factorial(2 * a), constant, roots


def derive_tap(degree: int, deriv: int, pos: Position, a: int, half_width: bool) -> Quotient:
    """Return the tap at offset i. `a` counts the factors of the weight."""
    above, constant, roots = unweighted(degree, deriv, pos, a)
    top, below = present(above, constant * (1 if half_width else 4**a), roots, half_width)
    return Quotient(Product(top.coefficient, weight_factors(a, half_width) + top.powers), below)


def derive_noise_gain(degree: int, deriv: int, pos: Position, a: int, half_width: bool) -> Quotient:
    """Return the sum of the squared taps."""
    above, constant, roots = unweighted(degree, deriv, pos, a)
    above *= prod((SIZE + 2 * j - 1) ** 2 - 4 * OFFSET**2 for j in range(1, a + 1))
    squared = by_offset(above**2)
    sums, unit = power_sums(len(squared), SIZE)
    return present(moment(squared, sums), (constant * 4**a) ** 2 * unit, roots + roots, half_width)
