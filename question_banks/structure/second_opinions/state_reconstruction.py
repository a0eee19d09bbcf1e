from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def _stacked(M: Any, width: int) -> Any:
    return np.ravel(M if 1 in M.shape or M.shape[1] == width else M.T)


def judge(given: Any, answer: Any) -> Iterator[bool]:
    A, B, C = given.A, given.B, given.C
    y = _stacked(given.y, len(C))

    def outputs(x: Any) -> Any:
        if given.times is not None:
            return np.concatenate([C @ fp.expm(A * t) @ x for t in given.times])
        found = []
        inputs = [] if B is None else _stacked(given.u, B.shape[1]).reshape(-1, B.shape[1])
        for k in range(len(y) // len(C)):
            is_driven = k < len(inputs)
            found.append(C @ x + (given.D @ inputs[k] if is_driven and given.D is not None else 0))
            x = A @ x + (B @ inputs[k] if is_driven else 0)
        return np.concatenate(found)

    if answer.x0 is None:
        rest = outputs(np.zeros(len(A)))
        M = np.column_stack([outputs(x) - rest for x in np.eye(len(A))])
        yield fp.rank(np.column_stack([M, y - rest])) > fp.rank(M)
    else:
        yield fp.close(outputs(answer.x0), y)
