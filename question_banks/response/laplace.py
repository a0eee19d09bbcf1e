"""The Laplace transform from the table, and its inverse by partial fractions."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import factorial
from typing import Any

from eigensheet.algebra import (
    ZERO,
    Poly,
    ProblemError,
    RatFunc,
    Scalar,
    as_ratfunc,
    exp,
    imag,
    roots,
    sympy_text,
    typed,
)
from eigensheet.generator import steps
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import MAX_DEGREE, Given
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.laplace import (
    Delayed,
    S,
    TableEntry,
    by_delay,
    delayed,
    table_entries,
)
from eigensheet.generator.steps.time_response import at_start, modes_in, normal
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import Field, Mistake
from eigensheet.grader.marking import mark
from eigensheet.grader.reading import read_value

WITH_DELAYS = kinds.Kind("scalar", "function", "s")


def _signal(rng: Stream, level: int) -> Scalar:
    def term(power: int, rate: int, wave: str = "") -> Scalar:
        frequency = Fraction(rng.integer(1, 4) if wave else 0)
        return TableEntry(Fraction(rng.nonzero(4)), power, Fraction(rate), frequency, wave).signal

    a, b = rng.sample((-4, -3, -2, -1, 1, 2), 2)
    one, other = rng.shuffled(("sin", "cos"))
    if level == 1:
        return term(rng.integer(1, 3), 0) + term(0, a) + term(0, 0, one)
    damped = term(rng.integer(1, 3), a) + term(0, b, one)
    return damped + (term(rng.integer(0, 2), 0) if level == 2 else term(1, 0, other))


def draw(rng: Stream, level: int, case: str) -> Givens:
    s = Poly.variable()
    a, b, c, d = (s - pole for pole in rng.sample(range(-4, 3), 4))
    q = (s + rng.integer(0, 2)) ** 2 + rng.integer(1, 3) ** 2
    denominators = {
        "simple-poles": ([a, b], [a, b, c], [a, b, c, d]),
        "repeated-pole": ([a, a], [a, a, b], [a, a, *rng.choice(([a, b], [b, b]))]),
        "complex-poles": ([q], [a, q], [a, rng.choice((a, b)), q]),
        "polynomial-part": ([a, b], rng.choice(([a, b, c], [a, a, b])), [a, b, q]),
    }[case][level - 1]
    F, below = RatFunc.of(rng.nonzero(3) if case == "polynomial-part" else 0), s**0
    for k, factor in enumerate(denominators):
        below *= factor
        top = Poly(rng.nonzero(5 if level == 1 else 3) for _ in range(factor.degree))
        F += top / factor ** denominators[: k + 1].count(factor)
    require(F.den == below and all(abs(x) <= 40 for x in F.num.coefficients))  # type: ignore[arg-type]
    return {"f": _signal(rng, level), "F": F}


def _transform(parts: Sequence[Delayed]) -> Field:
    terms = [(entry, exp(-part.delay * S)) for part in parts for entry in part.entries]
    rational = all(entry.is_rational and lag == 1 for entry, lag in terms)

    def total(change: Callable[[TableEntry], TableEntry]) -> Any:
        moved = [(change(entry), lag) for entry, lag in terms]
        if rational:
            return sum((RatFunc(e.numerator, e.denominator) for e, _ in moved), RatFunc.of(0))
        return sum((lag * e.numerator.expr() / e.denominator.expr() for e, lag in moved), ZERO)

    kind = kinds.RATIONAL if rational else WITH_DELAYS
    swapped = {"sin": "cos", "cos": "sin"}
    mistakes = [
        Mistake(
            "shift sign flipped",
            "A factor e^(at) replaces s by s - a. Check the sign of each shift.",
            compute=lambda: total(lambda e: replace(e, rate=-e.rate)),
        ),
        Mistake(
            "factorial forgotten",
            "The transform of t^k has k! in its numerator.",
            compute=lambda: total(
                lambda e: replace(e, coefficient=e.coefficient / factorial(e.power))
            ),
        ),
        Mistake(
            "sine and cosine swapped",
            "The transform of a cosine has s in its numerator, and that of a sine the frequency.",
            compute=lambda: total(lambda e: replace(e, wave=swapped.get(e.wave, e.wave))),
        ),
    ]
    about = "the Laplace transform of f, in s"
    field = ask.equal("transform", total(lambda e: e), about, kind, weight=2, mistakes=mistakes)
    is_small = rational and field.key.den.degree <= MAX_DEGREE
    if not is_small and mark([field], {field.name: typed(field.key)})[field.name].score < 1:
        raise ProblemError("the transform of f is too long to be marked. Give f fewer terms.")
    return field


def _inverse(g: Scalar) -> Field:
    def slipped(change: Callable[[TableEntry], Scalar]) -> Scalar:
        terms = ((entry, part.delay) for part in table_entries(g) for entry in part.entries)
        return sum((delayed(entry.signal * change(entry), delay) for entry, delay in terms), ZERO)

    mistakes = [
        Mistake(
            "frequency not divided out",
            "The transform of sin(bt) has b in its numerator, so divide by b on the way back.",
            compute=lambda: slipped(lambda e: e.frequency if e.wave == "sin" else Fraction(1)),
        ),
        Mistake(
            "factorial forgotten",
            "The transform of t^k has k! in its numerator, so divide by k! on the way back.",
            compute=lambda: slipped(lambda e: Fraction(factorial(e.power))),
        ),
    ]
    about = "the inverse transform g(t), with any impulse delta(t)"
    return ask.signal("inverse", g, about, weight=3, mistakes=mistakes)


def _case(parts: Sequence[RatFunc]) -> str:
    if any(F.num.degree >= F.den.degree for F in parts):
        return "polynomial-part"
    poles = [roots(F.den) for F in parts]
    if any(imag(pole) for each in poles for pole in each):
        return "complex-poles"
    return "repeated-pole" if any(len(set(each)) < len(each) for each in poles) else "simple-poles"


def solve(
    conventions: Conventions, f: Scalar | None = None, F: RatFunc | Scalar | None = None
) -> Solution:
    if f is None and F is None:
        raise ProblemError(
            "The givens lack f(t) to transform and F(s) to invert; give one or both."
        )
    if f is not None and any(mode.power > MAX_DEGREE for mode in modes_in(normal(f))):
        raise ProblemError(f"a power of t in f is above the limit of {MAX_DEGREE}.")
    parts = () if f is None else table_entries(normal(f))
    rational = {} if F is None else by_delay(F)
    inversions = [(delay, steps.inversion(part)) for delay, part in rational.items()]
    g = sum((delayed(found.value, delay) for delay, found in inversions), ZERO)
    return Solution(
        _case(list(rational.values())),
        [*([] if f is None else [_transform(parts)]), *([] if F is None else [_inverse(g)])],
        {
            "parts": parts,
            "inversions": inversions,
            "initial": [at_start(x) for x in (normal(f or ZERO), g)],
        },
    )


def _read(text: str) -> RatFunc | Scalar | None:
    F = read_value(text, WITH_DELAYS)
    if F is None:
        return None
    if any(max(part.num.degree, part.den.degree) > MAX_DEGREE for part in by_delay(F).values()):
        raise ProblemError(f"its degree is above the limit of {MAX_DEGREE}")
    rational = as_ratfunc(F, "s")
    return F if rational is None else rational


def _write(F: RatFunc | Scalar) -> str:
    return " + ".join(
        f"{sympy_text(exp(-delay * S))}*({sympy_text(part)})" if delay else sympy_text(part)
        for delay, part in by_delay(F).items()
    )


FAMILY = Family(
    id="laplace",
    title="Laplace transforms",
    topic="Time response",
    cases=("simple-poles", "repeated-pole", "complex-poles", "polynomial-part"),
    givens=(
        Given("f", kinds.TIME, optional=True),
        Given("F", WITH_DELAYS, optional=True, read=_read, write=_write),
    ),
    draw=draw,
    solve=solve,
    effort={1: (19, 33), 2: (30, 50), 3: (42, 72)},
    largest=150,
)
