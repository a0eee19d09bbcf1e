from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    n, b = given.n, given.b
    A = np.array([[0, 3 * n**2, 0], [1, 0, -2 * n], [0, 2 * n, 0]]).T
    B = b * np.eye(3)[:, [int(given.thruster)]]
    yield fp.close(answer.A, A) and fp.same_multiset(answer.eigenvalues, [0, n * 1j, -n * 1j])
    yield answer.stability == fp.stability(A)
    yield fp.same_function(answer.G, fp.transfer(A, B, np.eye(3)[:1]))
    reaches = fp.rank(fp.ctrb(A, B)) == 3
    yield fp.ticked(answer.reach, given.reach_order) == [1 if reaches else 2]
    rates = -np.linalg.eigvals(A - np.outer([0, 0, b], answer.K)).real
    yield given.decay <= min(rates) and max(rates) <= 3 * given.decay
