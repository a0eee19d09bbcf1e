"""The controllability Gramian over an infinite horizon, integrated or from its equation."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations_with_replacement
from math import factorial
from operator import mul

from eigensheet.algebra import ZERO, Matrix, ProblemError, Scalar, eye, modes, real, sign
from eigensheet.algebra.scalars.expressions import summand_value, summands
from eigensheet.algebra.scalars.forms import Summand


@lru_cache(maxsize=256)
def to_infinity(f: Scalar) -> Scalar:
    """The integral from zero to infinity of a sum of decaying modes.

    >>> from eigensheet.algebra import TIME, exp
    >>> print(to_infinity(TIME * exp(-2 * TIME)))
    1/4
    """
    terms = modes(f)
    if terms is None or any(sign(real(term.rate)) >= 0 for term in terms):
        raise ProblemError("the integrand does not decay, so the integral does not converge")
    return sum(
        (m.coefficient * factorial(m.power) / (-m.rate) ** (m.power + 1) for m in terms), ZERO
    )


@dataclass(frozen=True)
class Entry:
    row: int
    column: int
    integrand: Scalar
    coefficients: tuple[Scalar, ...]
    integrals: tuple[Scalar, ...]
    """Of the functions that the coefficients multiply."""


@dataclass(frozen=True)
class Gramian:
    response: Matrix
    """e^(At) B."""
    table: tuple[tuple[Scalar, Scalar], ...]
    """Each function that occurs in an integrand, with its integral."""
    entries: tuple[Entry, ...]
    """On and above the diagonal."""
    value: Matrix


def gramian(expAt: Matrix, B: Matrix) -> Gramian:
    response, n = expAt @ B, B.nrows
    entries, values = [], {}
    occurring: dict[Scalar, Summand] = {}
    for i, j in combinations_with_replacement(range(n), 2):
        integrand = (response[i, :] @ response[j, :].T)[0, 0]
        terms = {summand_value(term): term for term in summands(integrand)}
        coefficients = tuple(term.coefficient for term in terms.values())
        integrals = tuple(map(to_infinity, terms))
        entries.append(Entry(i, j, integrand, coefficients, integrals))
        values[i, j] = values[j, i] = sum(map(mul, coefficients, integrals), ZERO)
        occurring |= terms
    table = tuple((f, to_infinity(f)) for f in sorted(occurring, key=lambda f: occurring[f].place))
    return Gramian(response, table, tuple(entries), Matrix.of(n, n, lambda i, j: values[i, j]))


def lyapunov_equations(A: Matrix, N: Matrix) -> list[tuple[tuple[Scalar, ...], Scalar]]:
    """AW + WA' = -N on and above the diagonal: the coefficients of those entries, and the value."""
    n = A.nrows
    places = list(combinations_with_replacement(range(n), 2))
    units = [eye(n)[:, i] @ eye(n)[j, :] for i, j in places]
    images = [A @ (E if E == E.T else E + E.T) for E in units]
    return [(tuple(M[i, j] + M[j, i] for M in images), -N[i, j]) for i, j in places]
