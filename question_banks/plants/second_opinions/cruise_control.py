from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    m = given.m
    drag = given.c * (given.v0 + 1e-20j + given.wind) ** 2
    b = drag.imag * 1e20
    yield fp.close(answer.force, drag.real) and fp.close(answer.tau * b, m)
    yield fp.same_function(answer.G, lambda s: 1 / (m * s + b))
    yield fp.close(-(b + given.gain) * answer.change, m * given.g * given.slope)
    kp, ki = answer.gains
    poles = np.linalg.eigvals([[-(b + kp) / m, -ki / m], [1, 0]])
    yield max(poles.real) <= -given.decay and min(-poles.real / abs(poles)) >= 0.8
    yield kp <= float(f"{4 * given.decay * m:.2g}")
    yield fp.ticked(answer.windup, given.windup_order) == [1 if given.slope > 0 else 2]
