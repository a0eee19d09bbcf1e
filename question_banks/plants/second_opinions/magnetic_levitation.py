from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    def acceleration(h: Any, i: Any) -> Any:
        return given.g - given.c * i**2 / (given.m * h**given.n)

    h, i, step = given.h0, answer.current, 1e-20
    yield i > 0 and fp.close(acceleration(h, i), 0)
    a, b = acceleration(h + step * 1j, i).imag / step, acceleration(h, i + step * 1j).imag / step
    yield fp.close(answer.A, [[0, 1], [a, 0]])
    yield fp.same_function(answer.G, lambda s: b / (s**2 - a))
    yield fp.same_multiset(answer.poles, np.roots([1, 0, -a]))
    yield fp.ticked(answer.proportional, given.proportional_order) == [1]
    num, den = (fp.floats(p, "s").coefficients for p in (answer.C.exact.num, answer.C.exact.den))
    poles = np.roots(np.polysub(np.polymul([1, 0, -a], den), b * num))
    decay = float(f"{float(f'{a**0.5:.2g}') / 2:.2g}")
    yield len(num) <= len(den) and max(poles.real) <= -decay
