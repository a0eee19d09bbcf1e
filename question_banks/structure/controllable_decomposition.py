"""Splitting off the controllable part of a system, which has all of its transfer matrix."""

from __future__ import annotations

from dataclasses import replace

from eigensheet.algebra import Matrix, System, charpoly, ctrb, hstack, is_hurwitz
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system, with_parts, with_spectrum
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.decomposition import completion, controllable_first
from eigensheet.grader import ask
from eigensheet.grader.checks import forms
from eigensheet.question_banks.realizations.mistakes import in_transfer


def draw(rng: Stream, level: int, case: str) -> Givens:
    n = level + 1
    rank = rng.choice({1: (1,), 2: (1, 2), 3: (2, 3, 3)}[level])
    reach = 6 - level
    deciding = rng.integer(-reach, -1) if case == "stabilizable" else rng.integer(1, reach)
    others = [x for x in range(-reach, reach) if x != deciding]
    lost = [deciding, *rng.sample((x for x in others if x < 0), n - rank - 1)]
    kept = rng.sample((x for x in others if x not in lost), rank)
    system = with_parts(
        rng,
        with_spectrum(kept),
        uncontrollable=with_spectrum(lost),
        inputs=2 if level == 3 else 1,
        outputs=2 if level == 2 else 1,
    )
    require(system.B.rank() == system.B.ncols and system.C.rank() == system.C.nrows)
    system = hide_system(rng, system)
    A, B, C = system.A, system.B, system.C
    reachable = ctrb(A, B).image()
    require(abs(hstack(reachable, completion(reachable)).det()) <= 6)
    return {"A": A, "B": B, "C": C}


def solve(conventions: Conventions, A: Matrix, B: Matrix, C: Matrix) -> Solution:
    system = System.of(A, B, C)
    transfer, test = steps.transfer(system), steps.controllability(A, B)
    parts = controllable_first(system, test)
    lost = charpoly(parts.block(1))
    basis, Ahat, Bhat, Chat = ask.transformation(
        system,
        parts.Q,
        forms.controllable_decomposition(test.rank),
        similarity=conventions.similarity,
    )
    return Solution(
        "stabilizable" if is_hurwitz(lost) else "unstabilizable",
        [
            ask.transfer(
                "G", transfer.value, "the transfer matrix", weight=3, mistakes=in_transfer(system)
            ),
            ask.count("rank", test.rank, "the rank of the controllability matrix"),
            replace(basis, weight=2),
            replace(Ahat, weight=2),
            replace(Bhat, weight=0.5),
            Chat,
        ],
        {"transfer": transfer, "test": test, "parts": parts, "lost": lost, "CB": C @ B},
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
