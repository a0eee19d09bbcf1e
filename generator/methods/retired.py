"""What only a course's copy of a released template still calls, under its first module's name."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from eigensheet.algebra import Matrix, Scalar, aside, cancel, content, has_letters, sign
from eigensheet.generator.methods.ranks import staircase
from eigensheet.generator.steps.elimination import Kernel
from eigensheet.generator.steps.substitution import Solved, substitution


def freed(k: Kernel, equations: Matrix) -> Kernel:
    """With another free unknown, if the equations then give the rest one after the other."""
    if len(k.free) > 1 or has_letters(*equations.entries):
        return k
    for free in reversed(range(equations.ncols)):
        rest = tuple(j for j in range(equations.ncols) if j != free)
        if staircase(equations[:, list(rest)]) is not None:
            return replace(k, reduction=replace(k.reduction, pivots=rest))
    return k


def combined(k: Kernel | Matrix, equations: Matrix | None = None) -> Matrix | None:
    """Of two equations that both have both unknowns to be found, the one without the first.

    Given alone, the equations have to hold all their unknowns.
    """
    if isinstance(k, Matrix):
        equations, needed = k, list(range(k.ncols))
    else:
        needed = list(k.reduction.pivots)
    if equations is None or equations.nrows != 2 or has_letters(*equations.entries):
        return None
    if not all(equations[:, needed].entries):
        return None
    j = needed[0]
    return (equations[0, :] * equations[1, j] - equations[1, :] * equations[0, j]).primitive()


def _turns(k: Kernel, equations: Matrix) -> list[int]:
    """The unknowns that are not free, in an order in which these equations give them."""
    waiting, found = list(k.reduction.pivots), []
    while waiting:
        new = ([j for j in waiting if row[j]] for row in equations.rows)
        found.append(next((js[0] for js in new if len(js) == 1), waiting[-1]))
        waiting.remove(found[-1])
    return found


def solved(k: Kernel, equations: Matrix | None = None) -> list[tuple[int, list[Scalar]]]:
    """Each unknown that is not free, with its coefficients in the free ones."""
    with aside():
        return [
            (i, [cancel(k.basis[i, c] / k.basis[j, c]) for c, j in enumerate(k.free)])
            for i in (k.reduction.pivots if equations is None else _turns(k, equations))
        ]


def aims(k: Kernel) -> list[str]:
    """What free values other than 1 achieve: "whole" entries, a "positive" first entry."""
    if not all(isinstance(x, Fraction) for x in k.basis.entries):
        return []
    chosen = [(v, v[j, 0]) for v, j in zip(k.basis.columns, k.free, strict=True)]
    found = []
    if any((x / value).denominator > 1 for v, value in chosen for x in v.entries):
        found.append("whole")
    if signs := [next(filter(None, v.entries)) for v, value in chosen if value < 0]:
        found += ["positive"] * (min(signs) > 0)
    return found


@dataclass(frozen=True)
class DiagonalFirst:
    """Lyapunov's equations, with each diagonal one solved for its own diagonal entry of P."""

    formulas: dict[int, tuple[Scalar, ...]]
    """For such an unknown or one of `direct`, the coefficients of the others and a constant."""
    direct: dict[int, int]
    """The unknowns that come at once, one after the other, each with the equation that gives it."""
    others: tuple[int, ...]
    remaining: tuple[int, ...]
    """The equations that have not been used."""
    left: Matrix
    """What becomes of these, in the other unknowns."""
    solved: Solved


def diagonal_first(system: Matrix, places: Sequence[tuple[int, int]]) -> DiagonalFirst | None:
    if not all(isinstance(x, Fraction) for x in system.entries):
        return None
    rows, count = [list(row) for row in system.rows], len(places)
    sources: dict[int, int] = {}

    def eliminate(unknown: int, source: int) -> None:
        sources[unknown] = source
        unit = [x / rows[source][unknown] for x in rows[source]]
        rows[:] = [[x - row[unknown] * y for x, y in zip(row, unit, strict=True)] for row in rows]
        rows[source] = unit

    def unused() -> list[int]:
        return [k for k in range(count) if k not in sources.values()]

    while alone := [k for k in unused() if sum(map(bool, rows[k][:-1])) == 1]:
        eliminate(next(j for j, x in enumerate(rows[alone[0]]) if x), alone[0])
    direct = dict(sources)
    for k in unused():
        if places[k][0] == places[k][1] and rows[k][k]:
            eliminate(k, k)
    others = tuple(k for k in range(count) if k not in sources)
    left = [[rows[k][j] for j in (*others, count)] for k in unused()]
    if len(sources) in (len(direct), 1) or not left or not all(any(row[:-1]) for row in left):
        return None
    whole = Matrix(
        [x / content(*row) * sign(next(y for y in row if y)) for x in row] for row in left
    )
    formulas = {d: (*(-rows[k][j] for j in others), rows[k][-1]) for d, k in sources.items()}
    return DiagonalFirst(formulas, direct, others, tuple(unused()), whole, substitution(whole))
