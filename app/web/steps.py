"""A worked solution, cut into steps.

A step is a sentence's paragraph with the formulas that it leads to. Each part begins a new one.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from markupsafe import Markup

_TAG = re.compile(r"<(/?)(p|ol|ul|li|div|table|dl|blockquote|pre|figure)\b[^>]*>")
_SENTENCE = re.compile(r"(?:<(?:em|strong)>)*[A-Z]")
_END_TAGS = re.compile(r"(?:</\w+>)+$")
_NEWEST = '<span id="step-{}" class="newest-step" tabindex="-1"></span>'


@dataclass(frozen=True)
class Steps:
    html: Markup
    """The steps so far. Those after them are not in the page."""
    shown: int
    count: int


@dataclass(frozen=True)
class _Cut:
    end: int
    """Of the step before."""
    closing: str
    start: int
    """Of this step's first words."""


def first_steps(solution: Markup, wanted: int | None) -> Steps:
    """None is all of them. Otherwise the last that is shown has an anchor."""
    html = str(solution)
    cuts = list(_cuts(html))
    count = len(cuts) + 1
    if wanted is None:
        return Steps(solution, count, count)
    shown = max(1, min(wanted, count))
    if shown < count:
        html = html[: cuts[shown - 1].end] + cuts[shown - 1].closing
    at = cuts[shown - 2].start if shown > 1 else 0
    return Steps(Markup(html[:at] + _NEWEST.format(shown) + html[at:]), shown, count)


def _cuts(html: str) -> Iterator[_Cut]:
    opened: list[str] = []
    is_complete, paragraph = False, 0
    for tag in _TAG.finditer(html):
        name = tag[2]
        if tag[1]:
            del opened[-1:]
            if set(opened) <= {"ol", "ul", "li"}:
                is_complete = name != "p" or _is_whole(html[paragraph : tag.start()])
            continue
        if set(opened) <= {"ol", "ul", "li"}:
            begins = name == "li" or (name == "p" and _SENTENCE.match(html, tag.end()))
            if begins and is_complete:
                closing = "".join(f"</{one}>" for one in reversed(opened))
                yield _Cut(tag.start(), closing, tag.end())
            is_complete, paragraph = False, tag.end()
        opened.append(name)


def _is_whole(paragraph: str) -> bool:
    """Whether it ends a sentence, and is more than a heading."""
    is_heading = re.fullmatch(r"<(strong|em)>[^<]*</\1>", paragraph)
    return not is_heading and _END_TAGS.sub("", paragraph[-200:]).endswith((".", "?", "!"))
