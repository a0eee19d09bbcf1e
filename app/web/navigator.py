"""Where a student stands on each problem of their sheet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from eigensheet.marks.attempts import Attempt, Score, typed_for
from eigensheet.sheets.manifest import Issued
from eigensheet.web.answer_boxes import out_of
from eigensheet.web.entering import is_new
from eigensheet.web.policy import Standing


@dataclass(frozen=True)
class Stop:
    """One problem, as the navigator and the line under it tell of it."""

    number: int
    state: str
    tone: str
    is_done: bool
    """Whether it was handed in, or need not be."""
    is_editable: bool
    has_changes: bool
    """Whether it has answers that are yet to be handed in."""
    button: str
    """The words on the button that hands it in alone, if there is one."""
    left: str
    best: str
    """What it counts for, where that is decided problem by problem."""


def stops(
    problems: Sequence[Issued],
    now: Standing,
    made: Sequence[Attempt],
    score: Score | None,
    texts: Mapping[str, str],
    *,
    is_editable: bool,
) -> list[Stop]:
    """`score` is None while marks are not shown, and then nothing here depends on them."""
    found = []
    # A check that cost one of a few attempts at the whole sheet would be a trap.
    is_alone = now.is_by_problem or (now.attempts_allowed is None and len(problems) > 1)
    verb = "Check" if now.shows_feedback else "Submit"
    for number, issued in enumerate(problems, start=1):
        typed, left = typed_for(texts, str(number)), now.attempts_left_at(number)
        is_aside = issued.dropped or issued.excused
        is_in = any(typed_for(attempt.answers, str(number)) for attempt in made)
        is_open = is_editable and (left != 0 or is_aside or not now.can_submit)
        if is_aside:
            state = ("Dropped" if issued.dropped else "Excused"), "aside"
        elif is_in:
            state = _marked(score, number, issued)
        else:
            state = ("Started", "started") if typed and is_open else ("Not answered", "")
        has_button = is_open and is_alone and not is_aside
        words = f"{'Submit' if issued.is_free_text else verb} problem {number}"
        found.append(
            Stop(
                number,
                *state,
                is_done=is_in or is_aside,
                is_editable=is_open,
                has_changes=is_open and bool(typed) and is_new(now, made, texts, number),
                button=words if has_button else "",
                left=_left(left, now) if now.is_by_problem and not is_aside else "",
                best=_best(score, made, number, issued) if score and not is_aside else "",
            )
        )
    return found


def name_at(attempt: Attempt, made: Sequence[Attempt], number: int) -> str:
    """An attempt is numbered among those at the same problem."""
    return f"Attempt {sum(one.covers(number) for one in made if one.number <= attempt.number)}"


def name_of(attempt: Attempt, made: Sequence[Attempt]) -> str:
    problems = defaultdict(list)
    for number in attempt.spent_on:
        problems[name_at(attempt, made, number)].append(str(number))
    names = [
        f"{name} at problem{'s' * (len(numbers) > 1)} {', '.join(numbers)}"
        for name, numbers in problems.items()
    ]
    return " and ".join(names).capitalize() or f"Attempt {attempt.number}"


def _marked(score: Score | None, number: int, issued: Issued) -> tuple[str, str]:
    if score is None:
        return "Handed in", "handed"
    if not score.graded.is_marked(number):
        return "Awaits a mark", "handed"
    points = score.graded.problem_points(number)
    if points >= issued.points - 1e-6:
        return "Correct", "good"
    return ("Partly right", "warn") if points else ("Incorrect", "bad")


def _left(left: int | None, now: Standing) -> str:
    if left is None or now.is_closed:
        return ""
    return f"Attempts left: {left} of {now.attempts_allowed}." if left else "No attempts left."


def _best(score: Score, made: Sequence[Attempt], number: int, issued: Issued) -> str:
    attempt, graded = score.by_problem.get(number), score.graded
    if attempt is None or not graded.penalties or not graded.is_marked(number):
        return ""
    points = out_of(graded.problem_points(number) * graded.share_kept(number), issued.points)
    late = ", after its late penalty" if graded.share_kept(number) < 1 else ""
    if graded.given(number) is not None:
        return f"Your instructor's mark: {points}{late}."
    return f"Your best: {points} in {name_at(attempt, made, number).lower()}{late}."
