"""A field's name as a student would write it: Bhat as B̂, x0 as x₀, zero_state as words."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from markupsafe import Markup, escape

from eigensheet.typeset.html.formulas import inline
from eigensheet.typeset.symbols import ORDINARY

_GREEK = "|".join(name[1:] for name, sign in ORDINARY.items() if "Α" <= sign <= "ϵ")
_ACCENTS = ("hat", "bar", "tilde", "ddot", "dot")
_RAISED = {"inv": "-1", "star": "*", "prime": r"\prime"}
_USUAL = ("inf", "min", "max", "ss", "cl")
"""Subscripts that are known for such, where the k of `pick` or the t of `det` is none."""
_MODIFIER = "|".join((*_ACCENTS, *_RAISED))
_SYMBOL = re.compile(
    rf"(?P<stem>(?![A-Z]in[fv])(?:{_GREEK})|[A-Za-z])(?:_?(?P<before>{_MODIFIER}))?"
    rf"(?:_(?P<index>[A-Za-z\d]+?)|(?P<joined>\d+|{'|'.join(_USUAL)}|[a-z]{{1,2}}?\d*))??"
    rf"(?:_?(?P<after>{_MODIFIER}))?"
)
_SHORT_WORD = re.compile(r"[a-z]{3}|.[aeiouy][a-z]")
_EXPONENTIAL = re.compile(r"exp([A-Z][A-Za-z]?)")
_SPELT_OUT = {
    "bibo": "BIBO",
    "charpoly": "characteristic polynomial",
    "ctrb": "controllability matrix",
    "minpoly": "minimal polynomial",
    "obsv": "observability matrix",
}


@lru_cache(maxsize=4096)
def symbol_of(name: str) -> str:
    r"""The LaTeX of a name that spells a symbol, and nothing for one that is words.

    >>> [symbol_of(name) for name in ("Bhat", "omega_n", "Qinv", "rank")]
    ['\\hat{B}', '\\omega_{n}', 'Q^{-1}', '']
    """
    if exponential := _EXPONENTIAL.fullmatch(name):
        return f"e^{{{exponential[1]}}}"
    if not (parts := _SYMBOL.fullmatch(name)):
        return ""
    stem, index = parts["stem"], parts["index"] or parts["joined"] or ""
    may_be_word = _SHORT_WORD.fullmatch(name) if len(stem) == 1 else len(stem) <= 3
    if may_be_word and parts["joined"] and index.isalpha() and index not in _USUAL:
        return ""
    symbol = stem if len(stem) == 1 else f"\\{stem}"
    modifiers = parts["before"], parts["after"]
    for accent in (one for one in modifiers if one in _ACCENTS):
        symbol = f"\\{accent}{{{symbol}}}"
    if index:
        symbol += f"_{{{_subscript(index)}}}"
    raised = " ".join(_RAISED[one] for one in modifiers if one in _RAISED)
    return f"{symbol}^{{{raised}}}" if raised else symbol


def _subscript(index: str) -> str:
    if index == "inf":
        return r"\infty"
    return index if len(index) == 1 or index.isdigit() else rf"\mathrm{{{index}}}"


@lru_cache(maxsize=4096)
def name_html(name: str) -> Markup:
    """The symbol, or else the name in words."""
    if symbol := symbol_of(name):
        return Markup(inline(symbol))
    return escape(" ".join(_SPELT_OUT.get(word, word) for word in name.split("_")))


@lru_cache(maxsize=4096)
def label_html(label: str) -> Markup:
    """A label such as 2.Bhat where it stands apart from its problem."""
    number, _, name = label.partition(".")
    if not number.isdigit():
        return escape(label)
    return Markup(", ").join([f"Problem {number}", *([name_html(name)] if name else [])])


def with_symbols(sentence: str, names: Iterable[str]) -> Markup:
    """Plain text in which these fields are called as their labels call them."""
    used = (name for name in names if len(name) > 1 and name in sentence)
    changing = [re.escape(name) for name in used if name_html(name) != name]
    if not changing:
        return escape(sentence)
    pieces = re.split(rf"(?<![\w\"“`])({'|'.join(changing)})\b", sentence)
    return Markup().join(name_html(x) if at % 2 else x for at, x in enumerate(pieces))
