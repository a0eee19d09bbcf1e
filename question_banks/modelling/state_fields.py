"""The fields of a physical model, whose statement prescribes the state."""

from collections.abc import Sequence

from eigensheet.algebra import Matrix, System, are_similar
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed

OTHER_STATE = "This belongs to another choice of state. Use the one in the problem, in its order."
Slip = tuple[str, str, Matrix]
"""A mistake's name and message, and the rows [A B] that it leads to."""


def as_system(rates: Matrix, outputs: Matrix) -> System:
    """From the rows [A B] and [C D]."""
    n = rates.nrows
    return System(rates[:, :n], rates[:, n:], outputs[:, :n], outputs[:, n:])


def model_fields(system: System, slips: Sequence[Slip], bases: Sequence[Matrix]) -> list[Field]:
    """A, B, C and D. After an A in one of the other usual `bases`, B and C are carried."""
    n = system.n

    def in_own_basis(part: str) -> Follows:
        def rule(A: Matrix) -> object:
            others = (system.transformed(Q) for Q in bases)
            return next((getattr(other, part) for other in others if other.A == A), NOTHING)

        return Follows("A", rule)

    in_A = [Mistake(name, message, rates[:, :n]) for name, message, rates in slips]
    in_B = [Mistake(name, message, rates[:, n:]) for name, message, rates in slips]
    rebased = Mistake(
        "other state",
        OTHER_STATE,
        test=lambda A: A.shape == (n, n) and A != system.A.T and are_similar(A, system.A),
    )
    forgotten = Mistake(
        "D forgotten",
        "Write the output in terms of the state and the input, and look for the input in it.",
        system.D * 0,
    )
    return [
        ask.matrix(
            "A",
            system.A,
            "the state matrix",
            fixed=Fixed(*system.A.shape),
            weight=5,
            mistakes=[*in_A, rebased],
        ),
        ask.matrix(
            "B",
            system.B,
            "the input matrix",
            fixed=Fixed(*system.B.shape),
            weight=1.5,
            mistakes=in_B,
            follows=in_own_basis("B"),
        ),
        ask.matrix(
            "C",
            system.C,
            "the output matrix",
            fixed=Fixed(*system.C.shape),
            weight=1.5,
            follows=in_own_basis("C"),
        ),
        ask.feedthrough(
            "D",
            system.D,
            "the feedthrough matrix",
            fixed=Fixed(*system.D.shape),
            weight=0.5,
            mistakes=forgotten,
        ),
    ]
