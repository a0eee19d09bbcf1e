"""Stability tests by hand: the ε of the Routh table, Kharitonov's tests, Lyapunov's equations."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import pairwise

from eigensheet.algebra import (
    IntervalSet,
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    approx,
    content,
    decided,
    is_hurwitz,
    sign,
)
from eigensheet.generator.methods.retired import diagonal_first as diagonal_first
from eigensheet.generator.steps import determinant as determinant
from eigensheet.generator.steps.parameters import StableRange
from eigensheet.generator.steps.routh import RouthTable, Row, first_rows, next_row, routh_table
from eigensheet.generator.steps.spectrum import Eigenspace

EPSILON = RatFunc(Poly.variable("epsilon"))
# Of p++, p+-, p-+ and p--, those that decide a positive family (Anderson, Jury and Mansour).
_DECISIVE = {1: (), 2: (), 3: (1,), 4: (1, 0), 5: (1, 0, 2)}


def are_rational(entries: Sequence[object]) -> bool:
    return all(isinstance(x, Fraction | int) for x in entries)


def _lowest(p: Poly) -> Poly:
    """The term of lowest degree."""
    k = next(k for k, c in enumerate(p.coefficients) if c)
    return Poly(p.coefficients[: k + 1], p.var)


def _sign_near_zero(f: RatFunc) -> int:
    return sign(_lowest(f.num).lead) * sign(_lowest(f.den).lead)


@dataclass(frozen=True)
class Completed:
    """A Routh table carried past its zeros, with entries that are functions of a small ε > 0."""

    p: Poly
    symmetric: Poly | None
    """A factor split off first, since ε could move its roots off the imaginary axis."""
    rows: tuple[Row, ...]

    @property
    def signs(self) -> list[int]:
        return [_sign_near_zero(row.entries[0]) for row in self.rows]

    @property
    def changes(self) -> int:
        return sum(a != b for a, b in pairwise(self.signs))

    @property
    def leading_terms(self) -> dict[int, RatFunc]:
        """By row, what a first entry is close to for a small ε, where that is simpler."""
        near = ((row, RatFunc(_lowest(row.at(0).num), _lowest(row.at(0).den))) for row in self.rows)
        return {row.power: term for row, term in near if term != row.at(0)}


def _with_epsilon(p: Poly) -> tuple[Row, ...]:
    top, row = first_rows([EPSILON * 0 + c for c in p.coefficients])
    rows = [top]
    while True:
        if row.vanished:
            slopes = ((row.power + 1 - 2 * j) * rows[-1].at(j) for j in range(len(row.entries)))
            row = Row(row.power, tuple(slopes), row.entries)
        elif not row.entries[0]:
            row = Row(row.power, (EPSILON, *row.entries[1:]), row.entries)
        rows.append(row)
        if not row.power:
            return tuple(rows)
        row = next_row(*rows[-2:])


def as_found(row: Row) -> Poly:
    """The polynomial of a row as the rule gave it, before any replacement."""
    return Row(row.power, row.plain).poly


def completed(table: RouthTable) -> Completed | None:
    """The table by the ε method. None where that is not needed, or cannot be trusted."""
    if all(row.vanished for row in table.replaced) or not are_rational(table.p.coefficients):
        return None
    p, symmetric, right = table.p, None, table.right
    shared = table.rows[0].poly.gcd(as_found(table.rows[1])).monic()
    if shared.degree and not table.replaced[0].vanished:
        if shared.degree > 2:
            return None
        p, symmetric, right = p // shared, shared, right - (sign(shared[0]) < 0)
    found = Completed(p, symmetric, _with_epsilon(p))
    return found if found.changes == right else None


@dataclass(frozen=True)
class Tests:
    """Kharitonov's polynomials are named by their places in p++, p+-, p-+, p--."""

    needed: tuple[int, ...]
    """Those that decide the family."""
    wrong_sign: tuple[int, int] | None = None
    """A polynomial, and a power whose coefficient lacks the sign of the leading one."""


def kharitonov(four: Sequence[Poly]) -> Tests:
    signs = {
        (i, power): decided(partial(sign, c * p.lead))
        for i, p in enumerate(four)
        for power, c in enumerate(p.coefficients)
    }
    if wrong := next((place for place, side in signs.items() if side in (0, -1)), None):
        return Tests((), wrong)
    side = decided(partial(sign, four[0].lead))
    if None in (side, *signs.values()) or four[0].degree not in _DECISIVE:
        return Tests((1, 0, 2, 3))
    return Tests(tuple(i if side == 1 else 3 - i for i in _DECISIVE[four[0].degree]))


@dataclass(frozen=True)
class Numerator:
    """A difference of two products, in which the first factor of `second` may be squared."""

    first: tuple[Scalar, Scalar]
    second: tuple[Scalar, Scalar]
    is_squared: bool = False

    @property
    def value(self) -> Scalar:
        (w, x), (y, z) = self.first, self.second
        return w * x - (y * y if self.is_squared else y) * z


def routh_numerators(p: Poly) -> list[Numerator]:
    """Of the computed Routh entries, down to one in the first column that is not positive.

    There are none unless p has positive rational coefficients and a degree from 3 to 5.
    """
    a, n = p.coefficients, p.degree
    if not (3 <= n <= 5 and are_rational(a) and all(sign(x) > 0 for x in a)):
        return []
    b = Numerator((a[n - 1], a[n - 2]), (a[n], a[n - 3]))
    if n == 3 or sign(b.value) <= 0:
        return [b]
    if n == 4:
        return [b, Numerator((b.value, a[1]), (a[3], a[0]), is_squared=True)]
    b2 = Numerator((a[4], a[1]), (a[5], a[0]))
    c = Numerator((b.value, a[2]), (a[4], b2.value))
    d = Numerator((c.value, b2.value), (b.value, a[0]), is_squared=True)
    return [b, b2, c, d] if sign(c.value) > 0 else [b, b2, c]


def first_column(p: Poly) -> Sequence[Scalar]:
    """Of the Routh table, down to the end or to the first zero."""
    return routh_table(p).plain_column


def failing_at_once(four: Sequence[Poly]) -> int | None:
    """The place of a positive polynomial whose first computed Routh entry is not positive."""
    for i, p in enumerate(four):
        if p.degree > 3 and are_rational(p.coefficients):
            *_, d, c, b, a = p.coefficients
            if all(sign(x) > 0 for x in (a, b, c, d)) and sign(b * c - a * d) <= 0:
                return i
    return None


def whole_rows(p: Poly) -> list[tuple[Row, Scalar]]:
    """The table of a positive p, scaled to whole numbers, down to a pivot that is not positive.

    With each row comes the positive number that its cross products were divided by.
    """
    found: list[tuple[Row, Scalar]] = [(row, Fraction(1)) for row in first_rows(p.coefficients)]
    while found[-1][0].power and sign(pivot := found[-1][0].at(0)) > 0:
        row = next_row(found[-2][0], found[-1][0])
        products = [x * pivot for x in row.entries]
        divisor = content(*products) if row.power > 1 else Fraction(1) if row.power else pivot
        divisor = divisor or Fraction(1)
        found.append((Row(row.power, tuple(x / divisor for x in products)), divisor))
    return found


@dataclass(frozen=True)
class Demand:
    """What one row of a table with a parameter asks: that `entry` has the sign `side`."""

    power: int
    entry: RatFunc
    side: int
    holds: IntervalSet | None
    """None if that has no closed form."""
    denominator: tuple[Poly, int] | None = None
    """One that is left out of `entry`, with the sign that the other rows give it."""


def possible_signs(found: StableRange) -> list[int]:
    """The signs that the whole first column could have, judging by its constant entries."""
    fixed = {sign(f.num[0]) for f in found.column if not f.num.degree and not f.den.degree}
    return [side for side in (1, -1) if -side not in fixed]


def demands(found: StableRange, wanted: int) -> list[Demand]:
    """The simplest conditions first, each once, and none after they contradict one another."""
    rows = {row.entries[0]: row.power for row in reversed(found.rows)}
    result: list[Demand] = []
    known: IntervalSet | None = None
    for entry in sorted(rows, key=lambda f: (f.den.degree, f.num.degree, -rows[f])):
        if not entry.num.degree and not entry.den.degree:
            continue
        demand = Demand(rows[entry], entry, wanted, found.alone(entry, wanted))
        for side in [1, -1] if entry.den.degree else []:
            where = found.alone(RatFunc(entry.den), side)
            if known is not None and where is not None and known & where == known:
                top, needs = RatFunc(entry.num), side * wanted
                demand = Demand(rows[entry], top, needs, found.alone(top, needs), (entry.den, side))
        result.append(demand)
        if demand.holds is not None:
            known = demand.holds if known is None else known & demand.holds
            if not known.intervals:
                break
    return result


def axis_crossing(
    coefficients: Sequence[Poly], ends: Sequence[Scalar]
) -> tuple[Scalar, Poly] | None:
    """A rational end of a stable range and the polynomial there, preferably one that oscillates."""
    found = [(k, Poly(c(k) for c in coefficients)) for k in ends if are_rational([k])]
    usable = [(k, p) for k, p in found if p.degree == len(coefficients) - 1 and not is_hurwitz(p)]
    return min(usable, key=lambda pair: not pair[1][0], default=None)


def oscillating(p: Poly) -> Poly | None:
    """The row s^2 of the table, if its roots are imaginary and the first zero is the row below."""
    if p.degree < 3 or not are_rational(p.coefficients):
        return None
    table = routh_table(p)
    if [row.power for row in table.replaced] != [1] or table.on_axis != 2:
        return None
    return table.rows[-3].poly


def _is_whole(z: complex) -> bool:
    return z.real.is_integer() and z.imag.is_integer()


def images(A: Matrix, spaces: Sequence[Eigenspace]) -> list[tuple[int, Scalar, Sequence[Scalar]]]:
    """To check by hand: the number of each eigenvector q, its eigenvalue, and Aq.

    Those with surds are left out, and so is the second of a conjugate pair.
    """
    pairs = [(space, q) for space in spaces for q in space.basis.columns]
    return [
        (number, space.value, (A @ q).entries)
        for number, (space, q) in enumerate(pairs, 1)
        if A.nrows < 5 and space.kernel and are_rational(A.entries)
        if are_rational([space.value]) or _is_whole(approx(space.value))
    ]
