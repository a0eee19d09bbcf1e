"""Whether two scalars are equal, with proof either way."""

from fractions import Fraction

from eigensheet.algebra.errors import Undecided
from eigensheet.algebra.functions.signals import as_signal, pieces
from eigensheet.algebra.letters import declared
from eigensheet.algebra.scalars.expressions import Expr, Scalar, fraction
from eigensheet.algebra.scalars.forms import atoms, symbols_in
from eigensheet.algebra.scalars.numeric import clear_of_zero

WITNESSES = (Fraction(3, 7), Fraction(13, 11), Fraction(47, 19))


def _is_canonical(x: Scalar | int) -> bool:
    """Whether x is built from parts that are independent, so that its form is unique."""
    if not isinstance(x, Expr):
        return True
    return all(
        abs(radicand) < 10**9
        and all(atom.kind in ("symbol", "pi") for atom, _ in powers)
        and (not isinstance(exponent, Expr) or (not exponent.divisor and _is_plain(exponent)))
        for radicand, powers, exponent in x.terms
    )


def _is_plain(exponent: Expr) -> bool:
    return _is_canonical(exponent) and not any(
        inner or (powers and all(atom.kind == "pi" for atom, _ in powers))
        for _, powers, inner in exponent.terms
    )


def equal(x: Scalar, y: Scalar) -> bool:
    """Whether x = y, with proof either way; Undecided where there is none.

    Equality is only ever shown by the normal form. Where that form is not unique, a difference
    is confirmed by a point at which the values differ.

    >>> from eigensheet.algebra import atan, PI
    >>> equal(atan(Fraction(1, 2)) + atan(Fraction(1, 3)), PI / 4)
    Traceback (most recent call last):
    eigensheet.algebra.errors.Undecided: two forms agree numerically but not provably
    """
    if x == y:
        return True
    difference = fraction(x - y)[0]
    if not isinstance(difference, Expr) or _is_canonical(difference):
        return not difference
    if any(atom.kind in ("step", "impulse") for atom in atoms(difference)):
        return _equal_signals(difference)
    names = sorted(symbols_in(difference))
    for witness in WITNESSES if names else WITNESSES[:1]:
        point = {name: witness ** (i + 1) for i, name in enumerate(names)}
        point |= _permitted(point)
        try:
            if clear_of_zero(difference, point) is not None:
                return False
        except ZeroDivisionError:
            continue
    raise Undecided("two forms agree numerically but not provably")


def _permitted(point: dict[str, Fraction]) -> dict[str, Fraction]:
    """A difference at values that are ruled out would prove nothing."""
    letters = declared()
    values = letters.point or {}
    return values if letters.conditions else {n: x * point.get(n, 1) for n, x in values.items()}


def _equal_signals(difference: Expr) -> bool:
    signal = as_signal(difference)
    if signal is None:
        raise Undecided("steps or impulses appear in a form that has no normal form")
    return all(equal(piece.factor, Fraction(0)) for piece in pieces(signal))
