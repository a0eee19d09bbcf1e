"""A way to echelon form with few and small row operations, for a matrix of whole numbers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations
from math import gcd, log2

from eigensheet.generator.steps.elimination import Reduction, RowOperation, Stage

MOST_ROWS = 6
MOST_OPERATIONS = 10
MOST_ON_AN_ARROW = 4
HUGE = 10**6
BREADTH = 8
"""So many ways are followed at a time."""

Rows = tuple[tuple[int, ...], ...]


def fits_on(arrow: tuple[RowOperation, ...], step: RowOperation) -> bool:
    """Whether it can join these, so that their order does not matter."""
    return len(arrow) < MOST_ON_AN_ARROW and all(
        None not in (step.keep, earlier.keep)
        and step.row != earlier.row
        and not (step.take and step.other == earlier.row)
        and not (earlier.take and earlier.other == step.row)
        for earlier in arrow
    )


def _to_clear(rows: Rows, rank: int) -> int:
    """About how many operations are left. Repeated rows need none, and nor do the last two."""
    distinct = set()
    for row in filter(any, rows):
        common = gcd(*row) * (1 if next(filter(None, row)) > 0 else -1)
        distinct.add(tuple(x // common for x in row))
    return _clearings(distinct, rank - 1, 2)


def _clearings(rows: Iterable[tuple[int, ...]], pivots: int, spared: int) -> int:
    """By the pattern of zeros alone: those under so many pivots, until `spared` rows are left."""
    waiting = [sum(1 << j for j, x in enumerate(row) if x) for row in rows if any(row)]
    count = 0
    while pivots and len(waiting) > spared:
        first = min(places & -places for places in waiting)
        top, *others = sorted((p for p in waiting if p & first), key=lambda p: (p.bit_count(), p))
        waiting = [p for p in waiting if not p & first]
        waiting += filter(None, [(p | top) ^ first for p in others])
        count, pivots = count + len(others), pivots - 1
    return count


@dataclass(frozen=True)
class _Way:
    rows: Rows
    arrows: tuple[tuple[RowOperation, ...], ...] = ()
    work: float = 0

    def further(self) -> Iterator["_Way"]:
        """A first entry is cleared, or a multiple of another row makes a row much simpler."""
        starts = {
            i: row.index(next(filter(None, row))) for i, row in enumerate(self.rows) if any(row)
        }
        for i, k in permutations(starts, 2):
            row, other = self.rows[i], self.rows[k]
            factors = {(1, 1): False, (1, -1): False}
            if (j := starts[i]) == starts[k]:
                factors[1, -round(Fraction(row[j], other[j])) or 1] = False
                common = gcd(row[j], other[j]) * (1 if other[j] > 0 else -1)
                factors[other[j] // common, -row[j] // common] = True
            for (keep, take), clears in factors.items():
                new = tuple(keep * x + take * y for x, y in zip(row, other, strict=True))
                if clears or new.count(0) > row.count(0) + 1 or 3 * _size(new) < _size(row):
                    yield self._with(RowOperation(i, k, keep, take), new, keep * abs(take))

    def _with(self, step: RowOperation, new: tuple[int, ...], factor: int) -> "_Way":
        work = 1 + (step.keep != 1) + log2(factor) ** 2 / 6 + min(max(map(abs, new)), HUGE) / 50
        work += 0.4 * (step.row < step.other)  # A reader expects to work downwards,
        rows = (*self.rows[: step.row], new, *self.rows[step.row + 1 :])
        if self.arrows and fits_on(self.arrows[-1], step):
            work += 0.8 * (step.other != self.arrows[-1][0].other)  # and from one row at a time.
            return _Way(rows, (*self.arrows[:-1], (*self.arrows[-1], step)), self.work + work)
        return _Way(rows, (*self.arrows, (step,)), self.work + work + 0.5 + len(new) / 2)


def _size(row: tuple[int, ...]) -> int:
    return sum(map(abs, row))


def _cheapest(rows: Rows, to_clear: Callable[[Rows], int]) -> _Way | None:
    if not to_clear(rows):
        return _Way(rows)
    ways, best = [_Way(rows)], None
    for _ in range(MOST_OPERATIONS):
        tried = sorted((new for way in ways for new in way.further()), key=lambda way: -way.work)
        promising = []
        for way in {way.rows: way for way in tried}.values():
            left = to_clear(way.rows)
            if best is None or way.work + left < best.work:
                if left:
                    promising.append((way.work + 2.5 * left, way))
                else:
                    best = way
        ways = [way for _, way in sorted(promising, key=lambda pair: pair[0])[:BREADTH]]
    return best


def lightest(r: Reduction) -> Reduction | None:
    """Until the rows, but for repeated ones and the last two, start in different columns.

    With full rank they may end in different columns instead.
    """
    if r.start.nrows > MOST_ROWS or not (whole := r.start.integers()):
        return None
    sides = (1, -1) if r.rank == r.start.nrows == r.start.ncols else (1,)
    found = [
        (way.work - side, way)
        for side in sides
        if (way := _cheapest(_rows(whole, side), lambda rows: _to_clear(rows, r.rank)))
    ]
    return _followed(r, min(found, key=lambda pair: pair[0])[1]) if found else None


def forward(r: Reduction) -> Reduction | None:
    """Until the rows, up to the last of its pivot columns, are zero or start in different ones."""
    if r.start.nrows > MOST_ROWS or not r.pivots or not (whole := r.start.integers()):
        return None
    end = max(r.pivots) + 1
    way = _cheapest(_rows(whole, 1), lambda rows: _clearings((x[:end] for x in rows), r.rank, 1))
    return _followed(r, way) if way else None


def _rows(whole: Iterable[Sequence[int]], side: int) -> Rows:
    return tuple(tuple(row[::side]) for row in whole)


def _followed(r: Reduction, way: _Way) -> Reduction:
    M, stages = r.start, []
    for arrow in way.arrows:
        for step in arrow:
            M = step.applied_to(M)
        stages.append(Stage(tuple(sorted(arrow, key=lambda step: step.row)), M))
    return Reduction(r.start, tuple(stages), r.pivots)
