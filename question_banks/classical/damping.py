"""A pair of poles by its natural frequency and damping ratio, and how a specification fixes it."""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import Poly, ProblemError, RatFunc

SETTLING, RISE = 4, 1.8
"""The rules of thumb: the 2% settling time times sigma, and the 10-90% rise time times wn."""
FIXES = {
    "overshoot": "zeta",
    "peak_time": "wd",
    "settling_time": "sigma",
    "rise_time": "wn",
    "wn": "wn",
    "zeta": "zeta",
}


@dataclass(frozen=True)
class Damping:
    """wn^2 (1 + lead s)/(s^2 + 2 zeta wn s + wn^2). With a lead, zeta must be below 1."""

    wn: float
    zeta: float
    lead: float = 0

    @property
    def system(self) -> RatFunc:
        """In floats made fractions, for a plot."""
        bottom = Poly(map(Fraction, (self.wn**2, 2 * self.sigma, 1)))
        return RatFunc(Poly((1, Fraction(self.lead))) * bottom[0], bottom)

    @property
    def sigma(self) -> float:
        return self.zeta * self.wn

    @property
    def wd(self) -> float:
        return self.wn * math.sqrt(max(1 - self.zeta**2, 0))

    @property
    def poles(self) -> tuple[complex, complex]:
        offset = self.wn * cmath.sqrt(self.zeta**2 - 1)
        return -self.sigma + offset, -self.sigma - offset

    @property
    def numerator(self) -> tuple[float, float]:
        """The magnitude and the angle of 1 + lead s at the upper pole."""
        return cmath.polar(1 + self.lead * self.poles[0])

    @property
    def peak_time(self) -> float | None:
        return (math.pi - self.numerator[1]) / self.wd if self.wd else None

    @property
    def overshoot(self) -> float:
        """In per cent."""
        time = self.peak_time
        return 100 * self.numerator[0] * math.exp(-self.sigma * time) if time else 0.0


def _fixed_by(name: str, x: float) -> float:
    if name == "overshoot":
        if not 0 < x < 100:
            raise ProblemError(
                "overshoot is in per cent, and must lie between 0 and 100. For none, give zeta."
            )
        return -math.log(x / 100) / math.hypot(math.pi, math.log(x / 100))
    if x < 0 or (not x and name != "zeta"):
        raise ProblemError(f"{name} must be positive.")
    rates = {"peak_time": math.pi, "settling_time": SETTLING, "rise_time": RISE}
    return rates[name] / x if name in rates else x


def specified(values: Mapping[str, float]) -> Damping:
    """The pair that meets two of the quantities in FIXES."""
    both = " and ".join(values)
    known = {FIXES[name]: _fixed_by(name, x) for name, x in values.items()}
    if len(known) < 2:
        raise ProblemError(f"{both} both fix {known.popitem()[0]}. Replace one of them.")
    wn, zeta, sigma, wd = map(known.get, ("wn", "zeta", "sigma", "wd"))
    if zeta is None:
        wn = wn or math.hypot(known["sigma"], known["wd"])
        zeta = sigma / wn if sigma else math.sqrt(max(1 - (known["wd"] / wn) ** 2, 0))
    if any(name.endswith("time") for name in values) and not 0 < zeta < 1:
        raise ProblemError(
            f"a specification by times needs 0 < zeta < 1, and no such system has this {both}. "
            "Change one of them, or give wn and zeta."
        )
    wn = wn or (sigma / zeta if sigma else (wd or 0) / math.sqrt(1 - zeta**2))
    return Damping(wn, zeta)
