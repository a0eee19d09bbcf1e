"""Where an answer ends and the rest of a letter or a script begins, and what that rest may hide."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from eigensheet.grader.comments import Line

_LONGEST = 400
"""No more of a line is looked at."""
_FAREWELL = (
    r"(?:(?:with )?(?:best|kind|kindest|warm|warmest|many) )?(?:regards|wishes|thanks)|thank you"
    r"|cheers|(?:yours )?(?:sincerely|faithfully)|all the best|sent (?:from|with|via|using)"
)
_CLOSING = re.compile(
    rf"[-–—~*_( ]*(?:{_FAREWELL}|best|yours|respectfully|warmly|thx|ty|br|kr|rgds|bye|goodbye"
    r"|take care|see you|have a|hope|i hope|please|let me know|looking forward|greetings|signed"
    r"|get outlook|(?:submitted|written) by|p\.? ?p?\.?s|that'?s (?:all|it)|end of|the end"
    r"|on .{5,80} wrote|dear|hi|hello|mit freundlichen|(?:viele|beste|liebe|freundliche) grü\w+"
    r"|mfg|lg|vg|danke|vielen dank|von meinem|(?:bien )?cordialement|merci|envoyé de|saludos"
    r"|un saludo|atentamente|gracias|enviado d\w+|(?:cordiali|distinti) saluti|grazie|inviato da"
    r"|met vriendelijke|groet\w*|mvh|med v[eä]nlig|atenciosamente|obrigad[oa]|pozdrawiam"
    r"|с уважением|спасибо|谢谢\w*|此致)(?![\w']| *[=(\[*/^])",
    re.IGNORECASE,
)
_AFTER_VALUE = re.compile(rf"(?<=[\s.,;])(?:{_FAREWELL})\b(?! to\b)", re.IGNORECASE)
_CONTACT = re.compile(
    r"\W*(?:(?:student|matriculation|registration|candidate|name|id|e-?mail|tel|phone|mobile"
    r"|date|group|section|room)\b[^=\[\]^]*|[^=\[\]^]*(?:\w@\w+[\w.-]*\.\w|https?:|www\.)\S*[^=]*)",
    re.IGNORECASE,
)
_PHONE_OR_ID = re.compile(r"\+\d[\d ()-]{8,}|\(?[A-Za-z]{0,3}\d{6,}\)?|\(?\d{3}\)?[ -]\d{3}-\d{4}")
_HOUSEKEEPING = re.compile(
    r"(?:(?:clc|clearvars|clear(?: all)?|close all|format \w+|end|return|grid on|hold o\w+|figure"
    r"|(?:disp|display|print|fprintf)\(.*\))[;, ]*)+|import [\w., ]+|from [\w.]+ import .+"
)
_RULE = re.compile(r"[-–—_=*~]{2,}|[–—]")
_NAME = re.compile(r"(?:[-–—~/]+ ?)?([^\W\d_][^\d_=+*/^\[\]{}<>:;]*?)[ ,(]*(?:\w{0,3}\d{5,}\)?)?")
_PARTICLES = {"van", "von", "der", "den", "de", "del", "da", "di", "la", "le", "al", "bin", "dos"}
_ANSWER_WORD = re.compile(
    r"\b(?:yes|no|not|none|true|false|never|neither|both|only|also|or|and|but|except|otherwise"
    r"|plus|minus|times|over|twice|double|triple|repeated|each|zero|one|two|three|four|five|empty"
    r"|\w*(?:stable|damped|ollable|ervable|zable|sable|ectable|definite|minimal|proper|causal)"
    r"|\w*(?:ically|ginally)|inf\w*|nan|pi|exp|sin|cos|sqrt|delta|lambda|omega|saddle|node|focus"
    r"|cent(?:er|re)|spiral|transposed?|negat\w+|positive|inverse|matrix|maybe|unless|if"
    r"|rank|order|poles?|zeros|cycle|multiplicity|identity|phase|jordan block)\b",
    re.IGNORECASE,
)
_CORRECTION = re.compile(
    r"\b(?:actually|correction|corrected|meant?|should (?:be|read|have)|instead|typo|oops|wrong"
    r"|mistake|ignore|disregard|scratch that|change|make that|forgot|edit|rather|wait)\b",
    re.IGNORECASE,
)
_MATHEMATICS = re.compile(r"[=\[^]|(?<![\w.@/-])[-−]?\d{1,4}\b")
_FINDING = re.compile(r"\b(?:yes|no|none|true|false|answer|\w*stable|\w+(?:oll|erv)able)\b", re.I)
_VERDICT = re.compile(rf"(?!answer){_FINDING.pattern}\W*$", re.IGNORECASE)
_BARE_VALUE = re.compile(r"(?:(?:and|or|also|plus)\b)?(?:[^\w@]|\d|\b[a-z]\b|(?<=\d)[a-z]\b)+")


@dataclass(frozen=True)
class Ending:
    value: list[Line]
    rest: list[Line]
    is_guess: bool = False
    """Whether the rest was told only by being words that no answer has."""


def parted(lines: Sequence[Line], signatures: Collection[str]) -> Ending:
    """The lines after a label, cut where the answer is complete and something else begins.

    `signatures` has the words of the student's name and id, in lower case.
    """
    depth, last, after_gap = 0, "", False
    for index, line in enumerate(lines):
        content = line.code.strip()
        if not content and not line.starts_cell:
            after_gap = True
            continue
        is_whole = bool(last) and depth <= 0 and last[-1] not in ",+-*/^=:\\"
        if is_whole:
            ahead = (other.code.strip() for other in lines[index : index + 4])
            first = next((s for s in ahead if s and not _RULE.fullmatch(s)), "") if content else ""
            # A rule is a fraction bar unless words or nothing follow it.
            is_sure = line.starts_cell or _is_closing(first, signatures, after_gap=after_gap)
            if is_sure or (content and (not first or _is_wordy(first, after_gap=after_gap))):
                return Ending([*lines[:index]], [*lines[index:]], bool(first) and not is_sure)
        farewell = _AFTER_VALUE.search(line.code)
        if farewell and (value := line.code[: farewell.start()].rstrip(" \t.,-–—")):
            rest = line._replace(code=line.code[farewell.start() :])
            return Ending([*lines[:index], line._replace(code=value)], [rest, *lines[index + 1 :]])
        if not last and index and content and _is_closing(content, signatures, after_gap=False):
            return Ending([*lines[:index]], [*lines[index:]])
        depth += sum(map(content.count, "([{")) - sum(map(content.count, ")]}"))
        last, after_gap = content or last, not content
    return Ending([*lines], [])


def may_correct(text: str) -> bool:
    """Whether these words say that something else was meant, and what."""
    return bool(_CORRECTION.search(text)) and bool(
        _MATHEMATICS.search(text) or _VERDICT.search(text)
    )


def may_continue(text: str) -> bool:
    """Whether this is a value and nothing else."""
    if _PHONE_OR_ID.fullmatch(text) or re.fullmatch(r"\d+([./-])\d+\1\d{2,4}", text):
        return False
    is_number = _BARE_VALUE.fullmatch(text[:_LONGEST]) and re.search(r"\d", text)
    return bool(is_number or _VERDICT.match(text))


def is_harmless(text: str) -> bool:
    """Whether a line after the answer can be left out without a word."""
    text = text[:_LONGEST]
    if _CORRECTION.search(text):
        return False
    if any(pattern.fullmatch(text) for pattern in (_CONTACT, _PHONE_OR_ID, _HOUSEKEEPING, _RULE)):
        return True
    is_postscript = re.match(r"p\.? ?p?\.?s\b", text, re.IGNORECASE)
    return not (is_postscript or _MATHEMATICS.search(text) or _FINDING.search(text))


def _is_closing(text: str, signatures: Collection[str], *, after_gap: bool) -> bool:
    text = text[:_LONGEST]
    if _CLOSING.match(text) or _CONTACT.fullmatch(text) or _HOUSEKEEPING.fullmatch(text):
        return True
    words = re.findall(r"\w+", text.casefold())
    is_own = all(word in signatures for word in words) and any(len(word) > 2 for word in words)
    if is_own and not may_continue(text):
        return True
    return after_gap and len(words) > 1 and _is_name(text)


def _is_name(text: str) -> bool:
    if not (name := _NAME.fullmatch(text[:_LONGEST])) or _ANSWER_WORD.search(text):
        return False
    words = [word for word in name[1].split() if word not in _PARTICLES]
    is_long = re.search(r"[^\W\d_]{2}|\w\. ?\w\.", name[1])
    return len(words) <= 5 and bool(is_long) and not any(word[0].islower() for word in words)


def _is_wordy(text: str, *, after_gap: bool) -> bool:
    if _is_name(text):
        return True
    is_words = re.fullmatch(r"[^\d=+*/^\[\]{}<>]*", text) and re.search(r"[^\W\d_]{3}", text)
    is_plain = not _ANSWER_WORD.search(text) and not _CORRECTION.search(text)
    return after_gap and bool(is_words) and is_plain
