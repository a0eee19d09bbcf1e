"""State feedback with an integrator of the output error, by pole placement on the larger system."""

from dataclasses import replace
from math import prod
from typing import Any

from eigensheet.algebra import (
    Matrix,
    Poly,
    ProblemError,
    Scalar,
    blocks,
    charpoly,
    companion,
    conjugate,
    eye,
    hstack,
    vstack,
    zeros,
)
from eigensheet.generator import given
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.methods import gains
from eigensheet.generator.randomness import Redraw, Stream, require
from eigensheet.generator.staircases import staircase
from eigensheet.generator.steps.placement import placement
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.design import placement_fields as fields
from eigensheet.question_banks.design.placement_draws import case_of, stable_poles


def draw(rng: Stream, level: int, case: str) -> Givens:
    """The numerator of G at s = 0 divides the product of the poles, so the gains are whole."""
    n = 3 if level == 3 else 2
    if level == 2:
        system = staircase(rng, [n], bound=3)
        A, B = system.A, system.B
    else:
        A = companion(Poly([*(rng.integer(-3, 4) for _ in range(n)), 1]))
        B = eye(n).columns[-1]
    poles = stable_poles(rng, n + 1, rng.choice(("real", "complex")) if "zero" in case else case)
    for _ in range(30):
        C = rng.matrix(1, n, bound=3)
        at_zero = blocks([[-A, B], [-C, zeros(1, 1)]]).det()
        if not C.is_zero and (at_zero == 0) == (case == "zero-at-origin"):
            require(not at_zero or (abs(at_zero) < 7 and (prod(poles) / at_zero).denominator == 1))
            return {"A": A, "B": B, "C": C, "poles": poles}
    raise Redraw


def _gains(loop: fields.Loop, n: int) -> list[Field]:
    """Each is marked by itself where there is only one answer, and otherwise both as one."""
    design, key = loop.design, loop.key
    A, B = design.reach.A, design.reach.B

    def field(name: str, about: str, part: slice) -> Field:
        def following(own: Poly) -> Any:
            K = placement(A, B, own.monic()).K if own.degree == A.nrows else None
            return NOTHING if K is None else loop.converted(K)[:, part]

        own = key and key[:, part]
        flipped = Mistake(
            "sign convention",
            "This has the wrong sign. Check the signs in the control law and in the integrator.",
            -own if own else NOTHING,
        )
        size, follows = Fixed(*B.T[:, part].shape), Follows("charpoly", following)
        return ask.matrix(name, own, about, fixed=size, weight=2, mistakes=flipped, follows=follows)

    both = [
        field(loop.letter, "the gain on the state", slice(n)),
        field(f"{loop.letter}i", "the gain on the integral of the error", slice(n, None)),
    ]
    if key is None or (B.ncols == 1 and not design.reach.rest):
        return both
    return ask.together(
        both,
        residuals=lambda K, Ki: loop.misses(hstack(K, Ki)),
        holds=lambda K, Ki: (
            all(x == conjugate(x) for x in K.entries + Ki.entries) and K.shape == (B.ncols, n)
        ),
        message="These are not real gains that give the closed loop the desired eigenvalues.",
    )


def solve(
    conventions: Conventions, A: Matrix, B: Matrix, C: Matrix, poles: tuple[Scalar, ...]
) -> Solution:
    n, p = A.nrows, C.nrows
    if len(poles) != n + p:
        raise ProblemError(
            f"poles has {len(poles)} entries, and needs {n + p}: one for each state, and one for "
            "the integrator of each output."
        )
    larger = hstack(vstack(A, C), zeros(n + p, p))
    design = placement(larger, vstack(B, zeros(p, B.ncols)), fields.desired_polynomial(poles))
    loop = fields.Loop(design, conventions)
    open_loop = Mistake(
        "open loop",
        "This is the characteristic polynomial without feedback. Multiply out the desired roots.",
        compute=lambda: charpoly(larger),
    )
    about = "the desired characteristic polynomial"
    polynomial = ask.polynomial("charpoly", design.desired, about, mistakes=open_loop)
    is_blocked = design.K is None and not design.reach.fixed[0]
    names: dict[str, Any] = {"a": r"\bar{A}", "b": r"\bar{B}", "gain": rf"\bar{{{loop.letter}}}"}
    return Solution(
        "zero-at-origin" if is_blocked else case_of(design, poles),
        [polynomial] if design.is_doubtful else [polynomial, *_gains(loop, n)],
        {"design": design, "barred": lambda: replace(gains.pair(design, conventions), **names)},
        depends=dict.fromkeys((loop.letter, f"{loop.letter}i"), "") if design.is_doubtful else {},
    )


FAMILY = Family(
    id="integral-action",
    title="State feedback with integral action",
    topic="Design",
    cases=("real", "repeated", "complex", "zero-at-origin"),
    givens=(given.A, given.B, given.C, replace(fields.POLES, size=("q",))),
    draw=draw,
    solve=solve,
    effort={1: (74, 138), 2: (85, 150), 3: (145, 245)},
    largest=300,
    methods=fields.METHODS,
)
