"""The remainder of a power of s, from the roots of the divisor where their powers are easy."""

from dataclasses import dataclass
from fractions import Fraction
from math import perm, prod

from eigensheet.algebra import ZERO, Matrix, Poly, Scalar, aside, factors
from eigensheet.generator.steps.substitution import Solved, substitution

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
    for f, times in factors(p):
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


@dataclass(frozen=True)
class Nested:
    """The remainder in products of root factors, so that each condition gives one coefficient."""

    polys: list[Poly]
    weights: list[list[Scalar]]
    """A row for each condition."""
    coefficients: list[Scalar]


def nested(found: list[Condition]) -> Nested | None:
    """For three or more conditions, all at rational roots."""
    if len(found) < 3 or any(c.factor.degree > 1 for c in found):
        return None
    one = found[0].factor ** 0
    polys = [prod((c.factor for c in found[:k]), start=one) for k in range(len(found))]
    weights = [
        [sum((w * q[k] for k, w in enumerate(c.equations[0][0])), ZERO) for q in polys]
        for c in found
    ]
    with aside():
        values = Matrix(weights).inv() @ Matrix([c.equations[0][1]] for c in found)
    return Nested(polys, weights, list(values.entries))


def eliminated(found: list[Condition]) -> tuple[Matrix, Solved] | None:
    """The equations, highest power first, and their solution, if three unknowns are coupled."""
    rows = [[*weights[::-1], value] for c in found for weights, value in c.equations[::-1]]
    if sum(sum(map(bool, row[:-1])) > 1 for row in rows) < 3:
        return None
    with aside():
        return Matrix(rows), substitution(Matrix(rows))


def one_by_one(p: Poly, power: int) -> list[tuple[int, Scalar, Poly]]:
    """Each exponent above the degree of p, how many times p is taken away, and what remains."""
    s, found = Poly.variable(p.var), []
    remainder = s**p.degree - p
    for exponent in range(p.degree + 1, power + 1):
        count = remainder[p.degree - 1]
        remainder = s * remainder - p * count
        found.append((exponent, count, remainder))
    return found
