"""Derive and arrange the centred tap of an m by n window, at offsets i and j.

Let K[a] be the kernel of degree a along one axis, so that K[a] - K[a-1] is its a-th Gram term. With a degree for each
axis, the tap is a product of two kernels. For the total degree p, it is the sum over a of that term in (m, i) times
K[p-a] in (n, j).
"""

from collections import Counter
from functools import reduce
from math import prod
from operator import and_
from typing import Any, NamedTuple

from sgsym.symbolic.deriving import derive_tap, unweighted
from sgsym.symbolic.expression import Power, Product, Quotient, Sum, cancelled, evaluate, multiplied, renamed
from sgsym.symbolic.presenting import added, in_window, weight_factors
from sgsym.symbolic.sums import ACROSS, COLUMNS, DOWN, PLANE, ROWS, SIZE, by_offset, moment, power_sums

Pair = tuple[int, int]
Roots = Counter[tuple[str, int]]  # the factors (m - root) and (n - root)
MOST_UNBRACKETED = 12  # terms of a coefficient that has no factor of its own
WINDOWS = {"m": ROWS, "n": COLUMNS}


class Rectangle(NamedTuple):
    """What is fitted. `a` counts the factors of the weight along each axis."""

    degree: int | Pair
    deriv: Pair
    a: int
    square: bool

    @property
    def degrees(self) -> Pair:
        return (self.degree, self.degree) if isinstance(self.degree, int) else self.degree

    @property
    def terms(self) -> list[Pair]:
        """Return the powers of i and j in each term of the fit, lowest total degree first."""
        down, across = self.degrees
        most = self.degree if isinstance(self.degree, int) else down + across
        return sorted(((k, n) for k in range(down + 1) for n in range(across + 1) if k + n <= most), key=sum)

    @property
    def second_axis(self) -> dict[str, str]:
        return {"i": "j", "m": "m" if self.square else "n"}

    def in_plane(self, product: Product) -> Any:
        return PLANE(evaluate(product, {"i": DOWN, "j": ACROSS, **WINDOWS}))


def derive_rectangle(fit: Rectangle) -> Quotient:
    if not isinstance(fit.degree, int):
        first, second = (derive_tap(*axis, "centre", fit.a, False) for axis in zip(fit.degree, fit.deriv, strict=True))
        return cancelled(*(multiplied(x, renamed(y, fit.second_axis)) for x, y in zip(first, second, strict=True)))
    down, constant, roots = _kernels(fit.degree, fit.deriv[0], fit.a)
    across, _, _ = _kernels(fit.degree, fit.deriv[1], fit.a)  # over the same denominator
    other = fit.second_axis["m"]
    above = sum(
        _on_axis(down[k + 1] - down[k], DOWN, ROWS) * _on_axis(across[fit.degree - k + 1], ACROSS, WINDOWS[other])
        for k in range(fit.degree + 1)
    )
    below = Counter((name, root) for name in ("m", other) for root in roots.elements())
    top, bottom = _presented(above, (constant * 4**fit.a) ** 2, below)
    weight = Product(1, weight_factors(fit.a, False))
    return Quotient(
        Product(top.coefficient, weight.powers + renamed(weight, fit.second_axis).powers + top.powers), bottom
    )


def derive_rectangle_noise_gain(fit: Rectangle, tap: Quotient) -> Quotient:
    """Return the sum of the squared taps."""
    total, constant = fit.in_plane(tap.above) ** 2, 1
    for axis, window in enumerate((ROWS, WINDOWS[fit.second_axis["m"]])):
        sums, unit = power_sums(total.degree(axis), window)
        total, constant = moment(by_offset(total, axis), sums), constant * unit
    roots, content = _split(fit.in_plane(tap.below), max(fit.degrees) + 2 * fit.a)
    return _presented(total, constant * int(content.LC) ** 2, roots + roots)


def _kernels(degree: int, deriv: int, a: int) -> tuple[list[Any], int, Counter[int]]:
    """Return K[-1] to K[degree], without the weight, over one constant times factors (m - root)."""
    kernels = [unweighted(k, deriv, "centre", a) if k >= deriv else (0 * SIZE, 1, Counter()) for k in range(degree + 1)]
    _, constant, roots = kernels[-1]
    lifted = [
        above * (constant // c) * prod(SIZE - root for root in (roots - own).elements()) for above, c, own in kernels
    ]
    return [0 * SIZE, *lifted], constant, roots


def _on_axis(polynomial: Any, offset: Any, window: Any) -> Any:
    return sum((value * offset**i * window**m for (i, _, m), value in polynomial.items()), PLANE.zero)


def _split(polynomial: Any, reach: int) -> tuple[Roots, Any]:
    """Take out the linear factors, by trial division."""
    roots: Roots = Counter()
    for name, window in WINDOWS.items():
        for root in range(-reach, reach + 1):
            while not polynomial.subs(window, root):
                polynomial = polynomial.exquo(window - root)
                roots[name, root] += 1
    return roots, polynomial


def _factors(roots: Roots) -> Product:
    along = {name: Counter(root for own, root in roots.elements() if own == name) for name in WINDOWS}
    return multiplied(*(renamed(in_window(1, along[name], [1], False), {"m": name}) for name in WINDOWS))


def _monomial(value: int, names: str, exponents: tuple[int, ...]) -> Product:
    return Product(int(value), tuple(Power(*pair) for pair in zip(names, exponents, strict=True) if pair[1]))


def _expanded(polynomial: Any) -> Product:
    """Write a polynomial in m and n, highest total degree first and with a positive first term."""
    terms = sorted(polynomial.items(), key=lambda term: (sum(term[0]), term[0]), reverse=True)
    content = int(polynomial.content()) * (1 if terms[0][1] > 0 else -1)
    parts = tuple(_monomial(value // content, "ijmn", powers) for powers, value in terms)
    return Product(content, parts[0].powers if len(parts) == 1 else (Power(Sum(parts)),))


def _presented(above: Any, constant: int, below: Roots) -> Quotient:
    """Collect in rising powers of i and j. Those that share a coefficient, as on a square, stand together."""
    terms = {(a, b): each for a, row in enumerate(by_offset(above)) for b, each in enumerate(by_offset(row, 1)) if each}
    lowest = [min(powers) for powers in zip(*terms, strict=True)]  # of i and of j, which go before the bracket
    sharing: dict[Any, list[Pair]] = {}
    for a, b in sorted(terms, key=lambda powers: (sum(powers), powers[1])):
        sharing.setdefault(terms[a, b], []).append((a - lowest[0], b - lowest[1]))
    reach = max(abs(root) for _, root in below)
    split = [_split(coefficient, reach) for coefficient in sharing]
    shared = reduce(and_, (roots for roots, _ in split))
    parts = []
    for (roots, rest), offsets in zip(split, sharing.values(), strict=True):
        coefficient = multiplied(_factors(roots - shared), _expanded(rest))
        monomials = added([_monomial(1, "ij", at) for at in offsets])
        parts.append(Product(coefficient.coefficient, coefficient.powers + monomials.powers))
    top = multiplied(_monomial(1, "ij", tuple(lowest)), _factors(shared - below), added(parts, MOST_UNBRACKETED))
    return cancelled(top, multiplied(Product(constant), _factors(below - shared)))
