"""Follow-through: which wrong answers later work may build on, and what follows from them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from eigensheet.algebra import (
    EigensheetError,
    Matrix,
    Poly,
    ProblemError,
    RatFunc,
    Scalar,
    as_scalar,
    common_denominator,
    conjugate,
    symbols_in,
)
from eigensheet.algebra.budget import OverBudget, budget
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.properties import MISFITS
from eigensheet.grader.checks.rounding import NEAR, fit
from eigensheet.grader.fields import CARRIED, NOTHING, Field, Follows, Joint
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import as_kind, entries, is_stand_in, limit_work, magnitude, outline

MAX_EXTRA_DEGREE = 6
SKIP_STEPS = 20_000


def sources_of(fields: Sequence[Field]) -> set[str]:
    """The fields that later ones build on. Each has to stand before those that follow from it."""
    earlier: list[str] = []
    found: set[str] = set()
    for field in fields:
        names = [name for follows in field.follows for name in follows.names]
        names += field.check.sources if isinstance(field.check, Joint) else ()
        for name in names:
            if name not in earlier:
                raise ProblemError(
                    f"the field {field.name} follows from {name!r}, which is not an earlier "
                    f"field. The earlier ones are: {', '.join(earlier) or 'none'}."
                )
        if field.name in earlier:
            raise ProblemError(f"two fields have the name {field.name}")
        earlier.append(field.name)
        found.update(names)
    return found


def rests_on(field: Field, trivial: set[str]) -> bool:
    """Whether the field builds on a trivial answer, so that nothing follows from it in turn."""
    return any(name in trivial for follows in field.follows for name in follows.names)


def is_sized_right(field: Field, answer: Answer) -> bool:
    """A wrong size stops the next step only: it is a slip, and no way to save work."""
    return bool(outline(answer.value) == outline(field.key))


def nearly(key: Sequence[Any], rule: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """A rule for a list that has all the values of `key`, but for one or one conjugate pair.

    Any number that is no eigenvalue passes a Hautus test, so made-up ones would earn `none`.
    """

    def guarded(values: Sequence[Any]) -> Any:
        lacking = [x for x in Counter(key) if x not in values]
        close = all(x in (lacking[0], conjugate(lacking[0])) for x in lacking)
        return rule(values) if close and len(lacking) < len(set(key)) else NOTHING

    return guarded


def up_to(most: int, rule: Callable[[int], Any]) -> Callable[[int], Any]:
    """A rule for a rank or an order, which refuses one that cannot be: 0, or more than `most`."""
    return lambda count: rule(count) if 0 < count <= most else NOTHING


def can_be_followed(field: Field, value: Any, mistake: str | None = None) -> bool:
    """Whether a wrong value leaves real work for the later fields, and not an endless amount.

    One that a `mistake` of the family's explains is no filler.
    """
    if value is None:
        return False
    shape, key = field.kind.shape, field.key
    if shape in ("choice", "range"):
        return True
    if key is not None and shape in ("matrix", "vector") and outline(value) != outline(key):
        return False
    if key is not None and shape == "vectors" and value.nrows != key.nrows:
        return False
    explained = any(known.name == mistake for known in field.mistakes)
    if isinstance(value, Matrix) and is_stand_in(value, None if explained else key):
        return False
    if shape == "vectors" and (value.ncols > value.nrows or any(v.is_zero for v in value.columns)):
        return False
    if (shape == "vector" or (shape == "multiset" and len(value) > 1)) and not any(value):
        return False
    try:
        limit_work(value)
    except EigensheetError:
        return False
    if field.kind.entries == "number":
        return True
    if _degree(value) > _degree(key) + MAX_EXTRA_DEGREE:
        return False
    if field.kind.entries == "rational" and key is not None and _is_made_up(value, key):
        return False
    return any(entries(value)) and (_varies(value) or not _varies(key))


def _is_made_up(value: Any, key: Any) -> bool:
    """Whether a rational answer has no pole, or just one of its own, and no slip explains that."""
    own, right = (common_denominator(Matrix([entries(x)])) for x in (value, key))
    if own.degree < 2:
        return own.degree < right.degree and (not own.degree or bool(right % own))
    pole = own // own.gcd(own.derivative())
    bare = all(RatFunc.of(g).num.degree < 1 for g in entries(value))
    slipped = own.degree == right.degree and sum(map(bool, (own - right).coefficients)) < 2
    return pole.degree == 1 and bool(right % pole) and bare and not slipped


def _varies(value: Any) -> bool:
    return any(symbols_in(as_scalar(x)) for x in entries(value))


def _degree(value: Any) -> int:
    polynomials = [p for x in entries(value) for p in (getattr(x, "num", x), getattr(x, "den", x))]
    return max((getattr(p, "degree", 0) for p in polynomials), default=0)


def skipped(field: Field, values: Mapping[str, Any], slips: Mapping[str, Any]) -> Any:
    """What the `slips` make of a field that was left out, if later work may build on that."""
    for follows in field.follows:
        if slips.keys().isdisjoint(follows.names) or not values.keys() >= set(follows.names):
            continue
        with suppress(*MISFITS, EigensheetError, StopIteration, OverBudget), budget(SKIP_STEPS):
            result = follows.rule(*(values[name] for name in follows.names))
            if result is NOTHING or _is_test(result):
                continue
            if (value := as_kind(result, field.kind)) != field.key and can_be_followed(
                field, value
            ):
                return field.prepare(value) if field.prepare else value
    return NOTHING


def _is_test(result: Any) -> bool:
    return callable(result) and not isinstance(result, (Poly, RatFunc))


def carry(
    field: Field,
    answer: Answer,
    values: Mapping[str, Any],
    slips: Mapping[str, Any],
    typed: Mapping[str, Answer],
) -> Mark | None:
    """A mark if the answer follows from the `slips`. `values` has all that may be built on."""
    for follows in field.follows:
        wrong = [name for name in follows.names if name in slips]
        usable = wrong and all(name in values for name in follows.names)
        own = [name for name in wrong if name in typed]
        rounded = {name: typed[name] for name in own if typed[name].is_rounded}
        if usable and _follows(field, answer, follows, values, rounded):
            origin = " and ".join(own) or "earlier work"
            message = f"This follows from your {origin}, where the mistake lies."
            return replace(CARRIED, message=message)
    return None


def _follows(
    field: Field,
    answer: Answer,
    follows: Follows,
    values: Mapping[str, Any],
    rounded: Mapping[str, Answer],
) -> bool:
    try:
        result = follows.rule(*(values[name] for name in follows.names))
        if result is NOTHING:
            return False
        if _is_test(result):
            limit_work(answer.value)
            return bool(result(answer.value))
        result = as_kind(result, field.kind)
        return field.same(answer, result) or _follows_unrounded(
            answer, result, follows, values, rounded
        )
    except (*MISFITS, EigensheetError, StopIteration):
        return False


def _follows_unrounded(
    answer: Answer,
    result: Any,
    follows: Follows,
    values: Mapping[str, Any],
    rounded: Mapping[str, Answer],
) -> bool:
    """A student works on with all digits, and rounds only what is handed in."""
    kind = answer.kind
    if not rounded or outline(result) != outline(answer.value) or not answer.entries:
        return False
    if any(x.kind.entries != "number" for x in (answer, *rounded.values())):
        return False

    def differences(found: Any, own: Any) -> list[Scalar]:
        wanted = list(entries(found))
        if kind.shape != "multiset":
            return [x - y for x, y in zip(entries(own), wanted, strict=True)]
        paired = []
        for x in entries(own):
            distances = [magnitude(x - y) for y in wanted]
            paired.append(x - wanted.pop(distances.index(min(distances))))
        return paired

    def misses(own: Any, *sources: Any) -> list[Scalar]:
        moved = {**values, **dict(zip(rounded, sources, strict=True))}
        return differences(as_kind(follows.rule(*map(moved.get, follows.names)), kind), own)

    miss, size = (
        max(map(magnitude, x)) for x in (differences(result, answer.value), entries(result))
    )
    return miss <= NEAR * size and fit([answer, *rounded.values()], misses) is not None
