"""Answers in words: yes or no, a class of stability, or one of a field's own choices."""

from __future__ import annotations

import re

from eigensheet.grader.kinds import STABILITY, Kind
from eigensheet.grader.reading.errors import Unreadable, ambiguous
from eigensheet.grader.reading.labels import QUANTITY

_LYAPUNOV = r"(?:in the sense of lyapunov|in (?:the )?lyapunov(?:'s)? sense|lyapunov|i ?s ?l)"
_MARGINAL = r"(?:marg(?:inal|inal+y)?|critical(?:ly)?|neutral(?:ly)?|lyapunov|borderline|limit)"
_NOT_ASYMPTOTIC = r"not asymp(?:t|totic|totically)?(?: stable| so)?"
_SYNONYMS = {
    "yes": r"y|yes|yeah|yep|yup|true|t|1|ja|oui|s[ií]|correct|it is|it does|[✓✔✅☑]",
    "no": (
        r"n|no|nope|false|f|0|nei|nej|nee|nein|non|not|not true|incorrect|it is not|it does not"
        r"|[✗✘❌]"
    ),
    "asymptotically stable": (
        r"(?:stable and )?(?:globally |locally )?(?:as+[yi][mn]p?t?(?:oh?t+ic(?:al+y?|ly)?)?"
        r"|exp|exponential(?:ly)?"
        r"|strictly|hurwitz|schur)(?: ?stable)?|g?as|a s|as stable|stable asymptotically"
    ),
    "marginally stable": (
        rf"(?:only )?{_MARGINAL}(?: ?stable)?(?: only)?|stable marginally|stable {_LYAPUNOV}|ms|m s"
        rf"|(?:lyapunov |marginally )?stable(?: {_LYAPUNOV})? (?:but )?{_NOT_ASYMPTOTIC}"
        rf"|{_NOT_ASYMPTOTIC} but (?:{_MARGINAL} )?stable"
    ),
    "stable": rf"(?:locally |lyapunov |marginally )stable|stable {_LYAPUNOV}",
    "inconclusive": r"no conclusion|nothing|none|not conclusive",
    "unstable": r"(?:exponentially )?(?:un|in|non) ?stable|ustable|not (?:lyapunov )?stable",
}
_STABLE = re.compile(r"stab(?:el|il|ile|ility)\b")
_LABEL = re.compile(r"\A\s*([^\W\d][\w -]{0,30}?) *(?:\? *[=:]?|[=:])")
_SUBJECT = re.compile(
    r"\A(?:it is|it's|its|(?:the )?(?:\w+ )?(?:system|pair|matrix|origin|equilibrium|answer) is) "
)
_QUESTION = re.compile(r"\Ais (?:it |the \w+ )?")
_LOGICAL = re.compile(r"\blogical\W+(?=[01]\W*\Z)|(?<=[A-Za-z]) *[✓✔]\s*\Z")
_DOUBT = re.compile(r"(?i)\bnot\b|stab|marg|asym|able\b")
_NO_LABEL = re.compile(rf"(?i)\b(?:because|since|so|{QUANTITY})\b")
_VERDICT_FIRST = re.compile(r"(yes|no) (.+)")
_PROPERTY = re.compile(
    r"(?:asymptotically |bibo |state )?(?:(?:controll|observ|reach|detect|(?:stabil|diagonal|real)"
    r"i[sz])able|stable|minimal|hurwitz|invertible|equivalent|positive definite)"
)
_NEGATION = re.compile(r"\bnot |\bnon ?|\bun|\bin(?!vert)")


def read_choice(text: str, kind: Kind, about: str) -> str:
    """`about` is the property in question, so that "not controllable" can be read as no."""
    about = _plain(about)
    text = _without_label(_LOGICAL.sub("", text), kind, about)
    said = _plain(text)
    choice = _meaning(said, kind, about)
    if choice is not None:
        return choice
    if kind.choices == STABILITY.choices:
        if _SUBJECT.sub("", said) == "stable":
            raise ambiguous("asymptotically stable", "marginally stable", 0)
        if said == "not asymptotically stable":
            raise ambiguous("marginally stable", "unstable", 0)
    *others, last = kind.choices
    raise Unreadable(f"This is not one of the choices. Type {', '.join(others)} or {last}.", 0)


def _without_label(text: str, kind: Kind, about: str) -> str:
    """A label stays if it is a verdict itself, or asks another question: "unstable: yes"."""
    match = _LABEL.match(text)
    if match is None:
        return text
    label = _plain(match[1])
    if _about(_SUBJECT.sub("", _QUESTION.sub("", label)), about) == "yes":
        return text[match.end() :]
    is_verdict = len(label) > 1 and any(
        _meaning(x, kind, about) for x in (label, *label.split()[:1])
    )
    is_other = about and _PROPERTY.search(label)
    is_doubtful = _DOUBT.search(label) and _NEGATION.search(label + " ")
    if is_verdict or is_other or is_doubtful or _NO_LABEL.search(label):
        return text
    return text[match.end() :]


def contradicts(clause: str, choice: str, kind: Kind, about: str) -> bool:
    """Whether a clause of the reason is another verdict. A lone digit or letter is none."""
    said, about = _SUBJECT.sub("", _plain(clause).removeprefix("and ")), _plain(about)
    if len(said) < 2:
        return False
    if not about and choice in ("yes", "no") and (shown := _PROPERTY.search(said)):
        about = shown[0]
    if meant := _meaning(said, kind, about):
        return meant != choice
    if meant := _meaning(re.sub(r"\A(?:\w+ly|well|ok|hm+) (?=\w\w)", "", said), kind, ""):
        return meant != choice
    if said.startswith("not ") and _meaning(said[4:], kind, about) == choice:
        return True
    if (
        choice == "yes"
        and about
        and re.search(rf"\bit(?: is|'?s) (?:not |un){re.escape(about)}", clause)
    ):
        return True
    return said == "stable" and choice == "unstable"


def _plain(text: str) -> str:
    text = re.sub(r"np\.(?=True|False)", "", text).casefold().replace("n't", " not")
    text = re.sub(r"(?<=[a-z])-| -+ |[.,;:!\"_*()]|^\s*'|'\s*$", " ", text)
    return " ".join(_STABLE.sub("stable", text).split())


def _meaning(said: str, kind: Kind, about: str) -> str | None:
    for phrase in (said, _SUBJECT.sub("", said).removeprefix("internally ")):
        for choice in kind.choices:
            if phrase == _plain(choice):
                return choice
        for choice in kind.choices:
            if choice in _SYNONYMS and re.fullmatch(_SYNONYMS[choice], phrase):
                return choice
    if set(kind.choices) != {"yes", "no"}:
        return None
    verdict = _VERDICT_FIRST.fullmatch(said)
    if verdict is None:
        return _about(_SUBJECT.sub("", said), about)
    if re.fullmatch("(?:it (?:is|does)|it's|they are)" + " not" * (verdict[1] == "no"), verdict[2]):
        return verdict[1]
    claim = _SUBJECT.sub("", verdict[2])
    # Where the question is not known, "yes, it is stable" shows what it was.
    shown = None if about else _PROPERTY.search(claim)
    meant = _about(claim, shown[0] if shown else about)
    return meant if verdict[1] == meant else None


def _about(said: str, about: str) -> str | None:
    if not about:
        return None
    *qualifiers, word = map(re.escape, about.split())
    word = word.replace("izable", "i[sz]able")
    before = "(?:completely |fully |robustly )?" + "".join(f"(?:{q} )?" for q in qualifiers)
    if re.fullmatch(before + word, said):
        return "yes"
    negated = rf"(?:not |non ?){before}{word}|{before}(?:un|in|non ?){word}"
    return "no" if re.fullmatch(negated, said) else None
