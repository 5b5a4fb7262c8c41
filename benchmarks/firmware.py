"""Generated filters on this machine, beside a filter written by hand."""

import tempfile
from pathlib import Path

from benchmarks.measuring import ROOT, heading, row
from benchmarks.rivals import AUTHORS, generate, run

DESIGNS = [(5, 2), (7, 2), (9, 4), (11, 2), (15, 4), (25, 2), (101, 2), (1001, 2)]
ROUNDS = 25


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        heading("`_push` on this machine", "nanoseconds", *(f"{author} / ours" for author in AUTHORS[1:]))
        for window, degree in DESIGNS:
            for number, author in enumerate(AUTHORS):
                generate(folder, author, window, degree, "--input int16")
                run(folder, "gcc", "-O2", "-I.", ROOT / "benchmarks/push.c", "f.c", "-o", f"push{number}")
            rounds = [[float(run(folder, f"./push{number}")) for number in range(len(AUTHORS))] for _ in range(ROUNDS)]
            ours, *by_hand = map(min, zip(*rounds, strict=True))
            row((window, degree), ours, *(each / ours for each in by_hand))


if __name__ == "__main__":
    main()
