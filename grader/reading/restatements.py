"""One value in several forms, as in 4/6 = 2/3 ≈ 0.667. They must agree; the exact one counts."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise
from typing import Any

from eigensheet.algebra import Matrix, Scalar, imag, real, sign
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.cursor import Cursor
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.result import Reading
from eigensheet.grader.reading.tokens import Token

_MOST_FORMS = 3
_MOST_ENTRIES = 36


def restated(tokens: list[Token], kind: Kind, read: Callable[[list[Token]], Reading]) -> Reading:
    """A list may be restated as a whole, or entry by entry."""
    cursor = Cursor(tokens)
    outer = list(cursor.level(0))
    cuts = [n for n in outer if tokens[n].type == "="]
    if not cuts:
        return read(tokens)
    commas = [n for n in outer if tokens[n].type in (",", ";", "\n")]
    whole = _split(tokens, cuts[: _MOST_FORMS - 1])
    if not commas or kind.shape not in ("vector", "multiset"):
        return _agreed(whole, kind, read)
    with suppress(Unreadable):
        return _agreed(whole, kind, read)
    items = [
        _split(item, [n for n, token in enumerate(item) if token.type == "="][: _MOST_FORMS - 1])
        for item in _split(tokens, commas)
    ]
    forms = [
        [token for item in items for token in _as_item(item[min(n, len(item) - 1)])][:-1]
        for n in range(max(map(len, items)))
    ]
    return _agreed([[*form, tokens[-1]] for form in forms], kind, read)


def agree(first: Reading, second: Reading, kind: Kind) -> bool:
    """Whether they are the same value, or one is a rounding of the other."""
    if _is_same(first.value, second.value, kind):
        return True
    if kind.shape in ("choice", "range"):
        return False
    return _is_rounding(first, second, kind) or _is_rounding(second, first, kind)


def _split(tokens: list[Token], cuts: list[int]) -> list[list[Token]]:
    """Each part ends in an end token, which stands where the part was cut off."""
    parts = zip([-1, *cuts], [*cuts, len(tokens) - 1], strict=True)
    return [[*tokens[a + 1 : b], Token("end", "", tokens[b].place, 0)] for a, b in parts]


def _as_item(part: list[Token]) -> list[Token]:
    return [*part[:-1], Token(",", ",", part[-1].place, 0)]


def _agreed(
    forms: list[list[Token]], kind: Kind, read: Callable[[list[Token]], Reading]
) -> Reading:
    best = read(forms[0])
    for before, form in pairwise(forms):
        reading = read(form)
        if _is_same(reading.value, best.value, kind):
            best = best if reading.decimals and not best.decimals else reading
        elif _is_rounding(best, reading, kind) and not reading.decimals:
            best = reading
        elif not _is_rounding(reading, best, kind):
            raise Unreadable(
                "The two sides of this = differ. Give one value, without the working.",
                before[-1].place,
            )
    return best


def _is_same(first: Any, second: Any, kind: Kind) -> bool:
    if kind.shape == "multiset" and first and second:
        return Counter(first) == Counter(second)
    return bool(first == second)


def _is_rounding(rounded: Reading, exact: Reading, kind: Kind) -> bool:
    if kind.entries != "number" or kind.parameters or exact.raw is None:
        return False
    if not rounded.decimals:
        is_whole = kind.shape == "scalar" and re.fullmatch(r"-?\d{3,}", rounded.read_as)
        return bool(is_whole) and _is_within(2 * (exact.raw - rounded.raw), rounded.raw**0)
    if getattr(rounded.raw, "shape", None) != getattr(exact.raw, "shape", None):
        return False
    faces, wanted = _entries(rounded.raw), _entries(exact.raw)
    if len(faces) != len(wanted) or len(faces) > _MOST_ENTRIES:
        return False
    edges = _entries(rounded.at([d.value + max(d.radius, d.slip) for d in rounded.decimals]))
    for face, edge in zip(faces, edges, strict=True):
        choices = wanted if kind.shape == "multiset" else wanted[:1]
        partner = next((x for x in choices if _is_within(x - face, edge - face)), None)
        if partner is None:
            return False
        wanted.remove(partner)
    return True


def _entries(raw: Any) -> list[Scalar]:
    return list(raw.entries if isinstance(raw, Matrix) else raw if type(raw) is tuple else [raw])


def _is_within(miss: Scalar, reach: Scalar) -> bool:
    return all(sign(part(miss - reach)) * sign(part(miss + reach)) <= 0 for part in (real, imag))
