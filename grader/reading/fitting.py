"""The few ways to read an answer's commas and spaces, and the one that fits the statement."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from eigensheet.algebra import Matrix, typed
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.commas import Spelling, spellings
from eigensheet.grader.reading.errors import Unreadable, ambiguous
from eigensheet.grader.reading.result import Reading
from eigensheet.grader.reading.source import Source
from eigensheet.grader.reading.tokens import Token, tokenize
from eigensheet.grader.reading.widths import at_known_width

Parse = Callable[[list[Token]], Reading]
_SHOWN = 80
"""Characters of a reading in a message."""


def fitted(source: Source, kind: Kind, parse: Parse) -> Reading:
    """The reading that has the size which the statement fixes or, failing that, the likely one.

    An answer of the wrong size is still read: it is wrong, not unreadable.
    """
    ways = spellings(source, kind)
    if len(ways) == 1:
        return _spaced(ways[0].source, kind, parse)
    readable: list[tuple[Spelling, Reading]] = []
    errors = []
    for way in ways:
        try:
            readable.append((way, _spaced(way.source, kind, parse)))
        except Unreadable as error:
            errors.append(error)
    fitting = [(way, found) for way, found in readable if _is_sized(kind) and _fits(found, kind)]
    likely = [found for way, found in fitting or readable if way.likely]
    left = likely or [found for _, found in fitting]
    if not left:
        raise errors[0]
    for other in left[1:]:
        if other.value != left[0].value:
            raise ambiguous(_shown(left[0]), _shown(other), ways[-1].place)
    return left[0]


def _shown(reading: Reading) -> str:
    text = reading.read_as
    return text if len(text) <= _SHOWN else text[:_SHOWN] + "…"


def _spaced(source: Source, kind: Kind, parse: Parse) -> Reading:
    """With spaces as MATLAB reads them or, if that does not fit, as the known width has them."""
    tokens = tokenize(source, kind)
    if not _is_sized(kind):
        return parse(tokens)
    usual: Reading | Unreadable
    try:
        usual = _upright(parse(tokens), kind)
        if _fits(usual, kind):
            return usual
    except Unreadable as error:
        usual = error
    with suppress(Unreadable):
        if (divided := at_known_width(tokens, kind)) != tokens:
            other = _upright(parse(divided), kind)
            if _fits(other, kind):
                return other
    if isinstance(usual, Unreadable):
        raise usual
    return usual


def _is_sized(kind: Kind) -> bool:
    fixed = kind.fixed
    sized = fixed.rows or fixed.columns or fixed.square or fixed.symmetric
    return bool(sized) and kind.shape in ("matrix", "vector", "vectors", "multiset")


def _fits(reading: Reading, kind: Kind) -> bool:
    value = reading.value
    if not isinstance(value, Matrix):
        return value is None or kind.fixed.rows in (None, len(value))
    turned = reading.nested and kind.fixed.admits(value.ncols, value.nrows)
    return turned or kind.fixed.admits(*value.shape)


def _upright(reading: Reading, kind: Kind) -> Reading:
    """Where the statement fixes one row or one column, the entries may come either way round."""
    value, fixed, evaluate = reading.value, kind.fixed, reading.evaluate
    if kind.shape != "matrix" or value is None or value.shape == (1, 1):
        return reading
    if 1 not in (fixed.rows, fixed.columns) or not fixed.admits(value.ncols, value.nrows):
        return reading
    text = reading.read_as
    return replace(
        reading,
        value=value.T,
        raw=reading.raw.T,
        read_as=typed(value.T) if text == typed(value) else _transposed(text),
        evaluate=(lambda values: evaluate(values).T) if evaluate else None,
    )


def _transposed(text: str) -> str:
    plain = text.startswith("[") and text.find("]") == len(text.removesuffix("^T")) - 1
    if not plain:
        return f"({text})^T"
    return text.removesuffix("^T") if text.endswith("^T") else f"{text}^T"
