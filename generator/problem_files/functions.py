"""What a formula may do with matrices. Each function gets a number as a 1 by 1 matrix."""

from __future__ import annotations

from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import cmp_to_key
from typing import Any

from eigensheet import algebra
from eigensheet.algebra import TIME, Expr, Matrix, ProblemError, RatFunc, Scalar, as_scalar
from eigensheet.generator.given import MAX_DEGREE
from eigensheet.generator.problem_files.inexact import any_roots
from eigensheet.grader.reading.structures import as_entry
from eigensheet.grader.values import limit_work


def tidy(value: Any) -> Any:
    """With common factors cancelled."""
    if isinstance(value, Matrix):
        return value.map(tidy)
    return algebra.cancel(value) if isinstance(value, Expr) and value.divisor else value


def _small(M: Matrix) -> Matrix:
    if max(M.shape) > MAX_DEGREE and min(M.shape) > MAX_DEGREE:
        raise ProblemError(f"this matrix is above the limit of {MAX_DEGREE} rows and columns.")
    if not any(map(algebra.symbols_in, M.entries)):
        limit_work(M)
    return M


def _square(M: Matrix) -> Matrix:
    if not M.is_square:
        raise ProblemError(f"a square matrix is needed, and this one is {M.nrows}×{M.ncols}.")
    return _small(M)


def _inverse(M: Matrix) -> Matrix:
    if not _square(M).is_invertible:
        raise ProblemError("this matrix has no inverse. Exclude that with 'require'.")
    return M.inv()


def _exponential(M: Matrix) -> Matrix:
    """Of At, or of a constant matrix."""
    if not any("t" in algebra.symbols_in(x) for x in _square(M).entries):
        return algebra.expm(M).map(lambda x: algebra.substitute(x, {"t": algebra.ONE}))
    A = tidy(M / TIME)
    if any("t" in algebra.symbols_in(x) for x in A.entries):
        raise ProblemError("expm takes a constant matrix, or one times t.")
    return algebra.expm(A)


def _rational(x: Scalar | Matrix) -> RatFunc:
    x = as_entry(x, 0)
    found = algebra.as_ratfunc(x, "z" if "z" in algebra.symbols_in(x) else "s")
    if found is None or "t" in algebra.symbols_in(x):
        raise ProblemError("a polynomial or a rational function of s is needed here.")
    return found


def _at(M: Matrix, letter: Matrix, value: Matrix) -> Matrix:
    return M.map(lambda x: algebra.substitute(tidy(x), {_letter(letter): as_entry(value, 0)}))


def _letter(M: Matrix) -> str:
    found = algebra.symbols_in(as_entry(M, 0))
    if len(found) != 1 or as_entry(M, 0) != algebra.symbol(min(found)):
        raise ProblemError("the second thing in the brackets must be a letter, such as s.")
    return min(found)


def _ordered(M: Matrix) -> list[Scalar]:
    if any(algebra.symbols_in(x) or algebra.imag(x) for x in M.entries):
        raise ProblemError("only real numbers have an order. Take real(...) or abs(...) first.")
    return sorted(M.entries, key=cmp_to_key(_compare))


def _compare(a: Scalar, b: Scalar) -> int:
    return algebra.sign(a - b)


def _each(function: Callable[[Any], Any]) -> Callable[[Matrix], Any]:
    return lambda M: function(M[0, 0]) if M.shape == (1, 1) else M.map(function)


def _pair(A: Matrix, B: Matrix) -> tuple[Matrix, Matrix]:
    if _square(A).nrows != B.nrows:
        raise ProblemError("the sizes of the two matrices do not fit. Check their order.")
    return A, B


def _rounded(M: Matrix, digits: Matrix, way: str | None = None) -> Any:
    count = as_entry(digits, 0)
    if count not in range(1, 13):
        raise ProblemError("the second thing in the brackets is the digits, from 1 to 12.")
    style = f".{count}g"

    def part(x: float) -> Fraction:
        if way is None:
            return Fraction(format(x, style))
        # Fourteen digits drop the noise that would push an exact value to its neighbour.
        return Fraction(Context(int(str(count)), way).create_decimal(f"{x:.14g}"))

    def one(x: Scalar) -> Scalar:
        if algebra.symbols_in(x):
            return x
        z = algebra.approx(x)
        return part(z.real) + algebra.I * part(z.imag)

    return _each(one)(M)


def _damping(poles: Matrix) -> Scalar:
    """The least damping ratio, to ten digits. A pole at the origin has none."""
    if any(map(algebra.symbols_in, poles.entries)):
        raise ProblemError("damping takes poles that are numbers.")
    least = min(-z.real / (abs(z) or 1) for z in map(algebra.approx, poles.entries))
    return Fraction(f"{least:.10g}")


LISTS = ("eig", "roots", "poles")
"""These give a list, which counts as a column inside a larger formula."""
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "det": lambda M: _square(M).det(),
    "inv": _inverse,
    "rank": lambda M: _small(M).rank(),
    "trace": lambda M: _square(M).trace(),
    "eig": lambda M: any_roots(algebra.charpoly(_square(M))),
    "charpoly": lambda M: algebra.charpoly(_square(M)),
    "minpoly": lambda M: algebra.minpoly(_square(M)),
    "expm": _exponential,
    "null": lambda M: _small(M).kernel(),
    "image": lambda M: _small(M).image(),
    "ctrb": lambda A, B: algebra.ctrb(*_pair(A, B)),
    "obsv": lambda A, C: algebra.ctrb(*_pair(A.T, C.T)).T,
    "lyap": lambda A, N: algebra.lyapunov(*_pair(A, _square(N))),
    "roots": lambda p: any_roots(_rational(p).num),
    "poles": lambda G: any_roots(algebra.pole_polynomial(G.map(_rational))),
    "numerator": lambda G: _rational(G).num,
    "denominator": lambda G: _rational(G).den,
    "degree": lambda p: max(_rational(p).num.degree, 0),
    "damping": _damping,
    "rounded": lambda M, digits: _rounded(M, digits),
    "rounded_down": lambda M, digits: _rounded(M, digits, ROUND_FLOOR),
    "rounded_up": lambda M, digits: _rounded(M, digits, ROUND_CEILING),
    "laplace": _each(lambda f: as_scalar(algebra.laplace(f))),
    "ilaplace": _each(lambda F: algebra.inverse_laplace(_rational(F))),
    "diff": lambda M, x: M.map(lambda f: algebra.derivative(f, _letter(x))),
    "subs": _at,
    "real": _each(algebra.real),
    "imag": _each(algebra.imag),
    "abs": _each(algebra.absolute),
    "min": lambda M: _ordered(M)[0],
    "max": lambda M: _ordered(M)[-1],
    "sum": lambda M: sum(M.entries, algebra.ZERO),
    "norm": lambda M: algebra.sqrt(
        sum((x * algebra.conjugate(x) for x in M.entries), algebra.ZERO)
    ),
}
