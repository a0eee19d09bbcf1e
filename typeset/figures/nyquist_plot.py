"""The image of the Nyquist contour, which passes to the right of poles on the axis."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from itertools import pairwise
from typing import Any

from eigensheet.typeset.figures import Described
from eigensheet.typeset.figures.canvas import BLUE, GREY, RED, Pen
from eigensheet.typeset.figures.plotting.axes import (
    AXIS,
    CURVES,
    Axes,
    plane,
    printed,
    sheet,
    spoken,
)
from eigensheet.typeset.figures.plotting.transfer import Transfer

_TRUE, _LARGEST = 1.5, 10
"""A curve that passes the second radius is drawn to scale only within the first."""
_MIRROR, _DETOUR = Pen(BLUE, 0.8, "dashed"), Pen(GREY, 0.7)


def nyquist_plot(
    L: Any, delay: Any = 0, *, marks: bool = True, circle: bool = False, small: bool = False
) -> Described:
    """`marks` numbers the crossings of the real axis, and `circle` adds the unit circle."""
    f = Transfer.of(L, delay)
    branches, detours = contour(f)
    shrunk = bool(detours) or max(abs(z) for branch in branches for z in branch) > _LARGEST

    def shown(z: complex) -> complex:
        if not shrunk or abs(z) <= _TRUE:
            return z
        excess = math.log(abs(z) / _TRUE)
        return z / abs(z) * _TRUE * (1 + 0.6 * excess / (0.6 + excess))

    size = 140 + 110j if small else 270 + 170j
    if shrunk:
        half = size / size.imag * 1.8 * _TRUE
        axes = Axes(sheet(size), size, -half, half)
        axes.horizontal(0, AXIS, "0")
        axes.vertical(0, AXIS, "0")
        axes.frame(r"\operatorname{Re}" if small else _CAPTION, r"\operatorname{Im}")
        axes.curve(_arc(_TRUE, 0, 360), Pen(GREY, 0.3, "dashed"))
    else:
        points = [-1, *(z for branch in branches for z in branch), *[1j, 1] * circle]
        axes = plane(points, size, 0.08)
    if circle:
        axes.curve(_arc(1, 0, 360), Pen(GREY, 0.6, "dashed"))
    mirrored = [[z.conjugate() for z in branch[::-1]] for branch in branches]
    for curves, pen in ((mirrored, _MIRROR), (detours, _DETOUR), (branches, CURVES[0])):
        for curve in curves:
            drawn = [shown(z) for z in curve]
            if curves is detours and f.integrators > 1:  # A spiral, so that each turn is seen.
                drawn[1:-1] = (z * (1 + 0.1 * k / len(drawn)) for k, z in enumerate(drawn[1:-1]))
            axes.curve(drawn, pen)
            axes.arrows(drawn, pen, (0.3, 0.7))
    if not small:
        key = [(r"\omega > 0", CURVES[0]), (r"\omega < 0", _MIRROR)]
        axes.legend(key + [(r"\text{at infinity}", _DETOUR)] * bool(detours))
    for arm in (3.5, 3.5j):
        axes.canvas.line(axes.at(-1) - arm, axes.at(-1) + arm, pen=Pen(RED, 1.4))
    crossings = [f(1j * w).real for w in f.real_crossings()][: 3 if f.delay else None]
    marked = [f.gain] * (not f.integrators) + crossings if marks else []
    # A minus sign that lies on the imaginary axis is lost.
    axes.keep_clear([1j * axes.low.imag, 1j * axes.high.imag])
    places = [-1, *map(shown, marked)]
    axes.note(-1, "-1", others=places, colour=RED)
    for x in marked:
        crowded = f.delay and x not in (f.gain, *crossings[:1])
        axes.dot(shown(x))
        if not crowded and abs(x + 1) >= 1e-4:
            axes.note(shown(x), printed(x), others=places)
    return axes.canvas.described(_words(f, 3 if marks else 2))


_CAPTION = r"\operatorname{Re} \text{ (not to scale outside the faint circle)}"


def contour(f: Transfer) -> tuple[list[list[complex]], list[list[complex]]]:
    """The stretches for positive frequencies, and the arcs at infinity for all frequencies."""
    grid = f.sweep()
    if f.delay:
        grid = [w for w in grid if w * f.delay < 40]
    poles = Counter(round(p.imag, 9) for p in f.poles if not p.real and p.imag >= 0)
    edges = sorted({0, *poles, math.inf})
    stretches = [[w for w in grid if a < w < b] for a, b in pairwise(edges)]
    branches = [[f(1j * w) for w in stretch] for stretch in stretches]
    detours = []
    for k, w in enumerate(edges[:-1]):
        if poles[w]:
            end = f.phase(stretches[k][0])
            arc = _arc(1e12, end + 180 * poles[w], end)
            before = branches[k - 1][-1] if k else branches[0][0].conjugate()
            detours.append([before, *arc, branches[k][0]])
            detours += [[z.conjugate() for z in detours[-1][::-1]]] * bool(k)
    return branches, detours


def _arc(radius: float, start: float, end: float) -> list[complex]:
    return [cmath.rect(radius, math.radians(start + (end - start) * k / 120)) for k in range(121)]


def _words(f: Transfer, digits: int) -> str:
    grid = f.sweep()
    start = f"at {spoken(f.gain * (not f.integrators), digits)}"
    if f.integrators > 0:
        start = f"at infinity, at an angle of {round(f.phase(grid[0]))} degrees"
    events = {}
    for w in f.real_crossings():
        value, later = f(1j * w).real, f(1.0001j * w).imag
        way = "upwards" if later > 0 else "downwards"
        events[w] = f"crosses the real axis {way} at {spoken(value, digits)}"
    for pole in f.poles:
        if not pole.real and pole.imag > 0:
            before, after = (f.phase(pole.imag * k) for k in (0.99999, 1.00001))
            events[pole.imag] = (
                f"leaves for infinity at an angle of {round(before)} degrees, "
                f"turns clockwise through {round(before - after)} degrees and returns"
            )
    excess = len(f.poles) - len(f.zeros)
    end = f"ends at {spoken(f.lead, digits)}" if not excess else "leaves for infinity"
    if excess > 0:
        end = f"reaches the origin at an angle of {round(f.phase(grid[-1]))} degrees"
    if f.delay:
        end = "goes on turning clockwise round the origin"
    steps = "".join(f"{events[w]}, " for w in sorted(events))
    closing = (
        f" An arc at infinity turns clockwise through {180 * f.integrators} degrees, from the end "
        "of the mirror image to the start of the curve."
    )
    return (
        f"Nyquist plot, with the point -1 marked. As the frequency rises from 0, the curve starts "
        f"{start}, {steps}and {end}. Negative frequencies give its mirror image in the real axis."
        + closing
        * (f.integrators > 0)
    )
