"""The ways to write a value that a template has."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from eigensheet import algebra
from eigensheet.algebra import (
    Matrix,
    Poly,
    RatFunc,
    as_scalar,
    common_denominator,
    content,
    fraction,
)
from eigensheet.algebra.scalars.expressions import summands
from eigensheet.generator import methods
from eigensheet.typeset.factoring import factored, in_factors, over
from eigensheet.typeset.notation import (
    LatexNotation,
    added,
    bracketed,
    combination,
    decimal,
    determinant,
    grid,
    in_decimals,
    latex,
    ruled,
    times,
)

__all__ = [
    "GLOBALS", "LatexNotation", "added", "combination", "decimal", "factored", "grid",
    "in_decimals", "in_factors", "latex", "ruled", "times",
]  # fmt: skip


def frac(top: Any, bottom: Any) -> str:
    """A fraction just as it is given."""
    return rf"\frac{{{latex(top)}}}{{{latex(bottom)}}}"


def signed_frac(top: Any, bottom: Any) -> str:
    """A fraction with a lone minus sign, and any fraction in its numerator, moved in front."""
    scale = content(*top.coefficients).denominator if isinstance(top, Poly) else 1
    if scale > 1 and not LatexNotation().decimals:
        top, bottom = top * scale, times(scale, bottom)
    return LatexNotation().quotient(latex(top), latex(bottom))


def spanned(basis: Matrix) -> str:
    """The span of the columns."""
    if not basis.ncols:
        return r"\{0\}"
    return rf"\operatorname{{span}}\left\{{{', '.join(map(latex, basis.columns))}\right\}}"


def pulled(M: Matrix) -> str:
    r"""A matrix with its common denominator in front.

    >>> print(pulled(Matrix([[Fraction(1, 2), 1]])))
    \frac{1}{2}\begin{bmatrix} 1 & 2 \end{bmatrix}
    """
    if all(isinstance(x, RatFunc) for x in M.entries) and (d := common_denominator(M)).degree:
        return frac(1, factored(d)) + latex(M.map(lambda g: (g * d).num))
    terms = [term for x in M.entries for term in summands(fraction(as_scalar(x))[0])]
    scale = content(*(term.coefficient for term in terms)).denominator
    fractions = sum(content(term.coefficient).denominator > 1 for term in terms)
    if len(terms) > len(M.entries) and 2 * fractions < len(terms):  # Sums would only grow.
        return latex(M)
    if not LatexNotation().has_fraction(Fraction(1, scale)):
        return latex(M)
    return frac(1, scale) + latex(M * scale)


def lone(value: Any) -> Any:
    """The entry of a 1 by 1 matrix, which needs no brackets; any other value as it is."""
    return value[0, 0] if isinstance(value, Matrix) and value.shape == (1, 1) else value


def indexed(letter: str, count: int, first: int = 1) -> list[str]:
    """x_{1}, x_{2}, ..."""
    return [f"{letter}_{{{k}}}" for k in range(first, first + count)]


def counted(n: int, noun: str = "", plural: str = "") -> str:
    """
    >>> counted(1, "chain"), counted(3, "chain"), counted(0, "entry", "entries")
    ('one chain', 'three chains', 'no entries')
    """
    words = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
    noun = noun if n == 1 or not noun else plural or f"{noun}s"
    return f"{words[n] if n < len(words) else n} {noun}".strip()


_FORMATTERS: tuple[Callable[..., Any], ...] = (
    *(latex, decimal, grid, ruled, determinant, bracketed, times, added, combination),
    *(factored, in_factors, over, frac, signed_frac, spanned, pulled, lone, indexed, counted),
)
GLOBALS: dict[str, Any] = {
    **{function.__name__: function for function in _FORMATTERS},
    "algebra": algebra,
    "methods": methods,
    "zip": zip,
}
