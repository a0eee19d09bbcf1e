from collections.abc import Iterator
from typing import Any

import numpy as np

from eigensheet.generator.audit import floating as fp


def _is_stable(L: Any) -> bool:
    """From the closed loop's poles, or with a delay from the turns of 1 + L about 0."""
    if hasattr(L.exact, "den"):
        top, bottom = (fp.Function(p, "s").coefficients for p in (L.exact.num, L.exact.den))
        return all(np.roots(np.polyadd(top, bottom)).real < -1e-9)
    line = 1e-3 + 1j * np.concatenate([[0], np.geomspace(1e-5, 1e3, 400)])
    turned = np.unwrap(np.angle([1 + complex(L(s)) for s in line]))
    return round((turned[-1] - turned[0]) / np.pi) == 0  # For an L with no unstable pole.


def judge(given: Any, answer: Any) -> Iterator[bool]:
    small = 1e-9
    yield bool(answer.type == max(0, round(np.log10(abs(given.L(small) / given.L(10 * small))))))

    def final(s: float) -> float:
        top = -given.Gd(s) if given.Gd else 1
        order = ("step", "ramp", "parabola").index(given.input)
        return float(np.real(top / (1 + given.L(s)) / s**order))

    if not _is_stable(given.L) or abs(final(small)) > 5 * abs(final(10 * small)):
        yield answer.error is None
    else:
        yield answer.error is not None and fp.close(answer.error, final(small), 1e-5)
