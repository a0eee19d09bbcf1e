"""Numbers of high precision: from exact values, to keys, and linear algebra in between."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from mpmath import MPContext

from eigensheet.algebra import I, Matrix, Poly, ProblemError, Scalar, TooLarge, factors
from eigensheet.algebra.polynomials.factoring import inexact
from eigensheet.algebra.scalars.numeric import numeric_roots, precise

DIGITS = 100
mp: Any = MPContext()
mp.dps = DIGITS
NOISE = mp.mpf(10) ** -50
"""A number this much smaller than its neighbours is zero."""
_LARGEST = mp.mpf(10) ** 100
_KEPT_DIGITS = 24
_PLAINEST_DENOMINATOR = 12

Number: TypeAlias = Any
Array: TypeAlias = Any
"""A NumPy array of Numbers."""


def number(x: Scalar | int) -> Number:
    return mp.convert(precise(x, DIGITS))


def array(M: Matrix) -> Array:
    return np.array([number(x) for x in M.entries], dtype=object).reshape(M.shape)


def largest(values: Array) -> Number:
    return max(map(abs, np.ravel(values)), default=mp.zero)


def key(z: Number, scale: Number = 0) -> Scalar:
    """z as an answer. It stays exact if it is whole or a plain fraction."""
    if abs(z) > _LARGEST:
        raise TooLarge("an answer is above 1e100. Choose a shorter time or a slower system.")

    def part(x: Number) -> Scalar:
        if abs(x) <= max(NOISE * max(scale, abs(z)), 1 / _LARGEST):
            return Fraction(0)
        value = Fraction(mp.nstr(x, _KEPT_DIGITS))
        plain = value.limit_denominator(_PLAINEST_DENOMINATOR)
        return plain if abs(plain - value) * 10**20 < abs(value) < 10**9 else inexact(value)

    return part(mp.re(z)) + I * part(mp.im(z))


def key_matrix(M: Array) -> Matrix:
    scale = largest(M)
    return Matrix.of(M.shape[0], M.shape[1], lambda i, j: key(M[i, j], scale))


@dataclass(frozen=True)
class Root:
    value: Number
    times: int

    @property
    def side(self) -> int:
        """-1 left of the imaginary axis, 0 on it and 1 right of it."""
        return int(mp.sign(mp.re(self.value)))


def roots(p: Poly) -> list[Root]:
    """From right to left. The multiplicities are exact, as they come from the factors."""
    if not all(isinstance(c, Fraction) for c in p.coefficients):
        raise ProblemError(f"the roots of {p} have no closed form. Round its numbers to decimals.")
    found = []
    for factor, times in factors(p):
        for z in map(mp.convert, numeric_roots(factor.coefficients, DIGITS)):
            pair = [z, mp.conj(z)] if mp.im(z) else [mp.re(z)]
            found += [Root(x, times) for x in pair]
    return in_order(found)


def in_order(found: list[Root]) -> list[Root]:
    def place(root: Root) -> tuple[float, float, float]:
        z = complex(root.value)
        return -z.real, abs(z.imag), -z.imag

    return sorted(found, key=place)


def with_repeats(found: list[Root]) -> tuple[Scalar, ...]:
    return tuple(key(root.value) for root in found for _ in range(root.times))


def reduced(M: Array, scale: Number = 0) -> tuple[Array, list[int]]:
    """The reduced row echelon form, and its pivot columns."""
    M, small = M.copy(), NOISE * (scale or largest(M))
    pivots: list[int] = []
    for j in range(M.shape[1]):
        if (top := len(pivots)) == len(M):
            break
        best = top + int(np.argmax(abs(M[top:, j])))
        if abs(M[best, j]) > small:
            M[[top, best]] = M[[best, top]]
            M[top, j:] = M[top, j:] * (1 / M[top, j])
            for i in range(len(M)):
                if i != top and M[i, j]:
                    M[i, j:] = M[i, j:] - M[top, j:] * M[i, j]
            pivots.append(j)
    return M, pivots


def rank(M: Array, scale: Number = 0) -> int:
    return len(reduced(M, scale)[1])


def identity(n: int) -> Array:
    return np.eye(n, dtype=object) * mp.one


def kernel(M: Array) -> Array:
    form, pivots = reduced(M)
    free = [j for j in range(M.shape[1]) if j not in pivots]
    basis = identity(M.shape[1])[:, free]
    basis[pivots] = -form[: len(pivots), free]
    return basis


def solved(M: Array, right: Array) -> Array:
    """X with MX = right, for an M with independent columns."""
    n = M.shape[1]
    return reduced(np.hstack([M, right]), largest(M))[0][:n, n:]


def exponential(M: Array) -> Array:
    """By scaling and squaring, which needs no eigenvalues."""
    halvings = max(0, int(mp.mag(largest(M) * len(M) + 1))) + 8
    term = total = identity(len(M))
    M = M * mp.ldexp(1, -halvings)
    for k in range(1, 21):
        term = _product(term, M) * (mp.one / k)
        total = total + term
    for _ in range(halvings):
        total = _product(total, total)
    return total


def _product(left: Array, right: Array) -> Array:
    return np.array([[mp.fdot(row, column) for column in right.T] for row in left], dtype=object)
