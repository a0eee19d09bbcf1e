"""Small plots of one kind side by side, to be matched with something."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from string import ascii_uppercase
from typing import Any

from eigensheet.typeset.figures import Described
from eigensheet.typeset.figures.bode_plot import bode_plot, decades_of
from eigensheet.typeset.figures.nyquist_plot import nyquist_plot
from eigensheet.typeset.figures.plotting.axes import plane, spoken_roots
from eigensheet.typeset.figures.plotting.transfer import Transfer
from eigensheet.typeset.figures.root_locus import root_locus
from eigensheet.typeset.figures.step_plot import horizon, step_plot
from eigensheet.typeset.typst.compiler import quoted


def plot_panels(
    kind: str,
    systems: Sequence[Any],
    labels: Sequence[Any] = ascii_uppercase,
    *,
    alike: bool = True,
) -> Described:
    """Panels that are `alike` share their times, their frequencies or their part of the plane."""
    every = [Transfer.of(G) for G in systems]

    def peers(f: Transfer) -> list[Transfer]:
        return every if alike else [f]

    kinds: dict[str, Callable[[Transfer], Described]] = {
        "step": lambda f: step_plot(f, until=horizon(peers(f)), small=True),
        "poles": lambda f: _map(f, peers(f)),
        "bode": lambda f: bode_plot(f, decades=decades_of(peers(f)), small=True),
        "magnitude": lambda f: bode_plot(f, decades=decades_of(peers(f)), phase=False, small=True),
        "nyquist": lambda f: nyquist_plot(f, marks=False, small=True),
        "locus": lambda f: root_locus(f, asymptotes=False, marks=False, small=True),
    }
    if kind not in kinds:
        raise ValueError(f"there are no panels of the kind {kind!r}; there are {', '.join(kinds)}")
    panels = [(str(labels[k]), kinds[kind](f)) for k, f in enumerate(every)]
    cells = ", ".join(
        f"box({{\n{panel.source}\nplace(top + right, dx: -12pt, dy: 4pt, "
        f"strong({quoted(label)}))}})"
        for label, panel in panels
    )
    return Described(
        f"box(grid(columns: {min(len(panels), 2)}, gutter: 6pt, {cells}))",
        " ".join(f"Plot {label}: {panel.description}" for label, panel in panels),
    )


def _map(f: Transfer, peers: list[Transfer]) -> Described:
    axes = plane((root for peer in peers for root in peer.poles + peer.zeros), 140 + 85j)
    axes.roots(f.poles, f.zeros)
    return axes.canvas.described(f"Pole-zero map. {spoken_roots(f.poles, f.zeros)}")
