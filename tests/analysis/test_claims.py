"""What `describe` says of a filter, tried on signals."""

from fractions import Fraction
from math import factorial

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sgsym
from tests import oracle


@st.composite
def designs(draw):
    degree = draw(st.integers(0, 4))
    window = draw(st.integers(degree + 2, 16))
    listed = st.lists(st.integers(1, 5), min_size=window, max_size=window)
    return {
        "window": window,
        "degree": degree,
        "deriv": draw(st.integers(max(degree - 2, 0), degree)),
        "pos": Fraction(draw(st.integers(-2, 2 * window + 2)), 2),
        "weights": draw(st.none() | st.just("quadratic") | listed),
    }


def lag_of_a_slow_sine(taps, deriv, places):
    """Return by how much the output is later than the derivative of the input at the last place."""
    with mpmath.workdps(120):
        speed = mpmath.mpf(10) ** -9
        wave = [mpmath.expj(speed * (place - places[-1])) for place in places]
        output = sum(sample * tap.numerator / tap.denominator for tap, sample in zip(taps, wave, strict=True))
        return float(-mpmath.arg(output / (1j * speed) ** deriv) / speed)


@given(designs(), st.integers(1, 3))
def test_the_delay_is_that_of_a_slow_sine(design, passes):
    taps = [Fraction(1)]
    for _ in range(passes):
        taps = np.convolve(taps, oracle.taps(**design))
    lag = lag_of_a_slow_sine(taps, design["deriv"] * passes, range(len(taps)))
    assert float(sgsym.describe(**design, passes=passes).delay) == pytest.approx(lag, abs=1e-6)


def test_the_delay_among_points_is_counted_from_the_newest():
    points = [0, 1, 3, 8]
    lag = lag_of_a_slow_sine(oracle.taps(4, 1, 1, 8, points=points), 1, points)
    assert float(sgsym.describe(4, 1, 1, points=points, pos="last").delay) == pytest.approx(lag)
    assert sgsym.describe(4, 2, points=[8, 3, 1, 0], pos=3).delay == 3


def test_every_command_gives_the_slope_of_a_line_its_delay(sgsym, tmp_path):
    assert "Delay          7 samples\n" in sgsym("describe 15 1 -d 1 --pos last").out
    (choice,) = sgsym("choose --noise 0.06 --degree 1 -d 1 --pos last -f json").json["choices"]
    assert (choice["design"]["window"], choice["delay"]) == (15, "7")
    firmware = sgsym("firmware 15 2 --derivs 0,1,2 --pos last --input int16 --frac-bits 4 --name f -f json").json
    assert [firmware["delay"], *(output["delay"] for output in firmware["outputs"])] == ["0", "0", "0", "7"]
    assert "0 samples in d0, 0 in d1, 7 in d2" in (tmp_path / "f.h").read_text().replace("\n *", "")


@settings(max_examples=40)
@given(designs())
def test_it_is_exact_up_to_the_degree_that_it_names_and_no_further(design):
    about, taps = sgsym.describe(**design), oracle.taps(**design)

    def error(power):
        estimate = sum(tap * (k - design["pos"]) ** power / factorial(power) for k, tap in enumerate(taps))
        return estimate - (power == design["deriv"])

    assert not any(map(error, range(about.moments_kept + 1)))
    assert error(about.error_term.deriv) == about.error_term.coefficient != 0


@settings(max_examples=40)
@given(designs())
def test_the_noise_is_that_of_the_taps(design):
    about, taps = sgsym.describe(**design), oracle.taps(**design)
    products = np.correlate(taps, taps, "full")[len(taps) - 1 :]
    assert [about.noise_gain, *(share * about.noise_gain for share in about.correlation)] == list(products)
    if about.noise_gain_formula is not None:
        assert about.noise_gain_formula.subs(sgsym.m, design["window"]) == products[0]


def test_a_lobe_is_called_the_highest_only_as_far_as_was_searched(sgsym):
    every_other = ",".join(["1", "0"] * 100 + ["1"])  # its gain is 1 again at half the sampling rate
    assert ", the highest up to 0.2" in sgsym(f"describe 201 2 --weights {every_other}").out
    assert ", the highest\n" in sgsym("describe 21 2").out


def test_a_formula_names_the_least_window_of_each_of_its_degrees(sgsym):
    for degree in (3, 4):
        words = " ".join(sgsym(f"formula {degree} -d 1 --prove").out.replace("#", "").split())
        assert "proved for every whole m from 4 up at degree 3, and m from 5 up at degree 4." in words
    assert "every whole h from 2 up." in sgsym("formula 3 -d 1 --half-width").out.replace("\n#", "")
