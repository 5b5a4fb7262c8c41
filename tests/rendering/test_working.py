"""`--explain`: each step that it shows is redone here from what it printed."""

import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy

import sgsym as package
from tests import oracle
from tests.tools import sweep, typeset


def matrices(text):
    found = []
    for norm, body in re.findall(r"(?m)^    \S.* =(?: 1/(\d+) ×)?\n((?: +\[.*\]\n)+)", text):
        rows = [line.strip("[] ").split() for line in body.splitlines()]
        found.append(np.array([[Fraction(cell) / int(norm or 1) for cell in row] for row in rows]))
    return found


def test_the_textbook_case(sgsym):
    text = sgsym("coeffs 5 3 --explain").out
    jacobian, normal, inverse, row = matrices(text)
    assert jacobian.tolist() == [[x**n for n in range(4)] for x in range(-2, 3)]
    assert re.findall(r"Σ .* = (\d+)", text) == ["5", "0", "10", "0", "34", "0", "130"]
    assert normal.tolist() == [[5, 0, 10, 0], [0, 10, 0, 34], [10, 0, 34, 0], [0, 34, 0, 130]]
    assert (inverse[0, 0], inverse[1, 1], inverse[3, 3]) == (Fraction(34, 70), Fraction(130, 144), Fraction(10, 144))
    assert (35 * row).tolist() == [[-3, 12, 17, 12, -3]]


@pytest.mark.parametrize(
    ("flags", "weights", "index", "taps"),
    [
        ("6 2 -d 1 --pos last", [1] * 6, 1, oracle.taps(6, 2, 1, "last")),
        ("7 3 -d 3", [1] * 7, 3, [tap / 6 for tap in oracle.taps(7, 3, 3)]),
        ("5 2 --weights 1,2,0,2,3", [1, 2, 0, 2, 3], 0, oracle.taps(5, 2, weights=[1, 2, 0, 2, 3])),
        ("4 1 --points 0,1,3,7 --pos 3", [1] * 4, 0, oracle.taps(4, 1, 0, 3, points=[0, 1, 3, 7])),
        ("3x4 2 -d 0,1", [1] * 12, 1, oracle.grid_taps((3, 4), 2, (0, 1))),
    ],
)
def test_each_matrix_follows_from_the_one_before(sgsym, flags, weights, index, taps):
    jacobian, normal, inverse, row = matrices(sgsym(f"coeffs {flags} --explain").out)
    projector = jacobian.T * weights
    assert (projector @ jacobian == normal).all() and (normal @ inverse == np.eye(len(normal))).all()
    assert list((inverse @ projector)[index]) == list(row[0]) == list(taps)


@pytest.mark.parametrize(
    ("flags", "degree", "deriv", "pos", "weights"),
    [
        ("4 -d 1", 4, 1, 4, None),
        ("3 --pos last --half-width", 3, 0, 8, None),
        ("3 -d 2 --pos t --weights henderson", 3, 2, 2, "henderson"),
        ("2 --pos 1 --weights quadratic --half-width", 2, 0, 1, "quadratic"),
    ],
)
def test_the_gram_terms_are_what_they_are_said_to_be(sgsym, flags, degree, deriv, pos, weights):
    text = sgsym(f"formula {flags} --explain --prove").out
    offsets, weight, i = range(-4, 5), oracle.named_weights(weights, 9), sympy.Symbol("i")
    values = {"m": sympy.S(9), "h": sympy.S(4), "t": sympy.S(pos - 4), "i": i}

    def shown(letter):
        sides = re.findall(rf"(?m)^    {letter}_\d+(?:\(i\))? = (.*)", text)
        return [sympy.S(eval(side.replace("^", "**"), values)) for side in sides]

    total = [0] * 9
    for gram, square_sum, at_pos, term in zip(*map(shown, "PNDg"), strict=True):
        assert square_sum == sum(w * gram.subs(i, x) ** 2 for w, x in zip(weight, offsets, strict=True))
        assert at_pos == sympy.diff(gram, i, deriv).subs(i, pos - 4)
        total = [sum_ + term.subs(i, x) for sum_, x in zip(total, offsets, strict=True)]
    taps = oracle.taps(9, degree, deriv, pos, weights=weights)
    assert total == list(taps)

    identities = re.findall(r"(?m)^    Σ c_i.* = (.*)", text)
    assert len(identities) == degree + 1
    for power, right in enumerate(identities):
        code = re.sub(r"(\d)t", r"\1*t", right).replace("^", "**")
        assert eval(code, values) == sum(tap * x**power for tap, x in zip(taps, offsets, strict=True))


def test_identities_are_shown_only_if_they_were_checked(sgsym):
    assert "Σ c_i" not in sgsym("formula 2 --explain").out
    assert package.render(package.formula(2), explain=True, prove=True) == sgsym("formula 2 --explain --prove").out


@pytest.mark.parametrize(
    "command",
    sweep(
        [
            "coeffs 5 3",
            "formula 4 -d 1 --prove",
            "coeffs 33 4 --all-derivs --step 0.005",
            "coeffs 20 9 --pos last",
            "coeffs 5x5 3 --weights quadratic",
            "formula 10 --pos t --weights henderson --prove",
            "formula 4 -d 0,1 --prove",
        ],
        quick=2,
    ),
)
def test_the_working_typesets_inside_the_margins(sgsym, command):
    assert sgsym(f"{command} --explain -o a.tex").status == 0
    assert re.search("normal equations|Gram polynomial", " ".join(typeset(Path("a.tex").resolve()).split()))
    assert sgsym(f"{command} --explain -f markdown").out.count("```math") >= 4


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("coeffs 101 2", "35 samples"),
        ("coeffs 2000001 200", "35 samples"),
        ("coeffs 21 12", "10 terms"),
        ("coeffs 5 2 --pos 1e-40", "30 digits"),
        ("coeffs 5 2 --edges", "one pos"),
        ("coeffs 5 2 -f c", "text, markdown and latex"),
        ("formula 11", "degree 10"),
    ],
)
def test_what_is_too_large_to_show_is_refused_with_the_limit(sgsym, command, cause):
    assert sgsym(f"{command} --explain").is_refusal(cause)
