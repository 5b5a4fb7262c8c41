"""Filter evenly spaced samples exactly: one kernel for the middle, and then the ends and the gaps."""

from collections.abc import Sequence
from fractions import Fraction
from math import factorial, perm
from operator import mul

from sgsym.exact.ends import anchor, end_positions, source_index
from sgsym.filtering.filters import BLANK, Estimate, Filter, Sample, as_fractions, as_integers
from sgsym.filtering.sliding import sliding_sums
from sgsym.progress import Report, unreported

BATCH = 4096  # outputs from one product, and so between two reports
BATCH_WINDOWS = 4  # batches overlap by a window, which wastes little if they are at least this many windows long


def filter_series(samples: Sequence[Sample], how: Filter, report: Report = unreported) -> list[Estimate]:
    how.check(len(samples))
    if how.runs_pass_by_pass:
        *earlier, how = how.passes
        for single in earlier:
            samples = as_fractions(filter_series(samples, single, report))
    known, denominator = as_integers(samples, how.cval)
    gaps = [k for k, numerator in enumerate(known) if numerator is None]
    filled = [numerator or 0 for numerator in known]

    result = _by_one_kernel(filled, denominator, how, unreported if gaps else report)
    if how.mode == "interp":
        length, size = len(samples), how.design.axis.window
        first, last = end_positions(how.design.axis)
        result[: len(first)] = _fitted(filled[:size], denominator, how, first)
        result[length - len(last) :] = _fitted(filled[length - size : length], denominator, how, last)
    if gaps:
        _refit_near_gaps(result, known, denominator, gaps, how, report)
    if how.mode == BLANK:
        return [None if how.is_blank(k, len(result)) else estimate for k, estimate in enumerate(result)]
    return result


def _by_one_kernel(numerators: list[int], denominator: int, how: Filter, report: Report) -> list[Estimate]:
    """Pad the samples, of which the last stands for cval, and slide the kernel along them."""
    taps, length = how.kernel.numerators, len(numerators) - 1
    before = anchor(how.design)
    after = len(taps) - 1 - before
    padding = "constant" if how.mode == "interp" else how.mode  # whose ends are replaced afterwards
    left = [numerators[source_index(k, length, padding)] for k in range(-before, 0)]
    right = [numerators[source_index(k, length, padding)] for k in range(length, length + after)]
    padded = left + numerators[:length] + right

    batch = max(BATCH, BATCH_WINDOWS * len(taps))
    below = how.kernel.norm * denominator
    result: list[Estimate] = []
    for start in range(0, length, batch):
        report(start / length)
        sums = sliding_sums(taps, padded[start : start + batch + len(taps) - 1])
        result += [(total, below) for total in sums]
    return result


def _fitted(numerators: Sequence[int], denominator: int, how: Filter, positions: Sequence[Fraction]) -> list[Estimate]:
    """Fit one window, and evaluate the Taylor series of the wanted derivative at each position."""
    axis, series = how.design.axis, []
    for order, (taps, norm) in how.fits.items():
        derivative = Fraction(sum(map(mul, taps, numerators)), norm * denominator)
        series.append(derivative * perm(order, axis.deriv) / factorial(order))
    gain = how.design.gain
    values = (sum(term * (pos - axis.pos) ** power for power, term in enumerate(series)) for pos in positions)
    return [(gain * value).as_integer_ratio() for value in values]


def _refit_near_gaps(
    result: list[Estimate], known: list[int | None], denominator: int, gaps: list[int], how: Filter, report: Report
) -> None:
    """Replace each output whose window holds a gap, which so far has counted as zero."""
    window_at = how.windows(0, len(result))
    near = _near(gaps, how.design.shape[0], len(result))
    for done, k in enumerate(near):
        report(done / len(near))
        places, pos = window_at(k)
        window = [known[place] for place in places]
        if None in window:
            result[k] = how.estimate(window, denominator, pos)


def _near(gaps: list[int], size: int, length: int) -> list[int]:
    """Return the outputs within a window's length of a gap, or of an end, where the padding may copy a gap."""
    near: list[int] = []
    for place in (-1, *gaps, length):
        first_unlisted = near[-1] + 1 if near else 0
        near += range(max(place - size + 1, first_unlisted), min(place + size, length))
    return near
