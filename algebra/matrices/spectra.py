"""What similarity leaves alone: eigenvalues, Jordan structure and invariant factors."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations
from math import factorial

from eigensheet.algebra.budget import unmetered
from eigensheet.algebra.letters import decided, declared, is_nonzero
from eigensheet.algebra.matrices.matrix import Matrix, diag, eye, hstack, zeros
from eigensheet.algebra.polynomials.arithmetic import Poly
from eigensheet.algebra.polynomials.factoring import (
    factors,
    half_plane,
    is_hurwitz,
    multiplicities,
    roots,
)
from eigensheet.algebra.scalars.expressions import TIME, Scalar, exp
from eigensheet.algebra.scalars.forms import ONE
from eigensheet.algebra.scalars.numeric import approx


def leverrier(A: Matrix) -> tuple[Poly, tuple[Matrix, ...]]:
    """det(sI - A), and the coefficients of adj(sI - A), highest power first."""
    return _leverrier(A) if declared() else _remembered(A)  # Letters need the limit on work.


@lru_cache(maxsize=256)
@unmetered()
def _remembered(A: Matrix) -> tuple[Poly, tuple[Matrix, ...]]:
    return _leverrier(A)


def _leverrier(A: Matrix) -> tuple[Poly, tuple[Matrix, ...]]:
    coefficients: list[Scalar] = [ONE]
    terms = []
    term = eye(A.nrows)
    for k in range(1, A.nrows + 1):
        terms.append(term)
        product = A @ term
        coefficients.append(-product.trace() / k)
        term = product.shifted(-coefficients[-1])
    return Poly(reversed(coefficients)), tuple(terms)


def charpoly(A: Matrix, var: str = "s") -> Poly:
    return leverrier(A)[0].named(var)


def eigenvalues(A: Matrix) -> list[Scalar]:
    """With repeats, from right to left. ProblemError if they need more than square roots."""
    return roots(charpoly(A))


def at_matrix(p: Poly, A: Matrix) -> Matrix:
    """p(A)."""
    value = zeros(*A.shape)
    for c in reversed(p.coefficients):
        value = (value @ A).shifted(-c)
    return value


def companion(p: Poly, form: str = "last-row") -> Matrix:
    """The companion matrix that has the coefficients of p in its last or its first row."""
    p, n = p.monic(), p.degree
    A = Matrix.of(n, n, lambda i, j: -p[j] if i == n - 1 else int(j == i + 1))
    return A if form == "last-row" else A[::-1, ::-1]


def jordan_block(value: Scalar | int, size: int) -> Matrix:
    return Matrix.of(size, size, lambda i, j: value if i == j else int(j == i + 1))


def jordan_blocks(J: Matrix) -> list[tuple[Scalar, int]] | None:
    """The eigenvalue and size of each block in turn; None if J is not a Jordan matrix."""
    if not J.is_square:
        return None
    found: list[tuple[Scalar, int]] = []
    for i, value in enumerate(J.diagonal):
        if i and J[i - 1, i] == 1:
            found[-1] = (found[-1][0], found[-1][1] + 1)
        else:
            found.append((value, 1))
    return found if diag(*(jordan_block(*block) for block in found)) == J else None


@dataclass(frozen=True)
class Chain:
    """Columns v1, v2, ... with (A - value I) v1 = 0 and (A - value I) v(k+1) = vk."""

    value: Scalar
    vectors: Matrix

    @property
    def length(self) -> int:
        return self.vectors.ncols


def chains_at(A: Matrix, value: Scalar, multiplicity: int) -> list[Chain]:
    """The Jordan chains of one eigenvalue, longest first."""
    N = A.shifted(value)
    kernels = [zeros(A.nrows, 0), N.kernel()]
    while kernels[-1].ncols < multiplicity:
        kernels.append((N ** len(kernels)).kernel())
    chains: list[Chain] = []
    for k in range(len(kernels) - 1, 0, -1):
        covered = hstack(kernels[k - 1], *(chain.vectors[:, k - 1] for chain in chains))
        # Any top would do. Those that lead to small eigenvectors are kinder to work with.
        tops, climb = kernels[k].columns, N ** (k - 1)
        at = declared().point
        sizes = [round(sum(abs(approx(x, at)) for x in (climb @ v).entries), 6) for v in tops]
        order = sorted(range(len(tops)), key=sizes.__getitem__) if k > 1 else slice(None)
        for top in covered.extension(kernels[k][:, order]).columns:
            vectors = [top]
            for _ in range(k - 1):
                vectors.insert(0, N @ vectors[0])
            chains.append(Chain(value, hstack(*vectors)))
    return chains


def jordan_form(A: Matrix) -> tuple[Matrix, Matrix]:
    """Q and J with A = Q J Q^-1."""
    chains = [c for pair in multiplicities(eigenvalues(A)) for c in chains_at(A, *pair)]
    J = diag(*(jordan_block(chain.value, chain.length) for chain in chains))
    return hstack(*(chain.vectors for chain in chains)), J


def _block_sizes(A: Matrix, factor: Poly, multiplicity: int) -> list[int]:
    """The sizes of the Jordan blocks at a root of an irreducible factor, largest first."""
    if multiplicity == 1:
        return [1]
    N = at_matrix(factor, A)
    growth: list[int] = []
    while sum(growth) < multiplicity:
        growth.append((A.nrows - (N ** (len(growth) + 1)).rank()) // factor.degree - sum(growth))
    return [sum(count > i for count in growth) for i in range(growth[0])]


def invariant_factors(A: Matrix) -> list[Poly]:
    """Those that are not constant, each dividing the one before. No eigenvalue is needed."""
    p = charpoly(A)
    parts = factors(p)
    if not all(isinstance(c, Fraction) for c in p.coefficients):
        parts = [(Poly((-x, 1)), times) for x, times in multiplicities(roots(p))]
    found: list[Poly] = []
    for factor, times in parts:
        for i, size in enumerate(_block_sizes(A, factor, times)):
            found[i : i + 1] = [factor**size * (found[i] if i < len(found) else 1)]
    return found


def minpoly(A: Matrix, var: str = "s") -> Poly:
    return invariant_factors(A)[0].named(var)


def are_similar(A: Matrix, B: Matrix) -> bool:
    if not (A.is_square and A.shape == B.shape and charpoly(A) == charpoly(B)):
        return False
    return invariant_factors(A) == invariant_factors(B)


def jordan_exponential(J: Matrix) -> Matrix:
    """e^(Jt) for a Jordan matrix."""

    def block(value: Scalar, size: int) -> Matrix:
        powers = [exp(value * TIME) * TIME**k / factorial(k) for k in range(size)]
        return Matrix.of(size, size, lambda i, j: powers[j - i] if j >= i else 0)

    return diag(*(block(*pair) for pair in jordan_blocks(J) or ()))


def expm(A: Matrix) -> Matrix:
    """e^(At), as a function of t.

    >>> expm(Matrix([[0, 1], [-1, 0]]))
    [cos(t), sin(t); -sin(t), cos(t)]
    """
    Q, J = jordan_form(A)
    return Q @ jordan_exponential(J) @ Q.inv()


def stability(A: Matrix) -> str:
    """The class of x' = Ax: asymptotically stable, marginally stable or unstable."""
    if declared().names and decided(lambda: is_hurwitz(charpoly(A))) is True:
        return "asymptotically stable"
    spectrum = multiplicities(eigenvalues(A))
    if any(decided(partial(half_plane, value)) == 1 for value, _ in spectrum):
        return "unstable"
    rightmost = max(half_plane(value) for value, _ in spectrum)
    if rightmost < 0:
        return "asymptotically stable"
    on_axis = [(value, times) for value, times in spectrum if not half_plane(value)]
    for (a, _), (b, _) in combinations(on_axis, 2):
        is_nonzero(a - b)  # Where two of them meet, a Jordan block may form.
    if any(A.nrows - A.shifted(x).sure_rank() < times for x, times in on_axis):
        return "unstable"
    return "marginally stable"
