from collections.abc import Iterator
from typing import Any

import numpy as np


def _covers(own: Any, right: Any, spare: Any = ()) -> bool:
    own = np.ravel([] if own is None else own)
    allowed = [*right, *spare]
    return all(any(abs(x - y) <= 0.01 * abs(y) + 1e-6 for x in own) for y in right) and all(
        any(abs(x - y) <= 0.01 * abs(y) + 1e-6 for y in allowed) for x in own
    )


def judge(given: Any, answer: Any) -> Iterator[bool]:
    L = given.L.exact
    N, D = (np.poly1d(type(given.L)(p, "s").coefficients) for p in (L.num, L.den))
    marks = [*N.roots, *D.roots]
    pieces = answer.segments or []
    ends = [x for piece in pieces for x in piece[:2] if np.isfinite(x)]
    for x in [
        x.real + side * (0.0101 * abs(x) + 1e-4) for x in [*marks, *ends, 1e3] for side in (1, -1)
    ]:
        yield any(low < x < high for low, high, *_ in pieces) == (N(x) * D(x) < 0)

    excess = D.order - N.order
    if excess:
        far = sorted((D + N * (1e4**excess / abs(N.coeffs[0]))).roots, key=abs)[-excess:]
        centroid = (sum(D.roots) - sum(N.roots)).real / excess
        yield _covers(answer.centroid, [centroid]) or (excess == 1 and answer.centroid is None)
        own = np.exp(1j * np.radians(np.ravel(answer.angles)))
        gaps = abs(np.angle(own[:, None] / (np.array(far) - centroid), deg=True))
        yield bool(max(*gaps.min(axis=0), *gaps.min(axis=1)) <= 0.5)
    else:
        yield answer.centroid is None and answer.angles is None

    def is_on(z: complex) -> bool:
        is_new = all(abs(z - mark) > 1e-3 for mark in marks)
        return is_new and abs(np.angle(-N(z) / D(z))) < 1e-4

    flat = (N * D.deriv() - N.deriv() * D).roots
    real = [z.real for z in flat if abs(z.imag) < 1e-4 and is_on(z)]
    spare = [z for z in flat if is_on(z) or any(abs(z - mark) <= 1e-3 for mark in marks)]
    yield _covers(answer.breakaway, real, spare)

    product = N(np.poly1d([1j, 0])) * D(np.poly1d([-1j, 0]))
    if not any(np.poly1d(product).coeffs.imag):
        return
    roots = np.roots(np.poly1d(product).coeffs.imag)
    ws = [w.real for w in roots if abs(w.imag) < 1e-6 and w.real >= 0 and is_on(1j * w.real)]
    yield _covers(None if answer.crossing is None else abs(answer.crossing), ws)
    yield _covers(answer.critical_gain, [abs(D(1j * w) / N(1j * w)) for w in ws])
