"""The root locus of a loop: real segments, asymptotes, breakaway points and axis crossings."""

from fractions import Fraction

from eigensheet.algebra import Poly, ProblemError, RatFunc, factors
from eigensheet.algebra.systems.feedback import axis_polynomials
from eigensheet.algebra.systems.frequency import Loop, on_axis
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Redraw, Stream, require
from eigensheet.question_banks.classical import loops
from eigensheet.question_banks.classical.locus_fields import locus_fields
from eigensheet.question_banks.classical.locus_rules import Locus, locus, slope_of

SHAPES = {
    "crossing": ("ppp", "ppp", "pppp"),
    "no-crossing": ("pp", "pppz", "pppz"),
    "break-in": ("ppz", "ppzz", "ppzz"),
    "complex-poles": ("cz", "cp", "cpp"),
    "repeated-pole": ("dz", "dp", "dpz"),
    "unstable-plant": ("up", "upz", "upp"),
    "non-minimum-phase": ("ppr", "ppr", "dpr"),
}
"""At each level: a real, double, unstable or complex pole, and a left or right zero."""
_GAPS = ((3, 8), (5, 8), (7, 15), (8, 15))
"""From one pole to two others, which makes the breakaway point rational."""


def draw(rng: Stream, level: int, case: str) -> Givens:
    """Branches meet where square roots suffice, and at level 1 at a rational point."""
    shape = SHAPES[case][level - 1]
    for _ in range(40):
        first = rng.integer(0, 2)
        places = [first, *rng.sample(range(first + 1, 10), 3)]
        if shape == "ppp" and level == 1:
            places[1:3] = (first + gap for gap in rng.choice(_GAPS))
        if shape == "pppp":  # Symmetric poles meet at their centre.
            places[3] = places[1] + places[2] - first
        if shape == "cpp":
            places[:3] = places[1], first, 2 * places[1] - first
        num = den = Poly((1,))
        for letter, a in zip(shape, places, strict=False):
            if letter in "zr":
                num *= Poly((a, 1 if letter == "z" else -1))
            elif letter == "c":
                den *= (loops.s + max(a, 1)) ** 2 + rng.integer(1, 3) ** 2
            else:
                den *= loops.lags({"p": [a], "d": [a, a], "u": [-1 - a]}[letter])
        if all(p.degree <= min(level, 2) for p, _ in factors(slope_of(num, den))):
            L = RatFunc(num * rng.choice((1, 1, 2, 3, 4, 5)), den)
            require(L.den.degree == den.degree)
            require(all(isinstance(p.gain, Fraction) for p in locus(Loop(L)).crossings))
            return {"L": L}
    raise Redraw


def _case(f: Loop, found: Locus) -> str:
    tests = {
        "unstable-plant": f.unstable_poles,
        "non-minimum-phase": any(z.real > 0 for z in f.zeros),
        "complex-poles": any(p.imag for p in f.poles),
        "repeated-pole": len(set(f.poles)) < len(f.poles),
        "crossing": found.crossings,
        "break-in": found.excess < 2 and found.breakaway[1:],
    }
    return next((case for case, holds in tests.items() if holds), "no-crossing")


def solve(conventions: Conventions, L: RatFunc) -> Solution:
    f = loops.in_numbers(L, "L")
    if not f.den.degree:
        raise ProblemError("L has no pole, so there is no locus.")
    _, im = axis_polynomials(f)
    found = locus(f)
    shown = {"f": f, "found": found, "parts": (on_axis(f.den), on_axis(f.num)), "imaginary": im}
    return Solution(_case(f, found), locus_fields(f, found, crosses=bool(im)), shown)


FAMILY = Family(
    id="root-locus",
    title="Root locus",
    topic="Classical control",
    cases=tuple(SHAPES),
    givens=(loops.TUNED_L,),
    draw=draw,
    solve=solve,
    effort={1: (29, 60), 2: (42, 78), 3: (52, 98)},
    largest=400_000,
)
