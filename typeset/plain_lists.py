"""`ask` for a template that writes its parts with a plain `\\item`, and not with `question`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

UNASKED = "\ue001"
"""Stands where `answer` had only labels of fields that are not asked."""

_TOKEN = re.compile(r"\\(begin|end)\{(enumerate|itemize|description)\}|\\item\b")


@dataclass(frozen=True)
class _Item:
    start: int
    end: int


def asked_parts(statement: str) -> list[bool]:
    """For each top-level item, whether it stays. One with no labels at all does."""
    bodies = (statement[item.start : item.end] for item in _items(statement))
    return [UNASKED not in body or "\\answerlabels" in body for body in bodies]


def statement_of(statement: str) -> str:
    """Without the items that ask for nothing any more."""
    return _rewritten(statement, asked_parts(statement), keep_working=False)


def solution_of(solution: str, asked: Sequence[bool]) -> str:
    """Lettered like the statement, if it has as many items. Earlier ones may be needed, so they
    become the start of the next part that is asked."""
    if len(_items(solution)) != len(asked):
        return solution
    return _rewritten(solution, asked, keep_working=True)


def _items(text: str) -> list[_Item]:
    items: list[_Item] = []
    lists: list[str] = []
    start = None
    for token in _TOKEN.finditer(text):
        if token[1] == "begin":
            lists.append(token[2])
            continue
        if lists == ["enumerate"]:
            if start is not None:
                items.append(_Item(start, token.start()))
            start = None if token[1] else token.start()
        if token[1]:
            del lists[-1:]
    return items


def _rewritten(text: str, asked: Sequence[bool], *, keep_working: bool) -> str:
    pieces, place, working = [], 0, ""
    for item, stays in zip(_items(text), asked, strict=True):
        pieces.append(text[place : item.start])
        body, place = text[item.start + len("\\item") : item.end], item.end
        if stays:
            pieces.append(f"\\item{working}{body}")
        working = f"{working}{body}\n\n" if keep_working and not stays else ""
    kept = "".join(pieces) + text[place:]
    return re.sub(r"\\begin\{enumerate\}(\[[^\]]*\])?\s*\\end\{enumerate\}", "", kept)
