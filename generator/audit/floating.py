"""Floating-point linear algebra for second opinions. It uses NumPy, and none of our algebra.

A family's second opinion is the file second_opinions/NAME.py beside it. Its function
`judge(given, answer)` yields one truth value for each thing that must hold. Both arguments have an
attribute for each given or field, converted by `floats`; an absent given is None.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from eigensheet import algebra

Array = Any
POINTS = (0.37, 0.83, 1.41, 2.3)
"""Where functions are compared. This is for auditing a family, never for marking a student."""


@dataclass(frozen=True)
class Function:
    """A polynomial, rational or time function, or a matrix or list of them."""

    exact: Any
    variable: str

    def __call__(self, x: Any = 0, /, **others: Any) -> Array:
        at = {self.variable: x, **others}
        return _mapped(self.exact, lambda f: algebra.approx(algebra.as_scalar(f), at))

    @property
    def impulse(self) -> Array:
        """The weight of the impulse at t = 0."""

        def weight(f: Any) -> complex:
            found = (p for p in algebra.pieces(f) if p.order == 0 and not p.start)
            return sum((algebra.approx(p.factor) for p in found), 0j)

        return _mapped(self.exact, weight)

    @property
    def coefficients(self) -> Array:
        """Of a polynomial, highest power first."""
        return _mapped(self.exact.coefficients[::-1], algebra.approx)


def _mapped(value: Any, number: Callable[[Any], complex]) -> Array:
    if isinstance(value, algebra.Matrix):
        found = np.array([number(x) for x in value.entries]).reshape(value.shape)
    else:
        found = np.array([number(x) for x in value] if isinstance(value, tuple) else number(value))
    return np.real_if_close(found, tol=1000)


def floats(value: Any, variable: str = "") -> Any:
    """Numbers become arrays, functions a Function, and yes or no a bool. The rest stays.

    A range becomes a list of (low, high, low is closed, high is closed).
    """
    if isinstance(value, str):
        return {"yes": True, "no": False}.get(value, value)
    if isinstance(value, algebra.IntervalSet):
        return [
            (
                -np.inf if piece.low is None else algebra.approx(piece.low).real,
                np.inf if piece.high is None else algebra.approx(piece.high).real,
                piece.low_closed,
                piece.high_closed,
            )
            for piece in value.intervals
        ]
    value = tuple(value) if isinstance(value, list) else value
    kinds = (algebra.Matrix, algebra.Poly, algebra.RatFunc, algebra.Expr, Fraction, int, tuple)
    if isinstance(value, bool) or not isinstance(value, kinds):
        return value
    if isinstance(value, tuple) and any(isinstance(x, (str, tuple)) for x in value):
        return value
    return Function(value, variable) if variable else _mapped(value, algebra.approx)


def close(a: Array, b: Array, tolerance: float = 1e-7) -> bool:
    """Equal entry by entry. Axes of length one are ignored, and None is empty."""
    a, b = (np.squeeze(np.zeros(0) if x is None else np.asarray(x)) for x in (a, b))
    if not a.size or not b.size:
        return bool(a.size == b.size)
    return a.shape == b.shape and bool(np.allclose(a, b, rtol=tolerance, atol=tolerance))


def same_function(f: Any, g: Any, points: Iterable[Any] = POINTS) -> bool:
    return f is not None and g is not None and all(close(f(x), g(x)) for x in points)


def same_multiset(a: Array, b: Array) -> bool:
    """Through the polynomials with these roots, which is accurate for repeated values too."""
    first, second = (np.poly(np.ravel([] if x is None else x)) for x in (a, b))
    return close(first, second, 1e-6)


def rank(M: Array) -> int:
    if M is None or not np.size(M):
        return 0
    values = np.linalg.svd(M, compute_uv=False)
    return int(np.sum(values > 1e-9 * max(1, values[0])))


def kernel(M: Array) -> Array:
    return np.linalg.svd(M)[2][rank(M) :].conj().T


def is_basis(V: Array, spanning: Array) -> bool:
    """Whether the columns of V are a basis of the span of the columns of `spanning`."""
    if V is None or not np.size(V):
        return rank(spanning) == 0
    return bool(V.shape[1] == rank(V) == rank(spanning) == rank(np.hstack([V, spanning])))


def distinct_eigenvalues(A: Array) -> list[tuple[complex, int]]:
    """With multiplicities. A repeated one scatters, and the mean of its cluster is accurate."""
    clusters: list[list[complex]] = []
    for value in np.linalg.eigvals(A):
        near = next((c for c in clusters if abs(c[0] - value) < 0.02), None)
        clusters.append([value]) if near is None else near.append(value)
    return [(complex(np.mean(cluster)), len(cluster)) for cluster in clusters]


def eigenvalues(A: Array) -> Array:
    return np.array([value for value, times in distinct_eigenvalues(A) for _ in range(times)])


def nullity(A: Array, value: complex) -> int:
    return len(A) - rank(A - value * np.eye(len(A)))


def are_all_eigenvectors(A: Array, V: Array) -> bool:
    count = sum(nullity(A, value) for value, _ in distinct_eigenvalues(A))
    each = all(rank(np.column_stack([v, A @ v])) == 1 for v in V.T)
    return bool(each and V.shape[1] == rank(V) == count)


def is_jordan(J: Array) -> bool:
    above = np.diag(J, 1)
    joined = all(
        close(x, 0) or (close(x, 1) and close(J[i, i], J[i + 1, i + 1]))
        for i, x in enumerate(above)
    )
    return joined and close(J, np.diag(np.diag(J)) + np.diag(above, 1))


def is_transformed(given: Any, Q: Array, A: Array, B: Array = None, C: Array = None) -> bool:
    """Whether Q is invertible and takes the given A, B and C to these."""
    return (
        rank(Q) == len(Q)
        and close(given.A @ Q, Q @ A)
        and (B is None or close(given.B, Q @ B))
        and (C is None or close(given.C @ Q, C))
    )


def stability(A: Array) -> str:
    spectrum = distinct_eigenvalues(A)
    if all(value.real < -1e-6 for value, _ in spectrum):
        return "asymptotically stable"
    bounded = all(
        value.real < -1e-6 or (value.real < 1e-6 and nullity(A, value) == times)
        for value, times in spectrum
    )
    return "marginally stable" if bounded else "unstable"


def ctrb(A: Array, B: Array) -> Array:
    return np.hstack([np.linalg.matrix_power(A, k) @ B for k in range(len(A))])


def obsv(A: Array, C: Array) -> Array:
    return ctrb(A.T, C.T).T


def uncontrollable(A: Array, B: Array) -> Array:
    """Each eigenvalue that fails the Hautus test, once. Transpose both for unobservable ones."""
    n = len(A)
    values = (value for value, _ in distinct_eigenvalues(A))
    return np.array([x for x in values if rank(np.hstack([A - x * np.eye(n), B])) < n])


def transfer(A: Array, B: Array, C: Array, D: Array = None) -> Callable[[complex], Array]:
    return lambda s: C @ np.linalg.solve(s * np.eye(len(A)) - A, B) + (0 if D is None else D)


def has_form(form: str | None, A: Array, B: Array, C: Array) -> bool:
    """Whether a realization is in controllable, observable or modal form, if one is named."""
    if form == "observable":
        return has_form("controllable", A.T, C.T, B.T)
    if form == "controllable":
        n, m = B.shape
        last = close(A[:-m], np.eye(n, k=m)[:-m]) if n > m else True
        first = close(A[m:], np.eye(n, k=-m)[m:]) if n > m else True
        return (last and close(B, np.eye(n)[:, -m:])) or (first and close(B, np.eye(n)[:, :m]))
    if form == "modal":
        diagonal = np.diag(np.diag(A))
        return close(diagonal @ A, A @ diagonal) and not (np.triu(A, 2) + np.tril(A, -2)).any()
    return True


def poles(A: Array, B: Array, C: Array) -> Array:
    """With repeats: the eigenvalues of the minimal realization that the Hankel matrix gives."""
    left, right = obsv(A, C), ctrb(A, B)
    U, values, V = np.linalg.svd(left @ right)
    r = rank(left @ right)
    return eigenvalues(U[:, :r].conj().T @ left @ A @ right @ V[:r].conj().T / values[:r])


def expm(A: Array) -> Array:
    """By Taylor's series, with scaling and squaring."""
    halvings = int(np.log2(1 + np.abs(A).sum())) + 1
    total = term = np.eye(len(A))
    for k in range(1, 20):
        term = term @ A / (k * 2**halvings)
        total = total + term
    return np.linalg.matrix_power(total, 2**halvings)


def ticked(letters: str, order: Array) -> list[int]:
    """The numbers, from 1, that a problem file gives the choices with these letters."""
    return sorted(int(order[ord(x) - ord("a")]) + 1 for x in letters.split(", ") if x != "none")
