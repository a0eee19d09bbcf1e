from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    Phi, h = answer.Phi, 1e-6
    yield fp.close(Phi(1e-12), np.eye(len(given.A(h))))
    for t in np.array(fp.POINTS) / 4:
        yield fp.close((Phi(t + h) - Phi(t - h)) / (2 * h), given.A(t) @ Phi(t), 1e-5)
