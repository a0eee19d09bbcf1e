"""A family's statement with some givens referred to, and not printed.

The template sees a veil in place of those givens and of every worked value. A display of veiled
givens becomes the reference. If a veil shows anywhere else, the statement cannot be used.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from eigensheet.algebra import Expr, IntervalSet, Matrix, Poly, RatFunc
from eigensheet.typeset.derivations import DERIVATIONS, matrices
from eigensheet.typeset.displays import chain, display, listed
from eigensheet.typeset.mathematics import GLOBALS

VEIL = "\ue001"
_OPEN = ("nrows", "ncols", "shape", "is_square", "var", "degree")


class _Value(str):
    """It shows its size, and prints as the veil."""

    def __new__(cls, value: object) -> _Value:
        self = super().__new__(cls, VEIL)
        self.__dict__ |= {name: getattr(value, name) for name in _OPEN if hasattr(value, name)}
        self.__dict__["_is_true"] = isinstance(value, Matrix) or bool(value)
        return self

    def __bool__(self) -> bool:
        return bool(self.__dict__["_is_true"])


class _Structure:
    def __init__(self, value: object) -> None:
        self._value = value

    def __getattr__(self, name: str) -> Any:
        return veiled(getattr(self._value, name))

    def __repr__(self) -> str:
        return VEIL


def veiled(value: Any) -> Any:
    if isinstance(value, (Matrix, Poly, RatFunc, Expr, Fraction, IntervalSet)):
        return _Value(value)
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, Mapping):
        return {key: veiled(x) for key, x in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(veiled, value))
    return _Structure(value)


def _has_veil(value: object) -> bool:
    if isinstance(value, (list, tuple)):
        return any(map(_has_veil, value))
    return isinstance(value, _Structure) or (isinstance(value, str) and VEIL in value)


def joined(phrases: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(phrases[:-1]), *phrases[-1:])))


def functions(
    refer: Callable[[list[str]], str], hidden: list[str], *, whole: bool
) -> dict[str, Any]:
    """The template functions, for veiled values. `refer` words a reference to some of the givens.

    If the `whole` of the givens is hidden, any display of them may go.
    """

    def guarded(function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any, **options: Any) -> Any:
            is_veiled = _has_veil([*arguments, *options.values()])
            return VEIL if is_veiled else function(*arguments, **options)

        return call

    def displayed(function: Callable[..., str]) -> Callable[..., str]:
        def call(*arguments: Any, end: str = ".", **options: Any) -> str:
            if not _has_veil(arguments):
                return function(*arguments, end=end, **options)
            if not whole:
                return VEIL
            label, words = arguments[0], refer(hidden)
            if function is chain and str(label).startswith(f"{hidden[0]}(") and not hidden[1:]:
                return f"{words.replace(f'${hidden[0]}$', f'${label}$')}{end}\n"  # G(s) for G
            return f"with {words}{end}\n"

        return call

    def some_matrices(end: str = ".", **named: Any) -> str:
        referred = [name for name, value in named.items() if _has_veil(value)]
        if not {*referred} <= {*hidden}:
            return VEIL
        others = {name: x for name, x in named.items() if name not in referred and x is not None}
        if not referred:
            return matrices(end=end, **others)
        if others.keys() <= {"decimals"}:
            return f"{refer(referred)}{end}\n"
        return f"{refer(referred)}, and\n{matrices(end=end, **others)}"

    from_templates = {**GLOBALS, **DERIVATIONS, "listed": listed}
    found = {name: guarded(x) for name, x in from_templates.items() if type(x) is type(listed)}
    displays = {"chain": chain, "display": display, "equations": DERIVATIONS["equations"]}
    return (
        found | {name: displayed(x) for name, x in displays.items()} | {"matrices": some_matrices}
    )
