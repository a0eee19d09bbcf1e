"""What the regulator and its dual, the Kalman filter, share: draws, conditions and fields."""

from math import isqrt

from eigensheet.algebra import (
    Matrix,
    Poly,
    ProblemError,
    all_roots,
    charpoly,
    companion,
    decided,
    diag,
    eigenvalues,
    imag,
    is_hurwitz,
    leading_minors,
    sign,
    uncontrollable_polynomial,
)
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Solution
from eigensheet.generator.randomness import Redraw, Stream, require
from eigensheet.generator.steps.riccati import Riccati, riccati
from eigensheet.grader import ask
from eigensheet.grader.fields import Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed

CASES = ("real-poles", "complex-poles")
LARGEST_WEIGHT = 36
EFFORT = {1: (41, 76), 2: (56, 104), 3: (125, 200)}


def _closed_loop(rng: Stream, n: int, case: str) -> list[int]:
    """The coefficients of a stable polynomial with whole or Gaussian roots, constant term first."""
    if case == "real-poles":
        x, y = rng.integer(1, 3), rng.integer(1, 5 if n == 2 else 3)
        low, high = x * y, x + y
    else:
        x, y = rng.integer(1, 3), rng.integer(1, 2)
        low, high = x * x + y * y, 2 * x
    z = rng.integer(1, 2)
    return [low, high, 1] if n == 2 else [low * z, low + high * z, high + z, 1]


def _squared(p: list[int]) -> list[int]:
    """|p(jw)|^2 in powers of w^2, without the highest."""
    q = [0, *p]
    return [q[k + 1] ** 2 - (2 * q[k] * q[k + 2] if k else 0) for k in range(len(p) - 1)]


def draw_regulator(rng: Stream, level: int, case: str) -> tuple[Matrix, Matrix, Matrix, Matrix]:
    """A, B, Q and R, with a whole P.

    In companion form, with R = 1, the diagonal of Q that turns the open-loop polynomial a into the
    closed-loop polynomial d holds the coefficients of |d(jw)|^2 - |a(jw)|^2.
    """
    n = 3 if level == 3 else 2
    d = _closed_loop(rng, n, case)
    for _ in range(40):
        a = [*(rng.integer(-5, 5) for _ in range(n)), 1]
        q = [x - y for x, y in zip(_squared(d), _squared(a), strict=True)]
        if (
            q[0] > 0 <= min(q)
            and sum(q) > 3
            and max(q) <= 24
            and all(a[k] != d[k] for k in range(n))
        ):
            break
    else:
        raise Redraw
    require(q[-1] != d[-2] - a[-2])  # Or P could be Q itself.
    b, weight = rng.choice(((1, 1), (1, 2), (1, 3), (2, 1), (2, 2)))
    most = LARGEST_WEIGHT // weight
    require(max(q) <= most)
    Q = [[x * (i == j) for j in range(n)] for i, x in enumerate(q)]
    if n == 2:
        reach = min(isqrt(q[0] * q[1]), 4 if level == 1 else 6)
        Q[0][1] = Q[1][0] = rng.integer(-reach, reach)
    T = diag(1, rng.sign()) if level == 1 else _basis(rng, Q, most)
    inverse = T.inv()
    A = inverse @ companion(Poly(a)) @ T
    require(max(map(abs, A.entries)) < 10 and (level != 2 or all(A.diagonal)))
    return A, inverse.columns[-1] * b, T.T @ Matrix(Q) @ T * weight, Matrix([[weight * b * b]])


def _basis(rng: Stream, Q: list[list[int]], most: int) -> Matrix:
    """A unimodular change that hides the companion form, and in which Q stays small."""
    states = range(len(Q))
    for _ in range(20):
        columns = [[int(i == j) for i in states] for j in states]
        i, j = rng.sample(states, 2)
        for target, source in ((i, j), (j, i)) if len(Q) == 2 else ((i, j),):
            k = rng.nonzero(2 if len(Q) == 2 else 1)
            columns[target] = [columns[target][r] + k * columns[source][r] for r in states]
        if all(sum(v[r] * Q[r][c] * v[c] for r in states for c in states) <= most for v in columns):
            signs = diag(*(rng.sign() for _ in states))
            return Matrix(rng.shuffled(columns)).T @ signs if len(Q) == 2 else Matrix(columns).T
    raise Redraw


def _check_weights(Q: Matrix, R: Matrix, names: tuple[str, str]) -> None:
    for M, name in zip((Q, R), names, strict=True):
        if M != M.T:
            raise ProblemError(f"{name} must be symmetric.")
    verdicts = (
        decided(lambda: all(sign(c) >= 0 for c in charpoly(-Q).coefficients)),
        decided(lambda: all(sign(minor) > 0 for minor in leading_minors(R))),
    )
    for name, word, verdict in zip(names, ("semidefinite", "definite"), verdicts, strict=True):
        if verdict is None:
            raise ProblemError(
                f"{name} must be positive {word} for all values of the letters. Declare them "
                "positive in symbols, as in q > 0."
            )
        if not verdict:
            raise ProblemError(f"{name} must be positive {word}, and it is not.")


def _riccati_field(found: Riccati) -> Field:
    A, S, Q = found.A, found.S, found.Q
    mistakes = [
        Mistake(
            "not stabilizing",
            "This solves the Riccati equation, but the loop that it gives is not asymptotically "
            "stable. Look again at each place where you chose between two roots.",
            test=lambda P: (A.T @ P + P @ A - P @ S @ P + Q).is_zero,
        ),
        Mistake(
            "transposed equation",
            "This solves the equation with A and Aᵀ exchanged. Check on which side of P each is.",
            test=lambda P: (A @ P + P @ A.T - P @ S @ P + Q).is_zero,
        ),
        Mistake(
            "inverse forgotten",
            "The quadratic term holds the inverse of R, not R itself.",
            compute=lambda: riccati(A, found.B, Q, found.R.inv()).P,
        ),
    ]
    about = "the stabilizing solution of the Riccati equation"
    return ask.matrix(
        "P", found.P, about, fixed=Fixed(*A.shape, symmetric=True), weight=4, mistakes=mistakes
    )


def solution(
    A: Matrix, B: Matrix, Q: Matrix, R: Matrix, conventions: Conventions, *, dual: bool
) -> Solution:
    """The regulator for (A, B) or, if `dual`, the filter for their transposes."""
    if dual:
        name, weights, loop = conventions.observer_gain, ("Qw", "Rv"), "filter"
        about = "the Kalman gain"
        other_sign = f"This is the gain for A + {name}C. Here the error follows A - {name}C."
        refusal = "(A, C) is not detectable, so no filter has a stable error."
    else:
        name, weights, loop = conventions.gain, ("Qx", "R"), "closed loop"
        law = conventions.feedback.replace("=", " = ")
        about = f"the optimal gain, with {law}"
        other_sign = (
            f"This is the gain for the opposite sign convention. Here the feedback is {law}."
        )
        refusal = "(A, B) is not stabilizable, so no feedback makes the loop stable."
    _check_weights(Q, R, weights)
    if not is_hurwitz(uncontrollable_polynomial(A, B)):
        raise ProblemError(refusal)
    found = riccati(A, B, Q, R)

    def converted(K: Matrix) -> Matrix:
        """From the regulator's K to the student's gain, or back."""
        return K.T if dual else K * -conventions.feedback_sign

    gain, no_inverse = (
        converted(found.K),
        f"The gain holds the inverse of {weights[1]} as a factor.",
    )
    slips = [
        Mistake("other sign convention", other_sign, -gain),
        Mistake("R forgotten", no_inverse, converted(R @ found.K)),
    ]
    open_loop = Mistake(
        "open loop",
        "These are the eigenvalues of A itself. The gain moves them.",
        compute=lambda: eigenvalues(A),
    )
    from_P = Follows("P", lambda P: converted(R.inv() @ B.T @ (P.T if dual else P)))
    from_gain = Follows(name, lambda K: all_roots(charpoly(A - B @ converted(K))))
    poles = f"the poles of the {loop}, with repeats"
    fields = [
        _riccati_field(found),
        ask.matrix(
            name, gain, about, fixed=Fixed(*gain.shape), weight=2, mistakes=slips, follows=from_P
        ),
        ask.multiset(
            "poles",
            found.poles,
            poles,
            fixed=Fixed(A.nrows),
            weight=2,
            mistakes=open_loop,
            follows=from_gain,
        ),
    ]
    return Solution(
        CASES[any(map(imag, found.poles))], fields, {"found": found}, roots_may_be_complex=True
    )
