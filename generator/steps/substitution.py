"""Linear equations solved by substitution, which suits sparse ones better than row reduction."""

from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import (
    Matrix,
    Scalar,
    assume_nonzero,
    content,
    may_vanish,
    orientation,
)

Equation = tuple[Scalar, ...]
"""The coefficients of the unknowns, and then the right-hand side."""


@dataclass(frozen=True)
class Substitution:
    unknown: int
    formula: Equation
    """The unknown as a combination of those that are left, and then a constant."""
    changed: tuple[Equation, ...]
    """What it makes of the other equations that hold this unknown."""
    source: int
    targets: tuple[int, ...]
    """The numbers of the equation that gave the formula, and of those that changed."""


@dataclass(frozen=True)
class Solved:
    stages: tuple[Substitution, ...]
    is_consistent: bool
    values: tuple[Scalar, ...] | None
    """None unless there is exactly one solution."""


def _tidied(equation: Equation) -> Equation:
    """With whole numbers that share no factor, the first of them positive."""
    first = next((x for x in equation if x), None)
    if first is None:
        return equation
    scale = content(*equation) * orientation(first)
    return tuple(x / scale for x in equation)


def _awkwardness(equation: Equation, j: int) -> tuple[bool, bool, bool, Fraction, int]:
    """Best is an unknown that stands alone, then one that brings in the smallest denominator.

    Before all that comes a coefficient that cannot vanish, whatever the letters are.
    """
    count = sum(map(bool, equation[:-1]))
    x = equation[j]
    size = content(x) / content(*equation)
    return bool(may_vanish(x)), count > 1, not isinstance(x, Fraction), size, count


def substitution(augmented: Matrix) -> Solved:
    """Solve the equations with this augmented matrix."""
    count = augmented.ncols - 1
    left: dict[int, Equation] = dict(enumerate(map(tuple, augmented.rows), 1))
    stages = []
    while places := [(i, j) for i, row in left.items() for j in range(count) if row[j]]:
        if any(row[-1] and not any(row[:-1]) for row in left.values()):
            break
        source, j = min(places, key=lambda place: _awkwardness(left[place[0]], place[1]))
        pivot = left.pop(source)
        assume_nonzero(pivot[j])
        unit = [x / pivot[j] for x in pivot]
        changed = {
            i: _tidied(tuple(x - row[j] * y for x, y in zip(row, unit, strict=True)))
            for i, row in left.items()
            if row[j]
        }
        left.update(changed)
        formula = (*(-x * (k != j) for k, x in enumerate(unit[:-1])), unit[-1])
        stages.append(Substitution(j, formula, tuple(changed.values()), source, tuple(changed)))
    is_consistent = not any(any(row) for row in left.values())
    assume_nonzero(*[row[-1] for row in left.values() if row[-1] and not any(row[:-1])][:1])
    if not is_consistent or len(stages) < count:
        return Solved(tuple(stages), is_consistent, None)
    values: list[Scalar] = [*[Fraction(0)] * count, Fraction(1)]
    for stage in reversed(stages):
        terms = (c * x for c, x in zip(stage.formula, values, strict=True))
        values[stage.unknown] = sum(terms, Fraction(0))
    return Solved(tuple(stages), True, tuple(values[:-1]))
