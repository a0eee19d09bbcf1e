"""From the fields of a problem and a student's texts to marks."""

from __future__ import annotations

import logging
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Any

from eigensheet.algebra import (
    EigensheetError,
    Expr,
    TooLarge,
    Undecided,
    declared,
    holds_root,
    typed,
)
from eigensheet.algebra.budget import OverBudget, budget
from eigensheet.grader.answers import Answer
from eigensheet.grader.awarding import award
from eigensheet.grader.checks.properties import MISFITS
from eigensheet.grader.checks.rounding import TOO_COARSE
from eigensheet.grader.diagnosis.explaining import explained
from eigensheet.grader.expectations import expecting
from eigensheet.grader.fields import NOTHING, RIGHT, Field, Joint, Mistake, Work, wrong
from eigensheet.grader.following import WRONG, Trail, sources_of
from eigensheet.grader.leeway import DIGITS, Leeway, invites_rounding
from eigensheet.grader.marks import Mark, Result, Rules
from eigensheet.grader.reading import Unreadable, is_blank, read
from eigensheet.grader.reading.products import withholding
from eigensheet.grader.values import as_kind, entries, is_degenerate, limit_work

BLANK = Mark("blank", 0.0, "No answer was given.")
TOO_FEW_DIGITS = wrong(
    f"Give exact values, or round to at least {DIGITS} significant digits.", "too few digits"
)
NEAR_MISS = wrong(
    "This is close, but off by more than rounding allows. Give exact values, or keep more digits "
    f"as you work and round only the result, to at least {DIGITS} significant digits.",
    "rounding",
)
NOT_EXACT = wrong("This course asks for exact values, such as 2/3 or sqrt(2).", "rounded")
_FAILURES = (EigensheetError, ArithmeticError, ValueError, RecursionError, OverBudget)
CHECK_STEPS = 20_000
"""Steps of exact arithmetic that one check may take, for every 16 entries of the key."""
WITH_LETTERS = 10
"""The least multiple of that for a problem with letters, whose quotients have to be cancelled."""
_DEFAULT_RULES = Rules()
_WHOLE = re.compile(r"(?<![\d.])\d\d")

_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())  # Only a server keeps a log; a command shows no traceback.


def mark(
    fields: Sequence[Field],
    answers: Mapping[str, str],
    *,
    points: float | None = None,
    rules: Rules = _DEFAULT_RULES,
    givens: Mapping[str, Any] | None = None,
) -> Result:
    """A mark for each field, whatever the texts are. `points` are shared out by weight."""
    return award(fields, judge(fields, answers, rules=rules, givens=givens), points)


def judge(
    fields: Sequence[Field],
    answers: Mapping[str, str],
    *,
    rules: Rules = _DEFAULT_RULES,
    givens: Mapping[str, Any] | None = None,
) -> dict[str, Mark]:
    """The marks before `award`, which has to know what the whole problem asks.

    A fault in the code for one field leaves that field for the instructor, and is logged.
    """
    marks: dict[str, Mark] = {}
    readable: dict[str, Answer] = {}
    for field in fields:
        must_round = rules.exact and any(map(holds_root, entries(field.key)))
        own_rules = replace(rules, exact=False) if must_round else rules
        try:
            with withholding(givens):
                outcome = read_answer(field, answers.get(field.name), own_rules)
        except Exception as error:
            outcome = _unsettled(error, field.name)
        if isinstance(outcome, Mark):
            marks[field.name] = outcome
        else:
            readable[field.name] = outcome
    unreadable = frozenset(name for name, found in marks.items() if found.status == "invalid")
    trail = Trail(readable)
    judged: dict[str, Mark] = {}
    sources, by_name = sources_of(fields), {field.name: field for field in fields}
    keys = {field.name: field.key for field in fields}
    leeway = Leeway(Fraction(str(rules.tolerance)))

    @cache
    def lenient(name: str) -> Answer:
        return _with_leeway(by_name[name], answers[name], readable[name], leeway)

    for field in fields:
        name = field.name
        try:
            if name in readable:
                if name not in judged:
                    work = Work(readable, unreadable, trail.slips)
                    found, widened = _judge(field, work, keys, lenient)
                    judged |= found
                    readable |= widened
                marks[name] = _finish(field, readable[name], judged[name], trail, rules, lenient)
        except Exception as error:
            marks[name] = replace(_unsettled(error, name), read_as=readable[name].reading.read_as)
        try:
            if name in sources:
                trail.add(field, marks[name])
        except Exception as error:
            marks[name] = replace(_unsettled(error, name), read_as=marks[name].read_as)
    marks = explained(fields, readable, marks, givens or {})
    return {field.name: marks[field.name] for field in fields}


def read_answer(field: Field, text: str | None, rules: Rules) -> Answer | Mark:
    if text is None or is_blank(text):
        return BLANK
    try:
        reading = field.read(text)
        if isinstance(field.check, Joint):
            limit_work(reading.value)
    except Unreadable as error:
        return Mark("invalid", 0.0, error.message)
    except (TooLarge, Undecided) as error:
        return _unsettled(error)
    answer = Answer(reading, field.kind, None if rules.exact else DIGITS)
    return _with_zeros_in_full(field, answer).at_scale_of(field.key)


def _with_zeros_in_full(field: Field, answer: Answer) -> Answer:
    """Books write 0 for a zero vector or matrix whose size is known. It still reads as 0.

    Against any other key it stays one number, or it would earn points for the entries that are 0.
    """
    kind, value = field.expected, answer.reading.value
    is_sized = kind.shape == "vector" or (kind.shape == "matrix" and kind.fixed.columns)
    if not (is_sized and kind.fixed.rows) or value is None or field.key is None:
        return answer
    given, wanted = entries(value), entries(field.key)
    if not len(given) == 1 < len(wanted) or any((*given, *wanted)):
        return answer
    zeros = read(typed(field.key), kind)
    return replace(answer, reading=replace(zeros, read_as=answer.reading.read_as))


def _with_leeway(field: Field, text: str, answer: Answer, leeway: Leeway) -> Answer:
    """The answer with all that a marker forgives. Its whole numbers may be roundings too."""
    if _WHOLE.search(text) and invites_rounding(field.key, field.kind):
        with suppress(Unreadable):
            again = field.read(text, rounded_wholes=True)
            if again.value == answer.reading.value:
                again = replace(again, read_as=answer.reading.read_as)
                answer = replace(answer, reading=again).at_scale_of(field.key)
    return replace(answer, leeway=leeway)


def _unsettled(error: Exception, name: str = "") -> Mark:
    if name and not isinstance(error, (TooLarge, Undecided, OverBudget, OverflowError)):
        _log.error("The grader failed on the field %s", name, exc_info=error)
        message = f"The grader failed on this answer ({type(error).__name__}). It awaits a person."
        return Mark("invalid", 0.0, message, undecided=True)
    if isinstance(error, OverBudget):
        error = Undecided("checking it takes too many steps")
    if isinstance(error, (TooLarge, OverflowError)):
        limit = str(error) if isinstance(error, TooLarge) else "its numbers are out of range"
        return Mark("invalid", 0.0, f"This is too large to check: {limit}. Simplify it.")
    reason = str(error) if isinstance(error, EigensheetError) else "the calculation broke down"
    message = (
        f"This could not be settled automatically: {reason}. Write it in a simpler, exact form, "
        "or leave it for your instructor to mark."
    )
    return Mark("invalid", 0.0, message, undecided=True)


def _size(key: Any) -> int:
    """The number of entries, where every four terms of a long one count as another."""
    return sum(1 + len(x.terms) // 4 if isinstance(x, Expr) else 1 for x in entries(key))


def _check(field: Field, work: Work) -> dict[str, Mark]:
    """The marks of this field and of those that are judged with it."""
    check = field.check
    try:
        with budget(CHECK_STEPS * max(WITH_LETTERS if declared() else 1, _size(field.key) // 16)):
            if isinstance(check, Joint):
                return dict(check.judge(work))
            return {field.name: check(work.answers[field.name])}
    except Exception as error:
        unsettled = _unsettled(error, field.name)
        return (
            _set_aside(check, work, unsettled)
            if isinstance(check, Joint)
            else {field.name: unsettled}
        )


def _set_aside(check: Joint, work: Work, unsettled: Mark) -> dict[str, Mark]:
    """Find the fewest answers that cannot be settled, so that they do not block the others."""
    names = [name for name in check.names if name in work.answers]
    names.sort(key=lambda name: -len(work.answers[name].reading.read_as))
    for size in range(1, min(len(names), 3)):
        for culprits in combinations(names, size):
            others = {name: a for name, a in work.answers.items() if name not in culprits}
            with suppress(Exception), budget(CHECK_STEPS):
                rest = check.judge(Work(others, work.unreadable.union(culprits), work.slips))
                return {**rest, **dict.fromkeys(culprits, unsettled)}
    return dict.fromkeys(names, unsettled)


def _without_coarse(
    field: Field, work: Work, marks: dict[str, Mark], keys: Mapping[str, Any]
) -> dict[str, Mark]:
    """Take back what only a very wide rounding has earned, for any of the fields judged."""
    if not any(found.score for found in marks.values()):
        return marks
    exact: dict[str, Answer] = {}
    for name in marks:
        with suppress(*_FAILURES), budget(CHECK_STEPS):
            if (answer := work.answers[name]).is_coarse_for(keys[name]):
                exact[name] = replace(answer, digits=None)
    if not exact:
        return marks
    strict = _check(field, replace(work, answers={**work.answers, **exact}))
    doubtful = _unsettled(Undecided(TOO_COARSE))
    return {name: doubtful if marks[name] == RIGHT != x else x for name, x in strict.items()}


def _judge(
    field: Field, work: Work, keys: Mapping[str, Any], lenient: Callable[[str], Answer]
) -> tuple[dict[str, Mark], dict[str, Answer]]:
    """The marks, and the answers that needed leeway for theirs.

    Leeway comes second, since it can also cost: a basis has to be independent throughout it.
    """
    marks = _without_coarse(field, work, _check(field, work), keys)
    if all(found == RIGHT for found in marks.values()):
        return marks, {}
    loose = {name: answer for name in marks if (answer := lenient(name)).reading.decimals}
    if not loose:
        return marks, {}
    widened = {}
    if any(answer.is_wider for answer in loose.values()):
        wide = replace(work, answers={**work.answers, **loose})
        better = _without_coarse(field, wide, _check(field, wide), keys)
        if _worth(better) > _worth(marks):
            marks, widened = better, loose
    return _with_near_misses(field, work, marks, loose), widened


def _worth(marks: Mapping[str, Mark]) -> tuple[float, ...]:
    """A mark that waits for the instructor is better than none: the answer may be right."""
    rows = [(found.score, found == RIGHT, found.undecided) for found in marks.values()]
    return tuple(map(sum, zip(*rows, strict=True)))


def _with_near_misses(
    field: Field, work: Work, marks: dict[str, Mark], loose: Mapping[str, Answer]
) -> dict[str, Mark]:
    """Say so where only the rounding stands in the way."""
    failed = {name for name in loose if marks[name].status in WRONG}
    failed -= {name for name in failed if marks[name].mistake == "repeated root split"}
    exact = work.answers[field.name].digits is None
    fewest = DIGITS - 1
    short = {
        name: replace(answer, digits=fewest)
        for name, answer in loose.items()
        if exact or any(d.digits == fewest for d in answer.reading.decimals)
    }
    near = {name: answer.as_near_miss() for name, answer in loose.items()}
    for changed, why in ((short, TOO_FEW_DIGITS), (near, NEAR_MISS)):
        if failed.isdisjoint(changed):
            continue
        found = _check(field, replace(work, answers={**work.answers, **loose, **changed}))
        told = NOT_EXACT if exact else why
        for name in [name for name in failed if name in changed and found[name] == RIGHT]:
            kept = told if exact else marks[name]
            marks[name] = replace(kept, message=told.message, mistake=told.mistake)
            failed.remove(name)
    return marks


def _finish(
    field: Field,
    answer: Answer,
    found: Mark,
    trail: Trail,
    rules: Rules,
    lenient: Callable[[str], Answer],
) -> Mark:
    """Add follow-through and the family's known mistakes to the check's mark."""
    if found.status in WRONG:
        known, loose = None, lenient(field.name)
        with suppress(OverBudget), budget(CHECK_STEPS):
            known = next((m for m in field.mistakes if _is_made(m, field, loose)), None)
        if known:
            found = replace(found, message=known.message, mistake=known.name)
        try:
            for attempt in (answer, loose) if loose.is_wider else (answer,):
                with budget(CHECK_STEPS * (WITH_LETTERS if declared() else 1)):
                    if carried := trail.carry(field, attempt):
                        found = replace(carried, score=max(rules.carried, found.score))
                        break
        except OverBudget as error:
            found = _unsettled(error)
    elif found.status == "carried":
        found = replace(found, score=rules.carried)
    return replace(found, read_as=answer.reading.read_as)


def _is_made(mistake: Mistake, field: Field, answer: Answer) -> bool:
    try:
        value = mistake.compute() if mistake.compute else mistake.value
        if value is not NOTHING:
            value = as_kind(value, field.kind)
            accident = mistake.compute and field.kind.shape != "multiset" and is_degenerate(value)
            return not accident and field.same(answer, value)
        limit_work(answer.value)
        return mistake.test is not None and bool(mistake.test(answer.value))
    except (*MISFITS, EigensheetError):
        return False


def compare(kind: str, expected: str, typed: str) -> Mark:
    """The mark for `typed`, when `expected` is the right answer, written as SymPy prints it.

    >>> compare("rational", "(2*s+8)/(s+1)", "2 + 6/(s+1)").status
    'correct'
    """
    return mark([expecting(kind, expected)], {"answer": typed})["answer"]
