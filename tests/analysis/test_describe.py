from fractions import Fraction

import numpy as np
import pytest
from scipy import signal

from tests import oracle


def test_two_passes_have_the_published_noise_and_correlations(sgsym):
    about = sgsym("describe 3 0 --passes 2 -f json").json
    assert (about["noise_gain"], about["delay"]) == ("19/81", "2")
    assert about["correlation"] == ["16/19", "10/19", "4/19", "1/19"]


def test_the_noise_gain_comes_with_its_closed_form(sgsym):
    about = sgsym("describe 9 2 -f json").json
    assert (about["noise_gain"], about["noise_gain_formula"]) == ("59/231", "3*(3*m**2 - 7)/(4*m*(m**2 - 4))")


def test_the_covariance_is_deserios(sgsym):
    about = sgsym("describe 33 4 --step 0.005 --scale 2*pi/1440 --sigma sqrt(1/12) --no-factorial -f json").json
    powers = np.vander(np.arange(-16.0, 17), 5, increasing=True).T
    units = np.diag(0.005 ** -np.arange(5.0))
    covariance = (2 * np.pi / 1440) ** 2 / 12 * units @ np.linalg.inv(powers @ powers.T) @ units
    assert about["uncertainties"] == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-9)
    assert about["covariance"][0][1] == "0"


@pytest.mark.parametrize(
    ("window", "degree", "passes"), [(5, 2, 1), (9, 0, 1), (25, 4, 1), (12, 2, 1), (11, 2, 3), (301, 6, 1)]
)
def test_frequencies_agree_with_scipys_freqz(sgsym, window, degree, passes):
    found = sgsym(f"describe {window} {degree} --step 0.01 --passes {passes} -f json").json["frequencies"]
    hertz, response = signal.freqz(
        list(map(float, oracle.taps(window, degree))), worN=400_001, fs=100, include_nyquist=True
    )
    gain = abs(response) ** passes
    cutoff = np.argmax(gain < 0.5**0.5)
    null = cutoff + np.argmax(np.diff(gain[cutoff:]) > 0)
    assert found["unit"] == "Hz"
    assert [found["cutoff_3db"], found["first_null"]] == pytest.approx(hertz[[cutoff, null]], abs=2e-4)
    assert found["side_lobe_db"] == pytest.approx(20 * np.log10(gain[null:].max()), abs=1e-3)


@pytest.mark.parametrize(
    ("window", "degree", "deriv", "pos"), [(9, 2, 1, 4), (15, 4, 2, 7), (11, 3, 1, 10), (101, 8, 6, 50)]
)
def test_a_derivative_is_one_per_cent_off_at_the_end_of_its_band(sgsym, window, degree, deriv, pos):
    band = sgsym(f"describe {window} {degree} -d {deriv} --pos {pos} -f json").json["frequencies"]["band_1_percent"]
    taps = np.array(oracle.taps(window, degree, deriv, pos), float)

    def error(frequency):
        turn = 2j * np.pi * frequency
        return abs(taps @ np.exp(turn * (np.arange(window) - pos)) / turn**deriv - 1)

    assert error(band) == pytest.approx(0.01, rel=1e-3)
    assert error(band / 2) < 0.01


def test_the_leading_error_is_what_the_next_power_suffers(sgsym):
    about = sgsym("describe 7 2 -d 1 --step 1/2 -f json").json
    taps = oracle.taps(7, 2, 1, step=Fraction(1, 2))
    slope_of_cubic = sum(tap * Fraction(k - 3, 2) ** 3 / 6 for k, tap in enumerate(taps))
    assert (about["moments_kept"], about["error_term"]) == (2, {"coefficient": str(slope_of_cubic), "deriv": 3})


def test_the_peak_height_is_that_of_a_filtered_gaussian(sgsym):
    peak = np.exp(-4 * np.log(2) * (np.arange(-50, 51) / 17) ** 2)
    kept = sgsym("describe 33 4 --fwhm 8.5 --step 0.5 -f json").json["peak_height"]
    assert kept == pytest.approx(signal.savgol_filter(peak, 33, 4)[50])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("design", "phrase"),
    [
        ("5 4", "identity"),
        ("1 0", "identity"),
        ("15 2 --pos last", "Peak gain      +3.8 dB"),
        ("6 2", "between two samples"),
        ("5 2 --pos 6", "predicts"),
        ("9 2", "3*(3*m^2 - 7) / (4*m*(m^2 - 4))"),
        ("5x5 3 --sigma 2", "uncertainty"),
        ("4 2 --points 0,1,3,7 --fwhm 9", "Peak height"),
    ],
)
def test_the_text_says_what_matters(sgsym, tmp_path, design, phrase):
    assert phrase in sgsym(f"describe {design} --plot a.png").out
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_the_plot_has_labelled_axes(sgsym, tmp_path):
    sgsym("describe 15 2 -d 1 --step 0.01 --plot a.svg")
    assert all(label in (tmp_path / "a.svg").read_text() for label in ("frequency (Hz)", "offset i (samples)", "gain"))
