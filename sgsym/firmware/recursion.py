"""The recursive form, whose cost does not depend on the window.

Take a polynomial P of a sample's age, and let sum r weight the window with the r-th difference of P. When the window
moves on, every sample ages by one, so sum r gains sum r + 1, takes in the new sample and lets go of the oldest.

If P is the taps, sum 0 is the filter's. If P is the binomial coefficient C(age, degree), the sums are the window's
moments, and every derivative's sum is a combination of them.
"""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

from sgsym.exact.differences import differenced, differences, extend_polynomial, polynomial_degree
from sgsym.firmware.stages import IntegerStage
from sgsym.firmware.terms import Costs, Multiple, Operand, Total, total_of
from sgsym.firmware.words import IntRange, Word, worst_case

MAX_RECURSIVE_DEGREE = 24  # each degree adds a sum to the state, and one to update for every sample
NARROW = Word(32, "uint")  # a narrower word would be promoted to signed int, whose overflow is undefined
VECTOR_SUMS = 4  # narrow ones in a row, which gcc would pack into a slow vector store


class RunningSum(NamedTuple):
    field: str
    weights: list[int]  # by age
    steady: Total  # its value if the sample `first` had always been the input
    update: Total  # from the sums so far, and the samples `entering` and `leaving`

    @property
    def word(self) -> Word:
        return self.update.word

    @property
    def operand(self) -> Operand:
        return _held(self.field, self.word)


class Recursion(NamedTuple):
    sums: tuple[RunningSum, ...]  # in the order in which they must be updated
    totals: tuple[Total, ...]  # that give each output's sum
    of_moments: bool

    @property
    def stored(self) -> list[RunningSum]:
        """Return the sums as they stand in the state, where wide ones break up a run of narrow ones."""
        narrow = [each for each in self.sums if each.word == NARROW]
        wide = [each for each in self.sums if each.word != NARROW]
        if len(narrow) < VECTOR_SUMS:
            return list(self.sums)
        return narrow[: VECTOR_SUMS // 2] + wide + narrow[VECTOR_SUMS // 2 :]

    @property
    def reads_samples(self) -> bool:
        """Tell whether any weight is other than zero."""
        return any(any(each.weights) for each in self.sums)

    def cost(self, costs: Costs) -> float:
        totals = (*self.totals, *(each.update for each in self.sums))
        return sum(total.cost(costs) for total in totals)


class _Polynomial(NamedTuple):
    """The weights of a sum by age, of which the first few fix the rest."""

    seeds: list[int]
    word: Word  # that holds the sum


class _Ring(NamedTuple):
    length: int
    span: IntRange

    def sample(self, name: str) -> Operand:
        return Operand(name, self.span.word(), self.span)


def recursion_for(stages: Sequence[IntegerStage], costs: Costs) -> Recursion | None:
    """Return the cheaper set of running sums, or None if the taps are not polynomials of modest degree."""
    polynomials = []
    for stage in stages:
        by_age = list(reversed(stage.rows[0]))
        degree = polynomial_degree(by_age, MAX_RECURSIVE_DEGREE)
        if degree is None:
            return None
        polynomials.append(_Polynomial(by_age[: degree + 1], Word(max(stage.sum.bits, NARROW.bits), "uint")))
    window = _Ring(len(stages[0].rows[0]), stages[0].samples)
    ways = [_a_chain_each(polynomials, window)]
    if len(stages) > 1:
        ways.append(_shared_moments(polynomials, window))
    return min(ways, key=lambda way: way.cost(costs))


def _a_chain_each(polynomials: Sequence[_Polynomial], window: _Ring) -> Recursion:
    sums: list[RunningSum] = []
    totals = []
    for polynomial in polynomials:
        chain = _chain(polynomial, window, first_number=len(sums))
        sums += chain
        totals.append(total_of(polynomial.word, [(1, chain[0].operand)]))
    return Recursion(tuple(sums), tuple(totals), of_moments=False)


def _shared_moments(polynomials: Sequence[_Polynomial], window: _Ring) -> Recursion:
    """By Newton's formula, a polynomial is the sum of its r-th difference at age 0 times C(age, r)."""
    degree = max(len(each.seeds) for each in polynomials) - 1
    binomial = _Polynomial([comb(age, degree) for age in range(degree + 1)], max(each.word for each in polynomials))
    chain = _chain(binomial, window, first_number=0)
    moments = [each.operand for each in reversed(chain)]  # from C(age, 0) upwards
    totals = [total_of(each.word, zip(differences(each.seeds), moments, strict=False)) for each in polynomials]
    return Recursion(tuple(chain), tuple(totals), of_moments=True)


def _held(field: str, word: Word) -> Operand:
    return Operand(f"s.{field}", word, wraps=True)


def _chain(polynomial: _Polynomial, window: _Ring, first_number: int) -> list[RunningSum]:
    """Return the sums of a polynomial and of each of its differences."""
    rows = [extend_polynomial(polynomial.seeds, window.length + len(polynomial.seeds))]
    while len(rows) < len(polynomial.seeds):
        rows.append(differenced(rows[-1]))

    # Work up from the constant difference. The sums stay narrow until one does not fit, and all above it are wide.
    chain: list[RunningSum] = []
    gained: list[Multiple] = []
    word = NARROW
    for number, row in reversed(list(enumerate(rows, first_number))):
        field, weights = f"sum{number}", row[: window.length]
        if worst_case(weights, window.span).signed_bits > NARROW.bits:
            word = polynomial.word
        itself = (1, _held(field, word))
        entering = (row[0], window.sample("entering"))
        leaving = (-row[window.length], window.sample("leaving"))
        steady = total_of(word, [(sum(weights), window.sample("first"))])
        chain.insert(0, RunningSum(field, weights, steady, total_of(word, [itself, *gained, entering, leaving])))
        gained = [itself]
    return chain
