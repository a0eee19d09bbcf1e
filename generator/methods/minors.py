"""Short reasons why a matrix with a real parameter keeps its rank."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice

from eigensheet.algebra import Matrix, Poly, factors
from eigensheet.generator.steps.elimination import MOST_MINORS, Determinant, determinant
from eigensheet.generator.steps.parameters import RankLoss, evaluated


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
