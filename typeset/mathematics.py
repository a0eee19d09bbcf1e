"""Mathematical values as LaTeX, the way a lecturer writes them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import ROUND_DOWN, Context
from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar

from eigensheet import algebra
from eigensheet.algebra import (
    Interval,
    Matrix,
    Poly,
    RatFunc,
    Scalar,
    as_scalar,
    common_denominator,
    content,
    factors,
    fraction,
)
from eigensheet.algebra.letters import collected
from eigensheet.algebra.notation import Notation
from eigensheet.algebra.regions.region import Region
from eigensheet.algebra.scalars.expressions import Expr, summands
from eigensheet.generator import methods
from eigensheet.grader.reading.names import GREEK, stem_and_index

_WIDEST_MATRIX = 10
"""The most columns that amsmath's matrices hold by default."""
_TALL = re.compile(r"\\d?frac|\\begin")
_FRACTION = re.compile(r"(?<![\d.])\\frac\{(\d+)\}\{([1-9]\d*)\}")
_SYMBOLIC = re.compile(r"^(-?)\\frac(?!\{(?:[\d.]|\\sqrt\{\d+\}|\\pi)+\}\{\d+\})")
"""A cell that starts with a fraction of more than numbers, which would be too small to read."""
_SPLIT_SURD = re.compile(r"(-?)\\frac\{(\d+)\}\{(\d+)\} ([+-]) \\frac\{(\d*\\sqrt\{\d+\})\}\{\3\}")
"""A root of a quadratic, as two fractions with the same denominator."""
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


def _side_by_side(parts: Iterable[str]) -> str:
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
            return _side_by_side([digits, *root, *above])
        if _IN_DECIMALS.get() and below and (digits := _decimal(c)):
            return self.quotient(_side_by_side([digits, *root, *above]), _side_by_side(below))
        number = [str(c.numerator)] * (c.numerator != 1) + root
        bottom = [str(c.denominator)] * (c.denominator != 1) + below
        if not bottom:
            return _side_by_side(number + above) or "1"
        if below or self.flat or above == [r"\pi"]:
            return self.quotient(_side_by_side(number + above) or "1", _side_by_side(bottom))
        return _side_by_side([self.quotient(_side_by_side(number) or "1", bottom[0]), *above])

    def quotient(self, top: str, bottom: str) -> str:
        if self.flat:
            top = self.bracket(top) if _is_sum(top) else top
            return f"{top}/{bottom if bottom.isdigit() or len(bottom) == 1 else f'({bottom})'}"
        if re.fullmatch(r"-\([^()]*\)", top):
            return rf"-\frac{{{top[2:-1]}}}{{{bottom}}}"
        if top.startswith("-") and not _is_sum(top):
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
        text = super().interval(piece, self.symbol(var))
        text = _SPLIT_SURD.sub(r"\\frac{\1\2 \4 \5}{\3}", text)
        return text.replace("<=", r"\le").replace(">=", r"\ge").replace("inf", r"\infty")

    def relation(self, sign: str) -> str:
        return {"<=": r"\le", ">=": r"\ge", "!=": r"\ne"}.get(sign, sign)

    def connected(self, word: str, items: list[str]) -> str:
        if word == "not":
            return rf"\text{{not }}{self.bracket(self.union(items))}"
        return (r",\quad " if word == "list" else rf" \quad\text{{{word}}}\quad ").join(items)

    def union(self, items: list[str]) -> str:
        return r" \quad\text{or}\quad ".join(items) or r"\emptyset"


@lru_cache(maxsize=4096, typed=True)
def _scalar(x: Scalar | int, decimals: bool, flat: bool) -> str:
    return Notation.scalar(LatexNotation(decimals=decimals, flat=flat), x)


@lru_cache(maxsize=4096)
def _is_sum(text: str) -> bool:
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
    needed = not isinstance(value, Matrix) and (_is_sum(text) or text.startswith("-"))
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
    if of_two and _is_sum(first) and _MONOMIAL.fullmatch(latex(values[1])):
        return times(values[1], values[0])
    if len(values) > 1 and isinstance(values[0], Poly) and values[0] == values[1]:
        repeats = next((k for k, x in enumerate(values) if x != values[0]), len(values))
        if values[0].degree == 1 and not values[0][0] and values[0].lead == 1:
            return times(values[0] ** repeats, *values[repeats:])
    text = bracketed(values[0]) if _is_sum(first) else first
    for value in values[1:]:
        factor = bracketed(value)
        number = isinstance(value, (int, Fraction)) or factor.startswith(r"\frac")
        number |= bool(_NUMBER.fullmatch(factor)) or text in ("1", "-1")
        number |= bool((letter := _VARIABLE.match(factor)) and text.endswith(letter[0]))
        text = rf"{text} \cdot {factor}" if number else _side_by_side([text, factor])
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


def factored(value: Matrix | Poly | RatFunc, *, decimals: bool = False) -> str:
    """
    >>> print(factored(Poly([0, 2, 4, 2])))
    2s(s + 1)^{2}
    >>> print(factored(Poly([0, Fraction(8, 25), Fraction(3, 5)]), decimals=True))
    s(0.6s + 0.32)
    >>> print(factored(RatFunc(Poly([1]), Poly([1, 5, 6]))).count("frac"))
    1
    """
    notation = LatexNotation(decimals=decimals)
    if isinstance(value, Matrix):
        return grid([[factored(x, decimals=decimals) for x in row] for row in value.rows])
    if isinstance(value, RatFunc):
        if not value.den.degree:
            return factored(value.num, decimals=decimals)
        return _in_one_fraction(value.num, value.den, decimals=decimals)
    parts = factors(value)
    if not parts or (len(parts) == 1 and parts[0][1] == 1 and parts[0][0].degree > 1):
        return notation.poly(value)
    if not notation.decimals and value.lead != 1:
        parts = [(factor / content(*factor.coefficients), count) for factor, count in parts]
    elif value.lead != 1:  # No fraction among decimals: z(0.6z + 0.32), or 0.04(15z + 8)^2.
        if value.degree == 1 and "frac" in notation.poly(parts[0][0]):
            return notation.poly(value)
        awkward = [(f, count) for f, count in parts if "frac" in notation.poly(f)]
        takes_lead = len(awkward) == 1 and awkward[0][1] == 1
        size = 1 / content(value.lead)
        parts = [
            (f / (size if takes_lead else content(*f.coefficients)), count)
            if (f, count) in awkward
            else (f, count)
            for f, count in parts
        ]
    number = value.lead
    for factor, count in parts:
        number = number / factor.lead**count
    if number == 1 and len(parts) == 1 and parts[0][1] == 1:
        return notation.poly(value)
    texts = []
    for factor, count in parts:
        text = notation.poly(factor)
        text = notation.bracket(text) if _is_sum(text) else text
        texts.append(text if count == 1 else notation.power(text, count))
    lead = {"1": "", "-1": "-"}.get(text := notation.scalar(number), text)
    return (notation.bracket(lead) if _is_sum(lead) else lead) + _side_by_side(texts)


def _in_one_fraction(top: Poly, bottom: Poly, *, decimals: bool) -> str:
    """With (5s + 1) where (s + 1/5) would make a fraction of fractions."""
    text = over(top, bottom, decimals=decimals)
    numbers = (*top.coefficients, *bottom.coefficients)
    if text.count("frac") < 2 or not all(isinstance(x, Fraction) for x in numbers):
        return text
    for factor, count in factors(bottom):
        if "frac" in factored(factor, decimals=decimals):
            size = content(*factor.coefficients) ** count
            top, bottom = top / size, bottom / size
    whole = content(*top.coefficients).denominator
    whole = whole if "frac" in factored(top, decimals=decimals) else 1
    return over(top * whole, bottom * whole, decimals=decimals)


def in_factors(x: Scalar | Region) -> str:
    """A formula in letters, or each side of some inequalities, as a quotient of factors."""
    if isinstance(x, Region):
        return LatexNotation().region(x, in_factors)
    notation, (number, parts) = LatexNotation(), algebra.factored(x)
    for i, (factor, n) in enumerate(parts):  # (9 - k)(k + 1) reads better than -(k - 9)(k + 1).
        if number < 0 and n % 2 and not latex(-factor).startswith("-"):
            number, parts[i] = -number, (-factor, n)

    def product(first: int, side: int) -> str:
        own = sorted(((f, n * side) for f, n in parts if n * side > 0), key=_sums_last)
        if len(own) == 1 and own[0][1] == 1 and abs(first) == 1:
            return latex(own[0][0] * first)
        texts = [notation.power(bracketed(f), n) if n > 1 else bracketed(f) for f, n in own]
        return "-" * (first < 0) + (
            _side_by_side([str(abs(first))] * (abs(first) > 1) + texts) or "1"
        )

    top, bottom = product(number.numerator, 1), product(number.denominator, -1)
    return "0" if not x else top if bottom == "1" else notation.quotient(top, bottom)


def _sums_last(power: tuple[Scalar, int]) -> bool:
    return _is_sum(latex(power[0]))


def over(top: Poly, bottom: Poly, *, decimals: bool = False) -> str:
    """A fraction with both sides factored, and nothing cancelled."""
    return LatexNotation().quotient(*(factored(p, decimals=decimals) for p in (top, bottom)))


def frac(top: Any, bottom: Any) -> str:
    """A fraction just as it is given."""
    return rf"\frac{{{latex(top)}}}{{{latex(bottom)}}}"


def signed_frac(top: Any, bottom: Any) -> str:
    """A fraction with a lone minus sign, and any fraction in its numerator, moved in front."""
    scale = content(*top.coefficients).denominator if isinstance(top, Poly) else 1
    if scale > 1 and not _IN_DECIMALS.get():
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
    if _IN_DECIMALS.get() and _decimal(Fraction(1, scale)):
        return latex(M)
    return latex(M) if scale == 1 else frac(1, scale) + latex(M * scale)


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
