"""Kalman's four parts, of which the controllable and observable one has the transfer matrix."""

from dataclasses import replace
from typing import Any

from eigensheet.algebra import (
    Matrix,
    RatFunc,
    System,
    charpoly,
    common_denominator,
    ctrb,
    declared,
    hstack,
)
from eigensheet.generator import given, steps
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.decomposition import completion, decomposition
from eigensheet.generator.steps.subspaces import kalman_basis
from eigensheet.grader import ask
from eigensheet.grader.checks import forms
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks import common_fields
from eigensheet.question_banks.structure.kalman_parts import with_sizes

SIZES = {
    (1, "subspaces-meet"): ["1100", "1100", "1100", "0110"],
    (1, "subspaces-apart"): ["1010", "1001"],
    (2, "subspaces-meet"): ["1110", "1110", "1101", "2100"],
    (2, "subspaces-apart"): ["1011", "1011", "2001", "2010"],
    (3, "subspaces-meet"): ["1111", "1111", "1120", "1102"],
    (3, "subspaces-apart"): ["2011", "1021", "1012", "2002"],
}


def draw(rng: Stream, level: int, case: str) -> Givens:
    system = with_sizes(rng, rng.choice(SIZES[level, case]), feedthrough=True)
    reachable = ctrb(system.A, system.B).image()
    require(abs(hstack(reachable, completion(reachable)).det()) <= 6)
    return {"A": system.A, "B": system.B, "C": system.C, "D": system.D}


def solve(
    conventions: Conventions, A: Matrix, B: Matrix, C: Matrix, D: Matrix | None = None
) -> Solution:
    system = System.of(A, B, C, D)
    chosen = kalman_basis(system)
    if declared():  # These three ranks give the sizes, which must not depend on the letters.
        reach, sight = chosen.reached.test.matrix, chosen.hidden.test.matrix
        for M in (reach, sight, sight @ reach):
            M.sure_rank()
    parts = decomposition(system, *chosen.groups)
    both, unseen, unreached, neither = sizes = parts.sizes
    transfer = steps.transfer(system) if both == system.n else parts.transfer
    G = transfer.value if transfer else system.D.map(RatFunc.of)
    basis, Ahat, Bhat, Chat = ask.transformation(
        system, parts.Q, forms.kalman(sizes), similarity=conventions.similarity
    )

    def first_part(own: tuple[Any, ...], Ahat: Matrix, Bhat: Matrix, Chat: Matrix) -> Any:
        """Only from matrices that have kept the poles of G or its first Markov parameter."""
        k = int(own[0])
        part = System(Ahat[:k, :k], Bhat[:k, :], Chat[:, :k], system.D).transfer()
        poles = common_denominator(part)
        kept = poles == common_denominator(G) or Chat @ Bhat == C @ B
        return part if poles.degree and kept else NOTHING

    from_parts = Follows(("sizes", Ahat.name, Bhat.name, Chat.name), first_part)
    miscounted = [
        Mistake(
            "parts swapped",
            "Mind the order: the second part is controllable but not observable, and the third "
            "is observable but not controllable.",
            (both, unreached, unseen, neither),
        ),
        Mistake(
            "ranks for sizes",
            "Each rank counts the states of two parts. The four sizes add up to the number of "
            "states.",
            (both, both + unseen, both + unreached, neither),
        ),
    ]
    return Solution(
        "subspaces-meet" if unseen else "subspaces-apart",
        [
            ask.vector(
                "sizes",
                sizes,
                "the four sizes, in the order: controllable and observable, controllable only, "
                "observable only, neither",
                fixed=Fixed(4),
                weight=2,
                mistakes=miscounted,
            ),
            replace(basis, weight=3),
            replace(Ahat, weight=2),
            replace(Bhat, weight=0.5),
            replace(Chat, weight=0.5),
            common_fields.transfer_matrix(system, G, weight=2, follows=from_parts),
        ],
        {
            "chosen": chosen,
            "parts": parts,
            "transfer": transfer,
            "cancelled": charpoly(parts.change.new.A[both:, both:]) if parts.edges else None,
            "CB": C @ B,
        },
    )


FAMILY = Family(
    id="kalman-decomposition",
    title="Kalman decomposition",
    topic="Structure",
    cases=("subspaces-meet", "subspaces-apart"),
    givens=given.SYSTEM,
    draw=draw,
    solve=solve,
    effort={1: (38, 68), 2: (160, 270), 3: (300, 490)},
    largest=120,
)
