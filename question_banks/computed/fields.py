"""Fields whose answers have to agree with the key to four digits."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor, log10
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from eigensheet.algebra import I, Matrix, Scalar, approx, scalar
from eigensheet.grader import ask
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.comparisons import (
    check_collection,
    check_equal,
    upright,
    without_roots,
    wrong_size,
)
from eigensheet.grader.fields import RIGHT, Field, wrong
from eigensheet.grader.kinds import Fixed
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import entries, outline
from eigensheet.question_banks.computed import numbers, signals
from eigensheet.question_banks.computed.signals import Term

if TYPE_CHECKING:
    from typing_extensions import Unpack

FOUR_DIGITS = 7e-4
"""Rounding to four digits changes a number by less than this share."""
FOURTH_PLACE = 7.1e-5
"""What printing four decimals, as MATLAB does, may cost a complex number."""
MOST_TERMS = 100
"""A function with more terms in all is too long to type, and is asked for at one time."""
INSTANT = Fraction(1)
_FLOAT_NOISE = 1e-11
_NEAR_MISS = 0.012

T = TypeVar("T")


@dataclass(frozen=True)
class Room:
    """How far the numbers of one answer may be from the truth."""

    share: float
    unseen: float
    """What has been lost below the last place, if all were printed to the same few places."""

    @staticmethod
    def of(answer: Answer) -> Room:
        leeway, decimals = answer.leeway, [d for d in answer.reading.decimals if not d.whole]
        slack = max(float(leeway.tolerance), _NEAR_MISS * leeway.near) if leeway else 0
        short = [d.unit for d in decimals if d.own_digits < 4]
        place = max(short, default=min((d.unit for d in decimals), default=1))
        return Room(FOUR_DIGITS + slack, FOURTH_PLACE * min(1, float(place) * 10**4))

    def is_near(self, own: complex, value: complex) -> bool:
        """For an eigenvalue, which has to show some digits however small it is."""
        unseen = min(self.unseen, 5 * FOUR_DIGITS * abs(value)) if value else 1e-8
        return bool(abs(own - value) <= self.share * abs(value) + unseen)


def floats(M: Matrix) -> Any:
    return np.array([approx(x) for x in M.entries], dtype=complex).reshape(M.shape)


def from_float(z: complex) -> Scalar:
    return scalar(Fraction(f"{z.real:.15g}")) + I * Fraction(f"{z.imag:.15g}")


def paired(left: Sequence[T], right: Sequence[T], fits: Callable[[T, T], bool]) -> bool:
    """Whether each on the left can have its own partner on the right, with none left over."""
    partner: dict[int, int] = {}

    def place(i: int, seen: set[int]) -> bool:
        for j, other in enumerate(right):
            if j not in seen and fits(left[i], other):
                seen.add(j)
                if j not in partner or place(partner[j], seen):
                    partner[j] = i
                    return True
        return False

    return len(left) == len(right) and all(place(i, set()) for i in range(len(left)))


def _agrees(answer: Answer, value: Any) -> bool:
    """To half a unit of the fourth digit, however it is typed: 1.2 stands for 1.2003."""
    if outline(answer.value) != outline(value):
        return False
    own, wanted = ([approx(x) for x in entries(v)] for v in (answer.value, value))
    noise = _FLOAT_NOISE * max(map(abs, wanted), default=0)

    def fits(a: complex, b: complex) -> bool:
        return all(
            abs(x - y) <= noise + (0.55 * 10 ** (floor(log10(abs(y))) - 3) if y else 0)
            for x, y in ((a.real, b.real), (a.imag, b.imag))
        )

    if answer.kind.shape == "multiset":
        return paired(own, wanted, fits)
    return all(map(fits, own, wanted))


def to_four_digits(field: Field, *, repeats: bool = True) -> Field:
    """A field of numbers. The usual check still judges other roundings, and explains an error."""

    def check(answer: Answer) -> Mark:
        if _agrees(answer, field.key):
            return RIGHT
        if field.kind.shape == "multiset":
            return check_collection(answer, field.key, repeats=repeats)
        return check_equal(answer, without_roots(field.key))

    def same(answer: Answer, value: Any) -> bool:
        return _agrees(answer, value) or field.same(answer, without_roots(value))

    return replace(field, check=check, same=same)


def matrix(name: str, M: numbers.Array, about: str, **options: Unpack[ask.Options]) -> Field:
    options.setdefault("fixed", Fixed(*M.shape))
    return to_four_digits(ask.matrix(name, numbers.key_matrix(M), about, **options))


def _same_function(own: Scalar, wanted: Scalar, room: Room) -> bool:
    """Mode by mode. A term that is too small to be printed may be left out."""
    try:
        typed, right = signals.terms_in(own), signals.terms_in(wanted)
    except ValueError:
        return False
    scale = max((abs(term.coefficient) for term in right), default=0)
    unseen = min(room.unseen, FOUR_DIGITS * scale) + _FLOAT_NOISE * scale
    totals = [0j] * len(right)
    for term in typed:
        gaps = [
            (abs(term.rate - x.rate), k)
            for k, x in enumerate(right)
            if (x.start, x.power) == (term.start, term.power) and room.is_near(term.rate, x.rate)
        ]
        if gaps:
            totals[min(gaps)[1]] += complex(term.coefficient)
        elif abs(term.coefficient) > _FLOAT_NOISE * scale:
            return False
    return all(
        abs(total - x.coefficient)
        <= (room.share + FOUR_DIGITS * (1 + abs(x.rate * approx(x.start)))) * abs(x.coefficient)
        + unseen
        for total, x in zip(totals, right, strict=True)
    )


def _wrong_places(answer: Answer, value: Any) -> list[int]:
    room = Room.of(answer)
    pairs = enumerate(zip(answer.entries, entries(value), strict=True))
    return [i for i, (own, wanted) in pairs if not _same_function(own, wanted, room)]


def _same_signal(answer: Answer, value: Any) -> bool:
    answer = upright(answer, value)
    return outline(answer.value) == outline(value) and not _wrong_places(answer, value)


def signal(
    name: str,
    rows: Sequence[Sequence[Sequence[Term]]],
    about: str,
    *,
    lone: bool = False,
    **options: Unpack[ask.Options],
) -> Field:
    """A matrix of functions or, if `lone`, its only entry. A long one is asked for at INSTANT."""
    if sum(len(terms) for row in rows for terms in row) > MOST_TERMS:
        values = [[signals.value_at(terms, INSTANT) for terms in row] for row in rows]
        return at_instant(name, np.array(values, dtype=object), about, options.get("weight", 1))
    functions = Matrix([[signals.function(terms) for terms in row] for row in rows])
    field = ask.signal(name, functions[0, 0] if lone else functions, about, **options)

    def check(answer: Answer) -> Mark:
        answer = upright(answer, field.key)
        if outline(answer.value) != outline(field.key):
            return wrong() if answer.value is None else wrong_size(answer.value)
        if not (missed := _wrong_places(answer, field.key)):
            return RIGHT
        if len(missed) == 1 and sum(map(bool, functions.entries)) > 2:
            i, j = divmod(missed[0], functions.ncols)
            message = f"One entry is wrong. Work out the one in row {i + 1}, column {j + 1} again."
            return wrong(message, "one entry", 0.5)
        return wrong("Check the rate and the coefficient of each mode, to four significant digits.")

    return replace(field, check=check, same=_same_signal)


def at_instant(name: str, M: numbers.Array, about: str, weight: float) -> Field:
    return matrix(name, M, f"{about}, at t = {INSTANT}", weight=weight)
