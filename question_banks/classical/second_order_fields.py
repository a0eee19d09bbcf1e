"""The fields of `second-order`, with their mistakes and follow-through."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from eigensheet.algebra import I, RatFunc, Scalar, all_roots, imag, symbols_in
from eigensheet.algebra.systems.frequency import from_float, root_of, to_float
from eigensheet.grader import quantities
from eigensheet.grader.fields import NOTHING, RIGHT, Field, Follows, Mistake
from eigensheet.question_banks.classical.damping import Damping


class _InEachPart(quantities.Tolerance):
    """A share of a lightly damped pole's magnitude would let any small real part pass."""

    def admits(self, miss: complex, key: complex) -> bool:
        each = super().admits
        return each(miss.real, key.real) and each(miss.imag, key.imag)


def _key(x: Any) -> Any:
    if isinstance(x, tuple):
        return tuple(from_float(z.real) + I * from_float(z.imag) for z in x)
    return None if x is None else from_float(x)


def _follows(pair: Damping, names: tuple[str, ...], rule: Callable[[Damping], Any]) -> Follows:
    """A damping ratio on the wrong side of 1 leaves no like work, so it is not followed."""

    def from_own(*values: Any) -> Any:
        if any(not x or symbols_in(x) or imag(x) or to_float(x) < 0 for x in values):
            return NOTHING
        own = replace(pair, **dict(zip(names, map(to_float, values), strict=True)))
        return _key(rule(own)) if bool(own.wd) == bool(pair.wd) else NOTHING

    return Follows(names, from_own)


def _parameters(pair: Damping, G: RatFunc | None, stated: Mapping[str, Scalar]) -> list[Field]:
    """wn and zeta. One slip spoils both, whichever was found first, and it costs only one."""
    wn, zeta = stated.get("wn", _key(pair.wn)), stated.get("zeta", _key(pair.zeta))
    if G is not None:
        wn, zeta = root_of(G.den[0]), root_of(G.den[1] * G.den[1] / G.den[0] / 4)
    damped = "This is the damped frequency, the imaginary part of the poles."
    slips = [
        Mistake("root forgotten", "This is the square of ωn. Take its root.", wn * wn),
        Mistake("damped frequency", damped, _key(pair.wd) or NOTHING),
    ]
    halved = Mistake("factor 2", "The coefficient of s is 2ζωn, with a factor 2.", 2 * zeta)
    frequency = quantities.frequency("wn", wn, "the natural frequency", mistakes=slips)
    ratio = quantities.quantity("zeta", zeta, "the damping ratio", mistakes=[halved])
    by_peak = "peak_time" in stated and "settling_time" not in stated

    def zeta_from(own: Damping) -> float:
        return math.sqrt(max(1 - (pair.wd / own.wn) ** 2, 0)) if by_peak else pair.sigma / own.wn

    if not stated.keys() & {"wn", "rise_time"} or not stated.keys() & {"zeta", "overshoot"}:
        ratio = replace(ratio, follows=(_follows(pair, ("wn",), zeta_from),))
    return [frequency, ratio]


def fields(pair: Damping, G: RatFunc | None, stated: Mapping[str, Scalar]) -> list[Field]:
    """One that only repeats the statement follows from nothing."""
    both, poles = ("wn", "zeta"), _key(pair.poles)
    if G is not None and all(isinstance(c, Fraction) for c in G.den.coefficients):
        poles = tuple(all_roots(G.den))
    whole = "This is the height of the peak. The overshoot is the part above the final value."
    overshoot = quantities.percent(
        "overshoot",
        stated.get("overshoot", _key(pair.overshoot)),
        "the overshoot, in per cent",
        within=quantities.Tolerance(share=0.01, amount=0.1),
        mistakes=[Mistake("peak value", whole, _key(100 + pair.overshoot))],
        follows=_follows(pair, both if pair.lead else ("zeta",), lambda own: own.overshoot),
    )
    if not pair.wd:
        is_zero: Any = overshoot.check
        overshoot = replace(overshoot, check=lambda x: RIGHT if x.value is None else is_zero(x))
    slower = "The response oscillates at the damped frequency, not at ωn."
    message = slower if pair.wd else "Look at the damping ratio: does this response oscillate?"
    peak_time = quantities.time(
        "peak_time",
        stated.get("peak_time", _key(pair.peak_time)),
        "the peak time",
        mistakes=[Mistake("undamped frequency", message, _key(math.pi / pair.wn))],
        follows=_follows(pair, both, lambda own: own.peak_time),
    )
    mirrored = "The signs are flipped: damping puts the poles in the left half-plane."
    roots = quantities.quantity(
        "poles",
        poles,
        "the poles",
        within=_InEachPart(share=0.01),
        many=True,
        mistakes=[Mistake("signs flipped", mirrored, tuple(-p for p in poles))],
        follows=_follows(pair, both, lambda own: own.poles),
    )
    return [
        replace(field, follows=()) if field.name in stated else field
        for field in (*_parameters(pair, G, stated), overshoot, peak_time, roots)
    ]
