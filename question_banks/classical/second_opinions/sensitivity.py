from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    yield fp.same_function(answer.S, lambda s: 1 / (1 + given.G(s) * given.C(s)))
    yield fp.same_function(answer.T, lambda s: 1 / (1 + 1 / (given.G(s) * given.C(s))))
    G, C = given.G.exact, given.C.exact
    a, b, c, d = (fp.Function(p, "s").coefficients for p in (G.num, C.num, G.den, C.den))
    poles = np.roots(np.polyadd(np.polymul(a, b), np.polymul(c, d)))
    yield answer.internally_stable == all(poles.real < -1e-9)
