"""Draw a kernel's taps and frequency response."""

from functools import partial
from math import pi
from typing import Any

from sgsym.analysis.describing import Description
from sgsym.analysis.frequencies import Frequencies, decibels, unit_design
from sgsym.analysis.response import NYQUIST, response_of
from sgsym.exact.design import Design
from sgsym.exact.errors import DesignError
from sgsym.exact.kernel import Kernel, make_kernel, offsets
from sgsym.exact.naming import in_words
from sgsym.rendering.pictures import picture

LEAST_GAIN = 1e-4  # -80 dB, where the plot ends
POINTS = 800
MOST_STEMS = 101  # more would run together, so a curve is drawn
HEADROOM = 1.5  # over a derivative's highest gain, to show how the ideal one goes on


def plot_description(description: Description, path: str) -> bytes:
    if len(description.design.axes) > 2:
        raise DesignError("a plot can show one or two axes")
    inches = (10, 4) if description.frequencies else (6, 4)
    return picture(path, in_words(description.design), inches, partial(_draw, description))


def _draw(description: Description, figure: Any) -> None:
    kernel = description.kernel
    if description.frequencies:
        left, right = figure.subplots(1, 2)
        _draw_taps(left, kernel)
        _draw_response(right, kernel.design, description.frequencies)
    elif len(kernel.shape) == 2:
        _draw_matrix(figure, kernel)
    else:
        _draw_taps(figure.subplots(), kernel)


def _draw_matrix(figure: Any, kernel: Kernel) -> None:
    axes, taps = figure.subplots(), kernel.floats()
    height, width = kernel.shape
    rows = [taps[start : start + width] for start in range(0, len(taps), width)]
    reach = max(map(abs, taps))
    extent = (-width / 2, width / 2, height / 2, -height / 2)
    figure.colorbar(axes.imshow(rows, cmap="RdBu_r", vmin=-reach, vmax=reach, extent=extent), label="tap")
    axes.set(xlabel="offset along axis 2 (samples)", ylabel="offset along axis 1 (samples)")


def _draw_taps(axes: Any, kernel: Kernel) -> None:
    taps, points = kernel.floats(), kernel.design.points
    places = list(map(float, points or offsets(len(taps))))
    if len(taps) <= MOST_STEMS:
        axes.stem(places, taps, basefmt="k-")
    else:
        axes.plot(places, taps)
    axes.set(xlabel="point" if points else "offset i (samples)", ylabel="tap")
    axes.grid(alpha=0.3)


def _draw_response(axes: Any, design: Design, found: Frequencies) -> None:
    response = response_of(make_kernel(unit_design(design)))
    deriv = design.axis.deriv * design.passes
    rate = 1 / abs(float(design.axis.step))
    top = min(NYQUIST, max(response.frequencies()))
    frequencies = [top * n / POINTS for n in range(POINTS + 1)]
    shown = [frequency * rate for frequency in frequencies]
    gains = [response.gain(frequency) * rate**deriv for frequency in frequencies]
    if deriv:
        axes.plot(shown, gains, label="this kernel")
        axes.plot(shown, [(2 * pi * frequency) ** deriv for frequency in shown], "k--", label="ideal derivative")
        axes.set(ylabel="gain", ylim=(0, HEADROOM * max(gains)))
    else:
        axes.plot(shown, [decibels(max(gain, LEAST_GAIN)) for gain in gains], label="this kernel")
        axes.set(ylabel="gain (dB)")
    if edge := found.band_1_percent or found.cutoff_3db:
        axes.axvline(edge, color="tab:red", linestyle=":", label="within 1 %" if deriv else "−3 dB")
    axes.set(xlabel=f"frequency ({found.unit})", xlim=(0, shown[-1]))
    axes.grid(alpha=0.3)
    axes.legend()
