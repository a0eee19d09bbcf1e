"""The roots of 1 + kL(s) = 0 as k grows from zero."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from itertools import pairwise, product
from typing import Any

import numpy as np

from eigensheet.algebra import approx
from eigensheet.typeset.figures import Described
from eigensheet.typeset.figures.plotting.axes import (
    CURVES,
    GUIDE,
    plane,
    printed,
    spoken,
    spoken_roots,
    tally,
)
from eigensheet.typeset.figures.plotting.transfer import Transfer


def root_locus(
    L: Any,
    *,
    asymptotes: bool = True,
    marks: bool = True,
    points: Iterable[Any] = (),
    small: bool = False,
) -> Described:
    """`marks` numbers where branches meet and cross the axis. `points` get a square each."""
    f = Transfer.of(L)
    wanted = [complex(z) if isinstance(z, int | float | complex) else approx(z) for z in points]
    meetings = _meetings(f)
    crossings = [1j * w for w in f.real_crossings() if f(1j * w).real < 0]
    excess = len(f.poles) - len(f.zeros)
    centroid = (sum(f.poles) - sum(f.zeros)).real / excess if excess > 1 else 0
    features = [*f.poles, *f.zeros, *meetings, *crossings, *wanted, centroid]
    reach = max(map(abs, features)) or 1
    size = 140 + 110j if small else 280 + 165j
    # Between two meetings on the axis, branches often follow a circle.
    circles = [0.45j * (b - a) for a, b in pairwise(sorted(z.real for z in meetings if not z.imag))]
    axes = plane([*features, *circles, 0.4j * reach, 0.15 * reach], size, 0.2)
    words = [f"Root locus. {spoken_roots(f.poles, f.zeros)}"]
    if asymptotes and excess > 1:
        angles = [(360 * k + 180 * (f.lead > 0)) / excess for k in range(excess)]
        # Along the real axis, an asymptote would pass for a branch.
        drawn = [angle for angle in angles if angle % 180]
        for angle in drawn:
            axes.curve([centroid, centroid + cmath.rect(9 * reach, math.radians(angle))], GUIDE)
        axes.legend([(r"\text{asymptotes}", GUIDE)] * bool(drawn and not small))
        words.append(
            f"Asymptotes leave {spoken(centroid)} at {', '.join(map(spoken, angles))} degrees."
        )
    for branch in branches(f, reach):
        axes.curve(branch, CURVES[0])
        axes.arrows(branch, CURVES[0], (0.6,))
    axes.roots(f.poles, f.zeros)
    for z in wanted:
        corners = (axes.at(z) + 2.6 * 1j**k * (1 + 1j) for k in range(4))
        axes.canvas.polygon(*corners, fill=GUIDE.colour)
    for z in meetings if marks else ():
        axes.dot(z, "" if z.imag else printed(z.real))
    for z in crossings if marks else ():
        axes.dot(z, rf"\omega = {printed(z.imag)}")
        axes.dot(-z)
    ends = [-math.inf, *sorted({r.real for r in tally(f.poles + f.zeros) if not r.imag}), math.inf]
    segments = [
        f"from {spoken(a) if a > -math.inf else 'the far left'} "
        f"to {spoken(b) if b < math.inf else 'the far right'}"
        for a, b in pairwise(ends)
        if f((max(a, -2 * reach) + min(b, 2 * reach)) / 2).real < 0
    ]
    words += [f"It covers the real axis {' and '.join(segments)}."] * bool(segments)
    for found, what in (
        (meetings, "Branches meet at"),
        ([side * z for z in crossings for side in (1, -1)], "It crosses the imaginary axis at"),
        (wanted, "Squares mark"),
    ):
        words += [f"{what} {', '.join(spoken(z, 2 + marks) for z in found)}."] * bool(found)
    return axes.canvas.described(" ".join(words))


def branches(f: Transfer, reach: float) -> list[list[complex]]:
    """Each root is followed by steps in k that are short enough to tell it from the others."""
    num, den = _sides(f)
    unit = reach ** (len(f.poles) - len(f.zeros)) / abs(f.lead)
    k, ratio = 1e-12 * unit, 2.0
    found = [[complex(r)] for r in np.roots(np.polyadd(den, k * num))]
    while k < 1e7 * unit:
        roots = [complex(r) for r in np.roots(np.polyadd(den, k * ratio * num))]
        pairs = sorted(
            product(range(len(found)), range(len(roots))),
            key=lambda pair: abs(found[pair[0]][-1] - roots[pair[1]]),
        )
        moved: dict[int, int] = {}
        for i, j in pairs:
            if i not in moved and j not in moved.values():
                moved[i] = j
        seen = [(found[i][-1], roots[j]) for i, j in moved.items()]
        step = max((abs(a - b) for a, b in seen if min(abs(a), abs(b)) < 4 * reach), default=0)
        if step > reach / 40 and ratio > 1 + 1e-7:
            ratio = math.sqrt(ratio)
            continue
        for i, j in moved.items():
            # A root that passes through infinity comes back as a new branch.
            if (roots[j] * found[i][-1].conjugate()).real < -16 * reach**2:
                found[i].append(1e6j * reach)
            found[i].append(roots[j])
        k, ratio = k * ratio, min(ratio**1.5, 3)
    return found


def _sides(f: Transfer) -> tuple[Any, Any]:
    num, den = (np.atleast_1d(np.poly(np.array(roots))).real for roots in (f.zeros, f.poles))
    return f.lead * num, den


def _meetings(f: Transfer) -> list[complex]:
    num, den = _sides(f)
    slope = np.polysub(
        np.convolve(num, np.polyder(np.r_[0, den])), np.convolve(den, np.polyder(np.r_[0, num]))
    )
    found: list[complex] = []
    for root in map(complex, np.roots(slope)):
        z = complex(root.real) if abs(root.imag) < 1e-4 * abs(root) else root
        new = all(abs(z - r) > 1e-3 * abs(z) + 1e-9 for r in (*f.poles, *f.zeros, *found))
        if new and abs(z) < 1e9 and abs(cmath.phase(-f(z))) < 1e-4:
            found.append(z)
    return found
