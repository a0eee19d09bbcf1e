"""How answers in classical control are worded, rewritten as plain values."""

from __future__ import annotations

import re
from collections.abc import Callable

from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.source import Source, join

_NAME = r"(?:k_?\{?[pidc]\}?|(?:t|\\?tau|τ)_?\{?[id]\}?|[kpid])"
_GAIN = re.compile(rf"(?<![\w/*])({_NAME}) ?[=:≈]", re.IGNORECASE)
_LISTED = re.compile(rf"\s*[(\[]?({_NAME}(?:[,; ]+{_NAME})+)[)\]]? ?= ?[(\[]?", re.IGNORECASE)
_PARALLEL = re.compile(rf"(?:c(?:\(s\))? ?=)?(?:[ +]*{_NAME}(?: ?[*/]? ?s)?\b)+", re.IGNORECASE)
_CONTROLLER = re.compile(r"\bC(?:\(s\))? ?=")
_JOINT = re.compile(r"(?:[\s,;$]|\band\b|\.(?!\d))+\Z")
_TYPE_NAMED = re.compile(
    r"(?<=\S)[ ,]+(?:\((?:an? )?P(?:ID?|D)\b[a-z ]*\)|P(?:ID?|D) controller)\.?\s*\Z"
)
_REASON = re.compile(r",? (?:because|since|which) ")
_SECONDS = re.compile(r"(?<=[\d)]) ?(?:s|secs?|seconds?)\Z")
_VARIABLE = re.compile(r"(?<![a-z])s(?![a-z])", re.IGNORECASE)
_FORMS = "Give the controller as in 3 + 8/s + 2s, or its gains as in kp = 3, ki = 8, kd = 2."


def _plain(name: str) -> str:
    name = re.sub(r"[_{}\\]", "", name.lower()).replace("tau", "t").replace("τ", "t")
    return {"k": "kp", "kc": "kp", "p": "kp", "i": "ki", "d": "kd"}.get(name, name)


def _gains(text: Source) -> list[tuple[str, Source]]:
    """None of them where a formula comes first, as the gains then only repeat it."""
    if listed := _LISTED.match(text.text):
        names = re.split("[,; ]+", listed[1])
        rest = text[listed.end() :].strip()
        rest = rest[:-1] if listed[0][-1] in "([" and rest.text.endswith((")", "]")) else rest
        values = [rest.group(m) for m in re.finditer("[^,;]+", rest.text)]
        if len(values) != len(names):
            raise Unreadable(_FORMS)
        return list(zip(names, values, strict=True))
    labels = list(_GAIN.finditer(text.text))
    before = text.text[: labels[0].start()] if labels else ""
    if not labels or re.search(r"\d", before):
        return []
    if re.search(r"[(*/]", _PARALLEL.sub("", before).replace("(s)", "")):
        raise Unreadable(_FORMS)
    ends = [*(x.start() for x in labels[1:]), len(text.text)]
    return [(x[1], text[x.end() : end]) for x, end in zip(labels, ends, strict=True)]


def _pid(text: Source) -> Source:
    """
    >>> _pid(Source.typed("K_p = 3, Ti = 1/2")).text
    '(3) + (3)/((1/2)*s)'
    """
    text = text.sub(_TYPE_NAMED, "")
    reason = _REASON.search(text.text)
    end = reason.start() if reason else len(text.text)
    return join([_formula(text[:end]), text[end:]])


def _formula(text: Source) -> Source:
    if not (found := _gains(text)):
        return text
    if formula := _CONTROLLER.search(found[-1][1].text):
        return found[-1][1][formula.start() :]
    gains = {_plain(name): value.sub(_JOINT, "").strip() for name, value in found}
    gains = {n: x.sub(_SECONDS, "") if n[0] == "t" else x for n, x in gains.items()}
    has_s = any(_VARIABLE.search(x.text) for x in gains.values())
    if any(re.search(r"[,; ][A-Za-z]\w* ?=", x.text) for x in gains.values()):
        raise Unreadable(_FORMS)
    if len(found) == 1 and len(found[0][0]) == 1:
        return text  # Books also call the controller K or D.
    twice = len(gains) < len(found) or any({"k" + x, "t" + x} <= set(gains) for x in "id")
    if list(gains) == ["kp"] and not twice:
        return gains["kp"]
    if twice or has_s or ("kp" not in gains and {"ti", "td"} & set(gains)):
        raise Unreadable(_FORMS)
    kp = gains.get("kp", "")
    around: dict[str, tuple[list[Source | str], str]] = {
        "kp": (["("], ")"),
        "ki": (["("], ")/s"),
        "kd": (["("], ")*s"),
        "ti": (["(", kp, ")/(("], ")*s)"),
        "td": (["(", kp, ")*("], ")*s"),
    }
    terms = (join([text[:0], *around[n][0], x, around[n][1]]) for n, x in gains.items())
    return join(terms, " + ")


_REAL_PART = re.compile(r"\\?sigma|σ|(?<![a-z])x(?![a-z])|\bre ?[({]s[)}]", re.IGNORECASE)
_STRETCH = re.compile(r"(?:<=?|≤) ?s ?[<≤]")
_BETWEEN_INTERVALS = re.compile(r"(?<=[)\]]),? and (?=[(\[][^()\[\]<>]*,)")


def _segments(text: Source) -> Source:
    """Beside a whole stretch such as -1 < s < 0, "and" can only add another."""
    text = text.sub(_REAL_PART, "s").sub(_BETWEEN_INTERVALS, " U ")
    return text.sub(re.compile(",? and "), " or ") if _STRETCH.search(text.text) else text


_AT_GAIN = re.compile(
    r"(?<=\S)(?:,|,? (?:at|for|with)) k ?= ?[\d./]+| ?\(k ?= ?[\d./]+\)", re.IGNORECASE
)


def _locus_points(text: Source) -> Source:
    """Without the gain at each, which is not one of the points."""
    if re.search(r"(?<![\w)])\([^,]+, ?0\)", text.text):
        raise Unreadable("This may be one point or two. List the values, without brackets.")
    return text.sub(_AT_GAIN, "")


def _controller(text: Source) -> Source:
    """Books differ on what z, p, T and alpha stand for, so these do not settle a controller."""
    if re.match(
        r"\s*[A-Za-z]\w* ?=[-+\d.,/ ]+(?:[;\n]|and )?\s*\\?[^\W\d]\w*(?:\(s\))? ?=", text.text
    ):
        raise Unreadable("Give the controller as a function of s, as in 5(s + 1)/(s + 10).")
    return text


_TURNS = re.compile(
    r"(?:n ?= ?)?(\d+)(?: times?| turns?| encirclements?)?,? \(?"
    r"(?:(ccw|(?:counter|anti)[- ]?clockwise)|cw|clockwise)\)?(?: turns?| encirclements?)?\.?",
    re.IGNORECASE,
)


def _turns(text: Source) -> Source:
    """Clockwise is positive."""
    text = text.strip()
    if text.text.lower().rstrip(".") == "no encirclements":
        return join(["0"])
    said = _TURNS.fullmatch(text.text)
    return join(["-" * bool(said[2]), text[said.start(1) : said.end(1)]]) if said else text


def _type(text: Source) -> Source:
    """Types are also counted in Roman numerals."""
    text = text.sub(re.compile(r"\A\s*type[ -]?(?=\w)", re.IGNORECASE), "")
    numeral = re.fullmatch(r"\s*(I{1,3})\s*", text.text)
    return join([str(len(numeral[1]))]) if numeral else text


WORDINGS: dict[str, Callable[[Source], Source]] = {
    "controller": _controller,
    "locus points": _locus_points,
    "pid": _pid,
    "segments": _segments,
    "turns": _turns,
    "type": _type,
}
"""By the `wording` of a kind."""
