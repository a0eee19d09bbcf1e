"""Labels that show a value to be something other than what the field asks for.

Any other label of a whole value is dropped, because students name things as their textbook does:
the Q of one book is the P^-1 of another. Only `Q^-1 = …` in the field Q itself is surely not Q.
"""

from __future__ import annotations

import re
import unicodedata
from itertools import takewhile
from typing import NamedTuple

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.source import Source


class Asked(NamedTuple):
    """The field that an answer was typed in: its name, and what it asks for in words."""

    name: str
    about: str


_INDEX = r"(?:_⟮[\w, ]{1,20}⟯|(?<=\d)(?:[,/]\d){1,9})?"
_ARGUMENT = r"(?:[(\[] ?(?:\w{1,8}(?:, ?\w{1,3})?|∞|0\+) ?[)\]])?"
_NAME = rf"[^\W\d][\w\u0300-\u036f]{{0,23}}{_INDEX}\^?(?:\*(?=\(t\)))?{_ARGUMENT}"
_FORMULA = (
    r"e\^[(⟮]?A[ *]?t[)⟯]?|expm?\(A[ *]?t\)|det ?\([^()=\n]{1,20}\)"
    r"|\([sz]\*?I ?- ?A\)\^[(⟮]?-1[)⟯]?"
    rf"|⟮{{0,2}}{_NAME}⟯?/⟮?{_NAME}⟯{{0,2}}"
)
LABEL = rf"(?:{_FORMULA}|{_NAME}) *(?:==?|->|∈)"
QUANTITY = (
    r"rank|rk|det|determinant|dim|dimension|nullity|trace|tr|[ag]\.?m|m_?[ag]"
    r"|mult\w*|ζ|zeta|[ωw]_?n"
)
"""What a reason often states, and what is no entry of a list."""
_FOREIGN = re.compile(rf"(?i)(?:the )?({QUANTITY}|dc gain|[GH]\([01]\))(?![^\W\d])")
_ROOT = re.compile(r"(?i)(?:[λszpkl]|lambda|eig\w*|poles?|roots?)[_⟮⟯\d,]*")
_LONGEST = 60
_MOST_LINKS = 4
_LINK = re.compile(r"(?<![<>!])[=:]+")
_HEADING = re.compile(r"(?i)[a-z][a-z -]{2,40}?(?= (?:is|are|at|in)\b)|[a-z]+(?= +\d)")
_LIST = re.compile(r"[^(\[]*(?:[,;\n]|\b(?:and|or)\b)")
_ACCENTS = {"\u0302": "hat", "\u0304": "bar"}
_UNSEEN = re.compile(r"[⟮⟯_]")
_SUBSCRIPT = re.compile(r"_(?:⟮+[^⟯]*|\w+|∞)")
_WORD = r"(?!of |inv|transp|minus|det |adj)[A-Za-z][a-z-]{2,20}"
_RAISED_HAT = re.compile(r"(?<=[A-Z])\^(?=[\^']| |\Z)")
_TRANSPOSE = re.compile(r"\^\(?[TtH]\)?(?![A-Za-z])|\.T\b|\.?'")
_SYMBOL = re.compile(r"(?<=e\^)[A-Z](?=t)|d(?=[a-z]/dt)|[A-Za-z][a-z]*\d*")
_INVERTED = re.compile(r"\w+\^\(?-1\)?|inv\(\w+\)|inv[A-Z]|[A-Z]inv")
_TRANSPOSED = re.compile(r"\w+\^\(?T\)?|transpose\(\w+\)")
_MAY_BE_DERIVED = re.compile(r"basis|gain|power|inver|transpos|dual|[⁻ᵀ^]\S?\Z")
"""What is asked for may itself be the inverse or the transpose of something."""
_SYSTEM_MATRIX = re.compile(r"([ABCD])(?:hat|bar|c|d)?")
_RIVALS = {
    "poles": "zeros?|zeroes",
    "zeros": "poles?",
    "rank": r"nullity|det\b.*|dim ?(?:ker|null).*",
    "expAt": r"(?:e\^|expm?)\(?-a.?t\)?",
}
_PROPERTY = re.compile(r"\b(un|in|non[- ]?|not )?(stable|(?:controll|observ|reach)able)\b")


def check_labels(source: Source, kind: Kind, asked: Asked) -> None:
    """Refuse an answer whose leading labels, as in `P = Q^-1 = …`, name another thing."""
    text = source.text.lstrip()
    *links, _ = _LINK.split(text, _MOST_LINKS)
    if heading := _HEADING.match(text):
        links.insert(0, heading[0])
    labels = [_plain(link) for link in takewhile(_is_label, links)]
    if any(_is_own(label, kind, asked.name) for label in labels):
        # P = P' and x = e^(At) x(0) say how the thing asked for was found.
        labels = [label for label in labels if _is_inverse_of(label, asked.name)]
    if any(_is_other(label, kind, asked) for label in labels):
        raise Unreadable(
            f"This label names something other than {asked.name}, {asked.about}."
            f" Give {asked.name} itself, or remove the label if that is what this is.",
            source.strip().origin[0],
        )


def standing(text: str, kind: Kind, asked: Asked | None) -> str:
    """What the label before a value makes it: own, foreign, unknown, or bare if there is none."""
    label, *rest = _LINK.split(text, 1)
    if kind.shape in ("choice", "range"):
        return "bare"
    if (quantity := _FOREIGN.match(label)) and (asked or quantity[1].lower() != "rank"):
        is_asked = asked and (quantity[1].lower() in asked.about or kind.fixed.count)
        is_rival = asked and quantity[1].lower().startswith("det") and kind.fixed.count
        if asked and (not is_asked or is_rival):
            return "unknown" if kind.shape == "vector" else "foreign"
        return "own" if asked and asked.name == quantity[1].lower() else "unknown"
    if heading := _HEADING.match(text):
        label = heading[0].lower().removeprefix("the ")
    elif not rest or not _is_label(label):
        return "bare"
    label = _plain(label)
    if kind.entries == "polynomial" and "^" in label:
        return "bare"
    if label == "n" and asked and asked.name == "rank":
        return "foreign"
    if kind.shape == "multiset" and _ROOT.fullmatch(label):
        return "own"
    is_own = asked and _is_own(label.lower().rstrip("0123456789"), kind, asked.name.lower())
    return "own" if is_own else "unknown"


def names_another(words: str, kind: Kind, asked: Asked) -> bool:
    return _is_label(words) and _is_other(_plain(words), kind, asked)


def _is_label(link: str) -> bool:
    return len(link) <= _LONGEST and not _LIST.match(link)


def _plain(label: str) -> str:
    """One spelling for Â, \\hat{A} and A_hat."""
    label = _SUBSCRIPT.sub(lambda match: match[0].lower().replace("∞", "inf"), label)
    label = _RAISED_HAT.sub("hat", _UNSEEN.sub("", label).strip())
    return "".join(_ACCENTS.get(sign, sign) for sign in unicodedata.normalize("NFD", label))


def _is_own(label: str, kind: Kind, name: str) -> bool:
    """The name, perhaps starred, with an argument or among words. G(0) is not the function G."""
    if kind.shape == "vector" or (len(name) == 1 and name.islower()):
        label = re.sub(r"\^\(?T\)?\Z", "", label)  # A list is the same as a row or as a column.
    argument = r"[^()]*" if kind.entries == "number" else r" ?[^\W\d][^()]*"
    symbol = rf"{re.escape(_UNSEEN.sub('', name))}(?:\^?\*)?(?: ?[(\[]{argument}[)\]])?"
    return re.fullmatch(rf"(?:{_WORD} )*{symbol}(?:[ -]{_WORD})*", label) is not None


def _is_inverse_of(label: str, name: str) -> bool:
    return bool(_INVERTED.fullmatch(label)) and name in _symbols(label)


def _symbols(label: str) -> list[str]:
    return _SYMBOL.findall(re.sub(r"(?<=[A-Z])inv\b", "", _TRANSPOSE.sub(" ", label)))


def _is_other(label: str, kind: Kind, asked: Asked) -> bool:
    name, words = asked.name, label.lower().removeprefix("the ")
    if name in _RIVALS and re.fullmatch(_RIVALS[name], words):
        return True
    if is_opposite(words, name):
        return True
    if kind.shape not in ("scalar", "matrix") or (name.islower() and len(name) > 1):
        return kind.shape == "matrix" and _is_derived(label, asked)
    system = _SYSTEM_MATRIX.fullmatch(name)
    if system and label in tuple("ABCD"):
        return label != system[1] and (label, name) != ("D", "Ahat")
    return _is_derived(label, asked) or _is_formula_in(label, kind, name)


def is_opposite(words: str, name: str) -> bool:
    """As "controllable modes:" is, in the field for the uncontrollable ones."""
    said, wanted = _PROPERTY.search(words), _PROPERTY.search(name.replace("_", " "))
    return bool(said and wanted and (bool(said[1]), said[2]) != (bool(wanted[1]), wanted[2]))


def _is_derived(label: str, asked: Asked) -> bool:
    is_derived = _INVERTED.fullmatch(label) or _TRANSPOSED.fullmatch(label)
    return bool(is_derived) and not _MAY_BE_DERIVED.search(asked.about)


def _is_formula_in(label: str, kind: Kind, name: str) -> bool:
    """As A - BK is in K. In e^(At) x(0), and in the list [u(0); u(1)], the symbol is another."""
    if name.islower():
        if label.startswith("["):
            return False
        label = re.sub(rf"(?<=.){re.escape(name)}\(0\)", "", label)
    return name in _symbols(label) and not _is_own(label, kind, name)
