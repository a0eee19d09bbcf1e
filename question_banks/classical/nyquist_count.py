"""Where a Nyquist curve meets the real axis, and how often it encircles each stretch of it."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from eigensheet.algebra import ZERO, IntervalSet, Scalar
from eigensheet.algebra.systems import feedback
from eigensheet.algebra.systems.frequency import Loop, to_float


@dataclass(frozen=True)
class Passage:
    """`w` is None at infinity. `way` is 1 upwards, -1 downwards, and 0 for a touch."""

    w: Scalar | None
    value: Scalar
    way: int

    @property
    def count(self) -> int:
        """Clockwise turns about points to its right. The mirror image passes the same way."""
        return self.way * (2 if self.w else 1)


@dataclass(frozen=True)
class Stretch:
    """Of the real axis. An end that is None is infinite."""

    low: Scalar | None
    high: Scalar | None
    turns: int | None


def passages(f: Loop) -> list[Passage]:
    """By frequency, apart from those through the origin."""

    def side(w: float) -> int:
        return 1 if f.at(w).imag > 0 else -1

    crossings = feedback.real_crossings(f)
    scales = [abs(z) for z in f.poles + f.zeros if z] + [to_float(c.w) for c in crossings if c.w]
    found = []
    for c in crossings:
        w = to_float(c.w) or 1e-3 * min(scales, default=1)
        way = (side(w * (1 + 1e-5)) - side(w * (1 - 1e-5))) // 2 if c.w else side(w)
        found.append(Passage(c.w, c.value, way))
    if f.num.degree == f.den.degree:
        found.append(Passage(None, f.rational.at_infinity, -side(1e3 * max(scales, default=1))))
    return found


def outermost(every: list[Passage], gains: IntervalSet) -> list[Passage]:
    """Of the endless passages of a loop with a delay, those that decide anything."""
    first = [abs(to_float(p.value)) for p in every if p.w][:2]
    least = min([1, *first, *(1 / abs(to_float(k)) for k in gains.ends if k)])
    return [p for p in every if not p.w or abs(to_float(p.value)) > least * (1 - 1e-9)]


def stretches(f: Loop, found: list[Passage]) -> list[Stretch]:
    """From the left. With a delay, those beside the origin are left out."""
    places = {float(f"{to_float(x):.10g}"): x for x in (ZERO, *(p.value for p in found))}
    edges = sorted(places)
    reach = 2 * max(map(abs, edges)) + 1
    return [
        Stretch(places.get(a), places.get(b), _turns(f, a + (b - a) * 0.4371))
        for a, b in pairwise([-reach, *edges, reach])
        if not f.delay or a * b
    ]


def _turns(f: Loop, point: float) -> int | None:
    return feedback.encirclements(f * Fraction(f"{-1 / point:.8g}"))
