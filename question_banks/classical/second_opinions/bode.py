from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.algebra.systems.frequency import Loop
from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    f = Loop.of(given.G.exact)
    num, den = (fp.Function(p, "s").coefficients for p in (f.num, f.den))
    sizes = [abs(r) for r in (*np.roots(num), *np.roots(den)) if r]
    own: Any = [] if answer.corners is None else np.ravel(answer.corners)
    yield all(any(abs(x - w) <= 0.010001 * w for x in own) for w in sizes)
    yield all(any(abs(x - w) <= 0.010001 * w for w in sizes) for x in own)
    s = np.logspace(-6, 8, 2801) * (1e-4 + 1j)
    values = np.polyval(num, s) / np.polyval(den, s)
    slopes = np.diff(20 * np.log10(abs(values[::200])))
    yield bool(abs(answer.low_slope - slopes[0]) <= 0.5)
    yield bool(abs(answer.high_slope - slopes[-1]) <= 0.5)
    if f.delay:
        yield answer.high_phase is None
    else:
        phase, start = np.degrees(np.unwrap(np.angle(values))), 4.5 * slopes[0]
        is_negative = np.cos(np.radians(phase[0] - start)) < 0
        ends = phase[-1] - phase[0] + start + np.array([-180, 180]) * is_negative
        yield bool(min(abs(answer.high_phase - ends)) <= 0.5)
