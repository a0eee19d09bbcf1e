"""Controllability and observability, read from the ends of the Jordan blocks."""

from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

from eigensheet.algebra import (
    Matrix,
    ProblemError,
    aside,
    declared,
    jordan_blocks,
)
from eigensheet.generator import given
from eigensheet.generator.constructions import with_blocks
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.block_ends import BlockEnds, block_ends
from eigensheet.generator.steps.structure import sure_test
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks import common_fields
from eigensheet.question_banks.structure.depending import ON_RANK, without
from eigensheet.question_banks.structure.rank_tests import some_fail
from eigensheet.question_banks.working import with_working

CASES = {
    "both": (True, True),
    "controllable-only": (True, False),
    "observable-only": (False, True),
    "neither": (False, False),
}
SHAPES: dict[int, list[list[tuple[int, ...]]]] = {
    1: [[(2,), (2,)], [(3,), (1,)], [(2,), (1,)]],
    2: [[(2, 1), (2,)], [(1, 1), (3,)], [(2, 2), (1,)], [(1, 2), (2,)]],
    3: [[(2, 1, 1), (2, 1)], [(1, 2, 1), (1, 2)], [(2, 1), (1, 2), (1,)], [(1, 1, 2), (3,)]],
}
"""For each eigenvalue, the sizes of its blocks. The level is the number of inputs and outputs."""


def _draw_rows(rng: Stream, blocks: Any, width: int, passes: bool, last: bool) -> Matrix:
    """B, or the transpose of C. Zero rows that decide nothing are there to mislead."""
    n = sum(size for _, size in blocks)
    rows = [rng.matrix(1, width, 3 * rng.chance(3, 4)) for _ in range(n)]
    groups = block_ends(blocks, Matrix([[0]] * n), dual=False, last=last)
    lost = [] if passes else rng.sample(groups, rng.choice((1, 1, 1, min(width, 2))))
    for group in groups:
        count = len(group.places)
        ends = rng.matrix(count, width, 3)
        while ends.rank() < count:
            ends = rng.matrix(count, width, 3)
        if group in lost:
            mix = Matrix.of(
                count, count - 1, lambda i, j: rng.nonzero(2) if j == i - 1 else int(i == j)
            )
            ends = mix @ ends[1:, :] if count > 1 else ends * 0
        for k, place in enumerate(group.places):
            rows[place] = ends[k, :]
    M = Matrix(row.entries for row in rows)
    require(M.rank() == width and all(abs(x) < 10 for x in M.entries))
    return M


def draw(rng: Stream, level: int, case: str) -> Givens:
    shape = rng.shuffled(rng.choice(SHAPES[level]))
    values = rng.sample(range(-6, 6), len(shape))
    blocks = [(value, size) for value, sizes in zip(values, shape, strict=True) for size in sizes]
    B = _draw_rows(rng, blocks, level, CASES[case][0], last=True)
    C = _draw_rows(rng, blocks, level, CASES[case][1], last=False).T
    return {"A": with_blocks(blocks), "B": B, "C": C}


def _failing(groups: tuple[BlockEnds, ...]) -> list[Any]:
    return [group.value for group in groups if not group.passes]


def _fields(blocks: Any, M: Matrix, groups: tuple[BlockEnds, ...], dual: bool) -> list[Field]:
    adjective = "observable" if dual else "controllable"
    lines, end = ("columns of C", "first column") if dual else ("rows of B", "last row")
    each = {g.value: (g.vectors if dual else g.vectors.T).columns for g in groups}
    spans = [range(*edges) for edges in pairwise(accumulate((k for _, k in blocks), initial=0))]
    by_state = M.T if dual else M

    def picked(last: bool) -> Matrix:
        states = [span[-1 if last else 0] for span in spans]
        return M[:, states] if dual else M[states, :]

    def failing_with(own: Matrix) -> Any:
        """Only if each line is one of its own block, or any made-up ones would earn `none`."""
        ends = own.T if dual else own
        pairs = zip(ends.rows, spans, strict=True)
        if not all(any(by_state.rows[i] == line for i in span) for line, span in pairs):
            return NOTHING
        return _failing(block_ends([(value, 1) for value, _ in blocks], own, dual=dual))

    other_end = Mistake(
        "wrong end of the block",
        f"The {lines} that decide are those at the {end} of each Jordan block.",
        compute=lambda: picked(last=dual),
    )
    deciding = ask.matrix(
        "Cd" if dual else "Bd",
        picked(last=not dual),
        f"the {lines} that decide, one for each block in turn, as a matrix",
        fixed=Fixed(rows=M.nrows) if dual else Fixed(columns=M.ncols),
        weight=3,
        mistakes=other_end,
    )
    mistakes = [
        replace(other_end, compute=lambda: failing_with(picked(last=dual))),
        Mistake(
            "blocks tested one by one",
            f"Where blocks share an eigenvalue, their {lines} have to be linearly independent; "
            "it is not enough that none is zero.",
            [value for value, vectors in each.items() if any(v.is_zero for v in vectors)],
        ),
    ]
    name, failing = f"un{adjective}", _failing(groups)
    about = f"the {name} eigenvalues, each once, or none"
    return [
        deciding,
        ask.distinct(
            name,
            failing,
            about,
            weight=2,
            mistakes=mistakes,
            follows=Follows(deciding.name, failing_with),
        ),
        common_fields.whether(adjective, not failing, weight=0.5, follows=some_fail(name, each)),
    ]


def _deciding(A: Matrix, blocks: Any, M: Matrix, dual: bool) -> tuple[tuple[BlockEnds, ...], bool]:
    """The ends of the blocks, and whether the outcome of their test depends on the letters."""
    with aside():
        if declared() and sure_test(A, M, dual=dual).varies:
            ends = block_ends(blocks, M, dual=dual)
            return tuple(replace(group, reduction=None) for group in ends), True
    return block_ends(blocks, M, dual=dual), False


def solve(conventions: Conventions, A: Matrix, B: Matrix, C: Matrix) -> Solution:
    blocks = jordan_blocks(A)
    if blocks is None:
        raise ProblemError(
            "A is not in Jordan form: off the diagonal it may only have ones, just above it and "
            "between equal eigenvalues. The families controllability and observability take any "
            "real A."
        )
    (rows, reach_varies), (columns, sight_varies) = (
        _deciding(A, blocks, B, dual=False),
        _deciding(A, blocks, C, dual=True),
    )
    varying = ["uncontrollable", "controllable"] if reach_varies else []
    varying += ["unobservable", "observable"] if sight_varies else []
    verdicts = (not _failing(rows), not _failing(columns))
    solution = Solution(
        next(case for case in CASES if CASES[case] == verdicts),
        [*_fields(blocks, B, rows, dual=False), *_fields(blocks, C, columns, dual=True)],
        {"blocks": blocks, "rows": rows, "columns": columns},
    )
    shown_by = {"uncontrollable": ("Bd",), "unobservable": ("Cd",)}
    return with_working(without(solution, varying, ON_RANK), shown_by)


FAMILY = Family(
    id="jordan-tests",
    title="Controllability and observability in Jordan form",
    topic="Structure",
    cases=tuple(CASES),
    givens=tuple(replace(item, numbers="algebraic") for item in (given.A, given.B, given.C)),
    draw=draw,
    solve=solve,
    effort={1: (8, 14), 2: (22, 37), 3: (62, 102)},
)
