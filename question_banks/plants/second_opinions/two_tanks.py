from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    def rates(h: Any) -> Any:
        between, out = given.c1 * np.sqrt(h[0] - h[1] + 0j), given.c2 * np.sqrt(h[1] + 0j)
        return np.array([(given.q0 - between) / given.S1, (between - out) / given.S2])

    yield fp.close(rates(answer.heights), [0, 0])
    A = np.array([rates(answer.heights + 1e-20j * e).imag * 1e20 for e in np.eye(2)]).T
    B, C = np.array([[1 / given.S1], [0]]), np.eye(2)[[int(given.tank) - 1]]
    G = fp.transfer(A, B, C)
    yield fp.close(answer.A, A) and fp.same_function(answer.G, G)
    yield fp.same_multiset(answer.poles, np.linalg.eigvals(A))
    swings = np.iscomplex(np.linalg.eigvals(A - 1e6 * B @ C)).any()
    yield fp.ticked(answer.large, given.large_order) == [2 if swings else 1]
    static, poles = G(0).item().real, np.linalg.eigvals(A - answer.kp * B @ C)
    yield 0 < 100 / (1 + answer.kp * static) <= given.error + 1e-9
    pick = float(f"{1.2 * (100 / given.error - 1) / static:.2g}")
    zeta = -0.45 * np.trace(A) / np.sqrt(np.linalg.det(A) * (1 + pick * static))
    yield min(-poles.real / abs(poles)) >= min(float(f"{zeta:.2g}"), 0.7)
