"""The initial state from samples of the output, in discrete time or at given instants."""

from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    PI,
    ZERO,
    I,
    Matrix,
    ProblemError,
    Scalar,
    column,
    declared,
    log,
    vstack,
    zeros,
)
from eigensheet.generator import given
from eigensheet.generator.constructions import hide_system, with_blocks, with_parts, with_spectrum
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.effort import workload
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.methods.exponential import METHODS
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.linear_system import require_by_hand, solving
from eigensheet.generator.steps.steering import trajectory
from eigensheet.generator.steps.transition import flow
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.following import resembles
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.working import with_working

MOST_SAMPLES = 12
ABOUT = "an initial state that gives these samples, or none"
INEXACT = (
    "no single state gives these samples exactly, which rounding alone may cause. Give just as "
    "many numbers as there are states, at times at which they determine the state."
)


def draw(rng: Stream, level: int, case: str) -> Givens:
    n, lost = min(level + 1, 3), int(case == "many")
    modes = rng.sample(range(-1, 3) if case == "continuous" else range(-2, 3), n)
    seen, times = with_spectrum(modes[lost:]), tuple(k * log(2) for k in range(n))
    if case == "continuous" and level == 1:
        seen, times = (
            with_blocks([(0, 2)]),
            tuple(map(Fraction, sorted(rng.sample(range(1, 5), 2)))),
        )
    elif case == "continuous" and level == 2:
        seen, times = with_spectrum([0, I, -I]), (ZERO, PI / 2, PI)
    system = with_parts(rng, seen, unobservable=with_spectrum(modes[:lost]))
    system = hide_system(rng, system, bound=4, basis_bound=2)
    A, B, C, x0 = system.A, system.B, system.C, rng.matrix(n, 1, 3)
    require(sum(map(bool, x0.entries)) > 1)
    if case == "continuous":
        motion = flow(A)
        y = vstack(*(C @ motion.at(t) @ x0 for t in times))
        return {"A": A, "C": C, "y": y.T, "times": times}
    count = n + (case == "inconsistent" or (case == "many" and level > 1))
    u = Matrix.of(count - 1, 1, lambda i, j: rng.nonzero(2) * (level == 3))
    y = vstack(*(C @ x for x in trajectory(A, B, x0, u)))
    require(sum(map(bool, y.entries)) > 1)
    y = y.replaced(count - 1, 0, y[count - 1, 0] + rng.nonzero(3) * (case == "inconsistent"))
    return {"A": A, "C": C, "y": y.T} | ({"B": B, "u": u.T} if level == 3 else {})


def in_rows(name: str, M: Matrix, width: int) -> Matrix:
    """A row for each sample, from one list or from a matrix that lies either way."""
    if 1 in M.shape and not len(M.entries) % width:
        M = Matrix.of(len(M.entries) // width, width, lambda k, j: M.entries[k * width + j])
    M = M if M.ncols == width else M.T
    if M.ncols != width or M.nrows > MOST_SAMPLES:
        raise ProblemError(
            f"{name} needs a row of length {width} for each of up to {MOST_SAMPLES} samples."
        )
    return M


def solve(
    conventions: Conventions,
    A: Matrix,
    C: Matrix,
    y: Matrix,
    times: tuple[Scalar, ...] | None = None,
    B: Matrix | None = None,
    u: Matrix | None = None,
    D: Matrix | None = None,
) -> Solution:
    samples, n = in_rows("y", y, C.nrows), A.nrows
    count, measured = samples.nrows, column(samples.entries)
    steps: dict[str, Any] = {"samples": samples}
    forced = zeros(*measured.shape)
    if (B is None) != (u is None) or (D is not None and B is None) or (times and B is not None):
        raise ProblemError("an input needs both B and u, and discrete time, that is, no times.")
    if times:
        if len(times) != count:
            raise ProblemError(f"there are {len(times)} times, but y has {count} samples.")
        steps["flow"] = motion = flow(A)
        steps["response"] = C @ motion.exponential.value
        M = vstack(*(C @ motion.at(t) for t in times))
        require_by_hand(M)
    else:
        M = vstack(*(C @ A**k for k in range(count)))
    if B is not None and u is not None:
        inputs, needed = in_rows("u", u, B.ncols), count - (D is None or D.is_zero)
        if inputs.nrows < needed:
            raise ProblemError(f"these samples of y need the inputs u[0] to u[{needed - 1}].")
        states = trajectory(A, B, zeros(n, 1), inputs)[:count]
        forced = vstack(*(C @ x for x in states))
        if D is not None and not D.is_zero:
            forced += column((inputs[:count, :] @ D.T).entries)
        steps |= {"inputs": inputs, "states": states, "forced": forced}
    free = measured - forced
    found = solving(M, free)
    if (
        found.value is None
        and not declared()
        and not all(isinstance(x, Fraction) for x in M.entries)
    ):
        raise ProblemError(INEXACT)

    def fits(matrix: Matrix, right: Matrix = free) -> Any:
        return lambda x: x is not None and matrix @ column(x) == right

    late = "The first sample is y[0] = Cx[0], before A has acted."
    unforced = "Take the response to the input away from the samples first."
    mistakes = [
        Mistake("one step late", late, test=fits(M @ A)),
        Mistake("input left out", unforced, test=fits(M, measured)),
    ]
    field = ask.satisfying(
        "x0", found.value, ABOUT, kind=kinds.VECTOR, fixed=Fixed(n), weight=3,
        residuals=lambda x: M @ column(x) - free, mistakes=[] if times else mistakes,
        message="This is not right. Each sample is one equation for the state, and all must hold.",
    )  # fmt: skip

    def working() -> list[Field]:
        about = "the matrix that takes the initial state to the stacked samples"
        return [ask.matrix("M", M, about, fixed=Fixed(*M.shape), weight=2)]

    follows = Follows("M", lambda own: fits(own) if resembles(own, M) else NOTHING)
    case = "inconsistent" if found.value is None else "many" if found.free else "unique"
    case = "continuous" if times and case == "unique" else case
    # The Jordan basis in the flow is seldom printed, so it does not count as work.
    work = workload({"A": A, "C": C}, [found, steps.get("response"), steps.get("states")])
    solution = Solution(case, [field], steps | {"found": found}, workload=work)
    return with_working(solution, {"x0": ("M",)}, working, {"x0": [follows]})


FAMILY = Family(
    id="state-reconstruction",
    title="The initial state from the output",
    topic="Structure",
    cases=("unique", "many", "inconsistent", "continuous"),
    givens=(
        given.A,
        given.C,
        Given("y", numbers="real"),
        Given("times", kinds.VECTOR, optional=True, numbers="real"),
        given.optional(given.B),
        Given("u", optional=True, numbers="real"),
        given.D,
    ),
    draw=draw,
    solve=solve,
    methods=METHODS,
    effort={1: (24, 42), 2: (58, 100), 3: (72, 120)},
    largest=60,
)
