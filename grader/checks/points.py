"""A finite set of points, such as the equilibria of a system."""

from __future__ import annotations

from eigensheet.algebra import Matrix
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.comparisons import HALF
from eigensheet.grader.checks.rounding import entry_matches
from eigensheet.grader.fields import RIGHT, wrong
from eigensheet.grader.marks import Mark


def _check_columns(answer: Answer, key: Matrix) -> Mark:
    count = answer.value.ncols
    hits = [
        [
            all(entry_matches(answer, i * count + j, x) for i, x in enumerate(point.entries))
            for j in range(count)
        ]
        for point in key.columns
    ]
    if not all(map(any, zip(*hits, strict=True))):
        return wrong("Not every point belongs here. Put each into the equations that define them.")
    if not all(map(any, hits)):
        earned = any(any(row) and not p.is_zero for row, p in zip(hits, key.columns, strict=True))
        message = "What you list is right, but the list is not complete."
        return wrong(message, "point missing", HALF * earned)
    return RIGHT


def check_points(answer: Answer, key: Matrix) -> Mark:
    """The points are a list, or the columns or the rows of a matrix."""
    if answer.value is None:
        return wrong()
    turns = not answer.reading.listed or key.nrows == 1
    readings = [a for a in (answer, answer.T)[: 1 + turns] if a.value.nrows == key.nrows]
    if not readings:
        return wrong("Each point needs one coordinate for each state.", "wrong size")
    marks = [_check_columns(reading, key) for reading in readings]
    return RIGHT if RIGHT in marks else marks[-1 if answer.reading.nested else 0]
