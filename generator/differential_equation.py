"""A linear input-output differential equation, as an instructor types it."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import (
    ZERO,
    EigensheetError,
    Poly,
    ProblemError,
    Scalar,
    declared,
    derivative,
    imag,
    symbol,
    symbols_in,
    sympy_text,
)
from eigensheet.algebra.scalars.expressions import leading_sign
from eigensheet.generator.given import MAX_DEGREE, MAX_DIGITS
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import read_value

EXAMPLE = "Write it like y'' + 3y' + 2y = u' + 4u."
_NAMES = {letter: [f"{letter}{k}" for k in range(MAX_DEGREE + 1)] for letter in "yu"}
_SIDE = Kind("scalar", "function", "t", (*_NAMES["y"], *_NAMES["u"]))
_MARKS = str.maketrans({"’": "'", "′": "'", '"': "''", "\u0307": "'", "\u0308": "''", "$": ""})
_OF_T = r"(?:\s*\(t\))?"
_SPELLINGS = (
    rf"(?:Derivative|diff)\(([yu]){_OF_T}(?:,\s*t)?(?:,\s*(\d+))?\s*\)",
    rf"(?:Derivative|diff)\(([yu]){_OF_T},\s*\(t,\s*(\d+)\)\s*\)",
    rf"(?:\\frac\{{)?d(?:\^\{{?\d+\}}?)?\s*([yu]){_OF_T}(?:/|\}}\{{)dt(?:\^\{{?(\d+)\}}?)?\}}?",
)
"""Each gives the letter and, unless it is 1, the order."""


@dataclass(frozen=True)
class Equation:
    """left(d/dt) y = right(d/dt) u."""

    left: Poly
    right: Poly

    def __str__(self) -> str:
        """Text that SymPy and `read_equation` read back."""

        def side(p: Poly, letter: str) -> str:
            terms = [
                _factor(p[k]) + (f"Derivative({letter}(t), t, {k})" if k else f"{letter}(t)")
                for k in range(p.degree, -1, -1)
                if p[k]
            ]
            return " + ".join(terms).replace("+ -", "- ").replace("- 1*", "- ") or "0"

        return f"Eq({side(self.left, 'y')}, {side(self.right, 'u')})"


def _factor(c: Scalar) -> str:
    if isinstance(c, Fraction):
        return f"{sympy_text(c)}*" * (c != 1)
    return f"({sympy_text(c)})*"


def _with_orders(text: str) -> str | None:
    """With y2 for y'', and so on; None if y or u has an index. The u of tau is no input."""
    names = sorted(declared().names, key=len, reverse=True)
    pieces = re.split(f"({'|'.join(names) or '(?!)'})", text)
    if any(re.search(r"[yu]'*\d", piece) for piece in pieces[::2]):
        return None
    pieces[::2] = (
        re.sub(r"([yu])('*)", lambda m: f"{m[1]}{len(m[2])}", piece) for piece in pieces[::2]
    )
    return "".join(pieces)


def _with_primes(text: str) -> str:
    def primed(letter: str, order: int) -> str:
        return letter + "'" * min(order, MAX_DEGREE + 1)

    text = unicodedata.normalize("NFKD", text.replace("²", "^2").replace("³", "^3"))
    text = text.translate(_MARKS)
    for spelling in _SPELLINGS:
        text = re.sub(spelling, lambda m: primed(m[1], int((m[2] or "1")[:3])), text)
    text = re.sub(
        r"\\(d+)ot\s*(?:\{([yu])\}|([yu]))", lambda m: primed(m[2] or m[3], len(m[1])), text
    )
    text = re.sub(r"([yu])\^\{?\((\d{1,3})\)\}?", lambda m: primed(m[1], int(m[2])), text)
    return re.sub(r"([yu]'*)\s*\(t\)", r"\1", text)


def _coefficient(x: Scalar, name: str) -> Scalar:
    c = derivative(x, name)
    if symbols_in(c) and symbols_in(c) <= set(declared().names) and not imag(c):
        return c
    if not isinstance(c, Fraction):
        raise ProblemError("it must be linear in y and u, with constant rational coefficients.")
    if max(abs(c.numerator), c.denominator) >= 10**MAX_DIGITS:
        raise ProblemError(f"a number in it is longer than the limit of {MAX_DIGITS} digits.")
    return c


def read_equation(text: str) -> Equation:
    r"""
    >>> read_equation(r"\ddot{y} = 4u - 3y'(t) + du/dt")
    Equation(left=s^2 + 3*s, right=s + 4)
    """
    text = _with_primes(text.strip())
    if call := re.fullmatch(r"Eq\((.*),(.*)\)", text):
        text = f"{call[1]}={call[2]}"
    if "'" * (MAX_DEGREE + 1) in text:
        raise ProblemError(f"its order is above the limit of {MAX_DEGREE}.")
    sides = re.split("==?", _with_orders(text) or "")
    if len(sides) != 2:
        raise ProblemError(f"it must be one equation in the output y and the input u. {EXAMPLE}")
    try:
        left, right = (read_value(side, _SIDE) for side in sides)
    except EigensheetError:
        left = right = None
    if left is None or right is None:
        raise ProblemError(f"it cannot be read as an equation in y and u. {EXAMPLE}")
    found = {name: _coefficient(left - right, name) for name in _SIDE.parameters}
    if left - right != sum((c * symbol(name) for name, c in found.items()), ZERO):
        raise ProblemError("every term must hold y, u or one of their derivatives.")
    output, driving = (Poly(found[name] for name in _NAMES[letter]) for letter in "yu")
    flipped = bool(output) and leading_sign(output.lead) < 0
    return Equation(-output, driving) if flipped else Equation(output, -driving)
