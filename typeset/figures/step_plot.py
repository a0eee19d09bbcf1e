"""The response to a unit step, on a grid fine enough to read from."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from itertools import cycle
from typing import Any

import numpy as np

from eigensheet.algebra.systems.frequency import to_float
from eigensheet.typeset.figures import Described
from eigensheet.typeset.figures.plotting.axes import (
    AXIS,
    CURVES,
    GUIDE,
    Axes,
    printed,
    round_step,
    sheet,
    spoken,
)
from eigensheet.typeset.figures.plotting.transfer import Transfer, named
from eigensheet.typeset.plain_text import inline

_SAMPLES = 2000
_MARKS = ("final", "peak", "rise", "settling")


def step_plot(
    G: Any,
    delay: Any = 0,
    *,
    marks: bool | Collection[str] = False,
    until: Any = None,
    small: bool = False,
) -> Described:
    """G may map LaTeX labels to systems. `marks` are for the last: final, peak, rise, settling."""
    wanted = _MARKS[: 2 * marks] if isinstance(marks, bool) else marks
    if unknown := set(wanted) - set(_MARKS):
        raise ValueError(f"there is no mark {min(unknown)!r}; there are {', '.join(_MARKS)}")
    systems = named(G, delay)
    size = 140 + 68j if small else 300 + 150j
    end = to_float(until) if until else horizon(systems.values())
    across = round_step(end * 26 / size.real)
    end = math.ceil(end / across - 1e-9) * across
    curves = [response(f, end) for f in systems.values()]
    values = [z.imag for curve in curves for z in curve]
    low, high = min(values), max(values)
    room = (high - low or 1) * (0.12 if wanted else 0.04)
    up = round_step((high - low + room) * 16 / size.imag)
    low = math.floor((low - room) / up * 2) * up / 2 if low < -1e-9 else 0
    high = math.ceil((high + room) / up * 2) * up / 2
    axes = Axes(sheet(size), size, 1j * low, complex(end, high))
    axes.grid(
        across, up, fine=1 if small else 5 if f"{up:e}"[0] != "2" and f"{across:e}"[0] != "2" else 2
    )
    axes.horizontal(0, AXIS)
    axes.frame(r"t \text{ (s)}", "y(t)")
    axes.legend(zip(systems, cycle(CURVES)))
    words = [f"Step response from t = 0 to {end:g} s."]
    for label, curve, pen in zip(systems, curves, cycle(CURVES)):
        axes.curve(curve, pen)
        words += [f"The curve {inline(label)}."] * bool(label) + [_readings(curve, end, up)]
    *_, last = systems.values()
    if all(p.real < 0 for p in last.poles):
        words += _marks(axes, curves[-1], last(0).real, wanted)
    return axes.canvas.described(" ".join(words))


def horizon(systems: Iterable[Transfer]) -> float:
    """Long enough to settle or to swing a few times, unless growth or ripple forbids."""
    ends = []
    for f in systems:
        needed = [(5 + f.poles.count(p)) / -p.real for p in f.poles if p.real < 0]
        needed += [6 * math.pi / abs(p) for p in f.poles if p and not p.real]
        allowed = [3 / p.real for p in f.poles if p.real > 0]
        allowed += [24 * math.pi / p.imag for p in f.poles if p.imag > -12 * p.real >= 0]
        ends.append(f.delay + min([max(needed, default=5), *allowed]))
    return max(ends)


def response(f: Transfer, end: float) -> list[complex]:
    """Points t + jy. The input is one more state, so each step is exact."""
    n, h = len(f.poles), max(end - f.delay, 0) / _SAMPLES
    if len(f.zeros) > n:
        raise ValueError("a step response needs a proper transfer function")
    den, num = (np.atleast_1d(np.poly(np.array(roots))).real for roots in (f.poles, f.zeros))
    num = f.lead * np.r_[np.zeros(n + 1 - len(num)), num]
    A = np.eye(n + 1, k=1)
    A[n - 1, :n] = -den[:0:-1]
    C = np.r_[(num - num[0] * den)[:0:-1], num[0]]
    small = A * h / 2**16
    step = np.linalg.matrix_power(np.eye(n + 1) + small + small @ small / 2, 2**16)
    x, points = np.eye(n + 1)[n], [0j, complex(f.delay)]
    for k in range(_SAMPLES + 1):
        points.append(complex(f.delay + k * h, C @ x))
        x = step @ x
    return points


def _marks(axes: Axes, curve: list[complex], final: float, wanted: Collection[str]) -> list[str]:
    words, end = [], axes.high.real
    peak = max(curve, key=lambda z: z.imag / (final or 1))
    has_peak = "peak" in wanted and final and peak.imag / final > 1.001
    if "final" in wanted:
        axes.curve([1j * final, end + 1j * final], GUIDE)
        is_end_taken = has_peak and peak.real > 0.55 * end
        axes.note(complex(0 if is_end_taken else end, final), rf"y(\infty) = {printed(final)}")
        words.append(f"The final value is {spoken(final)}.")
    if not final:
        return words
    if has_peak:
        axes.curve([peak.real, peak], GUIDE)
        axes.dot(peak, rf"{printed(peak.imag)} \text{{ at }} t = {printed(peak.real)}")
        words.append(f"The peak is {spoken(peak.imag)}, at t = {spoken(peak.real)}.")
    if "rise" in wanted and peak.imag / final > 0.9:
        a, b = (next(z for z in curve if z.imag / final >= share) for share in (0.1, 0.9))
        axes.dot(a)
        axes.dot(b, rf"t_r = {printed((b - a).real, 2)}")
        words.append(f"The rise from 10% to 90% takes {spoken((b - a).real, 2)} s.")
    settled = next(z for z in curve[::-1] if abs(z.imag / final - 1) > 0.02)
    if "settling" in wanted and settled != curve[-1]:
        axes.curve([settled.real, settled], GUIDE)
        axes.dot(settled.real, rf"t_s = {printed(settled.real)}")
        words.append(f"It stays within 2% from t = {spoken(settled.real)}.")
    return words


def _readings(curve: list[complex], end: float, up: float) -> str:
    """What the grid shows: where the curve starts, values at even times, and its turns."""
    places = 2 - math.floor(math.log10(up))
    start, *moving = curve[2:]

    def reading(z: complex) -> str:
        return f"{round(z.imag, places) + 0:g} at t = {spoken(z.real)}"

    times = [end * k / 40 for k in (1, 2, 3, 4, 6, 8, 10, 12, 16, 20, 25, 30, 35, 40)]
    even = [min(moving, key=lambda z: abs(z.real - t)) for t in times if t > start.real]
    turns = [
        b
        for a, b, c in zip(moving, moving[1:], moving[2:], strict=False)
        if (b - a).imag * (c - b).imag < 0 and abs((b - moving[-1]).imag) > up / 30
    ]
    words = f"It is 0 until t = {spoken(start.real)}. " * bool(start.real)
    words += f"Its values are {', '.join(map(reading, [start, *even]))}."
    return words + f" It turns at {', '.join(map(reading, turns[:6]))}." * bool(turns)
