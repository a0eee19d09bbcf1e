from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def _near(x: Any, y: Any, amount: float = 1e-6) -> bool:
    return x is not None and bool(abs(x - y) <= max(0.01 * abs(y), amount) * (1 + 1e-6))


def _meeting(given: Any) -> list[float]:
    """The denominator that meets a specification, by a search over the damping ratio."""
    zeta = np.linspace(0, 1, 200_001)[1:-1] if given.zeta is None else np.array([given.zeta])
    root = np.sqrt(np.maximum(1 - zeta**2, 1e-30))
    scaled = {"peak_time": np.pi / root, "settling_time": 4 / (zeta + 1e-30), "rise_time": 1.8}
    wns = [x / getattr(given, k) for k, x in scaled.items() if getattr(given, k) is not None]
    wns = [x + 0 * zeta for x in (*wns, given.wn) if x is not None]
    miss = wns[0] - wns[-1]
    if given.overshoot is not None:
        miss = 100 * np.exp(-np.pi * zeta / root) - given.overshoot
    best = np.argmin(abs(miss))
    return [1, 2 * zeta[best] * wns[0][best], wns[0][best] ** 2]


def judge(given: Any, answer: Any) -> Iterator[bool]:
    if given.G is None:
        num, den = [1.0], _meeting(given)
    else:
        num, den = (
            fp.Function(p, "s").coefficients for p in (given.G.exact.num, given.G.exact.den)
        )
    poles, wn = np.roots(den), np.sqrt(den[2])
    yield _near(answer.wn, wn) and _near(answer.zeta, den[1] / 2 / wn)
    own = np.ravel([] if answer.poles is None else answer.poles)
    same = [[_near(x.real, p.real) and _near(x.imag, p.imag) for p in poles] for x in own]
    yield bool(same and np.any(same, axis=0).all() and np.any(same, axis=1).all())
    if abs(poles[0].imag) < 1e-6 * wn:
        yield answer.peak_time is None and _near(answer.overshoot or 0, 0, 0.1)
        return
    t = np.linspace(0, 2 * np.pi / abs(poles[0].imag), 5001)
    residue = np.polyval(num, poles[0]) / poles[0] / (poles[0] - poles[1])
    excess = 2 * (residue * np.exp(poles[0] * t)).real * den[2] / num[-1]
    yield _near(answer.overshoot, 100 * excess.max(), 0.1)
    yield _near(answer.peak_time, t[excess.argmax()])
