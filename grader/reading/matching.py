"""Answers that pair numbered items with letters: "C, A, B", "1C 2A 3B" or "A-2, B-3, C-1"."""

from __future__ import annotations

import re

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.result import Reading
from eigensheet.grader.reading.source import Source

_WORDS = re.compile(
    r"\\[a-z]+|\b(?:g_?\{?(?=\d))"
    r"|\(s\)|\b(?:match(?:es)?|answer|systems?|plots?|maps?|responses?|and|is|to|with|goes)\b"
)
_SIGNS = re.compile(r"""[\s,;:.=<>()\[\]{}$*"'`&|→↔⇒↦-]""")


def read_matching(source: Source, kind: Kind) -> Reading:
    """The value is the letters in the order of the items. A letter may be used twice."""
    n, letter = len(kind.choices), f"[{''.join(kind.choices)}]"
    text = source.text.lower()
    bare = _SIGNS.sub("", _WORDS.sub("", text))
    letters, items = re.findall(letter, bare), re.findall(r"\d", bare)
    is_paired = re.fullmatch(rf"(?:[1-9]{letter})+|(?:{letter}[1-9])+", bare)
    if is_paired and sorted(map(int, items)) == list(range(1, n + 1)):
        letters = [x for _, x in sorted(zip(items, letters, strict=True))]
    elif not re.fullmatch(f"{letter}{{{n}}}", bare):
        raise Unreadable(
            f"Type {n} letters from A to {kind.choices[-1].upper()} and nothing else: first the "
            "letter for 1, then that for 2, and so on.",
            0,
        )
    value = ", ".join(letters)
    return Reading(value, value, value)
