from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    pieces = answer.range or []
    coefficients = fp.Function(given.p.exact.coefficients[::-1], "k")
    ends = [x for piece in pieces for x in piece[:2] if np.isfinite(x)]
    near = [x + step for x in ends for step in (-1e-3, 0, 1e-3)]
    for k in [*near, *(np.arange(-15, 15, 0.5) + 0.0137), -200, 200]:
        try:
            a = np.real(coefficients(k))
        except ZeroDivisionError:
            a = np.zeros(1)
        a = np.where(abs(a) < 1e-10, 0, a)
        inside = any(
            low < k < high or (k == low and has_low) or (k == high and has_high)
            for low, high, has_low, has_high in pieces
        )
        yield inside == (any(a) and all(np.roots(a).real < -1e-11))
