"""What the shape of a matrix tells of its characteristic polynomial, and how that is factored."""

from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import Matrix, Poly, Scalar, factors
from eigensheet.generator.steps.elimination import Determinant, determinant
from eigensheet.generator.steps.spectrum import Characteristic


def groups(A: Matrix) -> list[list[int]]:
    """The indices of the smallest diagonal blocks, in an order that makes A block triangular."""
    n = A.nrows
    reach = [{i} | {j for j in range(n) if A[i, j]} for i in range(n)]
    for k in range(n):
        reach = [seen | reach[k] if k in seen else seen for seen in reach]
    found = sorted({tuple(j for j in sorted(reach[i]) if i in reach[j]) for i in range(n)})
    as_given = [i for group in found for i in group] == list(range(n))
    if not (as_given and any(all(f(reach[g[0]]) in g for g in found) for f in (min, max))):
        found.sort(key=lambda group: -len(reach[group[0]]))
    return [list(group) for group in found]


def blocks(c: Characteristic) -> list[Determinant]:
    return [determinant(c.determinant.matrix[group, group]) for group in groups(c.A)]


def companion_line(A: Matrix) -> str:
    """Where a companion matrix holds its coefficients, such as "last row"; empty for any other."""
    n = A.nrows
    for line, M in (("row", A), ("column", A.T)):
        for place, rows, shift in (("last", range(n - 1), 1), ("first", range(1, n), -1)):
            if all(M[i, j] == int(j == i + shift) for i in rows for j in range(n)):
                return f"{place} {line}"
    return ""


@dataclass(frozen=True)
class Trial:
    """Rational roots are divided out until a quadratic is left, or there are no more."""

    start: Poly
    """Without the powers of the variable that can be taken out."""
    roots: tuple[Scalar, ...]
    rest: Poly


def trial(p: Poly) -> Trial:
    lowest = next((k for k, x in enumerate(p.coefficients) if x), 0)
    start = rest = Poly(p.coefficients[lowest:], p.var)
    linear = [f for f, times in factors(start) for _ in range(times) if f.degree == 1]
    roots = []
    for f in sorted((f for f in linear if isinstance(f[0], Fraction)), key=lambda f: abs(f[0])):
        if rest.degree > 2:
            roots.append(-f[0])
            rest = rest // f
    return Trial(start, tuple(roots), rest)
