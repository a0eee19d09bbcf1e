"""A vector whose entries have names, typed as in `ki = 4, kp = 1`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from eigensheet.grader.reading.source import Source, join

_NAME = r"[A-Za-z]\w*(?:\{\w+\})?"
_LABEL = re.compile(rf"(?:\A|[,;\n]|\s(?:and\s)?)\s*({_NAME})\s*=")
_LISTED = re.compile(rf"\A\s*[(\[]?({_NAME}(?:[,; ]+{_NAME})+)[)\]]?\s*=")


def _plain(name: str) -> str:
    return re.sub(r"[_{}]", "", name).lower()


def in_order(text: Source, names: Sequence[str]) -> Source:
    """As a plain list if each name is there once, and otherwise as it is.

    >>> in_order(Source.typed("K_i = 4 and k_p = 1/2"), ["kp", "ki"]).text
    '1/2, 4'
    """
    wanted = [_plain(name) for name in names]
    listed = _LISTED.match(text.text)
    if listed and [_plain(x) for x in re.findall(_NAME, listed[1])] == wanted:
        return text[listed.end() :].strip()
    labels = list(_LABEL.finditer(text.text))
    if sorted(_plain(x[1]) for x in labels) != sorted(wanted) or labels[0].start():
        return text
    ends = [*(x.start() for x in labels[1:]), len(text.text)]
    values = {
        _plain(x[1]): text[x.end() : end].strip() for x, end in zip(labels, ends, strict=True)
    }
    return join((values[name].sub(re.compile(r"[,;]\Z"), "") for name in wanted), ", ")
