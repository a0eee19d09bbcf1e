"""A change of state coordinates, and the two kinds of equivalence of systems."""

from dataclasses import replace
from typing import Any

from eigensheet.algebra import (
    Matrix,
    ProblemError,
    System,
    aside,
    blocks,
    declared,
    hstack,
    is_controllable,
    is_observable,
    may_vanish,
    pole_polynomial,
    vstack,
    zeros,
)
from eigensheet.generator import given, steps
from eigensheet.generator.constructions import hide_system, unimodular, with_parts, with_spectrum
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.depending import may_all_vanish, without
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.equivalence import Comparison, comparison
from eigensheet.grader import ask
from eigensheet.grader.checks.transformations import FORMULAS
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks import common_fields


def draw(rng: Stream, level: int, case: str) -> Givens:
    n, outputs = min(level + 1, 3), 1 + (level == 3)
    *poles, mode, other = rng.sample(range(-4, 4), n + 1)
    if case == "similar-minimal" or (case.endswith("eigenvalues") and rng.chance()):
        core, sides = with_spectrum([*poles, mode]), []
    else:
        core, sides = with_spectrum(poles), rng.shuffled(("unobservable", "uncontrollable"))
    visible = with_parts(rng, core, outputs=outputs, feedthrough=True)

    def padded(value: int, side: int = 0) -> System:
        """With one more state, which does not show in the transfer matrix."""
        return _with_hidden_mode(rng, visible, value, sides[side]) if sides else visible

    first = second = padded(mode)
    if case == "zero-state-only":
        second = rng.choice((visible, padded(other), padded(mode, 1)))
    elif case == "same-eigenvalues":
        nudge = rng.matrix(n, 1, 1)
        second = (
            replace(first, D=-first.D) if rng.chance(1, 4) else replace(first, B=first.B + nudge)
        )
    elif case == "different-eigenvalues":
        second = rng.choice((first, visible))
        second = replace(second, A=second.A.replaced(0, 0, other))
    first, second = hide_system(rng, first), hide_system(rng, second)
    Q = unimodular(rng, n)
    require(first.A != second.A and first.A @ Q != Q @ first.A)
    return {**vars(first), "Q": Q, **{f"{name}2": M for name, M in vars(second).items()}}


def _with_hidden_mode(rng: Stream, system: System, value: int, side: str) -> System:
    if side == "uncontrollable":
        return _with_hidden_mode(rng, system.dual, value, "unobservable").dual
    (p, m), n = system.D.shape, system.n
    A = blocks([[system.A, zeros(n, 1)], [rng.matrix(1, n, 1), Matrix([[value]])]])
    B = vstack(system.B, rng.matrix(1, m))
    require(is_controllable(A, B))
    return System(A, B, hstack(system.C, zeros(p, 1)), system.D)


def _basis(Q: Matrix | None, T: Matrix | None) -> Matrix | None:
    """Q, from whichever of the two is given. With neither, the systems are only compared."""
    name, M = ("T", T) if Q is None else ("Q", Q)
    if M is None:
        return None
    if not M.is_invertible:
        raise ProblemError(f"{name} is singular, so it is not a change of basis.")
    if Q is not None and T is not None and Q.inv() != T:
        raise ProblemError("T is not the inverse of Q. Give only one of them.")
    return M.inv() if Q is None else M


def _depending(
    one: steps.Transfer, two: steps.Transfer, verdict: Comparison, has_doubts: bool
) -> tuple[str, ...]:
    """The verdicts that may not be the same for all values of the letters."""
    if may_all_vanish(c for g in (one.value - two.value).entries for c in g.num.coefficients):
        return ("algebraic", "zero_state")
    if verdict.S is not None:
        unsure = bool(may_vanish(verdict.S.det()))
    elif verdict.reason == "polynomial":
        unsure = may_all_vanish((one.poly - two.poly).coefficients)
    else:
        unsure = has_doubts or verdict.reason == "factors"
    return ("algebraic",) if unsure else ()


def _change(first: System, second: System, verdict: Comparison) -> Field:
    """The proof of algebraic equivalence: any change of state that does it."""
    field = ask.satisfying(
        "S",
        verdict.S,
        "an invertible S with x = Sw, if the systems are algebraically equivalent",
        residuals=lambda S: [
            first.A @ S - S @ second.A,
            first.B - S @ second.B,
            first.C @ S - second.C,
        ],
        holds=lambda S: S.is_invertible,
        message="S must be invertible, with AS = S A2, B = S B2 and CS = C2.",
    )
    return replace(field, weight=2, shown_by=("G", "G2"))


def _new_matrices(
    conventions: Conventions, first: System, change: steps.ChangeOfBasis
) -> list[Field]:
    letter, backwards = conventions.transform, first.transformed(change.T)
    swapped = (
        f"{letter} and its inverse have changed places, as in the other convention. "
        f"Here {conventions.similarity.replace('=', ' = ')}."
    )
    return [
        ask.matrix(
            f"{part}hat",
            getattr(change.new, part),
            f"the new {role} matrix, {FORMULAS[letter][part]}",
            fixed=Fixed(*getattr(first, part).shape),
            weight=2 if part == "A" else 1,
            mistakes=Mistake("inverse of the transformation", swapped, getattr(backwards, part)),
        )
        for part, role in zip("ABC", ("state", "input", "output"), strict=True)
    ]


def solve(
    conventions: Conventions, Q: Matrix | None = None, T: Matrix | None = None, **systems: Matrix
) -> Solution:
    first, second = (
        System.of(systems["A" + k], systems["B" + k], systems["C" + k], systems.get("D" + k))
        for k in ("", "2")
    )
    letter, new, changing, stated = conventions.transform, [], {}, {}
    if (basis := _basis(Q, T)) is not None:
        change = steps.change_of_basis(first, basis)
        new = _new_matrices(conventions, first, change)
        inverse = change.inverse if letter == "Q" else steps.inverse(change.T)
        changing = {"change": change, "inverse": inverse}
        stated = {letter: change.Q if letter == "Q" else change.T}
    one, two = steps.transfer(first), steps.transfer(second)
    with aside() as doubts:
        verdict = comparison(one, two)
    if verdict.S is not None:
        minimal = is_controllable(first.A, first.B) and is_observable(first.A, first.C)
        case = "similar-minimal" if minimal else "similar-nonminimal"
    elif one.value == two.value:
        case = "zero-state-only"
    else:
        case = "same-eigenvalues" if one.poly == two.poly else "different-eigenvalues"

    def similar(G: Matrix, G2: Matrix) -> Any:
        """The same transfer matrix settles it only if both systems are minimal for it."""
        if G != G2:
            return False
        attempt = G in (one.value, two.value)
        return (attempt and first.n == second.n == pole_polynomial(G).degree) or NOTHING

    from_new = Follows(
        ("Ahat", "Bhat", "Chat"), lambda A, B, C: System(A, B, C, first.D).transfer()
    )
    solution = Solution(
        case,
        [
            *new,
            common_fields.transfer_matrix(
                first, one.value, "G", "the first system", weight=2, follows=from_new if new else ()
            ),
            common_fields.transfer_matrix(second, two.value, "G2", "the second system", weight=2),
            ask.yes_no(
                "algebraic",
                verdict.S is not None,
                "whether the two systems are algebraically equivalent",
                "algebraically equivalent",
                follows=Follows(("G", "G2"), similar),
            ),
            ask.yes_no(
                "zero_state",
                one.value == two.value,
                "whether the two systems are zero-state equivalent",
                "zero-state equivalent",
                weight=0.5,
                follows=Follows(("G", "G2"), lambda G, G2: G == G2),
            ),
        ],
        {**changing, "one": one, "two": two, "verdict": verdict},
        systems | stated,
    )
    unsure = _depending(one, two, verdict, bool(doubts)) if declared() else ()
    if unsure:
        return without(solution, dict.fromkeys(unsure, ""))
    *before, zero_state = solution.fields
    return replace(solution, working=lambda: [*before, _change(first, second, verdict), zero_state])


FAMILY = Family(
    id="equivalence",
    title="Equivalent systems",
    topic="Realizations",
    cases=(
        "similar-minimal",
        "similar-nonminimal",
        "zero-state-only",
        "same-eigenvalues",
        "different-eigenvalues",
    ),
    givens=(
        *given.SYSTEM,
        Given("Q", size=("n", "n"), optional=True),
        Given("T", size=("n", "n"), optional=True),
        Given("A2", size=("k", "k")),
        Given("B2", size=("k", "m")),
        Given("C2", size=("p", "k")),
        Given("D2", size=("p", "m"), optional=True),
    ),
    draw=draw,
    solve=solve,
    effort={1: (50, 88), 2: (220, 378), 3: (228, 392)},
    largest=200,
)
