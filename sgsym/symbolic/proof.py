"""Prove a closed form for every window at once. Nothing here uses the recurrence that derived it.

The least-squares taps are the only ones that are the weight times a polynomial in i of at most the fit's degree, and
that turn each i**k up to that degree into the wanted derivative of t**k. On a rectangle, the same holds for each
term i**k j**l of the fit.
"""

from collections.abc import Sequence
from math import factorial, perm, prod
from typing import Any, NamedTuple

from sgsym.exact.errors import CheckError
from sgsym.symbolic.deriving import Position, offset_of
from sgsym.symbolic.expression import Quotient, evaluate
from sgsym.symbolic.rectangles import Rectangle
from sgsym.symbolic.sums import (
    ACROSS,
    AT,
    COLUMNS,
    DOWN,
    OFFSET,
    PLANE,
    RING,
    ROWS,
    SIZE,
    by_offset,
    moment,
    power_sums,
)


class Moment(NamedTuple):
    """The sum of each tap times these powers of its offsets is `factor` times t to the `exponent`."""

    powers: tuple[int, ...]
    factor: int
    exponent: int = 0


def prove_tap(
    tap: Quotient, degrees: Sequence[int], deriv: int, pos: Position, a: int, half_width: bool, least: int
) -> list[Moment]:
    """Return the moments that were checked, or raise CheckError.

    It shows that `tap` is the kernel of each of the degrees that a window can hold, from the m or h `least` up.
    """
    window = 2 * SIZE + 1 if half_width else SIZE
    values = {"i": OFFSET, "t": AT, "h" if half_width else "m": SIZE}
    above, below = (RING(evaluate(side, values)) for side in tap)

    shifted = below.compose(SIZE, SIZE + least)
    if below.degree(OFFSET) > 0 or below.degree(AT) > 0 or not _is_positive(shifted):
        raise CheckError("the proof failed: the denominator is not positive for every window")

    parts = by_offset(above)
    if len(parts) - 1 > min(degrees) + 2 * a:
        raise CheckError("the proof failed: the formula's degree in i is too high")
    for twice_root in (sign * (window + 2 * j - 1) for j in range(1, a + 1) for sign in (1, -1)):
        if sum(part * twice_root**n * 2 ** (len(parts) - n) for n, part in enumerate(parts)):
            raise CheckError("the proof failed: the weight does not divide the formula")

    sums, unit = power_sums(len(parts) + max(degrees), window)
    p, q = offset_of(pos, window)
    moments = [Moment((k,), perm(k, deriv), max(k - deriv, 0)) for k in range(max(degrees) + 1)]
    for (k,), factor, exponent in moments:
        wanted = factor * p**exponent if exponent else factor
        if moment(parts, sums, k) * (2 * q) ** exponent != below * unit * wanted:
            raise CheckError(f"the proof failed: the sum of tap times i^{k} is wrong")
    return moments


def prove_rectangle(tap: Quotient, lowest: Rectangle, highest: Rectangle) -> list[Moment]:
    """Return the moments that were checked, or raise CheckError.

    It shows that `tap` is the kernel of both fits, whenever each side of the window exceeds the fit's degree.
    """
    above, below = map(lowest.in_plane, tap)
    columns = ROWS if lowest.square else COLUMNS

    least_rows = max(lowest.degrees) + 1 if lowest.square else lowest.degrees[0] + 1
    shifted = below.compose([(ROWS, ROWS + least_rows), (COLUMNS, COLUMNS + lowest.degrees[1] + 1)])
    if below.degree(DOWN) > 0 or below.degree(ACROSS) > 0 or not _is_positive(shifted):
        raise CheckError("the proof failed: the denominator is not positive for every window")

    axes = ((ROWS, DOWN), (columns, ACROSS))
    weight = PLANE(prod((size + 2 * k - 1) ** 2 - 4 * at**2 for size, at in axes for k in range(1, lowest.a + 1)))
    polynomial, left_over = above.div(weight) if lowest.a else (above, 0)
    if left_over:
        raise CheckError("the proof failed: the weight does not divide the formula")
    if not {powers[:2] for powers in polynomial} <= set(lowest.terms):
        raise CheckError("the proof failed: the formula's degree in i and j is too high")

    most_down, most_across = highest.degrees
    down, down_unit = power_sums(2 * (most_down + highest.a) + 1, ROWS)
    across, across_unit = power_sums(2 * (most_across + highest.a) + 1, columns)
    rows = by_offset(above)
    summed_down = [by_offset(moment(rows, down, k), 1) for k in range(most_down + 1)]
    moments = [Moment(term, prod(map(factorial, term)) if term == highest.deriv else 0) for term in highest.terms]
    for (k, n), wanted, _ in moments:
        if moment(summed_down[k], across, n) != below * down_unit * across_unit * wanted:
            raise CheckError(f"the proof failed: the sum of tap times i^{k} j^{n} is wrong")
    return moments


def _is_positive(polynomial: Any) -> bool:
    """Tell whether a polynomial is plainly positive wherever its variables are 0 or more."""
    return bool(polynomial.const()) and min(polynomial.values()) >= 0
