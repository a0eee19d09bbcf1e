"""Marks for a controller w' = Ac w + Bc y, u = Cc w + Dc y, of any order, that must stabilize."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any

from eigensheet.algebra import (
    Depends,
    Matrix,
    Poly,
    System,
    blocks,
    charpoly,
    declared,
    imag,
    is_hurwitz,
    substitute,
    zeros,
)
from eigensheet.algebra.budget import allow
from eigensheet.grader.checks.rounding import matches
from eigensheet.grader.fields import RIGHT, Work, undecided, waiting, wrong
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import entries, limit_work

NAMES = ("Ac", "Bc", "Cc", "Dc")
STEPS = 200_000
UNSTABLE = "With this controller, the closed loop is not asymptotically stable."
SIZES = (
    "The sizes do not fit. Ac is square, Bc has its rows and a column for each output, Cc has its "
    "columns and a row for each input, and Dc has a row for each input and a column for each "
    "output. For a static controller, Ac, Bc and Cc are all none."
)
_TRIALS = [Fraction(n, 1009) for n in (1, -1, 1237, -1237, 10**7, -(10**7))]


def is_always_hurwitz(p: Poly) -> bool:
    """For all values of the letters. One permitted value can refute it; only a proof confirms."""
    try:
        return is_hurwitz(p)
    except Depends:
        letters = declared()
        for name, value in product(letters.names, _TRIALS):
            point = {**(letters.point or {}), name: value}
            if all(condition.holds(point) for condition in letters.conditions) and not is_hurwitz(
                Poly(substitute(c, point) for c in p.coefficients)
            ):
                return False
        raise


def closed_loop(plant: System, controller: System) -> Matrix:
    """For the state (x, w), and a plant without feedthrough."""
    corner = plant.A + plant.B @ controller.D @ plant.C
    if not controller.n:
        return corner
    return blocks([[corner, plant.B @ controller.C], [controller.B @ plant.C, controller.A]])


@dataclass(frozen=True)
class Stabilizing:
    plant: System
    key: System | None
    """One controller that stabilizes the plant; None if none does."""

    def __call__(self, work: Work) -> dict[str, Mark]:
        values = {name: work.answers[name].quiet for name in NAMES if name in work.answers}
        if self.key is None:
            failed = wrong(f"{UNSTABLE} Check first which eigenvalues a controller can move.")
            proposed = any(any(entries(value)) for value in values.values())
            return {
                name: RIGHT if x is None and not proposed else failed for name, x in values.items()
            }
        limit_work(*values.values())
        allow(STEPS)
        if set(values) >= set(NAMES[:3]) and "Dc" not in work.unreadable:
            return dict.fromkeys(values, self._whole(values))
        return dict.fromkeys(values, self._part(work, values, self.key))

    def _controller(self, values: Mapping[str, Any]) -> System | None:
        """None if the sizes do not fit. What is absent or `none` is empty or zero."""
        m, p = self.plant.B.ncols, self.plant.C.nrows
        A, B, C, D = (values.get(name) for name in NAMES)
        D = zeros(m, p) if D is None or zeros(1, 1) == D else D
        if A is None and B is None and C is None:
            A, B, C = zeros(0, 0), zeros(0, p), zeros(m, 0)
        elif A is None or B is None or C is None:
            return None
        k = A.nrows
        fits = (A.shape, B.shape, C.shape, D.shape) == ((k, k), (k, p), (m, k), (m, p))
        return System(A, B, C, D) if fits else None

    def _stabilizes(self, controller: System | None) -> bool:
        if controller is None:
            return False
        loop = closed_loop(self.plant, controller)
        return not any(map(imag, loop.entries)) and is_always_hurwitz(charpoly(loop))

    def _whole(self, values: Mapping[str, Any]) -> Mark:
        if all(value is None for value in values.values()):
            return wrong("Check again which eigenvalues a controller can move, and which it must.")
        if any(imag(x) for value in values.values() for x in entries(value)):
            return wrong("The matrices of a controller must be real.")
        own = self._controller(values)
        if own is None:
            return wrong(SIZES)
        if self._stabilizes(own):
            return RIGHT
        if own.n and self._stabilizes(System(own.A, own.B, -own.C, -own.D)):
            message = "This controller is for negative feedback. Here u = Cc w + Dc y, with a plus."
            return wrong(message, "other sign convention")
        undriven = own.n == self.plant.n and own.A == self.plant.A - own.B @ self.plant.C
        if undriven and self._stabilizes(System(own.A + self.plant.B @ own.C, own.B, own.C, own.D)):
            message = "The observer is driven by u too. Put the feedback law into its term Bu."
            return wrong(message, "input forgotten")
        return wrong(UNSTABLE)

    def _part(self, work: Work, values: Mapping[str, Any], key: System) -> Mark:
        """The key may fill a gap. Whether something else would is not decidable in general."""
        keys = dict(zip(NAMES, (key.A, key.B, key.C, key.D), strict=True))
        unreadable = bool(work.unreadable.intersection(NAMES))
        telling = [name for name, value in values.items() if any(entries(value))]
        keyed = [name for name in values if matches(work.answers[name], keys[name])]
        lone_Dc = set(values) == {"Dc"}
        if len(keyed) == len(values) and not lone_Dc:
            return RIGHT
        static = telling or (lone_Dc and values["Dc"] is not None)
        if static and not unreadable and self._stabilizes(self._controller(values)):
            return RIGHT
        evident = len(telling) > 1 or set(telling).intersection(keyed)
        if evident and not lone_Dc and self._stabilizes(self._controller({**keys, **values})):
            return RIGHT
        *first, last = (name for name in NAMES if name not in values)
        missing = f"{', '.join(first)} and {last}" if first else last
        if unreadable:
            return waiting(f"This can only be judged together with {missing}.")
        dynamic = [values[name] for name in NAMES[:3] if name in values]
        if lone_Dc and values["Dc"] is not None and self._controller(values):
            return undecided(missing)
        if all(value is None for value in dynamic):
            return self._whole(values)
        if any(value is None for value in dynamic) or not self._may_fit(values):
            return wrong(SIZES)
        return undecided(missing)

    def _may_fit(self, values: Mapping[str, Any]) -> bool:
        """Whether the sizes are those of a controller, for the order that the first one shows."""
        name = next(name for name in NAMES if name in values)
        k = values[name].ncols if name == "Cc" else values[name].nrows
        m, p = self.plant.B.ncols, self.plant.C.nrows
        blanks = {"Ac": zeros(k, k), "Bc": zeros(k, p), "Cc": zeros(m, k)}
        return self._controller({**blanks, **values}) is not None
