"""How old an estimate is."""

from dataclasses import replace
from fractions import Fraction

from sgsym.exact.design import Design
from sgsym.exact.kernel import distances, fit
from sgsym.exact.numbers import over_one_denominator


def group_delay(design: Design) -> Fraction:
    """Return by how many steps a slow wave comes out late, counted from the newest sample of a 1-D design.

    That is the distance back to pos, unless the degree equals the derivative. Then the fit has one value of that
    derivative, wherever it is evaluated, and it belongs to the middle of the window.

    >>> from sgsym.exact.design import make_design
    >>> [int(group_delay(make_design(15, degree, 1, pos="last"))) for degree in (1, 2)]
    [7, 0]
    """
    one_pass = replace(design, passes=1)
    drift = _drift(one_pass)
    places = [place - drift for place in distances(one_pass)]
    runs_backwards = places[-1] < places[0]  # listed points may
    newest = -min(places) if runs_backwards else max(places)
    return newest * design.passes


def _drift(design: Design) -> Fraction:
    """Return how far from pos the estimate truly lies.

    Let M(k) be the sum of each tap times its distance to the power k. By Taylor's series, the output is M(d)/d! times
    derivative d of the signal at the distance M(d + 1) / ((d + 1) M(d)), apart from higher terms.
    """
    deriv = design.axis.deriv
    taps, _ = fit(design)
    reaches, unit = over_one_denominator(distances(design))

    def moment(power: int) -> int:
        return sum(tap * reach**power for tap, reach in zip(taps, reaches, strict=True))

    return Fraction(moment(deriv + 1), (deriv + 1) * moment(deriv) * unit)
