from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    A, b = given.A, given.b
    best = np.linalg.pinv(A, 1e-10) @ b
    yield answer.rank == fp.rank(A)
    yield fp.is_basis(answer.kernel, fp.kernel(A))
    yield fp.is_basis(answer.image, A)
    yield not fp.close(A @ best, b) if answer.x is None else fp.close(A @ answer.x, b)
    is_lone_zero = np.size(answer.x_min) == 1 and fp.close(answer.x_min, 0)
    yield fp.close(0 * best if is_lone_zero else answer.x_min, best)
