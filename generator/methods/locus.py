"""The poles of a closed loop as its gain changes, as solutions write them."""

import math
from collections import Counter
from fractions import Fraction

from eigensheet.algebra import Scalar, holds_root
from eigensheet.algebra.systems.frequency import Loop, from_float, positive_roots, to_float
from eigensheet.generator.methods.loops import four_digits

__all__ = [
    "bend",
    "closed_in_decimals",
    "closed_poles",
    "critical",
    "gain_on_axis",
    "positive_roots",
]


def critical(value: Scalar) -> Scalar:
    """The gain that moves this point of the real axis to -1."""
    return from_float(-1 / to_float(value)) if holds_root(value) else -1 / value


def closed_poles(f: Loop, gain: Scalar | int) -> list[complex]:
    """The roots of den + gain num, without the noise that splits a repeated one."""
    import numpy as np

    k = to_float(gain)
    p = [to_float(f.den[n]) + k * to_float(f.num[n]) for n in range(f.den.degree, -1, -1)]
    found = [complex(z) for z in np.roots(p[abs(p[0]) < 1e-10 :])]
    scale = max(map(abs, found + f.poles), default=0)
    groups = [[y for y in found if abs(y - z) <= 1e-4 * abs(z) + 1e-7 * scale] for z in found]
    means = [sum(group) / len(group) for group in groups]
    return [complex(*(x * (abs(x) > 1e-9 * scale) for x in (z.real, z.imag))) for z in means]


def closed_in_decimals(f: Loop, gain: Scalar) -> tuple[str, str]:
    """den + gain num in LaTeX, to four digits: multiplied out, and in real factors."""
    k, roots = to_float(gain), closed_poles(f, gain)
    pairs = [(to_float(f.den[n]), k * to_float(f.num[n])) for n in range(len(roots) + 1)]
    p = [(a + b) * (abs(a + b) > 1e-9 * abs(a)) for a, b in pairs]
    factors = Counter(
        _written([abs(z) ** 2, -2 * z.real, 1] if z.imag else [-z.real, 1])
        for z in sorted(roots, key=abs)
        if z.imag >= 0
    )
    lead = four_digits(p[-1])
    return _written(p), {"1": "", "-1": "-"}.get(lead, lead) + "".join(
        (text if text == "s" else f"({text})") + f"^{{{count}}}" * (count > 1)
        for text, count in factors.items()
    )


def _written(rising: list[float]) -> str:
    terms = []
    for n, c in enumerate(rising):
        size, power = four_digits(abs(c)), f"s^{{{n}}}" if n > 1 else "s" * n
        if size != "0":
            terms.append(("- " if c < 0 else "+ ") + ("" if n and size == "1" else size) + power)
    return " ".join(terms[::-1]).removeprefix("+ ")


def bend(f: Loop, x: Scalar) -> float:
    """A number with the sign of the second derivative of the gain, where its first is zero."""
    at = Fraction(to_float(x))
    N, D = (to_float(p(at)) for p in (f.num, f.den))
    N2, D2 = (to_float(p.derivative().derivative()(at)) for p in (f.num, f.den))
    return 0 if abs(N2 * D - N * D2) <= 1e-9 * abs(N * D) else N2 * D - N * D2


def gain_on_axis(f: Loop, x: Scalar) -> float | None:
    """The gain that puts a pole at the frequency whose square is x. None at a zero."""
    w = math.sqrt(to_float(x))
    if any(abs(z - 1j * w) < 1e-8 * w for z in f.zeros):
        return None
    return 0 if any(abs(p - 1j * w) < 1e-8 * w for p in f.poles) else -1 / f.at(w).real
