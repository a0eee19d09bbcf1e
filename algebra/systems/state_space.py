"""State-space systems: rank tests, transfer matrices, equivalence and Lyapunov equations."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

from eigensheet.algebra.matrices.matrix import Matrix, column, eye, hstack, kron, vstack, zeros
from eigensheet.algebra.matrices.spectra import charpoly, companion, leverrier
from eigensheet.algebra.polynomials.arithmetic import Poly, RatFunc
from eigensheet.algebra.scalars.expressions import Scalar, symbol


def krylov(A: Matrix, B: Matrix, count: int | None = None) -> list[Matrix]:
    """B, AB, ..., by default as many as A has rows."""
    powers = [B]
    for _ in range((A.nrows if count is None else count) - 1):
        powers.append(A @ powers[-1])
    return powers


def ctrb(A: Matrix, B: Matrix) -> Matrix:
    return hstack(*krylov(A, B))


def obsv(A: Matrix, C: Matrix) -> Matrix:
    return ctrb(A.T, C.T).T


def is_controllable(A: Matrix, B: Matrix) -> bool:
    return ctrb(A, B).rank() == A.nrows


def is_observable(A: Matrix, C: Matrix) -> bool:
    return is_controllable(A.T, C.T)


def uncontrollable_polynomial(A: Matrix, B: Matrix) -> Poly:
    """The factor of det(sI - A) that no feedback can move."""
    basis = ctrb(A, B).image()
    Q = hstack(basis, basis.extension())
    r = basis.ncols
    return charpoly((Q.inv() @ A @ Q)[r:, r:])


def polynomial_matrix(coefficients: tuple[Matrix, ...] | list[Matrix], var: str) -> Matrix:
    """The matrix of polynomials with these coefficients, highest power first."""
    return Matrix.of(
        *coefficients[0].shape, lambda i, j: Poly((M[i, j] for M in coefficients[::-1]), var)
    )


@dataclass(frozen=True)
class System:
    """x' = Ax + Bu, y = Cx + Du."""

    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix

    @staticmethod
    def of(
        A: Matrix, B: Matrix | None = None, C: Matrix | None = None, D: Matrix | None = None
    ) -> System:
        """Without B or C there are no inputs or outputs, and D defaults to zero."""
        B = zeros(A.nrows, 0) if B is None else B
        C = zeros(0, A.nrows) if C is None else C
        return System(A, B, C, zeros(C.nrows, B.ncols) if D is None else D)

    @property
    def n(self) -> int:
        return self.A.nrows

    @property
    def dual(self) -> System:
        return System(self.A.T, self.C.T, self.B.T, self.D.T)

    def transformed(self, Q: Matrix) -> System:
        """The same system in the state z, where x = Qz."""
        inverse = Q.inv()
        return System(inverse @ self.A @ Q, inverse @ self.B, self.C @ Q, self.D)

    def numerator(self, var: str = "s") -> Matrix:
        """C adj(sI - A) B."""
        terms = [self.C @ term @ self.B for term in leverrier(self.A)[1]]
        return polynomial_matrix(terms or [self.D * 0], var)

    def transfer(self, var: str = "s") -> Matrix:
        """The transfer matrix; its entries are cancelled rational functions."""
        p, top = charpoly(self.A, var), self.numerator(var)
        return Matrix.of(*top.shape, lambda i, j: RatFunc(top[i, j] + p * self.D[i, j], p))

    def minimal(self) -> System:
        """The part that is both controllable and observable."""
        return self._reachable_part().dual._reachable_part().dual

    def _reachable_part(self) -> System:
        basis = ctrb(self.A, self.B).image()
        whole, r = self.transformed(hstack(basis, basis.extension())), basis.ncols
        return System(whole.A[:r, :r], whole.B[:r, :], whole.C[:, :r], self.D)


def common_denominator(G: Matrix) -> Poly:
    """The monic least common denominator of a matrix of rational functions."""
    return reduce(Poly.lcm, (g.den for g in G.entries))


def realize(G: Matrix, form: str = "last-row") -> System:
    """The block companion realization of a proper transfer matrix. It is controllable."""
    d, m = common_denominator(G), G.ncols
    D = G.map(lambda g: g.at_infinity)
    N = Matrix.of(*G.shape, lambda i, j: ((G[i, j] - D[i, j]) * d).num)
    order = range(d.degree) if form == "last-row" else range(d.degree)[::-1]
    B = kron(column(int(k == d.degree - 1) for k in order), eye(m))
    C = Matrix([[N[i, j][k] for k in order for j in range(m)] for i in range(G.nrows)])
    return System(kron(companion(d, form), eye(m)), B, C, D)


def pole_polynomial(G: Matrix) -> Poly:
    """The least common denominator of all minors of G. Its degree is the McMillan degree."""
    if min(G.shape) == 1:
        return common_denominator(G)
    strictly_proper = G.map(lambda g: RatFunc(g.num % g.den, g.den))
    return charpoly(realize(strictly_proper).minimal().A, G[0, 0].var)


def _unstacked(vector: Matrix, n: int) -> Matrix:
    return Matrix.of(n, n, lambda i, j: vector[i * n + j, 0])


def invertible_solution(equations: Matrix, right: Matrix, n: int) -> Matrix | None:
    """An invertible n by n matrix whose entries, row by row, solve the linear equations.

    The determinant is a polynomial in the free variables, of degree at most n in each. So either
    it is zero, or the variables can be fixed one by one at a value from 0 to n.
    """
    particular = equations.solve(right)
    if particular is None:
        return None
    X = _unstacked(particular, n)
    free = [_unstacked(v, n) for v in equations.kernel().columns]
    for base in (0, 1, 2, 3):  # A cheap witness usually exists.
        witness = sum((N * (base ** (k * k % 11) if base else 0) for k, N in enumerate(free)), X)
        if witness.is_invertible:
            return witness

    def can_be_invertible(fixed: Matrix, rest: list[Matrix]) -> bool:
        return bool(sum((N * symbol(f"c{k}") for k, N in enumerate(rest)), fixed).det())

    if not can_be_invertible(X, free):
        return None
    for k, N in enumerate(free):
        X = next(X + N * c for c in range(n + 1) if can_be_invertible(X + N * c, free[k + 1 :]))
    return X


def similarity(first: System, second: System) -> Matrix | None:
    """A Q with `first.transformed(Q) == second`, or None. Neither system need be minimal."""
    n, one = first.n, eye(first.n)
    if n != second.n or first.D != second.D or charpoly(first.A) != charpoly(second.A):
        return None
    equations = vstack(
        kron(first.A, one) - kron(one, second.A.T), kron(one, second.B.T), kron(first.C, one)
    )
    right = column([0] * (n * n) + [*first.B.entries, *second.C.entries])
    return invertible_solution(equations, right, n)


def lyapunov(A: Matrix, N: Matrix) -> Matrix | None:
    """The P with A'P + PA = -N; None unless there is exactly one."""
    one = eye(A.nrows)
    reduced, pivots = hstack(kron(A.T, one) + kron(one, A.T), column((-N).entries)).rref()
    if pivots != tuple(range(A.nrows**2)):
        return None
    return _unstacked(reduced[:, reduced.ncols - 1], A.nrows)


def leading_minors(P: Matrix) -> tuple[Scalar, ...]:
    return tuple(P[:k, :k].det() for k in range(1, P.nrows + 1))
