"""Splitting off the controllable part of a system, which has all of its transfer matrix."""

from dataclasses import replace

from eigensheet.algebra import Matrix, System, charpoly, ctrb, decided, hstack, is_hurwitz
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system, with_parts
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.decomposition import completion, controllable_first
from eigensheet.generator.steps.structure import sure_test
from eigensheet.grader import ask
from eigensheet.grader.checks import forms
from eigensheet.question_banks import common_fields
from eigensheet.question_banks.structure.depending import ON_RANK, without
from eigensheet.question_banks.structure.kalman_parts import kept_and_lost


def draw(rng: Stream, level: int, case: str) -> Givens:
    rank = rng.choice({1: (1,), 2: (1, 2), 3: (2, 3, 3)}[level])
    kept, lost = kept_and_lost(rng, level, rank, stable=case == "stabilizable", lowest_unstable=1)
    inputs, outputs = 2 if level == 3 else 1, 2 if level == 2 else 1
    system = with_parts(rng, kept, uncontrollable=lost, inputs=inputs, outputs=outputs)
    require(system.B.rank() == system.B.ncols and system.C.rank() == system.C.nrows)
    system = hide_system(rng, system)
    A, B, C = system.A, system.B, system.C
    reachable = ctrb(A, B).image()
    require(abs(hstack(reachable, completion(reachable)).det()) <= 6)
    return {"A": A, "B": B, "C": C}


def solve(conventions: Conventions, A: Matrix, B: Matrix, C: Matrix) -> Solution:
    system = System.of(A, B, C)
    transfer, test = steps.transfer(system), sure_test(A, B)
    G = common_fields.transfer_matrix(system, transfer.value, weight=3)
    shown = {"transfer": transfer, "test": test, "parts": None, "CB": C @ B}
    if test.varies:
        names = ("rank", conventions.transform, "Ahat", "Bhat", "Chat")
        return without(Solution("unstabilizable", [G], shown), names, ON_RANK)
    parts = controllable_first(system, test)
    lost = charpoly(parts.block(1))
    decays = decided(lambda: is_hurwitz(lost))
    basis, Ahat, Bhat, Chat = ask.transformation(
        system,
        parts.Q,
        forms.controllable_decomposition(test.rank),
        similarity=conventions.similarity,
    )
    return Solution(
        "stabilizable" if decays else "unstabilizable",
        [
            G,
            ask.count("rank", test.rank, "the rank of the controllability matrix"),
            replace(basis, weight=2),
            replace(Ahat, weight=2),
            replace(Bhat, weight=0.5),
            Chat,
        ],
        shown | {"parts": parts, "lost": lost, "decays": decays},
    )


FAMILY = Family(
    id="controllable-decomposition",
    title="Controllable decomposition",
    topic="Structure",
    cases=("stabilizable", "unstabilizable"),
    givens=(given.A, given.B, given.C),
    draw=draw,
    solve=solve,
    effort={1: (44, 76), 2: (160, 260), 3: (350, 570)},
    largest=150,
)
