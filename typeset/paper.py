"""The words of a statement that only someone who types the answers needs.

A layout decides whether a statement goes on paper after it has been written, so until then the
text holds both wordings.
"""

import re

_OPEN, _OR, _CLOSE = "\ue020", "\ue021", "\ue022"
_BOTH = re.compile(f"{_OPEN}([^{_OPEN}]*?){_OR}([^{_OPEN}]*?){_CLOSE}")
_LABELS = re.compile(r" *\\answerlabels\{(?:[^{}]|\{[^{}]*\})*\}")


def if_typed(words: str, otherwise: str = "") -> str:
    """`words` where the answers are typed, and `otherwise` on a paper exam."""
    return f"{_OPEN}{as_typed(words)}{_OR}{on_paper(otherwise)}{_CLOSE}"


def as_typed(text: str) -> str:
    return _BOTH.sub(r"\1", text)


def on_paper(statement: str) -> str:
    """The statement without what only an answer file needs."""
    return _LABELS.sub("", _BOTH.sub(r"\2", statement))
