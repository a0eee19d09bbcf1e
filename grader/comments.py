"""The comments of an answer file, which start with `#`, `%` or `//`."""

from __future__ import annotations

import re
from typing import NamedTuple

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_SMART_QUOTE = re.compile("[“”„]")
_START = re.compile(
    r"#"
    # Neither a constant of Maxima or Scilab, nor a percentage, nor a remainder.
    r"|(?<![\d\\])%(?!(?:[eijsz]|pi|inf|[io]\d+)\b(?! +[a-z]{2}))"
    r"(?:(?<!\d %)|(?! *(?:$|[,;.)\]]|\d+ *$|(?:of|overshoot|OS)\b)))"
    r"|(?<=\d)%(?= *(?!of\b|overshoot|and\b|or\b)[a-z]{2,} [a-z])"
    # Neither a fraction of Julia nor a function that Mathematica applies.
    r"|(?<![^\s;\]])//(?! *(?:[-+(\d]|\w+\(|(?:\w|pi|Transpose|Inverse|Reverse) *$))"
)
_WHOLE_LINE = re.compile(r"\s*(?:#|//|%(?!(?:e|i|pi)\b(?! +[a-z]{2}))|```|~~~)")
_NEW_CELL = re.compile(r"\s*(?:# ?)?%%(?!%)")


class Line(NamedTuple):
    number: int
    code: str
    """What stands before the comment."""
    comment: str
    """With its sign."""

    @property
    def is_comment(self) -> bool:
        return bool(self.comment) and not self.code.strip()

    @property
    def remark(self) -> str:
        return " ".join(self.comment.lstrip("#%/ \t").split())

    @property
    def starts_cell(self) -> bool:
        return self.is_comment and bool(_NEW_CELL.match(self.comment))


def lines_of(text: str) -> list[Line]:
    typed = _SMART_QUOTE.sub('"', _INVISIBLE.sub("", text)).splitlines()
    last_end = max((n for n, line in enumerate(typed) if line.strip() == "%}"), default=0)
    lines, in_block = [], False
    for index, line in enumerate(typed):
        in_block = line.strip() != "%}" and (in_block or line.strip() == "%{") and index < last_end
        if in_block or _WHOLE_LINE.match(line):
            cut = 0
        else:
            cut = start.start() if (start := _START.search(line)) else len(line)
        lines.append(Line(index + 1, line[:cut], line[cut:]))
    return lines
