"""Record what a release adds to the promises. With it installed: `python -m tests.released.recording VERSION`.

Its folder must hold a `project`, with a manifest and the files that the commands below read. What earlier releases
promised stays in their own folders, so these lists name only what is new.
"""

import json
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

import openpyxl

from tests.released import observing
from tests.released.observing import HERE

COMMANDS = [
    "choose --cutoff 10 --step 0.005 -f json",
    "choose --noise 0.1 -d 1 --degree 2 --pos last -f json",
    "choose --fwhm 20 --height 99 -f json",
    "choose --data readings.csv --column volts --degree 1 -f json",
    "choose --noise 0",
    "formula 3 -d 0,1 --square --prove -f json",
    "apply readings.csv 5 2 --column volts --column amps --gaps fit",
    "apply readings.csv 3 1 --all-columns --x-column time --gaps keep -f json",
    "apply readings.csv 5 2 --column volts --keep --round int",
    "apply spectra.csv 5 2 --across --round exact",
    "apply spectra.csv 5 2 --across --header -d 1 -f json",
    "apply book.xlsx 5 2 --sheet Run --column volts --keep",
    "apply book.xlsx 5 2 --sheet 1 --column 2 --keep -o filtered.xlsx",
    "verify book.xlsx -f json",
    "verify taps.c -f sarif",
    "verify taps.c -f github",
    "verify taps.c --exclude '*.c' --allow-empty -f json",
    "verify taps.c --diff",
    "verify taps.c --fix --quiet -f json",
    "table 2 --windows 5,7 --name smooth --template rows.txt.j2",
    "build --check -f json",
    "firmware 15 2 --derivs 0,1,2 --pos last --input uint12 --frac-bits 4,4,0 -o c -f json",
    "firmware 5 2 --input int16 --target rust --out rust -f json",
]
DECLARATIONS = [
    f"{command} --name t -f {format}"
    for format in ("rust", "matlab", "verilog")
    for command in ("coeffs 5 2", "coeffs 3 1 --edges", "table 2 --windows 5-7")
]
FILTERS = [
    "15 2 --derivs 0,1,2 --pos last --step 0.01 --input uint12 --frac-bits 4,4,0 --target avr",
    "41 3 --derivs 0,1,2 --input int16 --frac-bits 8 --method recursive",
    "9 2 --derivs 0,1,2 --input int14 --taps q15",
]
RUST_FILTERS = [
    "5 2 --input uint12",
    "25 4 --input int16 --mode nearest --method recursive",
    "8 2 -d 1 --input int24 --frac-bits 4 --mode interp",
    "11 2 --derivs 0,1,2 --input int16 --frac-bits 2,6,8",
]


def write_workbook():
    book = openpyxl.Workbook()
    book.active.title = "Run"
    book.active.append(["time", "volts", "note"])
    for k, volts in enumerate([1, 2.5, 2.9, 4.4, 5, 4.75]):
        book.active.append([f"12:0{k}", volts, f"00{k}a"])
    sums = book.create_sheet("Sums")
    sums["C4"] = "=(-3*B2+12*B3+71*B4+12*B5-3*B6)/35"
    for row, tap in enumerate([-21, 14, 39, 54, 59, 54, 93, 14, -21], 2):
        sums[f"E{row}"] = tap
    book.save("book.xlsx")


def result_in_a_copy(project, line):
    with tempfile.TemporaryDirectory() as folder, chdir(shutil.copytree(project, Path(folder, "project"))):
        return observing.result(line)


def record(folder):
    with chdir(folder / "project"):
        write_workbook()
        observing.call("build")
    parts = {
        "names": observing.names(),
        "flags": observing.flags(),
        "results": {line: result_in_a_copy(folder / "project", line) for line in COMMANDS},
        "calls": {name: call() for name, call in observing.CALLS.items()},
        "declarations": {line: observing.declarations(line) for line in DECLARATIONS},
        "filters": {design: observing.compiled_filter(design) for design in FILTERS},
        "rust": {design: observing.rust_filter(design) for design in RUST_FILTERS},
        "c": {"": observing.header_names()},
    }
    lines = (
        f'"{part}": {{\n' + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in items.items())
        for part, items in parts.items()
    )
    (folder / "promises.json").write_text("{" + "},\n".join(lines) + "}}\n")


if __name__ == "__main__":
    record(HERE / sys.argv[1])
