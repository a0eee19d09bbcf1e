"""Values of each kind: their normal form, their entries and their size."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    ZERO,
    Expr,
    IntervalSet,
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    TooLarge,
    as_poly,
    as_ratfunc,
    as_scalar,
    as_signal,
    equal,
    has_letters,
    hstack,
    is_algebraic,
    rational_approx,
    sqrt,
)
from eigensheet.algebra.regions.region import NOWHERE, Region
from eigensheet.algebra.scalars.forms import IMAGINARY, UNIT, terms_of
from eigensheet.grader.kinds import Kind

MAX_ORDER = 24
"""The most rows or columns of an answer whose size is the student's choice."""
MAX_IRRATIONALS = 24
MAX_DIVISORS = 4
MAX_BITS = 700
MAX_SURDS = 8


class YesNo(str):
    """The word yes or no, which is also true or false."""

    def __bool__(self) -> bool:
        return self == "yes"


def as_kind(value: Any, kind: Kind) -> Any:
    """The value in the form that the reader gives for this kind. Anything empty is None.

    >>> as_kind([1, 2], Kind("vector")), as_kind(3, Kind("matrix")), as_kind([], Kind("multiset"))
    ((Fraction(1, 1), Fraction(2, 1)), [3], None)
    """
    if kind.shape == "choice":
        word = ("yes" if value else "no") if isinstance(value, bool) else value
        return YesNo(word) if word in ("yes", "no") else word
    if value is None:
        return None
    if kind.shape == "range":
        is_empty = value == NOWHERE if isinstance(value, Region) else not value.intervals
        return None if is_empty else value
    if kind.shape in ("vector", "multiset"):
        items = tuple(value) if isinstance(value, Iterable) else entries(value)
        return tuple(_as_entry(x, kind) for x in items) or None
    if kind.shape == "scalar":
        (only,) = entries(value)
        return _as_entry(only, kind)
    if isinstance(value, (list, tuple)):
        listed = value and isinstance(value[0], Matrix)
        value = hstack(*value) if listed else Matrix(value)
    elif not isinstance(value, Matrix):
        value = Matrix([[value]])
    return value.map(lambda x: _as_entry(x, kind)) if value.entries else None


def _as_entry(x: Any, kind: Kind) -> Any:
    if kind.entries == "polynomial":
        found: Any = x if isinstance(x, Poly) else as_poly(as_scalar(x), kind.variable)
    elif kind.entries == "rational":
        polynomial = isinstance(x, (Poly, RatFunc))
        found = RatFunc.of(x) if polynomial else as_ratfunc(as_scalar(x), kind.variable)
    else:
        signal = as_signal(as_scalar(x)) if kind.entries == "time" else None
        found = as_scalar(x) if signal is None else signal
    if found is None:
        raise ValueError(f"{x} is not of the kind {kind.entries}")
    return found


def entries(value: Any) -> tuple[Any, ...]:
    """The entries row by row, or the ends of a range."""
    if isinstance(value, Matrix):
        return value.entries
    if isinstance(value, IntervalSet):
        return tuple(value.ends)
    if value is None or isinstance(value, (str, Region)):
        return ()
    return tuple(value) if isinstance(value, (tuple, list)) else (value,)


def refilled(value: Any, items: Sequence[Any]) -> Any:
    """A matrix, tuple or single entry like `value`, with these entries."""
    if isinstance(value, Matrix):
        return Matrix.of(*value.shape, lambda i, j: items[i * value.ncols + j])
    return tuple(items) if isinstance(value, tuple) else items[0]


def outline(value: Any) -> Any:
    """What two values must share before their entries are worth comparing."""
    if isinstance(value, Matrix):
        return value.shape
    if isinstance(value, IntervalSet):
        return [
            (p.low is None, p.high is None, p.low_closed, p.high_closed) for p in value.intervals
        ]
    if value is None or isinstance(value, str):
        return value
    return len(entries(value))


def same_entry(x: Any, y: Any) -> bool:
    """Exact equality of two scalars, polynomials or rational functions."""
    if x == y:
        return True
    if type(x) is type(y) and _has_rational_coefficients(x) and _has_rational_coefficients(y):
        return False
    return equal(as_scalar(x), as_scalar(y))


def _has_rational_coefficients(x: Any) -> bool:
    if isinstance(x, RatFunc):
        return _has_rational_coefficients(x.num) and _has_rational_coefficients(x.den)
    if isinstance(x, Poly):
        return all(isinstance(c, Fraction) for c in x.coefficients)
    return isinstance(x, Fraction)


def scalars(nested: Any) -> list[Scalar]:
    """Every scalar in a matrix, a polynomial, or a collection of such things."""
    if isinstance(nested, (int, Fraction, Expr, Poly, RatFunc)):
        return [as_scalar(nested)]
    items = nested.entries if isinstance(nested, Matrix) else nested
    return [x for item in items for x in scalars(item)]


def vanishes(nested: Any) -> bool:
    return all(not x or equal(x, ZERO) for x in scalars(nested))


def parts(x: Scalar) -> tuple[Fraction, Fraction]:
    """The real and imaginary parts of a number: exact if rational, otherwise to 50 digits."""
    if isinstance(x, Expr) and not x.divisor and all(m in (UNIT, IMAGINARY) for m in x.terms):
        return x.terms.get(UNIT, ZERO), x.terms.get(IMAGINARY, ZERO)
    return rational_approx(x)


def magnitude(x: Scalar) -> Fraction:
    """The modulus of a number, within a factor of sqrt(2). It cannot overflow."""
    a, b = parts(x)
    return abs(a) + abs(b)


def limit_work(*values: Any) -> None:
    """Refuse, before any products are formed, what no hand calculation leads to."""
    if any(isinstance(v, Matrix) and max(v.shape) > MAX_ORDER for v in values):
        raise TooLarge(f"a matrix may have at most {MAX_ORDER} rows and columns here")
    numbers = [as_scalar(x) for value in values for x in entries(value)]
    limit_irrationals(numbers)
    coefficients = (c for x in numbers for c in terms_of(x).values())
    if any(c.numerator.bit_length() + c.denominator.bit_length() > MAX_BITS for c in coefficients):
        raise TooLarge("its numbers have too many digits")


def limit_irrationals(numbers: Sequence[Scalar]) -> None:
    """Formulas in letters have many terms by nature. The budget of steps limits those."""
    numbers = [x for x in numbers if not has_letters(x)]
    divisors = [x.divisor for x in numbers if isinstance(x, Expr) and x.divisor]
    monomials = {m for x in (*numbers, *divisors) for m in terms_of(x)}
    if len(monomials) > MAX_IRRATIONALS or len(divisors) > MAX_DIVISORS:
        raise TooLarge("it holds too many different irrational numbers")


def can_eliminate(*matrices: Matrix) -> bool:
    """Whether the entries lie in a number field that is small enough for row reduction."""
    numbers = [x for M in matrices for x in M.entries]
    if not all(is_algebraic(x) for x in numbers):
        return False
    field = {1}
    for radicand in {abs(m[0]) for x in numbers for m in terms_of(x)}:
        if radicand not in field:
            field |= {next(iter(terms_of(sqrt(radicand) * sqrt(r))))[0] for r in field}
        if len(field) > MAX_SURDS:
            return False
    return True


def is_trivial_matrix(M: Matrix) -> bool:
    """Zero, or a multiple of the identity."""
    if not M.is_square or M.nrows == 1:
        return M.is_zero
    return all(x == M[0, 0] if k % (M.nrows + 1) == 0 else not x for k, x in enumerate(M.entries))


def is_degenerate(value: Any) -> bool:
    """Whether it is zero throughout or an identity matrix, as people type who have no answer."""
    if isinstance(value, Matrix) and value.is_square and value.nrows > 1 and value[0, 0] == 1:
        return is_trivial_matrix(value)
    return not isinstance(value, IntervalSet) and bool(entries(value)) and not any(entries(value))


def is_stand_in(M: Matrix, key: Matrix | None) -> bool:
    """Whether a wrong matrix is trivial, or is a filler that has little to do with the key.

    A filler is one number throughout, or only picks out and reorders rows or columns.
    """
    if is_trivial_matrix(M):
        return True
    if key is None or M.shape != key.shape or min(M.shape) == 1 or M in (key.T, -key):
        return False
    picks = all(sum(map(bool, line)) <= 1 for line in (*M.rows, *M.T.rows))
    sizes = {x for x in M.entries if x or not picks}
    kept = [x == y for x, y in zip(M.entries, key.entries, strict=True) if y]
    return len(sizes) == 1 and 2 * sum(kept) < len(kept) > max(M.shape)
