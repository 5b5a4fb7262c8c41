"""One run of samples through a filter, with whatever comes with it: its x, its uncertainties, or a wrap."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from sgsym.exact.numbers import ExactNumber, over_one_denominator
from sgsym.exact.wrapping import short_way
from sgsym.filtering.filters import Estimate, Filter, Sample
from sgsym.filtering.irregular import filter_irregular
from sgsym.filtering.series import filter_series
from sgsym.progress import Report, unreported


class Track(NamedTuple):
    samples: Sequence[Sample]
    x: Sequence[Fraction] | None = None
    sigmas: Sequence[ExactNumber] | None = None  # by which the samples are weighted

    def picked(self, indices: Sequence[int]) -> "Track":
        x, sigmas = self.x, self.sigmas
        return Track(
            [self.samples[k] for k in indices], x and [x[k] for k in indices], sigmas and [sigmas[k] for k in indices]
        )


def filter_track(track: Track, how: Filter, report: Report = unreported) -> list[Estimate]:
    samples = unwrapped(track.samples, how.wrap) if how.wrap else track.samples
    if track.x is None and track.sigmas is None:
        estimates = filter_series(samples, how, report)
    else:
        estimates = filter_irregular(samples, track.x, how, report, track.sigmas)
    if not how.turn:
        return estimates
    above, below = how.turn.as_integer_ratio()
    return [each and (each[0] * below % (above * each[1]), below * each[1]) for each in estimates]


def unwrapped(samples: Sequence[Sample], modulus: Fraction) -> list[Sample]:
    """Take each step the short way round, across a gap too.

    >>> unwrapped([350, None, 10, 30], Fraction(360))
    [350, None, 370, 390]
    """
    numerators, denominator = over_one_denominator([sample or 0 for sample in samples])
    whole_turn, denominator = modulus.numerator * denominator, denominator * modulus.denominator
    result: list[Sample] = []
    place = None
    for sample, numerator in zip(samples, numerators, strict=True):
        if sample is None:
            result.append(None)
            continue
        count = numerator * modulus.denominator
        place = count if place is None else place + short_way(count - place, whole_turn)
        result.append(place if denominator == 1 else Fraction(place, denominator))
    return result
