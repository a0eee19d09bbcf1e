"""The fields for a root locus, with what follows from a slip and the usual mistakes."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from eigensheet.algebra import PI, Scalar, approx
from eigensheet.algebra.systems.frequency import Loop, from_float
from eigensheet.grader import quantities, real_sets
from eigensheet.grader.answers import Answer
from eigensheet.grader.fields import NOTHING, RIGHT, Field, Follows, Mistake, wrong
from eigensheet.grader.marks import Mark
from eigensheet.question_banks.classical.locus_rules import Locus, other_meetings
from eigensheet.question_banks.classical.loops import worded

_SIDE = "This belongs to negative k. Check the sign of L in 1 + kL = 0."


def _centroid(f: Loop, found: Locus) -> Field:
    poles, zeros = found.sums
    known = []
    if found.centroid is not None:
        sign = "The factor s + a has its root at -a. Check the signs."
        rule = "Subtract the sum of the zeros from that of the poles, and divide by n - m."
        known = [
            Mistake("sign", sign, -found.centroid),
            Mistake("zeros added", rule, (poles + zeros) / found.excess),
            Mistake("zeros forgotten", rule, poles / found.excess),
            Mistake("wrong divisor", rule, (poles - zeros) / f.den.degree),
        ]
    about = "the centroid of the asymptotes"
    field = quantities.quantity("centroid", found.centroid, about, mistakes=known)

    def check(answer: Answer) -> Mark:
        """A single asymptote is the real axis, so books also say that it has no centroid."""
        return RIGHT if answer.value is None or field.same(answer, field.key) else wrong()

    return replace(field, check=check) if found.excess == 1 else field


def _angles(found: Locus) -> Field:
    turned = tuple(angle + Fraction(180, found.excess) for angle in found.angles)
    known = [Mistake("other angles", _SIDE, turned)] if turned else []
    about = "the angles of the asymptotes"
    field = quantities.angle("angles", found.angles, about, many=True, period=360, mistakes=known)

    def check(answer: Answer) -> Mark:
        """Multiples of pi are radians, whether or not rad follows them."""
        degrees = [x * 180 / PI for x in answer.entries]
        if any(degrees) and all(isinstance(x, Fraction) for x in degrees):
            return RIGHT if {x % 360 for x in degrees} == set(found.angles) else wrong()
        return RIGHT if field.same(answer, field.key) else wrong()

    return replace(field, check=check)


def _breakaway(f: Loop, found: Locus) -> Field:
    message = "A root of dk/ds = 0 counts only if it lies on the locus, where k is positive."
    every = tuple(point.at for point in found.candidates)
    off = tuple(point.at for point in found.candidates if point not in found.breakaway)
    return real_sets.points(
        "breakaway",
        [point.at for point in found.breakaway],
        "the breakaway and break-in points",
        optional=other_meetings(f),
        weight=2,
        mistakes=[Mistake("off the locus", message, x) for x in (every, off) if x],
    )


def _crossing(f: Loop, found: Locus) -> list[Field]:
    def gains(theirs: tuple[Scalar, ...]) -> Any:
        if len(theirs) != len(found.crossings):
            return NOTHING
        return tuple(from_float(1 / abs(f.at(abs(approx(w))))) for w in theirs)

    ws, ks = [p.at for p in found.crossings], [p.gain for p in found.crossings]
    squared = Mistake("root forgotten", "This is ω². Take its root.", tuple(w * w for w in ws))
    message = "This is |L| at the crossing. The gain is the factor that brings it to 1."
    inverted = Mistake("not inverted", message, tuple(1 / k for k in ks))
    frequencies = real_sets.points(
        "crossing",
        ws,
        "the frequencies at which the locus meets the imaginary axis",
        "frequency",
        view=abs,
        mistakes=[squared] if ws else [],
    )
    return [
        worded(frequencies, "locus points"),
        real_sets.points(
            "critical_gain",
            ks,
            "the gains at which the locus meets the imaginary axis",
            "gain",
            mistakes=[inverted] if ks else [],
            follows=Follows("crossing", gains),
        ),
    ]


def locus_fields(f: Loop, found: Locus, *, crosses: bool) -> list[Field]:
    """`crosses` is false where branches may run along the imaginary axis, as those of 1/s^2 do."""
    others = ~found.segments
    segments = real_sets.intervals(
        "segments",
        found.segments,
        "the parts of the real axis that are on the locus",
        ends_matter=False,
        mistakes=[Mistake("other segments", _SIDE, others)] if others.intervals else [],
    )
    return [
        worded(segments, "segments"),
        _centroid(f, found),
        _angles(found),
        worded(_breakaway(f, found), "locus points"),
        *(_crossing(f, found) if crosses else []),
    ]
