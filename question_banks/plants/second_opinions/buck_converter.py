from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    E, L, C, R = given.E, given.L, given.C, given.R
    A = np.linalg.solve(np.diag([L, C]), [[0, -1], [1, -1 / R]])

    def growth(k: Any) -> Any:
        loop = np.block([[A, np.array([[k * E / L], [0]])], [np.array([0, -1, 0])]])
        return max(np.linalg.eigvals(loop).real)

    yield fp.close(answer.duty * E, given.v0)
    # The current falls as far while the switch is open.
    yield fp.close(answer.ripple, given.v0 * (1 - answer.duty) / (L * given.f))
    yield fp.close(answer.A, A)
    yield fp.same_function(answer.G, lambda s: E / (1 + L * s * (C * s + 1 / R)))
    rings = L < 4 * R**2 * C * (1 - 1e-9)
    yield fp.ticked(answer.response, given.response_order) == [1 if rings else 2]
    low, high, *closed = answer.stable[0]
    yield len(answer.stable) == 1 and not any(closed) and low == 0 and 0 < high < np.inf
    yield growth(high / 2) < 0 and fp.close(growth(high), 0)
    yield growth(2 * answer.ki) < 0 and 1 / (answer.ki * E) <= float(f"{4 * R * C:.2g}")
