"""Splitting off the observable part of a system, which alone determines the output."""

from dataclasses import replace

from eigensheet.algebra import Matrix, System, charpoly, decided, hstack, is_hurwitz, obsv
from eigensheet.generator import given
from eigensheet.generator.constructions import hide_system, with_parts
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.decomposition import completion
from eigensheet.generator.steps.subspaces import observable_first, unobservable
from eigensheet.grader import ask
from eigensheet.grader.checks import forms
from eigensheet.grader.fields import Mistake
from eigensheet.question_banks.structure.kalman_parts import is_varied, kept_and_lost


def draw(rng: Stream, level: int, case: str) -> Givens:
    rank = rng.choice({1: (1,), 2: (1, 2), 3: (2, 3)}[level])
    kept, lost = kept_and_lost(rng, level, rank, stable=case == "detectable", lowest_unstable=0)
    outputs = 2 if level == 3 else 1
    system = with_parts(rng, kept, unobservable=lost, outputs=outputs)
    require(system.C.rank() == outputs)
    system = hide_system(rng, system)
    hidden = obsv(system.A, system.C).kernel()
    require(abs(hstack(completion(hidden), hidden).det()) <= 3)
    require(is_varied(rng, hidden))
    return {"A": system.A, "B": system.B, "C": system.C}


def solve(conventions: Conventions, A: Matrix, B: Matrix, C: Matrix) -> Solution:
    system, hidden = System.of(A, B, C), unobservable(A, C)
    rank = hidden.test.matrix.sure_rank()
    parts = replace(observable_first(system, hidden), transfer=None)
    lost = charpoly(parts.block(1))
    decays = decided(lambda: is_hurwitz(lost))
    basis, Ahat, Bhat, Chat = ask.transformation(
        system, parts.Q, forms.observable_decomposition(rank), similarity=conventions.similarity
    )
    nullity = Mistake(
        "dimension of the kernel",
        "The rank is the number of pivots, not the number of free variables.",
        A.nrows - rank,
    )

    def has_rows_as_columns(X: Matrix) -> bool:
        if not X.is_invertible or not 0 < rank < X.nrows == A.nrows:
            return False
        first = X[:, :rank] if basis.name == "Q" else X.inv()[:, :rank]
        return hidden.equations.T.spans(first)

    rows_as_columns = Mistake(
        "completion not in the kernel",
        "It is not enough that the new basis starts with rows of the observability matrix: it "
        "has to end with vectors that this matrix maps to zero.",
        test=has_rows_as_columns,
    )
    return Solution(
        "detectable" if decays else "undetectable",
        [
            ask.count("rank", rank, "the rank of the observability matrix", mistakes=nullity),
            replace(basis, weight=3, mistakes=(rows_as_columns,)),
            replace(Ahat, weight=2),
            replace(Bhat, weight=0.5),
            replace(Chat, weight=0.5),
        ],
        {"hidden": hidden, "parts": parts, "lost": lost, "decays": decays},
    )


FAMILY = Family(
    id="observable-decomposition",
    title="Observable decomposition",
    topic="Structure",
    cases=("detectable", "undetectable"),
    givens=(given.A, given.B, given.C),
    draw=draw,
    solve=solve,
    effort={1: (26, 46), 2: (90, 150), 3: (230, 380)},
    largest=120,
)
