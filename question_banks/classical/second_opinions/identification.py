from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.algebra import ProblemError
from eigensheet.algebra.systems.frequency import Loop


def _parameters(G: Any) -> tuple[Any, ...]:
    f: Any = Loop.of(G.exact)
    num, den = (np.array([float(c) for c in p.coefficients[::-1]]) for p in (f.num, f.den))
    zeros, poles = (np.array(sorted(np.roots(p), key=abs)) for p in (num, den))
    return np.trim_zeros(num)[-1] / np.trim_zeros(den)[-1], float(f.delay), zeros, poles


def judge(given: Any, answer: Any) -> Iterator[bool]:
    across, up = (0.2, 0.4) if given.plot == "bode" else (0.1, 0.1)

    def near(x: Any, y: Any, share: float = across, least: float = 0) -> bool:
        return bool(abs(x - y) <= max(share * abs(y), least) + 1e-9)

    K, delay, *roots = _parameters(given.G)
    yield near(answer.K, K, up)
    try:
        own_K, own_delay, *own_roots = _parameters(answer.G)
    except ProblemError:
        yield False
        return
    yield near(own_K, K, up) and near(own_delay, delay)
    for own, right in zip(own_roots, roots, strict=True):
        for x, y in zip(own, right, strict=True):
            yield near(abs(x), abs(y)) or (not y.imag and near(abs(y), abs(x)))
            yield not y or near(x.real / abs(x), y.real / abs(y), up if y.imag else across, 0.03)
