"""The values of a parameter for which a polynomial is stable."""

from eigensheet.algebra import Matrix, Poly, ProblemError, RatFunc, as_poly, is_hurwitz, real_roots
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.parameters import stable_range, where_signed
from eigensheet.generator.steps.routh import routh_table
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Mistake
from eigensheet.question_banks.stability.polynomial_given import polynomial_given

k = Poly.variable("k")
SLOPES = {
    "empty": [(1, 0, 3), (0, 1, 4), (1, -1, 0), (-1, 0, -3), (0, -1, 1), (1, 0, 4)],
    "bounded": [(0, 0, 1), (0, 0, 2), (1, -1, 0), (1, 0, -1), (0, -1, 1), (-1, 1, 1)],
    "half-line": [(1, 0, 0), (0, 1, 0), (1, 1, 0), (0, 2, 1), (1, 0, 1), (1, 1, 1)],
}


def _cubic(rng: Stream, level: int, case: str) -> list[Poly]:
    """w, v, u and c in c s^3 + u s^2 + v s + w, which is stable if uv > cw and all are positive."""
    c = Poly([rng.integer(1, 3 if level == 2 else 2)], "k")
    if case == "two-pieces":
        first = rng.integer(-6, 5)
        u, v = (k - first + rng.integer(1, 4) for _ in range(2))
        w = u * v - (k - first) * (k - first - rng.integer(1, 5)) + rng.integer(0, level - 1)
        return [w, c * v, u, c]
    low = -7 if case == "empty" else -2
    u, v, w = (
        slope * k + (rng.integer(low, 9) if slope else rng.integer(1, 7))
        for slope in rng.choice(SLOPES[case])
    )
    return [w, v, u, c + k if level == 3 and rng.chance(1, 3) else c]


def draw(rng: Stream, level: int, case: str) -> Givens:
    coefficients = _cubic(rng, level, case)
    lines = Matrix([c[0], c[1]] for c in coefficients).integers() or []
    samples = ([a + b * x for a, b in lines] for x in range(-12, 30))
    # Positive coefficients must not be enough, or the table would have nothing to add.
    require(any(min(w, v, u, c) > 0 and u * v < c * w for w, v, u, c in samples))
    for _ in range(level - 1):  # A further row on top of the table leaves the range as it is.
        ratio, n = rng.choice((1, 1, 2, 3) if level == 2 else (1, 1, 2)), len(coefficients)
        coefficients.append(0 * k)
        for i in range(n, 0, -2):
            coefficients[i] += ratio * coefficients[i - 1]
    require(all(coefficients))
    for x in real_roots(coefficients[-1]):  # Textbooks differ on a stable one of lower degree.
        require(not is_hurwitz(Poly(c(x) for c in coefficients)))
    return {"p": Poly(c.expr() for c in coefficients)}


def solve(conventions: Conventions, p: Poly) -> Solution:
    coefficients = [c for x in p.coefficients if (c := as_poly(x, "k")) is not None]
    if len(coefficients) <= p.degree:
        raise ProblemError("each coefficient must be a polynomial in k; clear the denominators")
    if p.degree < 1:
        raise ProblemError("p does not depend on s, so it has no roots to locate")
    found = stable_range(coefficients)
    value = found.value
    if len(value.intervals) == 1:
        case = "bounded" if len(value.ends) == 2 else "half-line"
    else:
        case = "two-pieces" if value.intervals else "empty"
    mistakes = [
        Mistake(
            "coefficients only",
            "Positive coefficients are necessary, but from degree 3 on they are not enough.",
            compute=lambda: (
                where_signed([RatFunc(c) for c in coefficients], 1) if p.degree > 2 else NOTHING
            ),
        ),
        Mistake(
            "last row forgotten",
            "The last row of the table, the constant term, gives a condition too.",
            compute=lambda: where_signed(found.column[:-1], 1),
        ),
    ]
    field = ask.range("range", value, "the real k for which p is stable", mistakes=mistakes)
    return Solution(
        case, [field], {"found": found, "check": lambda: routh_table(found.at(found.sample))}
    )


FAMILY = Family(
    id="routh-parameter",
    title="Stability with a parameter",
    topic="Stability",
    cases=("empty", "bounded", "half-line", "two-pieces"),
    givens=(polynomial_given("k"),),
    draw=draw,
    solve=solve,
    effort={1: (9, 17), 2: (15, 27), 3: (18, 33)},
    largest=120,
)
