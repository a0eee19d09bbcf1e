"""Lyapunov's equations, with the short ones from the diagonal used first."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import Matrix, Scalar, content, sign
from eigensheet.generator.steps.substitution import Solved, substitution


@dataclass(frozen=True)
class DiagonalFirst:
    formulas: dict[int, tuple[Scalar, ...]]
    """For each unknown of `sources`, the coefficients of the `others` and a constant."""
    sources: dict[int, int]
    """Unknowns as they are found, each with the equation that gives it."""
    direct: int
    """So many of these come at once, from equations with no other unknown left."""
    others: tuple[int, ...]
    remaining: tuple[int, ...]
    """The equations that have not been used."""
    left: Matrix | None
    """What becomes of these, in the other unknowns."""
    solved: Solved | None


def diagonal_first(system: Matrix, places: Sequence[tuple[int, int]]) -> DiagonalFirst | None:
    """For equations with exactly one solution. Equation and unknown k belong to place k."""
    if not all(isinstance(x, Fraction) for x in system.entries):
        return None
    rows, count = [list(row) for row in system.rows], len(places)
    sources: dict[int, int] = {}

    def eliminate(unknown: int, source: int) -> None:
        sources[unknown] = source
        unit = [x / rows[source][unknown] for x in rows[source]]
        rows[:] = [[x - row[unknown] * y for x, y in zip(row, unit, strict=True)] for row in rows]
        rows[source] = unit

    def unused() -> list[int]:
        return [k for k in range(count) if k not in sources.values()]

    def unknowns(k: int) -> list[int]:
        return [j for j, x in enumerate(rows[k][:-1]) if x]

    while alone := [k for k in unused() if len(unknowns(k)) == 1]:
        eliminate(unknowns(alone[0])[0], alone[0])
    direct = len(sources)
    diagonal = [k for k in unused() if places[k][0] == places[k][1]]
    for k in sorted(diagonal, key=lambda k: bool(rows[k][k])):
        sizes = {j: content(rows[k][j]) for j in unknowns(k)}
        eliminate(k if k in sizes else min(sizes, key=sizes.__getitem__), k)
    others = tuple(k for k in range(count) if k not in sources)
    formulas = {d: (*(-rows[k][j] for j in others), rows[k][-1]) for d, k in sources.items()}
    if not others:
        return DiagonalFirst(formulas, sources, direct, (), (), None, None)
    left = [[rows[k][j] for j in (*others, count)] for k in unused()]
    whole = Matrix([x / content(*row) * sign(next(filter(None, row))) for x in row] for row in left)
    return DiagonalFirst(
        formulas, sources, direct, others, tuple(unused()), whole, substitution(whole)
    )
