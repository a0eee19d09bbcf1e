"""Whether words that stand beside a value may be left out.

They may not if they hedge, offer a second answer or change the value. A reason that a word such as
"because" announces is trusted further than one that only a comma or a bracket sets off: that one
must speak of the subject, or be prose that holds no value and does not carry the answer on.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.labels import QUANTITY, Asked, is_opposite
from eigensheet.grader.reading.multiplicities import NUMBER_WORDS
from eigensheet.grader.reading.source import Source

REASON = r"because|since|as|due to|owing to|(?-i:bc)(?! ?=)|b/c|cause|cuz|coz"
CONCLUSION = r"so|hence|thus|therefore|giv(?:es|ing)|yields|implies|means|meaning"
ARROW = r"=+>|-+>|[⇒⟹⟶⇔⟺∴]|\\(?:Rightarrow|implies|therefore)\b"
CLAUSE_END = re.compile(
    rf"(?i)[,;:\n]|\.(?= )| -+ (?=[a-z]{{2}})|\b(?:{REASON}|{CONCLUSION}|but)\b|{ARROW}"
    r"|(?<!\w)\(|\)(?=[ .]*\Z)"
)

_HEDGE = re.compile(
    r"(?i)\?|\b(?:maybe|perhaps|possibly|probably|likely|alternatively|guess\w*|think|believe|hope"
    r"|(?:un)?sure|needed|idea|idk|dunno|know|depend(?:s|ing|ent on)?|wait|actually|oops|sorry"
    r"|correction|i meant?|might"
    r"|could be|rather|instead|unless|(?<!unstable )otherwise|else|typo|wrong|mistake"
    r"|ignore|scratch|disregard|forget|kidding|clue|doubt\w*|uncertain|incorrect|make (?:that|it)"
    r"|no,? no|second thoughts?|old (?:value|answer)"
    r"|never ?mind|cross\w* (?:\w+ )?out|(?:not|\w+n't) (?:right|correct|true|certain|it))\b"
    r"|\A\W*or\b|[,;(] *or\b|\bor\W*(?:\d|(?:yes|no|not|none|true|false)\b|\Z)|\bnot\W*\Z"
)
_CONDITION = re.compile(
    r"(?i)\b(?:or|if|when|except|apart|besides|provided|assuming|sometimes|almost|partly|partially"
    r"|answer)\b|\A\W*(?:but )?(?:only )?for (?!all|any|every)"
)
_ADDITION = re.compile(r"(?i)\b(?:also|too|another|others?|second|more|rest|as well)\b|\A\W*but\b")
_REPEATS = r"repeat\w*|twice|thrice|doubl\w+|tripl\w+|mult\w*|conj\w*|pairs?|\w*fold|a\.?m"
_CHANGE = re.compile(
    rf"(?i)\b(?:{_REPEATS}|times|transpos\w+|divid\w+|division|over|plus|minus|negat(?:ed?|ion)|invert(?:ed)?"
    r"|inverse|reciprocal|squared?|cubed|sqrt|scaled?|factor|revers\w+|backwards?|swap\w*|flip\w*"
    r"|opposite|half(?![ -]plane)|halved|add\w*|subtract\w*|shift\w*|delay\w*|percent|db|deg"
    r"|degrees"
    r"|thousands?|millions?|hundreds?|diag|diagonal|imaginary(?! axis)|magnitudes?|absolute|power"
    r"|normali[sz]\w+|(?:in|ex)clu\w+|closed(?![ -]loop)|end ?points?|ends|complement|outside"
    r"|negative of|(?:other|wrong) (?:way|order|sign)|(?:ex|inter)chang\w+|switch\w*"
    r"|equality|strict(?:ly)?(?!\w| \w)|(?:its|their) negatives?|change (?:the )?signs?|\Aroot two"
    r"|signs? (?:is|are) different|from (?:the )?right(?! half)|boundary is (?:fine|ok|allowed)"
    r"|numerator|denominator|(?:a|de)scending|last|bottom|upside)\b|%|±|\A\W*negative\W*\Z"
    r"|\b(?:with|up to) (?:a |the )?(?:negative )?sign|signs? changed"
    r"|\A\W*(?:as|in|by) (?:the )?(?:row|column)s\b|\bu ?= ?\+? ?K|\Awith (?:a )?gain"
)
_WORKING = re.compile(
    r"(?i)\b(?:by|using|via|from|after) (?:\w+ ){0,2}"
    r"(?:division(?! by)|inverse|diagonal|numerator|denominator|power series)\b"
    r"|\b(?:is|equals|=) (?:minus )?(?:twice|double|\w+ times|a multiple of) (?:the )?(?:\w+ )?"
    r"(?:row|col(?:umn)?|equation)\b"
)
"""Arithmetic that was done on the way, and is not still to be done to the value."""
_REPEATED = re.compile(rf"(?i)\b(?:{_REPEATS}|times)\b")
_SUBJECT = re.compile(
    r"(?i)rank|\bdet|\bdim|eig|pole|root|\bzeros?\b|mode|minor|definite|singular|invertible|jordan"
    r"|block|axis|plane|hp\b|circle|disk|disc\b|hautus|pbh|routh|hurwitz|gramian|\bsigns?\b"
    r"|columns?\b(?! \d+(?: through|\s*\Z| *\n))"
    r"|\brows?\b|proper|cancel|\breal\b|stab|marg|asym|able\b|ability|minimal|distinct|\bfull\b"
    r"|states?\b|independent|lyapunov|kalman|kharitonov|riccati|sylvester|ackermann|\bgain|matri[xc]"
    r"|vector|space|basis|system|loop|trace|degree|order|polynomial|fraction|bounded|symmetric"
    r"|damp|decay|nilpotent|deadbeat|exact|approx|round|\d ?(?:s\.?f|d\.?p|sig|decimal)|matlab"
    r"|python|numpy|only (?:one|1)\b|unique|out of \d|[<>λ]|[^\W\d][\w()\[\]]{0,30} ?!?="
)
_SENTENCE = re.compile(
    r"(?i)\b(?:by|from|using|via|see|check\w*|verified|works?|found|done|ok|thanks|shown|above"
    r"|expected|required|obviously|clearly|positive|negative|complex|simplified|final|only)\b"
)
_REFERENCE = re.compile(
    r"(?i)\b(?:page|pp?\.|lecture|slide|chapter|section|theorem|lemma|example|exercise|problem"
    r"|question|part|sheet|week|figure|fig\.|table|eq\.|equation) ?\d+(?:\.\d+)?[a-z]?\b"
)
_WORDS = re.compile(r"(?i)\b[a-z]{2,}[ -]+(?:[a-z] )?[a-z]{2,}\b")
_ENGLISH = re.compile(
    r"(?i)\b(?:the|no|is|are|was|has|have|it|this|there|we|my|method|rule|test|formula|theorem"
    r"|[a-z]{3,}(?:ing|tions?|ed))\b"
)
_FORMULA = re.compile(r"(?<![\w'])(?=\S*(?<![a-z'])[sz](?![a-z]))[-+*/^()\dsz]+(?!\w)")
_CARRIES_ON = re.compile(
    r"(?i)\A\W*(?:and|but|with|then|not|in|per|to|of|at|on|all)\b|\d|(?<!')\b[b-hj-z]\b"
    rf"|\b(?:{'|'.join(NUMBER_WORDS)}|\w+teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty|none"
    r"|thirds?|quarters?|tenths?|infinit\w+|inf|pi|sinh?|cosh?|tan|exp|ln|log|step|delta|impulse"
    r"|identity|again|same|both|each|identical|equal|cop(?:y|ies)|around|less|larger|smaller"
    r"|several|many|often|undefined|no (?:solution|limit|value))\b"
)
"""What shows prose to hold a value, or to go on where the value stopped."""
_PRECISION = r"\d ?(?:s\.?f|d\.?p|sig|decimal)|only 1\b|sign change"
_NO_ENTRY = re.compile(rf"(?i)(?<![^\W\d])(?:{QUANTITY}|re|n)(?![^\W\d])|{_PRECISION}")
_NUMBER = re.compile(r"(?<![\w.^])\d|\b(?:origin|at (?:zero|one|two|three|four|five|minus))\b")
_STARTS_VALUE = re.compile(r"\s*(?:and )?(?:[^\W\d]\w{0,6} ?= ?)?[-+±\[({]*[\d.]")
_BARE_VALUE = re.compile(r"\s*(?:and |i\.?e\.? )?(?:[^a-zA-Zλ=<>]|\b[ijste]\b|\d[ijst])*\Z")
_DENIES = re.compile(
    r"(?i)impossible|not possible|no such|n[o']t exist|no \w+ exists|\A\W*none\W*\Z"
)
_TIME_LIMIT = re.compile(r"\bt ?[<>∈]|[<>]=? ?t\b|\b(?:after|before|until|from t)\b")
_STOP = re.compile(r"(?:[,;\n]|\.(?= ))(?![^\[\]]*\])")
_ENTRY_WITH_REASON = re.compile(rf"(?i)\band [-+]?[\d./ij]+ (?:{REASON}|too|also)\b")
_CANCELLED = re.compile(r"(?i)\s*(?:the )?(?:pole|zero|mode|factor)\b.* cancel(?:s|l?ed)\b")
_BOUNDARY = re.compile(r"(?i)[^<>]*\b(?:margin|oscillat)[^<>]*")
_COUNTS = re.compile(r"(?i)(?:\A|[,;] *)(\d+|none|no) (?:\w+ ){0,3}(?:unstable|rhp|sign change)")
_MATRIX = re.compile(r"\[[^\[\]]*\d[ ,;]+-?\d")


class Aside(NamedTuple):
    source: Source
    announced: bool = False
    """A word such as "because" or "so" ties it to the value."""
    harmless: bool = False
    """It is known to say nothing against the value."""


def second_answer(place: int) -> Unreadable:
    return Unreadable("This offers two answers, or leaves the answer open. Give only one.", place)


def is_remark(text: str, kind: Kind) -> bool:
    """Whether these are words about the answer. `objection` says if they may be left out."""
    if text.lower().strip(" .") in NUMBER_WORDS:
        return False
    text = _REFERENCE.sub("the notes", text)
    if _SUBJECT.search(text) or (_SENTENCE.search(text) and not _NUMBER.search(text)):
        return True
    if kind.entries == "number" and kind.shape != "range":
        text = _FORMULA.sub("formula", text)  # It cannot be a second answer.
    if _CARRIES_ON.search(text) or _ADDITION.search(text) or not _WORDS.search(text):
        return False
    # In a language that we do not know, two words may well say "double root".
    return bool(_ENGLISH.search(text))


def counts_another(text: str, count: object) -> bool:
    """As the aside of "3 roots, none unstable" does."""
    counts = (0 if n.isalpha() else int(n[:9]) for n in _COUNTS.findall(text))
    return any(n != count for n in counts)


def objection(aside: Aside, kind: Kind, asked: Asked | None, *, none: bool) -> Unreadable | None:
    """Why this cannot be left out, if it cannot. `none` says that the value is none."""
    text, place = aside.source.text, aside.source.origin[0]
    if aside.harmless:
        return None
    if _HEDGE.search(text) or (not aside.announced and _CONDITION.search(text)):
        return second_answer(place)
    if not none and kind.shape != "choice":
        if _DENIES.search(text):
            return second_answer(place)
        if _changes(aside, kind, asked):
            return Unreadable(
                "These words may change the value. Type the value as it should be read, in full.",
                place,
            )
    if kind.shape != "choice" and _adds(aside, kind, none=none):
        return Unreadable(
            "This may be more of the answer, or a second one. Give only what is asked for, and"
            ' put "because" before a reason.',
            place,
        )
    return None


def _changes(aside: Aside, kind: Kind, asked: Asked | None) -> bool:
    text = _WORKING.sub("", aside.source.text)
    if kind.shape == "multiset" and _REPEATED.search(text):
        return True
    if kind.entries == "time" and _TIME_LIMIT.search(text):
        return True
    if kind.shape == "range" and re.fullmatch(r"(?i)\D*(?:un|not )stable\W*", text):
        return True
    if aside.announced:
        # The reason ends at the comma of "2 because of the pole, times 3".
        return any(_CHANGE.match(clause.strip()) for clause in re.split("[,;\n(]", text)[1:])
    if kind.shape == "multiset" and asked and is_opposite(text.lower(), asked.name):
        return True
    return bool(_CHANGE.search(text)) and not (kind.fixed.count and _SUBJECT.search(text))


def _adds(aside: Aside, kind: Kind, *, none: bool) -> bool:
    """Whether a number in it may have been meant as an entry, or as the answer."""
    if kind.region and not aside.announced and re.search("[<>≤≥≠]", aside.source.text):
        return True
    clauses = list(filter(str.strip, _STOP.split(_REFERENCE.sub("the notes", aside.source.text))))
    is_list = kind.shape in ("multiset", "vector", "vectors", "range") and not none
    if is_list and _ENTRY_WITH_REASON.search(aside.source.text):
        return True
    for n, clause in enumerate(clauses):
        if not _NUMBER.search(clause) or _CANCELLED.match(clause):
            continue
        if kind.shape == "range" and _BOUNDARY.fullmatch(clause):
            continue
        if kind.shape == "vector" and not aside.announced and re.search(r"\bdet", clause):
            return True  # It may be the last of the minors.
        goes_on = n > 0 and bool(re.search(r"[\d\])][ij]?\s*\Z", clauses[n - 1]))
        if _BARE_VALUE.match(clause):
            if re.search(rf"\n{re.escape(clause)}", aside.source.text):
                return True
            if not goes_on and not (aside.announced and n == 0 and len(clauses) > 1):
                return True
        elif aside.announced and (n == 0 or not _STARTS_VALUE.match(clause)):
            continue
        elif _ADDITION.search(clause) or (
            is_list and not (aside.announced and goes_on) and not _NO_ENTRY.search(clause)
        ):
            return True
        elif kind.shape == "range" and re.search(rf"\b{kind.variable or 'k'}\b", clause):
            return not aside.announced
        elif kind.shape == "matrix" and not aside.announced and _MATRIX.search(clause):
            return not _NO_ENTRY.search(clause)
    return False
