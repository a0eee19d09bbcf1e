from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    g1, g2 = given.g1, given.g2
    losses = np.array([[g1, -g1], [-g1, g1 + g2]])
    yield fp.close(np.linalg.solve(losses, [answer.power, g2 * given.outside])[0], given.inside)
    A = -np.linalg.solve(np.diag([given.C1, given.C2]), losses)
    yield fp.close(answer.A, A) and fp.close(answer.tau, max(-1 / np.linalg.eigvals(A)))
    yield fp.close(answer.drop, np.linalg.solve(losses + np.diag([given.kp, 0]), [0, 10 * g2])[0])
    yield sorted(fp.ticked(answer.remedy, given.remedy_order)) == [1, 2]
    yield np.size(answer.L) == 2
    rates = -np.linalg.eigvals(A - np.outer(answer.L, np.eye(2)[int(given.sensor) - 1])).real
    decay = float(f"{-np.trace(A) / 3:.1g}")
    yield decay <= min(rates) and max(rates) <= 4 * decay
