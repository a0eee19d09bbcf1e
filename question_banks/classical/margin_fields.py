"""The fields for crossovers and margins, with what follows from a slip and the usual mistakes."""

import math
from dataclasses import replace
from typing import Any

from eigensheet.algebra import Scalar
from eigensheet.algebra.systems.feedback import Margins
from eigensheet.algebra.systems.frequency import Loop, from_float, to_float, wrapped
from eigensheet.grader import quantities
from eigensheet.grader.answers import Answer
from eigensheet.grader.fields import NOTHING, RIGHT, Field, Follows, Mistake, wrong
from eigensheet.grader.marks import Mark

_NEAREST = "There are several crossovers. Take the one that is nearest to instability."


def _frequency(name: str, key: Scalar | None, about: str, every: Any, other: Any) -> Field:
    known = [Mistake("other crossover", _NEAREST, w) for w, _ in every]
    if other:
        message = "The magnitude is 1 at the gain crossover, and the phase -180° at the other."
        known.append(Mistake("crossovers swapped", message, other))
    if key:
        known.append(Mistake("root forgotten", "This is ω². Take its square root.", key * key))
    return quantities.frequency(name, key, about, mistakes=known)


def _phase_margin(L: Loop, found: Margins) -> Field:
    def at(w: Scalar | None, f: Loop = L) -> Any:
        return from_float(wrapped(180 + f.degrees(w))) if w and to_float(w) > 0 else NOTHING

    known = []
    if found.wc and found.pm is not None:
        known = [
            Mistake("phase for margin", "This is the phase. Add 180° to it.", L.phase(found.wc)),
            Mistake("sign", "The margin is 180° plus the phase. Check its sign.", -found.pm),
            Mistake(
                "delay forgotten",
                "A delay T leaves the magnitude alone, but lowers the phase by ωT radians.",
                at(found.wc, Loop(L.rational)) if L.delay else NOTHING,
            ),
        ]
    return quantities.angle(
        "pm", found.pm, "the phase margin", weight=2, mistakes=known, follows=Follows("wc", at)
    )


def _gain_margin(L: Loop, found: Margins) -> Field:
    def at(w: Scalar | None) -> Any:
        return from_float(1 / abs(L.at(w))) if w and to_float(w) > 0 else NOTHING

    message = "This is the magnitude there. The margin is the factor that brings it to 1."
    known = (
        [Mistake("not inverted", message, from_float(1 / to_float(found.gm)))] if found.gm else []
    )
    return quantities.gain(
        "gm", found.gm, "the gain margin", weight=2, mistakes=known, follows=Follows("w180", at)
    )


def _delay_margin(found: Margins) -> Field:
    def of(w: Scalar | None, pm: Scalar | None) -> Any:
        if not w or not pm or min(to_float(w), to_float(pm)) < 0:
            return NOTHING
        return from_float(math.radians(to_float(pm)) / to_float(w))

    known = []
    if key := found.delay_margin:
        message = "Turn the phase margin into radians before you divide by the frequency."
        known = [Mistake("degrees for radians", message, from_float(math.degrees(to_float(key))))]
    field = quantities.time(
        "delay_margin", key, "the delay margin", mistakes=known, follows=Follows(("wc", "pm"), of)
    )
    if found.stable:
        return field

    def check(answer: Answer) -> Mark:
        """Books also say that an unstable loop has none, or give the negative quotient."""
        values: list[Any] = [key] if answer.reading.read_as.startswith("inf") else [key, None]
        if found.wc and found.pm and to_float(found.pm) < 0:
            values.append(-of(found.wc, -found.pm))
        return RIGHT if any(field.same(answer, x) for x in values) else wrong()

    return replace(field, check=check)


def margin_fields(L: Loop, found: Margins) -> list[Field]:
    gains, phases = found.crossovers, found.phase_crossovers
    return [
        _frequency("wc", found.wc, "the gain crossover frequency", gains, found.w180),
        _phase_margin(L, found),
        _frequency("w180", found.w180, "the phase crossover frequency", phases, found.wc),
        _gain_margin(L, found),
        _delay_margin(found),
    ]
