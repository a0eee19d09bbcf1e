"""Minors that hold a parameter: which to take, and how to work one out."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, islice

from eigensheet.algebra import Matrix, Poly, factors
from eigensheet.generator.steps.elimination import (
    MOST_MINORS,
    Determinant,
    RowOperation,
    determinant,
)
from eigensheet.generator.steps.parameters import RankLoss, evaluated

MULTIPLES = (1, -1, 2, -2, 3, -3)
LARGE_TERM = 100


@dataclass(frozen=True)
class Cleared:
    line: str
    """"row" or "column": what the operations act on."""
    operations: tuple[RowOperation, ...]
    determinant: Determinant
    """Of their result, with a single term in its expansion."""


def _with_zeros(M: Matrix) -> Iterator[tuple[tuple[RowOperation, ...], Matrix]]:
    """Small multiples of one row are added to the others, where that gives a zero."""
    for k, source in enumerate(M.rows):
        useful = [
            (RowOperation(i, k, 1, c), new)
            for i, row in enumerate(M.rows)
            for c in (MULTIPLES if i != k else ())
            if sum(map(bool, new := [x + y * c for x, y in zip(row, source, strict=True)]))
            < sum(map(bool, row))
        ]
        for chosen in (*combinations(useful, 1), *combinations(useful, 2)):
            if len(rows := {step.row: new for step, new in chosen}) == len(chosen):
                steps = tuple(step for step, _ in chosen)
                yield steps, Matrix(rows.get(i, row) for i, row in enumerate(M.rows))


def cleared(M: Matrix) -> Cleared | None:
    """A 3 by 3 determinant as a single 2 by 2 one, if that takes fewer steps than an expansion."""
    if M.shape != (3, 3) or (terms := len(determinant(M).cofactors)) < 2:
        return None
    found = []
    for line, start in (("row", M), ("column", M.T)):
        for steps, result in _with_zeros(start):
            if len(steps) < terms and any(
                sum(map(bool, x)) == 1 for x in result.rows + result.T.rows
            ):
                found.append(
                    Cleared(line, steps, determinant(result if line == "row" else result.T))
                )

    def work(way: Cleared) -> int:
        entries = [x for c in way.determinant.cofactors for x in c.minor.entries if x]
        return 8 * len(way.operations) + sum(len(str(x)) for x in entries)

    return min(found, key=work, default=None)


def is_quick(M: Matrix) -> bool:
    """Whether making zeros leaves a determinant with at most one product of two functions."""
    way = cleared(M)
    minors = [c.minor for c in way.determinant.cofactors] if way else []
    return bool(way) and all(any(isinstance(x, Fraction) for x in m.entries) for m in minors)


def is_laborious(d: Determinant) -> bool:
    """Whether its expansion has large numbers, which making zeros first would avoid."""
    terms = [c.entry * c.value for c in d.cofactors]
    is_large = any(isinstance(x, Fraction) and abs(x) >= LARGE_TERM for x in terms)
    return is_large and cleared(d.matrix) is not None


def constant(M: Matrix) -> tuple[list[int], Determinant] | None:
    """Columns without the parameter that have full rank alone, and their determinant."""
    free = [j for j, v in enumerate(M.columns) if all(p.degree < 1 for p in v.entries)]
    if len(free) < M.nrows:
        return None
    numbers = evaluated(M, 0)
    columns = [free[j] for j in numbers[:, free].pivots()]
    return (columns, determinant(numbers[:, columns])) if len(columns) == M.nrows else None


def simplest(loss: RankLoss) -> RankLoss:
    """With a minor of lower degree, if there is one that leaves fewer of the candidates to try."""
    M, best = loss.matrix, loss
    for columns in islice(combinations(range(M.ncols), M.nrows), MOST_MINORS):
        minor = determinant(M[:, list(columns)])
        p = minor.value
        if not p or p.degree >= best.minor.value.degree:
            continue
        left = [i for i, x in enumerate(loss.candidates) if not p(x)]
        if len(left) == p.degree:
            best = replace(
                loss,
                columns=columns,
                minor=minor,
                candidates=tuple(loss.candidates[i] for i in left),
                trials=tuple(loss.trials[i] for i in left),
            )
    return best


def positive_factors(p: Poly) -> tuple[list[tuple[Poly, Fraction, Fraction]], Poly]:
    """Each factor (k + shift)² + least with least > 0, and what is left of p without them."""
    found = []
    for f, count in factors(p):
        b, c = f[1], f[0]
        if f.degree == 2 and isinstance(b, Fraction) and isinstance(c, Fraction) and b * b < 4 * c:
            found.append((f, b / 2, c - b * b / 4))
            p //= f**count
    return found, p
