"""What a mark between two digits may be: a decimal comma, a separator, or a mark of thousands."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.source import Source, join

_TIGHT = re.compile(r"(?<=\d),(?=\d)")
_NO_LEADING_ZERO = re.compile(r"-?,\d+")
_TWO_NUMBERS = re.compile(r"(?<![\d.^/_])\d+,(\d+)(?![\d./])")
_PAIR = re.compile(r"(?<![\d.^/_])(?<!\d,)\d+,(\d+)(?![\d.]|[,/]\d)")
"""A comma that can be decimal: it has whole numbers on both sides and no third one next to it."""
_SURELY_DECIMAL = re.compile(
    r"-0,\d|\d,0\d|\A-?\d+,\d+ ?\*? ?[\[⟮]\[?.*[ ,;]|± ?\d+,\d+ ?[ij]|\d,\d+ [-+±] [ij]\d+,\d"
    r"|⟮-?\d+,\d+⟯, ⟮|⟯, ⟮-?\d+,\d+⟯"
)
"""No list holds -0 or 05, a number beside a matrix, a lone imaginary part or a list in a cell."""
_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2}(?:,\d{3})+(?!\d)")
_HEAD = r"(?<![\w.^])[1-9]\d{0,2}"
_SURELY_GROUPED = re.compile(rf"{_HEAD}(?:(?:['_]\d{{3}})+|(?: 000)+)(?!\d)")
_SPACE_GROUPED = re.compile(rf"{_HEAD}(?: \d{{3}})+(?!\d)")
_POINT_GROUPED = re.compile(
    rf"{_HEAD}(?:(?:\.\d{{3}})+(?=,\d+(?![\d.]))|(?:\.\d{{3}}){{2,}}(?!\d))"
)
_LABEL_WIDTH = 5
"""So many characters are gone where a label stood between two values, and not just "and"."""
_MARK = re.compile(r"\D")
_TAKES_COMMAS = re.compile(
    r"(?i)tf|zpk|conv|poly|transferf|interval|(?:rational|fraction|col|dirac|delta|heaviside|eye|zeros|ones|diag)"
    r"[(\[{][^();]{0,200}\d,\d[^;]{0,200}\Z"
)
_SPACED = re.compile(r"\d,\d+[ij]?[ \t]+[-\d]|[\dij][ \t]+-?\d+,\d")
_BARE_GAP = re.compile(r"(?<=\d) +(?=-?\d)")
_SMALL = re.compile(r"[\[({]?0,\d+(?:,? 0,\d+)+[\])}]?")
_LOOSE = re.compile(r"\d ?, +[-±]?\d")
_OTHER_COMMA = re.compile(r"(?<!\d),|,(?!\d)")
_USUAL_FRACTION = re.compile(r"5|25|75|\d{3,}")
_INTERVAL = re.compile(r"[(\[{][^()\[\]{}<>=;]*[)\]}]")
_AFTER_INDEX = re.compile(r"[A-Za-z]_?\d{1,2},|(?<=[<>=]) ?-?\d{1,9},(?=-?[\d./]{1,20} ?[<>])")
_BETWEEN_CONDITIONS = re.compile(r"([^\W\d]\|? ?[<>]=? ?-?[\d./]+,)(?=[\d./]+ ?[<>]=? ?\|?[^\W\d])")


class Spelling(NamedTuple):
    """The text with decimal points, with no marks of thousands, and with commas that separate."""

    source: Source
    likely: bool = True
    """If not, it is meant only if it alone has the size that the statement fixes."""
    place: int = 0
    """Where it departs from what was typed."""


def spellings(source: Source, kind: Kind) -> list[Spelling]:
    """The ways to read the text. At least one is likely."""
    if kind.shape == "scalar" and _NO_LEADING_ZERO.fullmatch(source.text):
        return [Spelling(Source(source.text.replace(",", "."), source.origin))]
    source = _ungrouped(source, _SURELY_GROUPED)
    if _TAKES_COMMAS.search(source.text) or (kind.shape == "scalar" and "[" in source.text):
        return [Spelling(source)]
    if kind.shape == "scalar":
        return _as_numbers(_ungrouped(_ungrouped(source, _SPACE_GROUPED), _POINT_GROUPED))
    if kind.shape == "range":
        return _in_range(_ungrouped(source, _SPACE_GROUPED), kind)
    ways = _in_list(source, kind)
    is_list = kind.shape in ("vector", "multiset") and not kind.fixed.commas_separate
    separated = is_list and re.search(", |;", source.text) is not None
    for pattern, likely in ((_SPACE_GROUPED, separated), (_POINT_GROUPED, False)):
        if found := pattern.search(source.text):
            grouped = _in_list(_ungrouped(source, pattern), kind)
            place = source.origin[found.start()]
            ways += [Spelling(x.source, x.likely and likely, place) for x in grouped]
    return ways


def _ungrouped(source: Source, pattern: re.Pattern[str]) -> Source:
    return source.sub(pattern, lambda match: source.group(match).sub(_MARK, ""))


def _as_numbers(source: Source, *, likely: bool = True) -> list[Spelling]:
    """No comma between digits separates. 1,250 has two readings, unless 0,5 or the like is near."""
    text = source.text
    first = _TIGHT.search(text)
    if first is None:
        return [Spelling(source)]
    place = source.origin[len(text[: first.start()].rstrip("0123456789"))]
    ways = []
    thousands = list(_THOUSANDS.finditer(text))
    if sum(match[0].count(",") for match in thousands) == len(_TIGHT.findall(text)):
        ways.append(Spelling(source.sub(_TIGHT, ""), likely, place))
        if any(x[0].count(",") > 1 or text.startswith(".", x.end()) for x in thousands):
            return ways
    return [*ways, Spelling(source.sub(_TIGHT, "."), likely, place)]


def _in_range(source: Source, kind: Kind) -> list[Spelling]:
    # In k<-2,3<k a decimal comma would leave one number between the variable and itself.
    source = source.sub(_BETWEEN_CONDITIONS, lambda match: join([source.group(match), " "]))
    if kind.region:
        source = source.sub(_AFTER_INDEX, lambda match: join([source.group(match), " "]))
    if ";" not in source.text:
        intervals = [range(*match.span()) for match in _INTERVAL.finditer(source.text)]
        if any(m.start() in span for m in _TIGHT.finditer(source.text) for span in intervals):
            return [Spelling(source)]
        if not re.search("[<>]", source.text):
            return _in_list(source, Kind("multiset", fixed=kind.fixed))
    return _as_numbers(source)


def _in_list(source: Source, kind: Kind) -> list[Spelling]:
    text = source.text
    commas = len(_TIGHT.findall(text))
    if not commas:
        return [Spelling(source)]
    pairs = list(_PAIR.finditer(text))
    if len(pairs) < commas or re.search(r"\.\d|\d\.", text):
        return [Spelling(source), *_far_fetched(source, kind)]
    if _SURELY_DECIMAL.search(text) or (kind.shape == "multiset" and _SMALL.fullmatch(text)):
        return _as_numbers(source)
    if kind.entries == "number" and _SPACED.search(text) and not _OTHER_COMMA.search(text):
        if _are_usual(pairs) or not _are_all(pairs, text) or re.search("[;\t\n]", text):
            return _as_numbers(source)
        # [1,0 0,1] may have lost a separator.
        lost = ", " if kind.shape in ("vector", "multiset") else "; "
        return [Spelling(source.sub(_BARE_GAP, lost)), *_as_numbers(source)]
    if _are_labelled(source, pairs):
        return [*_as_numbers(source), Spelling(source, False)]
    separate, decimal = _likelihood(text, pairs, kind)
    if not decimal and _has_tight_separator(text) and not _are_usual(pairs):
        return [Spelling(source)]
    if decimal and not separate:
        ways = _as_numbers(source)
        return [*(ways[-1:] if _is_among_small(text) else ways), Spelling(source, False)]
    return [Spelling(source), *_as_numbers(source, likely=decimal)]


def _are_labelled(source: Source, pairs: list[re.Match[str]]) -> bool:
    """Whether each pair had a label, as in z = 0,3 and z = -1,2. But 1,1 may be a double root."""
    if len(pairs) < 2 or not _are_all(pairs, source.text):
        return False
    if any(pair[0] == f"{pair[1]},{pair[1]}" or pair[1] == "0" for pair in pairs):
        return False
    gaps = [(a.end() - 1, b.start()) for a, b in pairwise(pairs)]
    return all(source.origin[b] - source.origin[a] - (b - a) >= _LABEL_WIDTH for a, b in gaps)


def _is_among_small(text: str) -> bool:
    """In 1; 3; 2,333; 5 the semicolons are there because the comma is decimal."""
    entries = [entry.strip() for entry in text.split(";")]
    others = [entry for entry in entries if "," not in entry]
    return bool(others) and all(re.fullmatch(r"-?\d\d?", entry) for entry in others)


def _far_fetched(source: Source, kind: Kind) -> list[Spelling]:
    """[1,200.5; 3] has thousands, and in [0,5,1,5] every other comma may be decimal."""
    text = source.text
    if (kind.fixed.rows, kind.fixed.columns) == (1, 1):
        return _as_numbers(source, likely=False)
    if "." in text:
        ways = _as_numbers(source, likely=False)
        return [way for way in ways if way.source.text.count(".") == text.count(".")]
    pairs = list(_TWO_NUMBERS.finditer(text))
    if not pairs or not _are_usual(pairs) or not _are_all(pairs, text):
        return []
    pointed = source.sub(_TWO_NUMBERS, lambda match: source.group(match).sub(_TIGHT, "."))
    return [Spelling(pointed, False, source.origin[pairs[0].start()])]


def _are_usual(pairs: list[re.Match[str]]) -> bool:
    return all(_USUAL_FRACTION.fullmatch(pair[1]) for pair in pairs)


def _has_tight_separator(text: str) -> bool:
    """Nobody who types 1,-2 writes decimal commas in the same list."""
    return re.search(r"\d,-", text) is not None


def _likelihood(text: str, pairs: list[re.Match[str]], kind: Kind) -> tuple[bool, bool]:
    """Whether a marker who knew no size could take the commas for separators, and for decimal."""
    is_list = kind.shape in ("vector", "multiset")
    usual = _are_usual(pairs)
    only_tight = not _OTHER_COMMA.search(text)
    if kind.entries != "number":
        # In 0,5s + 1 the comma is decimal; in [s+1,2;0,s] and s+1,2s+3 it is not.
        decimal = any(re.match(r"0,\d+ ?\*?[A-Za-z]", text[pair.start() :]) for pair in pairs)
        return True, decimal and ("[" not in text or not only_tight)
    if only_tight and is_list and re.search("[;\n]", text):
        return False, True
    if usual and _LOOSE.search(text) and kind.shape != "matrix":
        return True, True
    bracketed = re.match(r"[^,]*[\[({]", text) is not None and text[-1] in "])}'T"
    if is_list and not bracketed:
        decimal = usual or len(pairs) > 1
    elif kind.shape == "multiset":
        decimal = usual and len(pairs) > 1
    else:
        decimal = usual and only_tight and not bracketed
    return True, decimal or (not kind.fixed.commas_separate and _may_be_decimal(text, pairs, kind))


def _may_be_decimal(text: str, pairs: list[re.Match[str]], kind: Kind) -> bool:
    """In 0,6 and [2,5; 1,5] and [1,2, 3,4], no comma is surely a separator of their sort."""
    if re.search(r"(?<!\d),(?! )|,(?![\d ])", text) or len(re.findall(r"[\[({]", text)) > 1:
        return False
    small = any(pair[0].startswith("0,") for pair in pairs)
    if kind.shape == "multiset" and (small or kind.fixed.fractions):
        return True
    if _LOOSE.search(text):
        return ";" not in text and (_are_usual(pairs) or _are_all(pairs, text))
    return _are_usual(pairs) and kind.shape != "vector"


def _are_all(pairs: list[re.Match[str]], text: str) -> bool:
    return len(re.findall(r"\d+", text)) == 2 * len(pairs)
