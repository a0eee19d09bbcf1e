"""A loop under negative unit feedback: crossovers, margins and stability."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from eigensheet.algebra.errors import ProblemError
from eigensheet.algebra.polynomials.arithmetic import Poly
from eigensheet.algebra.polynomials.factoring import is_hurwitz
from eigensheet.algebra.polynomials.intervals import Interval, IntervalSet
from eigensheet.algebra.scalars.expressions import Scalar
from eigensheet.algebra.scalars.forms import ZERO, holds_root
from eigensheet.algebra.systems.frequency import (
    NOISE,
    Loop,
    float_roots,
    from_float,
    on_axis,
    positive_roots,
    root_of,
    squared_size,
    to_float,
    wrapped,
)

MOST_TURNS = 200
"""Of the phase, over the frequencies that matter to a loop with a delay."""


@dataclass(frozen=True)
class Crossing:
    """A point at which the Nyquist curve meets the real axis."""

    w: Scalar
    value: Scalar


@dataclass(frozen=True)
class Margins:
    """Of several crossovers, the one nearest to instability counts. None is none, or infinite."""

    crossovers: tuple[tuple[Scalar, Scalar], ...]
    """Each gain crossover, with its phase margin in (-180, 180]."""
    phase_crossovers: tuple[tuple[Scalar, Scalar], ...]
    """Each phase crossover, with its gain margin."""
    wc: Scalar | None
    pm: Scalar | None
    w180: Scalar | None
    gm: Scalar | None
    delay_margin: Scalar | None
    """Zero if the closed loop is not stable."""
    stable: bool


def gain_polynomial(L: Loop) -> Poly:
    """|den|^2 - |num|^2, in x = w^2."""
    return squared_size(L.den) - squared_size(L.num)


def axis_polynomials(L: Loop) -> tuple[Poly, Poly]:
    """a and b, in x = w^2, with num(jw) den(-jw) = a + jwb."""
    (a, b), (c, d) = on_axis(L.num), on_axis(L.den)
    return a * c + Poly.variable("x") * b * d, b * c - a * d


def gain_crossovers(L: Loop) -> list[Scalar]:
    """Every w > 0 with |L(jw)| = 1."""
    if not (p := gain_polynomial(L)):
        raise ProblemError("the magnitude is 1 at every frequency, so there is no crossover.")
    return [root_of(x) for x in positive_roots(p)]


def real_crossings(L: Loop) -> list[Crossing]:
    """Where L(jw) is real, finite and not zero, from w = 0 on.

    With a delay they never end, and the list stops two turns after the last one that can matter.
    A curve that lies along the axis has only its start.
    """
    found = [] if L.integrators else [Crossing(ZERO, L.low_gain)]
    if L.delay:
        return found + [Crossing(from_float(w), from_float(L.at(w).real)) for w in _half_turns(L)]
    re, im = axis_polynomials(L)
    while im and (common := im.gcd(re)).degree > 0:  # Poles and zeros on the axis.
        im //= common
    for x in positive_roots(im):
        w = root_of(x)
        exact = not holds_root(x)
        value = re(x) / squared_size(L.den)(x) if exact else from_float(L.at(w).real)
        found.append(Crossing(w, value))
    return found


def _half_turns(L: Loop) -> list[float]:
    """Where the phase of a loop with a delay is a multiple of 180 degrees."""
    top, bottom = squared_size(L.num), squared_size(L.den)
    peaks = positive_roots(top.derivative() * bottom - top * bottom.derivative())
    last = max(map(to_float, [ZERO, *peaks, *positive_roots(bottom - top)])) ** 0.5
    delay, places = to_float(L.delay), [z for z in L.zeros + L.poles if z]
    if last * delay > 2 * math.pi * MOST_TURNS:
        raise ProblemError(f"the delay turns the phase more than {MOST_TURNS} times. Shorten it.")
    end = last + (4 + len(L.zeros) + L.unstable_poles) * math.pi / delay
    start = min([1 / delay, *map(abs, places)]) / 1000
    grid = {start * (end / start) ** (k / 200) for k in range(201)}
    for z in places:  # The phase turns quickly beside a lightly damped root.
        grid |= {z.imag + k * (abs(z.real) or NOISE * abs(z)) for k in (-8, -3, -1, 1, 3, 8)}
    samples = [(w, L.degrees(w) / 180) for w in sorted(grid) if start <= w <= end]
    found = []
    for (a, first), (b, second) in pairwise(samples):
        if any(not z.real and a <= z.imag <= b for z in places):
            continue
        for n in range(math.floor(min(first, second)) + 1, math.floor(max(first, second)) + 1):
            low, high = a, b
            for _ in range(45):
                w = (low + high) / 2
                low, high = (w, high) if (L.degrees(w) < 180 * n) == (first < n) else (low, w)
            found.append(low)
    return sorted(found)


def characteristic(L: Loop) -> Poly:
    """Its roots are the poles of the closed loop, if there is no delay."""
    return L.den + L.num


def encirclements(L: Loop) -> int | None:
    """Clockwise, of -1, passing poles on the axis on their right. None if -1 is on the curve."""
    if not L.delay:
        closed = characteristic(L)
        poles = float_roots(closed)
        if closed.degree < L.den.degree or not all(p.real for p in poles):
            return None
        return sum(p.real > 0 for p in poles) - L.unstable_poles
    if not _rolls_off(L):
        raise ProblemError("with a delay, the magnitude must fall below 1 at high frequencies.")
    edges = [to_float(w) for w in gain_crossovers(L)]
    if not characteristic(L)[0] or any(not wrapped(L.degrees(w) + 180) for w in edges):
        return None

    def passed(w: float) -> int:
        """Twice the number of odd multiples of 180 below the phase, where one at it counts half."""
        turns = ((L.degrees(w) if w else -180 * (to_float(L.low_gain) < 0)) + 180) / 360
        return math.floor(turns) + math.ceil(turns)

    # Only where |L| > 1 can the curve pass to the left of -1.
    p = gain_polynomial(L)
    outside = (
        (a, b) for a, b in pairwise([0.0, *edges]) if to_float(p(Fraction(a + b) ** 2 / 4)) < 0
    )
    return sum(passed(a) - passed(b) for a, b in outside)


def _rolls_off(L: Loop) -> bool:
    return L.rational.is_proper and abs(to_float(L.rational.at_infinity)) < 1


def is_stable(L: Loop) -> bool:
    """Whether the closed loop is. What cancels within L is not seen."""
    if L.delay:
        return _rolls_off(L) and encirclements(L) == -L.unstable_poles
    closed = characteristic(L)
    return closed.degree >= max(L.den.degree, L.num.degree) and is_hurwitz(closed)


def stabilizing_gains(L: Loop, var: str = "k") -> IntervalSet:
    """The real k, of either sign, for which the loop kL is stable when closed."""
    ends = [-1 / c.value if not holds_root(c.value) else _critical(c) for c in real_crossings(L)]
    if L.num.degree == L.den.degree:
        limit = L.den.lead / L.num.lead
        ends += [-limit, limit] if L.delay else [-limit]
    if not all(p.real for p in L.poles) or not L.rational.is_proper:
        ends.append(ZERO)
    places = {float(f"{to_float(k):.10g}"): k for k in ends}
    edges = sorted(places)
    reach = 2 * max(map(abs, edges), default=0) + 1
    pieces = []
    for a, b in pairwise([-reach, *edges, reach]):
        k = Fraction(f"{a + (b - a) * 0.4371:.10g}")
        if is_stable(L * k):
            pieces.append(Interval(places.get(a), places.get(b)))
    return IntervalSet(tuple(pieces), var)


def _critical(crossing: Crossing) -> Scalar:
    return from_float(-1 / to_float(crossing.value))


def margins(L: Loop) -> Margins:
    gains = tuple((w, from_float(wrapped(180 + L.degrees(w)))) for w in gain_crossovers(L))
    phases = tuple(
        (c.w, _critical(c) if holds_root(c.w) else -1 / c.value)
        for c in real_crossings(L)
        if to_float(c.value) < 0
    )
    wc, pm = min(gains, key=lambda x: abs(to_float(x[1])), default=(None, None))
    w180, gm = min(phases, key=lambda x: abs(math.log(to_float(x[1]))), default=(None, None))
    stable = is_stable(L)
    delays = [math.radians(to_float(angle) % 360) / to_float(w) for w, angle in gains]
    delay = from_float(min(delays)) if delays else None
    return Margins(
        gains, phases, wc, pm, w180, gm, delay if stable and _rolls_off(L) else ZERO, stable
    )
