"""Put a claim to the checker, and write down what it says as a finding."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from sgsym.exact.design import Design
from sgsym.exact.naming import in_words, joined
from sgsym.exact.numbers import counted, listed
from sgsym.exact.rounding import float64
from sgsym.verifier.causes import short, step_for
from sgsym.verifier.checking import Outcome, Unchecked, check
from sgsym.verifier.claim import Claim, GainFrom, Role, Scaling
from sgsym.verifier.finding import Finding
from sgsym.verifier.identify.gains import is_for_a_round_step
from sgsym.verifier.precision import float_bits, is_whole, tolerances
from sgsym.verifier.repairs import places_of, repair_of

FAULTS_IN_BRIEF = 4
CONVOLUTION = "either it is in convolution order (newest sample first)"


class Remarks:
    """How a row holds its kernel: as JSON's `convention`, and as notes."""

    def __init__(self) -> None:
        self.convention: dict[str, Any] = {}
        self.notes: list[str] = []

    def add(self, note: str = "", **convention: object) -> None:
        self.convention |= convention
        if note:
            self.notes.append(note)


def judge(claim: Claim, width: int | None = None, is_stated: bool = False) -> Finding:
    """`width` is the length that all rows of its table have. `is_stated` says that the user has named the design."""
    outcome = check(claim)
    finding = _finding(claim, outcome, width, is_stated)
    if outcome.verdict != "faulty":
        return finding
    for rival in claim.rivals:
        other = check(rival)
        if _mended_values(rival, other) != _mended_values(claim, outcome):
            either, or_else = _in_brief(finding), _in_brief(_finding(rival, other, width, is_stated))
            verdict = "faulty" if other.verdict == "faulty" else "unknown"
            return Finding(verdict, finding.design, {"ambiguous": True}, notes=(f"either: {either}", f"or: {or_else}"))
    return finding


def _mended_values(claim: Claim, outcome: Outcome) -> list[Fraction]:
    """Return the numbers that the file would hold, nearly enough to tell two repairs apart."""
    values = dict(enumerate(number.entry.value for number in claim.numbers))
    indices, unit = claim.with_role(Role.TAP), min(tolerances([number.entry for number in claim.taps]))
    for k in outcome.wrong:
        values[indices[k]] = round(outcome.right[k] / unit) * unit if unit else outcome.right[k]
    for index in outcome.repeats:
        del values[index]
    if outcome.is_norm_wrong:
        values[next(iter(claim.with_role(Role.NORM)), len(claim.numbers))] = outcome.right_norm
    return list(values.values())


def _in_brief(finding: Finding) -> str:
    half = f" (half a kernel, {finding.convention['half']})" if "half" in finding.convention else ""
    places = ["the norm" if fault.at == "norm" else fault.found for fault in finding.faults[:FAULTS_IN_BRIEF]]
    faults = f"with a fault at {listed(dict.fromkeys(places))}" if places else "with no fault"
    return f"{finding.design and in_words(finding.design)}{half}, {faults}"


def _finding(claim: Claim, outcome: Outcome, width: int | None, is_stated: bool) -> Finding:
    remarks = Remarks()
    design = _note_the_order(claim, remarks, is_stated)
    _note_the_layout(claim, outcome, remarks)
    _note_the_size(claim, outcome, remarks)
    finding = Finding(
        outcome.verdict,
        claim.design if is_stated else design,
        remarks.convention,
        notes=tuple(remarks.notes),
        unchecked=outcome.unchecked,
        claim=claim,
    )
    if outcome.verdict == "rounded":
        return _with_its_rounding(finding, claim, outcome)
    if outcome.verdict == "exact":
        return finding
    is_reversed = remarks.convention["order"] == "conv" and claim.design.order == "dot"
    labels = places_of(replace(claim.design, order="conv") if is_reversed else claim.design)
    faults, corrected = repair_of(claim, outcome, labels, width)
    is_norm_apart = remarks.convention.get("norm_at") == "apart"
    of_the_row = [fault for fault in faults if not (fault.at == "norm" and is_norm_apart)]
    is_sure = not claim.doubt and not any(fault.withheld for fault in of_the_row)
    return replace(finding, faults=tuple(faults), corrected=tuple(corrected) if is_sure else ())


def _note_the_order(claim: Claim, remarks: Remarks, is_stated: bool) -> Design:
    """Say which way round the taps run, giving both readings where two fit. Return the design as it is reported."""
    design, is_negated = claim.design, claim.gain < 0
    is_odd = design.total_deriv % 2 == 1
    mirrored = design.moved(pos=[axis.window - 1 - axis.pos for axis in design.axes])
    order = "wrap" if claim.is_wrapped else design.order
    can_be_mirrored = not design.needs_elimination

    if order == "dot" and can_be_mirrored and is_negated and is_odd:
        where = "" if design.centred else f" and is at pos {joined(design.pos)}"
        remarks.add(f"{CONVOLUTION}, or the derivative is negated{where}", order="conv")
        return mirrored
    remarks.add(order=order)
    is_lopsided = can_be_mirrored and not design.centred
    if order == "conv" and is_lopsided:
        remarks.add(f"{CONVOLUTION}, or it is at pos {joined(mirrored.pos)}")
    elif order != "dot":
        remarks.add(f"in {order} order")
    elif is_lopsided and not (is_negated or is_stated):
        place = f"negated and at pos {joined(mirrored.pos)}" if is_odd else f"at pos {joined(mirrored.pos)}"
        remarks.add(f"read oldest sample first; in convolution order it is {place}")
    if is_negated:
        remarks.add("every sign is reversed", negated=True)
    return design


def _note_the_layout(claim: Claim, outcome: Outcome, remarks: Remarks) -> None:
    if claim.norm:
        remarks.add(norm_at="apart")
    if claim.half:
        remarks.add(f"half a kernel, {claim.half}", half=claim.half)
    for index in claim.with_role(Role.NORM):
        what = "the reciprocal of the norm" if 0 < claim.numbers[index].entry.value < 1 else "the norm"
        remarks.add(f"{what} comes {claim.norm_place}", norm_at=claim.norm_place)
    if Unchecked.CENTRE in outcome.unchecked:
        remarks.add("the centre tap is not among these numbers")
    if padding := len(claim.with_role(Role.PADDING)):
        remarks.add(f"padded with {counted(padding, 'zero')}", padding=padding)


def _note_the_size(claim: Claim, outcome: Outcome, remarks: Remarks) -> None:
    size, gain = abs(outcome.right_norm), abs(claim.gain)
    deriv, factorials = claim.design.total_deriv, claim.design.factorials
    is_fixed_point = claim.scaling is Scaling.KNOWN and is_whole([number.entry for number in claim.taps])
    bits = round(abs(claim.norm.entry.value if claim.norm else size) + 1).bit_length() - 1

    if Unchecked.NORM in outcome.unchecked:
        if is_fixed_point and size in (2**bits, 2**bits - 1):
            remarks.add(f"read as Q{bits}: no norm was given, so only the shape was checked", q=bits)
        else:
            note = f"no norm was given, so only the shape was checked: the norm should be {short(size)}"
            remarks.add(note, norm=short(size))
    elif is_fixed_point and claim.norm and abs(claim.norm.entry.value) == 2**bits:
        remarks.add(q=bits)

    if claim.gain_from is GainFrom.FACTORIAL:
        note = f"either the factorial {factorials} is left out, or the step is {step_for(gain, deriv):.6g}"
        remarks.add(note, factorial=False)
    elif claim.gain_from is GainFrom.NUMBERS and deriv:
        _note_the_step(gain, deriv, factorials, remarks)
    elif claim.gain_from is GainFrom.NUMBERS:
        remarks.add(f"the taps are scaled by {short(gain)}", scale=short(gain))
    if outcome.is_norm_wrong and claim.norm is None:
        remarks.add(f"every tap is {short(size)} times the right one, as if divided by the wrong norm")


def _note_the_step(gain: Fraction, deriv: int, factorials: int, remarks: Remarks) -> None:
    step, without_factorial = step_for(gain, deriv), step_for(gain * factorials, deriv)
    note = f"the taps are {short(gain)} times those at step 1: a step of {step:.6g}"
    if factorials > 1:
        note += f", or one of {without_factorial:.6g} with the factorial left out"
    if is_for_a_round_step(gain * factorials, deriv) and not is_for_a_round_step(gain, deriv):
        remarks.add(note, step=f"{without_factorial:.6g}", factorial=False)
    else:
        remarks.add(note, step=f"{step:.6g}")


def _with_its_rounding(finding: Finding, claim: Claim, outcome: Outcome) -> Finding:
    entries = [number.entry for number in claim.taps]
    total = sum(outcome.errors, Fraction(0))
    if claim.half:  # the other half has the same errors, or their negatives
        centre = Fraction(claim.design.axis.window - 1, 2)
        mirrored = sum(error for error, tap in zip(outcome.errors, claim.taps, strict=True) if tap.tap != centre)
        total += -mirrored if claim.design.axis.deriv % 2 else mirrored
    largest = float64(*max(map(abs, outcome.errors)).as_integer_ratio())
    dc_error = total / claim.scale
    if not any(axis.deriv for axis in claim.design.axes):  # a derivative's DC gain is 0, whatever its norm
        dc_error = (1 + dc_error) * (1 + outcome.norm_error) - 1
    dc = float64(*dc_error.as_integer_ratio())

    if bits := float_bits(entries):
        form = f"float{bits}"
    else:
        form = "integers" if is_whole(entries) else "decimals"
        if any(2 * abs(error) > unit > 0 for error, unit in zip(outcome.errors, tolerances(entries), strict=True)):
            form += ", though not all to nearest (truncated or adjusted)"
    notes = []
    if any(outcome.errors):
        notes.append(f"rounded to {form}: a tap is off by at most {largest:.2g}, and the DC gain by {dc:.2g}")
    if outcome.norm_error:
        notes.append(f"the norm is rounded, which puts every tap off by {float(outcome.norm_error):.2g} of itself")
    return replace(finding, largest_error=largest, dc_error=dc, notes=(*notes, *finding.notes))
