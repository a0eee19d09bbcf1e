"""Stability of x[k+1] = Ax[k], from the eigenvalues and from the equation A'PA - P = -N."""

from collections.abc import Callable, Sequence
from itertools import combinations_with_replacement
from typing import Any

from eigensheet.algebra import (
    Matrix,
    ProblemError,
    Scalar,
    content,
    decided,
    diag,
    disc,
    eye,
    holds_root,
    multiplicities,
    scalar,
)
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide, pair, with_blocks
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps import pole_tests
from eigensheet.generator.steps.substitution import substitution
from eigensheet.grader import ask
from eigensheet.grader.fields import Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks import common_fields

CASES = ("inside", "semisimple-on-circle", "defective-on-circle", "outside")
VERDICTS = ("asymptotically stable", "marginally stable", "unstable", "unstable")


def draw(rng: Stream, level: int, case: str) -> Givens:
    """It counts in halves. Level 2 is a full matrix, and the others are triangular."""
    a, b = rng.sample((-1, 0, 1), 2)
    one, beyond = 2 * rng.sign(), rng.choice((-4, -3, 3, 4, 6))
    values = dict(zip(CASES, ([a, b], [one, a], [one, one], [beyond, a]), strict=True))[case]
    if level == 2:
        turning = {"inside": (a, 1), "semisimple-on-circle": (0, 2), "outside": (one, 2)}.get(case)
        blocks: list[tuple[Any, int]] = list(multiplicities([scalar(x) for x in values]))
        if turning and rng.chance(1, 2):
            blocks = [(pair(*turning)[0], 1)]
        A = hide(rng, with_blocks(blocks), bound=6) / 2
    else:
        values = rng.shuffled([*values, one if case == CASES[1] else b] if level == 3 else values)
        A = diag(*values) / 2
        for i, j in rng.sample([(0, 1), (0, 2), (1, 2)], 2) if level == 3 else [(0, 1)]:
            A = A.replaced(i, j, scalar(rng.nonzero(2 if level == 3 else 4)) / 2)
        A = A.T if rng.chance(1, 2) else A
    if case in ("inside", "outside"):
        solved = substitution(_equations(A, eye(A.nrows)))
        require(solved.values and content(*solved.values).denominator <= 81)
    return {"A": A}


def _places(n: int) -> list[tuple[int, int]]:
    return [(i, j) for i, j in combinations_with_replacement(range(n), 2)]


def _equations(A: Matrix, N: Matrix) -> Matrix:
    """The augmented matrix, with an unknown and an equation for each place in a triangle."""
    places = _places(A.nrows)

    def weight(i: int, j: int, a: int, b: int) -> Any:
        return A[a, i] * A[b, j] + A[b, i] * A[a, j] * (a != b) - ((i, j) == (a, b))

    return Matrix([*(weight(i, j, *place) for place in places), -N[i, j]] for i, j in places)


def _case(values: Sequence[Scalar], count: Callable[[Scalar], int]) -> str:
    """`count` gives the number of independent eigenvectors."""
    sides = pole_tests.sides(values, disc)
    if 1 in sides.values():
        return "outside"
    circle = [(x, times) for x, times in multiplicities(values) if not disc(x)]
    is_short = any(times > 1 and count(x) < times for x, times in circle)
    return CASES[bool(circle) + is_short]


def solve(conventions: Conventions, A: Matrix, N: Matrix | None = None) -> Solution:
    n = A.nrows
    N = eye(n) if N is None else N
    if N != N.T:
        raise ProblemError("N must be symmetric, since AᵀPA - P is so for a symmetric P.")
    spectrum = steps.spectrum(A, numerical=True)
    equations, places = _equations(A, N), _places(n)
    solved = substitution(equations)
    found = solved.values
    if solved.is_consistent and not found and (one := equations[:, :-1].solve(equations[:, -1:])):
        found = one.entries
    P = Matrix.of(n, n, lambda i, j: found[places.index((min(i, j), max(i, j)))]) if found else None

    def count(x: Scalar) -> int:
        return n - A.shifted(x).sure_rank()

    def verdict(values: Sequence[Scalar]) -> str:
        return VERDICTS[CASES.index(_case(values, count))]

    case = decided(lambda: _case(spectrum.values, count))
    by_axis = Mistake(
        "continuous-time criterion",
        "This is what the signs of the real parts give. In discrete time, compare each |λ| with 1.",
        test=lambda word: word == pole_tests.classify(spectrum.values, lambda x, m: count(x) == m),
    )
    repeated = Mistake(
        "repeated on circle",
        "For a repeated eigenvalue on the unit circle, count its independent eigenvectors.",
        test=lambda word: word != VERDICTS[0] and case in CASES[1:3] and len(spectrum.distinct) < n,
    )
    slips = [
        Mistake(name, f"This solves {solves}. The equation here is AᵀPA - P = -N.", test=test)
        for name, solves, test in (
            ("transposed equation", "APAᵀ - P = -N", lambda X: A @ X @ A.T - X == -N),
            ("continuous-time equation", "AᵀP + PA = -N", lambda X: A.T @ X + X @ A == -N),
        )
    ]
    internal = ask.stability(
        "internal",
        VERDICTS[CASES.index(case or "inside")],
        "asymptotically stable, marginally stable or unstable",
        weight=2,
        mistakes=[repeated, by_axis],
        follows=Follows("eigenvalues", verdict),
    )
    solution = ask.satisfying(
        "P",
        P,
        "a symmetric solution of the discrete Lyapunov equation",
        residuals=lambda X: [A.T @ X @ A - X + N, X - X.T],
        message="This is not right. Work out AᵀPA - P for a symmetric P, entry by entry.",
        fixed=Fixed(n, n, symmetric=True),
        weight=3,
        mistakes=slips,
    )
    return Solution(
        case or "inside",
        [common_fields.eigenvalues_with_hint(spectrum), *[internal] * bool(case), solution],
        {
            "spectrum": spectrum,
            "places": places,
            "equations": equations,
            "solved": solved,
            "sides": pole_tests.sides(spectrum.values, disc),
            "is_rounded": any(map(holds_root, spectrum.values)),
            "ranks": {
                x: steps.reduction(A.shifted(x))
                for x, m in spectrum.distinct
                if m > 1 and case in CASES[1:3]
            },
            "checked": lambda: P and A.T @ P @ A,
        },
        depends={} if case else {"internal": ""},
    )


FAMILY = Family(
    id="discrete-stability",
    title="Internal stability in discrete time",
    topic="Discrete time",
    cases=CASES,
    givens=(given.A, given.Given("N", size=("n", "n"), optional=True)),
    draw=draw,
    solve=solve,
    effort={1: (20, 38), 2: (32, 58), 3: (48, 94)},
)
