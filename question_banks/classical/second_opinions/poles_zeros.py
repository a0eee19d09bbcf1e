from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.algebra.systems.frequency import Loop
from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    G = Loop.of(given.G.exact)
    num, den = (fp.Function(p, "s").coefficients for p in (G.num, G.den))
    yield fp.same_multiset(answer.poles, np.roots(den))
    yield fp.same_multiset(answer.zeros, np.roots(num))
    if not den[-1] or answer.dc_gain is None:
        yield not den[-1] and answer.dc_gain is None
    else:
        yield bool(np.isclose(answer.dc_gain, num[-1] / den[-1], rtol=0.01))
    yield answer.minimum_phase == (not G.delay and all(np.roots(num).real < 1e-7))
