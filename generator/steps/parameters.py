"""For which values of a real parameter k a polynomial is stable, or a matrix loses rank."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import prod

from eigensheet.algebra import (
    ZERO,
    Interval,
    IntervalSet,
    Matrix,
    Poly,
    ProblemError,
    RatFunc,
    Scalar,
    factors,
    in_order,
    is_hurwitz,
    real_roots,
    sign,
)
from eigensheet.generator.steps.elimination import Determinant, Reduction, determinant, reduction
from eigensheet.generator.steps.routh import Row, first_rows, next_row

ONE_IN_K = Poly((1,), "k")


def _split(polynomials: Iterable[Poly]) -> tuple[list[Scalar], list[Poly]]:
    """The real roots that square roots can express, ascending; the factors that hold the others."""
    found, hard = [], []
    for factor in dict.fromkeys(f for p in polynomials for f, _ in factors(p)):
        try:
            found += real_roots(factor)
        except ProblemError:
            hard.append(factor)
    return in_order(dict.fromkeys(found))[::-1], hard


def _between_roots(polynomials: Iterable[Poly]) -> list[Fraction]:
    """A rational point in each of the gaps that the real roots of the polynomials leave."""
    from sympy import QQ
    from sympy.polys.rootisolation import dup_isolate_real_roots_sqf

    p = prod(
        {Poly(f.coefficients, "k") for q in polynomials for f, _ in factors(q)}, start=ONE_IN_K
    )
    dense = [QQ(*c.as_integer_ratio()) for c in p.coefficients[::-1] if isinstance(c, Fraction)]
    if len(dense) <= p.degree:
        raise ProblemError(f"the roots of {p} have no exact form that is fit for hand work")
    width = QQ(1, 100)
    while True:
        boxes = [
            sorted(Fraction(int(x.numerator), int(x.denominator)) for x in box)
            for box in dup_isolate_real_roots_sqf(dense, QQ, eps=width)
        ]
        if not boxes:
            return [ZERO]
        if all(a[1] < b[0] for a, b in pairwise(boxes)):
            inner = [(a[1] + b[0]) / 2 for a, b in pairwise(boxes)]
            return [boxes[0][0] - 1, *inner, boxes[-1][1] + 1]
        width *= width


def _changes_sign(factor: Poly, a: Fraction, b: Fraction) -> bool:
    return sign(factor(a)) != sign(factor(b))


def _unfit(factor: Poly) -> ProblemError:
    return ProblemError(
        f"the answer involves a root of {factor}, which has no exact form that is fit for hand work"
    )


def where_signed(functions: Sequence[RatFunc], wanted: int) -> IntervalSet:
    """Where all the functions have this sign. Roots that are no end of that set may be any."""

    def holds(x: Scalar) -> bool:
        return all(sign(f.num(x)) * sign(f.den(x)) == wanted for f in functions)

    var = functions[0].var if functions else "k"
    parts = [p for f in functions for p in (f.num, f.den)]
    ends, hard = _split(parts)
    for a, b in pairwise(_between_roots(parts) if hard else ()):
        for factor in hard:
            if _changes_sign(factor, a, b) and (holds(a) or holds(b)):
                raise _unfit(factor)
    if not ends:
        return IntervalSet((Interval(),) if holds(ZERO) else (), var)
    inside = [ends[0] - 1, *((a + b) / 2 for a, b in pairwise(ends)), ends[-1] + 1]
    gaps = zip([None, *ends], [*ends, None], inside, strict=True)
    return IntervalSet(tuple(Interval(low, high) for low, high, x in gaps if holds(x)), var)


@dataclass(frozen=True)
class StableRange:
    coefficients: tuple[Poly, ...]
    """Polynomials in k, constant term first."""
    rows: tuple[Row, ...]
    """The Routh table, down to a pivot that is zero for every k."""
    positive: IntervalSet
    """Where the whole first column is positive."""
    negative: IntervalSet
    drops: tuple[tuple[Scalar, Poly, bool], ...]
    """Each k at which the degree drops, with what is left and whether that is stable."""

    @property
    def column(self) -> list[RatFunc]:
        return [row.entries[0] for row in self.rows]

    @property
    def value(self) -> IntervalSet:
        points = [Interval(x, x, True, True) for x, _, stable in self.drops if stable]
        if not points and not self.negative.intervals:
            return self.positive
        return IntervalSet.of(
            *self.positive.intervals, *self.negative.intervals, *points, var=self.positive.var
        )

    def at(self, k: Scalar) -> Poly:
        return Poly(c(k) for c in self.coefficients)

    def alone(self, entry: RatFunc, wanted: int) -> IntervalSet | None:
        """Where one entry has this sign; None if that has no closed form."""
        try:
            return where_signed([entry], wanted)
        except ProblemError:
            return None

    @property
    def sample(self) -> Scalar:
        return self.sample_within(self.positive | self.negative)

    def sample_within(self, allowed: IntervalSet) -> Scalar:
        """A simple value of k to check with, inside the range if it has an inside."""
        found = (self.positive | self.negative) & allowed
        simple = (Fraction(s * a, b) for b in (1, 2, 10) for a in range(40) for s in (1, -1))
        usable = [x for x in simple if self.coefficients[-1](x)]
        usable.sort(key=lambda x: x not in allowed)
        middles = [(a + b) / 2 for a, b in pairwise(found.ends)]
        beyond = [x + step for x in found.ends for step in (1, -1)]
        return next((x for x in (*usable, *middles, *beyond) if x in found), usable[0])


def _real_roots(p: Poly, matters: Callable[[Poly], bool] = bool) -> list[Scalar]:
    """Refuses a factor that `matters` and has a real root with no closed form."""
    found, hard = _split([p])
    for factor in hard:
        if len(_between_roots([factor])) > 1 and matters(factor):
            raise _unfit(factor)
    return found


def stable_range(coefficients: Sequence[Poly]) -> StableRange:
    rows = list(first_rows([RatFunc(c) for c in coefficients]))
    while rows[-1].power and rows[-1].entries[0]:
        rows.append(next_row(*rows[-2:]))
    column, lead = [row.entries[0] for row in rows], coefficients[-1]
    positive, negative = (
        where_signed(column, wanted)
        if lead.degree or sign(lead[0]) == wanted
        else IntervalSet((), lead.var)
        for wanted in (1, -1)
    )
    left = [(x, Poly(c(x) for c in coefficients)) for x in _real_roots(lead)]
    drops = tuple((x, p, is_hurwitz(p)) for x, p in left)
    return StableRange(tuple(coefficients), tuple(rows), positive, negative, drops)


@dataclass(frozen=True)
class RankLoss:
    matrix: Matrix
    columns: tuple[int, ...]
    """Those of a largest minor that is not zero for every k."""
    minor: Determinant
    candidates: tuple[Scalar, ...]
    """The real roots of that minor."""
    trials: tuple[Reduction, ...]
    """The matrix at each candidate, unless it is square."""

    @property
    def values(self) -> list[Scalar]:
        if self.matrix.is_square:
            return list(self.candidates)
        tried = zip(self.candidates, self.trials, strict=True)
        return [x for x, trial in tried if trial.rank < self.matrix.nrows]

    @property
    def has_other_roots(self) -> bool:
        """Whether the minor has further real roots, with no closed form, that keep the rank."""
        return any(len(_between_roots([f])) > 1 for f in _split([self.minor.value])[1])


def evaluated(M: Matrix, k: Scalar | int) -> Matrix:
    return M.map(lambda p: p(k))


def _loses_rank(M: Matrix, factor: Poly) -> bool:
    """At the roots of an irreducible factor, by elimination modulo that factor."""
    rows = [[x % factor for x in row] for row in M.rows]
    while rows:
        top = rows.pop()
        j = next((j for j, x in enumerate(top) if x), None)
        if j is None:
            return True
        rows = [
            [(top[j] * x - row[j] * y) % factor for x, y in zip(row, top, strict=True)]
            for row in rows
        ]
    return False


def rank_loss(M: Matrix) -> RankLoss | None:
    """Where a matrix of polynomials has dependent rows; None if it has them for every k."""
    most = M.nrows * max(0, *(p.degree for p in M.entries))  # No minor has more roots.
    tried = (evaluated(M, Fraction(101 + k)).pivots() for k in range(most + 1))
    columns = next((pivots for pivots in tried if len(pivots) == M.nrows), None)
    if columns is None:
        return None
    minor = determinant(M[:, list(columns)])
    candidates = _real_roots(minor.value, lambda factor: M.is_square or _loses_rank(M, factor))
    trials = () if M.is_square else tuple(reduction(evaluated(M, x)) for x in candidates)
    return RankLoss(M, columns, minor, tuple(candidates), trials)
