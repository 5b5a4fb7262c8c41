"""Rust modules, beside the C for the same options."""

import struct
from pathlib import Path

import pytest

from tests import oracle
from tests.firmware.test_filters import SUPPORT, command_for, hard_signal, limits, outputs, random_design
from tests.tools import run, sweep

RUSTC = ["rustc", "--edition", "2021", "-D", "warnings"]
MAIN = """mod f;
fn main() {
    let input: Vec<f::In> = std::io::stdin().lines().next().unwrap().unwrap()
        .split(' ').map(|word| word.parse().unwrap()).collect();
    let mut filter = f::Filter::new(input[0]);
    %s
}
"""
SINGLE = """let mut out = vec![0 as f::Out; input.len()];
    f::block(&input, &mut out).unwrap();
    for (&sample, y) in input.iter().zip(out) { println!("{:?} {:?}", filter.push(sample), y); }"""
SEVERAL = """for &sample in &input { let r = filter.push_all(sample); println!("{} {} {}", r.d0, r.d1, r.d2); }"""


def in_rust(sgsym, command, body, signal):
    """Check the module without std and by its own tests, and return what a debug build prints."""
    assert sgsym(f"{command} --target rust").json["files"] == ["f.rs"]
    Path("lib.rs").write_text("#![no_std]\n#![forbid(unsafe_code)]\nmod f;\n")
    run(*RUSTC, "--crate-type", "lib", "--emit", "metadata", "lib.rs")
    run(*RUSTC, "--test", "f.rs", "-o", "tests")
    assert "test result: ok" in run("./tests")
    Path("main.rs").write_text(MAIN % body)
    run(*RUSTC, "main.rs")
    return run("./main", stdin=" ".join(map(str, signal))).split()


@pytest.mark.parametrize("seed", sweep(range(400, 410), quick=1))
def test_rust_gives_the_bits_of_c(sgsym, tmp_path, seed):
    window, degree, deriv, flags, rng = random_design(seed)
    taps, kind = ["exact", "exact", "exact", "q15", "f32"][seed % 5], rng.choice(["uint8", "uint12", "int16", "int32"])
    options = f"--input {kind} --taps {taps} --mode {['mirror', 'nearest', 'interp'][seed % 3]}"
    options += f" --frac-bits 3 --method {['direct', 'recursive'][seed % 2]}" * (taps == "exact")
    command = f"{command_for(window, degree, deriv, flags)} {options}"
    signal = hard_signal(oracle.taps(window, degree, deriv, **flags), *limits(kind))
    sgsym(command)
    pushed, block, _ = outputs(tmp_path, signal)
    same = (lambda number: struct.pack("f", float(number) + 0.0)) if taps == "f32" else int
    found = list(map(same, in_rust(sgsym, command, SINGLE, signal)))
    assert (found[::2], found[1::2]) == (list(map(same, pushed)), list(map(same, block)))


@pytest.mark.slow
@pytest.mark.parametrize("design", ["7 2 --input uint12 --method direct", "41 3 --input int16 --method recursive"])
def test_rust_gives_several_derivatives_as_c_does(sgsym, design):
    command = f"firmware {design} --derivs 0,1,2 --pos last --frac-bits 0,6,8 --name f -f json"
    signal = hard_signal(oracle.taps(41, 3, 1, "last"), *limits(design.split()[3]))
    sgsym(command)
    run("gcc", "-DF_NO_MAIN", "-I.", "f.c", "f_test.c", SUPPORT / "derivs_driver.c", "-o", "driver")
    assert in_rust(sgsym, command, SEVERAL, signal) == run("./driver", stdin=" ".join(map(str, signal))).split()
