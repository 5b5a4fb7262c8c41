"""Round exact results once, to the text that is written."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial
from math import isqrt

from sgsym.exact.errors import DesignError, one_of
from sgsym.exact.numbers import text, whole
from sgsym.exact.rounding import MAX_DECIMALS, decimal_text, float32, float32_text, float64, nearest_integer
from sgsym.exact.scale import ONE, UNSCALED, Factor, Scale
from sgsym.filtering.filters import Estimate

ROUNDINGS: dict[str, Callable[[int, int], str]] = {
    "f64": lambda above, below: repr(float64(above, below)),
    "f32": lambda above, below: float32_text(float32(above, below)),
    "int": lambda above, below: text(nearest_integer(above, below)),
    "exact": lambda above, below: text(Fraction(above, below)),
}
KEPT_ROOTS = 4096  # most outputs share a few variances
Speller = Callable[[list[Estimate]], list[str]]  # an output that has no value is blank


def make_speller(factor: Factor, rounding: str | None, digits: str | None, turn: Fraction | None = None) -> Speller:
    """Return what multiplies results by the irrational factor of a scale, and rounds them.

    A position that is rounded to exactly a whole `turn` comes out as zero, as it does in firmware.
    """
    rounder = _rounder(rounding, digits)
    if rounding == "exact" and factor != ONE:
        raise DesignError(f"results with the factor {factor} are not fractions: use --digits")
    spell = rounder if factor == ONE else partial(factor.round, rounder=rounder)
    folded = {}
    if turn and factor == ONE and Fraction(whole_turn := rounder(*turn.as_integer_ratio())) == turn:
        folded[whole_turn] = rounder(0, 1)

    def spelt(estimates: list[Estimate]) -> list[str]:
        cells = ["" if estimate is None else spell(*estimate) for estimate in estimates]
        return [folded.get(cell, cell) for cell in cells] if folded else cells

    return spelt


def make_root_speller(factor: Factor, noise: Scale | None, rounding: str | None, digits: str | None) -> Speller:
    """Return what rounds the roots of variances. A root is no fraction, and a whole number would hide it."""
    rounder = _rounder(rounding if rounding == "f32" else None, digits)
    unit = Scale(Fraction(1), factor) * (noise or UNSCALED)

    @lru_cache(KEPT_ROOTS)
    def root(above: int, below: int) -> str:
        square = Fraction(above, below) * unit.rational**2 * unit.factor.radicand
        radicand = square.numerator * square.denominator
        if isqrt(radicand) ** 2 == radicand and not (radicand and unit.factor.pi_halves):
            return rounder(isqrt(radicand), square.denominator)
        return Factor(radicand, unit.factor.pi_halves).round(1, square.denominator, rounder)

    return lambda variances: ["" if variance is None else root(*variance) for variance in variances]


def _rounder(rounding: str | None, digits: str | None) -> Callable[[int, int], str]:
    if digits is None:
        return ROUNDINGS[one_of(rounding or "f64", ROUNDINGS, "rounding")]
    if rounding:
        raise DesignError("digits cannot go with round: the result is rounded only once")
    return partial(decimal_text, digits=whole(digits, "digits", 1, MAX_DECIMALS))
