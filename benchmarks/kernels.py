"""Kernels, closed forms and start-up, beside their rivals. sgsym keeps no cache of kernels."""

import random
import subprocess
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path

import flint
import numpy
import sympy
from scipy.signal import savgol_coeffs

import sgsym
from benchmarks.measuring import best_times, heading, row


def flint_taps(window: int, degree: int, weights: list[int] | None = None) -> object:
    """Solve the normal equations exactly."""
    basis = [[i**n for n in range(degree + 1)] for i in range(-(window // 2), window // 2 + 1)]
    plain = weighted = flint.fmpz_mat(basis)
    if weights:
        weighted = flint.fmpz_mat([[w * x for x in row] for w, row in zip(weights, basis, strict=True)])
    solution, norm = (plain.transpose() * weighted).solve(flint.fmpz_mat([[1]] + [[0]] * degree)).numer_denom()
    return (weighted * solution).entries(), norm


def pinv_taps(shape: tuple[int, ...], degree: int) -> object:
    axes = [axis.ravel() for axis in numpy.meshgrid(*(numpy.arange(m) - (m - 1) / 2 for m in shape), indexing="ij")]
    powers = [numpy.vander(axis, degree + 1, increasing=True) for axis in axes]
    terms = [term for term in product(range(degree + 1), repeat=len(shape)) if sum(term) <= degree]
    columns = [numpy.prod([power[:, n] for power, n in zip(powers, term, strict=True)], axis=0) for term in terms]
    return numpy.linalg.pinv(numpy.column_stack(columns))[0]


def inverse_formula(degree: int) -> object:
    sympy.core.cache.clear_cache()
    m, i, k = sympy.symbols("m i k")
    sums = [
        sympy.expand(sympy.summation(sympy.expand((k - (m - 1) / 2) ** p), (k, 0, m - 1)))
        for p in range(2 * degree + 1)
    ]
    inverse = sympy.Matrix(degree + 1, degree + 1, lambda r, c: sums[r + c]).inv()
    return sympy.factor(sum(inverse[0, n] * i**n for n in range(degree + 1)))


def proved_formula(degree: int) -> object:
    sympy.core.cache.clear_cache()
    return sgsym.formula(degree).prove()


def run(*words: str | Path) -> None:
    subprocess.run(words, check=True, capture_output=True)


def growth(window: int, degree: int) -> tuple[float, int, int]:
    """Return the time, the peak memory and the length of the output."""
    (seconds,) = best_times(lambda: sgsym.render(sgsym.coefficients(window, degree), "json"), rounds=5)
    tracemalloc.start()
    size = len(sgsym.render(sgsym.coefficients(window, degree), "json"))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak, size


def along_one_axis() -> None:
    heading("time / SciPy's", "exact integers", "rounded floats", "python-flint, exact")
    for design in [(25, 4), (101, 6), (1001, 10), (10001, 20)]:
        *ours_and_flint, scipy = best_times(
            partial(sgsym.coefficients, *design),
            lambda design=design: sgsym.coefficients(*design).floats(),
            partial(flint_taps, *design),
            partial(savgol_coeffs, *design),
        )
        row(design, *(seconds / scipy for seconds in ours_and_flint))


def other_work() -> None:
    def race(work: str, ours: Callable[[], object], rival: str, theirs: Callable[[], object], rounds: int = 9) -> None:
        our_time, their_time = best_times(ours, theirs, rounds=rounds)
        row(work, rival, our_time / their_time)

    heading("work", "rival", "our time / its")
    for shape, degree in [((51, 51), 6), ((15, 15, 15), 4)]:
        ours = partial(sgsym.coefficients, shape, degree)
        race(f"{'×'.join(map(str, shape))}, degree {degree}", ours, "NumPy's `pinv`", partial(pinv_taps, shape, degree))
    rng = random.Random(0)
    listed = [rng.randint(1, 100) for _ in range(1001)]
    quadratic = [501**2 - i * i for i in range(-500, 501)]
    for name, weights, same in [("Quadratic", "quadratic", quadratic), ("Listed", listed, listed)]:
        ours = partial(sgsym.coefficients, 1001, 10, weights=weights)
        race(f"{name} weights, (1001, 10)", ours, "python-flint", partial(flint_taps, 1001, 10, same))
    rival = "SymPy's `Matrix.inv`, at degree 4"
    race("A formula of degree 20, proved", partial(proved_formula, 20), rival, partial(inverse_formula, 4), rounds=3)
    command = partial(run, Path(sys.executable).with_name("sgsym"), "coeffs", "25", "4")
    race("`sgsym coeffs 25 4`", command, "`import sympy`", partial(run, sys.executable, "-c", "import sympy"))


def main() -> None:
    along_one_axis()
    other_work()
    heading("growth", "time", "peak memory", "output")
    pairs = zip(growth(10_001, 10), growth(100_001, 10), strict=True)
    row("window 10,001 to 100,001", *(large / small for small, large in pairs))


if __name__ == "__main__":
    main()
