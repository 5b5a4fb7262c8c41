"""How well a closed form can be evaluated in double precision."""

from bisect import bisect_left
from fractions import Fraction
from math import ceil, log10
from typing import NamedTuple

from sgsym.exact.design import shortest_odd_window
from sgsym.symbolic.expression import Product, evaluate
from sgsym.symbolic.formula import Formula

LARGEST_WINDOW = 1_000_000
EXACT_IN_A_DOUBLE = 2**53
LONG_WINDOW, LONG_SIDE = 1001, 101  # along one axis, and on a rectangle, where the loss has all but settled


class Accuracy(NamedTuple):
    exact_to: int  # the largest window up to which only the last division rounds, or 0
    digits_lost: int  # to cancellation, relative to the largest tap, at the worst of a spread of windows


def _bound(product: Product, window: int) -> tuple[Fraction, int]:
    """Bound every partial result by adding magnitudes. Also count its binary places, since offsets can be halves."""
    size, places = Fraction(abs(product.coefficient)), 0
    for base, exponent in product.powers:
        if isinstance(base, str):
            reach = Fraction(window) if base in "mn" else max(Fraction(window - 1, 2), Fraction(1))
            fraction = 1 if base in "ijt" else 0
        else:
            terms = [_bound(term, window) for term in base.terms]
            reach, fraction = sum((term[0] for term in terms), Fraction(0)), max(term[1] for term in terms)
        size, places = size * reach**exponent, places + fraction * exponent
    return size, places


def accuracy_in_doubles(formula: Formula) -> Accuracy:
    """Assume that i, j and t are whole numbers or halves, within the window."""

    def inexact(window: int) -> bool:
        return any(
            size * 2**places > EXACT_IN_A_DOUBLE for size, places in (_bound(side, window) for side in formula._tap)
        )

    least = (formula.degree if isinstance(formula.degree, int) else max(formula.degree)) + 1
    exact_to = least - 1 + bisect_left(range(least, LARGEST_WINDOW + 1), True, key=inexact)
    losses = [Fraction(1)]
    spread = [shortest_odd_window(times * least - 1) for times in (1, 2, 8)]
    for window in (*spread, LONG_WINDOW if isinstance(formula.deriv, int) else LONG_SIDE):
        kernel = formula.at(window)
        above = _bound(formula._tap.above, window)[0]
        below = evaluate(formula._tap.below, {"m": window, "n": window, "h": window // 2})
        losses.append(above / below / Fraction(max(map(abs, kernel.numerators)), kernel.norm))
    return Accuracy(exact_to if exact_to >= least else 0, ceil(log10(max(losses))) + 1)
