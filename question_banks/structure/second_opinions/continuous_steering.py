from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    A, B, T = given.A, given.B, float(given.T)
    nodes, weights = np.polynomial.legendre.leggauss(40)
    times, roots = (nodes + 1) * T / 2, np.sqrt(weights * T / 2)
    # With these weights, the energy of an input is the squared length of its samples.
    R = np.hstack([fp.expm(A * (T - t)) @ B * r for t, r in zip(times, roots, strict=True)])
    gap = given.x1 - fp.expm(A * T) @ given.x0
    least = np.linalg.pinv(R, 1e-10) @ gap
    yield fp.close(answer.W, R @ R.T)
    yield (answer.u is not None) == fp.close(R @ least, gap)
    if answer.u is not None:
        samples = [np.ravel(answer.u(t)) * r for t, r in zip(times, roots, strict=True)]
        yield fp.close(np.concatenate(samples), least, 1e-6)
