"""Figures as inline SVG, and what each one says to somebody who cannot see it."""

from __future__ import annotations

import re
from base64 import b64encode
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache
from html import escape, unescape
from threading import Lock
from typing import Any

from eigensheet.algebra import typed
from eigensheet.typeset.figures import Described, Figure
from eigensheet.typeset.figures.pictures import Picture
from eigensheet.typeset.html.formulas import inline

_PIXELS_PER_POINT = 1.5
_COMPILING = Lock()


def figure_html(figure: Figure, description: str, prefix: str) -> str:
    """`prefix` sets the ids of this figure apart from the others on its page."""
    if isinstance(figure, Picture):
        return (
            f'<img class="figure" alt="{escape(figure.description)}" '
            f'width="{round(figure.width * _PIXELS_PER_POINT)}" '
            f'height="{round(figure.height * _PIXELS_PER_POINT)}" '
            f'src="data:image/svg+xml;base64,{b64encode(figure.image.encode()).decode()}"/>'
        )
    if isinstance(figure, Described):
        description = figure.description
    box, drawing = _drawing(figure)
    width, height = (round(float(side) * _PIXELS_PER_POINT) for side in box.split()[2:])
    drawing = re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{prefix}-", drawing)
    return (
        f'<svg class="figure" role="img" aria-label="{escape(description)}" viewBox="{box}" '
        f'width="{width}" height="{height}">{drawing}</svg>'
    )


@lru_cache(maxsize=256)
def _drawing(figure: Figure) -> tuple[str, str]:
    with _COMPILING:  # Pages are made in threads, and there is one compiler.
        svg = figure.svg()
    root = re.search(r'<svg[^>]* viewBox="([^"]*)"[^>]*>(.*)</svg>', svg, re.DOTALL)
    assert root is not None
    return root[1], re.sub(r">\s+<", "><", root[2].replace("xlink:href", "href")).strip()


def described(name: str, /, *arguments: object, **options: object) -> str:
    """The text alternative of `figure(name, ...)`."""
    if name not in _DESCRIPTIONS:
        return f"A {name.replace('_', ' ')}."
    return _DESCRIPTIONS[name](*arguments, **options)


def _plain(formula: str) -> str:
    return unescape(re.sub(r"<[^>]*>", "", inline(formula)))


def _connection_diagram(kind: str) -> str:
    loop = "in a loop: the output y of system 1 goes through system 2, and is {} the input u"
    how = {
        "series": "in series: u enters system 1, which feeds system 2, whose output is y",
        "parallel": "in parallel: u enters both, and their outputs add up to y",
        "feedback": loop.format("subtracted from"),
    }.get(kind, loop.format("added to"))
    return f"Block diagram of two systems {how}."


def _dot_diagram(captions: Sequence[str], sizes: Sequence[Sequence[int]]) -> str:
    diagrams = (
        f"For {_plain(caption)}, columns of height {', '.join(map(str, blocks))}."
        for caption, blocks in zip(captions, sizes, strict=True)
    )
    return f"Dot diagrams, with a column for each Jordan block. {' '.join(diagrams)}"


def _ladder_circuit(ladder: Sequence[Sequence[Any]], source: str, marked: Collection[str]) -> str:
    sentences = [f"Ladder circuit, fed on the left by the {source} source u. From left to right:"]
    for place, branch in enumerate(ladder):
        names = " in series with ".join(element.name for element in branch) or "a wire"
        sentences.append(f"{names} {'down to the bottom wire' if place % 2 else 'along the top'}.")
    if marked:
        sentences.append(
            "Marked currents flow to the right or down, and marked voltages are positive on the "
            "left or at the top."
        )
    return " ".join(sentences)


def _mass_chain(springs: Sequence[Any], dampers: Sequence[Any], driven: Sequence[Any]) -> str:
    bodies = ["the left wall", *(f"mass {i}" for i in range(1, len(springs))), "the right wall"]
    sentences = ["Masses on rollers in a row, with displacements to the right."]
    for link, (k, c) in enumerate(zip(springs, dampers, strict=True), 1):
        if parts := [f"spring k{link}"] * bool(k) + [f"damper c{link}"] * bool(c):
            sentences.append(
                f"Between {bodies[link - 1]} and {bodies[link]}: {' and '.join(parts)}."
            )
    for j, mass in enumerate(driven, 1):
        sentences.append(f"The force u{j if driven[1:] else ''} pulls mass {mass} to the right.")
    return " ".join(sentences)


def _phase_portrait(A: Any, levels: Any = None) -> str:
    ellipses = "" if levels is None else ", with level curves of the Lyapunov function"
    return f"Phase portrait: trajectories in the plane of x1 and x2 for A = {typed(A)}{ellipses}."


def _pole_zero_map(poles: Any = (), zeros: Any = (), discrete: bool = True) -> str:
    plane = "z-plane, with the unit circle" if discrete else "s-plane"
    return f"Pole-zero map in the {plane}. Poles: {_roots(poles)}. Zeros: {_roots(zeros)}."


def _roots(roots: Any) -> str:
    listed = Counter(roots).elements()
    return (
        ", ".join(f"{x:g}" if isinstance(x, (float, complex)) else typed(x) for x in listed)
        or "none"
    )


def _response_plot(outputs: Mapping[str, Any], states: Mapping[str, Any] | None = None) -> str:
    return f"Plot of {', '.join(map(_plain, [*outputs, *(states or {})]))} against time."


_DESCRIPTIONS: dict[str, Callable[..., str]] = {
    "connection_diagram": _connection_diagram,
    "dot_diagram": _dot_diagram,
    "ladder_circuit": _ladder_circuit,
    "mass_chain": _mass_chain,
    "phase_portrait": _phase_portrait,
    "pole_zero_map": _pole_zero_map,
    "response_plot": _response_plot,
}
