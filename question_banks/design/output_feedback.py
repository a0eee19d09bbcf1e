"""A controller that stabilizes the plant from its output, by the separation principle."""

from dataclasses import replace

from eigensheet.algebra import (
    Matrix,
    Poly,
    System,
    blocks,
    companion,
    eye,
    hstack,
    is_hurwitz,
    obsv,
    vstack,
    zeros,
)
from eigensheet.generator import given
from eigensheet.generator.constructions import hide_system
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Redraw, Stream
from eigensheet.generator.steps.placement import detection, stabilization
from eigensheet.grader import ask
from eigensheet.grader.checks.controllers import NAMES, Stabilizing
from eigensheet.grader.fields import Field, Joint
from eigensheet.grader.kinds import of_realization
from eigensheet.question_banks.design.placement_fields import METHODS, fixed_modes


def _plant(rng: Stream, n: int, case: str) -> System:
    """Unstable, in companion form but for a mode that the input may miss, and with whole gains."""
    r = n if case == "minimal" else n - 1
    for _ in range(60):
        p = Poly([*(rng.integer(-2, 3) for _ in range(r)), 1])
        A = companion(p)
        if r < n:
            mode = rng.integer(0, 2) if case == "impossible" else rng.integer(-3, -1)
            A = blocks([[A, rng.matrix(r, 1, 1)], [zeros(1, r), Matrix([[mode]])]])
        C = rng.matrix(1, n, 1)
        if not is_hurwitz(p) and abs(obsv(A, C).det()) == 1:
            return System.of(A, eye(n).columns[r - 1], C)
    raise Redraw


def draw(rng: Stream, level: int, case: str) -> Givens:
    plant = _plant(rng, 2 if level == 1 else 3, case)
    if level == 3:
        other = rng.matrix(1, 3, 1)
        if vstack(plant.C, other).rank() < 2:
            raise Redraw
        second = plant.A @ plant.B * rng.sign() + plant.B * rng.integer(-1, 1)
        plant = System.of(plant.A, hstack(plant.B, second), vstack(plant.C, other))
    if case == "not-observable" or (case != "not-controllable" and rng.chance()):
        plant = plant.dual
    plant = hide_system(rng, plant, bound=6, basis_bound=2)
    return {"A": plant.A, "B": plant.B, "C": plant.C}


def solve(conventions: Conventions, A: Matrix, B: Matrix, C: Matrix) -> Solution:
    feedback, observer = stabilization(A, B), detection(A, C)
    K, L = feedback.K, observer.L
    key, case = None, "impossible"
    if K is not None and L is not None:
        key = System.of(A - B @ K - L @ C, L, -K)
        case = "not-observable" if observer.reach.rest else "minimal"
        case = "not-controllable" if feedback.reach.rest else case
    check = Joint(NAMES, Stabilizing(System.of(A, B, C), key))
    roles, sizes = ("state", "input", "output", "feedthrough"), of_realization(B.ncols, C.nrows)
    parts = zip(NAMES, roles, (3, 2, 2, 1), sizes, strict=True)
    fields = [
        ask.matrix(
            name,
            getattr(key, name[0], None),
            f"the {role} matrix of the controller",
            fixed=fixed,
            weight=weight,
        )
        for name, role, weight, fixed in parts
    ]
    fields = [replace(field, check=check) for field in fields]

    def working() -> list[Field]:
        # Where a controller exists, `none` is part of a static one and needs no proof.
        gains = {"uncontrollable": K, "unobservable": L}
        proofs = tuple(name for name, gain in gains.items() if gain is None)
        shown = [*fixed_modes(feedback, "ctrb_rank"), *fixed_modes(observer, "obsv_rank")]
        return shown + [
            replace(f, shown_by=proofs, may_be_shown_by=tuple(gains), one_proof_suffices=True)
            for f in fields
        ]

    return Solution(
        case,
        fields,
        {"feedback": feedback, "observer": observer, "controller": key},
        working=working,
    )


FAMILY = Family(
    id="output-feedback",
    title="Stabilization by output feedback",
    topic="Design",
    cases=("minimal", "not-controllable", "not-observable", "impossible"),
    givens=(given.A, given.B, given.C),
    draw=draw,
    solve=solve,
    effort={1: (39, 72), 2: (190, 310), 3: (190, 320)},
    largest=99,
    methods=METHODS,
)
