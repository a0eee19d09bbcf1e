"""A surface to draw on. A point is a complex number, in printer's points, with up positive."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from eigensheet.typeset.figures import Described, Figure
from eigensheet.typeset.typst.formulas import translate

INK = "#000000"
GREY = "#666666"
BLUE = "#1f4e79"
RED = "#a8281e"
PALE = "#eaf1f8"
WHITE = "#ffffff"


@dataclass(frozen=True)
class Pen:
    colour: str = INK
    width: float = 0.5
    dash: Literal["", "dashed", "dotted"] = ""


THIN = Pen()


@dataclass(frozen=True)
class Canvas:
    """The rectangle from `low`, its lower left corner, to `high`."""

    low: complex
    high: complex
    _parts: list[str] = field(default_factory=list)

    def line(self, *points: complex, pen: Pen = THIN) -> None:
        first, *rest = map(self._point, points)
        steps = "".join(f", curve.line({point})" for point in rest)
        self._parts.append(f"place(curve(stroke: {_stroke(pen)}, curve.move({first}){steps}))")

    def polygon(self, *corners: complex, pen: Pen | None = THIN, fill: str | None = None) -> None:
        points = ", ".join(map(self._point, corners))
        self._parts.append(
            f"place(polygon(stroke: {_stroke(pen)}, fill: {_paint(fill)}, {points}))"
        )

    def circle(
        self, centre: complex, radius: float, *, pen: Pen | None = THIN, fill: str | None = None
    ) -> None:
        shape = f"circle(radius: {radius:.2f}pt, stroke: {_stroke(pen)}, fill: {_paint(fill)})"
        self._centred(centre, shape, "center + horizon")

    def arrow(self, tail: complex, tip: complex, *, pen: Pen = THIN) -> None:
        back = (tail - tip) / abs(tail - tip)
        self.line(tail, tip + 3 * back, pen=pen)
        barbs = (tip + back * (5.5 + 2j), tip + back * 4.2, tip + back * (5.5 - 2j))
        self.polygon(tip, *barbs, pen=None, fill=pen.colour)

    def label(
        self,
        at: complex,
        formula: str,
        *,
        side: complex = 0,
        size: float = 9,
        colour: str = INK,
        backed: bool = False,
    ) -> None:
        """A LaTeX formula. It lies to the `side` of the point: 1 is right, 1j above, 0 centred.

        If `backed`, it fades the lines behind it.
        """
        across = "left" if side.real > 0 else "right" if side.real < 0 else "center"
        down = "bottom" if side.imag > 0 else "top" if side.imag < 0 else "horizon"
        text = f"text({size}pt, fill: {_paint(colour)}, ${translate(formula).strip()}$)"
        ground = f"fill: {_paint(WHITE + 'ee')}, outset: (x: 0.5pt, y: 1.5pt), " * backed
        self._centred(
            at, f"context box(width: measure({text}).width, {ground}{text})", f"{across} + {down}"
        )

    def figure(self) -> Figure:
        size = self.high - self.low
        parts = "\n".join(self._parts)
        return Figure(
            f"box(width: {size.real:.2f}pt, height: {size.imag:.2f}pt, "
            f"{{\nset align(top + left)\n{parts}\n}})"
        )

    def described(self, description: str) -> Described:
        return Described(self.figure().source, description)

    def _centred(self, at: complex, content: str, alignment: str) -> None:
        x, y = at.real - self.low.real, self.high.imag - at.imag
        anchor = f"box(width: 0pt, height: 0pt, place({alignment}, {content}))"
        self._parts.append(f"place(dx: {x:.2f}pt, dy: {y:.2f}pt, {anchor})")

    def _point(self, at: complex) -> str:
        return f"({at.real - self.low.real:.2f}pt, {self.high.imag - at.imag:.2f}pt)"


def _paint(colour: str | None) -> str:
    return f'rgb("{colour}")' if colour else "none"


def _stroke(pen: Pen | None) -> str:
    if pen is None:
        return "none"
    dash = f', dash: "densely-{pen.dash}"' if pen.dash else ""
    return f'(paint: {_paint(pen.colour)}, thickness: {pen.width}pt, cap: "round"{dash})'
