from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp
from eigensheet.generator.audit.feedback import places


def judge(given: Any, answer: Any) -> Iterator[bool]:
    p = len(given.C)
    A = np.pad(np.vstack([given.A, given.C]), ((0, 0), (0, p)))
    B = np.pad(given.B, ((0, p), (0, 0)))
    is_none = answer.K is None and answer.Ki is None
    yield fp.close(answer.charpoly.coefficients, np.poly(given.poles))
    yield places(A, B, None if is_none else np.hstack([answer.K, answer.Ki]), given.poles)
