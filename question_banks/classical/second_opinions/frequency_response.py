from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    w = float(given.w)
    try:
        value = complex(given.G(1j * w))
    except ZeroDivisionError:
        yield answer.magnitude is None and answer.phase is None and answer.y is None
        return
    yield bool(abs(answer.magnitude - abs(value)) <= 0.01 * abs(value) + 1e-9)
    if abs(value) < 1e-9:
        yield answer.phase is None
    else:
        yield bool(abs(np.angle(np.exp(1j * np.radians(answer.phase)) / value, deg=True)) <= 0.5)
    den = getattr(given.G.exact, "den", None)
    poles = np.roots([float(c) for c in den.coefficients[::-1]] if den else [])
    on_axis = np.round(poles[abs(poles.real) < 1e-6].imag, 5)
    if (poles.real > 1e-6).any() or len(set(on_axis)) < len(on_axis):
        yield answer.y is None
    else:
        yield fp.same_function(answer.y, lambda t: (value * np.exp(1j * w * t)).imag)
