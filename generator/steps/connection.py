"""Two systems in series, in parallel or in a feedback loop."""

from dataclasses import dataclass

from eigensheet.algebra import (
    Matrix,
    ProblemError,
    RatFunc,
    System,
    assume_nonzero,
    diag,
    eye,
    vstack,
)

LOOP_SIGNS = {"feedback": -1, "positive-feedback": 1}
KINDS = ("series", "parallel", *LOOP_SIGNS)


def connected(G1: Matrix, G2: Matrix, kind: str) -> Matrix:
    """In series G1 comes first. In a loop G2 is in the return path."""
    fitting = {"series": (G2.nrows, G1.nrows), "parallel": G1.shape}.get(kind, G1.shape[::-1])
    if G2.shape != fitting:
        raise ProblemError(
            f"G1 is {G1.nrows}×{G1.ncols}, so for a {kind} connection G2 must be "
            f"{fitting[0]}×{fitting[1]}, and it is {G2.nrows}×{G2.ncols}."
        )
    if kind not in LOOP_SIGNS:
        return (G2 @ G1 if kind == "series" else G1 + G2).map(RatFunc.of)
    difference = (eye(G1.ncols) - G2 @ G1 * LOOP_SIGNS[kind]).map(RatFunc.of)
    determinant = RatFunc.of(difference.det())
    if not determinant or determinant.num.degree < determinant.den.degree:
        raise ProblemError(
            f"the loop is not well posed: I {'+' if kind == 'feedback' else '-'} G2 G1 is singular "
            "at s = ∞, so the state and the input do not determine the signals in the loop."
        )
    assume_nonzero(determinant.num.lead)
    return (G1 @ difference.inv()).map(RatFunc.of)


@dataclass(frozen=True)
class Wiring:
    """The inputs u1 and u2 of the parts, as rows of coefficients of (x1, x2, u), and the whole."""

    u1: Matrix
    u2: Matrix
    system: System


def wired(first: System, second: System, kind: str) -> Wiring:
    n = first.n + second.n
    unit = eye(n + first.D.ncols)
    u1 = unit[n:, :]
    free1, free2 = first.C @ unit[: first.n, :], second.C @ unit[first.n : n, :]
    if sign := LOOP_SIGNS.get(kind):
        difference = eye(first.D.ncols) - second.D @ first.D * sign
        u1 = difference.inv() @ (u1 + (free2 + second.D @ free1) * sign)
    y1 = free1 + first.D @ u1
    u2 = u1 if kind == "parallel" else y1
    y2 = free2 + second.D @ u2
    y = y1 + y2 if kind == "parallel" else y2 if kind == "series" else y1
    driven = vstack(first.B @ u1, second.B @ u2)
    A = diag(first.A, second.A) + driven[:, :n]
    return Wiring(u1, u2, System(A, driven[:, n:], y[:, :n], y[:, n:]))
