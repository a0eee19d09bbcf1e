"""Magnitude and phase against frequency, on a grid fine enough to read from."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import cycle
from typing import Any, Literal

from eigensheet.algebra.systems.frequency import to_float
from eigensheet.typeset.figures import Described
from eigensheet.typeset.figures.canvas import INK, Pen
from eigensheet.typeset.figures.plotting.axes import (
    AXIS,
    CURVES,
    MAJOR,
    MARK,
    MINOR,
    Axes,
    multiples,
    printed,
    sheet,
    spoken,
)
from eigensheet.typeset.figures.plotting.transfer import Transfer, named
from eigensheet.typeset.plain_text import inline

_STRAIGHT = Pen(INK, 0.8, "dashed")


def bode_plot(
    G: Any,
    delay: Any = 0,
    *,
    asymptotes: bool | Literal["magnitude"] = False,
    exact: bool = True,
    margins: bool = False,
    phase: bool = True,
    at: Iterable[Any] = (),
    decades: Sequence[int] | None = None,
    small: bool = False,
    short: bool = False,
) -> Described:
    """G may map LaTeX labels to systems. Asymptotes and marks are then those of the last."""
    systems, marked = named(G, delay), [to_float(w) for w in at]
    *_, last = systems.values()
    crossovers = last.gain_crossovers() if margins else []
    turns = [w for w in last.real_crossings() if last(1j * w).real < 0] if margins else []
    turns = turns[:1] if last.delay else turns
    ramps = phase and asymptotes not in (False, "magnitude")
    ends = [w * k for w in last.corners for k in (0.49, 2.04)] if ramps else []
    left, right = decades or decades_of(systems.values(), [*marked, *crossovers, *turns, *ends])
    size = 150 + 56j if small else 320 + (78j if short else 112j)
    raised = (size.imag + 22) * 1j * phase
    canvas = sheet(size + raised)
    grids = [(f, f.frequencies(left, right)) for f in systems.values()]
    ticks = [k * 10.0**n for n in range(left, right) for k in (1, 2, 5)] + [10.0**right]

    def window(value: Callable[[Transfer, float], float], steps: Sequence[int], up: str) -> Axes:
        lower = value is Transfer.phase
        values = [value(f, w) for f, grid in grids for w in grid if _telling(f, w, lower)]
        values += [value(last, w) for w in (*marked, *crossovers, *turns)]
        values += [-180 * lower] * margins + [z.imag for z in (sloped if lower else straight)]
        low, high = min(values, default=-360) - 2, max(values, default=0) + 2
        step = next((s for s in steps if (high - low) / s <= size.imag / 15), steps[-1])
        fine = {10: 2, 20: 2 if small else 4, 40: 4, 45: 3, 90: 3}.get(step, 2)
        low, high = (
            f(x * fine / step) * step / fine for f, x in ((math.floor, low), (math.ceil, high))
        )
        if high - low < 2 * step:
            low, high = low - step, high + step
        axes = Axes(canvas, size, complex(left, low), complex(right, high), 0 if lower else raised)
        bottom = lower or not phase
        for n in range(left, right + 1):
            for k in range(2, 10) if n < right else ():
                axes.vertical(n + math.log10(k), MINOR)
            axes.vertical(n, MAJOR, (f"{10.0**n:g}" if abs(n) < 4 else f"10^{{{n}}}") * bottom)
        axes.grid(None, step, fine=fine)
        for level in multiples(360, low + 180, high + 180) if lower else [180] * (low < 0 < high):
            axes.horizontal(level - 180, AXIS)
        axes.frame(r"\omega \text{ (rad/s)}" * bottom, rf"\text{{{up}}}")
        for (f, grid), pen in zip(grids, cycle(CURVES)) if exact or lower else ():
            axes.curve((_point(w, value(f, w)) for w in grid), pen)
        return axes

    straight = _asymptotes(last, left, right) if asymptotes or not exact else []
    sloped = _phase_asymptotes(last, left, right) if ramps else []
    top = window(Transfer.decibels, (10, 20, 40, 80, 200), "magnitude (dB)")
    top.curve(straight, _STRAIGHT if exact else CURVES[0])
    key = [("\\text{asymptotes}", _STRAIGHT)] if asymptotes and exact and not small else []
    top.legend([*zip(systems, cycle(CURVES)), *key])
    under = window(Transfer.phase, (15, 45, 90, 180, 360), "phase (degrees)") if phase else None
    words = [f"Bode plot from {10.0**left:g} to {10.0**right:g} rad/s."]
    for label, f in systems.items():
        words += [f"The curve {inline(label)}."] * bool(label)
        words += [_readings(f, ticks, exact, phase)] * (exact or phase)
    if straight:
        bends = (f"{z.imag:.1f} dB at {spoken(10**z.real)} rad/s" for z in straight)
        words.append(f"Straight lines join {', '.join(bends)}.")
    if under and sloped:
        under.curve(sloped, _STRAIGHT)
        bends = (f"{round(z.imag)} degrees at {spoken(10**z.real)} rad/s" for z in sloped)
        words.append(f"Straight lines for the phase join {', '.join(bends)}.")
    words += _marks(last, top, under, crossovers, turns, marked)
    return canvas.described(" ".join(words))


def decades_of(systems: Iterable[Transfer], marked: Sequence[float] = ()) -> tuple[int, int]:
    """The powers of ten between which everything happens."""
    found = list(marked)
    for f in systems:
        found += f.corners + ([1 / f.delay] if f.delay else [])
    powers = [math.log10(w) for w in found if w > 0] or [0]
    return math.floor(min(powers) - 0.69), math.ceil(max(powers) + 0.69)


def _marks(
    f: Transfer,
    top: Axes,
    under: Axes | None,
    crossovers: list[float],
    turns: list[float],
    marked: list[float],
) -> list[str]:
    words = []
    for w in (*crossovers, *turns, *marked):
        for axes in filter(None, (top, under)):
            axes.curve(
                [_point(w, axes.low.imag), _point(w, axes.high.imag)], Pen(INK, 0.5, "dotted")
            )
    margins = {w: round(180 - (-f.phase(w)) % 360, 4) for w in crossovers}
    for w, margin in margins.items():
        counts = abs(margin) == min(map(abs, margins.values()))  # More labels would collide.
        top.dot(_point(w, 0), rf"\omega_c = {printed(w)}" * counts)
        if under and counts:
            _gap(under, w, f.phase(w), margin, rf"\text{{PM}} = {printed(margin)}^\circ")
        words.append(f"The phase margin is {spoken(margin)} degrees, at {spoken(w)} rad/s.")
    for w in turns:
        level = round(f.decibels(w), 4)
        _gap(top, w, level, level, rf"\text{{GM}} = {printed(-level)} \text{{ dB}}")
        if under:
            under.dot(_point(w, f.phase(w)), rf"\omega_{{180}} = {printed(w)}")
        words.append(f"The gain margin is {spoken(-level)} dB, at {spoken(w)} rad/s.")
    for w in (w for w in marked if w > 0):
        top.dot(_point(w, f.decibels(w)), rf"{printed(round(f.decibels(w), 4))} \text{{ dB}}")
        if under:
            under.dot(_point(w, f.phase(w)), rf"{printed(f.phase(w))}^\circ")
        words.append(f"A point is marked. {_readings(f, [w], True, bool(under))}")
    return words


def _gap(axes: Axes, w: float, value: float, length: float, text: str) -> None:
    axes.curve([_point(w, value), _point(w, value - length)], MARK)
    axes.note(_point(w, value - length / 2), text)


def _point(w: float, value: float) -> complex:
    return complex(math.log10(w or 1e-100), value)


def _telling(f: Transfer, w: float, phase: bool) -> bool:
    """The window follows neither a delay's phase nor an undamped peak to the end."""
    if phase:
        return w * f.delay < 4.5
    return all(r.real or abs(1j * w - r) > 0.01 * w for r, _ in f.factors)


def _asymptotes(f: Transfer, left: int, right: int) -> list[complex]:
    def level(w: float) -> float:
        bends = math.prod(max(1, w / abs(r)) ** power for r, power in f.factors)
        return 20 * math.log10(abs(f.gain) * bends / w**f.integrators)

    inside = [w for w in f.corners if left < math.log10(w) < right]
    return [_point(w, level(w)) for w in (10.0**left, *inside, 10.0**right)]


def _phase_asymptotes(f: Transfer, left: int, right: int) -> list[complex]:
    """A root turns the phase evenly over two decades, or at once if it is undamped.

    A delay has no straight line, and is left out.
    """
    ramps = [
        (math.log10(abs(r)), 1 if r.real else 1e-6, 90 * power * (-1 if r.real > 0 else 1))
        for r, power in f.factors
    ]

    def degrees(x: float) -> float:
        turned = sum(turn * min(max((x - at) / half + 1, 0), 2) / 2 for at, half, turn in ramps)
        return turned - 90 * f.integrators - 180 * (f.gain < 0)

    bends = {round(at + side * half, 12) for at, half, _ in ramps for side in (-1, 1)}
    inside = sorted(x for x in bends if left < x < right)
    return [complex(x, degrees(x)) for x in (left, *inside, right)]


def _readings(f: Transfer, ticks: list[float], magnitude: bool, phase: bool) -> str:
    """What the grid shows: values at its lines, and at each peak and notch."""
    grid = f.frequencies(math.log10(ticks[0]), math.log10(ticks[-1]))
    levels = [round(f.decibels(w), 8) for w in grid]
    bends = zip(grid[1:], levels, levels[1:], levels[2:], strict=False)
    peaks = [w for w, a, b, c in bends if (b - a) * (c - b) < 0]

    def reading(w: float) -> str:
        level = f.decibels(w)
        if any(abs(1j * w - r) < 1e-5 * w for r, _ in f.factors):
            return f"{spoken(w)} rad/s: off the scale {'above' if level > 0 else 'below'}"
        parts = [f"{round(level, 1) + 0:g} dB"] * magnitude + [
            f"{round(f.phase(w))} degrees"
        ] * phase
        return f"{spoken(w)} rad/s: {', '.join(parts)}"

    return f"At {'; '.join(dict.fromkeys(map(reading, sorted(ticks + peaks))))}."
