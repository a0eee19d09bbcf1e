"""The Gramian over a finite time, and the input of least energy from one state to another."""

from typing import Any

from eigensheet.algebra import (
    PI,
    TIME,
    Matrix,
    ProblemError,
    Scalar,
    column,
    diag,
    log,
    scalar,
    sign,
    typed,
)
from eigensheet.algebra.functions.domains import at
from eigensheet.generator import given
from eigensheet.generator.constructions import unimodular
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.methods.exponential import METHODS
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.least_energy import finite_gramian, least_energy
from eigensheet.generator.steps.linear_system import require_by_hand
from eigensheet.generator.steps.transition import flow, integral
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.following import resembles
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.working import with_working

GRAMIAN = "the controllability Gramian on [0, T]"
INPUT = "the input of least energy, in t, or none"


def draw(rng: Stream, level: int, case: str) -> Givens:
    """The end time suits the modes: whole for powers of t, ln 2 for exponentials, π for waves."""
    is_singular, k = case in ("singular", "impossible"), rng.nonzero(2)
    A, B, T = Matrix([[0, k], [0, 0]]), column([0, rng.nonzero(2)]), scalar(rng.integer(1, 2))
    if is_singular and level == 3:
        A, B = diag(A, 0), column([*B.entries, 0])
    elif is_singular:
        B = column([rng.nonzero(2), 0])
        if level == 2:
            A, T = diag(*rng.sample((-1, 0, 1, 2), 2)), log(rng.integer(2, 3))
    elif level == 2:
        A, T = Matrix([[0, k], [-k, 0]]), PI
    elif level == 3:
        A, B = Matrix([[0, k, 0], [0, 0, rng.sign()], [0, 0, 0]]), column([0, 0, rng.nonzero(2)])
        A, T = A.replaced(0, 2, rng.integer(-1, 1)), scalar(rng.integer(1, 2))
    n = A.nrows
    if is_singular or (n == 2 and rng.chance(2, 3)):
        Q = unimodular(rng, n, 2 if n == 2 else 1)
        A, B = Q @ A @ Q.inv(), Q @ B
        require(sum(map(bool, B.entries)) > is_singular and max(map(abs, (A @ B).entries)) <= 4)
    x0, x1 = rng.matrix(n, 1, 3), rng.matrix(n, 1, 4 * (case != "to-origin"))
    free = flow(A).at(T) @ x0
    if case == "singular":
        x1 = free + B * rng.nonzero(2) + A @ B * rng.integer(-1, 1)
    require(not x0.is_zero and x0 != x1 and x1.integers() and max(map(abs, A.entries)) <= 6)
    require(x1 != free)
    return {"A": A, "B": B, "x0": x0.entries, "x1": x1.entries, "T": T}


def case_of(arrives: bool, is_controllable: bool, x1: tuple[Scalar, ...]) -> str:
    if is_controllable:
        return "controllable" if any(x1) else "to-origin"
    return "singular" if arrives else "impossible"


def solve(
    conventions: Conventions,
    A: Matrix,
    B: Matrix,
    x0: tuple[Scalar, ...],
    x1: tuple[Scalar, ...],
    T: Scalar,
) -> Solution:
    if sign(T) <= 0:
        raise ProblemError(f"the end time T must be positive, and is {T}.")
    motion, start, end = flow(A), column(x0), column(x1)
    F, final = motion.exponential.value @ B, motion.at(T)
    gramian, gap = finite_gramian(F, T), end - final @ start
    W = gramian.value
    require_by_hand(W)
    plan = least_energy(F, W, gap, T)

    def shaped(u: Matrix | None) -> Any:
        return u[0, 0] if u is not None and B.ncols == 1 else u

    def steered(own: Matrix, by: Matrix = gap) -> Any:
        return shaped(least_energy(F, own, by, T).value)

    def arrives(u: Any) -> bool:
        effect = plan.backwards @ (u if isinstance(u, Matrix) else column([u]))
        return effect.map(lambda f: at(integral(f).value, T)) == gap

    def reversed_in_time() -> Any:
        return plan.value and shaped(plan.value.map(lambda f: at(f, T - TIME)))

    moves = "The initial state moves by itself: subtract e^(AT) x0 from the target."
    wasteful = "This input reaches the target, but another does so with less energy."
    wrong_inputs = [
        Mistake("time reversed", "The exponent has T - t, and not t.", compute=reversed_in_time),
        Mistake("initial state left out", moves, compute=lambda: steered(W, end)),
        Mistake("initial state at rest", moves, compute=lambda: steered(W, end - start)),
        Mistake("not of least energy", wasteful, test=arrives),
    ]
    other_gramian = Mistake(
        "other Gramian",
        "This has e^(-At) in the integrand, as in some books. Use the stated formula.",
        compute=lambda: finite_gramian(F.map(lambda f: at(f, -TIME)), T).value,
    )
    follows = Follows("W", lambda own: steered(own) if resembles(own, W) else NOTHING)
    fields = [
        ask.matrix(
            "W", W, GRAMIAN, fixed=Fixed(*W.shape, symmetric=True), weight=3, mistakes=other_gramian
        ),
        ask.signal(
            "u", shaped(plan.value), INPUT, fixed=Fixed(B.ncols, 1, until=typed(T)), weight=4,
            mistakes=wrong_inputs, follows=follows,
        ),
    ]  # fmt: skip
    steps: dict[str, Any] = {"flow": motion, "final": final, "gramian": gramian, "plan": plan}
    steps["lyapunov"] = A @ W + W @ A.T
    if plan.value is not None:
        steps["effect"] = plan.backwards @ plan.value
    case = case_of(plan.value is not None, not plan.weights.free, x1)
    return with_working(Solution(case, fields, steps), {"u": ("W",)})


FAMILY = Family(
    id="continuous-steering",
    title="Steering with least energy",
    topic="Structure",
    cases=("controllable", "to-origin", "singular", "impossible"),
    givens=(
        given.A,
        given.B,
        Given("x0", kinds.VECTOR, ("n",), numbers="real"),
        Given("x1", kinds.VECTOR, ("n",), numbers="real"),
        Given("T", kinds.NUMBER, numbers="real"),
    ),
    draw=draw,
    solve=solve,
    methods=METHODS,
    effort={1: (70, 125), 2: (100, 175), 3: (195, 340)},
    largest=1500,
)
