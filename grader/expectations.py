"""A field from the name of a kind and a right answer in SymPy's notation."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import lru_cache

from eigensheet.algebra import ProblemError
from eigensheet.grader import ask, kinds
from eigensheet.grader.fields import UNNAMED, Field
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import Unreadable, read_value

KINDS = {
    "number": kinds.NUMBER,
    "matrix": kinds.MATRIX,
    "vector": kinds.VECTOR,
    "multiset": kinds.MULTISET,
    "polynomial": kinds.POLYNOMIAL,
    "rational": kinds.RATIONAL,
    "time": kinds.TIME,
    "range": kinds.RANGE,
    "boolean": kinds.YES_NO,
    "stability": kinds.STABILITY,
}
_SYMBOL = re.compile(r"(?<![\w.])([A-Za-z]\w*)(?![\w(.])")
_CONSTANTS = {"E", "I", "e", "i", "j", "pi", "oo", "inf", "and", "or", "none", "EmptySet", "Reals"}


@lru_cache(maxsize=256)
def expecting(name: str, expected: str) -> Field:
    if name not in KINDS:
        raise ProblemError(f"there is no kind {name!r}; the kinds are {', '.join(KINDS)}")
    failure = None
    for kind in _kinds_for(KINDS[name], expected):
        try:
            return ask.equal(UNNAMED, read_value(expected, kind), "the answer", kind)
        except Unreadable as error:
            failure = failure or error
    raise ProblemError(f"the expected answer {expected!r} cannot be read. {failure}")


def _kinds_for(kind: Kind, expected: str) -> list[Kind]:
    """The kinds to try, with the variable and parameters that the text shows."""
    if kind.shape == "choice":
        return [kind]
    symbols = sorted(set(_SYMBOL.findall(expected)) - _CONSTANTS)
    if kind.shape == "range":
        return [replace(kind, variable=symbols[0]) if symbols else kind]
    if kind.entries == "time":
        variable = "t"
    else:
        usual = "sz" if kind.variable else "szt" if kind.shape != "scalar" else ""
        variable = next((v for v in usual if v in symbols), kind.variable)
    kind = replace(kind, variable=variable, parameters=tuple(x for x in symbols if x != variable))
    if variable and kind.entries == "number":
        kind = replace(kind, entries="time" if variable == "t" else "rational")
    return [kind, replace(kind, entries="function")] if variable else [kind]
