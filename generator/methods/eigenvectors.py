"""Eigenvectors without a row reduction: from the shortest equations, or from the square of A."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from eigensheet.algebra import (
    ZERO,
    Matrix,
    Scalar,
    aside,
    conjugate,
    content,
    eye,
    hstack,
    imag,
    real,
)
from eigensheet.generator.steps.spectrum import Eigenspace, Spectrum

Row = tuple[Scalar, ...]
Choices = dict[tuple[int, ...], float]
"""Sets of unknowns that may be left free, each with what its values add to the work."""

LARGEST_WEIGHT = 3
"""Of a row, in a sum of two that one still spots."""
KEPT = 5
"""So many of the best beginnings are followed up."""


@dataclass(frozen=True)
class Step:
    """A row of Mx = 0, or a sum of two, solved for one unknown."""

    weights: dict[int, int]
    """Of the rows, by their indices."""
    stated: Row
    shortened: Row
    """With the results of the steps before put in."""
    unknown: int

    @cached_property
    def formula(self) -> Row:
        """The coefficients of the other unknowns in the one that is solved for."""
        lead = self.shortened[self.unknown]
        return tuple(-x / lead * (j != self.unknown) for j, x in enumerate(self.shortened))

    def put_in(self, row: Row) -> Row:
        j = self.unknown
        return tuple((x + row[j] * self.formula[k]) * (k != j) for k, x in enumerate(row))


@dataclass(frozen=True)
class Route:
    steps: tuple[Step, ...]
    rows: tuple[Row, ...]
    """With the results of all the steps put in."""
    toil: float = 0

    @property
    def free(self) -> list[int]:
        return [j for j in range(len(self.rows[0])) if all(j != s.unknown for s in self.steps)]

    def toil_with(self, step: Step) -> float:
        """Easy steps are best taken first, and each substitution back is one more."""
        back = sum(bool(earlier.formula[step.unknown]) for earlier in self.steps)
        return self.toil * 1.1 + _toil(step) + 2 * back

    def after(self, step: Step) -> "Route":
        return Route((*self.steps, step), tuple(map(step.put_in, self.rows)), self.toil_with(step))

    def back(self) -> list[tuple[int, Row]]:
        """The unknowns whose formulas hold ones found later, in terms of the free ones alone."""
        found = []
        with aside():
            for k, step in enumerate(self.steps):
                formula = step.formula
                for later in self.steps[k + 1 :]:
                    formula = later.put_in(formula)
                if formula != step.formula:
                    found.append((step.unknown, formula))
        return found[::-1]


def _size(x: Scalar) -> float:
    """How much a coefficient adds to the work."""
    parts = [part for part in (real(x), imag(x)) if part and isinstance(part, Fraction)]
    sizes = [1 + abs(p.numerator) / 8 + 3 * (p.denominator > 1) for p in parts]
    return sum(sizes) + bool(imag(x))


def _toil(step: Step) -> float:
    adding = sum(abs(w) for w in step.weights.values()) * 1.5
    putting_in = sum(map(_size, step.stated)) / 3 if step.stated != step.shortened else 0
    return adding + putting_in + 2 * sum(map(_size, step.formula))


def _sums(rows: Sequence[Row]) -> Iterator[dict[int, int]]:
    """Each row that says something, and the plain sums of two."""
    live = [i for i, row in enumerate(rows) if any(row)]
    yield from ({i: 1} for i in live)
    for i, k in combinations(live, 2):
        ratios = {Fraction(1), Fraction(-1)} | {
            -x / y
            for x, y in zip(rows[i], rows[k], strict=True)
            if x and y and isinstance(x, Fraction) and isinstance(y, Fraction)
        }
        for r in sorted(ratios):
            if max(abs(r.numerator), r.denominator) <= LARGEST_WEIGHT:
                yield {i: r.denominator, k: r.numerator}


def _steps(M: Matrix, route: Route, unknowns: set[int]) -> Iterator[Step]:
    for weights in _sums(route.rows):
        stated, shortened = (
            tuple(sum((w * rows[i][j] for i, w in weights.items()), ZERO) for j in range(M.ncols))
            for rows in (M.rows, route.rows)
        )
        for j in sorted(unknowns, reverse=True):
            if shortened[j]:
                yield Step(weights, stated, shortened, j)


def _search(M: Matrix, choices: Choices) -> Route:
    routes = [Route((), M.rows)]
    while any(map(any, routes[0].rows)):
        options = []
        for route in routes:
            left = set(route.free)
            unknowns = {j for free in choices if left >= set(free) for j in left - set(free)}
            options += [(route, step) for step in _steps(M, route, unknowns)]
        options.sort(key=lambda option: option[0].toil_with(option[1]))
        routes = [route.after(step) for route, step in options[:KEPT]]
    return min(routes, key=lambda route: route.toil + choices[tuple(route.free)])


def _is_plain(M: Matrix) -> bool:
    numbers = (part(x) for x in M.entries for part in (real, imag))
    return M.nrows <= 6 and all(isinstance(x, Fraction) for x in numbers)


def _frees(basis: Matrix) -> dict[tuple[int, ...], Matrix]:
    """Each set of unknowns that can be free, with the values that it has in the basis."""
    sets = combinations(range(basis.nrows), basis.ncols)
    return {free: V for free in sets if (V := basis[list(free), :]).is_invertible}


def shortest(M: Matrix, basis: Matrix) -> Route | None:
    """The way to this basis of the kernel of M, for three or more unknowns and plain numbers."""
    if M.nrows < 3 or M.is_zero or not _is_plain(hstack(M, basis)):
        return None

    def oddity(V: Matrix) -> float:
        values = [x for x in V.entries if x]
        mixed = len(values) - V.ncols
        return 3 * mixed + sum(3 * _size(x - 1) + 4 * bool(imag(x)) for x in values)

    with aside():
        return _search(M, {free: oddity(V) for free, V in _frees(basis).items()})


def natural(spaces: Sequence[Eigenspace]) -> list[Eigenspace]:
    """With the bases that come of setting each free unknown to 1 in turn, without fractions."""
    found: list[Eigenspace] = []
    with aside():
        for space in spaces:
            basis, M = space.basis, space.kernel.reduction.start if space.kernel else None
            if M is None:
                basis = next(s.basis for s in found if s.value == conjugate(space.value))
                basis = basis.map(conjugate)
            elif M.nrows > 2 and not M.is_zero and _is_plain(hstack(M, basis)):
                frees = _frees(basis)
                units = basis @ frees[tuple(_search(M, dict.fromkeys(frees, 0)).free)].inv()
                basis = hstack(*(v / content(*v.entries) for v in units.columns))
            found.append(replace(space, basis=basis))
    return found


def next_in_chain(N: Matrix, eigenvector: Matrix, v: Matrix) -> Route | None:
    """The way to v from Nv, where N has only this eigenvector. The last unknown stands for 1."""
    n = N.nrows
    if n < 3 or not _is_plain(hstack(N, v)):
        return None
    with aside():
        moving = [j for j in range(n) if eigenvector[j, 0]]
        best = [j for j in moving if not v[j, 0]] or moving
        choices: Choices = {(j, n): _size(v[j, 0]) for j in best}
        return _search(hstack(N, -(N @ v)), choices)


@dataclass(frozen=True)
class Square:
    """A real matrix whose only eigenvalues are ±jω, each twice."""

    value: Scalar
    """jω."""
    N: Matrix
    """A^2 + ω^2 I, whose square is zero."""
    starts: tuple[tuple[int, Matrix], ...]
    """Columns u of N, or of I if N is zero, with their indices."""
    basis: Matrix
    """The eigenvectors (A + jωI)u of jω."""

    def spaces(self, found: Sequence[Eigenspace]) -> list[Eigenspace]:
        return [
            replace(s, basis=self.basis if s.value == self.value else self.basis.map(conjugate))
            for s in found
        ]


def square(s: Spectrum) -> Square | None:
    A, value = s.A, s.values[0]
    if A.nrows != 4 or not all(isinstance(x, Fraction) for x in (*A.entries, imag(value))):
        return None
    if real(value) or not value or set(s.values) != {value, -value}:
        return None
    with aside():
        N, factor = (A @ A).shifted(value * value), A.shifted(-value)
        columns = [
            (k, u) for k, u in enumerate((eye(4) if N.is_zero else N).columns) if any(u.entries)
        ]
        columns.sort(key=lambda c: sum(map(_size, (factor @ c[1].primitive()).entries)))
        kept = hstack(*(factor @ u for _, u in columns)).pivots()
        starts = tuple((k, u.primitive()) for k, u in sorted(columns[i] for i in kept))
        return Square(value, N, starts, hstack(*(factor @ u for _, u in starts)))
