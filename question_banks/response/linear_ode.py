"""The initial value problem x' = a(t) x + b(t), by the integrating factor."""

from collections.abc import Callable
from fractions import Fraction

from eigensheet.algebra import (
    TIME,
    ZERO,
    Interval,
    ProblemError,
    Scalar,
    cos,
    derivative,
    exp,
    log,
    sin,
    substitute,
    variables_in,
)
from eigensheet.algebra.functions.domains import local, reduced
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given, optional
from eigensheet.generator.randomness import Stream
from eigensheet.generator.steps.scalar_odes import X, variation
from eigensheet.grader import ask
from eigensheet.grader.checks.intervals import Around
from eigensheet.grader.fields import Follows, Mistake
from eigensheet.grader.kinds import FUNCTION
from eigensheet.question_banks.response import initial_values as ivp


def draw(rng: Stream, level: int, case: str) -> Givens:
    t, k, c, d, t0 = TIME, rng.nonzero(3), rng.nonzero(6), rng.nonzero(6), 0
    m, n = rng.sample(range(-2, 4), 2)
    a: Scalar
    if case == "constant":
        a, w = Fraction(k), rng.integer(1, 2)
        wave = (k * k + w * w) * rng.sign() * rng.choice((cos, sin))(w * t)
        b = (c * exp(m * t), c * t * exp(m * t) + d, wave + c * t * exp(m * t))[level - 1]
    elif case == "singular":
        a, t0 = k / t, rng.choice((1, 1, -1, 2)) if level < 3 else 1
        b = (c * t**m, c * t**m + d * t**n, c * t**m * log(t) + d * t**n)[level - 1]
    else:
        wave = k * rng.choice((cos(t) - 1, sin(t)))
        F = (k * t * t, k * t * t + m * t, wave)[level - 1]
        a = derivative(F, "t")
        b = c * a / k + (ZERO, d * t ** (n % 3), d * t ** (n % 3) + m * t**3)[level - 1] * exp(F)
    return {"a": a, "b": b, "t0": Fraction(t0), "x0": Fraction(rng.integer(-6, 6))}


def solve(
    conventions: Conventions,
    x0: Scalar,
    a: Scalar | None = None,
    b: Scalar = ZERO,
    f: Scalar | None = None,
    t0: Scalar = ZERO,
) -> Solution:
    if f is not None and a is None and not b:
        a = reduced(derivative(f, "x"))
        if "x" in variables_in(a):
            raise ProblemError(f"{f} is not linear in x.")
        b = reduced(substitute(f, {"x": 0}))
    elif f is not None or a is None:
        raise ProblemError("give either a and b, for x' = a x + b, or the whole right-hand side f.")
    found, rate = variation(a, b, t0, x0), a
    around = Around(found.interval, t0)

    def integrates(factor: Scalar, forcing: Scalar) -> Callable[[Scalar], bool]:
        """Whether (factor x)' is this forcing, from the right initial value."""
        return lambda x: (
            ivp.starts_at(x, t0, x0)
            and derivative(local(factor * x, t0), "t") == local(forcing, t0)
        )

    factor_slips = (
        Mistake(
            "sign of the exponent",
            "This is the reciprocal of an integrating factor. Bring the term in x to the left "
            "side first, and mind its sign.",
            compute=lambda: 1 / found.factor,
        ),
        Mistake(
            "coefficient not integrated",
            "The coefficient of x depends on t, so it has to be integrated, not multiplied by t.",
            compute=lambda: exp(-rate * TIME),
        ),
    )
    one_sided = Mistake(
        "factor on one side",
        "The integrating factor multiplies both sides, so it belongs under the integral too.",
        test=integrates(found.factor, b),
    )
    smooth = "smooth" if variables_in(a) else "constant"
    return Solution(
        smooth if found.interval == Interval() else "singular",
        [
            ask.function_on(
                "factor",
                found.factor,
                "an integrating factor, as a function of t",
                around,
                scaled=True,
                weight=2,
                mistakes=factor_slips,
            ),
            ask.function_on(
                "x",
                found.x,
                "the solution x, as a function of t",
                around,
                weight=3,
                mistakes=(ivp.initial_value_missed(a * X + b, t0, x0), one_sided),
                follows=Follows("factor", lambda factor: integrates(factor, factor * b)),
            ),
        ],
        {"found": found},
        {"a": a, "b": b, "t0": t0, "x0": x0},
    )


FAMILY = Family(
    id="linear-ode",
    title="A linear differential equation",
    topic="Time response",
    cases=("constant", "smooth", "singular"),
    givens=(
        *(Given(name, FUNCTION, optional=True, numbers="real") for name in "ab"),
        optional(ivp.F),
        ivp.T0,
        ivp.X0,
    ),
    draw=draw,
    solve=solve,
    effort={1: (11, 21), 2: (18, 34), 3: (24, 44)},
    largest=60,
)
