"""The ways to show a system, and what each lets a reader see."""

import cmath
import math
from dataclasses import dataclass

from eigensheet.algebra import ProblemError
from eigensheet.algebra.systems.frequency import Loop
from eigensheet.generator.given import Given


def view(name: str, views: tuple[str, ...]) -> Given:
    """An optional given that names one of the views, in a word or two."""

    def read(text: str) -> str:
        named = [one for one in views if one.rstrip("s") in text.lower()]
        if len(named) != 1:
            raise ProblemError(f"it must be {', '.join(views[:-1])} or {views[-1]}")
        return named[0]

    return Given(name, optional=True, read=read, write=str)


@dataclass(frozen=True)
class Traits:
    """What one reasons with to recognise a system."""

    f: Loop

    @property
    def slowest(self) -> complex:
        """The rightmost pole away from the origin, or 0."""
        return max(filter(None, self.f.poles), key=lambda p: (p.real, p.imag), default=0j)

    @property
    def fate(self) -> str:
        poles = self.f.poles
        if any(p.real > 0 or (p and not p.real and poles.count(p) > 1) for p in poles):
            return "grows"
        if self.f.integrators > 0:
            return "ramps"
        return "swings" if any(not p.real for p in poles) else "settles"

    @property
    def damping(self) -> float:
        return -self.slowest.real / abs(self.slowest)

    @property
    def period(self) -> float:
        return math.tau / self.slowest.imag

    @property
    def excess(self) -> int:
        return self.f.den.degree - self.f.num.degree

    @property
    def starts_wrongly(self) -> bool:
        return self.fate == "settles" and sum(z.real > 0 for z in self.f.zeros) % 2 == 1

    @property
    def has_slow_zero(self) -> bool:
        """One real zero to the right of real poles makes the response overshoot."""
        slow = [z for z in self.f.zeros if z.real > self.slowest.real]
        return len(slow) == 1 and slow[0].real < 0 and not self.slowest.imag


def frequencies(*systems: Loop) -> list[float]:
    """Round ones, from a decade below the corners to a decade above."""
    logs = [math.log10(abs(r)) for f in systems for r in f.poles + f.zeros if r] or [0]
    decades = range(math.floor(min(logs)) - 1, math.ceil(max(logs)) + 1)
    return [k * 10.0**n for n in decades for k in (1, 2, 5)]


def look_alike(a: Loop, b: Loop, shown_as: str) -> bool:
    """Whether small plots of the two could not be told apart."""
    if shown_as == "formulas":
        return a == b
    if shown_as == "poles":
        reach = 0.04 * max(map(abs, (*a.poles, *a.zeros, *b.poles, *b.zeros)), default=0)
        sides = [(a.poles, b.poles), (b.poles, a.poles), (a.zeros, b.zeros), (b.zeros, a.zeros)]
        return all(
            len(xs) == len(ys) and all(any(abs(x - y) <= reach for y in ys) for x in xs)
            for xs, ys in sides
        )
    ws = frequencies(a, b)
    # A step plot ends after a while, which is to look at G from the right of its poles.
    shift = 1e-6 if shown_as == "bode" else ws[1] + max([0, *(p.real for p in a.poles + b.poles)])
    pairs = [(a.at_point(shift + 1j * w), b.at_point(shift + 1j * w)) for w in ws]
    if shown_as == "bode":
        return all(abs(cmath.log(x / y)) < 0.25 for x, y in pairs)
    return max(abs(x - y) for x, y in pairs) < 0.07 * max(abs(x) for x, _ in pairs)
