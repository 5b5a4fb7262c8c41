"""Generated filters on simulated chips, beside filters written by hand."""

import re
import tempfile
from collections.abc import Iterable
from pathlib import Path

import unicorn
from unicorn.arm_const import UC_ARM_REG_FPEXC, UC_ARM_REG_SP

from benchmarks.measuring import ROOT, heading, row
from benchmarks.rivals import AUTHORS, OURS, generate, run

HERE = ROOT / "benchmarks"
SAMPLES, MEMORY = 1024, 2**20
DESIGNS = [(5, 2), (11, 2), (25, 4), (101, 2)]
M0, M4 = ["-mcpu=cortex-m0"], ["-mcpu=cortex-m4", "-mfpu=fpv4-sp-d16", "-mfloat-abi=hard"]
FPU_ENABLED = 1 << 30
BLOCK = 32
# Instructions for each sample of CMSIS-DSP's arm_fir_fast_q15 and arm_fir_f32, built unrolled, in blocks of 32.
CMSIS = {
    "int16": {(5, 2): 21, (11, 2): 29, (25, 4): 48, (101, 2): 150},
    "float": {(5, 2): 21, (25, 2): 45, (101, 4): 157},
}


def flash(folder: Path, compiler: list[str], entry: str) -> int:
    """Return the bytes of one function and _init, with their tables and the compiler's helpers."""
    kept = ["-ffunction-sections", "-fdata-sections", f"-Wl,--gc-sections,-e,{entry},-u,f_init", "-nostartfiles"]
    run(folder, *compiler, *kept, "f.c", "-lgcc", "-o", "f.elf")
    return sum(map(int, run(folder, compiler[0].replace("gcc", "size"), "f.elf").splitlines()[1].split()[:2]))


def on_avr(folder: Path, author: str, window: int, degree: int, flags: str) -> tuple[int, int, int]:
    """Return the cycles, and the bytes of flash and of RAM."""
    generate(folder, author, window, degree, f"--target avr {flags}")
    compiler, derivs = ["avr-gcc", "-mmcu=atmega328p", "-std=c99", "-Os", "-I."], "--derivs" in flags
    defines = [f"-DBITS={12 if 'int12' in flags else 16}"]
    if derivs:
        defines.append("-DDERIVS")
    run(folder, *compiler, *defines, HERE / "cycles.c", "f.c", "-o", "f.elf")
    ((cycles, state),) = re.findall(r"cycles (\d+), state (\d+)", run(folder, "simavr", "-m", "atmega328p", "f.elf"))
    size = flash(folder, compiler, "f_push_all" if derivs else "f_push")
    return int(cycles), size, int(state) + int(run(folder, "avr-size", "f.elf").splitlines()[1].split()[1])


def on_arm(folder: Path, core: list[str], block: int | None = None) -> tuple[float, int]:
    """Return the instructions for each sample, and the bytes of flash, of the filter in the folder."""
    compiler = ["arm-none-eabi-gcc", *core, "-mthumb", "-O2", "-ffreestanding", "-nostdlib", "-I."]
    defines = [f"-DSAMPLES={SAMPLES}", "-Wl,-e,start,-Ttext=0"]
    if block:
        defines.append(f"-DBLOCK={block}")
    run(folder, *compiler, *defines, HERE / "instructions.c", "f.c", "-lgcc", "-o", "f.elf")
    run(folder, "arm-none-eabi-objcopy", "-O", "binary", "f.elf", "f.bin")
    symbols = re.findall(r"(\w+) T (\w+)", run(folder, "arm-none-eabi-nm", "f.elf"))
    at, executed, marks = {name: int(address, 16) for address, name in symbols}, [0], []

    def count(chip: unicorn.Uc, address: int, size: int, _: object) -> None:
        executed[0] += 1
        if address == at["mark"]:
            marks.append(executed[0])
        if len(marks) == 2:
            chip.emu_stop()

    chip = unicorn.Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB)
    chip.mem_map(0, MEMORY)
    chip.mem_write(0, (folder / "f.bin").read_bytes())
    chip.reg_write(UC_ARM_REG_SP, MEMORY)
    chip.reg_write(UC_ARM_REG_FPEXC, FPU_ENABLED)
    chip.hook_add(unicorn.UC_HOOK_CODE, count)
    chip.emu_start(at["start"] | 1, MEMORY)
    return (marks[1] - marks[0]) / SAMPLES, flash(folder, compiler, "f_push_block" if block else "f_push")


def slashed(figures: Iterable[float]) -> str:
    return " / ".join(f"{figure:.0f}" for figure in figures)


def on_m0(folder: Path, author: str, design: tuple[int, int]) -> str:
    generate(folder, author, *design, "--input int16")
    return slashed(on_arm(folder, M0))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        heading("ATmega328P, `_push`: cycles / flash / RAM", *AUTHORS)
        for design, kind in zip(DESIGNS, ("uint12", "uint12", "uint12", "int16"), strict=True):
            row(f"{design}, `{kind}`", *(slashed(on_avr(folder, each, *design, f"--input {kind}")) for each in AUTHORS))
        heading("Cortex-M0, `_push`: instructions / flash", *AUTHORS)
        for design in DESIGNS:
            row(design, *(on_m0(folder, author, design) for author in AUTHORS))
        heading("Cortex-M4, `_push_block`", "instructions", "CMSIS-DSP's", "ratio", "with `-std=c99`", "flash")
        for kind, rivals in CMSIS.items():
            for design, rival in rivals.items():
                generate(folder, OURS, *design, f"--input {kind}")
                ours, size = on_arm(folder, M4, BLOCK)
                row(f"{design}, `{kind}`", ours, rival, ours / rival, on_arm(folder, [*M4, "-std=c99"], BLOCK)[0], size)
        heading("ATmega328P, degree 2: cycles / flash / RAM", "`--derivs 0,1,2`", "three filters")
        for window, kind in ((7, "uint12"), (15, "uint12"), (101, "int16")):
            flags = f"--input {kind} --pos last --frac-bits 4"
            together = on_avr(folder, OURS, window, 2, f"{flags} --derivs 0,1,2")
            apart = [on_avr(folder, OURS, window, 2, f"{flags} -d {deriv}") for deriv in range(3)]
            row(f"window {window}, `{kind}`", slashed(together), slashed(map(sum, zip(*apart, strict=True))))


if __name__ == "__main__":
    main()
