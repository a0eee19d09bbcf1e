"""A few homogeneous equations, solved for one unknown at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from eigensheet.algebra import Matrix, Scalar, content, hstack

Row = tuple[Scalar, ...]
CHOICES = (8, 4, 2)
"""How many of the plainest first, second and third steps are followed to the end."""
FRACTION = 3
"""What a term with a fraction costs, in digits, if it may have to be put in elsewhere."""


@dataclass(frozen=True)
class Step:
    equation: int
    row: Row
    """Its coefficients once the steps before it have been put in."""
    unknown: int

    @property
    def scale(self) -> int:
        """What clears the fractions."""
        return content(*self.row).denominator

    @property
    def reads(self) -> Row:
        return tuple(x * self.scale for x in self.row)

    @property
    def value(self) -> Row:
        """The unknown as a combination of the others."""
        pivot = self.row[self.unknown]
        return tuple(x * 0 if j == self.unknown else -x / pivot for j, x in enumerate(self.row))

    @property
    def cost(self) -> float:
        digits = sum(len(str(x).lstrip("-")) + 1 for x in self.reads + self.value if x)
        left = [x for x in self.value if x]
        return digits + FRACTION * len(left) * (len(left) > 1 and content(*left).denominator > 1)

    def put_into(self, row: Row) -> Row:
        factor = row[self.unknown] / self.row[self.unknown]
        return tuple(x - factor * y for x, y in zip(row, self.row, strict=True))


@dataclass(frozen=True)
class Solved:
    equations: tuple[Row, ...]
    """Those that are neither 0 = 0 nor a multiple of an earlier one, in the order of use."""
    steps: tuple[Step, ...]
    n: int
    repeats: int = 0
    """How many were left out as multiples."""
    is_reordered: bool = False

    @property
    def spare(self) -> list[int]:
        """The equations that follow from the others."""
        return list(range(len(self.steps), len(self.equations)))

    @property
    def free(self) -> list[int]:
        return [j for j in range(self.n) if j not in [step.unknown for step in self.steps]]

    @property
    def is_substituted(self) -> bool:
        """Whether some equation changes before it is solved."""
        return any(step.row != self.equations[step.equation] for step in self.steps)

    @property
    def is_chained(self) -> bool:
        """Whether some unknown was given in terms of one that was found later."""
        return any(step.value[other.unknown] for step in self.steps for other in self.steps)

    @property
    def basis(self) -> Matrix:
        """A column without fractions for each free unknown, of which there must be one."""
        columns = []
        for free in self.free:
            x = Matrix([[int(j == free)] for j in range(self.n)])
            for step in reversed(self.steps):
                value = (Matrix([step.value]) @ x)[0, 0]
                x = Matrix([[value if j == step.unknown else y] for j, y in enumerate(x.entries)])
            columns.append(x * content(*x.entries).denominator)
        return hstack(*columns)


def _ways(rows: dict[int, Row], depth: int = 0) -> Iterator[tuple[Step, ...]]:
    steps = [Step(i, row, j) for i, row in rows.items() for j, x in enumerate(row) if x]
    if not steps:
        yield ()
    for step in sorted(steps, key=lambda step: step.cost)[: (*CHOICES[depth:], 1)[0]]:
        rest = {i: step.put_into(row) for i, row in rows.items() if i != step.equation}
        yield from ((step, *later) for later in _ways(rest, depth + 1))


def solved(M: Matrix) -> Solved:
    """Mx = 0 for a matrix without letters, in an order that keeps the numbers plain."""

    def cost(steps: tuple[Step, ...]) -> float:
        return sum(step.cost + abs(step.equation - k) for k, step in enumerate(steps))

    live = [tuple(row) for row in M.rows if any(row)]
    rows = tuple(
        row for i, row in enumerate(live) if all(Matrix([row, x]).rank() == 2 for x in live[:i])
    )
    steps = min(_ways(dict(enumerate(rows))), key=cost)
    used = [rows[step.equation] for step in steps]
    listed = (*used, *(row for row in rows if row not in used))
    steps = tuple(replace(step, equation=k) for k, step in enumerate(steps))
    return Solved(listed, steps, M.ncols, len(live) - len(rows), listed != rows)
