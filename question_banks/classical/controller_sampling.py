"""A discrete controller from a continuous one, by Tustin's method or a difference."""

from fractions import Fraction

from eigensheet.algebra import Poly, ProblemError, RatFunc, Scalar, symbols_in
from eigensheet.algebra.systems.frequency import Loop, float_roots, to_float
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.randomness import Stream
from eigensheet.generator.spelling import unknown
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import Mistake
from eigensheet.question_banks.classical import loops

z = Poly.variable("z")
BELOW = {"tustin": (z + 1) / 2, "forward": z**0, "backward": z}
"""Each method puts (z - 1)/(T times this) for s."""
NAMES = {
    "tustin": "Tustin's method",
    "forward": "the forward difference",
    "backward": "the backward difference",
}
_SYNONYMS = {"tustin's": "tustin", "bilinear": "tustin", "trapezoidal": "tustin", "": "forward"}


def _read_method(text: str) -> str:
    words = text.lower().replace("-", " ").replace("_", " ").split()
    name = " ".join(word for word in words if word not in ("euler", "difference", "method"))
    if (name := _SYNONYMS.get(name, name) if name or "euler" in words else name) not in BELOW:
        raise ProblemError(unknown("method", text, tuple(BELOW)))
    return name


def draw(rng: Stream, level: int, case: str) -> Givens:
    rate = rng.choice((2, 4, 5, 10))
    method = case if case in BELOW else rng.choice(("tustin", "backward"))
    poles = rng.sample(range(1, 2 * rate), 2 if level == 3 else 1) + [0] * (level == 2)
    zeros = rng.sample([a for a in range(1, 9) if a not in poles], 1 if level == 1 else 2)
    if case == "stability-lost":
        method, poles[0] = "forward", 2 * rate + rng.integer(1, 8)
    if case == "ideal-derivative":
        poles = [[], [0], [0]][level - 1]
    C = RatFunc(loops.lags(zeros) * rng.integer(1, 5), loops.lags(poles))
    return {"C": C, "T": Fraction(1, rate), "method": method}


def _substituted(C: RatFunc, w: RatFunc) -> tuple[Poly, Poly]:
    """The numerator and denominator of C(w), cleared of fractions."""
    n = max(C.num.degree, C.den.degree)
    powers = [w.num**k * w.den ** (n - k) for k in range(n + 1)]
    top, bottom = (sum((x * p[k] for k, x in enumerate(powers)), z * 0) for p in (C.num, C.den))
    return top, bottom


def solve(conventions: Conventions, C: RatFunc, T: Scalar, method: str) -> Solution:
    if not symbols_in(T) and to_float(T) <= 0:
        raise ProblemError("the sampling period T must be positive.")
    w = RatFunc(z - 1, BELOW[method] * T)
    top, bottom = _substituted(C, w)
    Cd = RatFunc(top, bottom)

    def slip(name: str, message: str, other: RatFunc) -> Mistake:
        return Mistake(name, message, compute=lambda: RatFunc(*_substituted(C, other)))

    mistakes = [
        slip("other method", f"This is what {NAMES[name]} gives.", RatFunc(z - 1, below * T))
        for name, below in BELOW.items()
        if name != method
    ]
    mistakes += [
        slip("period left out", "The substitution for s has to divide by T.", w * T),
        slip("period inverted", "Divide by T, which is a period and not a rate.", w * T * T),
    ]
    if method == "tustin":
        mistakes.append(slip("factor 2 forgotten", "Tustin's rule has 2/T, not 1/T.", w / 2))
    field = ask.equal(
        "Cd",
        Cd,
        "the discrete controller",
        kinds.Kind("scalar", "rational", "z"),
        mistakes=mistakes,
    )
    is_lost = not (Loop(C).has_letters or symbols_in(T) or Loop(C).unstable_poles) and any(
        abs(p) > 1 + 1e-9 for p in float_roots(Cd.den)
    )
    case = "ideal-derivative" if not C.is_proper else "stability-lost" if is_lost else method
    z0 = next(Fraction(k) for k in range(2, 30) if bottom(Fraction(k)))
    shown = {"w": w, "top": top, "bottom": bottom, "Cd": Cd, "name": NAMES[method]}
    return Solution(case, [field], {**shown, "probe": lambda: (z0, w(z0), Cd(z0))})


FAMILY = Family(
    id="controller-sampling",
    title="Discretizing a controller",
    topic="Classical control",
    cases=(*BELOW, "stability-lost", "ideal-derivative"),
    givens=(
        loops.C,
        Given("T", kinds.Kind("scalar", unit="time"), numbers="real"),
        Given("method", read=_read_method, write=str),
    ),
    draw=draw,
    solve=solve,
    effort={1: (10, 19), 2: (21, 35), 3: (24, 39)},
    largest=3000,
)
