"""The sensitivity functions of a plant and a controller, and whether the loop hides a bad mode."""

from fractions import Fraction
from typing import Any

from eigensheet.algebra import Matrix, Poly, ProblemError, RatFunc, decided, is_hurwitz
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.randomness import Stream, require
from eigensheet.generator.steps.routh import routh_table
from eigensheet.grader import ask
from eigensheet.grader.fields import NOTHING, Field, Follows, Mistake
from eigensheet.grader.kinds import Fixed
from eigensheet.question_banks.classical import loops

CASES = ("stable", "stable-cancellation", "unstable-loop", "cancelled-pole", "cancelled-zero")


def draw(rng: Stream, level: int, case: str) -> Givens:
    """A bad cancellation leaves S and T stable, so only the hidden mode tells."""
    a, b, c, d, e = rng.sample(range(1, 7), 5)
    zeros: list[int] = [e] if level == 3 else []
    poles = [-a if rng.integer(0, 1) or case == "unstable-loop" else a, b]
    poles += [rng.integer(0, 4), rng.integer(1, 4)]
    cancels = case in ("stable-cancellation", "cancelled-pole")
    poles, own_zero, own_pole = poles[: level + cancels], c, rng.choice((0, d))
    if cancels:
        poles[0] = own_zero = -a if case == "cancelled-pole" else a
    if case == "cancelled-zero":
        own_pole = rng.choice((0, -d, -d))
        zeros, poles = [own_pole], [*poles, e]
    G = RatFunc(loops.lags(zeros) * rng.integer(1, 3), loops.lags(poles))
    C = RatFunc(loops.lags([own_zero]) * rng.integer(1, 6), loops.lags([own_pole]))
    require((G * C).den.degree == level + 1)
    require(is_hurwitz((1 + G * C).num) != (case == "unstable-loop"))
    return {"G": G, "C": C}


def _fields(G: RatFunc, C: RatFunc, S: RatFunc, stable: bool | None, case: str) -> list[Field]:
    L, T = G * C, 1 - S

    def slips(*rows: tuple[str, str, RatFunc]) -> list[Mistake]:
        return [Mistake(name, message, Matrix([[f]])) for name, message, f in rows]

    def complement(theirs: Matrix) -> Any:
        own = RatFunc.of(theirs[0, 0])
        is_attempt = 0 < S.den.degree <= own.den.degree <= G.den.degree + C.den.degree + 1
        return Matrix([[1 - own]]) if is_attempt else NOTHING

    swapped = "S leads from the reference to the error, and T from the reference to the output."
    sign = "The feedback is negative, so the denominator is 1 + GC."
    of_S = slips(("swapped", swapped, T), ("not inverted", "This is 1 + GC. Invert it.", 1 + L))
    of_T = slips(
        ("swapped", swapped, S),
        ("open loop", "This is GC. Close the loop.", L),
        ("C forgotten", "The path from the reference to the output holds C too.", G * S),
    )
    if 1 - L:
        of_S += slips(("positive feedback", sign, 1 / (1 - L)))
        of_T += slips(("positive feedback", sign, L / (1 - L)))
    one = Fixed(1, 1)
    fields = [
        ask.transfer("S", S, "the sensitivity", weight=2, mistakes=of_S, fixed=one),
        ask.transfer(
            "T",
            T,
            "the complementary sensitivity",
            mistakes=of_T,
            follows=Follows("S", complement),
            fixed=one,
        ),
    ]
    if stable is None:
        return fields
    hint = "S and T do not show a factor that cancels between G and C. Look at GS and CS too."
    missed = [Mistake("cancellation missed", hint, "yes")] if case.startswith("cancelled") else []
    about = "whether the loop is internally stable"
    verdict = ask.yes_no("internally_stable", stable, about, "internally stable", mistakes=missed)
    return [*fields, verdict]


def solve(conventions: Conventions, G: RatFunc, C: RatFunc) -> Solution:
    L, closed = G * C, G.den * C.den + G.num * C.num
    if not closed or (L.den + L.num).degree < L.den.degree:
        raise ProblemError(
            "the loop is not well posed: 1 + GC tends to 0 at high frequencies. Change a gain."
        )
    S = 1 / (1 + L)
    pole, zero = G.den.gcd(C.num), G.num.gcd(C.den)
    stable = decided(lambda: is_hurwitz(closed))

    def is_bad(p: Poly) -> bool:
        return decided(lambda: is_hurwitz(p)) is False

    tests = {
        "cancelled-pole": is_bad(pole),
        "cancelled-zero": is_bad(zero),
        "unstable-loop": stable is False,
        "stable-cancellation": (pole * zero).degree,
    }
    case = next((case for case, holds in tests.items() if holds), "stable")
    seen = L.den + L.num
    shown: dict[str, Any] = {
        "L": L,
        "S": S,
        "T": 1 - S,
        "seen": seen,
        "hidden": pole * zero,
        "stable": stable,
    }
    shown["table"] = routh_table(seen) if seen.degree else None
    points = (Fraction(x) for x in range(1, 100))
    shown["point"] = next(x for x in points if all(p(x) for p in (G.den, C.den, L.num, closed)))
    depends = {"internally_stable": "routh-parameter"} if stable is None else {}
    return Solution(case, _fields(G, C, S, stable, case), shown, depends=depends)


FAMILY = Family(
    id="sensitivity",
    title="Sensitivity and internal stability",
    topic="Classical control",
    cases=CASES,
    givens=(loops.G, loops.C),
    draw=draw,
    solve=solve,
    effort={1: (12, 23), 2: (19, 34), 3: (29, 50)},
    largest=600,
)
