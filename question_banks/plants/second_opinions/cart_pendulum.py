from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    M, m, rod, g = given.M, given.m, given.l, given.g
    inertia = np.array([[1, 0, 0, 0], [0, M + m, 0, m * rod], [0, 0, 1, 0], [0, 1, 0, rod]])
    A = np.linalg.solve(inertia, [[0, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1], [0, 0, g, 0]])
    B = np.linalg.solve(inertia, [0, 1, 0, 0])
    yield fp.close(answer.A, A) and fp.close(answer.B, B)
    yield fp.same_multiset(answer.eigenvalues, np.linalg.eigvals(A))
    C = np.eye(4)[[0 if given.sensor == 1 else 2]]
    yield answer.observable == (fp.rank(fp.obsv(A, C)) == 4)
    k1, k2 = answer.gains
    poles = np.linalg.eigvals(A[2:, 2:] + np.outer(B[2:], [k1, k2]))
    yield max(poles.real) <= 1e-6 - given.decay and min(-poles.real / abs(poles)) >= 0.7
    force = 0.15 * ((M + m) * g + M * rod * ((given.decay + 1) ** 2 + 1))
    yield k1 / 10 <= float(f"{force:.2g}")
    yield fp.ticked(answer.cart, given.cart_order) == [1]
