"""Linear differential equations in several signals, as an instructor types them."""

import json
import re
import unicodedata
from collections.abc import Collection, Mapping
from contextlib import suppress

from eigensheet.algebra import (
    ZERO,
    EigensheetError,
    ProblemError,
    Scalar,
    declared,
    derivative,
    imag,
    symbol,
    variables_in,
)
from eigensheet.generator.given import MAX_DEGREE
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import read_value

Term = tuple[str, int]
"""A signal, and how often it is differentiated."""
Form = Mapping[Term, Scalar]
"""A linear combination of terms, without zero coefficients."""

MAX_LENGTH = 1000
_NAME = r"[A-Za-z]+(?:_[A-Za-z0-9]+|\d+)?"
_MARKS = str.maketrans({"’": "'", "′": "'", "″": "''", "\u0307": "'", "\u0308": "''", "$": ""})
_CONSTANTS = ("sqrt", "pi", "frac", "cdot")


def items(text: str) -> tuple[str, ...]:
    """The parts of a list, which commas, semicolons or line breaks separate."""
    if len(text) > MAX_LENGTH:
        raise ProblemError(f"it is longer than the limit of {MAX_LENGTH} characters")
    with suppress(ValueError, RecursionError):
        if isinstance(stored := json.loads(text), list):
            text = ";".join(map(str, stored))
    parts = re.split(r"[;,\n]", re.sub(r"[\[\]]", "", text))
    if found := tuple(filter(None, map(str.strip, parts))):
        return found
    raise ProblemError("it is empty")


def plainly(text: str) -> str:
    r"""With primes for derivatives, and one spelling for each name.

    >>> plainly(r"\ddot{q}_1 + dθ/dt + y^(3)(t)")
    "q1'' + theta' + y'''"
    """

    def primed(name: str, order: str | int | None) -> str:
        return name + "'" * min(int(order or 1), MAX_DEGREE + 1)

    text = unicodedata.normalize("NFKD", text.replace("²", "^2").replace("³", "^3"))
    text = text.translate(_MARKS).replace('"', "''")
    text = re.sub("[α-ω]", lambda m: " " + unicodedata.name(m[0]).split()[-1].lower(), text)
    text = re.sub(r"_\{(\w+)\}", r"_\1", re.sub(r"\s*\(t\)", "", text))
    text = re.sub(r"\\(d+)ot\s*\{?\\?(\w+)\}?", lambda m: " " + primed(m[2], len(m[1])), text)
    text = re.sub(r"\\(?!frac|sqrt|cdot)", " ", text)
    text = re.sub(r"(?<!\\)\b(\w+?)_?(dd?)ot\b", lambda m: primed(m[1], len(m[2])), text)
    text = re.sub(r"('+)(_\w+|\d+)", r"\2\1", text)
    text = re.sub(r"_(\d)", r"\1", text)
    quotient = rf"(?:\\frac\{{)?d(?:\^?\d)?\s*({_NAME})\s*(?:/|\}}\{{)\s*dt(?:\^?(\d))?\}}?"
    text = re.sub(quotient, lambda m: primed(m[1], m[2]), text)
    text = re.sub(rf"({_NAME})\^\{{?\((\d\d?)\)\}}?", lambda m: primed(m[1], m[2]), text)
    return " ".join(text.split())


def _pieces(word: str, known: Collection[str]) -> list[str]:
    """The known names that a word such as kq1 is a product of, or else the word."""
    pattern = "|".join(map(re.escape, sorted(known, key=len, reverse=True))) or "(?!)"
    found = re.findall(pattern, word)
    return found if "".join(found) == word else [word]


def signals_in(text: str) -> set[str]:
    letters = [plainly(name) for name in declared().names]
    return set(re.findall(_NAME, plainly(text))).difference(letters, _CONSTANTS)


def read_form(text: str, signals: Collection[str]) -> Form:
    """One side of an equation. A name that is no declared letter is a signal."""
    letters = {plainly(name): name for name in declared().names}
    stem = next(x for x in "zwvq" if not any(name.startswith(x) for name in letters))
    terms: dict[Term, str] = {}

    def placeholder(found: re.Match[str]) -> str:
        if not found[1] or found[1] in _CONSTANTS:
            return found[0]
        *before, last = _pieces(found[1], [*letters, *signals])
        written = [*((name, 0) for name in before), (last, len(found[2]))]
        if len(found[2]) > MAX_DEGREE or last == "t" or (found[2] and last in letters):
            raise ProblemError(f"{found[0]} is no signal, or its order is above {MAX_DEGREE}")
        names = [letters.get(x[0]) or terms.setdefault(x, f"{stem}{len(terms)}") for x in written]
        return f"({'*'.join(names)})"

    try:
        plain = re.sub(rf"\d\.?[eE][-+]?\d+|({_NAME})('*)", placeholder, plainly(text))
        value = read_value(plain, Kind("scalar", "function", "t", tuple(terms.values())))
        form = {term: derivative(value, name) for term, name in terms.items()}
        rest = value - sum((c * symbol(terms[term]) for term, c in form.items()), ZERO)
    except (EigensheetError, TypeError, AttributeError):
        form, rest = {}, symbol("t")
    if rest or any(variables_in(c) or imag(c) for c in form.values()):
        raise ProblemError(
            f'"{text.strip()}" must be a sum of signals and their derivatives with constant real '
            "coefficients, like 2q1'' + 3(q1 - q2). Declare any letter for a constant in symbols."
        )
    return {term: c for term, c in form.items() if c}
