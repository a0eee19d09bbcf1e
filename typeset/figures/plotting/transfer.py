"""A transfer function in floats, which is all that a drawing needs."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np

from eigensheet.algebra.systems.frequency import Loop, to_float


@dataclass(frozen=True)
class Transfer:
    """lead * (s - z1)(s - z2)... / ((s - p1)(s - p2)...) * exp(-delay * s)"""

    lead: float
    zeros: tuple[complex, ...]
    poles: tuple[complex, ...]
    delay: float = 0

    @staticmethod
    def of(G: Any, delay: Any = 0) -> Transfer:
        """G is a rational function of s without letters, times at most one delay."""
        if isinstance(G, Transfer):
            return G
        loop = Loop.of(Fraction(G) if isinstance(G, int) else G)
        if not loop.rational or loop.has_letters:
            raise ValueError("a plot needs a transfer function in numbers, which is not zero")
        lag = to_float(loop.delay) + to_float(delay)
        return Transfer(to_float(loop.num.lead), tuple(loop.zeros), tuple(loop.poles), lag)

    def __call__(self, s: complex) -> complex:
        above, below = (math.prod(s - r for r in roots) for roots in (self.zeros, self.poles))
        return self.lead * above / (below or 1e-100) * cmath.exp(-self.delay * s)

    @property
    def factors(self) -> list[tuple[complex, int]]:
        """The roots away from the origin, with 1 for a zero and -1 for a pole."""
        return [(r, 1) for r in self.zeros if r] + [(r, -1) for r in self.poles if r]

    @property
    def integrators(self) -> int:
        return self.poles.count(0) - self.zeros.count(0)

    @property
    def gain(self) -> float:
        """K in the low-frequency asymptote K / s^n."""
        return (self.lead * math.prod((-r) ** power for r, power in self.factors)).real

    @property
    def corners(self) -> list[float]:
        return sorted({float(f"{abs(r):.9g}") for r, _ in self.factors})

    def decibels(self, w: float) -> float:
        return 20 * math.log10(abs(self(1j * w)) or 1e-100)

    def phase(self, w: float) -> float:
        """Unwrapped, in degrees. A negative K lags by 180, and the axis counts as its left side."""
        turned = sum(
            power * math.atan2(-w * r.real or 0.0, abs(r) ** 2 - w * r.imag)
            for r, power in self.factors
        )
        return math.degrees(turned - self.delay * w) - 90 * self.integrators - 180 * (self.gain < 0)

    def frequencies(self, low: float, high: float) -> list[float]:
        """Between two powers of ten, and closer together near a resonance."""
        found: list[float] = np.logspace(low, high, int(50 * (high - low)) + 1).tolist()
        for r, _ in self.factors:
            if r.imag > 4 * abs(r.real):
                width = abs(r.real) or 1e-6 * r.imag
                steps = [width * 1.25**k for k in range(-8, 56) if width * 1.25**k < r.imag / 3]
                found += [r.imag + side * step for step in steps for side in (1, -1)]
        if self.delay:
            found += [k * 0.1 / self.delay for k in range(1, 400)]
        apart = (w for w in found if not any(abs(1j * w - r) < 1e-9 * w for r, _ in self.factors))
        return sorted({w for w in apart if 10**low * 0.999 <= w <= 10**high * 1.001})

    def sweep(self) -> list[float]:
        """Frequencies outside of which the asymptotes hold, and do not cross 0 dB."""
        marks = self.corners + ([1 / self.delay] if self.delay else [])
        for gain, slope in (
            (self.gain, self.integrators),
            (self.lead, len(self.poles) - len(self.zeros)),
        ):
            marks += [abs(gain) ** (1 / slope)] if slope else []
        marks = marks or [1]
        return self.frequencies(math.log10(min(marks)) - 3, math.log10(max(marks)) + 3)

    def gain_crossovers(self) -> list[float]:
        return list(_zeros_of(self.decibels, self.sweep()))

    def real_crossings(self) -> list[float]:
        """Positive frequencies at which the value is real. Of a delay's, only the first few."""
        grid = [w for w in self.sweep() if w * self.delay < 20]
        return list(_zeros_of(lambda w: math.sin(math.radians(self.phase(w))), grid))


def named(systems: Any, delay: Any = 0) -> dict[str, Transfer]:
    """One system, which needs no label, or several by their LaTeX labels."""
    pairs = systems.items() if isinstance(systems, Mapping) else [("", systems)]
    return {label: Transfer.of(G, delay) for label, G in pairs}


def _zeros_of(f: Callable[[float], float], grid: Sequence[float]) -> Iterator[float]:
    """Where f passes through zero. A jump, or a stretch along zero, is no such place."""
    signed = [(w, value > 0) for w in grid if abs(value := f(w)) > 1e-11]
    for (a, before), (b, after) in pairwise(signed):
        if before != after:
            low, high = a, b
            for _ in range(30):
                middle = (low + high) / 2
                low, high = (middle, high) if (f(middle) > 0) == before else (low, middle)
            if max(abs(f(low)), abs(f(high))) < 1e-4:
                yield low
