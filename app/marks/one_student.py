"""Marking what one student handed in. Nothing here reads or writes a file."""

from __future__ import annotations

import logging
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from eigensheet.course import free_text
from eigensheet.generator.problem import Problem
from eigensheet.grader.answer_file import Answers, read_answers, variant_codes
from eigensheet.grader.by_hand import AWAITING
from eigensheet.grader.marks import Mark, Result, Rules
from eigensheet.lms.students import Student, describe, folded
from eigensheet.lms.submissions import Submission
from eigensheet.sheets.codes import read_code
from eigensheet.sheets.manifest import Issued, Manifest, Variant

Standing = Literal["marked", "missing", "unreadable", "other-variant", "no-variant"]
"""Whether a student's answers were marked, and if not, why."""

AWAITING_MARK = "awaiting-mark"
UNKNOWN_CODE = "unknown-code"
OTHER_TOTAL = "other-total"
RESUBMITTED = "resubmitted"
"""The kind of flag for work that came after the instructor had given points."""
OLD_OVERRIDE = "old-override"
"""The kind of flag for points that were given before their problem or its worth changed."""
TOTAL = "total"
LATE = "late"
"""The label of a decision whose points are the days begun after the due time."""
_MOST_UNKNOWN_LABELS = 20
_NOT_MARKED = Mark("blank", 0)
_log = logging.getLogger(__name__)
_log.addHandler(logging.NullHandler())  # Only a server keeps a log; a command shows no traceback.


@dataclass(frozen=True)
class Flag:
    """Something for the instructor to look at."""

    kind: str
    message: str
    """Fit for the student to read too."""
    label: str = ""
    """The field that it concerns, such as `1.Q`."""
    private: str = ""
    """What only the instructor may see, such as another student's name."""


NOTHING_HANDED_IN = Flag("missing", "Nothing was handed in.")


@dataclass(frozen=True)
class Script:
    """A student's submission, matched to its sheet but not yet marked."""

    student: Student
    standing: Standing
    variant: Variant | None
    text: str = ""
    flags: tuple[Flag, ...] = ()


@dataclass(frozen=True)
class Decision:
    """The instructor's word on a field, a problem or the total."""

    points: float | None = None
    """None leaves the points as they are."""
    comment: str = ""
    excused: bool = field(default=False, kw_only=True)
    """From the total, the assignment does not count. From a part of it, that has full points."""


@dataclass(frozen=True)
class Outline:
    """What all the versions of an assignment have in common."""

    problems: int = 0
    points: float = 0
    late_penalty: float = 0
    """The share of the points that is lost for each day begun."""
    common: tuple[Issued, ...] = ()
    """Any one version's problems, if all have those that are dropped or excused in one place."""
    needs_version: bool = False
    """Whether they have not, so that points by problem number cannot be added up."""

    @classmethod
    def of(cls, manifest: Manifest) -> Outline:
        first = manifest.variants[0]
        fates = {
            tuple((one.dropped, one.excused and one.points) for one in variant.problems)
            for variant in manifest.variants
        }
        differ = len(fates) > 1 and any(any(fate) for sheet in fates for fate in sheet)
        common = () if differ else first.problems
        rate = manifest.cover.late_penalty
        return cls(len(first.problems), first.max_points, rate, common, differ)


@dataclass(frozen=True)
class Graded:
    """`results` are the grader's verdicts. Read points here, where the decisions count too."""

    student: Student
    standing: Standing
    variant: Variant | None
    flags: tuple[Flag, ...]
    results: tuple[Result, ...] = ()
    answers: tuple[Mapping[str, str], ...] = ()
    decisions: Mapping[str, Decision] = field(default_factory=dict)
    """By label: `1.Q`, `1` or `total`. The total outranks a problem, and a problem its fields."""
    outline: Outline = field(default_factory=Outline)
    """What decisions are measured against, where `variant` is unknown."""
    penalty: float = 0
    """The share of the points that is lost for being late. A total by hand loses none."""
    penalties: Mapping[int, float] = field(default_factory=dict)
    """In place of `penalty`, by number, for problems that were handed in at their own times."""

    def given(self, label: str | int) -> float | None:
        """The points that the instructor gave under exactly this label, if they count."""
        decision = self.decisions.get(str(label))
        if decision is None or label == LATE:
            return None
        number = str(label).partition(".")[0]
        return None if number.isdigit() and self.fate(int(number)) else decision.points

    def comment(self, label: str | int) -> str:
        decision = self.decisions.get(str(label))
        return decision.comment if decision else ""

    def _excuses(self, label: str | int) -> bool:
        return str(label) in self.decisions and self.decisions[str(label)].excused

    def _issued(self, number: int) -> Issued | None:
        problems = self.variant.problems if self.variant else self.outline.common
        return problems[number - 1] if 0 < number <= len(problems) else None

    def fate(self, number: int) -> Literal["dropped", "excused", ""]:
        """Why the answers to a problem have no bearing on its points, if they have none."""
        if (issued := self._issued(number)) is None:
            return ""
        if issued.dropped:
            return "dropped"
        # Without the sheet, it is unknown what one student's problem is worth.
        return "excused" if issued.excused or (self.variant and self._excuses(number)) else ""

    @property
    def took_part(self) -> bool:
        """Whether the student handed something in, or has any mark."""
        return self.standing != "missing" or any(
            decision.points is not None
            for label, decision in self.decisions.items()
            if label == TOTAL
            or (label != LATE and self.fate(int(label.partition(".")[0])) != "dropped")
        )

    def field_points(self, number: int, name: str) -> float | None:
        """None if neither the grader nor the instructor has marked the field."""
        result, label = self.results[number - 1], f"{number}.{name}"
        if (fate := self.fate(number)) == "dropped":
            return 0
        if fate or self._excuses(label):
            return result.worth[name] if self.took_part else None
        if (given := self.given(label)) is not None:
            return given
        if self.standing != "marked" or result[name].undecided:
            return None
        return result[name].score * result.worth[name]

    def problem_points(self, number: int) -> float:
        """What the problem has earned so far."""
        if (fate := self.fate(number)) and (issued := self._issued(number)):
            return issued.points if fate == "excused" and self.took_part else 0
        if (given := self.given(number)) is not None:
            return given
        names = self.results[number - 1] if self.results else ()
        return round(sum(self.field_points(number, name) or 0 for name in names), 9)

    def is_marked(self, number: int) -> bool:
        """Whether every part of a problem has its points."""
        if self.fate(number):
            return self.took_part
        return self.given(number) is not None or (
            bool(self.results)
            and all(self.field_points(number, n) is not None for n in self.results[number - 1])
        )

    @property
    def numbers(self) -> range:
        return range(1, (len(self.results) or self.outline.problems) + 1)

    @property
    def max_points(self) -> float:
        return self.variant.max_points if self.variant else self.outline.points

    @property
    def points(self) -> float:
        """The total that counts, after any penalty."""
        if (given := self.given(TOTAL)) is not None:
            return given
        return round(sum(self.problem_points(n) * self.share_kept(n) for n in self.numbers), 9)

    def share_kept(self, number: int) -> float:
        """What lateness leaves of a problem's points."""
        return 1 - self.penalties.get(number, self.penalty)

    @property
    def lost(self) -> float:
        """The points that the penalty took."""
        if not self.penalty:
            return 0
        return round(replace(self, penalty=0, penalties={}).points - self.points, 9)

    @property
    def is_excused(self) -> bool:
        """Whether the assignment does not count for this student, whatever their points."""
        return self._excuses(TOTAL)

    @property
    def is_final(self) -> bool:
        """Whether `points` is a whole mark, with nothing left for a person to settle.

        An excused student has no mark.
        """
        if self.is_excused:
            return False
        if self.given(TOTAL) is not None:
            return True
        if any(flag.kind == OTHER_TOTAL for flag in self.flags):
            return False
        if self.variant is None and self.outline.needs_version:
            return False
        if any(flag.kind == UNKNOWN_CODE for flag in self.flags):  # It may answer another sheet.
            return all(self.fate(n) or self.given(n) is not None for n in self.numbers)
        return bool(self.numbers) and all(map(self.is_marked, self.numbers))

    @property
    def status(self) -> Standing | Literal["excused"]:
        """The standing, unless the instructor has marked all the work or excused the student."""
        if self.is_excused:
            return "excused"
        return "marked" if self.is_final else self.standing


def identify(manifest: Manifest, student: Student, submissions: Sequence[Submission]) -> Script:
    """Decide which sheet the first of a student's submissions is marked against.

    A personal sheet is found by the student, and its code is only checked. A lettered version
    is found by its code, as nothing else says who had which.
    """
    mode = manifest.cover.mode
    own = manifest.by_id.get(folded(student.id)) if mode == "students" else None
    own = manifest.variants[0] if mode == "shared" else own
    if not submissions:
        return Script(student, "missing", own, flags=(NOTHING_HANDED_IN,))
    submission, *others = submissions
    flags = []
    if others:
        sources = ", ".join(other.source for other in others)
        flags.append(Flag("several-files", f"{submission.source} counts, and not {sources}."))
    if submission.error:
        return Script(
            student, "unreadable", own, "", (*flags, Flag("unreadable", submission.error))
        )
    if submission.doubt:
        flags.append(Flag("doubt", submission.doubt))
    script = _by_code(manifest, student, own, submission.text)
    if script.variant and script.variant.max_points != manifest.max_points:
        own_total, total = script.variant.max_points, manifest.max_points
        message = f"This sheet is out of {own_total:g}, and the assignment is now out of {total:g}."
        advice = f"The mark is held until you override the total, out of {own_total:g}."
        flags.append(Flag(OTHER_TOTAL, message, private=advice))
    return replace(script, flags=(*flags, *script.flags))


def _by_code(manifest: Manifest, student: Student, own: Variant | None, text: str) -> Script:
    typed = variant_codes(text)
    codes = {read_code(code) or "" for code in typed}
    named = [manifest.by_code[code] for code in sorted(codes) if code in manifest.by_code]
    for variant in named:
        if variant.student and folded(variant.student.id) != folded(student.id):
            message = "The file has the variant code of another student, and earns no points."
            private = f"The code {variant.code} was issued to {describe(variant.student)}."
            return Script(
                student, "other-variant", own, "", (Flag("other-variant", message, "", private),)
            )
    if len(named) == 1 and manifest.by_id.get(folded(named[0].id)) is not named[0]:
        message = f"The sheet {named[0].code} has been replaced. The file was marked against it."
        return Script(student, "marked", named[0], text, (Flag("replaced-variant", message),))
    if len(named) == 1:
        return Script(student, "marked", named[0], text)
    if named:
        kind, fault = "several-codes", "The file has more than one variant code."
    elif not typed:
        kind, fault = "no-code", "The file has no variant code."
    elif read_code(typed[0]):
        kind, fault = UNKNOWN_CODE, f"The variant code {typed[0][:30]} is not of this assignment."
    else:
        kind, fault = "mistyped-code", f"The variant code {typed[0][:30]} is mistyped."
    if own is None or _has_other_sheets(manifest, own):
        message = f"{fault} It cannot be marked until it has the code printed on the sheet."
        return Script(student, "no-variant", None, "", (Flag(kind, message),))
    message = f"{fault} It was marked against the sheet that was issued, {own.code}."
    advice = "If it does answer that sheet, correct its code or override the total."
    flag = Flag(kind, message, private=advice if kind == UNKNOWN_CODE else "")
    return Script(student, "marked", own, text, (flag,))


def _has_other_sheets(manifest: Manifest, own: Variant) -> bool:
    """Whether a resit or a replaced sheet could be the one that was answered."""
    others = (*manifest.resits, *manifest.replaced)
    return any(_holder(other) == _holder(own) for other in others)


def _holder(variant: Variant) -> str:
    return folded(variant.student.id) if variant.student else ""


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
