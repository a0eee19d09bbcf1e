from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    M, k, c = given.M, given.k, given.c

    def gain(damper: Any, omega: Any) -> Any:
        return abs(1 / (1 - M * omega**2 / (k + 1j * omega * damper)))

    link = np.array([k, c, -k, -c])
    A = [[0, 1, 0, 0], -link / M, [0, 0, 0, 1], (link - [0, 0, given.kt, 0]) / given.m]
    yield fp.close(answer.A, np.array(A))
    yield fp.same_function(answer.G, lambda s: 1 / (1 + M * s**2 / (k + c * s)))
    wn = answer.wn
    yield wn > 0 and fp.close([2 * answer.zeta * wn * M, wn**2 * M], [c, k])
    now, harder = gain(c, given.omega), gain(2 * c, given.omega)
    yield abs(answer.gain / now - 1) < 1e-3
    effect = 3 if fp.close(now, harder) else 1 if harder < now else 2
    yield fp.ticked(answer.harder, given.harder_order) == [effect]
    least, fast = 2 * given.least * M * wn, float(f"{5 * wn:.2g}")
    limit = float(f"{gain(1.5 * least, fast):.2g}")
    yield answer.damper >= least and gain(answer.damper, fast) <= limit
