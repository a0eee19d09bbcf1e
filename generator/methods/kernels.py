"""A kernel read off from the independent equations."""

from dataclasses import dataclass, replace
from fractions import Fraction

from eigensheet.algebra import Matrix, Scalar, aside, cancel, has_letters, vstack
from eigensheet.generator.methods.ranks import Sifting, reduced, sifted, staircase
from eigensheet.generator.steps.elimination import Kernel, Reduction


@dataclass(frozen=True)
class Equations:
    reduction: Reduction
    """Mostly it has no stages."""
    rows: tuple[int, ...]
    """Those of its result that are used; the others follow from them."""
    sifting: Sifting | None = None
    """Why the others follow, unless the reason is that the matrix is singular."""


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
        unknowns = rows if len(k.free) == 1 else rows[:, list(r.pivots)]
        return rows.nrows == r.rank and (r.rank < 3 or staircase(unknowns) is not None)

    M, untouched = r.start, Reduction(r.start, (), r.pivots)
    with aside():
        if singular and M.nrows == r.rank + 1 <= 3 and not has_letters(*M.entries):
            return Equations(untouched, simplest_rows(M))
        shown = untouched if is_enough(M) else reduced(r, is_enough)
    sifting = sifted(shown.result, plain=True)
    return Equations(shown, sifting.kept, sifting)


def tidied(M: Matrix, rows: tuple[int, ...]) -> Matrix:
    """These rows as equations: without common factors."""
    return vstack(*(M[i, :].primitive() for i in rows))


def freed(k: Kernel, equations: Matrix) -> Kernel:
    """With another free unknown, if the equations then give the rest one after the other."""
    if len(k.free) > 1 or has_letters(*equations.entries):
        return k
    for free in reversed(range(equations.ncols)):
        rest = tuple(j for j in range(equations.ncols) if j != free)
        if staircase(equations[:, list(rest)]) is not None:
            return replace(k, reduction=replace(k.reduction, pivots=rest))
    return k


def combined(k: Kernel, equations: Matrix) -> Matrix | None:
    """Of two equations that both have both unknowns to be found, the one without the first."""
    if equations.nrows != 2 or has_letters(*equations.entries):
        return None
    if not all(equations[:, list(k.reduction.pivots)].entries):
        return None
    j = k.reduction.pivots[0]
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
