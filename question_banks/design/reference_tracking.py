"""State feedback with a gain on the reference, so that the output settles at the reference."""

from eigensheet.algebra import (
    Matrix,
    ProblemError,
    Scalar,
    System,
    blocks,
    decided,
    is_hurwitz,
    sign,
    zeros,
)
from eigensheet.generator import given
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Redraw, Stream
from eigensheet.generator.staircases import staircase
from eigensheet.generator.steps.placement import placement
from eigensheet.question_banks.design import placement_fields as fields
from eigensheet.question_banks.design.feedforward import (
    reference_gain,
    steady_state,
    with_equilibria,
)
from eigensheet.question_banks.design.placement_draws import stable_poles


def draw(rng: Stream, level: int, case: str) -> Givens:
    n = level + 1
    system = staircase(rng, [n], bound={1: 3, 2: 2, 3: 1}[level])
    A, B = system.A, system.B
    for _ in range(30):
        C = rng.matrix(1, n)
        at_zero = blocks([[-A, B], [-C, zeros(1, 1)]]).det()  # The numerator of G, at s = 0.
        if abs(at_zero) <= 6 and (at_zero == 0) == (case == "zero-at-origin") and not C.is_zero:
            break
    else:
        raise Redraw
    C = C if (at_zero > 0) == (case == "positive-gain") else -C
    poles = stable_poles(rng, n, rng.choice(("real", "repeated", "complex")))
    return {"A": A, "B": B, "C": C, "poles": poles}


def solve(
    conventions: Conventions, A: Matrix, B: Matrix, C: Matrix, poles: tuple[Scalar, ...]
) -> Solution:
    design = placement(A, B, fields.desired_polynomial(poles))
    if not (is_stable := decided(lambda: is_hurwitz(design.desired))):
        remedy = " Declare in symbols what makes them so, such as p > 0." * (is_stable is None)
        raise ProblemError(
            f"the output settles only if every pole has a negative real part.{remedy}"
        )
    if design.K is None:
        raise ProblemError(
            "no feedback places these poles: they have to include the uncontrollable eigenvalues, "
            f"which are the roots of {design.reach.fixed}."
        )
    system, loop = System.of(A, B, C), fields.Loop(design, conventions)
    rest = steady_state(system)
    gain = rest.gain(design.K)
    case = "zero-at-origin"
    if gain is not None:
        first = next(filter(None, gain.entries))
        case = "negative-gain" if decided(lambda: sign(first) < 0) else "positive-gain"
    reference = reference_gain(system, loop, rest, gain)
    return Solution(
        case,
        [fields.placing_gain(loop), reference],
        {"design": design, "rest": rest, "gain": gain, "drift": gain and -B @ gain},
        working=lambda: [
            *fields.polynomial_and_gain(loop),
            *with_equilibria(system, loop, reference),
        ],
    )


FAMILY = Family(
    id="reference-tracking",
    title="Reference tracking",
    topic="Design",
    cases=("positive-gain", "negative-gain", "zero-at-origin"),
    givens=(given.A, given.B, given.C, fields.POLES),
    draw=draw,
    solve=solve,
    effort={1: (54, 92), 2: (165, 265), 3: (280, 450)},
    largest=250,
    methods=fields.METHODS,
)
