"""A kernel read off from the independent equations."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, islice

from eigensheet.algebra import Matrix, Scalar, aside, cancel, has_letters, vstack
from eigensheet.generator.methods.eigenvectors import Step, shortest
from eigensheet.generator.methods.ranks import Sifting, is_light, reduced, sifted, staircase
from eigensheet.generator.methods.retired import aims as aims
from eigensheet.generator.methods.retired import combined as combined
from eigensheet.generator.methods.retired import freed as freed
from eigensheet.generator.methods.retired import solved as solved
from eigensheet.generator.steps.elimination import Kernel, Reduction

MOST_CHOICES = 20


@dataclass(frozen=True)
class Equations:
    reduction: Reduction
    """Mostly it has no stages."""
    rows: tuple[int, ...]
    """Those of its result that are used; the others follow from them."""
    sifting: Sifting | None = None
    """Why the others follow, unless the reason is that the matrix is singular."""
    steps: tuple[Step, ...] = ()
    """Sums of rows that give one unknown after the other, in place of a heavy reduction."""


def _length(row: Matrix) -> int:
    return sum(len(str(x).lstrip("-")) + 1 for x in row.primitive().entries if x)


def simplest_rows(M: Matrix) -> tuple[int, ...]:
    """Independent rows, as many as the rank."""
    with aside():
        order = sorted(range(M.nrows), key=lambda i: _length(M[i, :]))
        return tuple(sorted(order[i] for i in M[order, :].T.pivots()))


def scale(v: Matrix, multiple: Matrix) -> Scalar:
    """The factor that takes the vector to this multiple of it."""
    with aside():
        return next(cancel(y / x) for x, y in zip(v.entries, multiple.entries, strict=True) if x)


def independent(k: Kernel, singular: bool = False) -> Equations:
    """If the matrix is known to be `singular`, one row may be dropped with no further reason."""
    r = k.reduction

    def is_enough(M: Matrix) -> bool:
        """Whether the equations that count are evident, and are few or solved one by one."""
        rows = M[list(sifted(M, plain=True).kept), :]
        unknowns = rows[:, list(r.pivots)] if k.free[1:] and has_letters(*M.entries) else rows
        return rows.nrows == r.rank and (r.rank < 3 or staircase(unknowns) is not None)

    M, untouched = r.start, Reduction(r.start, (), r.pivots)
    with aside():
        if singular and M.nrows == r.rank + 1 <= 3 and not has_letters(*M.entries):
            return Equations(untouched, simplest_rows(M))
        shown = untouched if is_enough(M) else reduced(r, is_enough)
        if not is_light(shown) and k.free and M.nrows <= M.ncols:
            square = Matrix([*M.rows, *[[0] * M.ncols] * (M.ncols - M.nrows)])
            if route := shortest(square, k.basis):
                return Equations(untouched, simplest_rows(M), steps=route.steps)
    sifting = sifted(shown.result, plain=True)
    return Equations(shown, sifting.kept, sifting)


def tidied(M: Matrix, rows: tuple[int, ...]) -> Matrix:
    """These rows as equations: without common factors."""
    return vstack(*(M[i, :].primitive() for i in rows))


@dataclass(frozen=True)
class Pair:
    """The combination of two equations that is without one of their unknowns."""

    weights: tuple[Scalar, Scalar]
    equation: tuple[Scalar, ...]
    unknown: int


@dataclass(frozen=True)
class Solution:
    equations: Matrix
    pair: Pair | None
    free: tuple[int, ...]
    formulas: list[tuple[int, list[Scalar]]]
    """The other unknowns as they are found, each with its coefficients in the free ones."""


def _pairs(equations: Matrix) -> list[Pair]:
    first, second = equations[0, :], equations[1, :]
    found = []
    for j, (x, y) in enumerate(zip(first.entries, second.entries, strict=True)):
        if x and y:
            a, b = Matrix([[y, -x]]).primitive().entries
            found.append(Pair((a, b), (first * a + second * b).primitive().entries, j))
    return found


def _turns(equations: Matrix, free: tuple[int, ...]) -> list[int]:
    """The unknowns that these equations give one after the other."""
    found: list[int] = []
    for row in equations.rows * equations.nrows:
        if len(new := [j for j, x in enumerate(row) if x and j not in (*free, *found)]) == 1:
            found += new
    return found


def _solution(k: Kernel, equations: Matrix, pair: Pair | None, free: tuple[int, ...]) -> Solution:
    turns = _turns(vstack(Matrix([pair.equation]), equations) if pair else equations, free)
    turns += [j for j in reversed(range(k.basis.nrows)) if j not in (*free, *turns)]
    factors = (k.basis @ k.basis[list(free), :].inv()).map(cancel)
    return Solution(equations, pair, free, [(i, list(factors.rows[i])) for i in turns])


def _clumsiness(k: Kernel, found: Solution) -> int:
    """Formulas without fractions matter most, and then free values that are 1 and 0."""
    numbers = [x for _, factors in found.formulas for x in factors if x]
    values = [x for x in k.basis[list(found.free), :].entries if x]
    cost = sum(5 * ("/" in str(x)) + 3 * (not isinstance(x, Fraction)) for x in numbers)
    cost += sum(2 + (x != 1) + str(x).startswith("-") for x in values)
    if pair := found.pair:
        cost += 8 + 2 * sum(x not in (1, -1) for x in pair.weights)
        cost += sum(len(str(x).lstrip("-")) + 1 for x in pair.equation if x)
    return cost


def solution(k: Kernel, e: Equations) -> Solution:
    """With the free unknowns that let the equations give the others most simply."""
    unknowns = range(k.basis.nrows)
    equations = tidied(e.reduction.result, e.rows)
    with aside():
        if e.steps:
            free = tuple(j for j in unknowns if all(j != step.unknown for step in e.steps))
            return _solution(k, Matrix([step.shortened for step in e.steps[::-1]]), None, free)
        if has_letters(*equations.entries):
            return _solution(k, equations, None, tuple(k.free))
        choices = list(islice(combinations(unknowns, len(k.free)), MOST_CHOICES))[::-1]
        found: list[Solution] = []
        for pair in (None, *(_pairs(equations) if equations.nrows == 2 else ())):
            rows = vstack(Matrix([pair.equation]), equations) if pair else equations
            for free in choices:
                if len(_turns(rows, free)) == equations.nrows:
                    found.append(_solution(k, equations, pair, free))
            if found and not pair and not k.free[1:]:
                break
        if not found:
            return _solution(k, equations, None, tuple(k.free))
        return min(found, key=lambda way: _clumsiness(k, way))
