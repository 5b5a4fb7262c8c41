"""The taps of each output by itself: for an irregular x, for samples with their own weights, and for uncertainties."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import factorial
from operator import mul
from typing import NamedTuple

from sgsym.exact.irregular import Underdetermined, evaluate, fit_polynomial, integer_weights
from sgsym.exact.numbers import ExactNumber, Ratios, over_one_denominator
from sgsym.filtering.filters import KEPT_TAPS, Filter, without_gaps


class Taps(NamedTuple):
    """One output is the sum of the samples at these places, times the numerators, over the norm."""

    places: Sequence[int]  # in mode constant, one past the last sample stands for cval
    numerators: Sequence[int]
    norm: int


TapsAt = Callable[[int], Taps | None]  # None for an output that has no value


def taps_by_output(
    how: Filter, present: Sequence[bool], x: Sequence[Fraction] | None, sigmas: Sequence[ExactNumber] | None
) -> TapsAt:
    """Return what gives the taps of each output of one pass. With `sigmas`, each sample has the weight 1 / sigma²."""
    length, design = len(present), how.design
    window_at, has_gaps, known = how.windows(0, length), not all(present), [*present, True]
    if x is None and sigmas is None:

        def from_a_kernel(k: int) -> Taps | None:
            places, pos = window_at(k)
            kernel = how.kernel_for([known[place] for place in places] if has_gaps else None, pos)
            return Taps(places, kernel.numerators, kernel.norm) if kernel and not how.is_blank(k, length) else None

        return from_a_kernel

    axis, design_weights, gain = design.axis, integer_weights(design), design.gain
    abscissae, x_denominator = over_one_denominator(x) if x else (None, 1)

    @lru_cache(KEPT_TAPS // axis.window // axis.window + 1)  # evenly spaced stretches recur
    def fitted(distances: tuple[int, ...], unit: int, weights: tuple[int, ...]) -> Ratios | None:
        # The distances were multiplied by their denominator, so each derivative must be too.
        times = factorial(axis.deriv) * unit**axis.deriv * gain.numerator
        try:
            polynomial, norm = fit_polynomial(distances, list(weights), axis.degree, axis.deriv, times)
        except Underdetermined:
            return None
        return list(map(mul, evaluate(polynomial, distances), weights)), norm * gain.denominator

    def from_a_fit(k: int) -> Taps | None:
        places, pos = window_at(k)
        if how.is_blank(k, length):
            return None
        weights = design_weights
        if has_gaps:
            in_window = [known[place] for place in places]
            if how.gaps != "fit" and not all(in_window):
                return None
            weights = without_gaps(weights, in_window)
        if sigmas:
            weights = list(map(mul, weights, _inverse_squares([sigmas[place] for place in places])))
        if abscissae:
            distances, unit = [abscissae[place] - abscissae[k] for place in places], x_denominator
        else:
            distances, unit = [j * pos.denominator - pos.numerator for j in range(axis.window)], pos.denominator
        ratios = fitted(tuple(distances), unit, tuple(weights))
        return Taps(places, *ratios) if ratios else None

    return from_a_fit


def _inverse_squares(sigmas: Sequence[ExactNumber]) -> list[int]:
    """Return whole numbers in the ratios of 1 / sigma²."""
    inverses, _ = over_one_denominator([1 / Fraction(sigma) for sigma in sigmas])
    return [inverse * inverse for inverse in inverses]
