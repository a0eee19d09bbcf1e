"""Blocks and sums on a main line, with side paths above and below it."""

from __future__ import annotations

from itertools import pairwise

from eigensheet.generator.diagram import Diagram, Path, read_diagram, symbol_of
from eigensheet.typeset.figures import Described
from eigensheet.typeset.figures.canvas import BLUE, INK, PALE, WHITE, Canvas, Pen

_PEN = Pen(width=0.8)
_BLOCK, _GAP, _SUM, _LANE, _WIDEST = 30, 16, 5.5, 36, 420

Span = tuple[float, float]
"""Where a side path leaves the main line, and where it joins it."""


def block_diagram(diagram: Diagram | str) -> Described:
    """The text of a diagram is as in `generator.diagram`."""
    diagram = read_diagram(diagram) if isinstance(diagram, str) else diagram
    points, sides = diagram.points, diagram.sides
    room = max([_BLOCK + _GAP, *((_BLOCK + _GAP) * len(p.blocks) for p in sides)])
    taps, sums, parts = _places(diagram, 0)
    if short := [
        room - abs(taps[p.source] - sums[k]) + _GAP for k, p in enumerate(sides) if p.blocks
    ]:
        taps, sums, parts = _places(diagram, max(0, *short))
    spans = [(taps[path.source], sums[k]) for k, path in enumerate(sides)]
    heights = _heights(spans)
    end = taps[points[-1]] + 22
    canvas = Canvas(complex(-2, min([0, *heights]) - 15), complex(end + 2, max([4, *heights]) + 15))
    _wire(canvas, [0], parts, end, head=True)
    for link in diagram.line:
        first = min((sums[k] for k, p in enumerate(sides) if p.target == link.target), default=0)
        if link.sign < 0 or first:
            canvas.label(
                (first or _own_sum(parts, taps[link.target])) - 12 + 8j,
                "+-"[link.sign < 0],
                size=10,
            )
    for point, x in taps.items():
        raised = any(p.source == point and h > 0 for p, h in zip(sides, heights, strict=True))
        canvas.label(x + 3 * raised + 8j, symbol_of(point), side=int(raised), size=10, colour=BLUE)
    for path, (start, stop), height in zip(sides, spans, heights, strict=True):
        up, way = (1j if height > 0 else -1j), (1 if stop > start else -1)
        lane = 1j * height
        deeper = [span for span, h in zip(spans, heights, strict=True) if h / height > 1]
        posts = sorted(
            {start, stop, *(x for s in deeper for x in s if (x - start) * (x - stop) < 0)}
        )
        middle = sum(max(pairwise(posts), key=lambda pair: pair[1] - pair[0])) / 2
        first = middle - way * (_BLOCK + _GAP) * (len(path.blocks) - 1) / 2
        blocks = [(first + way * (_BLOCK + _GAP) * k + lane, b) for k, b in enumerate(path.blocks)]
        _wire(canvas, [start, start + lane], blocks, stop + lane, head=False)
        canvas.arrow(stop + lane, stop + _SUM * up, pen=_PEN)
        canvas.label(
            stop - 7 + 14 * up if height < 0 else stop - 7 + 19 * up, "+-"[path.sign < 0], size=10
        )
        for junction in (start, *(start + lane for span in deeper if span[0] == start)):
            canvas.circle(junction, 1.7, pen=None, fill=INK)
    source = canvas.figure().source
    if end > _WIDEST:
        source = f"box(scale({100 * _WIDEST / end:.1f}%, reflow: true, {source}))"
    return Described(source, _words(diagram))


def _own_sum(parts: list[tuple[complex, str]], tap: float) -> float:
    return max(x.real for x, name in parts if not name and x.real < tap)


def _places(
    diagram: Diagram, stretch: float
) -> tuple[dict[str, float], dict[int, float], list[tuple[complex, str]]]:
    """Each signal, the sum of each side path, and the line's blocks and (nameless) sums."""
    x, order = 8.0, diagram.points.index
    taps, sums, parts = {diagram.points[0]: x}, {}, list[tuple[complex, str]]()
    for link in diagram.line:
        x += 4 + stretch / 2
        for name in link.blocks:
            parts.append((x + _GAP + _BLOCK / 2, name))
            x += _GAP + _BLOCK
        joining = [(k, p) for k, p in enumerate(diagram.sides) if p.target == link.target]
        # In this order, paths that end at one signal do not cross.
        joining.sort(key=lambda pair: (diagram.returns(pair[1]), -order(pair[1].source)))
        for k in [k for k, _ in joining] or [-1] * (link.sign < 0):
            x += _GAP + 2 * _SUM + 2
            sums[k] = x - _SUM
            parts.append((sums[k], ""))
        x += 11 + stretch / 2
        taps[link.target] = x
    return taps, sums, parts


def _heights(spans: list[Span]) -> list[float]:
    """Forward paths go above and returning ones below, unless the other side saves a crossing."""
    heights: dict[int, float] = {}
    for k in sorted(range(len(spans)), key=lambda k: abs(spans[k][0] - spans[k][1])):
        low, high = sorted(spans[k])
        met = {j: h for j, h in heights.items() if min(spans[j]) < high and low < max(spans[j])}
        crossed = [h > 0 for j, h in met.items() if min(spans[j]) < low or high < max(spans[j])]
        forward = spans[k][0] < spans[k][1]
        side = 1 if min((forward, not forward), key=crossed.count) else -1
        touching = [h for j, h in heights.items() if j in met or spans[j][0] == spans[k][0]]
        heights[k] = side * (_LANE + max([0, *(side * h for h in touching)]))
    return [heights[k] for k in range(len(spans))]


def _wire(
    canvas: Canvas, lead: list[complex], parts: list[tuple[complex, str]], end: complex, head: bool
) -> None:
    """From the last of the leading points through the parts, to the end."""
    at, way = lead[-1], 1 if (end - lead[-1]).real > 0 else -1
    if lead[1:]:
        canvas.line(*lead, pen=_PEN)
    for middle, name in parts:
        half = _BLOCK / 2 if name else _SUM
        canvas.arrow(at, middle - way * half, pen=_PEN)
        if name:
            corners = (half + 11j, -half + 11j, -half - 11j, half - 11j)
            canvas.polygon(*(middle + corner for corner in corners), pen=_PEN, fill=PALE)
            canvas.label(middle, symbol_of(name), size=11)
        else:
            canvas.circle(middle, _SUM, pen=_PEN, fill=WHITE)
        at = middle + way * half
    (canvas.arrow if head else canvas.line)(at, end, pen=_PEN)


def _words(diagram: Diagram) -> str:
    def term(path: Path) -> str:
        through = f" through {' and then '.join(path.blocks)}" * bool(path.blocks)
        return f"{'minus' if path.sign < 0 else 'plus'} {path.source}{through}"

    first, *others = diagram.points
    sentences = (
        f"The signal {point} is {', '.join(map(term, diagram.into(point))).removeprefix('plus ')}."
        for point in others
    )
    return f"Block diagram from the input {first} to the output {others[-1]}. {' '.join(sentences)}"
