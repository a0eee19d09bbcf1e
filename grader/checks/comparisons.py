"""Checks against one value: equal, the same multiset or set, equal up to a factor."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from eigensheet.algebra import (
    EigensheetError,
    I,
    IntervalSet,
    Matrix,
    Poly,
    Scalar,
    Undecided,
    as_scalar,
    conjugate,
    declared,
    holds_root,
    impulse,
    multiplicities,
    pieces,
    rational_approx,
    substitute,
    symbol,
    symbols_in,
    typed,
)
from eigensheet.algebra.budget import OverBudget
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.hints import has_exponents, hint, within_entry, wrong_places
from eigensheet.grader.checks.rounding import entry_matches, function_rounds_to, matches, satisfies
from eigensheet.grader.checks.split_roots import is_split
from eigensheet.grader.fields import RIGHT, wrong
from eigensheet.grader.kinds import Kind
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import entries, magnitude, outline, refilled, vanishes

HALF = 0.5
TRANSPOSED = "Rows and columns have changed places. Check the order of the indices."
SIGN = "The sign of the whole answer is wrong. Look for a lost minus sign."
ALL_STRAYS = "None of these values belongs here. Put each into the condition that defines them."
SPLIT = "Rounding has split a repeated root, so the last digits are wrong. Give exact values."
SPLIT_WITHIN = Fraction(1, 2000)
ROOT_SIGNS = "The signs of the roots are flipped: the factor (s - a) belongs to the root a."


def mapped(value: Any, function: Callable[[Any], Any]) -> Any:
    return refilled(value, [function(x) for x in entries(value)])


def without_roots(value: Any) -> Any:
    """With close rationals for numbers that have no closed form, which are quicker to compare."""

    def close(x: Any) -> Any:
        if not holds_root(x):
            return x
        re, im = rational_approx(x)
        return re + I * im

    return mapped(value, close) if any(map(holds_root, entries(value))) else value


def wrong_size(value: Any) -> Mark:
    """It names the size that was read, and never the one that was wanted."""
    if isinstance(value, Matrix):
        size = f"a {value.nrows} by {value.ncols} matrix"
    else:
        size = f"a vector of length {len(entries(value))}"
    return wrong(f"This was read as {size}, which is not the right size.", "wrong size")


def check_equal(answer: Answer, key: Any) -> Mark:
    if matches(answer, key):
        return RIGHT
    if answer.value is None or key is None or isinstance(key, str):
        return wrong()
    try:
        return (
            _diagnose_range(answer, key) if isinstance(key, IntervalSet) else _diagnose(answer, key)
        )
    except (ArithmeticError, EigensheetError, OverBudget):
        return wrong()  # The verdict stands without a diagnosis.


def check_feedthrough(answer: Answer, key: Matrix | None) -> Mark:
    """Books and MATLAB write D = 0 for a zero matrix of any size."""
    if key is not None and key.is_zero and matches(answer, key[:1, :1]):
        return RIGHT
    return check_equal(answer, key)


def _diagnose(answer: Answer, key: Any) -> Mark:
    for name, message, value in _usual_slips(key, answer.kind):
        if matches(answer, value):
            return wrong(message, name)
    if outline(answer.value) != outline(key):
        return wrong_size(answer.value)
    if isinstance(key, Poly) and key.lead == 1 and is_multiple(answer, key):
        return wrong("Divide by the leading coefficient, so that it becomes 1.", "not monic", HALF)
    if slip := one_wrong_entry(answer, key):
        return slip
    is_telling = sum(map(bool, entries(key))) > 1 and not answer.is_rounded
    if is_telling and is_multiple(answer, key):
        return wrong("The whole answer is off by a constant factor. Look at where you scaled.")
    return wrong(hint(answer, key))


def _usual_slips(key: Any, kind: Kind) -> Iterator[tuple[str, str, Any]]:
    if isinstance(key, Matrix):
        yield "transposed", TRANSPOSED, key.T
    yield "sign flipped", SIGN, mapped(key, lambda x: -x)
    if isinstance(key, Poly) and key.lead == 1:
        mirrored = key(-Poly.variable(key.var)) * (-1) ** max(key.degree, 0)
        yield "eigenvalue signs flipped", ROOT_SIGNS, mirrored
    if kind.entries == "time":
        message = "An impulse is missing. A constant in the transform gives one at t = 0."
        yield "impulse forgotten", message, mapped(key, _without_impulses)
        plain = all(not p.start and p.order is None for x in entries(key) for p in pieces(x))
        if plain and has_exponents(key):
            message = "The exponents have the wrong sign: the eigenvalue a gives the mode e^(at)."
            backwards = mapped(key, lambda x: substitute(x, {"t": -symbol("t")}))
            yield "eigenvalue signs flipped", message, backwards


def _without_impulses(signal: Scalar) -> Scalar:
    for p in pieces(signal):
        if p.order is not None:
            signal = signal - p.factor * impulse(symbol("t") - p.start, p.order)
    return signal


def one_wrong_entry(answer: Answer, key: Any) -> Mark | None:
    """Half the points, if enough of the right entries are neither zeros nor ones."""
    wanted = entries(key)
    if len(wanted) < 2 or not any(answer.entries) or outline(answer.value) != outline(key):
        return None
    missed = wrong_places(answer, key)
    earned = sum(x != 0 and x != 1 for i, x in enumerate(wanted) if i not in missed)
    if len(missed) != 1:
        return None
    place = f"entry {missed[0] + 1}"
    if isinstance(key, Matrix) and min(key.shape) > 1:
        place = f"the entry in row {missed[0] // key.ncols + 1}, column {missed[0] % key.ncols + 1}"
    message = f"One entry is wrong. Work out {place} again."
    return wrong(
        message + within_entry(answer, key, missed, "In it"), "one entry", HALF * (earned >= 2)
    )


def _diagnose_range(answer: Answer, key: IntervalSet) -> Mark:
    unbounded = [[piece[:2] for piece in outline(x)] for x in (answer.value, key)]
    if unbounded[0] == unbounded[1] and all(
        entry_matches(answer, i, x) for i, x in enumerate(key.ends)
    ):
        message = "Check what happens at each end of the range itself."
        return wrong(message, "endpoint", HALF * any(key.ends))
    for i, end in enumerate(answer.entries):
        if not any(entry_matches(answer, i, x) for x in key.ends):
            return wrong(
                f"Nothing changes at your end {typed(end)}. Solve the condition that gave it again."
            )
    if len(answer.entries) < len(key.ends):
        return wrong("An end is missing from your range, so a condition has been left out.")
    return wrong("The ends are right, but not the sides. Try a value from each interval.")


def _pairing(answer: Answer, key: Any) -> tuple[int, set[int], list[Any]]:
    """The most pairs of equal entries; the typed ones that equal nothing; the key's in a pair."""
    wanted, places = entries(key), range(len(answer.entries))
    equals = [[i for i in places if entry_matches(answer, i, x)] for x in wanted]
    partner: dict[int, int] = {}

    def pair(k: int, seen: set[int]) -> bool:
        for i in equals[k]:
            if i not in seen:
                seen.add(i)
                if i not in partner or pair(partner[i], seen):
                    partner[i] = k
                    return True
        return False

    found = [x for k, x in enumerate(wanted) if pair(k, set())]
    return len(found), set(places).difference(*equals), found


def _have_one_polynomial(answer: Answer, key: Any) -> bool:
    """With letters, ±sqrt(x) and ±j sqrt(-x) are the same pair in an order that depends on x."""
    if answer.kind.entries != "number":
        return False
    return Poly.from_roots(answer.entries) == Poly.from_roots(entries(key))


def same_multiset(answer: Answer, key: Any) -> bool:
    count = len(entries(key))
    if declared() and len(answer.entries) == count and _have_one_polynomial(answer, key):
        return True
    return len(answer.entries) == count and (
        _pairing(answer, key)[0] == count or is_split(answer, entries(key), repeats=True)
    )


def same_set(answer: Answer, key: Any) -> bool:
    distinct = tuple(x for x, _ in multiplicities(entries(key)))
    pairs, strays, _ = _pairing(answer, distinct)
    return (pairs == len(distinct) and not strays) or is_split(answer, distinct, repeats=False)


def _is_nearly_split(answer: Answer, key: Any) -> bool:
    """Whether the values are what a numerical method makes of a key with a multiple root."""
    if not answer.is_rounded or answer.kind.entries != "number" or answer.kind.parameters:
        return False
    left = list(key)
    for x in answer.entries:
        near = [y for y in left if magnitude(x - y) < SPLIT_WITHIN]
        if not near:
            return False
        left.remove(near[0])
    return not left and len(set(key)) < len(key)


def check_collection(answer: Answer, key: Any, *, repeats: bool) -> Mark:
    """A multiset if `repeats` count, and otherwise a set."""
    same, key = same_multiset if repeats else same_set, without_roots(key)
    if same(answer, key):
        return RIGHT
    if answer.value is None:
        return wrong()
    if key is None:
        return wrong(ALL_STRAYS)
    if answer.kind.entries == "number" and same(answer, tuple(-x for x in key)):
        return wrong(ROOT_SIGNS, "eigenvalue signs flipped")
    if _is_nearly_split(answer, key):
        return wrong(SPLIT, "repeated root split")
    pairs, strays, found = _pairing(answer, key)
    earned = sum(x != 0 for x in found)
    if repeats and same_set(answer, key):
        message = "List each value as often as its multiplicity says."
        return wrong(message, "multiplicity", HALF * (earned > 0))
    if answer.kind.entries == "number" and not strays:
        mirrored = [conjugate(x) for x in found]
        if all(x in found or x in mirrored for x in key):
            message = "Complex roots of a real polynomial come in conjugate pairs. List both."
            return wrong(message, "conjugate missing", HALF)
    # Each value too many cancels a right one, so a long list of candidates earns nothing.
    surplus = len(answer.entries) - pairs if repeats else len(strays)
    score = (earned - surplus) / len(key) if earned >= 2 else 0
    if not pairs:
        return wrong(ALL_STRAYS)
    if strays:
        first = min(strays)
        named = f"in place {first + 1}" if answer.is_rounded else typed(answer.entries[first])
        message = f"Your value {named} does not belong here."
    else:
        message = "A value is listed too often." if surplus else "The list is incomplete."
    is_single = repeats and len(answer.entries) == len(key) == pairs + 1
    return wrong(message, "one entry" if is_single else None, score)


def _reference(key: Any) -> tuple[int, dict[str, Fraction], Scalar]:
    """An entry and a point at which the key is not zero, and its value there."""
    for point in (1, 2, 3, 5, Fraction(1, 7), Fraction(22, 7)):
        for i, x in enumerate(map(as_scalar, entries(key))):
            at = dict.fromkeys(symbols_in(x), Fraction(point))
            try:
                if value := substitute(x, at):
                    return i, at, value
            except ZeroDivisionError:
                continue
    raise Undecided("no point was found at which to compare the scale")


def is_multiple(answer: Answer, key: Any) -> bool:
    """Whether the answer is the key times a constant that is not zero."""
    if outline(answer.value) != outline(key) or key is None or vanishes(key):
        return matches(answer, key)
    pivot, at, there = _reference(key)
    wanted = [as_scalar(x) for x in entries(key)]

    def residuals(value: Any) -> list[Scalar]:
        own = [as_scalar(x) for x in entries(value)]
        here = substitute(own[pivot], at)
        return [x * there - k * here for x, k in zip(own, wanted, strict=True)]

    try:
        factor = substitute(as_scalar(answer.entries[pivot]), at)
        if vanishes(answer.value) or symbols_in(factor):
            return False
        if len(wanted) > 1 or not answer.is_rounded:
            return satisfies([answer], residuals)
        return vanishes(residuals(answer.value)) or (
            bool(answer.moves[0])
            and function_rounds_to(answer, 0, lambda x: wanted[0] * substitute(x, at) / there)
        )
    except ZeroDivisionError:
        return False


def check_multiple(answer: Answer, key: Any) -> Mark:
    if is_multiple(answer, key):
        return RIGHT
    if answer.value is None or key is None:
        return wrong()
    if outline(answer.value) != outline(key):
        return wrong_size(answer.value)
    return wrong("This is not right, whatever constant it is multiplied by.")


def upright(answer: Answer, key: Any) -> Answer:
    """A row where the key is a column, or the other way round, is turned to fit."""
    if isinstance(key, Matrix) and isinstance(answer.value, Matrix) and min(key.shape) == 1:
        return answer.T if answer.value.shape == key.shape[::-1] else answer
    return answer
