"""`savgol_filter` beside SciPy's, on one thread, and the exact filter beside plain exact arithmetic."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # it is read when NumPy loads

import sys
import tempfile
import tracemalloc
import warnings
from decimal import Decimal
from fractions import Fraction
from functools import partial
from math import lcm
from operator import mul
from pathlib import Path

import numpy as np
from scipy.signal import savgol_filter

import sgsym
from benchmarks.measuring import ROOT, best_times, heading, row, time_and_memory
from benchmarks.rivals import run

SPECTRA = (2000, 700)
RACES = [  # shape, window, degree and other arguments
    ((10**6,), 5, 2, {}),
    ((10**6,), 25, 4, {}),
    ((10**6,), 101, 4, {}),
    ((10**6,), 1001, 4, {}),
    (SPECTRA, 11, 2, {}),
    (SPECTRA, 15, 2, {}),
    (SPECTRA, 31, 2, {}),
    (SPECTRA, 15, 2, {"mode": "nearest"}),
    (SPECTRA[::-1], 15, 2, {"axis": 0}),
    ((200,), 11, 2, {}),
]
ROWS_IN_A_TRACK = 100


def beside_scipy() -> None:
    rng = np.random.default_rng(0)
    heading("`savgol_filter`", "SciPy's time / ours", "ours, in ms")
    for shape, window, degree, more in RACES:
        x = rng.normal(size=shape)
        calls = (partial(each, x, window, degree, **more) for each in (sgsym.savgol_filter, savgol_filter))
        ours, theirs = best_times(*calls)
        what = [f"{' × '.join(f'{n:,}' for n in shape)} samples", f"({window}, {degree})"]
        row(", ".join(what + [f"`{key}={value!r}`" for key, value in more.items()]), theirs / ours, 1e3 * ours)

    heading("`savgol_filter`", "ratio")
    long = rng.normal(size=10**7)
    for window in (25, 1001):
        small, large = best_times(*(partial(sgsym.savgol_filter, x, window, 4) for x in (long[: 10**6], long)))
        row(f"growth of time, 10⁶ to 10⁷ samples, window {window}", large / small)
    plain = long[: 10**6]
    gappy = np.where(rng.random(10**6) < 0.01, np.nan, plain)
    peaks = []
    warnings.filterwarnings("ignore", "a gap of")
    for x in (plain, plain.astype(np.float32), gappy, plain.reshape(-1, 10, 100)):
        for window in (5, 101, 1001):
            tracemalloc.start()
            sgsym.savgol_filter(x, window, 2, axis=0, mode="mirror", nan_policy="omit")
            peaks.append(tracemalloc.get_traced_memory()[1] / x.nbytes)
            tracemalloc.stop()
    row("peak memory / the input's, the least of twelve cases", min(peaks))
    row("the same, the most", max(peaks))


def by_a_plain_loop(samples: list[float], window: int, degree: int) -> list[Fraction]:
    """Put the samples over one denominator, and sum each whole window in integers. It leaves out the ends."""
    kernel = sgsym.coefficients(window, degree)
    ratios = [Decimal(repr(sample)).as_integer_ratio() for sample in samples]
    common = lcm(*{below for _, below in ratios})
    integers = [above * (common // below) for above, below in ratios]
    windows = (integers[start : start + window] for start in range(len(samples) - window + 1))
    return [Fraction(sum(map(mul, kernel.numerators, each)), kernel.norm * common) for each in windows]


def exactly() -> None:
    rng = np.random.default_rng(0)
    samples = rng.normal(size=10**5).tolist()
    heading("`sgsym.apply` on 10⁵ floats", "a plain loop's time / ours", "ours, in s")
    for design in ((5, 2), (25, 4), (101, 10)):
        ours, theirs = best_times(
            *(partial(each, samples, *design) for each in (sgsym.apply, by_a_plain_loop)), rounds=5
        )
        row(design, theirs / ours, ours)
    heading("`sgsym apply`, (25, 4)", "seconds")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "y.csv")
        for power in (5, 6):
            np.savetxt(file, rng.normal(size=10**power), "%.4f", header="y", comments="")
            command = partial(run, ROOT, sys.executable, "-m", "sgsym", "apply", file, 25, 4)
            row(f"{10**power:,} lines", *best_times(command, rounds=2))


def by_track() -> None:
    """The tracks' rows alternate, and there are more tracks in a longer file."""
    rng, figures = np.random.default_rng(0), []
    heading("`sgsym apply --by`, (25, 4)", "seconds", "peak memory, in MB")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "tracks.csv")
        for rows in (10**5, 10**6):
            table = np.column_stack([np.arange(rows) % (rows // ROWS_IN_A_TRACK), rng.normal(size=rows)])
            np.savetxt(file, table, ["%d", "%.4f"], ",", header="track,y", comments="")
            figures.append(time_and_memory("apply", file, 25, 4, "--by", "track", "-o", Path(folder, "out.csv")))
            row(f"{rows:,} rows", *figures[-1])
    row("growth", *(large / small for small, large in zip(*figures, strict=True)))


if __name__ == "__main__":
    beside_scipy()
    exactly()
    by_track()
