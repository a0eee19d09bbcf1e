"""Time functions against t, for long enough to show how they settle, swing or grow."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import cycle

from eigensheet.algebra import Scalar, approx, pieces
from eigensheet.generator.steps.time_response import modes_in
from eigensheet.typeset.figures import Figure
from eigensheet.typeset.figures.canvas import BLUE, GREY, INK, RED, Canvas, Pen

_WIDTH, _HEIGHT, _SAMPLES = 250, 96, 160
_AXIS = Pen(GREY)
_OUTPUTS = (Pen(INK, 1.4), Pen(GREY, 1.4), Pen(RED, 1.4), Pen(BLUE, 1.4))
_STATES = (Pen(BLUE, 0.7), Pen(RED, 0.7, "dashed"), Pen(INK, 0.7, "dotted"), Pen(RED, 0.7))


def response_plot(
    outputs: Mapping[str, Scalar], states: Mapping[str, Scalar] | None = None
) -> Figure:
    """Each maps LaTeX labels to functions. Outputs are drawn heavier, and impulses not at all."""
    states = states or {}
    signals = [*states.values(), *outputs.values()]
    pens = [pen for _, pen in (*zip(states, cycle(_STATES)), *zip(outputs, cycle(_OUTPUTS)))]
    end = _horizon(signals)
    times = [end * k / _SAMPLES for k in range(_SAMPLES + 1)]
    curves = [_values(signal, times) for signal in signals]
    low, high = min(0, *map(min, curves)), max(0, *map(max, curves))
    high = high if high > low else 1
    across, up = _WIDTH / end, _HEIGHT / (high - low)
    bottom, top = low * up, high * up

    canvas = Canvas(
        complex(-70, min(bottom, top - 13 * len(signals)) - 18), complex(_WIDTH + 70, top + 14)
    )
    canvas.arrow(bottom * 1j, _WIDTH + 14 + bottom * 1j, pen=_AXIS)
    canvas.arrow(bottom * 1j, (top + 12) * 1j, pen=_AXIS)
    canvas.label(_WIDTH + 17 + bottom * 1j, "t", side=1)
    if low:
        canvas.line(0, _WIDTH, pen=Pen(GREY, 0.25))
    for t in _ticks(0, end, 30 / across):
        at = complex(t * across, bottom)
        canvas.line(at, at - 3j, pen=_AXIS)
        canvas.label(at - 6j, f"{t:g}", side=-1j, size=8, colour=GREY)
    for value in _ticks(low, high, 16 / up):
        canvas.line(value * up * 1j, value * up * 1j - 3, pen=_AXIS)
        canvas.label(value * up * 1j - 5, f"{value:g}", side=-1, size=8, colour=GREY)
    for k, (label, values, pen) in enumerate(zip([*states, *outputs], curves, pens, strict=True)):
        canvas.line(
            *(complex(t * across, x * up) for t, x in zip(times, values, strict=True)), pen=pen
        )
        key = complex(_WIDTH + 28, top - 13 * k)
        canvas.line(key, key + 18, pen=pen)
        canvas.label(key + 22, label, side=1)
    return canvas.figure()


def _horizon(signals: Sequence[Scalar]) -> float:
    """Five time constants or two periods after the last switch, unless growth or ripple forbids."""
    rates = [approx(mode.rate) for mode in modes_in(*signals)]
    needed = [-5 / r.real for r in rates if r.real < 0]
    needed += [4 * math.pi / abs(r.imag) for r in rates if r.imag and not r.real]
    allowed = [2.5 / r.real for r in rates if r.real > 0]
    allowed += [20 * math.pi / abs(r.imag) for r in rates if r.imag]
    last = max((approx(p.start).real for x in signals for p in pieces(x)), default=0)
    return min([last + min([max(needed, default=5), *allowed]), *(8 * x for x in allowed)])


def _values(signal: Scalar, times: Sequence[float]) -> list[float]:
    values = [0.0] * len(times)
    for piece in pieces(signal):
        start = approx(piece.start).real
        for k, t in enumerate(times):
            if piece.order is None and t >= start:
                values[k] += approx(piece.factor, {"t": t}).real
    return values


def _ticks(low: float, high: float, least: float) -> list[float]:
    """The round numbers in a range that are at least so far apart."""
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)
    return [k * step for k in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]
