"""What the shape of a matrix tells of its characteristic polynomial, and how that is factored."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, permutations, takewhile
from math import prod

from eigensheet.algebra import Matrix, Poly, Scalar, approx, eye, factors
from eigensheet.generator.steps.elimination import Determinant, determinant
from eigensheet.generator.steps.spectrum import Characteristic

PLAIN = 3
"""The most that the weights may add up to, without their signs, in a sum of rows that one spots.
Two rows may have one more."""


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


@dataclass(frozen=True)
class Clearing:
    """Adding lines to one line, and the reverse among the other kind, leaves it one entry."""

    line: str
    """"row" or "column"."""
    index: int
    weights: tuple[Scalar, ...]
    """Of the lines that are added up; that of line `index` is 1."""
    result: Matrix
    """The matrix sI - A after the operations."""
    divided: Matrix
    """The matrix once the lines are added up, with the factor taken out of their sum."""

    @property
    def factor(self) -> Poly:
        return self.result[self.index, self.index]

    @property
    def rest(self) -> Matrix:
        return self.result.minor(self.index, self.index)

    @property
    def others(self) -> list[tuple[int, Scalar]]:
        """The lines that are added, with their weights."""
        return [(k, w) for k, w in enumerate(self.weights) if w and k != self.index]


def _plain(pencil: Matrix, values: list[Scalar]) -> Iterator[Clearing]:
    """From each eigenvector that is plain enough to be seen in the matrix."""
    n = pencil.nrows
    for line, M in (("row", pencil), ("column", pencil.T)):
        for value in values:
            basis = Matrix([p(value) for p in row] for row in M.rows).T.kernel().columns
            mixed = [(u + v * k).primitive() for u, v in combinations(basis, 2) for k in (1, -1)]
            for w in (*basis, *mixed):
                units = [i for i in range(n) if abs(w[i, 0]) == 1]
                if units and sum(map(abs, w.entries)) <= PLAIN + (sum(map(bool, w.entries)) == 2):
                    i, weights = units[0], (w / w[units[0], 0]).entries
                    T = Matrix([weights if r == i else eye(n).rows[r] for r in range(n)])
                    both = T @ M @ T.inv(), Matrix([*M.rows[:i], weights, *M.rows[i + 1 :]])
                    yield Clearing(line, i, weights, *(X if line == "row" else X.T for X in both))


def _toil(steps: list[Clearing]) -> float:
    """A sum of three lines is hard to spot, and cofactors are long."""
    rest = steps[-1].rest
    spotting = sum(sum(abs(approx(w)) for w in s.weights) + 3 * len(s.others[1:]) for s in steps)
    return spotting + 20 * (rest.nrows > 2 and not rest.is_triangular)


def _clearings(pencil: Matrix, values: list[Scalar]) -> list[Clearing]:
    if pencil.nrows < 3 or pencil.is_triangular:
        return []
    firsts = sorted(_plain(pencil, values), key=lambda step: _toil([step]))
    ways = (
        [step, *_clearings(step.rest, values)] for step in firsts[: 1 if pencil.nrows > 4 else 3]
    )
    return min(ways, key=_toil, default=[])


def clearings(d: Determinant, searching: bool = True) -> list[Clearing]:
    """Each takes a linear factor out of the determinant that the one before has left.

    Sums of three lines have to be searched for, which is worth it only if factors are wanted,
    and not where cofactors would follow anyway and a condensing leads to them as well.
    """
    if not all(isinstance(x, Fraction) for p in d.matrix.entries for x in p.coefficients):
        return []
    found = _clearings(d.matrix, [-f[0] for f, _ in factors(d.value) if f.degree == 1])
    if len(found) == 1 and not found[0].rest.is_triangular and condensing(d):
        searching = False
    return list(takewhile(lambda step: searching or not step.others[1:], found))


@dataclass(frozen=True)
class Condensing:
    """An entry 1 or -1 clears the others in its line, which leaves one minor to expand."""

    line: str
    index: int
    pivot: int
    """The place of that entry in the line."""
    multiples: tuple[tuple[int, Poly], ...]
    """The lines of the other kind, and how many times that of the pivot is added to each."""
    result: Matrix
    sign: Scalar
    minor: Matrix

    @property
    def expansion(self) -> Determinant:
        """Of the minor, with the sign taken into every term."""
        d = determinant(self.minor)
        cofactors = tuple(replace(c, entry=c.entry * self.sign) for c in d.cofactors)
        return replace(d, cofactors=cofactors, value=d.value * self.sign)


def _condensings(pencil: Matrix) -> Iterator[Condensing]:
    for line, M in (("row", pencil), ("column", pencil.T)):
        for i, j in permutations(range(M.nrows), 2):
            if (unit := M[i, j][0]) in (1, -1):
                added = [-x * unit * int(k != j) for k, x in enumerate(M.rows[i])]
                N = Matrix(
                    [x + row[j] * m for x, m in zip(row, added, strict=True)] for row in M.rows
                )
                result, minor = (X if line == "row" else X.T for X in (N, N.minor(i, j)))
                multiples = tuple((k, m) for k, m in enumerate(added) if m)
                yield Condensing(line, i, j, multiples, result, unit * (-1) ** (i + j), minor)


def condensing(d: Determinant) -> Condensing | None:
    """For a 4 by 4 matrix sI - A, the one that leaves the lightest minor."""
    numbers = (x for p in d.matrix.entries for x in p.coefficients)
    if d.matrix.nrows != 4 or not all(isinstance(x, Fraction) for x in numbers):
        return None

    def toil(c: Condensing) -> float:
        terms = sum(2 + abs(approx(x)) for p in c.minor.entries for x in p.coefficients if x)
        return terms + 8 * (len(c.multiples) + len(c.expansion.cofactors))

    found = (c for c in _condensings(d.matrix) if c.multiples and c.expansion.cofactors)
    return min(found, key=toil, default=None)


def shared_factor(d: Determinant) -> tuple[Poly, list[tuple[Poly, Poly]]] | None:
    """A linear factor that one sees in every term, and each entry and minor without it."""
    one = d.value**0
    terms = [(one * c.entry, one * c.value) for c in d.cofactors if c.value]
    numbers = [x for term in terms for p in term for x in p.coefficients]
    if d.matrix.nrows > 4 or not terms or not all(isinstance(x, Fraction) for x in numbers):
        return None
    for f, _ in factors(d.value):
        if f.degree == 1 and not any(a % f and (b.degree > 2 or b % f) for a, b in terms):
            return f, [(a, b // f) if a % f else (a // f, b) for a, b in terms]
    return None


def left_by(steps: list[Clearing]) -> Determinant:
    return determinant(steps[-1].rest)


def product(parts: list[Poly]) -> Poly:
    return prod(parts[1:], start=parts[0])


def lone_line(A: Matrix) -> tuple[str, int]:
    """A row or column that is zero off the diagonal, as a reducible 3 by 3 matrix has."""
    return next(
        (line, i)
        for line, M in (("row", A), ("column", A.T))
        for i, row in enumerate(M.rows)
        if not any(x for j, x in enumerate(row) if j != i)
    )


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
    constants = [f[0] for f, times in factors(start) for _ in range(times) if f.degree == 1]
    roots = []
    for x in sorted((-c for c in constants if isinstance(c, Fraction)), key=abs):
        if rest.degree > 2:
            roots.append(x)
            rest = rest // Poly((-x, 1), p.var)
    return Trial(start, tuple(roots), rest)


def are_prime(parts: list[Poly]) -> bool:
    """Whether their product is fully factored as it stands."""
    return all(
        sum(times for _, times in factors(p)) == 1 or not any(p.coefficients[:-1]) for p in parts
    )
