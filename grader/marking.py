"""From the fields of a problem and a student's texts to marks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from typing import Any

from eigensheet.algebra import EigensheetError, Expr, TooLarge, Undecided, holds_root
from eigensheet.algebra.budget import OverBudget, budget
from eigensheet.grader.answers import DIGITS, Answer
from eigensheet.grader.checks.properties import MISFITS
from eigensheet.grader.checks.rounding import TOO_COARSE
from eigensheet.grader.expectations import UNNAMED, expecting
from eigensheet.grader.fields import NOTHING, RIGHT, Field, Joint, Mistake, Work, wrong
from eigensheet.grader.following import WRONG, Trail, sources_of
from eigensheet.grader.marks import Mark, Result, Rules
from eigensheet.grader.reading import Asked, Unreadable, is_blank, read
from eigensheet.grader.reading.products import withholding
from eigensheet.grader.values import as_kind, entries, is_degenerate, limit_work

BLANK = Mark("blank", 0.0, "No answer was given.")
TOO_FEW_DIGITS = wrong(
    f"Give exact values, or round to at least {DIGITS} significant digits.", "too few digits"
)
NOT_EXACT = wrong("This course asks for exact values, such as 2/3 or sqrt(2).", "rounded")
_FAILURES = (EigensheetError, ArithmeticError, ValueError, RecursionError, OverBudget)
CHECK_STEPS = 20_000
"""Steps of exact arithmetic that one check may take, for every 16 entries of the key."""
_DEFAULT_RULES = Rules()


def mark(
    fields: Sequence[Field],
    answers: Mapping[str, str],
    *,
    points: float | None = None,
    rules: Rules = _DEFAULT_RULES,
    givens: Mapping[str, Any] | None = None,
) -> Result:
    """A mark for each field, whatever the texts are. `points` are shared out by weight."""
    marks: dict[str, Mark] = {}
    readable: dict[str, Answer] = {}
    for field in fields:
        must_round = rules.exact and any(map(holds_root, entries(field.key)))
        own_rules = replace(rules, exact=False) if must_round else rules
        with withholding(givens):
            outcome = _read(field, answers.get(field.name), own_rules)
        if isinstance(outcome, Mark):
            marks[field.name] = outcome
        else:
            readable[field.name] = outcome
    unreadable = frozenset(name for name, found in marks.items() if found.status == "invalid")
    trail = Trail(readable)
    judged: dict[str, Mark] = {}
    sources, keys = sources_of(fields), {field.name: field.key for field in fields}
    for field in fields:
        name, answer = field.name, readable.get(field.name)
        if answer:
            if name not in judged:
                judged |= _judge(field, Work(readable, unreadable, trail.slips), keys)
            marks[name] = _finish(field, answer, judged[name], trail, rules)
        if name in sources:
            trail.add(field, marks[name])
    total = sum(field.weight for field in fields)
    unit = points / total if points is not None and total else 1
    return Result(
        {field.name: marks[field.name] for field in fields},
        {field.name: field.weight * unit for field in fields},
    )


def _read(field: Field, text: str | None, rules: Rules) -> Answer | Mark:
    if text is None or is_blank(text):
        return BLANK
    try:
        asked = None if field.name == UNNAMED else Asked(field.name, field.about)
        reading = read(text, field.expected, about=field.adjective, asked=asked)
        if isinstance(field.check, Joint):
            limit_work(reading.value)
    except Unreadable as error:
        return Mark("invalid", 0.0, error.message)
    except (TooLarge, Undecided) as error:
        return _unsettled(error)
    return Answer(reading, field.kind, None if rules.exact else DIGITS).at_scale_of(field.key)


def _unsettled(error: Exception) -> Mark:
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
        with budget(CHECK_STEPS * max(1, _size(field.key) // 16)):
            if isinstance(check, Joint):
                return dict(check.judge(work))
            return {field.name: check(work.answers[field.name])}
    except _FAILURES as error:
        if isinstance(check, Joint):
            return _set_aside(check, work, _unsettled(error))
        return {field.name: _unsettled(error)}


def _set_aside(check: Joint, work: Work, unsettled: Mark) -> dict[str, Mark]:
    """Find the fewest answers that cannot be settled, so that they do not block the others."""
    names = [name for name in check.names if name in work.answers]
    names.sort(key=lambda name: -len(work.answers[name].reading.read_as))
    for size in range(1, min(len(names), 3)):
        for culprits in combinations(names, size):
            others = {name: a for name, a in work.answers.items() if name not in culprits}
            with suppress(*_FAILURES), budget(CHECK_STEPS):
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


def _judge(field: Field, work: Work, keys: Mapping[str, Any]) -> dict[str, Mark]:
    """Check, and say so where only the number of digits stands in the way."""
    marks = _without_coarse(field, work, _check(field, work), keys)
    failed = [name for name, found in marks.items() if found.status in WRONG]
    if not failed:
        return marks
    exact = work.answers[field.name].digits is None
    fewest = DIGITS - 1
    coarse = {
        name: replace(work.answers[name], digits=fewest)
        for name in marks
        if any(d.digits == fewest or exact for d in work.answers[name].reading.decimals)
    }
    if coarse:
        lenient = _check(field, replace(work, answers={**work.answers, **coarse}))
        for name in failed:
            if lenient[name] == RIGHT and name in coarse:
                marks[name] = NOT_EXACT if exact else TOO_FEW_DIGITS
    return marks


def _finish(field: Field, answer: Answer, found: Mark, trail: Trail, rules: Rules) -> Mark:
    """Add follow-through and the family's known mistakes to the check's mark."""
    if found.status in WRONG:
        known = None
        with suppress(OverBudget), budget(CHECK_STEPS):
            known = next((m for m in field.mistakes if _is_made(m, field, answer)), None)
        if known:
            found = replace(found, message=known.message, mistake=known.name)
        try:
            with budget(CHECK_STEPS):
                if carried := trail.carry(field, answer):
                    found = replace(carried, score=max(rules.carried, found.score))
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
