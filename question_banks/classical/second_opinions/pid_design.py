from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit.floating import Function


def judge(given: Any, answer: Any) -> Iterator[bool]:
    G, C = given.G.exact, answer.C.exact
    b, a, q, p = (Function(x, "s").coefficients for x in (G.num, G.den, C.num, C.den))
    yield list(p) in ([1], [1, 0]) and len(q) <= len(p) + 1
    closed = np.polyadd(np.polymul(a, p), np.polymul(b, q))
    rest, remainder = np.polydiv(closed, np.poly(given.poles).real)
    yield bool(max(abs(remainder)) <= 1e-9 * max(abs(closed)))
    yield all(np.roots(rest).real < 0)
