"""The regulator and the Kalman filter, whose conditions the families have already checked."""

from __future__ import annotations

from types import SimpleNamespace

import numpy as np

from eigensheet.algebra import Matrix, Poly, ProblemError, Scalar, blocks, charpoly, eye
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Solution
from eigensheet.grader import ask
from eigensheet.grader.fields import Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.computed import fields, numbers
from eigensheet.question_banks.computed.exercise import exercise
from eigensheet.question_banks.computed.modal import Modal
from eigensheet.question_banks.computed.numbers import Array, Root, mp
from eigensheet.question_banks.design.regulators import CASES


def riccati(A: Matrix, S: Matrix, Q: Matrix) -> tuple[Array, list[Root]]:
    """P with A'P + PA - PSP + Q = 0, and the poles of A - SP, which are stable.

    With d the polynomial of the poles, the columns of [I; P] span the kernel of d(H).
    """
    n, H = A.nrows, blocks([[A, -S], [-Q, -A.T]])
    squares = numbers.roots(Poly(charpoly(H).coefficients[::2]))
    poles = numbers.in_order([Root(-mp.sqrt(z.value), z.times) for z in squares])
    if not all(pole.side for pole in poles):
        raise ProblemError(
            "the Riccati equation has no stabilizing solution, because A has an eigenvalue on the "
            "imaginary axis whose mode gets no weight from Q."
        )
    d = np.array([mp.one])
    for pole in poles:
        for _ in range(pole.times):
            d = np.append(0, d) - np.append(d, 0) * pole.value
    power, whole = eye(2 * n), numbers.identity(2 * n) * mp.re(d[0])
    for c in d[1:]:
        power = power @ H
        whole = whole + numbers.array(power) * mp.re(c)
    return numbers.solved(whole[:, n:], -whole[:, :n]), poles


def _solution(
    A: Matrix, B: Matrix, Q: Matrix, R: Matrix, conventions: Conventions, *, dual: bool
) -> Solution:
    law = conventions.feedback.replace("=", " = ")
    name = conventions.observer_gain if dual else conventions.gain
    sign, to_gain = 1 if dual else -conventions.feedback_sign, R.inv() @ B.T
    P, poles = riccati(A, B @ to_gain, Q)
    K = numbers.array(to_gain) @ P
    gain = K.T if dual else K * sign

    def from_P(own: Matrix) -> Matrix:
        return own @ to_gain.T if dual else to_gain @ own * sign

    def from_gain(own: Matrix) -> list[Scalar]:
        closed = A - B @ (own.T if dual else own * sign)
        return [fields.from_float(z) for z in np.linalg.eigvals(fields.floats(closed).real)]

    other_sign = Mistake(
        "other sign convention",
        "This is the gain for the opposite sign convention. "
        + (f"Here the error follows A - {name}C." if dual else f"Here the feedback is {law}."),
        compute=lambda: numbers.key_matrix(-gain),
    )
    open_loop = Mistake(
        "open loop",
        "These are the eigenvalues of A itself. The gain moves them.",
        compute=lambda: Modal(A).values,
    )
    closed_loop = ask.multiset(
        "poles",
        numbers.with_repeats(poles),
        f"the poles of the {'filter' if dual else 'closed loop'}, with repeats",
        fixed=Fixed(A.nrows),
        weight=2,
        mistakes=open_loop,
        follows=Follows(name, from_gain),
    )
    of_P = "the stabilizing solution of the Riccati equation"
    of_gain = "the Kalman gain" if dual else f"the optimal gain, with {law}"
    asked = [
        fields.matrix("P", P, of_P, fixed=Fixed(*A.shape, symmetric=True), weight=4),
        fields.matrix(
            name, gain, of_gain, weight=2, mistakes=other_sign, follows=Follows("P", from_P)
        ),
        fields.to_four_digits(closed_loop),
    ]
    filtering = {"P": "covariance", name: "kalman", "poles": "filter"}
    return exercise(
        CASES[any(mp.im(pole.value) for pole in poles)],
        asked,
        {"A": A.T, "C": B.T, "Qw": Q, "Rv": R} if dual else {"A": A, "B": B, "Qx": Q, "R": R},
        topics=filtering if dual else {"poles": "closed-loop"},
        found=SimpleNamespace(method="Computer"),
    )


def lqr(conventions: Conventions, A: Matrix, B: Matrix, Qx: Matrix, R: Matrix) -> Solution:
    return _solution(A, B, Qx, R, conventions, dual=False)


def kalman_filter(
    conventions: Conventions, A: Matrix, C: Matrix, Qw: Matrix, Rv: Matrix
) -> Solution:
    return _solution(A.T, C.T, Qw, Rv, conventions, dual=True)
