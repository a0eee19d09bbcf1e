"""The Nyquist criterion: crossings of the real axis, encirclements, and the stabilizing gains."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from eigensheet.algebra import ZERO, Interval, IntervalSet, Poly, ProblemError, RatFunc, Scalar
from eigensheet.algebra.systems import feedback
from eigensheet.algebra.systems.frequency import Loop, from_float, to_float
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.grader import ask, real_sets
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.question_banks.classical import loops
from eigensheet.question_banks.classical.nyquist_count import outermost, passages, stretches
from eigensheet.question_banks.classical.polar import polar

SHAPES = {
    "stable-loop": ("pp", "ppp", "cpp"),
    "unstable-loop": ("ipp", "cp", "cpp"),
    "integrator": ("ipp", "ippp", "icp"),
    "unstable-plant": ("up", "upp", "uc"),
    "non-minimum-phase": ("pr", "ppr", "pppr"),
    "axis-poles": ("az", "apz", "appz"),
    "through-critical-point": ("ipp", "ppp", "cpp"),
    "delay": ("i", "p", "pp"),
}
"""At each level: a real, unstable, complex, axis or zero pole, and a left or right zero."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    """The gain is whole, and puts the crossings at simple fractions."""
    L = RatFunc.of(Poly((1,)))
    for letter in SHAPES[case][level - 1]:
        a, s = rng.integer(1, 5), loops.s
        poles = {"p": s + a, "u": s - a, "i": s, "a": s * s + a * a}
        poles["c"] = s * s + s * rng.integer(1, 2) + a + 1
        L = L / poles[letter] if letter in poles else L * (s + a if letter == "z" else a - s)
    require(L.num.degree == sum(map(SHAPES[case][level - 1].count, "zr")))
    if case == "delay":
        return {"L": Loop(L * rng.integer(1, 5), Fraction(rng.choice((1, 2, 5, 10)), 10)).value}
    values = [c.value for c in feedback.real_crossings(Loop(L))]
    simple = [x for x in values if isinstance(x, Fraction)]
    require(simple == values)
    gains = [k for k in range(1, 201) if all(k * 60 % x.denominator == 0 for x in simple)]
    if case in ("unstable-loop", "through-critical-point"):
        edge = -1 / min(simple, default=1)
        gains = [k for k in gains if (k > edge if case == "unstable-loop" else k == edge)]
    require(bool(gains))
    return {"L": L * rng.choice(gains[:8])}


def _case(f: Loop, turns: int | None) -> str:
    tests = {
        "delay": f.delay,
        "through-critical-point": turns is None,
        "unstable-plant": f.unstable_poles,
        "non-minimum-phase": any(z.real > 0 for z in f.zeros),
        "axis-poles": any(p and not p.real for p in f.poles),
        "unstable-loop": turns,
        "integrator": f.integrators > 0,
    }
    return next((case for case, holds in tests.items() if holds), "stable-loop")


def _range(gains: IntervalSet, values: list[Scalar], *, flat: bool) -> Field:
    def moved(theirs: tuple[Scalar, ...]) -> Any:
        """The same stretches of the axis, between the student's crossings."""
        own, right = (sorted({to_float(x) for x in some if x}) for some in (theirs, values))
        if [x > 0 for x in own] != [x > 0 for x in right]:
            return NOTHING

        def end(k: Scalar | None) -> Scalar | None:
            pairs = zip(own, right, strict=True)
            return next(
                (from_float(-1 / x) for x, y in pairs if k and abs(y * to_float(k) + 1) < 1e-9), k
            )

        return replace(
            gains, intervals=tuple(Interval(end(p.low), end(p.high)) for p in gains.intervals)
        )

    positive = gains & IntervalSet((Interval(ZERO),))
    message = "The gain may be negative too. Then -1/k lies on the positive real axis."
    known = [Mistake("positive gains only", message, positive)] if positive.intervals else []
    about = "the gains k for which the closed loop is stable"
    follows = [] if flat else [Follows("crossings", moved)]
    return real_sets.intervals("range", gains, about, weight=2, mistakes=known, follows=follows)


def solve(conventions: Conventions, L: RatFunc | Scalar) -> Solution:
    f = loops.in_numbers(L, "L")
    parts = feedback.axis_polynomials(f)
    if f.delay and f.num.degree == f.den.degree:
        raise ProblemError(
            "with a delay, L must have more poles than zeros, or its curve never ends."
        )
    if not f.den.degree:
        raise ProblemError("L is a constant, so its curve is a point. Give it a pole.")
    flat = not f.delay and not parts[1]  # The curve runs along the real axis, as for 1/s^2.
    every = [] if flat else passages(f)
    turns, gains = feedback.encirclements(f), feedback.stabilizing_gains(f)
    found = outermost(every, gains) if f.delay else every
    first = [p for p in every if p.w and to_float(p.value) < 0][:1]
    asked = [p for p in every if not f.delay or not p.w or p in first]
    values = [p.value for p in asked]
    message = "These are frequencies. Give the values of L at them."
    frequencies = tuple(p.w for p in asked if p.w)
    slips = (
        [
            Mistake("direction", "Count clockwise turns as positive.", -Fraction(turns)),
            Mistake("half the curve", "Count the turns for negative ω too.", Fraction(turns, 2)),
        ]
        if turns
        else []
    )
    about = "the net clockwise encirclements of -1"
    fields = [
        real_sets.points(
            "crossings",
            values,
            "the points at which the curve meets the real axis",
            optional=[ZERO, *(p.value for p in every if p not in asked)],
            weight=2,
            mistakes=[Mistake("frequencies for values", message, frequencies)]
            if frequencies
            else [],
        ),
        loops.worded(ask.number("encirclements", turns, about, mistakes=slips), "turns"),
        _range(gains, values, flat=flat),
    ]
    shown: dict[str, Any] = {
        "f": f,
        "parts": parts,
        "found": found,
        "asked": values,
        "turns": turns,
        "flat": flat,
    }
    shown["polar"] = [polar(f, p.w) for p in first if f.delay and p.w]
    return Solution(
        _case(f, turns), fields[flat:], shown | {"gains": gains, "stretches": stretches(f, found)}
    )


FAMILY = Family(
    id="nyquist",
    title="Nyquist criterion",
    topic="Classical control",
    cases=tuple(SHAPES),
    givens=(loops.TUNED_DELAYED_L,),
    draw=draw,
    solve=solve,
    effort={1: (12, 24), 2: (20, 38), 3: (19, 42)},
    largest=400_000,
)
