from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.algebra.systems.frequency import Loop, to_float

GRID = np.union1d(np.geomspace(1e-3, 1e3, 700), np.geomspace(0.9, 12, 500)) * 1.000123
"""Finer where the drawn resonances lie, as two crossovers can be close together there."""


def _roots(f: Any, values: Any) -> list[float]:
    found = []
    for k in np.flatnonzero(values[:-1] * values[1:] < 0):
        low, high = GRID[k], GRID[k + 1]
        for _ in range(30):
            w = (low + high) / 2
            low, high = (w, high) if f(w) * values[k] > 0 else (low, w)
        found.append(low)
    return found


def _near(own: Any, right: Any, amount: float = 0) -> bool:
    if own is None or right is None:
        return own is right
    return bool(abs(own - right) <= (amount or 0.01 * abs(right) + 1e-9))


def judge(given: Any, answer: Any) -> Iterator[bool]:
    def L(w: float) -> complex:
        return complex(given.L(1j * w))

    curve = np.array([L(w) for w in GRID])
    gains = _roots(lambda w: abs(L(w)) - 1, abs(curve) - 1)
    wc = min(gains, key=lambda w: abs(np.angle(-L(w))), default=None)
    yield _near(answer.wc, wc) and _near(answer.pm, wc and np.angle(-L(wc), deg=True), 0.5)

    real = [1e-12, *_roots(lambda w: L(w).imag, curve.imag)]
    phases = [w for w in real if abs(np.angle(-L(w))) < 1e-4 and 1e-7 < abs(L(w)) < 1e6]
    w180 = min(phases, key=lambda w: abs(np.log(abs(L(w)))), default=None)
    if any(abs(curve.imag) > 1e-12 * abs(curve)):
        yield _near(answer.w180, w180) and _near(answer.gm, w180 and 1 / abs(L(w180)))

    # The closed loop is stable if 1 + L turns once about 0 for each pole of L to the right.
    line = 1e-3 + 1j * np.concatenate([[0], np.geomspace(1e-5, 1e3, 400)])
    back = 1 + np.array([complex(given.L(s)) for s in line])
    turns = round(float(np.unwrap(np.angle(back))[-1] - np.angle(back[0])) / np.pi)
    poles = np.roots([to_float(c) for c in Loop.of(given.L.exact).den.coefficients[::-1]])
    delays = [np.angle(-L(w)) % (2 * np.pi) / w for w in gains]
    stable = turns == sum(p.real > 1e-3 for p in poles) and abs(curve[-1]) < 1
    yield _near(answer.delay_margin, min(delays, default=None) if stable else 0)
