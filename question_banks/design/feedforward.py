"""The gain on a constant reference that leaves no steady-state error, and its field."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    EigensheetError,
    Matrix,
    Scalar,
    System,
    blocks,
    charpoly,
    declared,
    eye,
    hstack,
    imag,
    vstack,
    zeros,
)
from eigensheet.generator import steps
from eigensheet.grader import ask
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.feasibility import Unknown, scattered, solve
from eigensheet.grader.checks.properties import Property, check_property
from eigensheet.grader.checks.rounding import satisfies
from eigensheet.grader.fields import (
    NOTHING,
    RIGHT,
    Field,
    Follows,
    Joint,
    Mistake,
    Work,
    undecided,
    wrong,
)
from eigensheet.grader.following import resembles
from eigensheet.grader.kinds import Fixed
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import magnitude, outline
from eigensheet.question_banks.design.placement_fields import Loop
from eigensheet.question_banks.working import after

ABOUT = "the gain on the reference"
STARTS = 6


@dataclass(frozen=True)
class SteadyState:
    """The state Xr and the input Ur that hold the output at r: AX + BU = 0 and CX = I."""

    reduction: steps.Reduction
    X: Matrix | None
    U: Matrix | None

    def gain(self, K: Matrix) -> Matrix | None:
        """The N for which u = -Kx + Nr has this steady state."""
        return None if self.X is None or self.U is None else self.U + K @ self.X


def steady_state(system: System) -> SteadyState:
    n, outputs = system.n, system.C.nrows
    left = blocks([[system.A, system.B], [system.C, system.D]])
    right = vstack(zeros(n, outputs), eye(outputs))
    found = left.solve(right)
    if found is None:
        return SteadyState(steps.reduction(hstack(left, right), full=True), None, None)
    reduced = steps.reduction(hstack(left, right), full=True, unit=True)
    return SteadyState(reduced, found[:n, :], found[n:, :])


@dataclass(frozen=True)
class _WithOwnFeedback:
    """With several inputs the right gain depends on which valid feedback the student chose."""

    system: System
    loop: Loop
    key: Matrix

    def error(self, feedback: Matrix, gain: Matrix) -> Matrix:
        A, B, C = self.system.A, self.system.B, self.system.C
        return C @ (B @ self.loop.converted(feedback) - A).inv() @ B @ gain - eye(C.nrows)

    def given(self, feedback: Matrix, gain: Answer, message: str) -> Mark:
        """The mark for the gain, if the feedback is this."""
        wanted = Property(lambda N: self.error(feedback, N), None, message)
        fits = outline(gain.value) == outline(self.key)
        return RIGHT if fits and wanted.of([gain], lambda N: [N]) else wrong(message)

    def __call__(self, work: Work) -> dict[str, Mark]:
        letter, ours = self.loop.letter, self.loop.key
        feedback, gain = work.answers.get(letter), work.answers["gain"]
        assert ours is not None
        message = f"With your {letter}, this does not make the output settle at the reference."
        placing = Property(self.loop.misses, None, message)
        if feedback and check_property(feedback, ours, placing, False) == RIGHT:
            both = Property(lambda K, N: [self.loop.misses(K), self.error(K, N)], None, message)
            fits = outline(gain.value) == outline(self.key)
            if fits and both.of([feedback, gain], lambda *values: values):
                return {"gain": RIGHT}
            return {"gain": self.given(feedback.value, gain, message)}
        nowhere = f"With no valid {letter} does this make the output settle at the reference."
        found = self.given(ours, gain, nowhere)
        if found == RIGHT or not self.may_fit(gain):
            return {"gain": found}
        # With inputs to spare, nearly any gain has a feedback that calls for it.
        if self.key.is_square and not declared() and self.is_reached(gain):
            return {"gain": RIGHT}
        usable = feedback is not None and outline(feedback.value) == outline(ours)
        if feedback and usable and self.given(feedback.value, gain, message) == RIGHT:
            return {"gain": found}  # Follow-through takes it from here.
        return {"gain": undecided(f"a right {letter}")}

    def may_fit(self, gain: Answer) -> bool:
        """Feedback leaves the zeros alone, so the poles settle the determinant of a square gain."""
        if outline(gain.value) != outline(self.key) or gain.value.rank() < self.key.ncols:
            return False
        if any(map(imag, gain.entries)):
            return False
        if self.key.is_square and not satisfies([gain], lambda N: N.det() - self.key.det()):
            return False
        B, C = self.system.B, self.system.C
        if not (C.is_invertible and B.is_invertible):
            return True
        return satisfies([gain], lambda N: charpoly(-B @ N @ C) - self.loop.design.desired)

    def is_reached(self, gain: Answer) -> bool:
        """Whether a search finds a valid feedback that calls for this gain."""
        ours = self.loop.key
        assert ours is not None
        literals, size = gain.literals(), Fraction(max(map(magnitude, gain.entries)) + 1)

        def equations(point: Sequence[Fraction]) -> dict[Hashable, Scalar]:
            K = Matrix.of(*ours.shape, lambda i, j: point[len(literals) + i * ours.ncols + j])
            N = gain.raw_at(dict(zip(literals, point, strict=False)))
            misses = self.loop.misses(K).coefficients
            return {
                **dict(enumerate(misses)),
                **{("error", k): x for k, x in enumerate(self.error(K, N).entries)},
            }

        for start in range(STARTS):
            centres = (
                size * Fraction(scattered(k + 100 * start)) for k in range(len(ours.entries))
            )
            free = [Unknown(centre, size / 100, bounded=False) for centre in centres]
            with suppress(ArithmeticError, ValueError, EigensheetError):
                if solve([*map(gain.unknown, literals), *free], equations) is not None:
                    return True
        return False


def reference_gain(system: System, loop: Loop, rest: SteadyState, key: Matrix | None) -> Field:
    """A number for one input and one output, and otherwise a matrix."""
    is_number = system.D.shape == (1, 1)

    def value(M: Matrix | None) -> Any:
        return NOTHING if M is None else M[0, 0] if is_number else M

    mistakes = [
        Mistake(
            "open loop",
            "This is the gain for the system without feedback. The feedback changes the "
            "steady-state gain.",
            compute=lambda: value(rest.U),
        ),
        Mistake(
            "not inverted",
            "This is the steady-state gain of the closed loop, which the gain has to undo.",
            compute=lambda: value(key and key.inv()),
        ),
    ]
    follows = [Follows(loop.letter, lambda own: value(rest.gain(loop.converted(own))))]
    if is_number:
        number = None if key is None else key[0, 0]
        return ask.number("gain", number, ABOUT, weight=3, mistakes=mistakes, follows=follows)
    field = ask.matrix(
        "gain",
        key,
        ABOUT,
        fixed=Fixed(*system.D.T.shape),
        weight=3,
        mistakes=mistakes,
        follows=follows,
    )
    if key is None:
        return field
    judge = _WithOwnFeedback(system, loop, key)
    exact = Follows(loop.letter, lambda own: lambda gain: judge.error(own, gain).is_zero)
    return replace(field, check=Joint(("gain",), judge), follows=(*field.follows, exact))


def with_equilibria(system: System, loop: Loop, gain: Field) -> list[Field]:
    """The gain after the plant's equilibria, which show whether the output can be held at r."""
    n, key = system.n, hstack(system.A, system.B).kernel()

    def from_own(feedback: Matrix, basis: Matrix) -> Any:
        if basis.shape != key.shape or not resembles(basis, key):
            return NOTHING
        held = basis @ (system.C @ basis[:n, :]).inv()
        N = held[n:, :] + loop.converted(feedback) @ held[:n, :]
        return N[0, 0] if N.shape == (1, 1) else N

    about = "a basis of the equilibria, each with x above u"
    follows = (*gain.follows, Follows((loop.letter, "equilibria"), from_own))
    return after([ask.span("equilibria", key, about, weight=2)], replace(gain, follows=follows))
