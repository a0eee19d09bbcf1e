"""Factors and roots of polynomials, and where the roots lie."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations
from math import gcd

from eigensheet.algebra.budget import unmetered
from eigensheet.algebra.errors import NoClosedForm, ProblemError
from eigensheet.algebra.letters import (
    assume_nonzero,
    declared,
    either_root,
    has_letters,
    variables_in,
)
from eigensheet.algebra.polynomials.arithmetic import Poly, as_poly
from eigensheet.algebra.scalars.calculus import factored
from eigensheet.algebra.scalars.expressions import (
    I,
    Scalar,
    conjugate,
    from_atom,
    imag,
    real,
    sign,
)
from eigensheet.algebra.scalars.forms import ZERO, content, is_algebraic, new_atom
from eigensheet.algebra.scalars.numeric import approx, numeric_roots

_LIKELY_ROOTS = [(p, q) for q in range(1, 13) for p in range(-24, 25) if gcd(p, q) == 1]


def factors(p: Poly) -> list[tuple[Poly, int]]:
    """The monic factors that are irreducible over the rationals, with their multiplicities.

    Declared letters count as rational. Other irrational coefficients leave a polynomial whole.

    >>> factors(Poly([0, 2, 4, 2]))
    [(s, 1), (s + 1, 2)]
    """
    if p.degree < 1:
        return []
    if has_letters(*p.coefficients):
        parts = ((as_poly(part, p.var), n) for part, n in factored(p.expr())[1])
        found = [(part.monic(), n) for part, n in parts if part and part.degree > 0]
        if sum(part.degree * n for part, n in found) == p.degree:
            return sorted(found, key=lambda item: (item[0].degree, bool(item[0][0]), repr(item)))
    if not all(isinstance(c, Fraction) for c in p.coefficients):
        return [(p.monic(), 1)]
    scale = content(*p.coefficients)
    whole = tuple(int(c / scale) for c in p.coefficients)  # type: ignore[arg-type]
    return [(factor.named(p.var), times) for factor, times in _integer_factors(whole)]


@lru_cache(maxsize=4096)
@unmetered()
def _integer_factors(coefficients: tuple[int, ...]) -> list[tuple[Poly, int]]:
    # Drawn problems split by trial and the quadratic formula, which saves importing SymPy.
    rest = Poly(coefficients).monic()
    found: Counter[Poly] = Counter()
    last, degree = next(filter(None, coefficients)), len(coefficients) - 1
    for p, q in _LIKELY_ROOTS:
        if coefficients[-1] % q or (p and last % p):
            continue
        if not sum(c * p**k * q ** (degree - k) for k, c in enumerate(coefficients)):
            while not rest(root := Fraction(p, q)):
                found[linear := Poly((-root, 1))] += 1
                rest //= linear
    if rest.degree > 2:
        from sympy import ZZ
        from sympy.polys.factortools import dup_factor_list

        scale = content(*rest.coefficients)
        whole = [ZZ(int(c / scale)) for c in reversed(rest.coefficients)]  # type: ignore[arg-type]
        for factor, times in dup_factor_list(whole, ZZ)[1]:
            found[Poly(int(c) for c in reversed(factor)).monic()] += times
    elif rest.degree == 2 and isinstance((pair := _solve(rest))[0], Fraction):
        found.update(Poly((-root, 1)) for root in pair)
    elif rest.degree > 0:
        found[rest] += 1
    return sorted(
        found.items(),
        key=lambda item: (item[0].degree, bool(item[0][0]), item[0].coefficients[::-1]),
    )


def _solve(p: Poly) -> list[Scalar]:
    """The roots of a monic factor."""
    if p.degree == 1:
        return [-p[0]]
    found: list[Scalar] = []
    if p.degree == 2:
        offset = either_root(p[1] * p[1] / 4 - p[0])
        found = [-p[1] / 2 + offset, -p[1] / 2 - offset]
    elif p.degree == 4:
        centre = -p[3] / 4
        even = p(Poly((centre, 1), p.var))
        if not even[1]:
            squares = _solve(Poly(even.coefficients[::2]))
            found = [centre + side * either_root(x) for x in squares for side in (1, -1)]
    if not found or not all(is_algebraic(root) or has_letters(root) for root in found):
        raise NoClosedForm(
            f"the roots of {p} are neither rational nor quadratic surds, so they have no exact "
            "form that is fit for hand work"
        )
    return found


def in_order(values: Iterable[Scalar]) -> list[Scalar]:
    """From right to left in the plane, with each upper number before its conjugate."""

    def place(x: Scalar) -> tuple[float, float, float]:
        z = approx(x, declared().point)
        return -round(z.real, 12), round(abs(z.imag), 12), -z.imag

    return sorted(values, key=place)


def roots(p: Poly) -> list[Scalar]:
    """All roots, with repeats. ProblemError if they need more than square roots.

    >>> roots(Poly([5, 2, 1]))
    [-1 + 2j, -1 - 2j]
    """
    if any(map(variables_in, p.coefficients)):
        raise ProblemError(f"the roots of {p} depend on a parameter")
    found = in_order(root for factor, times in factors(p) for root in _solve(factor) * times)
    if has_letters(*found):
        assume_nonzero(*(a - b for a, b in combinations(found, 2)))
    return found


def all_roots(p: Poly) -> list[Scalar]:
    """As `roots`, but one that has no closed form is a number of its own, known to any precision.

    Such a number can be compared and rounded. Arithmetic does not know the equation that it
    solves, so it is of no use in an elimination.

    >>> all_roots(Poly([-2, 0, 0, 1]))
    [1.25992, -0.629961 + 1.09112j, -0.629961 - 1.09112j]
    """
    if not all(isinstance(c, Fraction) for c in p.coefficients):
        return roots(p)
    return in_order(x for factor, times in factors(p) for x in _isolated(factor) * times)


def _root_part(coefficients: tuple[Fraction, ...], order: int) -> Scalar:
    atom = new_atom("root", order=order, name=f"root{order}{coefficients}")
    atom.coefficients = coefficients
    return from_atom(atom)


def inexact(x: Fraction) -> Scalar:
    """A number of which x is a close approximation. Like a root, it is written rounded."""
    return _root_part((-abs(x), Fraction(1)), 0) * sign(x)


def _isolated(p: Poly) -> list[Scalar]:
    with suppress(ProblemError):
        return _solve(p)
    coefficients = tuple(c for c in p.coefficients if isinstance(c, Fraction))
    part = partial(_root_part, coefficients)
    found: list[Scalar] = []
    for k, z in enumerate(numeric_roots(coefficients)):
        x = part(2 * k) if z.real else ZERO
        found += [x + side * I * part(2 * k + 1) for side in (1, -1)] if z.imag else [x]
    return found


def multiplicities(values: Iterable[Scalar]) -> list[tuple[Scalar, int]]:
    """Each distinct value with its count, in order of first appearance."""
    values = list(values)
    return [(x, values.count(x)) for i, x in enumerate(values) if x not in values[:i]]


def is_hurwitz(p: Poly) -> bool:
    """Whether every root has a negative real part, by Routh's recursion: no root is needed."""
    if not p:
        return False
    p = p.monic()
    if any(imag(c) for c in p.coefficients):
        p = p * Poly((conjugate(c) for c in p.coefficients), p.var)
    upper, lower = list(p.coefficients[::-2]), list(p.coefficients[-2::-2])
    for _ in range(p.degree):
        if sign(lower[0]) <= 0:
            return False
        ratio = upper[0] / lower[0]
        padded = [*lower[1:], *[ZERO] * len(upper)]
        upper, lower = lower, [a - ratio * b for a, b in zip(upper[1:], padded, strict=False)]
    return True


def half_plane(x: Scalar) -> int:
    """-1 left of the imaginary axis, 0 on it and 1 right of it."""
    return sign(real(x))


def disc(x: Scalar) -> int:
    """-1 inside the unit circle, 0 on it and 1 outside it."""
    return sign(x * conjugate(x) - 1)
