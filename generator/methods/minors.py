"""Short reasons why a matrix with a real parameter keeps its rank."""

from fractions import Fraction

from eigensheet.algebra import Matrix, Poly, factors
from eigensheet.generator.steps.elimination import Determinant, determinant
from eigensheet.generator.steps.parameters import evaluated


def constant(M: Matrix) -> tuple[list[int], Determinant] | None:
    """Columns without the parameter that have full rank alone, and their determinant."""
    free = [j for j, v in enumerate(M.columns) if all(p.degree < 1 for p in v.entries)]
    if len(free) < M.nrows:
        return None
    numbers = evaluated(M, 0)
    columns = [free[j] for j in numbers[:, free].pivots()]
    return (columns, determinant(numbers[:, columns])) if len(columns) == M.nrows else None


def positive_factors(p: Poly) -> tuple[list[tuple[Poly, Fraction, Fraction]], Poly]:
    """Each factor (k + shift)² + least with least > 0, and what is left of p without them."""
    found = []
    for f, count in factors(p):
        b, c = f[1], f[0]
        if f.degree == 2 and isinstance(b, Fraction) and isinstance(c, Fraction) and b * b < 4 * c:
            found.append((f, b / 2, c - b * b / 4))
            p //= f**count
    return found, p
