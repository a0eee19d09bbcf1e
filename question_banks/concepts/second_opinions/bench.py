"""Floating-point tools with which statements are tried on drawn systems and counterexamples."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

Trial = Callable[[Any], Any]
"""Whether a statement holds for what is drawn, or None if its hypothesis does not apply."""

det = np.linalg.det
inv = np.linalg.inv
eig = np.linalg.eigvals
power = np.linalg.matrix_power


def m(text: str) -> Any:
    return np.array([row.split() for row in text.split(";")], dtype=float)


ZERO = m("0")
ONE = m("1")
I2 = np.eye(2)
I3 = np.eye(3)
E1 = m("1;0")
E2 = m("0;1")
N = m("0 1;0 0")
SWAP = m("0 1;1 0")
TURN = m("0 1;-1 0")
SADDLE = m("1 0;0 -1")
SHEAR = m("-1 3;0 -1")
TIMES = np.linspace(0, 20, 801)


def drawn(seed: int) -> SimpleNamespace:
    """Sparse whole matrices, so that singular, defective and uncontrollable ones are common."""
    rng = np.random.default_rng(seed)
    A, M, U = rng.choice([-2.0, -1, -1, 0, 0, 0, 1], (3, 3, 3))
    B, C, K = rng.choice([-1.0, 0, 1], (3, 1, 3))
    a, b, c = rng.uniform(0.5, 3, 3)
    T = (I3 + np.tril(U, -1)) @ (I3 + np.triu(U, 1))
    return SimpleNamespace(
        A=A,
        B=B.T,
        C=C,
        K=K,
        a=a,
        b=b,
        c=c,
        T=T,
        P=M @ M.T + I3,
        S=A - (max(eig(A).real) + 0.5) * I3,
        x=rng.normal(size=(3, 1)),
        ones=rng.integers(0, 2, 2),
        ratio=rng.uniform(0.1, 0.9),
        nilpotent=T @ np.diag([1, 0], 1) @ inv(T),
        varying=lambda t: A + np.sin(t) * M,
        stable=np.polymul([1, rng.uniform(0.5, 3)], [1, *rng.uniform(0.5, 3, 2)]),
    )


def provided(hypothesis: Any, conclusion: Any) -> bool | None:
    return bool(conclusion) if hypothesis else None


def close(a: Any, b: Any) -> bool:
    return bool(np.allclose(a, b, rtol=1e-4, atol=1e-4))


def norm(M: Any) -> Any:
    return np.linalg.norm(M, 2)


def rank(M: Any) -> int:
    return int(np.linalg.matrix_rank(np.array(M), tol=1e-8))


def kernel(M: Any) -> Any:
    return np.linalg.svd(M)[2][rank(M) :].T


def eigenpairs(A: Any) -> Any:
    values, vectors = np.linalg.eig(A)
    return zip(values, vectors.T, strict=True)


def distinct(A: Any) -> bool:
    return bool(np.sum(abs(eig(A)[:, None] - eig(A)) < 1e-3) == len(A))


def diagonalizable(A: Any) -> bool:
    return rank(np.linalg.eig(A)[1]) == len(A)


def among(values: Any, A: Any) -> bool:
    return all(min(abs(eig(A) - value)) < 1e-3 for value in values)


def left(roots: Any) -> bool:
    return bool(np.all(np.real(roots) < -1e-4))


def hurwitz(A: Any) -> bool:
    return left(eig(A))


def definite(P: Any) -> bool:
    return bool(min(np.linalg.eigvalsh(P)) > 1e-10)


def expm(A: Any) -> Any:
    small = A / 2**20
    return power(np.eye(len(A)) + small + small @ small / 2 + power(small, 3) / 6, 2**20)


def held(A: Any, B: Any, period: float) -> tuple[Any, Any]:
    n = len(A)
    whole = expm(period * np.block([[A, B], [np.zeros((1, n + 1))]]))
    return whole[:n, :n], whole[:n, n:]


def state(A: Any, B: Any, start: Any) -> Any:
    """At time 1, under a unit step."""
    free, forced = held(A, B, 1)
    return free @ start + forced


def integrate(f: Callable[[Any, Any], Any], x: Any, start: float, end: float) -> Any:
    h = (end - start) / 40
    for t in start + h * np.arange(40):
        k1 = f(t, x)
        k2 = f(t + h / 2, x + h / 2 * k1)
        k3 = f(t + h / 2, x + h / 2 * k2)
        x = x + h / 6 * (k1 + 2 * k2 + 2 * k3 + f(t + h, x + h * k3))
    return x


def flow(A: Callable[[Any], Any], end: float, start: float) -> Any:
    return integrate(lambda t, X: A(t) @ X, np.eye(len(A(0))), start, end)


def lyapunov(A: Any, Q: Any) -> Any:
    one = np.eye(len(A))
    return np.linalg.solve(np.kron(A.T, one) + np.kron(one, A.T), -Q.ravel()).reshape(A.shape)


def gramian(A: Any, B: Any, time: float) -> Any:
    return integrate(lambda t, W: A @ W + W @ A.T + B @ B.T, 0 * A, 0, time)


def krylov(A: Any, B: Any) -> Any:
    return np.hstack([power(A, k) @ B for k in range(len(A))])


def controllable(A: Any, B: Any) -> bool:
    return rank(krylov(A, B)) == len(A)


def observable(A: Any, C: Any) -> bool:
    return controllable(A.T, C.T)


def hidden(A: Any, B: Any) -> Any:
    """The uncontrollable eigenvalues."""
    W = kernel(krylov(A, B).T)
    return eig(W.T @ A @ W)


def poles(A: Any, B: Any, C: Any) -> Any:
    """From the Hankel matrix of the Markov parameters."""
    seen, reached = krylov(A.T, C.T).T, krylov(A, B)
    U, sizes, V = np.linalg.svd(seen @ reached)
    r = rank(seen @ reached)
    return eig(U[:, :r].T @ seen @ A @ reached @ V[:r].T / sizes[:r])


def transfer(A: Any, B: Any, C: Any, s: complex = 2.3j) -> Any:
    return C @ inv(s * np.eye(len(A)) - A) @ B


def place(A: Any, B: Any) -> Any:
    """All eigenvalues at -1, if the pair is controllable."""
    return np.linalg.pinv(krylov(A, B))[-1:] @ power(A + np.eye(len(A)), len(A))


def observed(A: Any, B: Any, C: Any, K: Any, L: Any) -> Any:
    return np.block([[A, -B @ K], [L @ C, A - B @ K - L @ C]])


def regulator(A: Any, B: Any, Q: Any, r: float) -> Any:
    values, vectors = np.linalg.eig(np.block([[A, -B @ B.T / r], [-Q, -A.T]]))
    X, Y = np.vsplit(vectors[:, np.argsort(values.real)[: len(A)]], 2)
    return (B.T @ Y @ np.linalg.pinv(X)).real / r


def ratio(top: Any, bottom: Any, s: Any) -> Any:
    return np.polyval(top, s) / np.polyval(bottom, s)


def decibels(gain: complex) -> Any:
    return 20 * np.log10(abs(gain))


def closed(top: Any, bottom: Any) -> Any:
    return np.roots(np.polyadd(top, bottom))


def step(top: Any, bottom: Any, times: Any) -> Any:
    """The step response, for distinct poles that are not 0."""
    bottom = [*bottom, 0]
    terms = (ratio(top, np.polyder(bottom), p) * np.exp(p * times) for p in np.roots(bottom))
    return np.real(sum(terms))


def turns(top: Any, bottom: Any) -> int:
    """The anticlockwise encirclements of -1."""
    curve = 1 + ratio(top, bottom, 1j * np.tan(np.linspace(-1.57, 1.57, 4001)))
    return round(float(np.sum(np.angle(curve[1:] / curve[:-1]))) / (2 * np.pi))
