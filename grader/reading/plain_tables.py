"""A short cut for tables of small whole numbers, which most givens and many answers are.

It takes only what has one meaning, and must give what the grammar gives.
"""

from __future__ import annotations

import re
from fractions import Fraction

from eigensheet.algebra import Matrix
from eigensheet.grader.kinds import Kind

_WHOLE = r"(?:0|-?[1-9][0-9]{0,8})"
_SPACED, _LISTED = (rf"{_WHOLE}(?:{gap}{_WHOLE}){{0,11}}" for gap in (" ", ", "))
_MATLAB = re.compile(rf"\[({_SPACED}(?:; {_SPACED}){{0,11}})\]")
_PYTHON = re.compile(rf"\[\[({_LISTED}(?:\], \[{_LISTED}){{0,11}})\]\]")


def plain_table(text: str, kind: Kind) -> Matrix | None:
    """The matrix of `[1 -2; 0 3]` or `[[1, -2], [0, 3]]`, spaced just so; otherwise None."""
    if kind.rounded_wholes or kind.shape != "matrix" or kind.entries != "number":
        return None
    if found := _MATLAB.fullmatch(text):
        rows = [row.split(" ") for row in found[1].split("; ")]
    elif found := _PYTHON.fullmatch(text):
        rows = [row.split(", ") for row in found[1].split("], [")]
    else:
        return None
    if len(set(map(len, rows))) > 1:
        return None
    if not kind.fixed.admits(len(rows), len(rows[0])):
        return None
    return Matrix([[Fraction(int(entry)) for entry in row] for row in rows])
