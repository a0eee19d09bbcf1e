"""The words that students put round a value: headings, "none" and "for t ≥ 0"."""

from __future__ import annotations

import re

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.dialects import with_repeating_digits
from eigensheet.grader.reading.labels import LABEL, Asked
from eigensheet.grader.reading.multiplicities import NUMBER_WORDS, with_multiplicities
from eigensheet.grader.reading.pieces import with_steps
from eigensheet.grader.reading.placing import placed, with_entry_names, with_equals_signs
from eigensheet.grader.reading.source import Source, join

_NOUN = r"(?:the )?(?:(?!un|not|wrong)[a-z][a-z-]{3,20} ){0,2}[a-z]{4,20}"
_HEADING = rf"(?i:[a-z][a-z ]{{2,40}}:|{_NOUN} (?:is|are)\b(?::| at\b)?"
_HEADING += rf"|(?=[a-z -]+ =)(?!un|not|wrong|minus|twice)[a-z-]{{2,20}} {_NOUN} ="
_HEADING += r"|(?-i:[A-Z])\w{0,3} is\b|[^\W\d]\w{0,3}:"
_HEADING += r"|(?:poles?|zeros?|roots?|eigenvalues?|modes?) (?:at|in)\b)"
_LEADING = re.compile(rf"\A\s*(?:{_HEADING} *)?(?:{LABEL} *)*(?:= *)?")
_SIMPLE_LABEL = re.compile(LABEL)
_NESTED = r"\((?:[^()=\n]|\([^()=\n]{0,30}\)){0,40}\)"
_LEFT_SIDE = re.compile(rf"\A(?=[^\W\d]|[(|\[⟮∂])(?:[^()=,;:\n]|{_NESTED}){{1,40}}=(?!=) *")
_NAMES_A_THING = re.compile(
    r"(?<![a-z]{2})[A-DF-HJL-RT-YΦ](?![a-z]{2})|\b(?:rank|dim|det|lim)|∂|\A\w+\* ?="
)
"""A matrix's letter, or the like: what stands before the = is then no value."""
_STARTS_FORMULA = re.compile(r"[(\[⟮∂]*(?:[A-Z]|[szλ]\*?I|e\^.?[A-Z]|(?:inv|det|expm|rank)\b|f⟯?/)")
_NEGATED_FORMULA = re.compile(r"- ?[A-Z][^=,;\n]{0,20}=(?!=) *(?=[^=]*\Z)")
"""The middle of Cc = -K = …, whose sign is not the value's."""
_MOST_FORMULAS = 3
_WORD_FIRST = re.compile(
    r"(?i)\A(?:(?:rank|dim|dimension|order|degree|index|nullity) +(?=\d)"
    r"|(?:approx(?:\.|imately)?|about|ca\.|~) *(?=[-\d.]))"
)
_NOTHING = Source.typed("")
_OWN_LINE = re.compile(rf"\A\s*{LABEL} *\n")
_LONE_EQUALS = re.compile(r"\A= *")
_FIRST_HEADING = re.compile(rf"\A\s*{_HEADING}")

_THINGS = (
    r"(?:eigen)?(?:value|vector)s?|(?:mode|pole|zero|root|solution|gain|input)s?|basis|matrix|[a-z]"
)
_THINGS += r"|sequence|feedback|controller|observer|realization"
_NONE = re.compile(
    rf"(?i)(?:there (?:is|are) )?(?:none|no (?:[a-z]+ ){{0,2}}(?:{_THINGS}))"
    r"(?: (?:exists?|works?|(?:is )?possible|at all|of them))?"
    r"|(?:it is |it's )?(?:impossible|not possible)|(?:it )?can(?:not|'t) be done"
    r"|nothing|null|nil|n/a|dne|∅|set\(\)"
    r"|(?:the )?empty ?(?:set|list|matrix)?|(?:it )?does(?: not|n't) exist|\[ *\]|\{ *\}|\( *\)"
    r"|\[\]\(\d+x\d+\)|\d+ ?[*x] ?\d+ empty [a-z ]+|(?:array|Matrix)\((?:\d+, \d+, )?\[\]\)"
    r"|(?:Float|ComplexF|Int)64\[\]|(?:Empty [a-z]+: )?(?:\d+-by-0|0-by-\d+)"
)
_UNATTAINABLE = re.compile(r"(?i)(?:not |un)(?:reach|detect|(?:stabil|real)i[sz])able|no")
_UNSOLVABLE = re.compile(
    r"(?i)(?:the )?(?:(?:system|equations) (?:is |are )?)?(?:inconsistent|(?:un|not )solvable)"
)
_FULL_STOP = re.compile(r"(?:(?<![\d.])|(?<=\.\d)|(?<=\.\d\d)|(?<=\.\d{3})|(?<=\.\d{4}))\.\Z")
_FROM_ZERO = re.compile(
    r"(?:[,;] *| +)(?:(?:for(?: all)?|when|if|with|where|∀) *)?"
    r"(?:t ?>=? ?0|\((?:for )?t ?>=? ?0\)|0 ?<=? ?t(?: ?< ?(?:∞|inf))?"
    r"|t ?∈ ?[(\[]0, ?(?:∞|inf)\))\.?\Z"
)
_CONVERGENCE = re.compile(
    r"(?:[,;] *| +)(?:for |ROC:? )?(?:Re ?[({⟮]?s[)}⟯]?|\|z\|) ?> ?-?[\d./]+\Z"
)
_RADIANS = re.compile(r"∠ ?(-?[\d.]+) ?rad(?:ians)?\b")
_UNION = re.compile(r"(?<=[}⟯]) ?∪ ?(?=[{⟮])")
_EQUALS_ZERO = re.compile(r" *==? *0\.?\Z|\A0 *= *(?=.*[a-zλ])")
_NAMED_ZERO = re.compile(rf"(?![szxλ] *=){LABEL} *0")
_RAISED_MARK = re.compile(r"\^(?:(°)|⟮(°|'+)⟯)")
_SMALL_TRANSPOSE = re.compile(r"(?<=[\])⟯])\^(?:t\b|⟮t⟯)|(?<=[\])])(?:T| transposed?)\b")
_SUBSCRIPT = re.compile(r"_⟮(\w+|-1)⟯")
_ANGLED = re.compile(r"<([^<>]*)>")
_ZERO_SPACE = re.compile(r"(?:span ?)?[{⟮] ?0 ?[}⟯]")
_AND = re.compile(r"(?:, *| +|(?<=[\])]))(?:and|&)(?![A-Za-z]| \d+:)")
_OR = re.compile(r",? +or +| *∨ *")
_LAST_MINOR = re.compile(r"(?<=[,;\n]) *(?:det ?\(?[A-Z]?\)?|\|[A-Z]\|) ?=(?=[^,;\n]*\Z)")
_FINITE_SET = re.compile(r"\AFiniteSet(?=\()")
_PLUS_MINUS = re.compile(r"\(±\)|\+-|\+ ?/ ?-|plus(?: or |[-/ ])minus")
_ORIGIN = re.compile(r"\b(?:the )?origin\b")
_IDENTITY = re.compile(r"(?<![A-Za-z])I(?:_?(\d{1,2})\b|_[⟮(]?(\d)[*x]\2[⟯)]?)")
_SCALED_IDENTITY = re.compile(r"\A((?:\w+ ?= ?)?[-\d./*() ]{0,40})I\Z")
_ZERO_MATRIX = re.compile(r"(?<![\w.])0_[⟮(]?(\d)[*x](\d)[⟯)]?")

_NUMBER_WORD = re.compile(
    rf"(?ai)(?:\A|(?<=[=:])|(?<=[=:] )|(?<=\bis )|(?<=\brank ))(?:(minus|negative) )?"
    rf"({'|'.join(NUMBER_WORDS)})\Z|\A(?:the |a )?zero matrix\Z"
)
_MINUS = re.compile(r"(?i)\A(?:minus|negative) (?=\d)")
_PAIR_REMARK = re.compile(
    r"(±[^,;\n±]{1,30}?) +\((?:a )?(?:complex[ -])?(?:conjugates?|(?:conjugate )?pair)\)"
)
_ALSO_WRITTEN = re.compile(r"(?<=\S) +\( ?(?:=|~|approx\.?|about) *([^=]{1,80})\)\Z")
_IN_BRACKETS = re.compile(r"\A(?:([^.]*\S) +\((-?\d*\.\d+)\)|(-?\d*\.\d+) +\((-?\d+/\d+)\))\Z")
_BULLETS = re.compile(r"(?m)^ *(?:\* +|- (?=-))")
_DASHES = re.compile(r"(?m)^ *[-*] +")
_NUMBERING = re.compile(r"(?m)^ *(\d)[.)] +(?=[^\n]*[^.\n]$)")
_PARTITION = re.compile(r"(?<=[\w)⟯.]) +\| +(?=[-\w(⟮.])")
_FUNCTION_OF_TIME = re.compile(r"\At ?-> ?")


def split_heading(source: Source) -> tuple[Source, Source]:
    """The line such as "ans =" above the value, if there is one, and the rest."""
    heading = _OWN_LINE.match(source.text)
    if heading is None or (re.search(r"\d", heading[0]) and "=" in source.text[heading.end() :]):
        return _NOTHING, source
    return source[: heading.end()], source[heading.end() :]


def with_plain_subscripts(source: Source) -> Source:
    return source.sub(_SUBSCRIPT, r"_\1")


def bare(source: Source, kind: Kind, asked: Asked | None = None) -> Source:
    """The value alone, with multiplicities in the one form that the grammar knows."""
    source = source.strip()
    source = with_plain_subscripts(source.sub(_FULL_STOP, "").sub(_RAISED_MARK, r"\1\2"))
    if kind.shape == "scalar" or (
        kind.shape == "matrix" and kind.fixed.rows and kind.fixed.columns
    ):
        source = source.sub(_NUMBER_WORD, _in_digits)
    if "=" in source.text:
        source = _without_left_side(with_entry_names(source, kind))
        if kind.shape != "multiset":
            source = _without_working(source)
    if kind.entries == "number":
        source = source.sub(_RADIANS, r"*exp(j*(\1))")
        source = source.sub(_WORD_FIRST, "").sub(_SMALL_TRANSPOSE, "^T")
    for name in kind.functions:
        source = source.sub(re.compile(rf"(?<={re.escape(name)}) ?\( ?t ?\)"), "")
    if kind.entries == "time":
        source = _from_zero(source, kind)
    if kind.entries == "rational" and ">" in source.text:
        source = source.sub(_CONVERGENCE, "")
    if kind.entries == "polynomial" and not _NAMED_ZERO.fullmatch(source.text):
        source = source.sub(_EQUALS_ZERO, "")
    if kind.shape == "scalar":
        source = source.sub(_LEADING, "").strip()
        return _one_number(source) if kind.entries == "number" else source
    source = with_equals_signs(_without_partitions(source, kind), kind)
    if kind.shape == "matrix":
        source = source.sub(_FIRST_HEADING, "").strip().sub(_LONE_EQUALS, "")
        if "=" in source.text:
            source = source.sub(_AND, ", ")
        source = source.sub(_ZERO_MATRIX, r"zeros(\1, \2)").sub(_IDENTITY, r"eye(\1\2)")
        if (size := kind.fixed.rows or 1) > 1 and size == kind.fixed.columns:
            source = source.sub(_SCALED_IDENTITY, rf"\1eye({size})")
        return placed(source, kind).strip()
    source = _without_bullets(source.sub(_FIRST_HEADING, ""), kind).sub(_AND, ", ")
    source = source.sub(_ANGLED, lambda m: join([source[:0], "(", source.group(m, 1), ")"]))
    if asked and "minors" in asked.about:
        source = source.sub(_LAST_MINOR, "")
    if kind.shape == "multiset" and not _NONE.fullmatch(source.sub(_LEADING, "").text):
        source = _as_list(source, kind, asked)
    return placed(source, kind).strip()


def _from_zero(source: Source, kind: Kind) -> Source:
    if "<" not in source.text and ">" not in source.text and "∈" not in source.text:
        return source
    source = source.sub(_FUNCTION_OF_TIME, "")
    if kind.shape == "scalar":
        source = with_steps(source.sub(_LEADING, ""))
    return source.sub(_FROM_ZERO, "")


def _one_number(source: Source) -> Source:
    """A second form in brackets, as in 2/3 (0.667), is no factor."""
    source = with_repeating_digits(source.sub(_MINUS, "-"))
    if source.text.endswith(")"):
        source = source.sub(
            _ALSO_WRITTEN,
            lambda match: join([source.group(match)[:0], " = ", source.group(match, 1)]),
        )
        if both := _IN_BRACKETS.match(source.text):
            return join((source.group(both, n) for n in range(1, 5) if both[n]), " = ")
    return source


def _in_digits(match: re.Match[str]) -> str:
    return ("-" if match[1] else "") + str(NUMBER_WORDS[(match[2] or "zero").lower()])


def _without_partitions(source: Source, kind: Kind) -> Source:
    """The bars of [0 | 1; 1 | -2]. In a matrix on one line they might part the rows instead."""
    if "|" not in source.text or not (kind.shape == "vector" or re.search("[;\n]", source.text)):
        return source
    return source.sub(_PARTITION, ", " if ", " in source.text else "  ")


def _without_bullets(source: Source, kind: Kind) -> Source:
    """A list with one value a line, each after a bullet or its number."""
    if "\n" not in source.text:
        return source
    count = len(source.lines())
    bullets = _DASHES if kind.entries == "polynomial" else _BULLETS
    if len(bullets.findall(source.text)) == count:
        return source.sub(bullets, "")
    numbered = _NUMBERING.findall(source.text) == [str(n + 1) for n in range(count)]
    return source.sub(_NUMBERING, "") if numbered and "  " not in source.text else source


def _without_left_side(source: Source) -> Source:
    """Drop a label that is a formula, as in A - BK = … or rank([B AB]) = 2."""
    left = _LEFT_SIDE.match(source.text)
    if left is None or _SIMPLE_LABEL.match(source.text) or not _NAMES_A_THING.search(left[0]):
        return source
    is_part_of_list = re.search(r" and |\A[\[(] *\w+ *=", left[0])
    is_equation = source.text[left.end() :] == "0" and "^" in left[0]
    return source if is_part_of_list or is_equation else source[left.end() :]


def _without_working(source: Source) -> Source:
    """Drop the formulas between a label and the value, as in J = Q^-1 A Q = …."""
    for _ in range(_MOST_FORMULAS):
        label = _SIMPLE_LABEL.match(source.text)
        rest = source[label.end() if label else 0 :].strip()
        if label and (negated := _NEGATED_FORMULA.match(rest.text)):
            return rest[negated.end() :]
        shorter = _without_left_side(rest) if _STARTS_FORMULA.match(rest.text) else rest
        if shorter is rest:
            break
        source = shorter
    return source


def _as_list(source: Source, kind: Kind, asked: Asked | None) -> Source:
    if kind.entries != "number":
        return source
    source = source.sub(_FINITE_SET, "").sub(_UNION, ", ").sub(_ORIGIN, "0")
    source = source.sub(_PAIR_REMARK, lambda match: source.group(match, 1))
    source = source.sub(_PLUS_MINUS, "±")
    # The solutions of an equation are joined by "or". Between bare poles it is a hedge.
    if _SIMPLE_LABEL.match(source.text) or (asked and re.search(r"\bvalues of", asked.about)):
        source = source.sub(_OR, ", ")
    return with_multiplicities(source, kind.fixed)


def says_none(source: Source, kind: Kind) -> bool:
    """Whether it names nothing. The subspace {0} has an empty basis."""
    text = source.text.rstrip(";")
    if kind.shape == "matrix" and _UNATTAINABLE.fullmatch(text):
        return True
    if (kind.spans and text == "0") or (kind.shape == "vector" and _UNSOLVABLE.fullmatch(text)):
        return True
    return bool(_NONE.fullmatch(text) or (kind.shape == "vectors" and _ZERO_SPACE.fullmatch(text)))
