"""Follow-through: which wrong answers later work may build on, and what follows from them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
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
from eigensheet.grader.values import (
    as_kind,
    entries,
    is_degenerate,
    is_stand_in,
    limit_work,
    magnitude,
    outline,
)

MAX_EXTRA_DEGREE = 6
SKIP_STEPS = 20_000
WRONG = ("incorrect", "partial")
_FAILURES = (*MISFITS, EigensheetError, StopIteration)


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


def nearly(key: Sequence[Any], rule: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """A rule for a list that has all the values of `key`, but for one or one conjugate pair.

    Any number that is no eigenvalue passes a Hautus test, so made-up ones would earn `none`.
    """

    def guarded(values: Sequence[Any]) -> Any:
        lacking = [x for x in Counter(key) if x not in values]
        close = all(x in (lacking[0], conjugate(lacking[0])) for x in lacking)
        return rule(values) if close and len(lacking) < len(set(key)) else NOTHING

    return guarded


def resembles(own: Any, key: Any) -> bool:
    """Whether half the entries are the key's, signs apart, or all are scaled by one factor."""
    pairs = list(zip(entries(own), entries(key), strict=True))
    a, b = next(((x, y) for x, y in pairs if y), (0, 0))
    scaled = bool(a) and all(x * b == y * a for x, y in pairs)
    return scaled or 2 * sum(x in (y, -y) for x, y in pairs) >= len(pairs)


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


class Trail:
    """What the later fields of one student's problem may build on."""

    def __init__(self, typed: Mapping[str, Answer]) -> None:
        self.typed = typed
        self.values: dict[str, Any] = {}
        self.slips: dict[str, Any] = {}
        """The values that are wrong."""
        self.carried: set[str] = set()
        """The fields that are wrong only because earlier ones are."""
        self.trivial: set[str] = set()
        """The fields from which nothing follows, nor from a wrong answer that rests on them."""

    def add(self, field: Field, found: Mark) -> None:
        """Note a field that later ones follow from, once it has its mark."""
        name, answer = field.name, self.typed.get(field.name)
        if found.status not in WRONG or all(
            self.trivial.isdisjoint(f.names) for f in field.follows
        ):
            with suppress(*MISFITS, EigensheetError):
                self._remember(field, answer, found)
        if not answer:
            self._work_out(field)
        # A wrong size stops the next step only: it is a slip, and no way to save work.
        elif name not in self.values and outline(answer.value) == outline(field.key):
            self.trivial.add(name)

    def carry(self, field: Field, answer: Answer) -> Mark | None:
        """A mark if the answer follows from the slips."""
        for follows in self._affected(field):
            own = [name for name in follows.names if name in self.slips and name in self.typed]
            rounded = {name: self.typed[name] for name in own if self.typed[name].is_rounded}
            with suppress(*_FAILURES):
                if self._follows(field, answer, follows, rounded):
                    origin = " and ".join(own) or "earlier work"
                    blame = ", where the mistake lies" if self.carried.isdisjoint(own) else ""
                    message = f"This follows from your {origin}{blame}."
                    return replace(CARRIED, message=message)
        return None

    def _affected(self, field: Field) -> Iterator[Follows]:
        """The rules that have all their sources, with a slip among them."""
        for follows in field.follows:
            if self.slips.keys() & follows.names and self.values.keys() >= set(follows.names):
                yield follows

    def _keep(self, field: Field, value: Any, *, slipped: bool) -> None:
        self.values[field.name] = field.prepare(value) if field.prepare else value
        if slipped:
            self.slips[field.name] = self.values[field.name]

    def _remember(self, field: Field, answer: Answer | None, found: Mark) -> None:
        if answer is None or found.status == "invalid":
            self._keep(field, field.key, slipped=False)
        elif found.status not in (*WRONG, "carried"):
            is_key = answer.is_rounded and field.same(answer, field.key)
            self._keep(field, field.key if is_key else answer.value, slipped=False)
        elif found.status == "carried":
            # The work that led here has been seen, so even `none` is no filler.
            self.carried.add(field.name)
            if not is_degenerate(answer.value) or can_be_followed(field, answer.value):
                limit_work(answer.value)
                self._keep(field, answer.value, slipped=True)
        elif can_be_followed(field, answer.value, found.mistake):
            self._keep(field, answer.value, slipped=True)

    def _work_out(self, field: Field) -> None:
        """Keep what the slips make of a field that was left out, if there is work in that."""
        for follows in self._affected(field):
            with suppress(*_FAILURES, OverBudget), budget(SKIP_STEPS):
                result = follows.rule(*map(self.values.get, follows.names))
                if result is NOTHING or is_test(result):
                    continue
                value = as_kind(result, field.kind)
                if value != field.key and can_be_followed(field, value):
                    self._keep(field, value, slipped=True)
                    return

    def _follows(
        self, field: Field, answer: Answer, follows: Follows, rounded: Mapping[str, Answer]
    ) -> bool:
        result = follows.rule(*map(self.values.get, follows.names))
        if result is NOTHING:
            return False
        if is_test(result):
            limit_work(answer.value)
            return bool(result(answer.value))
        result = as_kind(result, field.kind)
        return field.same(answer, result) or _follows_unrounded(
            answer, result, follows, self.values, rounded
        )


def is_test(result: Any) -> bool:
    return callable(result) and not isinstance(result, (Poly, RatFunc))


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
