from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    def obsv(k: complex, scale: complex = 1) -> Any:
        return fp.obsv(scale * given.A(k), scale * given.C(k))

    below = {f.den for f in given.A.exact.entries + given.C.exact.entries if hasattr(f, "den")}

    def divisor(k: complex) -> Any:
        return np.prod([fp.Function(d, "k")(k) for d in below])

    m, n = obsv(0.137).shape
    values = [] if answer.values is None else answer.values
    yield all(fp.rank(obsv(k)) < n for k in values)
    # Every such k is a root of det(R obsv), a polynomial that we fit to its values on a circle.
    R = np.random.default_rng(0).normal(size=(n, m))
    circle = np.exp(0.01j + 2j * np.pi * np.arange(32) / 32)
    samples = [np.linalg.det(R @ obsv(z, divisor(z))) for z in circle]
    a = np.linalg.solve(np.vander(circle), samples).real
    a = np.trim_zeros(np.where(abs(a) < 1e-10 * max(abs(a)), 0, a), "f")
    for k, _ in fp.distinct_eigenvalues(np.diag(np.roots(a))) if len(a) > 1 else ():
        if abs(k.imag) < 1e-6 < abs(divisor(k.real)) and fp.rank(obsv(k.real)) < n:
            yield any(abs(k - x) < 0.02 for x in values)
