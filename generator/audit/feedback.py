"""Second opinions on feedback, in floating point. Transpose everything for an observer."""

import numpy as np

from eigensheet.generator.audit import floating as fp


def fixed_modes(A: fp.Array, B: fp.Array) -> fp.Array:
    """With repeats: the eigenvalues of A on the complement of the reachable subspace."""
    W = fp.kernel(fp.ctrb(A, B).T)
    return fp.eigenvalues(W.T @ A @ W) if W.size else np.zeros(0)


def places(A: fp.Array, B: fp.Array, K: fp.Array, poles: fp.Array) -> bool:
    """Whether A - BK has these eigenvalues or, if K is None, no gain gives them."""
    if K is not None:
        return K.shape == B.T.shape and fp.close(np.poly(A - B @ K), np.poly(poles), 1e-6)
    fixed = fixed_modes(A, B)
    return any(np.sum(abs(poles - x) < 1e-5) < np.sum(abs(fixed - x) < 1e-5) for x in fixed)


def is_stable(A: fp.Array) -> bool:
    """By the Hurwitz determinants, which a repeated root does not blur."""
    p, n = np.poly(A).real, len(A)
    padded = np.concatenate([np.zeros(n), p, np.zeros(n)])
    H = np.array([[padded[n + 2 * j - i + 1] for j in range(n)] for i in range(n)])
    return bool(min(p) > 1e-7) and all(np.linalg.det(H[:k, :k]) > 1e-7 for k in range(1, n))
