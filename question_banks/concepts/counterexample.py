"""Refute a false claim. Any system of the stated size that has the properties is right."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial

from eigensheet.algebra import (
    Matrix,
    ProblemError,
    Scalar,
    System,
    charpoly,
    declared,
    diag,
    imag,
    jordan_block,
    sign,
)
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import RIGHT, Joint, Work, undecided, waiting, wrong
from eigensheet.grader.kinds import Fixed
from eigensheet.grader.marks import Mark
from eigensheet.question_banks.concepts.refutable import CLAIMS, PROPERTIES, Claim

MOST_STATES = 4
PARTS = {"A": "state", "B": "input", "C": "output"}


def _read_claim(text: str) -> str:
    name = "-".join(text.lower().replace("_", " ").strip("\"' ").split())
    if name not in CLAIMS:
        raise ProblemError(f"there is no claim {name!r}. The claims are: {', '.join(CLAIMS)}.")
    return name


def draw(rng: Stream, level: int, case: str) -> Givens:
    size = {
        "n": Fraction(CLAIMS[case].least + (level == 2)),
        "eigenvalue": -Fraction(rng.integer(2, 9)),
    }
    return {"claim": case, **size, "triangular": "no" if level == 3 else "yes"}


def _verdict(claim: Claim, own: System, eigenvalue: Scalar | None, triangular: bool) -> Mark:
    failed = [name for name, x in claim.wanted.items() if PROPERTIES[name].test(own) != x]
    faults = [PROPERTIES[x].no if claim.wanted[x] else PROPERTIES[x].yes for x in failed]
    if eigenvalue is not None and charpoly(own.A)(eigenvalue):
        faults.append(f"{eigenvalue} is no eigenvalue")
    if own.A.is_triangular and not triangular:
        faults.append("the state matrix is triangular")
    if not faults:
        return RIGHT
    mistake = "premise fails" if failed else "condition overlooked"
    mistake = "claim confirmed" if failed == [*claim.wanted][-1:] else mistake
    return wrong(f"In your example, {', and '.join(faults)}. The problem asks otherwise.", mistake)


def _judge(key: System, verdict: Callable[[System], Mark], work: Work) -> Mapping[str, Mark]:
    def mark() -> Mark:
        if missing := [name for name in PARTS if name not in work.answers]:
            names = " and ".join(missing)
            unread = waiting(f"This can only be judged together with {names}.")
            return undecided(names) if work.unreadable.isdisjoint(missing) else unread
        own = [work.answers[name].quiet for name in PARTS]
        for name, M in zip(PARTS, own, strict=True):
            rows, columns = getattr(key, name).shape
            if M is None or M.shape != (rows, columns) or any(map(imag, M.entries)):
                return wrong(f"{name} must be a real {rows}×{columns} matrix.", "wrong size")
        return verdict(System.of(*own))

    return dict.fromkeys((name for name in PARTS if name in work.answers), mark())


def _mixing(plain: System) -> Matrix:
    """A change of basis after which A is not triangular."""
    upper = diag(jordan_block(1, 2), *[1] * (plain.n - 2))
    lower = upper.T
    tries = (lower, lower @ upper, upper @ lower, lower @ lower @ upper)
    return next(Q for Q in tries if not plain.transformed(Q).A.is_triangular)


def solve(
    conventions: Conventions,
    claim: str,
    n: Scalar | None = None,
    eigenvalue: Scalar | None = None,
    triangular: str = "yes",
) -> Solution:
    false, may_be_triangular = CLAIMS[claim], triangular == "yes"
    if declared():
        raise ProblemError("a counterexample is made of numbers. Leave out symbols.")
    sizes = {Fraction(k): k for k in range(false.least, MOST_STATES + 1)}
    if n is not None and n not in sizes:
        raise ProblemError(f"for this claim, n must be from {false.least} to {MOST_STATES}.")
    if eigenvalue is not None and sign(eigenvalue) >= 0:
        raise ProblemError("the eigenvalue must be negative. Or leave it out.")
    size = next((k for x, k in sizes.items() if x == n), false.least)
    plain = false.example(eigenvalue or Fraction(-1), size)
    Q = None if may_be_triangular or not plain.A.is_triangular else _mixing(plain)
    key = plain if Q is None else plain.transformed(Q)
    verdict = partial(_verdict, false, eigenvalue=eigenvalue, triangular=may_be_triangular)
    check = Joint(tuple(PARTS), partial(_judge, key, verdict))
    fields = [
        ask.matrix(name, M, f"the {noun} matrix of a counterexample", fixed=Fixed(*M.shape))
        for (name, noun), M in zip(PARTS.items(), (key.A, key.B, key.C), strict=True)
    ]
    asked = {x: PROPERTIES[x].yes if yes else PROPERTIES[x].no for x, yes in false.wanted.items()}
    steps = {"refuted": false, "asked": asked, "plain": plain, "Q": Q, "example": key}
    return Solution(claim, [replace(field, check=check) for field in fields], steps)


FAMILY = Family(
    id="counterexample",
    title="A counterexample",
    topic="Concepts",
    cases=tuple(CLAIMS),
    givens=(
        Given("claim", read=_read_claim, write=repr),
        Given("n", kinds.NUMBER, optional=True),
        Given("eigenvalue", kinds.NUMBER, optional=True),
        Given("triangular", kinds.YES_NO, optional=True, write=str),
    ),
    draw=draw,
    solve=solve,
)
