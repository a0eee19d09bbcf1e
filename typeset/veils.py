"""A family's statement with some givens referred to, and not printed.

The template sees a veil in place of those givens and of every worked value. A display of veiled
givens becomes the reference. If a veil shows anywhere else, the statement cannot be used.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from fractions import Fraction
from inspect import isfunction
from typing import Any

from eigensheet.algebra import Expr, IntervalSet, Matrix, Poly, RatFunc
from eigensheet.typeset.derivations import DERIVATIONS, equations, matrices
from eigensheet.typeset.displays import chain, display, listed
from eigensheet.typeset.mathematics import GLOBALS

VEIL = "\ue0f1"
_OPEN = ("nrows", "ncols", "shape", "is_square", "var", "degree")


class _Value(str):
    """It shows its size, and prints as the veil."""

    def __new__(cls, value: object) -> _Value:
        self = super().__new__(cls, VEIL)
        self.__dict__ |= {name: getattr(value, name) for name in _OPEN if hasattr(value, name)}
        self.__dict__["_value"] = value
        return self

    def __eq__(self, other: object) -> bool:
        return bool(vars(self)["_value"] == getattr(other, "_value", other))

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__

    def __bool__(self) -> bool:
        return bool(self.__dict__["_value"])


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
    refer: Callable[[list[str]], str], hidden: list[str], others: Collection[str], *, whole: bool
) -> dict[str, Any]:
    """The template functions, for veiled values. `refer` words a reference to `hidden` givens.

    The `others` may be printed. If the `whole` of the givens is hidden, any display of them may go.
    """

    def guarded(function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any, **options: Any) -> Any:
            is_veiled = _has_veil([*arguments, *options.values()])
            return VEIL if is_veiled else function(*arguments, **options)

        return call

    def replaced(arguments: Sequence[Any], end: str) -> str:
        if not whole:
            return VEIL
        label, words = str(arguments[0]), refer(hidden)
        if re.fullmatch(rf"{hidden[0]}\(.\)", label) and not hidden[1:]:  # G(s) for G
            return f"{words.replace(f'${hidden[0]}$', f'${label}$')}{end}\n"
        return f"with {words}{end}\n"

    def displayed(function: Callable[..., str]) -> Callable[..., str]:
        def call(*arguments: Any, end: str = ".", **options: Any) -> str:
            if _has_veil(arguments):
                return replaced(arguments, end)
            return function(*arguments, end=end, **options)

        return call

    def beside(referred: list[str], rest: str, end: str) -> str:
        if not referred:
            return rest
        return f"{refer(referred)}, and\n{rest}" if rest else f"{refer(referred)}{end}\n"

    def some_formulas(*items: Any, end: str = ".") -> str:
        """Of `A(t) = ...` and `Q_x = ...`, those that name a hidden given become the reference."""
        sides = [str(item).removesuffix(f" = {VEIL}") for item in items if _has_veil(item)]
        referred = [re.sub(r"\(.\)|[_{}]", "", side) for side in sides]
        if not {*referred} <= {*hidden}:
            return replaced(items, end)
        rest = [item for item in items if not _has_veil(item)]
        return beside(referred, display(*rest, end=end) if rest else "", end)

    def some_matrices(end: str = ".", decimals: bool = False, **named: Any) -> str:
        named |= {
            n: vars(x)["_value"] for n, x in named.items() if n in others and isinstance(x, _Value)
        }
        referred = [name for name, value in named.items() if _has_veil(value)]
        if not {*referred} <= {*hidden}:
            return VEIL
        rest = {name: x for name, x in named.items() if name not in referred and x is not None}
        return beside(referred, matrices(end, decimals, **rest) if rest else "", end)

    from_templates = {**GLOBALS, **DERIVATIONS, "listed": listed}
    found = {name: guarded(x) for name, x in from_templates.items() if isfunction(x)}
    found |= {"chain": displayed(chain), "equations": displayed(equations)}
    return found | {"display": some_formulas, "matrices": some_matrices}
