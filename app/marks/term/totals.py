"""One student's total for the term."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.weighting import Group, Weighting, is_among
from eigensheet.marks.term.entries import Column, Entry

_Part = tuple[float, float]
"""Points earned, and points possible."""


@dataclass(frozen=True)
class Total:
    value: float
    """Points or, with groups, a percentage."""
    percentage: float | None
    """None where nothing was possible."""


class Scheme:
    """A weighting, applied to the assignments that have marks."""

    def __init__(self, weighting: Weighting, columns: Sequence[Column]) -> None:
        self.columns = [one for one in columns if not is_among(one.id, weighting.leave_out)]
        self.groups = [
            (group, [one for one in self.columns if is_among(one.id, group.assignments)])
            for group in weighting.group
        ]
        for column in self.columns if self.groups else ():
            homes = [f"'{group.title}'" for group, members in self.groups if column in members]
            if len(homes) != 1:
                where = f"the groups {' and '.join(homes)}" if homes else "no group"
                raise EigensheetError(
                    f"course.toml, [gradebook]: {column.id} has marks, and is in {where}. Put it "
                    f'in one group, or add leave_out = ["{column.id}"] under [gradebook].'
                )

    @property
    def out_of(self) -> float:
        return 100 if self.groups else sum(column.max_points for column in self.columns)

    def total(self, cells: Mapping[str, Entry]) -> Total | None:
        """None if nothing counts for this student."""
        if not self.groups:
            return self._sum(cells)
        shares = [
            (group.weight, share)
            for group, members in self.groups
            if (share := _share(group, _parts(members, cells))) is not None
        ]
        if not (weights := sum(weight for weight, _ in shares)):
            return None
        percentage = _shown(100 * sum(weight * share for weight, share in shares) / weights)
        return Total(percentage, percentage)

    def _sum(self, cells: Mapping[str, Entry]) -> Total | None:
        """Excused work earns what the student's other work does, point for point."""
        earned, possible = _added(_parts(self.columns, cells))
        excused = sum(one.max_points for one in self.columns if cells[one.id].state == "excused")
        if not possible:
            return None if excused else Total(earned, None)
        return Total(earned + excused * earned / possible, _shown(100 * earned / possible))


def _shown(percentage: float) -> float:
    """A grade follows the figure that is printed."""
    return round(percentage + 1e-9, 2)


def _parts(columns: Sequence[Column], cells: Mapping[str, Entry]) -> list[_Part]:
    return [
        (cell.points, column.max_points)
        for column in columns
        if (cell := cells[column.id]).state not in ("excused", "not due")
    ]


def _added(parts: Sequence[_Part]) -> _Part:
    return sum(earned for earned, _ in parts), sum(possible for _, possible in parts)


def _share(group: Group, parts: Sequence[_Part]) -> float | None:
    """Drops what helps the student most, and never the last. Work out of 0 points is a bonus."""
    bonus = sum(earned for earned, possible in parts if not possible)
    parts = [part for part in parts if part[1]]
    if not parts:
        return None
    if group.equal:
        mean = _added(parts)[1] / len(parts)
        parts = [(mean * earned / possible, mean) for earned, possible in parts]
    keep, best = max(1, len(parts) - group.drop_lowest), 0.0
    while True:  # Dinkelbach's iteration: the share rises with each round until it is the best.
        parts.sort(key=lambda part: best * part[1] - part[0])
        earned, possible = _added(parts[:keep])
        if (share := (earned + bonus) / possible) <= best + 1e-12:
            return share
        best = share
