"""Controllers for a plant under negative unit feedback, judged by what they achieve."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from eigensheet.algebra import Poly, RatFunc, imag, is_hurwitz, symbols_in
from eigensheet.algebra.systems import feedback
from eigensheet.algebra.systems.frequency import Loop, float_roots, to_float, wrapped
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.rounding import satisfies
from eigensheet.grader.fields import RIGHT, wrong
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import limit_work

CROSSOVER_SHARE, MARGIN_DEGREES, ERROR_SHARE = 0.05, 0.5, 0.01
"""By how much a design may miss."""
INPUTS = ("step", "ramp", "parabola")
_NO_CONTROLLER = "Give a controller that is not zero and has real coefficients. One exists."


def _is_controller(C: RatFunc | None) -> bool:
    return C is not None and bool(C) and not any(map(imag, C.num.coefficients + C.den.coefficients))


def steady_error(L: Loop, order: int) -> float:
    """Its size, for the reference t^order/order!, if the closed loop is stable."""
    if L.integrators < 0 == order:
        return 1
    if L.integrators != order:
        return 0 if L.integrators > order else float("inf")
    constant = abs(to_float(L.low_gain) + (order == 0))
    return 1 / constant if constant else float("inf")


@dataclass(frozen=True)
class Specification:
    """Internal stability, a crossover, a least phase margin and a greatest steady error."""

    G: Loop
    wc: float
    pm: float
    error: float | None = None

    @property
    def order(self) -> int:
        """Of the reference: the one that the plant, with a gain alone, follows at a distance."""
        return max(self.G.integrators, 0)

    def misses(self, C: RatFunc) -> Iterator[tuple[str, str]]:
        """A name and a sentence for each requirement that fails."""
        G, L = self.G, self.G * C
        if not C.is_proper:
            yield "improper", "The controller must be proper, but it has more zeros than poles."
            return
        if not is_hurwitz((G.num * C.num).gcd(G.den * C.den)):
            hidden = "C cancels a pole or zero of G that is not in the open left half-plane"
            yield "unstable cancellation", f"{hidden}, so the loop is not internally stable."
            return
        if not (stable := feedback.is_stable(L)):
            yield "unstable loop", "With this controller the closed loop is not stable."
        found = feedback.gain_crossovers(L) if feedback.gain_polynomial(L) else []
        crossovers = list(map(to_float, found))
        w = min(crossovers, key=lambda w: abs(w - self.wc), default=None)
        if w is None:
            yield "crossover missed", "The loop has no crossover frequency. Check the gain."
        elif abs(off := w / self.wc - 1) > CROSSOVER_SHARE:
            how = f"{100 * abs(off):.1f}% too {'high' if off > 0 else 'low'}"
            yield "crossover missed", f"The crossover is at {w:.4g} rad/s, which is {how}."
        if not stable:
            return
        margins = [(abs(wrapped(180 + L.degrees(w))), w) for w in crossovers]
        pm, w = min(margins, default=(180, 0))
        if pm < self.pm - MARGIN_DEGREES:
            how = f"{pm:.1f}° at {w:.4g} rad/s, which is {self.pm - pm:.1f}° too little"
            yield "margin missed", f"The phase margin is {how}."
        error = steady_error(L, self.order)
        if self.error is not None and error > self.error * (1 + ERROR_SHARE):
            how = f"is {error:.4g}, which is {error - self.error:.3g} too much"
            how = "grows without bound" if error == float("inf") else how
            yield "error missed", f"The steady-state error for a {INPUTS[self.order]} {how}."

    def check(self, answer: Answer) -> Mark:
        C = answer.quiet
        if not _is_controller(C):
            return wrong(_NO_CONTROLLER)
        limit_work(C)
        misses = list(self.misses(C))
        return wrong(" ".join(text for _, text in misses), misses[0][0]) if misses else RIGHT


def closed_polynomial(G: RatFunc, C: RatFunc) -> Poly:
    """It keeps the poles that C cancels."""
    return G.den * C.den + G.num * C.num


def has_letters(p: Poly) -> bool:
    return any(map(symbols_in, p.coefficients))


def _poles_of(p: Poly) -> str:
    if has_letters(p) or p.degree < 1:
        return ""
    upper = sorted((z for z in float_roots(p) if z.imag >= 0), key=abs)
    listed = ", ".join(f"{z.real:.4g}" + f" ± {z.imag:.4g}j" * bool(z.imag) for z in upper)
    return f" With your controller the closed-loop poles are {listed}."


@dataclass(frozen=True)
class Placement:
    """kp + ki/s + kd s gives the closed loop the roots of `wanted`, and only stable others."""

    G: RatFunc
    wanted: Poly

    def is_well_posed(self, C: RatFunc) -> bool:
        L = self.G * C
        return (L.num + L.den).degree == max(L.num.degree, L.den.degree)

    def check(self, answer: Answer) -> Mark:
        C = answer.quiet
        if not _is_controller(C):
            return wrong(_NO_CONTROLLER)
        limit_work(C)
        if C.den not in (Poly((1,)), Poly((0, 1))) or C.num.degree > C.den.degree + 1:
            return wrong("The controller must have the form kp + ki/s + kd s.", "not a PID")
        if not self.is_well_posed(C):
            return wrong("With this controller 1 + CG tends to 0, so the closed loop is improper.")
        closed = closed_polynomial(self.G, C)

        def places(G: RatFunc, p: Poly) -> bool:
            return closed.degree >= p.degree and satisfies(
                [answer], lambda own: closed_polynomial(G, own) % p
            )

        if places(self.G, self.wanted):
            rest = (closed // self.wanted).monic()
            if rest.degree < 1 or is_hurwitz(rest):
                return RIGHT
            text = "The wanted poles are placed, but another is not in the open left half-plane."
            return wrong(text + _poles_of(closed), "other pole unstable")
        if places(-self.G, self.wanted):
            return wrong("The feedback is negative: the poles solve 1 + CG = 0.", "sign flipped")
        if places(self.G, Poly(c * (-1) ** k for k, c in enumerate(self.wanted.coefficients))):
            return wrong("A pole at p gives the factor s - p, not s + p.", "poles mirrored")
        return wrong("This does not place the wanted poles." + _poles_of(closed))
