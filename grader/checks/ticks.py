"""The mark for the choices that a student has ticked."""

from __future__ import annotations

from eigensheet.grader.answers import Answer
from eigensheet.grader.fields import RIGHT, wrong
from eigensheet.grader.marks import Mark


def check_matching(answer: Answer, key: str) -> Mark:
    """A guess gets one pair right on average, so the first earns nothing."""
    hits = [own == right for own, right in zip(answer.value, key, strict=True) if right.isalpha()]
    if all(hits):
        return RIGHT
    message = f"Right pairs: {sum(hits)} of {len(hits)}. Look for what sets each item apart."
    return wrong(message, score=(sum(hits) - 1) / (len(hits) - 1))


def check_ticks(answer: Answer, key: str) -> Mark:
    """The share of the right choices that are ticked, less the share of the wrong ones."""
    ticked, right = (set(text.split(", ")) - {"none"} for text in (answer.value, key))
    if ticked == right:
        return RIGHT
    if not answer.kind.several:
        return wrong("This is not the right choice.")
    others = set(answer.kind.choices) - right
    score = len(ticked & right) / max(len(right), 1) - len(ticked & others) / max(len(others), 1)
    return wrong("These are not exactly the right choices. Test each one by itself.", score=score)
