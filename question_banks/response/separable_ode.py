"""A separable initial value problem, and the interval on which its solution exists."""

from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    ONE,
    TIME,
    ZERO,
    Interval,
    IntervalSet,
    Scalar,
    cos,
    derivative,
    exp,
    sign,
    sin,
)
from eigensheet.algebra.functions.domains import at, between, real_zeros, singularities
from eigensheet.algebra.scalars.forms import atoms, terms_of
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import require_typable
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.scalar_odes import X, reached, separation
from eigensheet.grader import ask
from eigensheet.grader.checks.intervals import Around
from eigensheet.grader.fields import NOTHING, Follows, Mistake
from eigensheet.question_banks.response import initial_values as ivp


def _is_neat(end: Scalar) -> bool:
    small = all(abs(m[0]) < 16 and c.denominator < 3 for m, c in terms_of(end).items())
    return small and all(atom.kind != "atan" for atom in atoms(end))


def _beyond_powers(rng: Stream, y: Scalar, r: int) -> Givens:
    """An exponential, a tangent or a logistic curve."""
    p, d, t0 = rng.nonzero(2) * rng.choice((ONE, 2 * TIME)), rng.integer(1, 3), rng.integer(0, 1)
    f, x0 = rng.choice(
        (
            (p * exp(rng.nonzero(2) * X), ZERO),
            (rng.nonzero(2) * (y * y + d * d), Fraction(r + rng.integer(-1, 1) * d)),
            (
                rng.nonzero(3) * y * (y - d),
                r + Fraction(rng.choice((-2, 2 * d + 2, 2 * d + 4, d)), 2),
            ),
        )
    )
    return {"f": f, "t0": Fraction(t0), "x0": x0}


def _cubic(rng: Stream, r: int, case: str) -> Givens:
    """The solution ends at a root of a cubic, one of whose roots is a small whole number."""
    size, c, y0 = rng.choice(((1, 2, 2), (2, 1, 2), (2, 4, 4), (1, 8, 4)))
    side, b = rng.sign(), rng.integer(-1, 1) if c < 4 else rng.integer(-3, 3)
    p = derivative((size + rng.sign() * TIME) * (TIME**2 + b * TIME + c), "t")
    if case == "boundary":
        return {"f": p / (X - r), "t0": ZERO, "x0": Fraction(r + side * y0)}
    return {"f": -side * p * (X - r) ** 2, "t0": ZERO, "x0": r + Fraction(side, size * c)}


def draw(rng: Stream, level: int, case: str) -> Givens:
    """x' = P'(t) (x - r)^k, which ends where (x - r)^(1 - k) has come down to zero."""
    r = rng.integer(-4, 4) if level > 1 or rng.chance() else 0
    t0, c, w = Fraction(rng.integer(-2, 2)), rng.nonzero(3), rng.integer(1, 2) * TIME
    if level == 1:
        P = c * TIME ** (2 if case == "global" or rng.chance() else 1)
    elif level == 2:
        P = c * TIME**2 + rng.nonzero(6) * TIME
    elif case != "global" and rng.chance(1, 3):
        return _cubic(rng, r, case)
    elif case != "boundary" and rng.chance(1, 3):
        return _beyond_powers(rng, X - r, r)
    else:
        P, t0 = rng.nonzero(6) * rng.choice((cos(w), sin(w), exp(rng.sign() * w))), ZERO
    higher = 3 if level > 1 else 2
    k = rng.choice({"global": (2, -1), "blow-up": (2, 2, higher), "boundary": (-1,)}[case])
    y0 = Fraction(rng.nonzero(5 if k < 0 else 3)) ** (-1 if k > 0 and rng.chance() else 1)
    ends = real_zeros(y0 ** (1 - k) + (1 - k) * (P - at(P, t0)), t0)
    require(bool(ends) == (case != "global") and all(map(_is_neat, ends)))
    require(all(at(derivative(P, "t"), end) for end in ends))
    return {"f": derivative(P, "t") * (X - r) ** k, "t0": t0, "x0": r + y0}


def solve(conventions: Conventions, f: Scalar, x0: Scalar, t0: Scalar = ZERO) -> Solution:
    found = separation(f, t0, x0)
    H, interval = found.H, IntervalSet((found.interval,), "t")
    require_typable(interval, "the interval of existence")

    def own_interval(x: Scalar) -> Any:
        """Only where x is a real attempt and ends somewhere, or any smooth function would do."""
        ends = singularities(x, t0)
        if not ends or not (ivp.solves(x, f, t0) or ivp.starts_at(x, t0, x0)):
            return NOTHING
        return IntervalSet((between([*ends, *singularities(found.p, t0)], t0),), "t")

    backwards = Mistake(
        "sign of an integral",
        "This solves the equation with the opposite sign on the right. Differentiate both of your "
        "antiderivatives to check their signs.",
        compute=lambda: H.inverse(-found.increase) if H else NOTHING,
    )
    pieces = Mistake(
        "several pieces",
        "A solution lives on one interval, the one that holds the initial time. What the formula "
        "gives beyond a gap is no part of it.",
        test=lambda typed: len(typed.intervals) > 1 and t0 in typed,
    )
    grows = found.stops and H and not (H.form == "power" and sign(H.numbers[1]) < 0)
    if limits := reached(found):
        grows = None in limits
    return Solution(
        "global" if found.interval == Interval() else "blow-up" if grows else "boundary",
        [
            ask.function_on(
                "x",
                found.x,
                "the solution x, as a function of t",
                Around(found.interval, t0),
                weight=3,
                mistakes=(ivp.initial_value_missed(f, t0, x0), backwards),
            ),
            ask.range(
                "interval",
                interval,
                "the largest interval of t on which the solution exists",
                weight=2,
                mistakes=pieces,
                follows=Follows("x", own_interval),
            ),
        ],
        {"found": found} | ({"limits": limits} if limits else {}),
        {"f": f, "t0": t0, "x0": x0},
    )


FAMILY = Family(
    id="separable-ode",
    title="A separable differential equation",
    topic="Time response",
    cases=("global", "blow-up", "boundary"),
    givens=(ivp.F, ivp.T0, ivp.X0),
    draw=draw,
    solve=solve,
    effort={1: (16, 30), 2: (23, 42), 3: (27, 54)},
    largest=100,
)
