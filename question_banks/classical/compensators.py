"""The textbook design of lead and lag stages for a crossover, a margin and an error."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from eigensheet.algebra import Poly, ProblemError, RatFunc
from eigensheet.algebra.systems.frequency import to_float, wrapped
from eigensheet.grader.checks.loop_designs import ERROR_SHARE, Specification, steady_error

MOST_LEAD, MOST_STAGES = 65, 3
"""Degrees from one stage, and stages."""


def _rounded(x: float) -> Fraction:
    return Fraction(f"{x:.4g}")


@dataclass(frozen=True)
class Lead:
    """gain ((s + zero)/(s + pole))^stages, where pole/zero = ratio^2."""

    needed: float
    """Degrees."""
    stages: int
    least: float
    """The ratio that gives just what is needed."""
    ratio: float
    zero: Fraction
    pole: Fraction
    gain: Fraction

    @property
    def value(self) -> RatFunc:
        stage = RatFunc(Poly((self.zero, 1)), Poly((self.pole, 1)))
        return stage**self.stages * self.gain


@dataclass(frozen=True)
class Lag:
    """(s + zero)/(s + pole), which raises the gain at low frequencies from `has` to `needs`."""

    allowance: int
    """The most degrees that it costs at the crossover."""
    zero: float
    pole: float
    has: float
    needs: float


@dataclass(frozen=True)
class Design:
    sign: int
    margin: float
    """Of the plant times `sign`, if a gain alone made it cross over."""
    spare: int
    """Degrees beyond the specification, where the plain design fails elsewhere."""
    lead: Lead
    lag: Lag | None
    error_without_lag: float

    @property
    def value(self) -> RatFunc:
        if not self.lag:
            return self.lead.value
        top, bottom = (Poly((_rounded(x), 1)) for x in (self.lag.zero, self.lag.pole))
        return self.lead.value * RatFunc(top, bottom)


def _lead(spec: Specification, sign: int, needed: float, steps: int) -> Lead:
    """The ratio is rounded up to a multiple of 1/steps."""
    stages = max(math.ceil(needed / MOST_LEAD - 1e-9), 0)
    sine = math.sin(math.radians(needed / stages)) if stages else 0
    least = math.sqrt((1 + sine) / (1 - sine))
    ratio = math.ceil(least * steps - 1e-9) / steps
    gain = sign * ratio**stages / abs(spec.G.at(spec.wc))
    zero, pole = _rounded(spec.wc / ratio), _rounded(spec.wc * ratio)
    return Lead(needed, stages, least, ratio, zero, pole, _rounded(gain))


def _attempt(spec: Specification, sign: int, spare: int, steps: int, below: int) -> Design:
    """A lag's zero lies `below` times under the crossover."""
    margin = wrapped(180 + (spec.G * sign).degrees(spec.wc))
    lead = _lead(spec, sign, spec.pm + spare - margin, steps)
    error = steady_error(spec.G * lead.value, spec.order)
    if spec.error is None or error <= spec.error * (1 + ERROR_SHARE / 100):
        return Design(sign, margin, spare, lead, None, error)
    allowance = math.ceil(math.degrees(math.atan(1 / below)))
    lead = _lead(spec, sign, lead.needed + allowance, steps)
    has = to_float((spec.G * lead.value).low_gain)
    needs = 1 / spec.error - math.copysign(spec.order == 0, has) if spec.error else math.inf
    zero = spec.wc / below
    lag = Lag(allowance, zero, zero * abs(has) / max(needs, abs(has)), abs(has), needs)
    return Design(sign, margin, spare, lead, lag, error)


def design(spec: Specification) -> Design:
    """The plain design if it meets the specification, and otherwise the nearest that does."""
    G, reason = spec.G, ""
    # The closed loop's polynomial has to be positive at s = 0.
    first = -1 if to_float(G.low_gain) * (-1) ** G.unstable_poles < 0 else 1
    for sign, spare, steps, below in product((first, -first), (0, 15, 30), (2, 50), (10, 100)):
        found = _attempt(spec, sign, spare, steps, below)
        if found.lead.stages > MOST_STAGES:
            reason = reason or f"It needs {found.lead.needed:.0f}° of lead."
        elif miss := next(spec.misses(found.value), None):
            reason = reason or miss[1]
        else:
            return found
    raise ProblemError(
        f"no design with up to {MOST_STAGES} lead stages and a lag meets this specification. "
        f"The usual one fails as follows. {reason} Change wc, or ask for less."
    )
