"""How precise each typed decimal claims to be."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.tokens import Token
from eigensheet.grader.reading.tree import Number

NOISE = Fraction(1, 10**12)
"""Float noise is at most this share of the largest entry, or of 1."""
_LOUDEST_NOISE = Fraction(1, 10**9)
SLIP_DIGITS, SLIP_UNITS = 4, 2
_FLOAT_DIGITS = 15
_ENOUGH_DIGITS = 3
_MATLAB_PLACES = 4
_NUMPY_PLACES = 8
_NUMPY = re.compile(r"array\(|\d\.(?![\d.])[ ,\]j+-]|\d +\]|\]\n ?\[|\.\d{8}\b")
_SHORT = r"\d{1,9}(?:\.\d{1,20})?(?:e-\d\d)?"
_COMPLEX_ROOT = re.compile(rf"[sz] [-+] \(-?({_SHORT})[-+]({_SHORT})j\)")
_SPLIT = Fraction(1, 2000)
"""Floating point moves a root that is repeated up to four times by less than this share."""
_PRINTED = re.compile(r"\n[^\[\]]*\d|\t")


@dataclass(frozen=True)
class Decimal:
    """A literal with a point or an exponent. It has no sign, and no scale factor is applied."""

    value: Fraction
    radius: Fraction
    """Half a unit of its last place."""
    digits: int
    """Its significant digits, or those of the largest entry in a pasted block."""
    unit: Fraction
    """Its own last place, whatever its neighbours have."""
    whole: bool = False
    """Whether it has neither, and is here because of `Kind.rounded_wholes`."""
    as_typed: Decimal | None = None
    """If it is taken for float noise: what it is where numbers this small are asked for."""

    @property
    def own_digits(self) -> int:
        return len(str(int(self.value / self.unit)).lstrip("0"))

    @property
    def slip(self) -> Fraction:
        """How far it may be off after rounded working."""
        return SLIP_UNITS * self.unit if self.own_digits >= SLIP_DIGITS else Fraction(0)


def may_be_rounded(whole: Token, tokens: Sequence[Token], kind: Kind) -> bool:
    """Whether a whole number may be a rounding. In 100/3, 2^100 or sqrt(200) it is exact."""
    if not kind.rounded_wholes or int(whole.text) < 10:
        return False
    at = next(i for i, token in enumerate(tokens) if token is whole)
    before = [token.type for token in tokens[max(at - 2, 0) : at]]
    after = [token.type for token in tokens[at + 1 : at + 3]]
    return not (
        before[-1:] in (["/"], ["^"], ["function"])
        or (before == ["function", "("] and tokens[at - 2].text in ("sqrt", "log"))
        or after[:1] == ["^"]
        or after == ["/", "number"]
    )


def decimals(literals: list[Number], text: str, *, only_numbers: bool) -> tuple[Decimal, ...]:
    """`text` is the answer as typed; `only_numbers`, whether its entries are all bare numbers."""
    if not literals:
        return ()
    found = [_alone(literal) for literal in literals]
    if only_numbers and (block := _block(literals, text)):
        found = [
            own if own.whole or "e" in literal.text.lower() else _in_block(own, *block)
            for own, literal in zip(found, literals, strict=True)
        ]
    if not only_numbers:
        found = _with_split_roots(found, text)
    loudest = min(NOISE * max(Fraction(1), *(d.value for d in found)), _LOUDEST_NOISE)
    return tuple(
        replace(d, radius=d.value + d.radius, digits=_FLOAT_DIGITS, as_typed=d)
        if 0 < d.value <= loudest
        else d
        for d in found
    )


def _with_split_roots(found: list[Decimal], text: str) -> list[Decimal]:
    """In (s - (1+2e-08j)) (s - (1-2e-08j)), the pair and its neighbours may be one real root."""
    roots = Counter((Fraction(a), Fraction(b)) for a, b in _COMPLEX_ROOT.findall(text))
    for (real, offset), times in roots.items():
        if times < 2 or not 0 < offset <= _SPLIT * real:
            continue
        found = [
            replace(d, radius=d.radius + offset, digits=max(d.digits, _ENOUGH_DIGITS))
            if d.value == offset
            or (d.own_digits >= SLIP_DIGITS and abs(d.value - real) <= 2 * offset)
            else d
            for d in found
        ]
    return found


def _in_block(own: Decimal, radius: Fraction, digits: int) -> Decimal:
    """An entry with enough digits of its own is never held to its neighbours' finer places."""
    if own.digits >= _ENOUGH_DIGITS and own.radius > radius:
        return own
    return replace(own, radius=radius, digits=digits)


def _places(literal: Number) -> int:
    digits, _, exponent = literal.text.lower().partition("e")
    return len(digits.partition(".")[2]) - int(exponent or 0)


def _precision(value: Fraction, places: int) -> tuple[Fraction, int]:
    unit = Fraction(10) ** -places
    return unit / 2, len(str(int(value / unit)).lstrip("0"))


def _alone(literal: Number) -> Decimal:
    places, whole = _places(literal), literal.text.isdigit()
    unit = Fraction(10) ** -places
    if whole:  # 3330 may have been rounded to three digits.
        figures = str(literal.value)
        places = min(0, max(len(figures.rstrip("0")), _ENOUGH_DIGITS) - len(figures))
    return Decimal(literal.value, *_precision(literal.value, places), unit, whole)


def _block(literals: list[Number], text: str) -> tuple[Fraction, int] | None:
    """The radius and digits that all entries share, if a program printed them in fixed decimals."""
    fixed = [
        literal for literal in literals if "." in literal.text and "e" not in literal.text.lower()
    ]
    if len(fixed) < 2:
        return None
    largest = max(literal.value for literal in fixed)
    places = {_places(literal) for literal in fixed}
    most = max(places)
    if _NUMPY.search(text):
        shown = _precision(largest, most)
        # NumPy trims trailing zeros, so a short block was printed to its usual eight places.
        return (
            shown if shown[1] >= _ENOUGH_DIGITS else _precision(largest, max(most, _NUMPY_PLACES))
        )
    if len(places) == 1 and (most >= _MATLAB_PLACES or _PRINTED.search(text.strip())):
        return _precision(largest, most)
    return None
