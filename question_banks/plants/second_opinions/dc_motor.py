from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    R, L, k, J, b = given.R, given.L, given.k, given.J, given.b
    A = np.linalg.solve(np.diag([L, J]), [[-R, -k], [k, -b]])
    B = np.array([1 / L, 0])
    yield fp.close(answer.A, A)
    yield fp.same_function(answer.G, lambda s: k / ((L * s + R) * (J * s + b) + k**2))
    yield fp.same_multiset(answer.poles, np.linalg.eigvals(A))
    yield fp.close(answer.speed, np.linalg.solve(A, -B * given.u0)[1])
    yield fp.ticked(answer.offset, given.offset_order) == [1]
    kp, ki = answer.gains
    loop = np.block([[A - kp * np.outer(B, [0, 1]), ki * B[:, None]], [np.array([0, -1, 0])]])
    total = -np.trace(A)
    fifth, third = (float(f"{total / n:.1g}") for n in (5, 3))
    yield max(np.linalg.eigvals(loop).real) <= 1e-6 - min(fifth, third, total - 2 * third)
