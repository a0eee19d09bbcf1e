from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def _are_similar(given: Any) -> bool:
    """Whether a generic solution of AS = S A2, B = S B2 and CS = C2 is invertible."""
    n, one = len(given.A), np.eye(len(given.A))
    if n != len(given.A2):
        return False
    commuting = np.kron(given.A, one) - np.kron(one, given.A2.T)
    left = np.vstack([commuting, np.kron(one, given.B2.T), np.kron(given.C, one)])
    right = np.concatenate([np.zeros(n * n), given.B.ravel(), given.C2.ravel()])
    free = fp.kernel(left)
    S = np.linalg.lstsq(left, right, rcond=1e-10)[0]
    S = S + free @ np.random.default_rng(0).normal(size=free.shape[1])
    return fp.close(left @ S, right) and fp.rank(S.reshape(n, n)) == n


def judge(given: Any, answer: Any) -> Iterator[bool]:
    if given.Q is not None or given.T is not None:
        Q = np.linalg.inv(given.T) if given.Q is None else given.Q
        yield fp.is_transformed(given, Q, answer.Ahat, answer.Bhat, answer.Chat)
    G = fp.transfer(given.A, given.B, given.C, given.D)
    G2 = fp.transfer(given.A2, given.B2, given.C2, given.D2)
    yield fp.same_function(answer.G, G)
    yield fp.same_function(answer.G2, G2)
    yield answer.zero_state == fp.same_function(G, G2)
    yield answer.algebraic == (fp.same_function(G, G2) and _are_similar(given))
