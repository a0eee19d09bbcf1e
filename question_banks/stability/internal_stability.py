"""Stability of x' = Ax from the eigenvalues and, on the imaginary axis, the eigenvectors."""

from typing import Any

from eigensheet.algebra import Matrix, Scalar, chains_at, half_plane, multiplicities
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide, pair, with_blocks
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps import pole_tests
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Follows
from eigensheet.question_banks import common_fields


def draw(rng: Stream, level: int, case: str) -> Givens:
    a, b = ((x, 1) for x in rng.sample(range(-6, 0), 2))
    growing, zero, double = (rng.integer(1, 4), 1), (0, 1), (a[0], 2)
    turning = pair(0, rng.integer(1, 2))[0], 1
    structures: dict[tuple[int, str], list[list[tuple[Any, int]]]] = {
        (1, "left-half-plane"): [[a, b], [double], [double]],
        (1, "semisimple-on-axis"): [[zero, a], [zero, a], [turning]],
        (1, "defective-on-axis"): [[(0, 2)]],
        (1, "right-half-plane"): [[growing, a], [(growing[0], 2)]],
        (2, "left-half-plane"): [[double, b], [a, a, b]],
        (2, "semisimple-on-axis"): [[zero, zero, a], [zero, zero, a], [zero, double], [turning, a]],
        (2, "defective-on-axis"): [[(0, 2), a]],
        (2, "right-half-plane"): [[growing, double], [growing, zero, zero], [growing, a, a]],
        (3, "left-half-plane"): [[double, b, b], [double, (b[0], 2)]],
        (3, "semisimple-on-axis"): [[zero, zero, double], [zero, zero, turning], [turning] * 2],
        (3, "defective-on-axis"): [[(0, 2), a, a], [(0, 2), zero, a], [(turning[0], 2)]],
        (3, "right-half-plane"): [[growing, zero, zero, a], [growing, growing, double]],
    }
    J = with_blocks(rng.choice(structures[level, case]))
    if J[0, 1] == 1 and not J[1, 0]:
        J = J.replaced(0, 1, rng.nonzero(3))  # The same structure, in more disguises.
    return {"A": hide(rng, J)}


def _following(values: tuple[Scalar, ...], vectors: Matrix) -> Any:
    """The class that follows from a student's eigenvalues and their number of eigenvectors."""
    if len(values) != vectors.nrows and len(values) != vectors.ncols:
        return NOTHING
    missing = len(values) - vectors.ncols
    off_axis = sum(times - 1 for x, times in multiplicities(values) if half_plane(x))
    hopeful = pole_tests.classify(values, lambda *_: missing <= off_axis)
    wary = pole_tests.classify(values, lambda *_: missing <= 0)
    return hopeful if hopeful == wary else NOTHING


def solve(conventions: Conventions, A: Matrix) -> Solution:
    spectrum = steps.spectrum(A)
    found = pole_tests.internal(A, spectrum.values)
    internal, counts = found.verdict, found.counts
    on_axis = "defective-on-axis" if internal == "unstable" else "semisimple-on-axis"
    short = [(x, times) for x, times in spectrum.distinct if counts.get(x, times) < times]
    growth = chains_at(A, *short[0])[0] if short and internal else None
    rightmost = max(-1 if side is None else side for side in found.sides.values())
    fields = [
        common_fields.eigenvalues_with_hint(spectrum),
        ask.eigenvectors("eigenvectors", A, "as many independent eigenvectors as A has", weight=2),
    ]
    if internal:
        rule = Follows(("eigenvalues", "eigenvectors"), _following)
        fields.append(common_fields.internal(internal, counts, rule))
    return Solution(
        {-1: "left-half-plane", 0: on_axis, 1: "right-half-plane"}[rightmost],
        fields,
        {
            "spectrum": spectrum,
            "spaces": steps.eigenspaces(spectrum),
            "counts": counts,
            "sides": found.sides,
            "growth": growth and (growth.value, *growth.vectors.columns[:2]),
        },
        depends={} if internal else {"internal": "routh-parameter"},
    )


FAMILY = Family(
    id="internal-stability",
    title="Internal stability",
    topic="Stability",
    cases=("left-half-plane", "semisimple-on-axis", "defective-on-axis", "right-half-plane"),
    givens=(given.A,),
    draw=draw,
    solve=solve,
    effort={1: (18, 33), 2: (64, 110), 3: (115, 200)},
    largest=200,
)
