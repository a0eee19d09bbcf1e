from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    n = len(given.f.exact)

    def at(g: Any, x: Any) -> Any:
        return np.real(g(x[0], **{f"x{i}": value for i, value in enumerate(x, 1)}))

    for x in np.random.default_rng(0).uniform(0.2, 0.9, (3, n)):
        step = 1e-6 * at(given.f, x)
        slope = (at(given.V, x + step) - at(given.V, x - step)) / 2e-6
        yield fp.close(at(answer.Vdot, x), slope, 1e-5)
    if hasattr(answer, "conclusion"):
        sizes = (0, 1, -1, 2, -2) if n < 3 else (0, 1, -1)
        near = [np.array(d) / 64 for d in product(sizes, repeat=n) if any(d)]
        V, Vdot = (np.array([at(g, x) for x in near]) for g in (given.V, answer.Vdot))
        proved = {
            "asymptotically stable": all(V > 0) and all(Vdot < 0),
            "stable": all(V > 0) and all(Vdot <= 0),
            "unstable": any(all(s * Vdot > 0) and any(s * V > 0) for s in (1, -1)),
            "inconclusive": True,
        }
        yield answer.conclusion == next(word for word, holds in proved.items() if holds)
