"""An input sequence that takes a discrete-time system from one state to another."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from eigensheet.algebra import Matrix, ProblemError, column, hstack
from eigensheet.generator import given
from eigensheet.generator.constructions import hide_system, with_parts, with_spectrum
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Redraw, Stream, require
from eigensheet.generator.steps.steering import Steering, steering, trajectory
from eigensheet.grader import ask, kinds
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.properties import Property, check_property
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake, waiting, wrong
from eigensheet.grader.following import resembles
from eigensheet.grader.kinds import Fixed
from eigensheet.grader.marks import Mark
from eigensheet.question_banks.working import with_working

MOST_STEPS, MOST_UNKNOWNS = 20, 40
SHAPES = {
    (1, "unique"): [(1, 2, 0)],
    (1, "to-origin"): [(1, 2, 0)],
    (1, "many"): [(1, 3, 0), (1, 3, 1), (1, 2, 1)],
    (1, "impossible"): [(1, 2, 1), (1, 3, 1), (1, 3, 1)],
    (2, "unique"): [(1, 3, 0), (1, 3, 0), (1, 2, 0)],
    (2, "to-origin"): [(1, 3, 0)],
    (2, "many"): [(1, 3, 1), (1, 3, 1), (1, 4, 0)],
    (2, "impossible"): [(1, 3, 1), (1, 3, 1), (1, 4, 1), (1, 2, 0)],
    (3, "unique"): [(1, 4, 0)],
    (3, "to-origin"): [(1, 4, 0)],
    (3, "many"): [(2, 3, 1), (2, 3, 0), (1, 4, 1)],
    (3, "impossible"): [(2, 3, 1), (1, 4, 1)],
}
"""The numbers of inputs, of steps and of modes that the input misses."""
MISSES = "This is not right. Run the recursion from x[0], and compare its end with the target."
ROWS_OR_COLUMNS = (
    "It is not clear whether the rows or the columns of this square matrix are the steps. "
    "Write one list: the entries of u[0], then those of u[1], and so on."
)


def draw(rng: Stream, level: int, case: str) -> Givens:
    n, (m, count, lost) = level + 1, rng.choice(SHAPES[level, case])
    modes = rng.sample(range(-2, 3) if level < 3 else (-1, 0, 1, 2 * rng.sign()), n)
    reached, missed = with_spectrum(modes[lost:]), with_spectrum(modes[:lost])
    system = with_parts(rng, reached, uncontrollable=missed, inputs=m, outputs=0)
    system = hide_system(rng, system, bound=5, basis_bound=3 if level < 3 else 2)
    A, B = system.A, system.B
    require(B.rank() == m)
    for _ in range(6):
        x0, u = rng.matrix(n, 1), Matrix.of(count, m, lambda i, j: rng.nonzero(6 - level))
        x1 = trajectory(A, B, x0, u)[-1] + rng.matrix(n, 1, 2 * (case == "impossible"))
        x1 = x1 * 0 if case == "to-origin" else x1
        if not B.spans(x0) and all(abs(x) <= 20 for x in x1.entries):
            break
    else:
        raise Redraw
    if case in ("many", "to-origin"):
        found = steering(A, B, x0, x1, count).inputs
        require(found and found.integers() and sum(map(bool, found.entries)) > 1)
    return {"A": A, "B": B, "x0": x0.entries, "x1": x1.entries, "steps": Fraction(count)}


def _in_order(u: Matrix, count: int, m: int) -> Matrix:
    """A row for each step, from one list or from a matrix that lies either way."""
    if u.shape == (m, count) != (count, m):
        return u.T
    if u.shape not in ((count, m), (1, count * m), (count * m, 1)):
        raise ValueError("not a sequence of this length")
    return Matrix.of(count, m, lambda k, j: u.entries[k * m + j])


def _field(plan: Steering, count: int, m: int) -> Field:
    def effect(u: Matrix) -> Matrix:
        return plan.matrix @ column(_in_order(u, count, m).entries)

    key = plan.inputs.T if plan.inputs and m == 1 else plan.inputs
    arrives = Property(lambda u: effect(u) - plan.gap, None, MISSES)

    def check(answer: Answer) -> Mark:
        if answer.value is not None and len(answer.value.entries) != count * m:
            each = "one number" if m == 1 else f"{m} numbers"
            return wrong(f"A sequence has {each} for each step, u[0] to u[{count - 1}].", "length")
        found = check_property(answer, key, arrives, any_size=True)
        return waiting(ROWS_OR_COLUMNS) if found.mistake == "transposed" else found

    mistakes = [
        Mistake(
            "time reversed",
            "These inputs are in reverse order. The highest power of A acts on u[0].",
            test=lambda u: effect(Matrix(_in_order(u, count, m).rows[::-1])) == plan.gap,
        ),
        Mistake(
            "initial state left out",
            "These inputs reach the target from the origin. Allow for the motion from x[0].",
            test=lambda u: effect(u) == plan.gap + plan.free[-1],
        ),
        Mistake(
            "initial state at rest",
            "The initial state moves by itself: subtract A^N x[0] from the target, and not x[0].",
            test=lambda u: effect(u) == plan.gap + plan.free[-1] - plan.free[0],
        ),
    ]
    about = "the inputs u[0], u[1], ... as one list in time order, or none"
    fixed = Fixed(1, count, first=0) if m == 1 else Fixed(count, m, first=0)
    return replace(ask.matrix("u", key, about, fixed=fixed, mistakes=mistakes), check=check)


def _with_equations(solution: Solution, plan: Steering, count: int, m: int) -> Solution:
    """The working is the two sides of Ru = d."""

    def sides() -> list[Field]:
        rising = Mistake(
            "blocks reversed",
            "The first block multiplies u[0], so it has the highest power of A.",
            hstack(*plan.blocks),
        )
        at_rest = Mistake(
            "initial state at rest",
            "The initial state moves by itself: subtract A^N x[0] from the target, and not x[0].",
            plan.gap + plan.free[-1] - plan.free[0],
        )
        R = plan.matrix
        return [
            ask.matrix(
                "R",
                R,
                "the matrix that multiplies the inputs",
                fixed=Fixed(*R.shape),
                weight=0.5,
                mistakes=rising,
            ),
            ask.vector(
                "d",
                plan.gap,
                "the vector that the inputs have to supply",
                fixed=Fixed(R.nrows),
                weight=0.5,
                mistakes=at_rest,
            ),
        ]

    def solves(R: Matrix, d: Any) -> Any:
        gap = column(d.entries if isinstance(d, Matrix) else d)
        if not (resembles(R, plan.matrix) and resembles(gap, plan.gap)):
            return NOTHING
        return lambda u: u is not None and R @ column(_in_order(u, count, m).entries) == gap

    return with_working(solution, {"u": ("R", "d")}, sides, {"u": [Follows(("R", "d"), solves)]})


def solve(
    conventions: Conventions,
    A: Matrix,
    B: Matrix,
    x0: tuple[Fraction, ...],
    x1: tuple[Fraction, ...],
    steps: Fraction,
) -> Solution:
    most = min(MOST_STEPS, MOST_UNKNOWNS // B.ncols)
    if not isinstance(steps, Fraction) or steps.denominator != 1 or not 1 <= steps <= most:
        raise ProblemError(f"steps must be a whole number from 1 to {most}, and is {steps}.")
    plan = steering(A, B, column(x0), column(x1), int(steps))
    case = "impossible" if plan.inputs is None else "many" if plan.undetermined else "unique"
    case = "to-origin" if case == "unique" and not any(x1) else case
    solution = Solution(case, [_field(plan, int(steps), B.ncols)], {"plan": plan})
    return _with_equations(solution, plan, int(steps), B.ncols)


FAMILY = Family(
    id="discrete-steering",
    title="Steering in discrete time",
    topic="Discrete time",
    cases=("unique", "to-origin", "many", "impossible"),
    givens=(
        given.A,
        given.B,
        Given("x0", kinds.VECTOR, ("n",)),
        Given("x1", kinds.VECTOR, ("n",)),
        Given("steps", kinds.NUMBER),
    ),
    draw=draw,
    solve=solve,
    effort={1: (27, 50), 2: (58, 100), 3: (112, 215)},
    largest=120,
)
