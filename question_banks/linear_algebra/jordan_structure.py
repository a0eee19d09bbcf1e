"""The Jordan form and the minimal polynomial from ranks alone, by dot diagrams."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from eigensheet.algebra import Matrix, Poly, Scalar, conjugate, diag, jordan_block, jordan_blocks
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide, with_blocks
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.elimination import Reduction, reduction
from eigensheet.grader import ask
from eigensheet.grader.checks import forms
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.following import nearly
from eigensheet.question_banks import common_fields

SIZES: dict[str, list[list[tuple[tuple[int, ...], ...]]]] = {
    "one-block-each": [
        [((2,), (1,)), ((3,),)],
        [((4,),), ((3,), (1,)), ((2,), (1,), (1,))],
        [((3,), (2,)), ((2,), (2,), (1,))],
    ],
    "several-blocks": [
        [((2, 1),), ((1, 1), (1,))],
        [((2, 2),), ((3, 1),), ((2, 1), (1,)), ((1, 1), (2,)), ((1, 1), (1, 1))],
        [((2, 1), (2,)), ((3,), (1, 1)), ((2, 1), (1, 1)), ((2,), (1, 1), (1,))],
    ],
}
"""For each case and level, the choices of block sizes, eigenvalue by eigenvalue."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    sizes = rng.choice(SIZES[case][level - 1])
    values = rng.sample(range(-4, 5), len(sizes))
    blocks = [(x, size) for x, own in zip(values, sizes, strict=True) for size in own]
    J = with_blocks(rng.shuffled(blocks))
    if level < 3:
        return {"A": hide(rng, J, bound=7)}
    # Five states stay triangular, so that the work goes into the ranks and not the determinant.
    Q = Matrix.of(5, 5, lambda i, j: rng.integer(-1, 1) if i < j else (i == j) * rng.sign())
    A = Q @ J @ Q.inv()
    require(sum(bool(A[i, j]) for j in range(5) for i in range(j)) > 6)
    require(max(map(abs, A.entries)) < 10)
    return {"A": A}


@dataclass(frozen=True)
class Dots:
    value: Scalar
    nullities: tuple[int, ...]
    """Of N, N^2, ... with N = A - value I, until they reach the multiplicity."""
    reductions: tuple[Reduction, ...] = ()
    """Empty for a simple eigenvalue, and for the conjugate of an earlier one."""

    @property
    def rows(self) -> list[int]:
        return [b - a for a, b in pairwise((0, *self.nullities))]

    @property
    def sizes(self) -> list[int]:
        return [sum(count > j for count in self.rows) for j in range(self.rows[0])]


def _dots(A: Matrix, value: Scalar, times: int, earlier: list[Dots]) -> Dots:
    twin = next((dots for dots in earlier if dots.value == conjugate(value)), None)
    if twin or times == 1:
        return Dots(value, twin.nullities if twin else (1,))
    found = [reduction(A.shifted(value))]
    while A.nrows - found[-1].rank < times:
        found.append(reduction(found[0].start @ found[-1].start))
    return Dots(value, tuple(A.nrows - step.rank for step in found), tuple(found))


def _minimal(blocks: list[tuple[Scalar, int]]) -> Poly:
    largest = dict(sorted(blocks, key=lambda block: block[1]))
    return Poly.from_roots(x for x, size in largest.items() for _ in range(size))


def solve(conventions: Conventions, A: Matrix) -> Solution:
    spectrum = steps.spectrum(A)
    diagrams: list[Dots] = []
    for value, times in spectrum.distinct:
        diagrams.append(_dots(A, value, times, diagrams))
    blocks = [(dots.value, size) for dots in diagrams for size in dots.sizes]
    J, minimal = diag(*(jordan_block(*block) for block in blocks)), _minimal(blocks)

    def with_own(values: Any) -> Any:
        sizes = sorted(size for _, size in blocks)
        return lambda M: (
            Counter(M.diagonal) == Counter(values)
            and sorted(size for _, size in jordan_blocks(M) or ()) == sizes
        )

    def read_off(M: Matrix) -> Any:
        own = jordan_blocks(M)
        slips = Counter(spectrum.values) - Counter(M.diagonal)
        pairs = {frozenset((x, conjugate(x))) for x in slips}
        return _minimal(own) if own and len(pairs) < 2 and len(slips) < len(diagrams) else NOTHING

    by_rows = Counter((dots.value, count) for dots in diagrams for count in dots.rows)
    sideways = Mistake(
        "dot diagram transposed",
        "The sizes of the blocks are the columns of the dot diagram, not its rows.",
        test=lambda M: Counter(jordan_blocks(M) or ()) == by_rows,
    )
    wrong_exponents = [
        Mistake(
            "characteristic polynomial",
            "This is the characteristic polynomial. Each exponent should be a largest block size.",
            spectrum.poly.named("s"),
        ),
        Mistake(
            "each factor once",
            "A factor has to be repeated as often as the size of its largest Jordan block.",
            compute=lambda: Poly.from_roots(dots.value for dots in diagrams),
        ),
    ]
    fields = [
        common_fields.eigenvalues(spectrum),
        ask.similar(
            "J",
            J,
            "a Jordan form of A",
            forms.jordan(A),
            weight=4,
            mistakes=sideways,
            follows=Follows("eigenvalues", nearly(spectrum.values, with_own)),
        ),
        ask.polynomial(
            "minpoly",
            minimal,
            "the minimal polynomial of A, in s",
            weight=2,
            mistakes=wrong_exponents,
            follows=Follows("J", read_off),
        ),
    ]
    case = "one-block-each" if minimal.degree == A.nrows else "several-blocks"
    return Solution(case, fields, {"spectrum": spectrum, "diagrams": diagrams})


FAMILY = Family(
    id="jordan-structure",
    title="Jordan structure",
    topic="Linear algebra",
    cases=tuple(SIZES),
    givens=(given.A,),
    draw=draw,
    solve=solve,
    effort={1: (44, 78), 2: (95, 178), 3: (135, 245)},
    largest=150,
)
