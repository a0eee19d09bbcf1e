"""A few linear equations solved as on a blackboard, by adding one to a multiple of another."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations

from eigensheet.algebra import Matrix, content

LARGEST_FACTOR = 4
"""With which one still sees which two of several equations leave a single unknown."""


@dataclass(frozen=True)
class Line:
    """A numbered equation or a combination of two, with the known values put in."""

    numbers: tuple[int, ...]
    factors: tuple[Fraction, ...]
    row: tuple[Fraction, ...]
    """The coefficients, and then the right-hand side."""
    put_in: tuple[Fraction, ...] = ()
    """The coefficients that the known values had."""
    divisor: Fraction = Fraction(1)
    """The common factor that has been cancelled from the combination."""

    @property
    def unknowns(self) -> list[int]:
        return [j for j, x in enumerate(self.row[:-1]) if x]

    @property
    def bulk(self) -> Fraction:
        putting_in = 2 * any(self.put_in) + Fraction(sum(map(bool, self.put_in)), 8)
        return sum(map(abs, (*self.factors, *self.row[:-1])), putting_in)

    def cancelled(self) -> "Line":
        common = content(*self.row)
        if common.denominator > 1:
            return self
        return replace(self, row=tuple(x / common for x in self.row), divisor=common)


@dataclass(frozen=True)
class Move:
    kind: str
    """"value": the line gives its unknown. "scale": it ties two unknowns of a homogeneous system,
    whose size is ours to choose. "free": so is that of an unknown which no equation holds.
    "eliminate": the lines are new equations without the unknown, numbered from `first`."""
    unknown: int
    lines: tuple[Line, ...] = ()
    first: int = 0


def _without(j: int, one: Line, other: Line) -> Line:
    ratio = one.row[j] / other.row[j]
    a, b = Fraction(ratio.denominator), Fraction(-ratio.numerator)
    row = tuple(a * x + b * y for x, y in zip(one.row, other.row, strict=True))
    put_in = tuple(a * x + b * y for x, y in zip(one.put_in, other.put_in, strict=True))
    numbers = one.numbers + other.numbers
    if b < 0 and next(filter(None, row), 0) < 0:
        return Line(numbers[::-1], (-b, -a), tuple(-x for x in row), tuple(-x for x in put_in))
    if b > 0 and numbers[0] > numbers[1]:
        return Line(numbers[::-1], (b, a), row, put_in)
    return Line(numbers, (a, b), row, put_in)


@dataclass
class _Board:
    rows: list[tuple[Fraction, ...]]
    values: tuple[Fraction, ...]
    known: set[int]
    spent: set[int] = field(default_factory=set)
    """The numbers of the equations that have eliminated an unknown, or that a new one replaces."""

    def lines(self) -> Iterator[Line]:
        for number, row in enumerate(self.rows, 1):
            left = (Fraction(0) if j in self.known else x for j, x in enumerate(row[:-1]))
            right = row[-1] - sum(row[j] * self.values[j] for j in self.known)
            put_in = tuple(row[j] for j in sorted(self.known))
            if (line := Line((number,), (Fraction(1),), (*left, right), put_in)).unknowns:
                yield line

    def simplest(self, count: int) -> Line | None:
        """With this many unknowns: an equation, or else an evident combination."""
        lines = list(self.lines())
        pairs = [
            _without(j, b, a) for a, b in combinations(lines, 2) for j in a.unknowns if b.row[j]
        ]
        if len(lines) > 2:
            pairs = [line for line in pairs if max(map(abs, line.factors)) <= LARGEST_FACTOR]
        for group in (lines, pairs):
            fitting = [line for line in group if len(line.unknowns) == count]
            if count > 1:  # Two zeros would set no scale.
                fitting = [line for line in fitting if any(self.values[j] for j in line.unknowns)]
            if fitting:
                return min(fitting, key=lambda line: line.bulk)
        return None

    def eliminate(self) -> Move:
        """An unknown that a single equation holds is left to it, and costs nothing.

        A combination that leaves one unknown gives its value, and needs no number.
        """
        lines = [line for line in self.lines() if line.numbers[0] not in self.spent]
        options = [
            (pivot, j, [other for other in lines if other is not pivot and other.row[j]])
            for pivot in lines
            for j in pivot.unknowns
        ]
        pivot, j, others = min(
            options, key=lambda o: sum(8 + _without(o[1], line, o[0]).bulk for line in o[2])
        )
        combined = [_without(j, line, pivot) for line in others]
        if last := next((line for line in combined if len(line.unknowns) == 1), None):
            self.known.update(last.unknowns)
            return Move("value", last.unknowns[0], (last,))
        made = tuple(line.cancelled() for line in combined if line.unknowns)
        self.spent.update(line.numbers[0] for line in (pivot, *others))
        move = Move("eliminate", j, made, len(self.rows) + 1)
        self.rows += [line.row for line in made]
        return move


def moves(augmented: Matrix, solution: Matrix, given: set[int], scaled: bool) -> list[Move]:
    """The way to this rational solution from the unknowns that are `given`.

    These leave no other solution or, if the system is `scaled`, only its multiples.
    """
    rows = [tuple(map(Fraction, row)) for row in augmented.rows]
    board, found = _Board(rows, tuple(map(Fraction, solution.entries)), set(given)), []
    while missing := [j for j in range(solution.nrows) if j not in board.known]:
        if line := board.simplest(1):
            found.append(Move("value", line.unknowns[0], (line,)))
            board.known.update(line.unknowns)
        elif scaled and not any(board.lines()):
            found.append(Move("free", missing[0]))
            board.known.add(missing[0])
        elif scaled and (line := board.simplest(2)):
            found.append(Move("scale", line.unknowns[0], (line,)))
            board.known.update(line.unknowns)
            scaled = False
        elif (move := board.eliminate()).lines:
            found.append(move)
    return _needed(found)


def _needed(found: list[Move]) -> list[Move]:
    """Without the last new equations of an elimination, where nothing uses them."""
    used = {number for move in found for line in move.lines for number in line.numbers}
    last = max((k for k, move in enumerate(found) if move.kind == "eliminate"), default=None)
    if last is not None:
        move = found[last]
        count = max(used) - move.first + 1
        found[last : last + 1] = [replace(move, lines=move.lines[:count])] * (count > 0)
    return found


def is_larger_than_needed(move: Move, solution: Matrix) -> bool:
    """Whether the values that set the scale share a factor, for the sake of later ones."""
    return bool(content(*(solution.entries[j] for j in move.lines[0].unknowns)) > 1)
