"""An observer with fewer states than the plant, since the output measures the rest."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    Depends,
    Matrix,
    Poly,
    ProblemError,
    Scalar,
    System,
    charpoly,
    eye,
    has_letters,
    imag,
    scalar,
    vstack,
)
from eigensheet.generator import given
from eigensheet.generator.constructions import pair
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.decomposition import completion
from eigensheet.generator.steps.placement import observer
from eigensheet.grader import ask, kinds
from eigensheet.grader.checks.observers import ReducedObserver
from eigensheet.grader.fields import NOTHING, Follows, Joint, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.design.placement_fields import METHODS


def draw(rng: Stream, level: int, case: str) -> Givens:
    """The outputs start as the first states, and the others reach them along a chain of ones."""
    n, p = level + 1, 2 if level == 3 else 1
    A = rng.matrix(n, n, 4 if level == 1 else 2)
    if level > 1:
        A = A.replaced(0, p, rng.sign()).replaced(0, p + 1, 0).replaced(p, p + 1, rng.sign())
    require(A[0, p] and not A.is_triangular)
    T = eye(n)
    if level > 1:
        T = T.replaced(p, p + 1, rng.integer(-1, 1))
    if case == "combination-measured":
        for i in range(p):
            T = T.replaced(i, rng.integer(p, n - 1), rng.nonzero(2))
    poles = [scalar(rng.integer(-6, -1)) for _ in range(n - p)]
    if level > 1 and rng.chance():
        poles = pair(rng.integer(-3, -1), rng.integer(1, 2))
    gap = charpoly(A[p:, p:]) - Poly.from_roots(poles)
    require(gap and (gap[0] / A[0, p]) in range(-30, 31))
    T = T[:, rng.shuffled(range(n))]
    A, B = T.inv() @ A @ T, rng.matrix(n, 1)
    require(max(map(abs, A.entries)) < 10 and sum(map(bool, B.entries)) > 1 and eye(n) != T)
    return {"A": A, "B": B, "C": T[:p, :], "poles": tuple(poles)}


def _desired(poles: tuple[Scalar, ...], C: Matrix) -> Poly:
    p, n = C.shape
    if C.rank() < p:
        raise ProblemError("the rows of C must be independent. Leave out any redundant output.")
    if p == n:
        raise ProblemError("C is invertible, so y gives the whole state and no observer is needed.")
    if len(poles) != n - p:
        raise ProblemError(
            f"a reduced observer has n - p = {n - p} poles here, and {len(poles)} are given."
        )
    desired = Poly.from_roots(poles)
    if not all(
        isinstance(c, Fraction) or (has_letters(c) and not imag(c)) for c in desired.coefficients
    ):
        raise ProblemError("poles that are complex or hold a root must come in conjugate pairs.")
    return desired


def solve(
    conventions: Conventions, A: Matrix, B: Matrix, C: Matrix, poles: tuple[Scalar, ...]
) -> Solution:
    desired, p, gain = _desired(poles, C), C.nrows, f"{conventions.observer_gain}bar"
    W = completion(C.T).T
    T = vstack(C, W)
    split = T @ A @ T.inv()
    placed = observer(split[p:, p:], split[:p, p:], desired)
    if placed.is_doubtful:
        raise Depends("whether there is such an observer")
    steps: dict[str, Any] = {
        "W": W,
        "T": T,
        "moved": T @ A,
        "inverse": T.inv(),
        "split": split,
        "placed": placed,
    }
    key: dict[str, Matrix] = {}
    mistakes: dict[str, list[Mistake]] = {}
    if (N := placed.L) is not None:
        S, Abar = W - N @ C, split[p:, p:] - N @ split[:p, p:]
        direct = split[p:, :p] - N @ split[:p, :p]
        key = {"S": S, "Abar": Abar, "Bbar": S @ B, gain: direct + Abar @ N}
        steps |= {
            "observer": (S, Abar, key["Bbar"]),
            "injection": key[gain],
            "direct": direct,
            "SA": S @ A,
            "AS": Abar @ S,
        }
        alone = "This only corrects the unmeasured states. Substitute them in terms of w and y too."
        unmixed = "These are just rows of B. The observer's state is Sx, so it takes SB."
        mistakes = {
            gain: [Mistake("term forgotten", alone, M) for M in (direct, N) if not M.is_zero],
            "Bbar": [Mistake("not transformed", unmixed, compute=lambda: W @ B)],
        }
    order = A.nrows - C.nrows
    asked = {
        "S": ("the matrix for which w estimates Sx", 4, A.nrows),
        "Abar": ("the state matrix of the observer", 1, order),
        "Bbar": ("the matrix by which u enters the observer", 1, B.ncols),
        gain: ("the matrix by which y enters the observer", 2, C.nrows),
    }
    fields = [
        ask.matrix(
            name,
            key.get(name),
            about,
            fixed=Fixed(order, width),
            weight=weight,
            mistakes=mistakes.get(name, ()),
        )
        for name, (about, weight, width) in asked.items()
    ]

    def injection(S: Matrix, Abar: Matrix) -> Any:
        """The measured part of SA - Abar S. An S that only picks out states leaves no work."""
        idle = key["S"] != S and all(sum(map(bool, row)) < 2 for row in S.rows)
        found = (S @ A - Abar @ S) @ T.inv()[:, :p]
        return NOTHING if idle or found.is_zero else found

    if key:
        fields[-1] = replace(fields[-1], follows=(Follows(("S", "Abar"), injection),))
        judge = ReducedObserver(System.of(A, B, C), desired, gain, key)
        check = Joint(tuple(asked), judge, needs=dict.fromkeys(("Bbar", gain), ("S",)))
        fields = [replace(field, check=check) for field in fields]
    picks = all(sum(map(bool, row)) == 1 for row in C.rows)
    return Solution("state-measured" if picks else "combination-measured", fields, steps)


FAMILY = Family(
    id="reduced-observer",
    title="A reduced-order observer",
    topic="Design",
    cases=("state-measured", "combination-measured"),
    givens=(given.A, given.B, given.C, given.Given("poles", kinds.MULTISET, numbers="algebraic")),
    draw=draw,
    solve=solve,
    effort={1: (26, 48), 2: (72, 120), 3: (95, 155)},
    largest=99,
    methods=METHODS,
)
