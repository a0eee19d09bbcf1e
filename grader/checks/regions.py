"""Sets of inequalities, which are right if they hold at the same points as the key's."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from math import ceil, floor
from typing import Any

from eigensheet.algebra import (
    Expr,
    Interval,
    Scalar,
    Undecided,
    absolute,
    substitute,
    symbol,
    symbols_in,
    typed,
)
from eigensheet.algebra.regions.deciding import Point, is_empty, point_in
from eigensheet.algebra.regions.region import (
    NOWHERE,
    Comparison,
    Condition,
    Region,
    all_of,
    any_of,
    outside,
)
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.comparisons import HALF
from eigensheet.grader.fields import RIGHT, wrong
from eigensheet.grader.marks import Mark

BOUNDARY = "Check what happens on the boundary of the region itself."
_STRICT = {"<=": "<", ">=": ">"}


@dataclass(frozen=True)
class Within:
    """Comparisons of regions that look only at the points that the problem allows."""

    letters: tuple[str, ...]
    assumed: Region

    def difference(self, a: Region, b: Region) -> Region:
        return all_of(self.assumed, any_of(all_of(a, outside(b)), all_of(b, outside(a))))

    def are_equal(self, a: Region, b: Region) -> bool:
        try:
            return a == b or is_empty(self.difference(a, b))
        except Undecided:
            if point_in(self.difference(a, b), self.letters) is None:
                raise
            return False

    def same(self, answer: Answer, value: Region | None) -> bool:
        return self.are_equal(_meant(answer.value), value or NOWHERE)

    def check(self, answer: Answer, value: Region | None) -> Mark:
        key, own = value or NOWHERE, answer.value or NOWHERE
        if self.are_equal(own, key):
            return RIGHT
        meant = _meant(own)
        if meant != own and self.are_equal(meant, key):
            return RIGHT
        if answer.is_rounded and self._is_rounding(answer, key):
            return RIGHT
        with suppress(Undecided):  # The verdict stands without a diagnosis.
            return self._diagnosed(meant, key, is_none=answer.value is None)
        return wrong()

    def _is_rounding(self, answer: Answer, key: Region) -> bool:
        """True if exact numbers within the rounding give the key, false if provably none do."""
        spans = answer.spans
        points = []
        for exact in _trials(spans, key):
            trial = _meant(answer.raw_at(exact), answer.value)
            if self.are_equal(trial, key):
                return True
            points.append(point_in(self.difference(trial, key), self.letters))
        unknowns: dict[int, Any] = {k: symbol(f"decimal {k}") for k in spans}
        loose = _meant(answer.raw_at(unknowns), answer.value)
        needed: list[Condition] = []
        for k, (low, high) in spans.items():
            needed += [Comparison(low, "<=", unknowns[k]), Comparison(unknowns[k], "<=", high)]
        for point in filter(None, points):
            with suppress(ZeroDivisionError):
                needed.append(outside(_at(self.difference(loose, key), point)))
        if is_empty(*needed):
            return False
        raise Undecided("the decimals may be roundings of a right answer, but not provably")

    def _diagnosed(self, own: Region, key: Region, *, is_none: bool) -> Mark:
        if is_none:
            return wrong("There are values that meet all the conditions.")
        strict = own.map(lambda c: replace(c, relation=_STRICT.get(c.relation, c.relation)))
        if strict != own and key != NOWHERE and self.are_equal(strict, key):
            is_work = any(c.left and c.right for c in key.comparisons())
            return wrong(BOUNDARY, "endpoint", HALF * is_work)
        for a, b, says, name in (
            (own, key, "hold at {}, and they should not", "region too large"),
            (key, own, "fail at {}, and they should hold there", "region too small"),
        ):
            if point := point_in(all_of(self.assumed, a, outside(b)), self.letters):
                place = ", ".join(f"{x} = {typed(value)}" for x, value in point.items())
                return wrong(f"Your conditions {says.format(place)}.", name)
        return wrong("This is not the right region. Every condition has to hold at the same time.")


def _at(region: Region, point: Point) -> Region:
    return region.map(
        lambda c: Comparison(substitute(c.left, point), c.relation, substitute(c.right, point))
    )


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator from low to high."""
    if ceil(low) <= high:
        return Fraction(ceil(low))
    return floor(low) + 1 / _simplest(1 / (high - floor(low)), 1 / (low - floor(low)))


def _surds(x: Scalar) -> Iterator[Scalar]:
    """The sizes of the irrational numbers in x: itself, or its coefficients."""
    if isinstance(x, Expr) and not symbols_in(x):
        yield absolute(x)
    elif isinstance(x, Expr):
        parts = x.regrouped()
        for part in parts if isinstance(parts, tuple) else (term.coefficient for term in parts):
            yield from _surds(part)


def _trials(spans: dict[int, tuple[Fraction, Fraction]], key: Region) -> Iterator[dict[int, Any]]:
    """What the decimals most likely stand for, and then the ends of their roundings."""
    surds = [x for c in key.comparisons() for side in (c.left, c.right) for x in _surds(side)]
    yield {
        k: next((x for x in surds if x in Interval(*span, True, True)), _simplest(*span))
        for k, span in spans.items()
    }
    for end in (0, 1):
        yield {k: span[end] for k, span in spans.items()}


def _meant(region: Region | None, face: Region | None = None) -> Region:
    """Commas mean "and", unless nothing would then be left. `face` has the decimals as typed."""
    face = face or region
    if not region or not face or region.word != "list" or not is_empty(face):
        return region or NOWHERE
    if any(isinstance(p, Region) and p.word == "or" and p.parts for p in face.parts):
        return _regrouped(region)
    alike: dict[frozenset[str], list[int]] = {}
    for i, part in enumerate(face.parts):
        alike.setdefault(frozenset(all_of(part).letters), []).append(i)
    groups = []
    for places in alike.values():  # As in k < -2, k > 3.
        apart = all(is_empty(face.parts[i], face.parts[j]) for i, j in combinations(places, 2))
        groups.append((any_of if apart else all_of)(*(region.parts[i] for i in places)))
    return all_of(*groups)


def _regrouped(region: Region) -> Region:
    """With commas that bind more tightly than "or", as in a > 0, b > 0 or a < 0, b < 0."""
    groups: list[list[Condition]] = [[]]
    for part in region.parts:
        first, *rest = (
            part.parts if isinstance(part, Region) and part.word == "or" and part.parts else (part,)
        )
        groups[-1].append(first)
        groups += [[x] for x in rest]
    return any_of(*(all_of(*group) for group in groups))
