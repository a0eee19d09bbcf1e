"""A framed window on a plane, with a grid. A point is a complex number in the plot's own units."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from eigensheet.typeset.figures.canvas import BLUE, GREY, INK, RED, WHITE, Canvas, Pen
from eigensheet.typeset.widths import width

CURVES = (Pen(BLUE, 1.3), Pen(RED, 1.2, "dashed"), Pen(INK, 1.1, "dotted"), Pen(GREY, 0.7))
"""They differ in grey too."""
GUIDE, AXIS, MARK = Pen(INK, 0.6, "dashed"), Pen(GREY, 0.6), Pen(RED, 1.6)
MAJOR, MINOR = Pen("#b4b4b4", 0.4), Pen("#d9d9d9", 0.3)
_SIDES = (1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j)

Box = tuple[complex, complex]


@dataclass(frozen=True)
class Axes:
    """The window from `low` to `high`, drawn at `size` with its lower left corner at `origin`."""

    canvas: Canvas
    size: complex
    low: complex
    high: complex
    origin: complex = 0
    _inked: list[complex] = field(default_factory=list)

    def at(self, z: complex) -> complex:
        z, span = z - self.low, self.high - self.low
        x, y = z.real / span.real * self.size.real, z.imag / span.imag * self.size.imag
        return self.origin + complex(x, y)

    def holds(self, z: complex) -> bool:
        return _within(z, (self.low, self.high))

    def vertical(self, x: float, pen: Pen, text: str = "") -> None:
        foot = self.at(complex(x, self.low.imag))
        self.canvas.line(foot, foot + 1j * self.size.imag, pen=pen)
        if text:
            self.canvas.label(foot - 7j, text, size=8)

    def horizontal(self, y: float, pen: Pen, text: str = "") -> None:
        start = self.at(complex(self.low.real, y))
        self.canvas.line(start, start + self.size.real, pen=pen)
        if pen == AXIS:
            self._inked.extend(start + x for x in range(0, int(self.size.real), 8))
        if text:
            self.canvas.label(start - 3, text, side=-1, size=8)

    def grid(self, across: float | None, up: float, *, fine: int = 1) -> None:
        """Numbered lines so far apart, with each space cut into `fine` parts."""
        for step, low, high, line in (
            (across, self.low.real, self.high.real, self.vertical),
            (up, self.low.imag, self.high.imag, self.horizontal),
        ):
            if step:
                for value in multiples(step / fine, low, high) if fine > 1 else ():
                    line(value, MINOR)
                for value in multiples(step, low, high):
                    line(value, MAJOR if fine > 1 else MINOR, printed(value, 6))

    def frame(self, across: str = "", up: str = "") -> None:
        wide, high = self.size.real, 1j * self.size.imag
        self.canvas.polygon(*(self.origin + z for z in (0, wide, wide + high, high)), pen=AXIS)
        if across:
            self.canvas.label(self.origin + wide / 2 - 20j, across)
        if up:
            self.canvas.label(self.origin + high + 9j, up, side=1)

    def curve(self, points: Iterable[complex], pen: Pen) -> None:
        for stretch in self._stretches(points):
            self.canvas.line(*stretch, pen=pen)
            self._ink(stretch)

    def keep_clear(self, points: Iterable[complex]) -> None:
        """Labels avoid this line as they do a curve."""
        for stretch in self._stretches(points):
            self._ink(stretch)

    def _ink(self, stretch: list[complex]) -> None:
        for a, b in pairwise(stretch):
            count = int(abs(b - a) / 4) + 1
            self._inked.extend(a + (b - a) * k / count for k in range(count))

    def arrows(self, points: Iterable[complex], pen: Pen, shares: Sequence[float] = (0.5,)) -> None:
        """Arrowheads at these shares of the length of each stretch in the window."""
        for stretch in self._stretches(points):
            length = sum(abs(b - a) for a, b in pairwise(stretch))
            for share in shares if length > 30 * len(shares) else (0.5,) * (length > 12):
                left = share * length
                for a, b in pairwise(stretch):
                    if 0 < left <= abs(b - a):
                        way = (b - a) / abs(b - a)
                        barbs = (a + way * (left + z) for z in (4, -3 + 2.8j, -1.5, -3 - 2.8j))
                        self.canvas.polygon(*barbs, pen=None, fill=pen.colour)
                    left -= abs(b - a)

    def dot(self, z: complex, text: str = "") -> None:
        self.canvas.circle(self.at(z), 2, pen=None, fill=INK)
        if text:
            self.note(z, text)

    def note(
        self, z: complex, text: str, *, others: Iterable[complex] = (), colour: str = INK
    ) -> None:
        """A label beside a point, where it covers least and cannot pass for one of the `others`."""
        size, at = complex(8 * width(text), 10), self.at(z)
        window = (self.origin, self.origin + self.size)
        rivals = [point for point in map(self.at, others) if abs(point - at) > 2]

        def box(step: complex) -> Box:
            half = complex(math.copysign(size.real, step.real), math.copysign(size.imag, step.imag))
            return at + step + (half - size) / 2, at + step + (half + size) / 2

        def cost(step: complex) -> float:
            corners = box(step)
            outside = sum(not _within(corner, window) for corner in corners)
            near = (corners[0] - (7 + 9j), corners[1] + (7 + 9j))
            middle = (corners[0] + corners[1]) / 2
            misread = sum(_within(z, near) + (abs(z - middle) < abs(at - middle)) for z in rivals)
            covered = sum(_within(z, corners) for z in self._inked)
            return 50 * outside + 20 * misread + covered + abs(step) / 20

        step = min((far * side for far in (3, 10, 18, 28) for side in _SIDES), key=cost)
        if abs(step) > 5:
            self.canvas.line(at, at + step * 0.95, pen=Pen(INK, 0.3))
        descent = 2j * (step.imag > 0)  # Brackets and subscripts hang below the baseline.
        self.canvas.label(at + step + descent, text, side=step, size=8, colour=colour, backed=True)
        start = box(step)[0]
        self._inked.extend(
            start + complex(x, y) for x in range(0, int(size.real), 3) for y in (2, 8)
        )

    def roots(self, poles: Iterable[complex], zeros: Iterable[complex]) -> None:
        for roots, crossed in ((zeros, False), (poles, True)):
            for root, count in tally(roots).items():
                at = self.at(root)
                self._inked.extend(at + 3 * side for side in _SIDES)
                for arm in (3.2 + 3.2j, 3.2 - 3.2j) if crossed else ():
                    self.canvas.line(at - arm, at + arm, pen=Pen(RED, 1.3))
                if not crossed:
                    self.canvas.circle(at, 3.4, pen=Pen(INK, 1.1), fill=WHITE)
                if count > 1:
                    self.note(root, f"({count})")

    def legend(self, entries: Iterable[tuple[str, Pen]]) -> None:
        """Above the frame, from the right."""
        at = self.origin + self.size + 9j
        for text, pen in reversed([entry for entry in entries if entry[0]]):
            at -= 9 * width(text) + 4
            self.canvas.label(at, text, side=1)
            self.canvas.line(at - 20, at - 4, pen=pen)
            at -= 28

    def _stretches(self, points: Iterable[complex]) -> Iterator[list[complex]]:
        """The parts in the window, on the canvas, without points too close to tell apart."""
        window, stretch = (self.origin, self.origin + self.size), list[complex]()
        for a, b in pairwise(map(self.at, points)):
            if (part := _clipped(a, b, window)) is None:
                continue
            if stretch and abs(stretch[-1] - part[0]) > 1:
                yield stretch
                stretch = []
            stretch = stretch or [part[0], part[0]]
            if abs(stretch[-1] - stretch[-2]) < 0.7:
                stretch.pop()
            stretch.append(part[1])
        if stretch:
            yield stretch


def plane(points: Iterable[complex], size: complex, pad: float = 0.15) -> Axes:
    """The complex plane round these points and the origin, with one scale on both axes."""
    points = [0j, *points]
    left, right = min(z.real for z in points), max(z.real for z in points)
    top = max(abs(z.imag) for z in points)
    unit = max((right - left) / size.real, 2 * top / size.imag) * (1 + 2 * pad) or 4 / size.real
    middle, half = (left + right) / 2, size * unit / 2
    axes = Axes(sheet(size), size, middle - half, middle + half)
    step = round_step(22 * unit)
    axes.grid(step, step)
    axes.horizontal(0, AXIS)
    axes.vertical(0, AXIS)
    axes.frame(r"\operatorname{Re}", r"\operatorname{Im}")
    return axes


def sheet(size: complex) -> Canvas:
    """With room round a window of this size for its numbers and titles."""
    return Canvas(-32 - 28j, size + (12 if size.real < 200 else 32) + 17j)


def round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least * 0.999)


def multiples(step: float, low: float, high: float) -> list[float]:
    return [
        k * step for k in range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)
    ]


def tally(roots: Iterable[complex]) -> Counter[complex]:
    return Counter(complex(round(r.real, 7), round(r.imag, 7)) for r in roots)


def spoken(z: complex, digits: int = 3) -> str:
    """A number in a description."""
    x, y = (
        float(f"{part:.{digits}g}") * (abs(part) > 1e-6 * abs(z)) + 0.0 for part in (z.real, z.imag)
    )
    return f"{x:g}" if not y else f"{x:g}{y:+g}j" if x else f"{y:g}j"


def printed(x: float, digits: int = 3) -> str:
    """A number in LaTeX."""
    figures, _, power = spoken(x, digits).partition("e")
    return rf"{figures} \cdot 10^{{{int(power)}}}" if power else figures


def spoken_roots(poles: Iterable[complex], zeros: Iterable[complex]) -> str:
    lists = (", ".join(map(spoken, roots)) or "none" for roots in (poles, zeros))
    return "Poles: {}. Zeros: {}.".format(*lists)


def _within(z: complex, box: Box) -> bool:
    return box[0].real <= z.real <= box[1].real and box[0].imag <= z.imag <= box[1].imag


def _clipped(a: complex, b: complex, box: Box) -> Box | None:
    first, last, way = 0.0, 1.0, b - a
    low, high = box[0] - a - (0.01 + 0.01j), box[1] - a + (0.01 + 0.01j)
    for speed, near, far in ((way.real, low.real, high.real), (way.imag, low.imag, high.imag)):
        if speed:
            enters, leaves = sorted((near / speed, far / speed))
            first, last = max(first, enters), min(last, leaves)
        elif not near <= 0 <= far:
            return None
    return (a + first * way, a + last * way) if first <= last else None
