"""Values, sums and products as LaTeX, the way a lecturer writes them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import ROUND_DOWN, Context
from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar

from eigensheet.algebra import (
    Interval,
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    as_scalar,
    content,
    fraction,
)
from eigensheet.algebra.letters import collected
from eigensheet.algebra.notation import Notation
from eigensheet.algebra.scalars.expressions import Expr
from eigensheet.algebra.scalars.forms import UNIT, terms_of
from eigensheet.grader.reading.names import GREEK, stem_and_index

_WIDEST_MATRIX = 10
"""The most columns that amsmath's matrices hold by default."""
_TALL = re.compile(r"\\d?frac|\\begin")
_FRACTION = re.compile(r"(?<![\d.])\\frac\{(\d+)\}\{([1-9]\d*)\}")
_SYMBOLIC = re.compile(r"^(-?)\\frac(?!\{(?:[\d.]|\\sqrt\{\d+\}|\\pi)+\}\{\d+\})")
"""A cell that starts with a fraction of more than numbers, which would be too small to read."""
_VARIABLE = re.compile(r"[szkt]|\\lambda")
_POWER_OF_E = re.compile(r"e(\^\{-?[\d./]+\})?")
_MONOMIAL = re.compile(r"(?:[szkt]|\\lambda)(?:\^\{\d+\})?")
_NUMBER = re.compile(r"\(-[\d.]+\)")
"""A negative number, as `bracketed` writes it."""
_COMMAND_AT_END = re.compile(r"\\[A-Za-z]+$")
_UNREADABLE = 10**15
_IN_DECIMALS = ContextVar("in_decimals", default=False)


@contextmanager
def in_decimals(wanted: bool) -> Iterator[None]:
    """Within this, whatever is printed has terminating decimals in place of fractions."""
    token = _IN_DECIMALS.set(wanted or _IN_DECIMALS.get())
    try:
        yield
    finally:
        _IN_DECIMALS.reset(token)


def _decimal(x: Fraction) -> str | None:
    """x as a terminating decimal of at most six places, or more if its fraction is as long.

    Among decimals, a fraction that is too long to read gives its first digits.
    """
    most = max(6, len(str(x.denominator)) + 2) if _IN_DECIMALS.get() else 6
    places = next((n for n in range(1, most + 1) if (x * 10**n).denominator == 1), None)
    if places is None and _IN_DECIMALS.get() and x.denominator > _UNREADABLE:
        cut = Context(prec=6, rounding=ROUND_DOWN).divide(x.numerator, x.denominator)
        return rf"{cut:f}\ldots" if abs(x) < 10**5 else rf"{int(x)}.\ldots"
    if places is None or x.denominator == 1:
        return None
    digits = str(int(x * 10**places)).rjust(places + 1, "0")
    return f"{digits[:-places]}.{digits[-places:]}"


def side_by_side(parts: Iterable[str]) -> str:
    text = previous = ""
    for part in parts:
        if text and part[0].isdigit():
            text += r" \cdot "
        elif _COMMAND_AT_END.search(text):
            text += " "
        elif text and part.startswith((r"\delta", r"\mathbf{1}")):
            text += r"\,"
        elif previous == "e" and _MONOMIAL.fullmatch(part):  # et would look like a lost exponent.
            text += r" \cdot "
        text += part
        previous = part
    return text


class LatexNotation(Notation):
    everywhere = r"\text{all real values}"
    names: ClassVar[dict[str, str]] = {"log": r"\ln", "atan": r"\arctan", "step": r"\mathbf{1}"}

    def __init__(self, *, decimals: bool = False, flat: bool = False) -> None:
        self.decimals = decimals or _IN_DECIMALS.get()
        self.flat = flat
        """Whether fractions are written with a slash, as in an exponent."""

    def bracket(self, text: str) -> str:
        return rf"\left({text}\right)" if _TALL.search(text) else f"({text})"

    def symbol(self, name: str) -> str:
        letters, index = stem_and_index(name)
        letters = {"π": r"\pi", "λ": r"\lambda", "τ": r"\tau"}.get(letters, letters)
        letters = "\\" + letters if letters in GREEK.values() else letters
        return f"{letters}_{{{index}}}" if index else letters

    def scalar(self, x: Scalar | int) -> str:
        groups = collected(x) if isinstance(x, Expr) and not self.flat else []
        if groups[1:] or any(isinstance(c, Expr) and len(c.terms) > 1 for c, _ in groups):
            return added(c if shape == 1 else combination([c], [shape]) for c, shape in groups)
        if _IN_DECIMALS.get() or (isinstance(x, Expr) and x.divisor):  # Not alike for equal values.
            return super().scalar(x)
        return _scalar(x, self.decimals, self.flat)

    def has_fraction(self, *numbers: Scalar | int) -> bool:
        """Whether one of these is written with a fraction bar."""
        for top, bottom in map(fraction, map(as_scalar, numbers)):
            broken = [abs(c) for c in terms_of(top).values() if c.denominator > 1]
            divides = bottom != 1 or any(n < 0 for _, powers, _ in terms_of(top) for _, n in powers)
            if divides or any(not (self.decimals and _decimal(c)) for c in broken):
                return True
        return False

    def call(self, name: str, argument: Scalar) -> str:
        if name == "exp":
            raised = LatexNotation(decimals=self.decimals, flat=True).scalar(argument)
            return "e" if raised == "1" else f"e^{{{raised}}}"
        text = self.scalar(argument)
        if name == "sqrt":
            return rf"\sqrt{{{text}}}"
        if name == "abs":
            return rf"\left|{text}\right|"
        if name == "log" and re.fullmatch(r"\\left\|[^|]*\|", text):
            return rf"\ln{text}"
        return self.names.get(name, "\\" + name) + self.bracket(text)

    def impulse(self, argument: Scalar, order: int) -> str:
        mark = "'" * order if order < 3 else f"^{{({order})}}"
        return rf"\delta{mark}{self.bracket(self.scalar(argument))}"

    def power(self, base: str, exponent: Fraction | int) -> str:
        if base.startswith(r"\ln"):  # ln(3)^2 could be read as ln 9.
            base = self.bracket(base)
        return f"{base}^{{{exponent}}}"

    def scientific(self, mantissa: str, exponent: int) -> str:
        return rf"{mantissa} \cdot 10^{{{exponent}}}"

    def product(self, c: Fraction, radicand: int, above: list[str], below: list[str]) -> str:
        root = [rf"\sqrt{{{abs(radicand)}}}"] if abs(radicand) > 1 else []
        if any(part.startswith((r"\ln", r"\arctan")) for part in above):  # t ln(t), not ln(t) t
            above = sorted(above, key=lambda part: not _MONOMIAL.fullmatch(part))
        if any(map(_MONOMIAL.fullmatch, above)):  # e^2 t, not t e^2
            above = sorted(above, key=lambda part: not _POWER_OF_E.fullmatch(part))
        above = ["j"] * (radicand < 0) + above
        if root and above:
            root[0] += r"\,"
        if self.decimals and not below and (digits := _decimal(c)):
            return side_by_side([digits, *root, *above])
        if _IN_DECIMALS.get() and below and (digits := _decimal(c)):
            return self.quotient(side_by_side([digits, *root, *above]), side_by_side(below))
        number = [str(c.numerator)] * (c.numerator != 1) + root
        bottom = [str(c.denominator)] * (c.denominator != 1) + below
        if not bottom:
            return side_by_side(number + above) or "1"
        if below or self.flat or above == [r"\pi"]:
            return self.quotient(side_by_side(number + above) or "1", side_by_side(bottom))
        return side_by_side([self.quotient(side_by_side(number) or "1", bottom[0]), *above])

    def quotient(self, top: str, bottom: str) -> str:
        if self.flat:
            top = self.bracket(top) if is_sum(top) else top
            return f"{top}/{bottom if bottom.isdigit() or len(bottom) == 1 else f'({bottom})'}"
        if re.fullmatch(r"-\([^()]*\)", top):
            return rf"-\frac{{{top[2:-1]}}}{{{bottom}}}"
        if top.startswith("-") and not is_sum(top):
            return rf"-\frac{{{top[1:]}}}{{{bottom}}}"
        return rf"\frac{{{top}}}{{{bottom}}}"

    def ratfunc(self, f: RatFunc) -> str:
        if self.decimals and f.den.degree:
            return self.quotient(self.poly(f.num), self.poly(f.den))
        return super().ratfunc(f)

    def matrix(self, M: Matrix) -> str:
        if 0 < M.ncols <= _WIDEST_MATRIX and (whole := M.integers()):
            body = r" \\ ".join([" & ".join(map(str, row)) for row in whole])
            return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"
        return grid([[latex(x, decimals=self.decimals) for x in row] for row in M.rows])

    def sequence(self, items: list[str]) -> str:
        return r",\ ".join(items) or r"\text{none}"

    def interval(self, piece: Interval, var: str) -> str:
        ends = _Endpoints(decimals=self.decimals, flat=self.flat)
        text = Notation.interval(ends, piece, self.symbol(var))
        return text.replace("<=", r"\le").replace(">=", r"\ge").replace("inf", r"\infty")

    def relation(self, sign: str) -> str:
        return {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}.get(sign, sign)

    def connected(self, word: str, items: list[str]) -> str:
        if word == "not":
            return rf"\text{{not }}{self.bracket(self.union(items))}"
        return (r",\quad " if word == "list" else rf" \quad\text{{{word}}}\quad ").join(items)

    def union(self, items: list[str]) -> str:
        return r" \quad\text{or}\quad ".join(items) or r"\emptyset"


class _Endpoints(LatexNotation):
    """The root of a quadratic is one fraction, if its two terms have the same denominator."""

    def scalar(self, x: Scalar | int) -> str:
        terms = x.terms if isinstance(x, Expr) and not x.divisor and not self.flat else {}
        if len(terms) == 2 and UNIT in terms and self.has_fraction(number := terms[UNIT]):
            root, bottom = x - number, number.denominator
            square = root * root
            if isinstance(square, Fraction) and square > 0 and content(root).denominator == bottom:
                return self.quotient(super().scalar(x * bottom), str(bottom))
        return super().scalar(x)


@lru_cache(maxsize=4096, typed=True)
def _scalar(x: Scalar | int, decimals: bool, flat: bool) -> str:
    return Notation.scalar(LatexNotation(decimals=decimals, flat=flat), x)


@lru_cache(maxsize=4096)
def is_sum(text: str) -> bool:
    depth = 0
    for i, character in enumerate(text):
        depth += (character in "({[") - (character in ")}]")
        depth += text.startswith(r"\begin{", i) - text.startswith(r"\end{", i)
        if not depth and text.startswith((" + ", " - "), i):
            return True
    return False


def latex(value: Any, *, decimals: bool = False) -> str:
    r"""LaTeX for maths mode. A string is taken to be LaTeX already.

    >>> print(latex(Poly([-3, 1]) / Poly([2, 0, 1])), latex(Fraction(1, 4), decimals=True))
    \frac{s - 3}{s^{2} + 2} 0.25
    """
    if isinstance(value, str):
        return value
    if type(value) in (int, Fraction) and value.denominator == 1:
        return str(value.numerator)
    return LatexNotation(decimals=decimals).value(value)


def decimal(value: Any) -> str:
    """The value, or LaTeX made here, with terminating decimals in place of fractions."""
    if isinstance(value, str):
        return _FRACTION.sub(lambda m: _decimal(Fraction(int(m[1]), int(m[2]))) or m[0], value)
    return latex(value, decimals=True)


def grid(
    cells: Sequence[Sequence[Any]],
    *,
    rows: Sequence[int] = (),
    columns: Sequence[int] = (),
    bars: bool = False,
) -> str:
    """A matrix of LaTeX cells or values, with rules before the given rows and columns."""
    lines = [" & ".join(_SYMBOLIC.sub(r"\1\\dfrac", latex(x)) for x in row) for row in cells]
    width = len(cells[0]) if cells else 0
    rows = [i for i in rows if 0 < i < len(lines)]
    columns = [j for j in columns if 0 < j < width]
    if rows and width == 1:  # The rule must not read as a fraction bar.
        lines, rows = (lines, []) if len(lines) == 2 else ([rf"\;{x}\;" for x in lines], rows)
    joined = "".join(lines)
    gap = r" \\[9pt] " if r"\dfrac" in joined else r" \\[3pt] " if r"\frac" in joined else r" \\ "
    body = gap.join(r"\hline " * (i in rows) + line for i, line in enumerate(lines))
    if not rows and not columns:
        name = "vmatrix" if bars else "bmatrix"
        if width <= _WIDEST_MATRIX:
            return rf"\begin{{{name}}} {body} \end{{{name}}}"
    layout = "".join("|" * (j in columns) + "c" for j in range(width))
    left, right = "||" if bars else "[]"
    return rf"\left{left}\begin{{array}}{{{layout}}} {body} \end{{array}}\right{right}"


def ruled(M: Matrix, rows: Sequence[int] = (), columns: Sequence[int] = ()) -> str:
    """A partitioned matrix."""
    return grid(M.rows, rows=rows, columns=columns)


def determinant(M: Matrix) -> str:
    return grid(M.rows, bars=True)


def bracketed(value: Any) -> str:
    """The value as a factor: in brackets if it is a sum or negative."""
    text = latex(value)
    needed = not isinstance(value, Matrix) and (is_sum(text) or text.startswith("-"))
    return LatexNotation().bracket(text) if needed else text


def times(*values: Any) -> str:
    r"""A product that is not multiplied out.

    >>> print(times(-2, Poly([1, 1])), times(3, -4), times(3, 4))
    -2(s + 1) 3 \cdot (-4) 3 \cdot 4
    >>> print(times(Poly([2, 1]), Poly([0, 1])), times(Poly([1]), Poly([-2])))
    s(s + 2) 1 \cdot (-2)
    """
    first = latex(values[0])
    of_two = len(values) == 2 and isinstance(values[0], Poly)
    if of_two and is_sum(first) and _MONOMIAL.fullmatch(latex(values[1])):
        return times(values[1], values[0])
    if len(values) > 1 and isinstance(values[0], Poly) and values[0] == values[1]:
        repeats = next((k for k, x in enumerate(values) if x != values[0]), len(values))
        if values[0].degree == 1 and not values[0][0] and values[0].lead == 1:
            return times(values[0] ** repeats, *values[repeats:])
    text = bracketed(values[0]) if is_sum(first) else first
    for value in values[1:]:
        factor = bracketed(value)
        number = isinstance(value, (int, Fraction)) or factor.startswith(r"\frac")
        number |= bool(_NUMBER.fullmatch(factor)) or text in ("1", "-1")
        number |= bool((letter := _VARIABLE.match(factor)) and text.endswith(letter[0]))
        text = rf"{text} \cdot {factor}" if number else side_by_side([text, factor])
    return text


def added(terms: Iterable[Any]) -> str:
    """A sum that is not added up, with `a - b` in place of `a + -b`."""
    texts = [latex(term) for term in terms]
    return LatexNotation().joined([(t.startswith("-"), t.removeprefix("-")) for t in texts])


def combination(coefficients: Iterable[Any], names: Iterable[Any]) -> str:
    """c1 x1 + c2 x2 + ..., without the zero terms and the factors 1."""
    terms = []
    for c, name in zip(coefficients, names, strict=True):
        if c in (1, -1):
            terms.append(latex(name) if c == 1 else "-" + bracketed(name))
        elif c:
            terms.append(times(c, name))
    return added(terms)
