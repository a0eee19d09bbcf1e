from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def judge(given: Any, answer: Any) -> Iterator[bool]:
    def ctrb(k: complex) -> Any:
        return fp.ctrb(given.A(k), given.B(k))

    def divisor(k: complex) -> Any:
        entries = given.A.exact.entries + given.B.exact.entries
        below = {f.den for f in entries if hasattr(f, "den")}
        return np.prod([fp.Function(d, "k")(k) for d in below])

    n, m = ctrb(0.137).shape
    values = [] if answer.values is None else answer.values
    yield all(fp.rank(ctrb(k)) < n for k in values)
    # Every such k is a root of det(ctrb R), whose coefficients its values on a circle give.
    R = np.eye(n) if m == n else np.random.default_rng(0).normal(size=(m, n))
    turn = np.exp(0.01j)  # A denominator may vanish at 1 or -1.
    circle = turn * np.exp(2j * np.pi * np.arange(32) / 32)
    samples = [
        np.linalg.det(fp.ctrb(*(divisor(z) * M(z) for M in (given.A, given.B))) @ R) for z in circle
    ]
    a = (np.fft.fft(samples) / turn ** np.arange(32)).real[::-1]
    a = np.trim_zeros(np.where(abs(a) < 1e-10 * max(abs(a)), 0, a), "f")
    if len(a) > 1:
        companion = np.vstack([-a[1:] / a[0], np.eye(len(a) - 1)[:-1]])
        for k, _ in fp.distinct_eigenvalues(companion):
            if abs(k.imag) < 1e-6 < abs(divisor(k.real)) and fp.rank(ctrb(k.real)) < n:
                yield any(abs(k - x) < 0.02 for x in values)
