"""The messages of one student's marks, with all that can be found out about their answers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from eigensheet.algebra import declared
from eigensheet.algebra.budget import budget
from eigensheet.grader.answers import Answer
from eigensheet.grader.ask import MISCOUNTED
from eigensheet.grader.diagnosis import grounds
from eigensheet.grader.diagnosis.criteria import criterion
from eigensheet.grader.diagnosis.laws import LAWS, Trial
from eigensheet.grader.fields import NOT_RIGHT, Field
from eigensheet.grader.following import WRONG
from eigensheet.grader.marks import Mark
from eigensheet.grader.values import limit_work

STEPS = 5_000
_UNEXPLAINED = (None, "one entry", "one vector")
"""These say where an answer is wrong, and not why."""
_VERDICT = "This is not right."


def explained(
    fields: Sequence[Field],
    answers: Mapping[str, Answer],
    marks: Mapping[str, Mark],
    givens: Mapping[str, Any],
) -> dict[str, Mark]:
    """The same marks, with fuller messages."""
    found = dict(marks)
    if not any(mark.status in (*WRONG, "carried") for mark in marks.values()):
        return found
    script = grounds.Script({field.name: field for field in fields}, answers, marks)
    for name, field in script.fields.items():
        mark = marks[name]
        if mark.status == "correct" and field.kind.shape == "choice":
            if clash := _attempt(partial(grounds.against_a_right_verdict, script, field)):
                found[name] = replace(mark, message=clash)
        elif mark.status in WRONG and name in answers:
            found[name] = replace(mark, message=_message(script, field, givens))
    return found


def _message(script: grounds.Script, field: Field, givens: Mapping[str, Any]) -> str:
    mark, value = script.marks[field.name], script.answers[field.name].value
    said = mark.message
    if mark.mistake not in _UNEXPLAINED and not grounds.is_verdict(field):
        return said
    is_bare = said.startswith(_VERDICT)
    if test := next(filter(None, map(_attempt, _trials(script, field, givens))), ""):
        is_enough = is_bare or field.kind.shape in ("multiset", "vectors")
        return " ".join(filter(None, ("" if is_enough else said, test, field.hint)))
    if value is None and field.key is not None and is_bare:
        return f"The answer is not none. {field.hint or criterion(field.about)}".strip()
    step = _attempt(partial(grounds.against_a_wrong_answer, script, field))
    is_general = said in (NOT_RIGHT, MISCOUNTED)
    rule = field.hint or (criterion(field.about) if is_general else "")
    if is_general and (step or rule):
        said = "" if step else _VERDICT
    return " ".join(filter(None, (said, step, rule)))


def _trials(
    script: grounds.Script, field: Field, givens: Mapping[str, Any]
) -> Iterator[Callable[[], str]]:
    """A rounded value misses every equation a little, so only exact ones are tried."""
    exact = {
        name: answer.value
        for name, answer in script.answers.items()
        if not answer.is_rounded and answer.value is not None
    }
    if declared() or field.name not in exact:
        return
    keys = {name: other.key for name, other in script.fields.items()}
    own = Trial(field, givens, exact, tuple(keys.values()))

    def tried(law: Callable[[Trial], str]) -> str:
        limit_work(own.value)
        breach = law(own)
        if breach and field.key is not None and law(Trial(field, givens, keys)):
            return ""  # The key breaks it too: the name means something else in this problem.
        return breach

    yield from (partial(tried, law) for law in LAWS.get(field.name, ()))


def _attempt(finding: Callable[[], str]) -> str:
    """Whatever goes wrong in a diagnosis, the mark stands without it."""
    with suppress(Exception), budget(STEPS):
        return finding()
    return ""
