from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.algebra.systems.frequency import Loop, to_float


def judge(given: Any, answer: Any) -> Iterator[bool]:
    G, C = Loop.of(given.G.exact), Loop.of(answer.C.exact)
    b, a, q, p = ([to_float(c) for c in x.coefficients[::-1]] for x in (G.num, G.den, C.num, C.den))
    num, den = np.polymul(b, q), np.polymul(a, p)
    yield len(q) <= len(p)

    w = given.wc * np.geomspace(1e-7, 1e5, 24000)
    top, bottom = (
        np.polyval(num, 1j * w) * np.exp(-1j * w * to_float(G.delay)),
        np.polyval(den, 1j * w),
    )
    # The phase of a stable characteristic function rises by a quarter turn for each pole.
    turned = np.unwrap(np.angle(top + bottom))
    yield round((turned[-1] - turned[0]) / (np.pi / 2)) == len(den) - 1

    L = top / bottom
    size = np.log(abs(L))
    k = np.flatnonzero(size[:-1] * size[1:] < 0)
    share = size[k] / (size[k] - size[k + 1])
    crossovers, points = (x[k] + share * (x[k + 1] - x[k]) for x in (w, L))
    yield any(abs(crossovers / given.wc - 1) <= 0.05)
    yield all(abs(np.angle(-points, deg=True)) >= given.pm - 0.5)

    if given.error is not None:
        s, order = 1e-13, len(a) - len(np.trim_zeros(a, "b"))
        error = 1 / (s**order * (1 + np.polyval(num, s) / np.polyval(den, s)))
        yield abs(error) <= 1.01 * given.error + 1e-8
