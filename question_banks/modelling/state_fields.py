"""The fields of a physical model, whose statement prescribes the state."""

from collections.abc import Mapping, Sequence
from typing import Any

from eigensheet.algebra import (
    Matrix,
    ProblemError,
    Scalar,
    System,
    are_similar,
    decided,
    declared,
    hstack,
    sign,
    symbol,
    vstack,
    zeros,
)
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.following import resembles
from eigensheet.grader.kinds import Fixed

OTHER_STATE = "This belongs to another choice of state. Use the one in the problem, in its order."
Slip = tuple[str, str, Matrix]
"""A mistake's name and message, and the rows [A B] that it leads to."""


def is_positive(x: Scalar) -> bool:
    """A constant with letters has to be declared so."""
    side = decided(lambda: sign(x))
    if side is None:
        raise ProblemError(f'{x} must be positive. Declare that, as in symbols = "{x} > 0".')
    return side > 0


def check_names(constants: Mapping[str, Scalar]) -> None:
    """The figure calls the constants by these names, so no letter may take one for another use."""
    for letter in declared().names:
        name = letter.replace("_", "")
        if constants.get(name) and constants[name] != symbol(letter):
            raise ProblemError(
                f"the figure's {name} has the value {constants[name]}, so {letter} cannot also "
                "stand for something else. Choose another letter."
            )


def as_system(rates: Matrix, outputs: Matrix) -> System:
    """From the rows [A B] and [C D]."""
    n = rates.nrows
    return System(rates[:, :n], rates[:, n:], outputs[:, :n], outputs[:, n:])


def _shares(output: Matrix, rates: Matrix) -> list[Matrix]:
    """The rows w for which the output is w [A B], but for at most one term of its own."""
    left: dict[Matrix, int] = {}
    for j, rate in enumerate(rates.rows):
        for y, x in zip(output.entries, rate, strict=True):
            if x and y:
                w = zeros(1, rates.nrows).replaced(0, j, y / x)
                left[w] = sum(map(bool, (output - w @ rates).entries))
    fewest = min(1, *left.values(), sum(map(bool, output.entries)) - 1)
    return [w for w, terms in left.items() if terms == fewest]


def _from_rates(
    system: System, part: str, derived: Sequence[bool], known: Sequence[Mistake]
) -> list[Follows]:
    """C from the student's A, or D from their B: by the first way to do so, and by any other."""
    source = {"C": "A", "D": "B"}[part]
    right, key = getattr(system, source), getattr(system, part)
    rates, outputs = hstack(system.A, system.B), hstack(system.C, system.D)

    def choices(own: Matrix) -> list[list[Matrix]]:
        """For each output, the rows that it may have. The key's comes last."""
        if not (resembles(own, right) or any(own == mistake.value for mistake in known)):
            raise ValueError("this is no attempt at the model")
        found = []
        for i, is_derived in enumerate(derived):
            row = key[i : i + 1, :]
            shares = _shares(outputs[i : i + 1, :], rates) if is_derived else []
            moved = (row + w @ (own - right) for w in shares)
            found.append([*(x for x in moved if not x.is_zero), row])
        return found

    def any_way(own: Matrix) -> Any:
        rows = choices(own)
        return lambda M: (
            M.shape == key.shape and all(M[i : i + 1, :] in x for i, x in enumerate(rows))
        )

    first = Follows(source, lambda own: vstack(*(rows[0] for rows in choices(own))))
    return [first, Follows(source, any_way)]


def model_fields(
    system: System, slips: Sequence[Slip], bases: Sequence[Matrix], derived: Sequence[bool]
) -> list[Field]:
    """A, B, C and D. After an A in one of the other usual `bases`, B and C are carried.

    An output that is `derived` is no state, and may be read off the state equations.
    """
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
        test=lambda A: (
            A != system.A.T
            and sum(map(bool, (A - system.A).entries)) > 1
            and are_similar(A, system.A)
        ),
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
            follows=[in_own_basis("C"), *_from_rates(system, "C", derived, in_A)],
        ),
        ask.feedthrough(
            "D",
            system.D,
            "the feedthrough matrix",
            fixed=Fixed(*system.D.shape),
            weight=0.5,
            mistakes=forgotten,
            follows=_from_rates(system, "D", derived, in_B),
        ),
    ]
