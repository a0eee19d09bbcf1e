"""An answer split into its value and the reasons and remarks round it.

The text is cut wherever an aside can start or end. The value is the longest stretch that reads as
one, and all the rest must be fit to leave out, or the answer is refused.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.choices import contradicts
from eigensheet.grader.reading.errors import Unreadable, ambiguous
from eigensheet.grader.reading.labels import QUANTITY, Asked, is_opposite, names_another, standing
from eigensheet.grader.reading.placing import Mislabelled
from eigensheet.grader.reading.remarks import (
    ARROW,
    CLAUSE_END,
    CONCLUSION,
    REASON,
    Aside,
    counts_another,
    is_remark,
    objection,
    second_answer,
)
from eigensheet.grader.reading.restatements import agree
from eigensheet.grader.reading.result import LEFT_OUT, Reading
from eigensheet.grader.reading.source import Source

_MOST_CUTS = 12
_MOST_TRIALS = 24
_LONGEST = 1500
_CUT = re.compile(
    rf"(?i)(?P<reason>\b(?:{REASON})\b"
    r"(?!(?<=\bas) (?:an? |the )?(?:row|column|vector|list|well)(?! \d))|∵)"
    rf"|(?P<conclusion>\b(?:which |that |this |and )?(?:{CONCLUSION})\b(?: that\b)?|{ARROW}"
    r"|(?:(?<==0)|(?<== 0)) (?:when|iff?|for|at)\b(?= \w ?=))"
    r"|(?P<mark>[,;:\n]|\.(?= )| -+ (?=[a-z]{2})| (?=[#%] ?[a-z]))"
    r"|(?P<word> (?=(?:is|are|which|where|with|by|from|using|via|but|for|after|(?:al)?though)\b)"
    r"| (?=(?:works|places|puts|moves|makes|stabili[sz]es|only\W*\Z|out of)\b)"
    r"|(?<=\Ayes) |(?<=\Anone) "
    r"|(?<=\Ano) (?=(?:rank|det)\S* ?[=<\d])|(?:(?<=\A\d)|(?<=\Aone|\Atwo)) (?=[a-z]{2})"
    r"|(?<=\A\d\d) (?=[a-z]{2}))"
    r"|(?P<open>[(\[{⟮])|(?P<close>[)\]}⟯])"
)
_NO_LABEL = re.compile(
    rf"(?i)(?:\b(?:{REASON}|{CONCLUSION}|(?<!=)none|impossible|cannot|not possible)\b"
    r"|\Ano (?!of\b))[^=:]*[=:]"
)
"""Words before an = that must not pass for a label, as those of "none because G(0) = 0" would."""
_BRACKETED = re.compile(
    r"(?<=\S) +\((?P<words>(?:[^()\n]|\([^()\n]{0,40}\)){1,200})\)"
    r"(?= *(?:[,;.\n]|\Z|and\b|because\b|since\b|so\b))"
)
_SIGN_NOTED = re.compile(
    r"(?<=[\d)]) ?(?P<words>(?:both |all )?(?:[<>]|!=) ?0)(?= *(?:[,;\n]|\Z|and\b|so\b|=>))"
)
_SIZE_NOTED = re.compile(
    r"(?<=\d) ?(?P<words>(?:<|!?=) ?n(?: ?= ?\d+)?|< ?\d+)(?= *(?:,|\Z|so\b|=>))"
)
_EIGENVALUE = r"(?:λ|\\?lambda)_?\d? ?= ?[-+±\d./ij]{1,20}"
_EIGENVALUE_NOTED = re.compile(
    rf" \((?:for )?{_EIGENVALUE}\)| for {_EIGENVALUE}(?= *(?:[,;\n]|\Z|and\b))"
    rf"|(?:\b[Ff]or )?{_EIGENVALUE}(?: ?:|,| ?[-=]>) *(?=[\[(v])"
)
_EXAMPLE = re.compile(
    r"(?i)\A(?:e\.?g\.?|for example|for instance|take|choose)[,:]? "
    r"|,? \(?(?:e\.?g\.?|for example|for instance)\)?\Z"
)
_CONTROL_LAW = re.compile(
    r"\Au(?:\(t\))? ?= ?- ?K ?\*? ?x(?:\(t\))?(?:,? (?:with|where)|[,;]) (?=K ?=)"
)
_STRICTLY = re.compile(r"(?i)(?: \(|, )strict(?:ly| inequalit(?:y|ies))?\)?\Z")
_ROOT_HEADINGS = {"poles": r"\bpoles?", "zeros": r"\bzero(?:e?s)?"}
_LISTED = r"(?: ?[:=]| (?:at|is|are)\b) ?(?:none|(?:sqrt|and|[-+±\d.,/*ijsz=√(){}\[\] ])+?)"
_TENDS = re.compile(r"(?:\A|(?<=so )|(?<=, ))[xye](?:\(t\))? ?(?:->|\Z)")
_LOST = re.compile(r"(?i)\b(?:un|not |non-?)(?:controll|observ|reach)able")
_COUNTED = re.compile(r"(?i)(?:[a-z-]+ ){0,4}?(?:roots?|poles?|changes?|states?|rhp|unstable)\b\D*")
_OTHER_SIDE = re.compile(r"(?i)lhp|left|negative|axis")
_OPENS_REASON = re.compile(rf"(?i)\s*(?:{REASON})\b")
_EDGE = re.compile(r"(?i)\A[\s,;:]+|(?:[\s,;:]|\band\b|(?<=\S) -(?= )){1,40}\Z")
_LABEL_END = re.compile(r"(?m)(?:=|\b(?:is|are|at)) *$")
_ENTRY = re.compile(rf"(?i)(?:\A|[,;\n] *)(?!(?:{QUANTITY}|eig|n)\b)[^\W\d][\w()\[\]]{{0,5}} ?=")
_PROSE = re.compile(r"(?=.*[a-z]{4})[A-Za-z ,.'!-]+")
_STATEMENT = re.compile(r"(?i)\s*not? [a-z]")


class _Split(NamedTuple):
    reading: Reading
    value: Source
    asides: tuple[Aside, ...] = ()


def without_asides(
    source: Source, kind: Kind, about: str, asked: Asked | None, read: Callable[[Source], Reading]
) -> Reading:
    """`read` takes a value with its labels, and nothing else."""
    if noted := LEFT_OUT.search(source.text):
        return read(source[: noted.start()]).without(noted[1])
    refusal = Unreadable("The value cannot be told from the words round it. Give it alone.", 0)
    if kind.shape == "choice" or "=" not in source.text or not _NO_LABEL.search(source.text):
        try:
            return read(source)
        except Unreadable as error:
            refusal = error
    splitter = _Splitter(kind, about, asked, read)
    try:
        found = splitter.split(source.strip()) if len(source.text) <= _LONGEST else None
        if found is None or not found.asides:
            raise refusal
        splitter.check(found)
    except Unreadable as error:
        raise (refusal if isinstance(refusal, Mislabelled) else error) from None
    asides = sorted((aside.source for aside in found.asides), key=lambda aside: aside.origin[0])
    return found.reading.without("; ".join(aside.text for aside in asides))


def _cuts(text: str) -> Iterator[re.Match[str]]:
    """The places outside brackets at which an aside can start or end."""
    depth = 0
    for cut in _CUT.finditer(text):
        if cut["open"] or cut["close"]:
            if (
                cut[0] == "("
                and not depth
                and re.match(r"[a-z\]]\([a-z]{2}", text[cut.start() - 1 :])
            ):
                yield cut
            depth = max(depth + (1 if cut["open"] else -1), 0)
        elif not depth and not re.fullmatch(r"\d,\d", text[cut.start() - 1 : cut.end() + 1]):
            yield cut


def _other_roots(name: str) -> re.Pattern[str]:
    """The list of zeros that stands before or after that of the poles, or the other way round."""
    own = _ROOT_HEADINGS[name]
    other = next(heading for heading in _ROOT_HEADINGS.values() if heading != own) + _LISTED
    gap = r"(?:[,;.\s]|\band\b){1,9}"
    return re.compile(rf"(?i)\A{other}{gap}(?={own})|{gap}{other}\Z")


def _trimmed(source: Source) -> Source:
    return source.sub(_EDGE, "")


@dataclass
class _Splitter:
    kind: Kind
    about: str
    asked: Asked | None
    read: Callable[[Source], Reading]
    trials: int = 0

    def split(self, source: Source) -> _Split | None:
        source, remarks = self.without_brackets(source)
        found = self.concluded(source) or self.value_first(source) or self.value_last(source)
        return found and found._replace(asides=found.asides + remarks)

    def reading(self, source: Source) -> Reading | None:
        self.trials += 1
        if self.trials > _MOST_TRIALS:
            raise Unreadable("There are too many words round the value. Give it alone.", 0)
        if self.kind.shape == "choice":
            if re.search(r"[=:] ?\w\Z", source.text):  # The n of rank = n is no "no".
                return None
        elif _NO_LABEL.search(source.text) or self.standing(source) == "foreign":
            return None
        try:
            return self.read(source) if source.text else None
        except Unreadable:
            return None

    def standing(self, source: Source) -> str:
        return standing(source.text, self.kind, self.asked)

    def without_brackets(self, source: Source) -> tuple[Source, tuple[Aside, ...]]:
        """Remarks in brackets can follow any entry, as in -1 (stable), 2 (unstable)."""
        found: list[Aside] = []

        def taken(match: re.Match[str]) -> Source | str:
            aside = Aside(source.group(match, "words"), bool(_OPENS_REASON.match(match["words"])))
            is_aside = aside.announced or is_remark(match["words"], self.kind)
            if not is_aside or objection(aside, self.kind, self.asked, none=False):
                return source.group(match)
            found.append(aside)
            return ""

        source = source.sub(_BRACKETED, taken)
        for note in self.notes(source.text):
            words = (_trimmed(source.group(match)) for match in note.finditer(source.text))
            found += [Aside(each, announced=True, harmless=True) for each in words]
            source = source.sub(note, "")
        return source, tuple(found)

    def notes(self, text: str) -> Iterator[re.Pattern[str]]:
        """What is noted beside an entry with nothing to set it off, as in 3/4 > 0."""
        yield _EXAMPLE
        if self.kind.shape == "vectors":
            yield _EIGENVALUE_NOTED
        name = self.asked.name if self.asked else ""
        if name == "K":
            yield _CONTROL_LAW
        if name in _ROOT_HEADINGS and re.search(f"(?i){_ROOT_HEADINGS[name]}{_LISTED}", text):
            yield _other_roots(name)
        if self.kind.shape == "range" and not re.search(r"[=\[\]≤≥]|\\[lg]e", text):
            yield _STRICTLY
        is_plain = self.kind.entries == "number" and self.kind.shape in ("scalar", "vector")
        if is_plain and not re.search(rf"(?i)\b(?:{REASON})\b", text):
            yield _SIZE_NOTED if self.kind.fixed.count else _SIGN_NOTED

    def value_first(self, source: Source) -> _Split | None:
        source = _trimmed(source)
        cuts = list(islice(_cuts(source.text), _MOST_CUTS))
        said = next((n for n, cut in enumerate(cuts) if cut["reason"] or cut["conclusion"]), None)
        if said is None and (whole := self.reading(source)):
            return _Split(whole, source)
        if said is None and (bracket := _BRACKETED.search(source.text)):
            value, words = source[: bracket.start()], source.group(bracket, "words")
            if bracket.end() == len(source.text) and (reading := self.reading(value)):
                return self.with_aside(_Split(reading, value), Aside(words))
        for cut in reversed(cuts if said is None else cuts[: said + 1]):
            value = _trimmed(source[: cut.start()])
            rest = _trimmed(source[cut.end() if cut["mark"] else cut.start() :])
            announced = bool(cut["reason"] or cut["conclusion"])
            is_wordy = (
                announced or is_remark(rest.text, self.kind) or re.search("[a-z]{2}", rest.text)
            )
            if not is_wordy and self.kind.shape != "choice":
                continue
            reading = self.reading(value)
            if reading and (not cut["word"] or self.may_follow(value, rest.text)):
                return self.with_aside(_Split(reading, value), Aside(rest, announced))
        return None

    def may_follow(self, value: Source, words: str) -> bool:
        """With no mark between, words belong to the value: 2 stable roots are not 2 unstable."""
        if self.kind.shape == "choice" or value.text.lower() == "none":
            return True
        if self.asked and is_opposite(words.lower(), self.asked.name):
            return False
        if _CUT.match(" " + words):
            return not (
                words.startswith("is ") and self.kind.shape == "multiset" and "," in value.text
            )
        is_count = self.kind.shape == "scalar" and self.kind.entries == "number"
        noun = CLAUSE_END.split(words)[0]
        if self.asked and _LOST.search(noun) and not _LOST.search(" ".join(self.asked)):
            return False
        return is_count and bool(_COUNTED.fullmatch(noun)) and not _OTHER_SIDE.search(noun)

    def with_aside(self, found: _Split, aside: Aside) -> _Split | None:
        """None if the words are no remark that we know, nor plainly something else."""
        # No word makes another value of a verdict or of none, short of hedging.
        is_final = self.kind.shape == "choice" or found.reading.value is None
        is_known = is_remark(aside.source.text, self.kind) or (
            is_final and _PROSE.fullmatch(aside.source.text)
        )
        if not (aside.announced or is_known or self.repeats(found, aside)):
            refusal = self.objection(found, aside)
            if (
                refusal
                and re.search("[a-z]{2}", aside.source.text)
                and "\n" not in aside.source.text
            ):
                raise refusal
            return None
        return found._replace(asides=(*found.asides, aside))

    def repeats(self, found: _Split, aside: Aside) -> bool:
        """As "no (false)" does, or "0 (none)" for a count."""
        again = self.reading(aside.source) if aside.source.text[:1].isalpha() else None
        return again is not None and again.value == found.reading.value

    def value_last(self, source: Source) -> _Split | None:
        for cut in islice(_cuts(source.text), _MOST_CUTS):
            words, rest = _trimmed(source[: cut.start()]), _trimmed(source[cut.end() :])
            announced = bool(_OPENS_REASON.match(words.text))
            if not cut["mark"] or not (announced or is_remark(words.text, self.kind)):
                continue
            if not announced and (cut[0] == ":" or self.is_label(words)):
                return None
            goes_on = cut[0] != "." and re.match(r"\d\W*\d", words.text[-1:] + rest.text)
            if goes_on and self.kind.shape not in ("scalar", "choice"):
                return None
            if self.standing(words) == "own" and self.kind.shape != "choice":
                return None
            if found := self.value_first(rest):
                return self.with_aside(found, Aside(words, announced))
        return None

    def is_label(self, words: Source) -> bool:
        """A label that was refused does not get through as a remark."""
        if _LABEL_END.search(words.text):
            return True
        if self.asked and self.kind.shape != "choice" and "=" not in words.text:
            return names_another(words.text, self.kind, self.asked)
        return False

    def concluded(self, source: Source) -> _Split | None:
        """The value may stand on either side of "so". Its label tells which, if both are values."""
        cuts = [cut for cut in islice(_cuts(source.text), 4 * _MOST_CUTS) if cut["conclusion"]]
        for cut in reversed(cuts):
            words, rest = _trimmed(source[: cut.start()]), _trimmed(source[cut.end() :])
            is_limit = cut[0] == "->" and (
                re.search(r" [stz]\Z", words.text) or self.tends(words.text)
            )
            last = None if is_limit else self.value_first(rest)
            if last is None:
                continue
            first = self.value_first(source)
            agreed = first is not None and agree(first.reading, last.reading, self.kind)
            restated = first is not None and agreed and first.value.text == words.text
            last = last._replace(asides=(*last.asides, Aside(words, True, restated)))
            if first is None or agreed:
                return last
            before, after = self.standing(first.value), self.standing(last.value)
            if before != "unknown" and self.tends(rest.text):
                return first
            if self.kind.shape != "choice":
                if before == "unknown" and after != "unknown":
                    return last
                if before != "unknown" and (after == "unknown" or _STATEMENT.match(rest.text)):
                    return first
            raise ambiguous(first.reading.read_as, last.reading.read_as, source.origin[cut.start()])
        return None

    def tends(self, text: str) -> bool:
        """Whether it gives a signal's limit, as "y -> 0" does, where something else is asked."""
        if self.asked is None or (len(self.asked.name) == 1 and self.asked.name.islower()):
            return False
        wants_limit = re.search("lim|final|steady|error|∞", " ".join(self.asked))
        return bool(_TENDS.search(text)) and (self.asked.name == "gain" or not wants_limit)

    def objection(self, found: _Split, aside: Aside) -> Unreadable | None:
        none = found.reading.value is None or found.value.text.lower() == "none"
        return objection(aside, self.kind, self.asked, none=none)

    def check(self, found: _Split) -> None:
        for aside in found.asides:
            refusal = self.objection(found, aside)
            if self.kind.shape == "choice" and len(found.value.text) < 2:
                refusal = Unreadable("Give the verdict as a word.", found.value.origin[0])
            if refusal and not self.repeats(found, aside):
                raise refusal
            if self.kind.fixed.count and counts_another(aside.source.text, found.reading.value):
                raise second_answer(aside.source.origin[0])
            is_closed = "]" in found.value.text.rpartition("=")[2]
            is_loose = found.reading.value is not None and not is_closed
            if is_loose and self.kind.shape == "matrix" and _ENTRY.search(aside.source.text):
                raise second_answer(aside.source.origin[0])
            if any(self.is_rival(clause, found) for clause in _clauses(aside.source)):
                raise second_answer(aside.source.origin[0])

    def is_rival(self, clause: Source, found: _Split) -> bool:
        if self.kind.shape == "choice":
            return contradicts(clause.text, found.reading.value, self.kind, self.about)
        label, equals, _ = clause.text.partition("=")
        is_same = equals and label.strip() == found.value.text.partition("=")[0].strip()
        name = self.asked and rf"(?:[Tt]he )?{re.escape(self.asked.name)} ?(?:=|is )"
        is_name = name and re.match(name, clause.text)
        is_own = self.kind.shape != "multiset" and label.strip().endswith(("(s)", "(z)", "(t)"))
        is_own = is_own and self.standing(clause) == "own"
        other = self.reading(clause) if is_same or is_name or is_own else None
        return other is not None and not agree(other, found.reading, self.kind)


def _clauses(source: Source) -> Iterator[Source]:
    start = 0
    for end in CLAUSE_END.finditer(source.text):
        head = source.text[start : end.start()]
        if head.count("[") <= head.count("]"):
            yield source[start : end.start()].strip()
            start = end.end()
    yield source[start:].strip()
