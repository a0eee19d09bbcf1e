"""The gains of a P, PD, PI or PID controller, by matching coefficients."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from eigensheet.algebra import Matrix, Poly, ProblemError, RatFunc, Scalar, is_hurwitz
from eigensheet.algebra.systems.frequency import float_roots
from eigensheet.grader.checks.loop_designs import Placement, closed_polynomial, has_letters
from eigensheet.question_banks.classical.loops import s

FORMS = {"P": "p", "PD": "pd", "PI": "ip", "PID": "ipd"}
"""The gains in the numerator, from the lowest power of s."""
_SPEEDS = "5 10 3 2 1 1/2 1/5 1/10 1/50 50"


@dataclass(frozen=True)
class Tuning:
    form: str
    base: Poly
    columns: list[Poly]
    """The closed loop's polynomial is `base` plus each gain times its column."""
    chosen: tuple[Fraction, ...]
    """Further poles, which use up gains that would be free."""
    target: Poly
    gains: list[Scalar]
    rest: Poly
    """The closed loop's polynomial over the target."""

    @property
    def names(self) -> list[str]:
        return [f"k_{letter}" for letter in FORMS[self.form]]

    @property
    def numerator(self) -> Poly:
        return Poly(self.gains)

    @property
    def value(self) -> RatFunc:
        return RatFunc(self.numerator, s ** ("I" in self.form))


def _tuning(goal: Placement, form: str, chosen: tuple[Fraction, ...]) -> Tuning | None:
    """If just one set of gains places the poles."""
    G, target, n = goal.G, goal.wanted * Poly.from_roots(chosen), len(form)
    base, columns = G.den * s ** ("I" in form), [G.num * s**k for k in range(n)]
    remainders = [p % target for p in (*columns, base)]
    free = Matrix([[p[k] for p in remainders] for k in range(target.degree)]).kernel()
    if free.ncols != 1 or not free[n, 0]:
        return None
    gains = [free[k, 0] / free[n, 0] for k in range(n)]
    rest = (base + G.num * Poly(gains)) // target
    found = Tuning(form, base, columns, chosen, target, gains, rest)
    C = found.value
    if not C or not rest or not goal.is_well_posed(C) or closed_polynomial(G, C) != target * rest:
        return None
    return found if not rest.degree or is_hurwitz(rest.monic()) else None


def _further_poles(wanted: Poly) -> Iterator[tuple[Fraction, ...]]:
    yield ()
    if not has_letters(wanted):
        scale = Fraction(f"{max(abs(z.real) for z in float_roots(wanted)) or 1:.1g}")
        for count in range(1, 4 - wanted.degree):
            yield from combinations((-scale * Fraction(x) for x in _SPEEDS.split()), count)


def tune(goal: Placement) -> Tuning:
    """The simplest controller, where one that leaves no other poles comes first."""
    spare = goal.wanted.degree - goal.G.den.degree
    forms = sorted(FORMS, key=lambda form: ("I" in form) != spare)
    for chosen in _further_poles(goal.wanted):
        for form in forms:
            if found := _tuning(goal, form, chosen):
                return found
    raise ProblemError(
        "no PI, PD or PID controller was found that places these poles and keeps the others "
        "stable. Its gains can place three poles at most: give fewer, or slower ones."
    )
