"""Reachability, controllability to the origin and observability in discrete time."""

from collections.abc import Callable
from typing import Any

from eigensheet.algebra import Matrix, ctrb, decided, declared, hstack, row, vstack
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system, with_blocks, with_parts
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.structure import sure_test
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.grader.following import resembles
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks import common_fields
from eigensheet.question_banks.structure.rank_tests import matrix_field
from eigensheet.question_banks.working import with_working


def draw(rng: Stream, level: int, case: str) -> Givens:
    n, width = min(level + 1, 3), 2 if level == 3 else 1
    modes = rng.sample((-2, -1, 1, 2), n)
    # The input misses the first mode, unless the system is reachable. A is often singular in the
    # other cases too, so that its determinant gives nothing away.
    if case == "origin-only" or rng.chance(2, 3):
        modes[0 if case == "origin-only" else 1] = 0
    blocks, lost = [(value, 1) for value in modes], int(case != "reachable")
    reached, missed = with_blocks(blocks[lost:]), with_blocks(blocks[:lost])
    system = with_parts(rng, reached, uncontrollable=missed, inputs=width, outputs=0)
    system = hide_system(rng, system, bound=5)
    A, B, C = system.A, system.B, rng.matrix(width, n)
    if rng.chance(2, 5):
        blind = A.shifted(rng.choice(modes)).kernel().T.kernel().T
        C = vstack(*(row(rng.nonzero(1) for _ in blind.rows) @ blind for _ in range(width)))
    require(B.rank() == C.rank() == width and sum(map(bool, B.entries)) > 1)
    return {"A": A, "B": B, "C": C}


def _gramian(A: Matrix, B: Matrix) -> Matrix:
    return ctrb(A, B) @ ctrb(A, B).T


def _mistakes(A: Matrix, B: Matrix) -> list[Mistake]:
    """For the observability Gramian, pass the transposes of A and C."""
    K, terms = ctrb(A, B), "The sum has n terms, for the powers 0 to n − 1 of A."
    after, before = A @ K, K[:, : K.ncols - B.ncols]
    order = "Check the order of the factors, and which of them are transposed."
    return [
        Mistake("A transposed", order, compute=lambda: _gramian(A.T, B)),
        Mistake("factors swapped", order, compute=lambda: K.T @ K),
        Mistake("term missing", terms, compute=lambda: before @ before.T),
        Mistake("term too many", terms, compute=lambda: B @ B.T + after @ after.T),
        Mistake("powers shifted", terms, compute=lambda: after @ after.T),
    ]


def _from(name: str, key: Matrix, known: list[Mistake], rule: Callable[[Matrix], bool]) -> Follows:
    """Almost any matrix is invertible, so only a slip of the key or a known mistake is followed."""

    def guarded(W: Matrix) -> Any:
        right = sum(x == y != 0 for x, y in zip(W.entries, key.entries, strict=True))
        near = 3 * right >= len(key.entries) or any(m.compute and m.compute() == W for m in known)
        return rule(W) if near else NOTHING

    return Follows(name, guarded)


def solve(conventions: Conventions, A: Matrix, B: Matrix, C: Matrix) -> Solution:
    reach, see = sure_test(A, B), sure_test(A, C, dual=True)
    Wc, Wo, An = reach.matrix @ reach.matrix.T, see.matrix.T @ see.matrix, A**A.nrows
    # The rows w with w Wc = 0. The origin can be reached if and only if they annihilate A^n too.
    missed = None if reach.passes or reach.varies else steps.kernel(reach.matrix.T)
    drift = [missed.basis.T] if missed else []
    for _ in range(A.nrows if missed else 0):
        drift.append(drift[-1] @ A)
    to_origin = not drift or drift[-1].is_zero
    is_open = not to_origin and declared() and decided(drift[-1].sure_rank) is None
    varying = {
        "reachable": reach.varies,
        "to_origin": reach.varies or is_open,
        "observable": see.varies,
    }
    depends = {name: "parameter-controllability" for name, varies in varying.items() if varies}
    wrong_c, wrong_o = _mistakes(A, B), _mistakes(A.T, C.T)
    fixed = Fixed(*A.shape, symmetric=True)
    fields = [
        ask.matrix(
            "Wc", Wc, "the n-step controllability Gramian", fixed=fixed, weight=3, mistakes=wrong_c
        ),
        ask.matrix(
            "Wo", Wo, "the n-step observability Gramian", fixed=fixed, weight=3, mistakes=wrong_o
        ),
        ask.yes_no(
            "reachable",
            reach.passes,
            "whether every state can be reached from the origin",
            adjective="reachable",
            follows=_from("Wc", Wc, wrong_c, lambda W: W.is_invertible),
        ),
        ask.yes_no(
            "to_origin",
            to_origin,
            "whether every state can be steered to the origin",
            follows=_from("Wc", Wc, wrong_c, lambda W: hstack(W, An).rank() == W.rank()),
        ),
        common_fields.whether(
            "observable", see.passes, follows=_from("Wo", Wo, wrong_o, lambda W: W.is_invertible)
        ),
    ]
    solution = Solution(
        "reachable" if reach.passes else "origin-only" if to_origin else "neither",
        [field for field in fields if field.name not in depends],
        {"reach": reach, "see": see, "Wc": Wc, "Wo": Wo, "missed": missed, "drift": drift},
        depends=depends,
    )
    follows = {
        "Wc": [Follows("ctrb", lambda K: K @ K.T if resembles(K, reach.matrix) else NOTHING)],
        "Wo": [Follows("obsv", lambda K: K.T @ K if resembles(K, see.matrix) else NOTHING)],
    }
    return with_working(solution, {}, lambda: [matrix_field(t, 1.5) for t in (reach, see)], follows)


FAMILY = Family(
    id="discrete-controllability",
    title="Reachability and observability in discrete time",
    topic="Discrete time",
    cases=("reachable", "origin-only", "neither"),
    givens=(given.A, given.B, given.C),
    draw=draw,
    solve=solve,
    effort={1: (25, 46), 2: (92, 150), 3: (140, 250)},
    largest=250,
)
