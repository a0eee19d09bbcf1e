from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.algebra.systems.frequency import Loop, to_float

GRID = np.geomspace(1e-6, 1e5, 40_000)


def judge(given: Any, answer: Any) -> Iterator[bool]:
    f = Loop.of(given.L.exact)
    N, D = (np.poly1d([to_float(c) for c in p.coefficients[::-1]]) for p in (f.num, f.den))
    T = to_float(f.delay)

    def L(s: Any) -> Any:
        return N(s) / D(s) * np.exp(-T * s)

    curve = L(1j * GRID)
    a, b = curve[:-1], curve[1:]
    at = (a.imag * b.imag < 0) & (a.real * b.real > 0)
    inner = list((a[at].real * b[at].imag - b[at].real * a[at].imag) / (b[at] - a[at]).imag)
    right = [x for x in inner if x < 0][:1] if T else inner
    right += [L(0)] if D(0) and N(0) else []
    right += [N.coeffs[0] / D.coeffs[0]] if N.order == D.order else []
    if any(abs(curve.imag) > 1e-12 * abs(curve)):
        own = np.ravel([] if answer.crossings is None else answer.crossings)
        yield all(any(abs(x - y) <= 0.01 * abs(y) for x in own) for y in right)
        yield all(any(abs(x - y) <= 0.01 * abs(y) for y in [0, *right, *inner[:6]]) for x in own)

    unstable = sum(D.roots.real > 1e-4)
    line = L(1e-4 + 1j * np.r_[0, GRID]) if T else curve

    def closed(k: float) -> int | None:
        """The poles of the closed loop to the right, or None if one is on the axis."""
        if T and k:
            phase = np.unwrap(np.angle(1 + k * line))
            is_marginal = min(abs(1 + k * curve)) < 1e-5
            return None if is_marginal else unstable - round((phase[-1] - phase[0]) / np.pi)
        p = D + N * k
        sides = p.roots.real
        return None if p.order < D.order or any(abs(sides) < 1e-8) else int(sum(sides > 0))

    count = closed(1)
    yield answer.encirclements == (None if count is None else count - unstable)
    pieces = answer.range or []
    yield not any(any(piece[2:]) for piece in pieces)
    ends = [x for piece in pieces for x in piece[:2] if np.isfinite(x)]
    for end in [*ends, 0, *(-1 / x for x in right)]:
        for k in (end + side * (0.0102 * abs(end) or 0.01) for side in (1, -1)):
            yield any(low < k < high for low, high, *_ in pieces) == (closed(k) == 0)
