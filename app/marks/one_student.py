"""Marking what one student handed in. Nothing here reads or writes a file."""

from __future__ import annotations

import logging
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace

from eigensheet.course import free_text
from eigensheet.generator.problem import Problem
from eigensheet.grader.answer_file import Answers, read_answers
from eigensheet.grader.by_hand import AWAITING
from eigensheet.grader.marks import Mark, Result, Rules
from eigensheet.lms.students import Student
from eigensheet.marks.graded import (
    AWAITING_MARK,
    Flag,
    Graded,
)
from eigensheet.marks.identifying import Script
from eigensheet.sheets.manifest import Issued, Variant

_MOST_UNKNOWN_LABELS = 20
_NOT_MARKED = Mark("blank", 0)
_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())  # Only a server keeps a log; a command shows no traceback.


def answers_in(text: str, problems: Sequence[Problem], student: Student) -> Answers:
    names = [[asked.name for asked in problem.fields] for problem in problems]
    prose = [
        (n, f.name) for n, one in enumerate(problems, start=1) for f in one.fields if f.is_prose
    ]
    prompts = {(n, f.name): f.about for n, one in enumerate(problems, start=1) for f in one.fields}
    signature = f"{student.name} {student.id}"
    return read_answers(text, names, prose=prose, prompts=prompts, signature=signature)


def grade_script(script: Script, problems: Sequence[Problem], rules: Rules) -> Graded:
    """Mark a script against `problems`, which are those of its variant."""
    if script.variant is None:
        return Graded(script.student, script.standing, None, script.flags)
    answers = answers_in(script.text, problems, script.student)
    results = tuple(
        _mark_in_file(number, problem, issued, answers, rules)
        for number, (problem, issued) in enumerate(
            zip(problems, script.variant.problems, strict=True), start=1
        )
    )
    standing, flags = script.standing, script.flags
    if standing == "marked" and not answers.labels:
        standing = "unreadable"
        flags = (Flag("unreadable", "The file has no line such as 1.Q = [3 1; 1 0]."),)
    elif standing == "marked":
        flags += tuple(_answer_flags(answers, results, script.variant))
    if standing != "marked":  # "No answer was given" would not be true.
        results = tuple(replace(r, marks=dict.fromkeys(r, _NOT_MARKED)) for r in results)
    return Graded(script.student, standing, script.variant, flags, results, answers.by_problem)


def mark_problem(
    problem: Problem, issued: Issued, typed: Mapping[str, str], rules: Rules
) -> Result:
    """The marks for one problem of a sheet. `typed` is by field name."""
    if issued.is_free_text:
        return Result({free_text.FIELD: AWAITING}, {free_text.FIELD: issued.points})
    try:
        return problem.mark(typed, points=issued.points, rules=rules)
    except Exception as error:  # A fault of ours must stop no class and must not pass as a mark.
        _log.exception("The grader failed on %s", problem.family.id)
        why = f"The grader failed on this problem ({type(error).__name__}). It awaits a person."
    blank = problem.mark({}, points=issued.points, rules=rules)
    return _held(blank, {name: why for name, text in typed.items() if text.strip()})


def _mark_in_file(
    number: int, problem: Problem, issued: Issued, answers: Answers, rules: Rules
) -> Result:
    result = mark_problem(problem, issued, answers.by_problem[number - 1], rules)
    doubts = answers.unsettled | answers.repeated
    reasons = {name: why for (n, name), why in doubts.items() if n == number}
    return _held(
        result, {name: why for name, why in reasons.items() if result.get(name) != AWAITING}
    )


def _held(result: Result, reasons: Mapping[str, str]) -> Result:
    """With these fields left for the instructor."""
    waiting = {name: Mark("invalid", 0, why, undecided=True) for name, why in reasons.items()}
    return replace(result, marks={**result.marks, **waiting})


def field_flags(
    results: Sequence[Result], variant: Variant, repeated: Container[tuple[int, str]] = ()
) -> Iterator[Flag]:
    """A flag for each answer that counts, and that is unreadable or waits for a person."""
    for number, (issued, result) in enumerate(zip(variant.problems, results, strict=True), 1):
        for name, verdict in result.items():
            if issued.dropped or issued.excused or verdict.status != "invalid":
                continue
            kind = "undecided" if verdict.undecided else "invalid"
            kind = "repeated-label" if (number, name) in repeated else kind
            kind = AWAITING_MARK if verdict == AWAITING else kind
            yield Flag(kind, verdict.message, f"{number}.{name}")


def _answer_flags(answers: Answers, results: Sequence[Result], variant: Variant) -> list[Flag]:
    flags = [Flag("unknown-label", why) for why in answers.unknown[:_MOST_UNKNOWN_LABELS]]
    if (more := len(answers.unknown) - _MOST_UNKNOWN_LABELS) > 0:
        flags.append(Flag("unknown-label", f"{more} more labels are not on this sheet."))
    flags += [Flag("doubt", note) for note in answers.notes[:_MOST_UNKNOWN_LABELS]]
    found = list(field_flags(results, variant, answers.repeated))
    awaiting = [flag for flag in found if flag.kind == AWAITING_MARK]
    flags += [flag for flag in found if flag.kind != AWAITING_MARK]
    if not flags and not any(answers.by_problem):
        flags.append(Flag("blank", "Every answer in the file is blank."))
    return flags + awaiting
