"""From an input-output differential equation to a transfer function and a state-space model."""

from dataclasses import replace

from eigensheet.algebra import Matrix, Poly, ProblemError, RatFunc, Scalar
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.differential_equation import EXAMPLE, Equation, read_equation
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import MAX_DEGREE, Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.realization import companion_form, split
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.realizations.forms import FORM, held_to, in_form

Coefficients = tuple[Scalar, ...]


def draw(rng: Stream, level: int, case: str) -> Givens:
    def polynomial(degree: int, lead: int, bound: int) -> Poly:
        return Poly([*(rng.nonzero(bound) for _ in range(degree)), lead])

    n, shared = level + 1, int(case == "common-factor")
    degree = {"plain-input": 0, "input-derivatives": rng.integer(max(n - 2, 1), n - 1)}.get(case, n)
    factor = polynomial(shared, 1, 2)
    bound = 3 if shared else 5
    left = polynomial(n - shared, 1, bound) * factor
    right = polynomial(degree - shared, rng.nonzero(3 if degree == n else 9), bound) * factor
    require(left.gcd(right) == factor)
    # A leading coefficient to divide by makes up for the long division that is not needed.
    scale = 1 if degree == n else rng.integer(2, 3)
    return {"equation": Equation(left * scale, right)}


def _stated(equation: Equation | None, y: Coefficients | None, u: Coefficients | None) -> Equation:
    if equation is None and y and u:
        equation = Equation(Poly(y[::-1]), Poly(u[::-1]))
    elif equation is None or y or u:
        raise ProblemError(
            "Give either `equation`, or the lists `y` and `u` of its coefficients with the highest "
            f"derivative first. {EXAMPLE}"
        )
    if not 1 <= equation.left.degree <= MAX_DEGREE:
        raise ProblemError(
            f"the highest derivative of y must be of an order from 1 to {MAX_DEGREE}."
        )
    if not equation.right:
        raise ProblemError(
            "the input u does not occur in the equation, so there is nothing to realize."
        )
    if equation.right.degree > equation.left.degree:
        raise ProblemError(
            "u has a higher derivative than y, so the transfer function is improper and has no "
            "state-space realization. The family realization takes improper functions."
        )
    return equation


def solve(
    conventions: Conventions,
    equation: Equation | None = None,
    y: Coefficients | None = None,
    u: Coefficients | None = None,
    form: str | None = None,
) -> Solution:
    equation = _stated(equation, y, u)
    left, right = equation.left, equation.right
    G, common = Matrix([[RatFunc(right, left)]]), left.gcd(right)
    plain = companion_form(G, conventions.companion)
    named = in_form(G, form, conventions.companion) if form else None
    case = "input-derivatives" if right.degree else "plain-input"
    case = "feedthrough" if right.degree == left.degree else case
    mistakes = [
        Mistake(
            "upside down",
            "This is U(s)/Y(s). The transfer function is the output over the input.",
            compute=lambda: RatFunc(left, right),
        ),
        Mistake(
            "input derivatives dropped",
            "The derivatives of u count too: each becomes a power of s in the numerator.",
            compute=lambda: RatFunc(Poly([right[0]]), left),
        ),
        Mistake(
            "coefficients reversed",
            "The kth derivative becomes s^k, so the highest derivative gives the highest power.",
            compute=lambda: RatFunc(*(Poly(p.coefficients[::-1]) for p in (right, left))),
        ),
    ]
    *triple, D = held_to(form, ask.realization(G, (named or plain).system, follows="G"), G)
    return Solution(
        "common-factor" if common.degree else case,
        [
            ask.transfer(
                "G",
                G,
                "the transfer function from u to y",
                fixed=Fixed(*G.shape),
                weight=2,
                mistakes=mistakes,
            ),
            *triple,
            replace(D, weight=0.5),
        ],
        {"G": G, "common": common, "parts": split(G), "form": plain, "named": named},
        {"equation": equation} | ({"form": form} if form else {}),
    )


FAMILY = Family(
    id="ode-realization",
    title="Realizing a differential equation",
    topic="Realizations",
    cases=("plain-input", "input-derivatives", "feedthrough", "common-factor"),
    givens=(
        Given("equation", optional=True, read=read_equation, write=str),
        Given("y", kinds.VECTOR, optional=True),
        Given("u", kinds.VECTOR, optional=True),
        FORM,
    ),
    draw=draw,
    solve=solve,
    effort={1: (11, 19), 2: (16, 28), 3: (22, 38)},
    largest=60,
)
