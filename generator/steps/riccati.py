"""The stabilizing solution of A'P + PA - PB R^-1 B'P + Q = 0, by a route that suits the data."""

from collections.abc import Callable
from dataclasses import dataclass

from eigensheet.algebra import (
    Depends,
    I,
    Matrix,
    NoClosedForm,
    Poly,
    ProblemError,
    Scalar,
    at_matrix,
    blocks,
    charpoly,
    ctrb,
    decided,
    declared,
    factors,
    hstack,
    in_order,
    is_algebraic,
    is_hurwitz,
    leverrier,
    polynomial_matrix,
    sign,
    sqrt,
    symbols_in,
    uncontrollable_polynomial,
)


@dataclass(frozen=True)
class Factor:
    """A factor of det(sI - H), as a polynomial in z = s^2, and its stable half in s."""

    even: Poly
    stable: Poly
    times: int


@dataclass(frozen=True)
class Quadratic:
    equation: Poly
    kept: Scalar
    rejected: Scalar


@dataclass(frozen=True)
class Entrywise:
    """One state, or two of which the input drives one: each equation holds one new unknown."""

    driven: int
    quadratics: tuple[Quadratic, ...]
    """For the entry off the diagonal, if there is one, and then for that of the driven state."""
    last: Poly | None
    """The linear equation for the remaining entry."""


@dataclass(frozen=True)
class ReturnDifference:
    """One input that reaches every state: the poles give K, and K gives P column by column."""

    a: Poly
    n: Matrix
    """adj(sI - A) B."""
    mirrored: Poly
    weighted: Poly
    """a(-s) a(s), and n(-s)' Q n(s) / R."""
    M: Matrix
    """K'RK - Q, which equals A'P + PA."""
    V: Matrix
    inverse: Matrix
    W: Matrix
    """The controllability matrix, its inverse, and PV."""
    carried: tuple[Matrix, ...]
    """A'Pv for each column v of V but the last."""


@dataclass(frozen=True)
class Hamiltonian:
    """Any other problem: the columns of [I; P] span the kernel of d(H)."""

    H: Matrix
    X: Matrix
    Y: Matrix
    """As many rows of d(H) = [X Y] as make Y invertible."""
    rows: tuple[int, ...]


@dataclass(frozen=True)
class Riccati:
    A: Matrix
    B: Matrix
    Q: Matrix
    R: Matrix
    S: Matrix
    """B R^-1 B'."""
    even: Poly
    """det(sI - H), in z = s^2."""
    factors: tuple[Factor, ...]
    d: Poly
    """The characteristic polynomial of the closed loop."""
    poles: tuple[Scalar, ...]
    P: Matrix
    K: Matrix
    closed: Matrix
    PA: Matrix
    PSP: Matrix
    route: Entrywise | ReturnDifference | Hamiltonian

    @property
    def method(self) -> str:
        return type(self.route).__name__


def mirror(p: Poly) -> Poly:
    """p(-s)."""
    return Poly((-c if k % 2 else c for k, c in enumerate(p.coefficients)), p.var)


def _stable_half(even: Poly, is_positive: Callable[[Scalar], bool]) -> Poly:
    """(s^2 + bs + c)(s^2 - bs + c) is z^2 + (2c - b^2) z + c^2."""
    if even.degree > 2:
        raise NoClosedForm(
            f"the squares of some optimal poles are the roots of {even}, so the poles have no "
            "exact form that is fit for hand work. Choose other weights."
        )
    if even.degree == 1 and is_positive(-even[0]):
        return Poly((sqrt(-even[0]), 1))
    if (
        even.degree == 2
        and is_positive(even[0])
        and is_positive(square := 2 * sqrt(even[0]) - even[1])
    ):
        return Poly((sqrt(even[0]), sqrt(square), 1))
    raise ProblemError(
        "the Riccati equation has no stabilizing solution, because A has an eigenvalue on the "
        "imaginary axis whose mode gets no weight from Q."
    )


def _is_nested(p: Poly) -> bool:
    return any(not is_algebraic(c) and not symbols_in(c) for c in p.coefficients)


def _roots(p: Poly) -> list[Scalar]:
    """Of a monic polynomial of degree 1 or 2, whose coefficients may hold square roots."""
    if p.degree == 1:
        return [-p[0]]
    square = p[1] * p[1] / 4 - p[0]
    offset = I * sqrt(-square) if decided(lambda: sign(square) < 0) else sqrt(square)
    return [-p[1] / 2 + offset, -p[1] / 2 - offset]


def _entrywise(A: Matrix, S: Matrix, Q: Matrix, d: Poly) -> tuple[Matrix, Entrywise] | None:
    places = [j for j, x in enumerate(S.diagonal) if x]
    if A.nrows > 2 or len(places) != 1:
        return None
    j, i = places[0], 1 - places[0]
    s = S[j, j]
    if A.nrows == 2 and (A[i, i] or not A[i, j]):
        return None

    def quadratic(a: Scalar, constant: Scalar, kept: Scalar) -> Quadratic:
        return Quadratic(Poly((-constant, -2 * a, s), "p"), kept, 2 * a / s - kept)

    corner = (A[j, j] + d[A.nrows - 1]) / s
    if A.nrows == 1:
        return Matrix([[corner]]), Entrywise(j, (quadratic(A[j, j], Q[j, j], corner),), None)
    off = (A[j, i] + d[0] / A[i, j]) / s
    first = quadratic(A[j, i], Q[i, i], off)
    second = quadratic(A[j, j], Q[j, j] + 2 * A[i, j] * off, corner)
    rest = A[j, j] * off + A[j, i] * corner - s * off * corner + Q[i, j]
    values = {(i, i): -rest / A[i, j], (j, j): corner}
    P = Matrix.of(2, 2, lambda row, column: values.get((row, column), off))
    return P, Entrywise(j, (first, second), Poly((rest, A[i, j]), "p"))


def _return_difference(
    A: Matrix, B: Matrix, Q: Matrix, R: Matrix, d: Poly
) -> tuple[Matrix, ReturnDifference] | None:
    if B.ncols > 1 or not (V := ctrb(A, B)).is_invertible:
        return None
    a, terms = leverrier(A)
    columns = [term @ B for term in terms]
    n = polynomial_matrix(columns, "s")
    K = Matrix([[(d - a)[k] for k in range(A.nrows)]]) @ hstack(*columns[::-1]).inv()
    M = K.T @ R @ K - Q
    images, carried = [K.T @ R], []
    for v in V.columns[:-1]:
        carried.append(A.T @ images[-1])
        images.append(M @ v - carried[-1])
    W, inverse, mirrored = hstack(*images), V.inv(), a * mirror(a)
    weighted = (n.map(mirror).T @ (Q / R[0, 0]) @ n)[0, 0]
    return W @ inverse, ReturnDifference(a, n, mirrored, weighted, M, V, inverse, W, tuple(carried))


def _hamiltonian(H: Matrix, d: Poly) -> tuple[Matrix, Hamiltonian]:
    whole, n = at_matrix(d, H), d.degree
    rows = whole[:, n:].T.pivots()
    X, Y = whole[list(rows), :n], whole[list(rows), n:]
    # Squaring the divisor clears a nested root from it. Equal entries can still differ in form.
    det = Y.det()
    P = Y.adjugate() @ X * (-1 / det if declared() else -det / (det * det))
    return Matrix.of(n, n, lambda i, j: P[min(i, j), max(i, j)]), Hamiltonian(H, X, Y, rows)


def riccati(A: Matrix, B: Matrix, Q: Matrix, R: Matrix) -> Riccati:
    """For a stabilizable pair, a positive semidefinite Q and a positive definite R.

    >>> one = Matrix([[1]])
    >>> riccati(Matrix([[0, 1], [0, 0]]), Matrix([[0], [1]]), Matrix([[1, 0], [0, 1]]), one).K
    [1, sqrt(3)]
    """
    gain = R.inv() @ B.T
    S = B @ gain
    H = blocks([[A, -S], [-Q, -A.T]])
    even = Poly(charpoly(H).coefficients[::2], "z")

    def is_positive(x: Scalar) -> bool:
        """If Q weighs every mode that does not decay, H has no eigenvalue on the imaginary axis."""
        side = decided(lambda: sign(x))
        if side is None and not is_hurwitz(uncontrollable_polynomial(A.T, Q)):
            raise Depends("whether the Riccati equation has a stabilizing solution")
        return side is None or side > 0

    parts = tuple(Factor(f, _stable_half(f, is_positive), times) for f, times in factors(even))
    if sum(_is_nested(part.stable) for part in parts) > 1:
        raise NoClosedForm("the optimal poles need too many roots within roots for hand work.")
    halves = [part.stable for part in parts for _ in range(part.times)]
    d = Poly((1,))
    for half in halves:
        d *= half
    poles = tuple(in_order(root for half in halves for root in _roots(half)))
    P, route = _entrywise(A, S, Q, d) or _return_difference(A, B, Q, R, d) or _hamiltonian(H, d)
    K = gain @ P
    return Riccati(A, B, Q, R, S, even, parts, d, poles, P, K, A - B @ K, P @ A, P @ S @ P, route)
