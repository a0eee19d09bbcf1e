"""For which values of several real parameters a polynomial is stable."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from eigensheet.algebra import (
    ONE,
    ZERO,
    Poly,
    ProblemError,
    Scalar,
    Undecided,
    as_poly,
    cancel,
    content,
    sign,
    substitute,
    symbol,
    symbols_in,
)
from eigensheet.algebra.regions.deciding import Point, implies, is_empty, point_in
from eigensheet.algebra.regions.region import Comparison, Region, all_of, any_of
from eigensheet.algebra.scalars.calculus import factored
from eigensheet.algebra.scalars.forms import terms_of
from eigensheet.generator.steps.routh import RouthTable, Row, first_rows, next_row, routh_table

MAX_TERMS = 60
"""In an entry of the table."""


@dataclass(frozen=True)
class Demand:
    """What one row of the table asks."""

    power: int
    entry: Scalar
    settled: tuple[Comparison, ...]
    """The factors whose signs the assumptions and the rows above have settled."""
    rest: Scalar
    """What is left, and has to be positive."""


@dataclass(frozen=True)
class Branch:
    """The whole first column has the sign `side`."""

    side: int
    demands: tuple[Demand, ...]
    implied: tuple[Scalar, ...]
    """The conditions that follow from the others."""
    value: Region | None
    """None if the conditions contradict one another."""


@dataclass(frozen=True)
class StableRegion:
    p: Poly
    letters: tuple[str, ...]
    assumed: Region
    rows: tuple[Row, ...]
    """The Routh table, down to a pivot that is always zero."""
    branches: tuple[Branch, ...]

    @property
    def value(self) -> Region:
        return any_of(*(branch.value for branch in self.branches if branch.value))

    def trial(self) -> tuple[Point, RouthTable] | None:
        """Simple values to check with, inside the region if it has any, and their table."""
        wanted = all_of(self.assumed, self.value) if self.value.parts else self.assumed
        if (point := point_in(wanted, self.letters)) is None:
            return None
        return point, routh_table(Poly(substitute(c, point) for c in self.p.coefficients))


def positive(x: Scalar) -> Comparison:
    return Comparison(x, ">", ZERO)


def _side(x: Scalar, known: Region) -> int:
    """The sign that x is proved to have throughout; otherwise 0."""
    if not symbols_in(x):
        return sign(x)
    return next((side for side in (1, -1) if implies(known, positive(x * side))), 0)


def _demand(row: Row, side: int, known: Region) -> Demand:
    constant, parts = factored(row.entries[0] * side)
    rest: Scalar = ONE * sign(constant)
    settled = []
    for factor, n in parts:
        if own := _side(factor, known):
            rest *= own ** abs(n)
            settled += [positive(factor * own)] if symbols_in(factor) else []
        else:
            rest *= factor**n
    return Demand(row.power, row.entries[0], tuple(settled), rest)


def _solved(x: Scalar, letters: Sequence[str], known: Region) -> Comparison:
    """x > 0 as a rising bound on one letter, where that needs no distinction of cases."""
    lines = [(y, line) for y in letters[::-1] if (line := as_poly(x, y)) and line.degree == 1]
    for name, line in sorted(lines, key=lambda item: bool(symbols_in(item[1].lead))):
        if side := _side(line.lead, known):
            bound, letter = cancel(-line[0] / line.lead), symbol(name)
            return Comparison(bound, "<", letter) if side > 0 else Comparison(letter, "<", bound)
    return positive(x / content(x))


def _chained(bounds: list[Comparison]) -> Iterator[Comparison]:
    """Two bounds on one letter come together, and a single one has its letter first."""
    while bounds:
        first = bounds.pop(0)
        pairs = (pair for other in bounds for pair in ((first, other), (other, first)))
        if chain := next((pair for pair in pairs if pair[0].leads_to(pair[1])), None):
            bounds.remove(chain[chain[0] is first])
            yield from chain
        else:
            turns = _is_letter(first.right) and not _is_letter(first.left)
            yield first.reversed() if turns else first


def _is_letter(x: Scalar) -> bool:
    return any(x == symbol(name) for name in symbols_in(x))


def _branch(rows: Sequence[Row], side: int, letters: Sequence[str], assumed: Region) -> Branch:
    demands: list[Demand] = []
    kept: list[Scalar] = []

    def given(conditions: Sequence[Scalar]) -> Region:
        return all_of(assumed, *map(positive, conditions))

    for row in rows:
        demands.append(demand := _demand(row, side, given(kept)))
        if demand.rest != 1:
            kept.append(demand.rest)
        with suppress(Undecided):
            if demand.rest != 1 and is_empty(given(kept)):
                return Branch(side, tuple(demands), (), None)
    implied = []
    for x in sorted(kept, key=lambda x: -len(terms_of(x))):
        if implies(given([y for y in kept if y is not x]), positive(x)):
            implied.append(x)
            kept = [y for y in kept if y is not x]
    # Only what is in final form may justify a division, or two bounds could rest on each other.
    bounds: list[Comparison] = []
    for x in sorted(kept, key=lambda x: (len(symbols_in(x)), len(terms_of(x)))):
        bounds.append(_solved(x, letters, all_of(assumed, *bounds)))
    return Branch(side, tuple(demands), tuple(implied), all_of(*_chained(bounds)))


def stable_region(p: Poly, letters: Sequence[str], assumed: Region) -> StableRegion:
    """`assumed` has to keep the leading coefficient from zero."""
    rows = list(first_rows(p.coefficients))
    while rows[-1].power and rows[-1].entries[0]:
        row = next_row(*rows[-2:])
        rows.append(Row(row.power, tuple(map(cancel, row.entries))))
        if any(len(terms_of(x)) > MAX_TERMS for x in rows[-1].entries):
            raise ProblemError(
                f"an entry of the Routh table has more than the limit of {MAX_TERMS} terms. "
                "Use numbers for some of the letters, or a lower degree."
            )
    sides = [side] if (side := _side(p.lead, assumed)) else [1, -1]
    branches = [_branch(rows, side, letters, assumed) for side in sides if rows[-1].entries[0]]
    return StableRegion(p, tuple(letters), assumed, tuple(rows), tuple(branches))
