"""An answer against the student's own earlier ones, by the rules of follow-through."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from eigensheet.algebra import EigensheetError
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.properties import MISFITS
from eigensheet.grader.fields import NOTHING, Field, Follows
from eigensheet.grader.following import is_test
from eigensheet.grader.kinds import YES_NO
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import as_kind, limit_work, outline

LONGEST_QUOTE = 30


@dataclass(frozen=True)
class Script:
    """One student's marked answers to one problem."""

    fields: Mapping[str, Field]
    answers: Mapping[str, Answer]
    marks: Mapping[str, Mark]

    def is_right(self, follows: Follows) -> bool:
        return all(self.marks[name].status == "correct" for name in follows.names)

    def quoted(self, follows: Follows) -> str:
        texts = {name: self.marks[name].read_as for name in follows.names}
        if sum(map(len, texts.values())) > LONGEST_QUOTE:
            return " and ".join(texts)
        return " and ".join(f"{name} ({text})" for name, text in texts.items())

    def rules(self, field: Field) -> Iterator[Follows]:
        """Those whose sources were all answered. A `none` that needs working has no mark yet."""
        for follows in field.follows:
            # Eigenvalues say where to make a test, and do not say how it comes out.
            is_test_site = field.kind == YES_NO and follows.names == ("eigenvalues",)
            if not is_test_site and all(
                name in self.answers
                and self.marks[name].status != "invalid"
                and not (self.fields[name].shown_by and self.answers[name].value is None)
                for name in follows.names
            ):
                yield follows

    def outcome(self, field: Field, follows: Follows, *, of_keys: bool = False) -> Any:
        """What the rule makes of the student's values: a value, a test or NOTHING."""
        values = []
        with suppress(*MISFITS, EigensheetError, StopIteration):
            for name in follows.names:
                source, answer = self.fields[name], self.answers[name]
                is_right = self.marks[name].status == "correct"
                value = source.key if of_keys or (is_right and answer.is_rounded) else answer.value
                misfit = source.kind.shape in ("matrix", "vector") and (
                    outline(value) != outline(source.key)
                )
                if misfit or (answer.is_rounded and not (is_right or of_keys)):
                    return NOTHING
                limit_work(value)
                values.append(source.prepare(value) if source.prepare else value)
            result = follows.rule(*values)
            return result if result is NOTHING or is_test(result) else as_kind(result, field.kind)
        return NOTHING

    def denies(self, field: Field, follows: Follows) -> bool:
        """Whether a rule that leads from the keys to the key leads away from this answer."""
        result = self.outcome(field, follows)
        if result is NOTHING or is_test(result) or field.same(self.answers[field.name], result):
            return False
        return bool(self.outcome(field, follows, of_keys=True) == field.key)

    def upstream(self, name: str) -> set[str]:
        direct = {source for follows in self.fields[name].follows for source in follows.names}
        return direct.union(*map(self.upstream, direct))


def is_verdict(field: Field) -> bool:
    """Whether it is a choice or a count, in which there is no place to point at."""
    return field.kind.shape == "choice" or field.fixed.count


def against_a_wrong_answer(script: Script, field: Field) -> str:
    for follows in script.rules(field):
        is_right = script.is_right(follows)
        if is_verdict(field) and (is_right or _is_nearest(script, field, follows)):
            if script.denies(field, follows):
                trust = ", which you have right" if is_right else ""
                return f"This contradicts your {script.quoted(follows)}{trust}."
        elif is_right and script.denies(field, follows):
            names = " and ".join(follows.names)
            return f"You have {names} right, so the slip comes later."
    return ""


def against_a_right_verdict(script: Script, field: Field) -> str:
    for follows in script.rules(field):
        slipped = not script.is_right(follows) and _is_nearest(script, field, follows)
        if slipped and script.denies(field, follows):
            return (
                f"This is right, but at odds with your {script.quoted(follows)}, from which "
                "another answer would follow."
            )
    return ""


def _is_nearest(script: Script, field: Field, follows: Follows) -> bool:
    """A rule that skips a step assumes how that step went, so it proves no contradiction."""
    sources = {name for other in field.follows for name in other.names} - set(follows.names)
    return all(script.upstream(name).isdisjoint(follows.names) for name in sources)
