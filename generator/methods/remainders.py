"""The remainder of a power of s, from the roots of the divisor where their powers are easy."""

from dataclasses import dataclass
from fractions import Fraction
from math import perm, prod

from eigensheet.algebra import ZERO, Matrix, Poly, Scalar, aside, factors

LONGEST_PERIOD = 6
"""If a power of a root of a rational quadratic is rational, one of the first six is."""


@dataclass(frozen=True)
class Condition:
    """The remainder and the power agree at the roots of `factor`, in the derivative `order`."""

    factor: Poly
    order: int
    equations: tuple[tuple[tuple[Scalar, ...], Scalar], ...]
    """The weights of the coefficients of the remainder, from the constant up, and their sum."""
    value: Poly
    """Of the power, written in a root."""
    period: int
    """The first power of a root that is rational."""
    constant: Scalar
    """That power."""


def conditions(p: Poly, power: int) -> list[Condition]:
    """As many equations as p has roots; none if the powers of some root are hard work."""
    if power <= p.degree or not all(isinstance(x, Fraction) for x in p.coefficients):
        return []
    s, found = Poly.variable(p.var), []
    for f, times in sorted(factors(p), key=lambda pair: -pair[0].degree):
        periods = [m for m in range(1, LONGEST_PERIOD + 1) if (s**m % f).degree < 1]
        if not periods or f.degree > 2 or (f.degree == 2 and times > 1):
            return []
        period, constant = periods[0], (s ** periods[0] % f)[0]
        for order in range(times):
            turns, left = divmod(power - order, period)
            value = s**left % f * (perm(power, order) * constant**turns)
            terms = [s ** max(k - order, 0) % f * perm(k, order) for k in range(p.degree)]
            equations = tuple((tuple(t[i] for t in terms), value[i]) for i in range(f.degree))
            found.append(Condition(f, order, equations, value, period, constant))
    return found


def powers_of_root(c: Condition) -> list[tuple[int, Poly]]:
    """From the square of a root λ of a quadratic factor up to its first rational power."""
    root, factor = Poly.variable("λ"), c.factor.named("λ")
    return [(k, root**k % factor) for k in range(2, c.period + 1)]


@dataclass(frozen=True)
class Nested:
    """The remainder in products of root factors, so that each condition gives one coefficient."""

    polys: list[Poly]
    weights: list[list[Scalar]]
    """A row for each equation."""
    coefficients: list[Scalar]


def nested(found: list[Condition]) -> Nested | None:
    """For three or more equations; a quadratic factor brings in two coefficients at once."""
    equations = [equation for c in found for equation in c.equations]
    if len(equations) < 3:
        return None
    s = Poly.variable(found[0].factor.var)
    polys = [
        prod((earlier.factor for earlier in found[:k]), start=s**i)
        for k, c in enumerate(found)
        for i in range(c.factor.degree)
    ]
    weights = [
        [sum((w * q[k] for k, w in enumerate(row)), ZERO) for q in polys] for row, _ in equations
    ]
    with aside():
        values = Matrix(weights).inv() @ Matrix([value] for _, value in equations)
    return Nested(polys, weights, list(values.entries))


def one_by_one(p: Poly, power: int) -> list[tuple[int, Scalar, Poly]]:
    """Each exponent above the degree of p, how many times p is taken away, and what remains."""
    s, found = Poly.variable(p.var), []
    remainder = s**p.degree - p
    for exponent in range(p.degree + 1, power + 1):
        count = remainder[p.degree - 1]
        remainder = s * remainder - p * count
        found.append((exponent, count, remainder))
    return found


def telling_point(p: Poly) -> Fraction | None:
    """A small integer at which p is so large that a wrong remainder is seldom right modulo it."""
    if not all(isinstance(x, Fraction) and x.denominator == 1 for x in p.coefficients):
        return None
    return next((k for k in map(Fraction, (2, -2, 3, -3)) if p(k) not in range(-4, 5)), None)
