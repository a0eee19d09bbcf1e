"""The zero-order-hold equivalent of a system, and whether it is still controllable."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    PI,
    Matrix,
    ProblemError,
    Scalar,
    approx,
    ctrb,
    decided,
    exp,
    eye,
    has_letters,
    is_controllable,
    log,
    scalar,
    sign,
)
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system, pair, with_blocks, with_parts
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.methods.exponential import METHODS
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.sampling import Alias, Hold, aliases, at_time, hold
from eigensheet.generator.steps.spectrum import Spectrum
from eigensheet.generator.steps.structure import RankTest
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.following import resembles
from eigensheet.grader.kinds import Fixed

LONGEST_PERIOD = 1000


def draw(rng: Stream, level: int, case: str) -> Givens:
    a, b = rng.sample((-3, -2, -1, 1), 2)
    modes: list[tuple[Any, int]]
    if case in ("oscillating", "lost"):
        frequency = rng.integer(1, 3)
        modes = [(pair(rng.choice((0, -1, -1, 1)) if level == 2 else 0, frequency)[0], 1)]
        modes += [(rng.choice((0, 0, -1)), 1)] * (level == 3)
        quarter_turns = rng.choice((2, 2, 2, 4) if case == "lost" else (1, 1, 3))
        require(quarter_turns <= 2 * frequency or level == 1)
        T = PI * Fraction(quarter_turns, 2 * frequency)
    else:
        structures = {
            1: [[(0, 1), (a, 1)]],
            2: [[(a, 1), (b, 1)], [(a, 1), (b, 1)], [(a, 2)]],
            3: [[(0, 2), (a, 1)], [(0, 1), (a, 1), (b, 1)]],
        }
        modes = rng.shuffled(rng.choice(structures[level]))
        T = rng.choice((log(2), log(2), log(3), scalar(1), Fraction(1, 2), Fraction(1, 10)))
    lost = int(case == "uncontrollable")
    require(len(modes) > lost)
    system = with_parts(
        rng, with_blocks(modes[lost:]), uncontrollable=with_blocks(modes[:lost]), outputs=0
    )
    system = hide_system(rng, system)
    return {"A": system.A, "B": system.B, "T": T}


def _verdict(held: Hold, integrated: Callable[[Matrix], Matrix]) -> Follows:
    def rule(Ad: Matrix, Bd: Matrix) -> Any:
        """Only one of the two may hold a slip, and a rank that rests on decimals means nothing."""
        if any(isinstance(x, Fraction) and x.denominator >= 100 for x in Ad.entries + Bd.entries):
            return NOTHING
        one_slip = (
            Ad == held.Ad or Bd == held.Bd or (resembles(Ad, held.Ad) and Bd == integrated(Ad))
        )
        return is_controllable(Ad, Bd) if one_slip else NOTHING

    return Follows(("Ad", "Bd"), rule)


def _tests(spectrum: Spectrum, B: Matrix, T: Scalar) -> tuple[RankTest, tuple[Alias, ...]]:
    """Of the continuous-time system, and of the eigenvalues that sampling merges."""
    A = spectrum.A
    if has_letters(*A.entries, *B.entries, T) and ctrb(A, B).rank() < A.nrows:
        return steps.controllability(A, B), ()
    ctrb(A, B).sure_rank()
    return steps.controllability(A, B), aliases(spectrum, B, T)


def solve(conventions: Conventions, A: Matrix, B: Matrix, T: Scalar) -> Solution:
    if decided(lambda: sign(T)) != 1 or (not has_letters(T) and approx(T).real > LONGEST_PERIOD):
        declare = f' Declare it, as in symbols = "{T} > 0".' if has_letters(T) else ""
        raise ProblemError(
            f"the sampling period T must be above 0 and at most {LONGEST_PERIOD}.{declare}"
        )
    spectrum = steps.spectrum(A)
    spaces = steps.eigenspaces(spectrum)
    exponential = steps.exponential(A, spaces)
    held = hold(exponential.value, B, T)
    tests = decided(lambda: _tests(spectrum, B, T))
    test, merged = tests or (None, ())
    passes = test is None or test.passes
    controllable = passes and all(alias.passes for alias in merged)
    euler = "This is Euler's approximation. The exact matrix comes from e^(At)."
    wrong_Ad = [
        Mistake("forward difference", euler, compute=lambda: eye(A.nrows) + A * T),
        Mistake(
            "entrywise exponential",
            "The exponential of a matrix is not the exponential of each entry.",
            compute=lambda: A.map(lambda x: exp(x * T)),
        ),
        Mistake(
            "period left out",
            "Evaluate e^(At) at the sampling period, and not at t = 1.",
            compute=lambda: at_time(exponential.value, 1),
        ),
    ]
    integrate = "The input is held for a whole period, so e^(At)B has to be integrated from 0 to T."
    wrong_Bd = [
        Mistake("forward difference", euler, compute=lambda: B * T),
        Mistake("not integrated", integrate, compute=lambda: held.Ad @ B),
        Mistake(
            "lower limit left out",
            "The antiderivative is not zero at t = 0. Subtract its value there.",
            compute=lambda: A.inv() @ held.Ad @ B,
        ),
    ]

    def integrated(Ad: Matrix) -> Matrix:
        return A.inv() @ Ad.shifted(1) @ B

    verdict = ask.yes_no(
        "controllable",
        controllable,
        "whether the sampled system is controllable",
        adjective="controllable",
        follows=_verdict(held, integrated),
    )
    other = "parameter-controllability" if has_letters(*A.entries, *B.entries) else ""
    kept = "oscillating" if exponential.is_oscillating else "real-modes"
    return Solution(
        kept if controllable else "lost" if passes else "uncontrollable",
        [
            ask.matrix(
                "Ad",
                held.Ad,
                "the sampled state matrix",
                fixed=Fixed(*A.shape),
                weight=4,
                mistakes=wrong_Ad,
            ),
            ask.matrix(
                "Bd",
                held.Bd,
                "the sampled input matrix",
                fixed=Fixed(*B.shape),
                weight=3,
                mistakes=wrong_Bd,
                follows=Follows("Ad", integrated),
            ),
            *([verdict] if tests else []),
        ],
        {
            "spectrum": spectrum,
            "spaces": spaces,
            "exponential": exponential,
            "held": held,
            "test": test,
            "merged": merged if B.ncols > 1 else (),
            "aliased": [alias.values for alias in merged],
            "ABd": A @ held.Bd,
        },
        depends={} if tests else {"controllable": other},
    )


FAMILY = Family(
    id="sampling",
    title="Sampling with a zero-order hold",
    topic="Discrete time",
    cases=("real-modes", "oscillating", "lost", "uncontrollable"),
    givens=(given.A, given.B, Given("T", kinds.NUMBER, numbers="real")),
    draw=draw,
    solve=solve,
    methods=METHODS,
    effort={1: (75, 135), 2: (92, 160), 3: (275, 450)},
    largest=150,
)
