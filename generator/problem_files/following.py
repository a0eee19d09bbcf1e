"""Marks for a problem file. A later part is posed again with the student's own answers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from eigensheet.algebra import ZERO, EigensheetError, Matrix, as_scalar, symbols_in
from eigensheet.algebra.budget import OverBudget, budget
from eigensheet.generator.problem_files.inexact import is_inexact
from eigensheet.generator.problem_files.model import FormulaPart
from eigensheet.generator.problem_files.names import Known, Reader
from eigensheet.generator.problem_files.posing import Computed, Posed, Whole
from eigensheet.grader.answers import Answer
from eigensheet.grader.by_hand import AWAITING
from eigensheet.grader.checks.properties import MISFITS
from eigensheet.grader.checks.rounding import NEAR
from eigensheet.grader.fields import Field, Joint
from eigensheet.grader.following import WRONG, can_be_followed
from eigensheet.grader.marking import judge, read_answer
from eigensheet.grader.marks import Mark, Rules
from eigensheet.grader.values import entries, is_degenerate, magnitude, outline, refilled

STEPS = 400_000
"""Steps of exact arithmetic that posing a part again may take."""
MAX_ROUNDED = 40
"""So many rounded entries are moved, one at a time, to see how far a later answer may be off."""
SAME = Fraction(1, 50)
"""A right answer that is this close to the key is the key, rounded."""
_UNUSABLE = (EigensheetError, OverBudget, RecursionError, *MISFITS)

Own = Mapping[str, Any]
"""A student's values, by field, in place of the key's."""


@dataclass(frozen=True)
class _Kept:
    """An answer that later parts may build on."""

    answer: Answer
    value: Any
    """What it stands for: the key, if it is a rounding of that."""
    is_right: bool


def marks(whole: Whole, typed: Mapping[str, str], rules: Rules) -> dict[str, Mark]:
    return _Marking(whole, typed, rules).all()


class _Marking:
    def __init__(self, whole: Whole, typed: Mapping[str, str], rules: Rules) -> None:
        self.whole, self.typed, self.rules = whole, typed, rules
        self.kept: dict[str, _Kept] = {}
        self.needed = {root for one in whole.parts for root in one.roots}

    def all(self) -> dict[str, Mark]:
        found: dict[str, Mark] = {}
        for one in self.whole.parts:
            found |= self.part(one)
        return found

    def part(self, one: Posed) -> dict[str, Mark]:
        if any(item.is_prose for item in one.fields.values()):
            return dict.fromkeys(one.fields, AWAITING)
        kept = {name: own for name, own in self.kept.items() if name in one.roots}
        right = {name: own.value for name, own in kept.items() if own.is_right}
        own = self.again(one, self.coherent(right, one))
        first = own or one
        found = self.marked(first)
        keys = {name: item.key for name, item in first.fields.items()}
        tried = [first]
        for values, slips, rework in self.alternatives(kept, right):
            # A mark that was read, and is short of full, may still improve.
            open_ = [n for n, m in found.items() if m.read_as and m.status != "correct"]
            if slips:
                open_ = [name for name in open_ if found[name].status != "carried"]
            other = self.again(one, values, rework) if open_ else None
            if other is None or (other is one and (own is not one or not slips)):
                continue
            better = {} if any(_is_same(other, x) for x in tried) else self.marked(other)
            tried.append(other)
            for name in open_:
                key = other.fields[name].key
                if _is_empty(key) and not _is_empty(keys[name]):
                    continue  # No work is left to do.
                status = better[name].status if better else ""
                if status != "correct" and self.is_within_rounding(one, name, key, values, rework):
                    status = "correct"
                if status == "correct" and not slips:
                    found[name] = Mark("correct", 1.0, read_as=found[name].read_as)
                elif status in ("correct", "carried") and found[name].status != "carried":
                    found[name] = self.carried(found[name], slips)
        for name, verdict in found.items():
            is_wrong = verdict.status in WRONG
            if is_wrong and (own is None or self.rounding_may_decide(one, name, own, kept)):
                found[name] = _held(verdict, list(right))
            elif name in self.needed:
                self.keep(name, first, verdict)
        return found

    def rounding_may_decide(
        self, one: Posed, name: str, own: Posed, kept: Mapping[str, _Kept]
    ) -> bool:
        """A rounded matrix has full rank, so the key's verdict may be the student's true one."""
        item = one.fields[name]
        is_verdict = item.kind.shape == "choice" or item.fixed.count or own.fields[name].key is None
        is_rounded = any(x.is_right and x.answer.is_rounded for x in kept.values())
        return is_verdict and is_rounded and self.marked(one)[name].status == "correct"

    def alternatives(
        self, kept: Mapping[str, _Kept], right: Own
    ) -> Iterator[tuple[Own, list[str], bool]]:
        """What else the student may have worked from, and the wrong answers among it."""
        typed = {name: _face(own) for name, own in kept.items()}
        if right:
            yield right, [], True
            yield {name: typed[name] for name in right}, [], True
        slips = [name for name in kept if name not in right]
        if not slips:
            return
        yield {**typed, **right}, slips, True
        yield typed, slips, True
        yield {**typed, **right}, slips, False
        for unusable in slips if slips[1:] else ():
            others = [name for name in slips if name != unusable]
            if all(self.again(x, typed) for x in self.whole.parts if unusable in x.roots):
                continue
            yield {**right, **{name: typed[name] for name in others}}, others, True

    def coherent(self, right: Own, one: Posed) -> Own:
        """Without the student's half of a choice, such as A and B, whose other half is needed."""
        broken: set[str] = set()
        for earlier in self.whole.parts[: one.part.index]:
            for name, item in earlier.fields.items():
                if name in one.roots and name not in right and isinstance(item.check, Joint):
                    together = earlier.fields.items()
                    partners = item.check.partners(item.name)
                    broken |= {ours for ours, theirs in together if theirs.name in partners}
        known = self.whole.fields
        return {name: x for name, x in right.items() if broken.isdisjoint(known[name].roots)}

    def again(self, one: Posed, own: Own, rework: bool = True) -> Posed | None:
        """The part with these values, or None if they cannot be used.

        With `rework`, a field between that has no value of the student's is worked out anew.
        """
        whole = self.whole
        changed = {whole.fields[name]: x for name, x in own.items()}
        changed = {known: x for known, x in changed.items() if x != known.value}
        try:
            with budget(STEPS):
                for step in whole.sequence:
                    if step is one:
                        break
                    if not changed.keys().isdisjoint(step.used):
                        changed |= self.reworked(
                            step, changed, one.roots - {*own} if rework else set()
                        )
                if changed.keys().isdisjoint(one.used):
                    return one
                found = whole.posed(one.part, Reader(one.before, whole.file.letters, changed))
        except _UNUSABLE:
            return None
        return found if found.fields.keys() >= one.fields.keys() else None

    def reworked(
        self,
        step: Posed | Computed,
        changed: Mapping[Known, Any],
        wanted: frozenset[str] | set[str],
    ) -> dict[Known, Any]:
        whole = self.whole
        names = Reader(step.before, whole.file.letters, changed)
        if isinstance(step, Computed):
            try:
                return {step.known: names.value(whole.file.let[step.known.name])}
            except _UNUSABLE:
                return {step.known: None}  # Only a part that uses it cannot be posed.
        if not (missing := wanted & step.fields.keys()):
            return {}
        fields = whole.posed(step.part, names).fields
        return {whole.fields[name]: fields[name].key for name in missing}

    def text(self, name: str, item: Field) -> str | None:
        """A family knows a renamed field by its old label only."""
        text = self.typed.get(name)
        is_renamed = text is not None and name != item.name
        return re.sub(rf"\A\s*{name}\s*=", "", str(text)) if is_renamed else text

    def rules_for(self, one: Posed) -> Rules:
        if isinstance(one.part, FormulaPart) and one.part.tolerance:
            return replace(self.rules, exact=False, tolerance=one.part.tolerance)
        if is_inexact(item.key for item in self.whole.parts[one.part.index].fields.values()):
            return replace(self.rules, exact=False)
        return self.rules

    def marked(self, one: Posed) -> dict[str, Mark]:
        texts = {item.name: self.text(name, item) for name, item in one.fields.items()}
        typed = {name: text for name, text in texts.items() if text is not None}
        if one.problem:
            result = one.problem.marks(typed, self.rules_for(one))
        else:
            known = {name: x.value for name, x in one.before.items() if isinstance(x.value, Matrix)}
            fields = self.whole.admitting(one.fields.values())
            result = judge(fields, typed, rules=self.rules_for(one), givens=known)
        asked = self.whole.parts[one.part.index].fields
        return {name: result[one.fields[name].name] for name in asked}

    def carried(self, verdict: Mark, slips: list[str]) -> Mark:
        message = f"This follows from your {' and '.join(slips) or 'earlier work'}."
        return Mark("carried", max(self.rules.carried, verdict.score), message, verdict.read_as)

    def answer(self, name: str, one: Posed) -> Answer | None:
        (item,) = self.whole.admitting([one.fields[name]])
        with suppress(*_UNUSABLE):
            found = read_answer(item, self.text(name, item), self.rules_for(one))
            return found if isinstance(found, Answer) else None
        return None

    def keep(self, name: str, one: Posed, verdict: Mark) -> None:
        item, answer = one.fields[name], self.answer(name, one)
        if answer is None or (verdict.status == "invalid" and not verdict.undecided):
            return
        with suppress(*_UNUSABLE), budget(STEPS):
            value = answer.value
            if verdict.status == "correct":
                is_key = not _is_design(one) and _stands_for_key(answer, item, self.rules_for(one))
                self.kept[name] = _Kept(answer, item.key if is_key else value, True)
            elif (verdict.status == "carried" and not _is_empty(value)) or (
                can_be_followed(item, value, verdict.mistake) and not is_degenerate(value)
            ):
                self.kept[name] = _Kept(answer, value, False)

    def is_within_rounding(self, one: Posed, name: str, key: Any, own: Own, rework: bool) -> bool:
        """A student works on with all digits, and rounds only what is handed in."""
        rounded = {
            source: earlier
            for source, value in own.items()
            if (earlier := self.kept[source].answer).is_rounded
            and value == earlier.value != self.whole.fields[source].value
            and _is_numeric(value)
        }
        answer = self.answer(name, one) if rounded else None
        if answer is None or not _is_numeric(key) or not _is_numeric(answer.value):
            return False
        with suppress(*_UNUSABLE):
            size = max(map(magnitude, entries(key)))
            misses = _gaps(answer.value, key, answer.kind.shape)
            if max(misses) > NEAR * size:
                return False
            room = (
                [max(answer.spreads)] * len(misses)
                if answer.kind.shape == "multiset"
                else answer.spreads
            )
            moves = [(s, k, x) for s, a in rounded.items() for k, x in enumerate(a.spreads) if x]
            for source, k, spread in moves[:MAX_ROUNDED]:
                moved = list(entries(own[source]))
                moved[k] += spread
                if other := self.again(one, {**own, source: refilled(own[source], moved)}, rework):
                    shifts = _gaps(key, other.fields[name].key, answer.kind.shape)
                    room = [a + b for a, b in zip(room, shifts, strict=True)]
            return all(miss <= slack for miss, slack in zip(misses, room, strict=True))
        return False


def _face(own: _Kept) -> Any:
    """The value as typed, where it has the shape that later parts expect."""
    is_alike = outline(own.answer.value) == outline(own.value)
    return own.answer.value if is_alike else own.value


def _is_design(one: Posed) -> bool:
    return isinstance(one.part, FormulaPart) and bool(one.part.must)


def _is_same(one: Posed, other: Posed) -> bool:
    if _is_design(one):  # The same key may come with other requirements.
        return one is other
    if one.problem and other.problem:
        return one.problem == other.problem
    return all(item.key == other.fields[name].key for name, item in one.fields.items())


def _is_empty(value: Any) -> bool:
    return value is None or is_degenerate(value)


def _is_numeric(value: Any) -> bool:
    return bool(entries(value)) and not any(symbols_in(as_scalar(x)) for x in entries(value))


def _gaps(value: Any, key: Any, shape: str) -> list[Fraction]:
    """How far each entry is from its own in the key."""
    if outline(value) != outline(key):
        raise ValueError("the sizes differ")
    left, gaps = list(map(as_scalar, entries(key))), []
    for x in map(as_scalar, entries(value)):
        distances = [magnitude(x - y) for y in (left if shape == "multiset" else left[:1])]
        gaps.append(min(distances))
        left.pop(distances.index(gaps[-1]))
    return gaps


def _stands_for_key(answer: Answer, item: Field, rules: Rules) -> bool:
    """Whether a right answer is the key in other digits or another layout, and no other choice."""
    value, key = answer.value, item.key
    if value == key or item.kind.shape in ("multiset", "choice", "range"):
        return True
    if outline(value) != outline(key):  # D = 0, or a row for a column
        return _is_empty(key) or entries(value) == entries(key)
    if isinstance(item.check, Joint) and not answer.reading.decimals:
        return False
    if not _is_numeric(value) or not _is_numeric(key):
        return bool(answer.reading.decimals) and not isinstance(item.check, Joint)
    share = max(SAME, 2 * Fraction(rules.tolerance))
    return max(_gaps(value, key, ""), default=ZERO) <= share * max(map(magnitude, entries(key)))


def _held(verdict: Mark, sources: list[str]) -> Mark:
    """It may be right for the student's own right answers, with which we could not work."""
    message = (
        f"This could not be checked against your own {' and '.join(sources)}. "
        "It awaits your instructor."
    )
    return Mark("invalid", 0.0, message, verdict.read_as, undecided=True)
