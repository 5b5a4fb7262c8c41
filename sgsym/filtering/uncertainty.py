"""The variance of each output, for samples whose errors are independent."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from sgsym.exact.numbers import ExactNumber, over_one_denominator
from sgsym.filtering.filters import Estimate, Filter
from sgsym.filtering.windows import Taps, TapsAt, taps_by_output
from sgsym.progress import Report


def variances(
    how: Filter,
    present: Sequence[bool],
    x: Sequence[Fraction] | None,
    sigmas: Sequence[ExactNumber] | None,
    report: Report,
) -> list[Estimate]:
    """Without `sigmas`, each sample has a variance of 1."""
    length = len(present)
    taps_at = _through_all_passes(how, present, x, sigmas)

    def variance(k: int) -> Estimate:
        report(k / length)
        if not (taps := taps_at(k)):
            return None
        shares = _by_sample(taps)
        shares.pop(length, None)  # cval has no error
        if not sigmas:
            return sum(share * share for share in shares.values()), taps.norm**2
        own, denominator = over_one_denominator([sigmas[place] for place in shares])
        total = sum((share * sigma) ** 2 for share, sigma in zip(shares.values(), own, strict=True))
        return total, (taps.norm * denominator) ** 2

    if x or sigmas:
        return list(map(variance, range(length)))
    # Far from the ends and the gaps, every output has the variance of the one before it.
    reach, result = how.design.shape[0], list[Estimate]()
    last_trouble = 0  # the latest gap within reach, or the start
    for k in range(length):
        if k + reach >= length or not present[k + reach]:
            last_trouble = k + reach
        is_steady = k > max(last_trouble, reach) + reach
        result.append(result[-1] if is_steady else variance(k))
    return result


def _by_sample(taps: Taps) -> dict[int, int]:
    """A sample that padding has put in a window twice has one error, so its taps add up before they are squared."""
    shares: dict[int, int] = {}
    for place, numerator in zip(taps.places, taps.numerators, strict=True):
        shares[place] = shares.get(place, 0) + numerator
    return shares


def _through_all_passes(
    how: Filter, present: Sequence[bool], x: Sequence[Fraction] | None, sigmas: Sequence[ExactNumber] | None
) -> TapsAt:
    first, *later = how.passes if x or how.runs_pass_by_pass else [how]
    taps_at = taps_by_output(first, present, x, sigmas)
    for single in later:
        recent = lru_cache(2 * how.design.shape[0])(taps_at)
        taps_at = _chained(recent, taps_by_output(single, [True] * len(present), x, None))
    return taps_at


def _chained(first: TapsAt, second: TapsAt) -> TapsAt:
    def taps_at(k: int) -> Taps | None:
        if not (outer := second(k)):
            return None
        shares: dict[int, Fraction] = {}
        for middle, weight in zip(outer.places, outer.numerators, strict=True):
            if not (inner := first(middle)):
                return None
            for place, numerator in zip(inner.places, inner.numerators, strict=True):
                shares[place] = shares.get(place, 0) + Fraction(weight * numerator, outer.norm * inner.norm)
        return Taps(list(shares), *over_one_denominator(list(shares.values())))

    return taps_at
