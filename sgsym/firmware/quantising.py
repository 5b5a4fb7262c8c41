"""Fixed-point taps that keep the kernel's sum and its symmetry.

Each tap is rounded to nearest. Some are then rounded the other way: first to make the sum right, and then, where that
leaves a choice, to bring a derivative's response to its own power of time nearer to the exact one.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from sgsym.exact.numbers import sign_of
from sgsym.exact.rounding import nearest_integer

MOVES_TRIED = 48  # the least harmful ones, since every pair of them is tried


def symmetry(taps: Sequence[Fraction | float]) -> int:
    """Return 1 for symmetric taps, -1 for antisymmetric ones, and otherwise 0."""
    for sign in (1, -1):
        if all(tap == sign * mirrored for tap, mirrored in zip(taps, reversed(taps), strict=True)):
            return sign
    return 0


class _Move(NamedTuple):
    """Rounding one tap, and its mirror image, the other way."""

    harm: Fraction  # the tap's error afterwards
    changes: tuple[tuple[int, int], ...]  # each place, and what is added there

    @property
    def to_the_sum(self) -> int:
        return sum(change for _, change in self.changes)

    def to_the_moment(self, powers: Sequence[Fraction]) -> Fraction:
        return sum((powers[place] * change for place, change in self.changes), Fraction(0))

    def make(self, taps: list[int]) -> None:
        for place, change in self.changes:
            taps[place] += change


def quantise(targets: Sequence[Fraction], distances: Sequence[Fraction], deriv: int) -> list[int]:
    """Round each target up or down. `distances` are the samples' from the estimate.

    >>> quantise([Fraction(n * 2**15, 35) for n in (-3, 12, 17, 12, -3)], range(-2, 3), 0)
    [-2809, 11235, 15916, 11235, -2809]
    """
    taps = list(map(_nearest, targets))
    sign = symmetry(targets)
    _mend_the_sum(taps, targets, sign)
    if deriv:
        _mend_the_moment(taps, targets, sign, [distance**deriv for distance in distances])
    return taps


def _nearest(value: Fraction) -> int:
    return nearest_integer(value.numerator, value.denominator)


def _moves(taps: list[int], targets: Sequence[Fraction], sign: int) -> list[_Move]:
    """Return the moves that keep the symmetry `sign`, the least harmful first."""
    moves = []
    for place, (tap, target) in enumerate(zip(taps, targets, strict=True)):
        mirror, direction = len(taps) - 1 - place, sign_of(target - tap)
        if not direction or (sign and place > mirror):
            continue
        changes = [(place, direction)]
        if sign and place < mirror:
            changes.append((mirror, sign * direction))
        moves.append(_Move(1 - abs(target - tap), tuple(changes)))
    return sorted(moves)


def _mend_the_sum(taps: list[int], targets: Sequence[Fraction], sign: int) -> None:
    total, centre = sum(targets, Fraction(0)), len(taps) // 2
    only_pairs = sign > 0 and len(taps) % 2 == 0
    shortfall = (2 * _nearest(total / 2) if only_pairs else _nearest(total)) - sum(taps)
    if sign > 0 and shortfall % 2:  # only the centre can mend an odd shortfall
        change = sign_of(targets[centre] - taps[centre]) or sign_of(shortfall)
        taps[centre] += change
        shortfall -= change
    for move in _moves(taps, targets, sign):
        is_the_centre = sign and len(move.changes) == 1
        if move.to_the_sum * shortfall > 0 and not is_the_centre:
            move.make(taps)
            shortfall -= move.to_the_sum


def _mend_the_moment(taps: list[int], targets: Sequence[Fraction], sign: int, powers: Sequence[Fraction]) -> None:
    """Make moves, singly or in pairs, that leave the sum alone and bring the sum of tap times power nearer."""
    error = sum(((target - tap) * power for target, tap, power in zip(targets, taps, powers, strict=True)), Fraction(0))
    while error:
        effects = [
            (move.to_the_sum, move.to_the_moment(powers), move) for move in _moves(taps, targets, sign)[:MOVES_TRIED]
        ]
        options = []
        for chosen in (*combinations(effects, 1), *combinations(effects, 2)):
            to_the_sum, to_the_moment, moves = zip(*chosen, strict=True)
            if sum(to_the_sum) == 0:
                options.append((abs(error - sum(to_the_moment)), sum(move.harm for move in moves), chosen))
        if not options:
            return
        error_left, _, best = min(options)
        if error_left >= abs(error):
            return
        for _, mended, move in best:
            move.make(taps)
            error -= mended
