"""What a family is given: how each item is declared, read and checked."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from eigensheet.algebra import (
    EigensheetError,
    Expr,
    IntervalSet,
    Matrix,
    Poly,
    ProblemError,
    RatFunc,
    Scalar,
    has_letters,
    imag,
    is_algebraic,
    sympy_text,
    typed,
    zeros,
)
from eigensheet.generator.spelling import unknown
from eigensheet.grader.kinds import MATRIX, RANGE, Kind
from eigensheet.grader.reading import read_value

MAX_SIZE = 8
"""The most states, inputs or outputs."""
MAX_DEGREE = 12
MAX_DIGITS = 20
_SURELY_TYPABLE = 30
"""Characters. A shorter key is not read back, which keeps the draws quick."""

Numbers = Literal["rational", "real", "algebraic", "any"]


@dataclass(frozen=True)
class Given:
    name: str
    kind: Kind = MATRIX
    size: tuple[str | int, ...] = ()
    """Rows and columns, or a length. A letter stands for the same number in all givens."""
    optional: bool = False
    numbers: Numbers = "rational"
    """What the entries or coefficients may be, where they hold no variable."""
    read: Callable[[str], Any] | None = None
    """For what no Kind describes, such as an equation. It raises ProblemError on bad text."""
    write: Callable[[Any], str] = sympy_text


A = Given("A", size=("n", "n"))
B = Given("B", size=("n", "m"))
C = Given("C", size=("p", "n"))
D = Given("D", size=("p", "m"), optional=True)
SYSTEM = (A, B, C, D)


def optional(given: Given) -> Given:
    return replace(given, optional=True)


def _as_text(value: Any) -> str:
    """Text for whatever a program or a TOML file may hold: numbers, lists, arrays."""
    if isinstance(value, (Matrix, Poly, RatFunc, Expr)):
        return sympy_text(value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, (list, tuple)):
        return f"[{', '.join(map(_as_text, value))}]"
    return str(value)


def _numbers_in(value: Any) -> list[Scalar]:
    if isinstance(value, (Matrix, tuple)):
        items = value.entries if isinstance(value, Matrix) else value
        return [x for item in items for x in _numbers_in(item)]
    if isinstance(value, RatFunc):
        return _numbers_in((value.num, value.den))
    if isinstance(value, Poly):
        if value.degree > MAX_DEGREE:
            raise ProblemError(f"its degree is above the limit of {MAX_DEGREE}")
        return list(value.coefficients)
    return [value] if isinstance(value, (Fraction, Expr)) else []


def _check_numbers(given: Given, value: Any) -> None:
    for x in _numbers_in(value):
        if isinstance(x, Fraction):
            if max(abs(x.numerator), x.denominator) >= 10**MAX_DIGITS:
                raise ProblemError(
                    f"a number in it is longer than the limit of {MAX_DIGITS} digits"
                )
        elif given.kind.entries in ("time", "function") or given.kind.parameters or has_letters(x):
            if imag(x) and given.numbers in ("rational", "real"):
                raise ProblemError(f"it must be real, and {x} is not")
        elif not {
            "rational": False,
            "real": not imag(x),
            "algebraic": is_algebraic(x),
            "any": True,
        }[given.numbers]:
            raise ProblemError(f"its numbers must be {given.numbers}, and {x} is not")


def _read(given: Given, source: Any) -> Any:
    try:
        text = _as_text(source)
        value = given.read(text) if given.read else read_value(text, given.kind)
        if value is None or (isinstance(value, Matrix) and not value.entries):
            raise ProblemError("it is empty")
        _check_numbers(given, value)
    except EigensheetError as error:
        raise ProblemError(f"The given {given.name} cannot be used: {error}") from None
    return value


def _fit(given: Given, value: Any, known: dict[str, tuple[int, str]]) -> Any:
    """Check the value's size against the givens before it."""
    expected = [known.get(d, (None,))[0] if isinstance(d, str) else d for d in given.size]
    if given.name.startswith("D") and value == Matrix([[0]]) and None not in expected:
        return zeros(expected[0] or 1, expected[1] or 1)  # D = 0, as MATLAB allows.
    if given.name in ("x0", "x1") and value == (0,) and expected[0]:
        return value * expected[0]
    found = value.shape if isinstance(value, Matrix) else (len(value),)
    words = ("rows", "columns") if len(found) == 2 else ("entries",)
    stated = f"{given.name} is {found[0]}×{found[1]}" if len(found) == 2 else ""
    stated = stated or f"{given.name} has {found[0]} entries"
    if max(found) > MAX_SIZE:
        raise ProblemError(f"{stated}, which is above the limit of {MAX_SIZE}.")
    for letter, count, word in zip(given.size, found, words, strict=True):
        needed, source = (
            known.setdefault(letter, (count, stated)) if isinstance(letter, str) else (letter, "")
        )
        if count != needed:
            if source == stated:
                raise ProblemError(f"{stated}, but it must be square.")
            reason = f", because {source}" if source else " in this family"
            remedy = " Separate rows with semicolons." if len(found) == 2 else ""
            raise ProblemError(
                f"{stated}, but its number of {word} must be {needed}{reason}.{remedy}"
            )
    return value


def read_givens(declared: Sequence[Given], sources: Mapping[str, Any]) -> dict[str, Any]:
    """The values of an instructor's givens, in the order in which they are declared."""
    names = [given.name for given in declared]
    for name in sources:
        if name not in names:
            raise ProblemError(unknown("given", name, names))
    missing = [g.name for g in declared if not g.optional and sources.get(g.name) is None]
    if missing:
        raise ProblemError(f"The givens lack {' and '.join(missing)}; this family needs them all.")
    values = {}
    known: dict[str, tuple[int, str]] = {}
    for given in declared:
        if sources.get(given.name) is not None:
            value = _read(given, sources[given.name])
            values[given.name] = _fit(given, value, known) if given.size else value
    return values


def has_decimals(sources: Mapping[str, Any]) -> bool:
    """Whether a number such as 9.81 or 1e-3 is typed in any given. 2.0 is a whole number."""
    return any(re.search(r"\.\d*[1-9]|\d[eE]-\d", _as_text(x)) for x in sources.values())


def require_typable(key: IntervalSet, what: str) -> None:
    """Refuse givens whose answer is past the limits on what a student may type."""
    if len(text := typed(key)) > _SURELY_TYPABLE:
        try:
            read_value(text, replace(RANGE, variable=key.var))
        except EigensheetError:
            raise ProblemError(
                f"{what} is {text}, which is too involved to check. Choose simpler numbers."
            ) from None
