"""Whether some point of a small box solves a system of equations.

The residuals are computed exactly, and only the steps towards a solution in floating point. A
point counts as a solution when it misses each equation by less than a billionth of what the box
can change in that equation. An equation that the box cannot change has to hold exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from eigensheet.algebra import ZERO, Scalar, TooLarge, Undecided
from eigensheet.algebra.budget import allow
from eigensheet.grader.values import parts

TOLERANCE = 1e-9
MAX_STEPS = 60
MAX_SLOPES = 14
MAX_UNKNOWNS = 200
MAX_WORK = 3_000_000
"""Evaluations times unknowns times equations: a limit that is the same on every machine."""
SEARCH_STEPS = 5_000_000
"""The budget of a check, once an answer is near enough to be a rounding of a right one."""
_PROBES = 5
_HOPELESS = 60
_ALL_BUT = 1e-3
"""A search that is still gaining when it has to stop, and is this near, has refuted nothing."""
_FINE = 2**44
_DIFFERENCE = Fraction(1, 2**20)
_REACH = 1e4
_BLUR = Fraction(1, 10**5)
"""The share of its radius to which a solution is known."""

Equations: TypeAlias = Callable[[Sequence[Fraction]], Mapping[Hashable, Scalar]]
"""Residuals by label. A label that is absent stands for zero."""
_Rows: TypeAlias = dict[Hashable, Fraction]


@dataclass(frozen=True)
class Unknown:
    centre: Fraction
    radius: Fraction
    bounded: bool = True
    """If not, the radius only says what a small change is."""
    sure: Fraction | None = None
    """If set, any value is taken only this far out. Further out, `admits` decides."""
    below: Fraction = ZERO
    """How far the range reaches below the centre, if that is less than the radius."""
    unit: Fraction = ZERO
    """The last place typed. A multiple of it could have been typed exactly."""

    def admits(self, x: Fraction, blur: Fraction = ZERO) -> bool:
        """Whether x, known to this share of the radius, is forgiven: 5/3 for 1.666, not 1.667."""
        error = blur * self.radius
        if self.sure is None or abs(x - self.centre) <= self.sure + error:
            return True
        off_the_grid = abs(x - round(x / self.unit) * self.unit) > min(error, self.unit / 1000)
        return off_the_grid and self.centre - x <= self.below + error

    @property
    def narrowed(self) -> Unknown:
        return self if self.sure is None else Unknown(self.centre, self.sure)


def scattered(k: int) -> float:
    """A fixed sequence between -1 and 1 with no simple relations among its members."""
    return (pow(48271, k * k + 7 * k + 3, 2**31 - 1) / 2**30) - 1


def solve(unknowns: Sequence[Unknown], equations: Equations) -> list[Fraction] | None:
    """A solution in the box that every unknown admits; or None.

    >>> box = [Unknown(Fraction(141, 100), Fraction(1, 200))]
    >>> round(float(solve(box, lambda x: {0: x[0] ** 2 - 2})[0]), 6)
    1.414214
    >>> solve(box, lambda x: {0: x[0] ** 2 - Fraction(201, 100)})
    """
    while (point := _search(unknowns, equations)) is not None:
        kept = [
            u if u.admits(x, _BLUR) else u.narrowed for u, x in zip(unknowns, point, strict=True)
        ]
        if kept == list(unknowns):
            break
        unknowns = kept
    return point


def _search(unknowns: Sequence[Unknown], equations: Equations) -> list[Fraction] | None:
    """A damped Gauss-Newton method from the centre of the box."""
    import numpy as np

    if len(unknowns) > MAX_UNKNOWNS:
        raise TooLarge("it has too many rounded numbers")
    box = _Box(unknowns, equations)
    bound = np.array([1.0 if x.bounded else _REACH for x in unknowns])
    u = np.zeros(len(unknowns))
    rows = box.rows(box.point(u))
    many = len(unknowns) > 2 * _PROBES
    swings = box.swings(rows, _PROBES if many else 1)
    if many and bound.max() == 1 and _beyond(rows, swings, _HOPELESS):
        return None
    allow(SEARCH_STEPS)
    slopes = box.slopes(u, rows)
    scales = _scales(slopes, swings)
    if _beyond(rows, scales, 3 * int(bound.max())):
        return None

    def scaled(column: _Rows) -> Any:
        return np.array([float(column.get(label, 0) / size) for label, size in scales.items()])

    J, r = np.array([scaled(column) for column in slopes]).T, scaled(rows)
    fresh, renewals = True, 0
    for _ in range(MAX_STEPS):
        if not scales or abs(r).max() <= TOLERANCE:
            return box.point(u) if all(label in scales for label in rows) else None
        miss = float(np.linalg.norm(r))
        step = _bounded_step(J, r, -bound - u, bound - u, damping=min(miss, 1) / 100)
        if fresh and np.linalg.norm(r + J @ step) > 0.95 * miss:
            return None
        u = u + step
        rows = box.rows(box.point(u))
        r = scaled(rows)
        if fresh := bool(np.linalg.norm(r) > miss / 5):
            if (renewals := renewals + 1) > MAX_SLOPES:
                break
            J = np.array([scaled(column) for column in box.slopes(u, rows)]).T
    if abs(r).max() < _ALL_BUT:
        raise Undecided("its decimals come very close to a right answer, but not provably")
    return None


@dataclass
class _Box:
    """The equations in coordinates that run from -1 to 1."""

    unknowns: Sequence[Unknown]
    equations: Equations
    work: int = 0

    def point(self, u: Sequence[float] | Any) -> list[Fraction]:
        # A tiny offset keeps equal literals apart, so that terms merge alike at every point.
        return [
            x.centre + x.radius * Fraction(round(u[k] * _FINE + 64 * scattered(k)), _FINE)
            for k, x in enumerate(self.unknowns)
        ]

    def rows(self, point: Sequence[Fraction]) -> _Rows:
        return {
            (label, k): part
            for label, residual in self.equations(point).items()
            if residual
            for k, part in enumerate(parts(residual))
            if part
        }

    def slopes(self, u: Any, here: _Rows) -> list[_Rows]:
        self.work += len(self.unknowns) ** 2 * len(here)
        if self.work > MAX_WORK:
            raise TooLarge("it has too many rounded numbers")
        point, columns = self.point(u), []
        for k, x in enumerate(self.unknowns):
            there = self.rows([*point[:k], point[k] + x.radius * _DIFFERENCE, *point[k + 1 :]])
            columns.append({key: d / _DIFFERENCE for key, d in _change(here, there).items()})
        return columns

    def swings(self, centre: _Rows, count: int) -> _Rows:
        """The largest change of each residual at a few far points of the box."""
        found: _Rows = {}
        for n in range(1, count + 1):
            far = self.point([scattered(k + 1000 * n) for k in range(len(self.unknowns))])
            for label, d in _change(centre, self.rows(far)).items():
                found[label] = max(found.get(label, ZERO), abs(d))
        return found


def _scales(slopes: list[_Rows], swings: _Rows) -> _Rows:
    """How much each residual can change. The swings tell where the slopes are all flat."""
    total: _Rows = {}
    for column in slopes:
        for label, slope in column.items():
            total[label] = total.get(label, ZERO) + abs(slope)
    return {label: max(total.get(label, ZERO), swings.get(label, ZERO)) for label in total | swings}


def _beyond(rows: _Rows, scales: _Rows, factor: int) -> bool:
    return any(abs(r) > factor * scales.get(label, ZERO) for label, r in rows.items())


def _change(before: _Rows, after: _Rows) -> _Rows:
    pairs = ((label, before.get(label, ZERO), after.get(label, ZERO)) for label in before | after)
    return {label: b - a for label, a, b in pairs if a != b}


def _bounded_step(J: Any, r: Any, low: Any, high: Any, damping: float) -> Any:
    """The d between low and high that minimises |r + J d|^2 + |damping d|^2, by active sets."""
    import numpy as np

    n = J.shape[1]
    M, target = np.vstack([J, damping * np.eye(n)]), np.concatenate([-r, np.zeros(n)])
    low, high = np.minimum(low, 0), np.maximum(high, 0)
    d, free = np.zeros(n), np.ones(n, dtype=bool)
    for _ in range(6 * n + 10):
        move = np.zeros(n)
        if free.any():
            move[free] = np.linalg.lstsq(M[:, free], target - M @ d, rcond=None)[0]
        outside = np.flatnonzero((d + move < low) | (d + move > high))
        if outside.size:
            wall = np.where(move > 0, high, low)
            shares = (wall - d)[outside] / move[outside]
            first = outside[shares.argmin()]
            d = np.clip(d + shares.min() * move, low, high)
            d[first], free[first] = wall[first], False
            continue
        d = d + move
        downhill = M.T @ (target - M @ d)
        inward = np.where(free, 0, np.where(d >= high, -downhill, downhill))
        if inward.max() <= 1e-12 * np.linalg.norm(r):
            break
        free[inward.argmax()] = True
    return d
