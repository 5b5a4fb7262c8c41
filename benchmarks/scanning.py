"""The speed of `sgsym verify`, beside that of only lexing the same files."""

import tempfile
from functools import partial
from pathlib import Path

import mpmath
import numpy
import pygments
import scipy
import sympy
from pygments.lexers import CLexer, PythonLexer

import sgsym
from benchmarks.measuring import ROOT, best_times, heading, row, time_and_memory


def verify(path: Path) -> tuple[float, float]:
    return time_and_memory("verify", "--allow-empty", path)


def lex(files: list[Path]) -> None:
    """Tell code from comments, as any scanner of source must that looks at every file."""
    for file in files:
        for _ in PythonLexer().get_tokens_unprocessed(file.read_text("utf-8", errors="replace")):
            pass


def megabytes(files: list[Path]) -> float:
    return sum(file.stat().st_size for file in files) / 1e6


def half_rows(designs: list[tuple[int, int]], windows: range) -> str:
    """Return a header with a table for each degree and derivative. A row is its norm, half a kernel, and padding."""

    def written(kernel: sgsym.Kernel) -> str:
        half = kernel.numerators[: len(kernel.numerators) // 2 + 1]
        padding = [0] * (max(windows) // 2 + 1 - len(half))
        return "  {" + ", ".join(f"{number:5}" for number in (kernel.norm, *half, *padding)) + "},\n"

    tables = ["".join(written(sgsym.coefficients(window, *design)) for window in windows) for design in designs]
    return "// Savitzky-Golay\n" + "".join(f"long table{k}[][40] = {{\n{rows}}};\n" for k, rows in enumerate(tables))


def lex_and_compute(designs: list[tuple[int, int]], windows: range, header: Path) -> None:
    """Do the least that any checker must, if it is told every design."""
    for _ in CLexer().get_tokens_unprocessed(header.read_text("utf-8")):
        pass
    half_rows(designs, windows)


def tables(header: Path) -> None:
    designs = [(degree, deriv) for degree in range(2, 9) for deriv in range(degree % 2, min(degree, 4) + 1, 2)]
    heading("a header of half rows", "kB", "seconds", "lexing it and computing its kernels", "ratio")
    for some, windows in ((designs[:5], range(11, 69, 2)), (designs, range(11, 79, 2))):
        header.write_text(half_rows(some, windows), "utf-8")
        ours, least = best_times(partial(verify, header), partial(lex_and_compute, some, windows, header), rounds=3)
        row(f"{len(some) * len(windows)} rows", header.stat().st_size // 1000, ours, least, ours / least)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        tables(Path(name, "tables.h"))
        libraries = Path(name, "libraries")
        for package in (numpy, scipy, sympy, mpmath, pygments):
            (libraries / package.__name__).mkdir(parents=True)
            for n, source in enumerate(sorted(Path(package.__file__).parent.rglob("*.py"))):
                (libraries / package.__name__ / f"{n}.py").write_bytes(source.read_bytes())
        heading("work", "MB", "seconds")
        for what, folder in (
            ("`sgsym verify`, five libraries", libraries),
            ("`sgsym verify generated/`", ROOT / "generated"),
        ):
            files = [path for path in folder.rglob("*") if path.is_file()]
            row(what, megabytes(files), *best_times(partial(verify, folder), rounds=2))
        tenth = sorted(libraries.rglob("*.py"))[::10]
        row(
            "Pygments' lexer alone, every tenth of the libraries' files",
            megabytes(tenth),
            *best_times(partial(lex, tenth), rounds=2),
        )

        text = b"".join(map(Path.read_bytes, sorted((libraries / "sympy").iterdir())))[:200_000].decode(errors="ignore")
        files = [Path(name, f"{copies}.py") for copies in (1, 10)]
        for file in files:  # the name makes the whole file go through the parser
            file.write_text("# Savitzky-Golay\n" + text * int(file.stem), "utf-8")
        heading("one file that is parsed whole", "seconds", "peak memory, in MB")
        for file in files:
            row(f"{megabytes([file]):.1f} MB", *verify(file))


if __name__ == "__main__":
    main()
