"""The rank test and the Hautus test, for the input and, by duality, for the output."""

from typing import Any

from eigensheet.algebra import (
    Matrix,
    ProblemError,
    System,
    aside,
    ctrb,
    declared,
    holds_root,
    hstack,
)
from eigensheet.generator import steps
from eigensheet.generator.constructions import hide_system, pair, with_blocks, with_parts
from eigensheet.generator.depending import assumed_so_far
from eigensheet.generator.family import Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.spectrum import Spectrum
from eigensheet.generator.steps.structure import RankTest
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.following import nearly, up_to
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks import common_fields
from eigensheet.question_banks.structure.depending import ON_RANK, without
from eigensheet.question_banks.working import with_working


def draw_pair(rng: Stream, level: int, controllable: bool) -> System:
    """A system without outputs. Its dual serves for observability."""
    a, b, c = rng.sample(range(level - 6, 6 - level), 3)
    z = pair(rng.integer(-1, 1), 1)[0]
    structures: dict[int, list[list[tuple[Any, int]]]] = {
        1: [[(a, 1), (b, 1)]],
        2: [[(a, 1), (b, 1), (c, 1)]],
        3: [[(a, 1), (a, 1), (b, 1), (c, 1)], [(a, 2), (b, 1), (c, 1)], [(a, 1), (a, 1), (z, 1)]],
    }
    modes = rng.shuffled(rng.choice(structures[level]))
    lost = 0 if controllable else rng.choice((1, 1, min(level, 2)))
    system = with_parts(
        rng,
        with_blocks(modes[lost:]),
        uncontrollable=with_blocks(modes[:lost]),
        inputs=2 if level == 3 else 1,
        outputs=0,
    )
    system = hide_system(rng, system)
    require(sum(map(bool, system.B.entries)) > 1 and system.B.rank() == system.B.ncols)
    return system


def _turned(M: Matrix, dual: bool) -> Matrix:
    return M.T if dual else M


def matrix_field(test: RankTest, weight: float) -> Field:
    """`ctrb` or `obsv`."""
    dual = test.dual
    A, right = _turned(test.A, dual), _turned(test.matrix, dual)
    blocks = [_turned(block, dual) for block in test.blocks]
    B = blocks[0]

    def entrywise(power: int) -> Matrix:
        return A.map(lambda x: x**power) @ B

    def is_cut_short(typed: Matrix) -> bool:
        M = _turned(typed, dual)
        return bool(M.ncols < right.ncols and right[:, : M.ncols] == M)

    mistakes = [
        Mistake(
            "blocks reversed",
            f"The powers of A rise from {'top to bottom' if dual else 'left to right'}.",
            compute=lambda: _turned(hstack(*blocks[::-1]), dual),
        ),
        Mistake(
            "A transposed",
            "The blocks are products with A, not with its transpose.",
            compute=lambda: _turned(ctrb(A.T, B), dual),
        ),
        Mistake(
            "entrywise power",
            "A power of A is a product of matrices, not the power of each entry.",
            compute=lambda: _turned(hstack(B, *map(entrywise, range(1, A.nrows))), dual),
        ),
        Mistake(
            "blocks missing",
            "The matrix has one block for each state, even if fewer would settle the rank.",
            test=is_cut_short,
        ),
    ]
    name, noun = ("obsv", "observability") if dual else ("ctrb", "controllability")
    return ask.matrix(
        name,
        test.matrix,
        f"the {noun} matrix",
        fixed=Fixed(*test.matrix.shape),
        weight=weight,
        mistakes=mistakes,
    )


def left_out(values: Any, dual: bool) -> Mistake:
    """Every eigenvalue is listed as failing the Hautus test."""
    letter, where = ("C", "below") if dual else ("B", "beside")
    return Mistake(
        f"{letter} left out",
        f"A − λI alone loses rank at every eigenvalue. Put {letter} {where} it before you find "
        "the rank.",
        list(dict.fromkeys(values)),
    )


def among(failing: Any, values: Any) -> list[Any]:
    """What the Hautus test finds when it is tried at these values."""
    return [x for x in failing if x in values]


def some_fail(name: str, eigenvalues: Any) -> Follows:
    """The verdict is no once the field `name` lists an eigenvalue, and yes after `none`."""
    return Follows(name, lambda xs: xs is None if set(xs or ()) <= set(eigenvalues) else NOTHING)


def _spectrum(A: Matrix) -> Spectrum | None:
    """None if letters leave no formula. The list stays right where two eigenvalues meet."""
    try:
        with aside():
            return steps.spectrum(A, numerical=True)
    except ProblemError:
        if declared():
            return None
        raise


def both_tests(test: RankTest, matrix_weight: float = 2) -> Solution:
    """The rank test, and then the Hautus test on the same side."""
    for_rank = assumed_so_far(test)
    dual, first, spectrum = test.dual, test.blocks[0], _spectrum(test.A)
    hautus = None
    if spectrum and not test.varies:
        hautus = (steps.hautus_output if dual else steps.hautus_input)(spectrum, first)
    A, B = _turned(test.A, dual), _turned(first, dual)
    adjective = "observable" if dual else "controllable"
    matrix = matrix_field(test, matrix_weight)

    def left_kernel(value: Any) -> Matrix:
        return hstack(A.shifted(value), B).T.kernel()

    def failing(values: Any) -> list[Any]:
        return [x for x in values if left_kernel(x).ncols]

    witness = None
    if hautus and not test.passes and not holds_root(hautus.failing[0]):
        witness = _turned(left_kernel(hautus.failing[0]).columns[0].T, dual)
    about = f"the rank of {matrix.about}"
    fields = [
        matrix,
        ask.count("rank", test.rank, about, follows=Follows(matrix.name, Matrix.rank)),
    ]
    grounds = [Follows("rank", up_to(A.nrows, lambda rank: rank == A.nrows))]
    if spectrum:
        fields.append(common_fields.eigenvalues(spectrum))
    if spectrum and hautus:
        fields.append(
            ask.distinct(
                f"un{adjective}",
                hautus.failing,
                "the eigenvalues that fail the Hautus test, each once, or none",
                weight=2,
                mistakes=left_out(spectrum.values, dual),
                follows=Follows("eigenvalues", nearly(spectrum.values, failing)),
            )
        )
        grounds.append(some_fail(f"un{adjective}", spectrum.values))
    solution = Solution(
        adjective if test.passes else f"un{adjective}",
        [*fields, common_fields.whether(adjective, test.passes, weight=0.5, follows=grounds)],
        {"test": test, "spectrum": spectrum, "hautus": hautus, "witness": witness},
        assumed_for=dict.fromkeys((matrix.name, "rank", adjective), for_rank),
    )
    if test.varies:  # A rank that is never full settles the verdict all the same.
        names = ["rank", f"un{adjective}", *([adjective] if test.passes else [])]
        solution = without(solution, names, ON_RANK)
    solution = without(solution, () if spectrum else ("eigenvalues", f"un{adjective}"))
    return with_working(solution, {f"un{adjective}": (matrix.name,)})
