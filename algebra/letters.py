"""Real parameters, what is declared about them, and what a calculation has to assume.

Within `assuming(letters)`, `sign`, `sqrt`, `log` and `absolute` use the declared conditions, and
`sign` raises `Depends` where these do not settle it. Ranks and multiplicities are those for almost
all values, and what must not vanish for them to hold is noted. SymPy factors and proves the signs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import islice, product
from typing import Any, Literal, TypeVar

from eigensheet.algebra.budget import spend, unmetered
from eigensheet.algebra.errors import Depends
from eigensheet.algebra.scalars.assumptions import IN_FORCE
from eigensheet.algebra.scalars.calculus import cancel, factored, substitute
from eigensheet.algebra.scalars.expressions import (
    HALF,
    Expr,
    Scalar,
    conjugate,
    fraction,
    from_atom,
    from_terms,
    imag,
    leading_sign,
    real,
    scalar,
    sign,
    sqrt,
    summand_value,
    summands,
)
from eigensheet.algebra.scalars.forms import (
    ONE,
    ZERO,
    is_algebraic,
    is_logarithm,
    symbols_in,
    terms_of,
)
from eigensheet.algebra.scalars.numeric import approx

T = TypeVar("T")
Relation = Literal[">", ">=", "!="]
_TRIAL_VALUES = [Fraction(n, 13) for n in (17, 5, 43, -7, -31, 149, -151, 1, 1499)]
_MOST_TRIALS = 3000
_MOST_ROOTS = 4
_MOST_TERMS = 40
"""The longest factor whose sign SymPy is asked for."""


@dataclass(frozen=True)
class Condition:
    """`left > right`, or the like."""

    left: Scalar
    relation: Relation
    right: Scalar

    @property
    def gap(self) -> Scalar:
        return self.left - self.right

    def holds(self, point: dict[str, Fraction]) -> bool:
        try:
            side = sign(substitute(self.gap, point))
        except ZeroDivisionError:
            return False
        return side != 0 if self.relation == "!=" else side > 0


@dataclass(frozen=True)
class Letters:
    names: tuple[str, ...] = ()
    conditions: tuple[Condition, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.names)

    def bound(self, name: str, side: int) -> tuple[Fraction, bool] | None:
        """The letter's lower (1) or upper (-1) bound, and whether that is excluded."""
        found = []
        for condition in self.conditions:
            gap = condition.gap
            if condition.relation != "!=" and symbols_in(gap) == {name}:
                slopes = [c for m, c in terms_of(gap).items() if m == (1, ((name, 1),), 0)]
                rest = terms_of(gap).get((1, (), 0), ZERO)
                is_line = len(terms_of(gap)) == 1 + bool(rest) and fraction(gap)[1] == 1
                if is_line and slopes and slopes[0] * side > 0:
                    found.append((-rest / slopes[0], condition.relation == ">"))
        return max(found, key=lambda end: (end[0] * side, end[1]), default=None)

    @cached_property
    def point(self) -> dict[str, Fraction] | None:
        """Some permitted values. They order things and tell them apart, and prove no more."""
        choices = []
        for k, name in enumerate(self.names):
            low, high = self.bound(name, 1), self.bound(name, -1)
            values = [x * Fraction(11 + 3 * k, 11) for x in _TRIAL_VALUES]
            if low and high:
                values = [(low[0] + high[0] * x) / (1 + x) for x in values if x > 0]
            elif end := low or high:
                values = [end[0] + (x if low else -x) for x in values if x > 0]
            choices.append(values)
        points = (dict(zip(self.names, values, strict=True)) for values in product(*choices))
        with _in_force(None), unmetered():
            trials = islice(points, _MOST_TRIALS)
            return next((p for p in trials if all(c.holds(p) for c in self.conditions)), None)


NO_LETTERS = Letters()


@dataclass(frozen=True)
class Calculation:
    """One calculation with letters."""

    letters: Letters
    cancels: bool = True
    nonzero: list[Scalar] = field(default_factory=list)
    """What it has taken not to vanish."""

    def covers(self, x: Scalar) -> bool:
        """Whether x holds letters, and no other variable."""
        names = symbols_in(x)
        return bool(names) and names.issubset(self.letters.names)

    def sign(self, x: Scalar) -> int | None:
        return _SIGNS.get(_signs(self.letters, x)) if self.covers(x) else None

    def split(self, x: Scalar) -> tuple[list[tuple[Scalar, int]], Scalar]:
        if not self.covers(x):
            return [], x
        rest, parts = factored(x)
        positive = []
        for factor, n in parts:
            signs = _signs(self.letters, factor) if self.covers(factor) else _ANY
            if signs <= {0, 1} or signs <= {0, -1}:
                side = 1 if 1 in signs else -1
                positive.append((factor * side, n))
                rest = rest * side ** (n % 2)
            else:
                rest = rest * factor**n
        return positive, rest

    def tidied(self, x: Scalar) -> Scalar:
        top, bottom = fraction(x)
        if not self.cancels or not self.covers(bottom):
            return x
        with _in_force(replace(self, cancels=False)):
            for _ in range(_MOST_ROOTS):
                if (twin := _twin(bottom)) is None:
                    break
                top, bottom = top * twin, bottom * twin
            return cancel(top / bottom)


def _twin(x: Scalar) -> Scalar | None:
    """x with the other sign of j, or of one square root of letters. Their product lacks it."""
    terms = terms_of(x)
    if any(radicand < 0 for radicand, _, _ in terms):
        return conjugate(x)
    exponents = {m: terms_of(scalar(m[2])) for m in terms}
    roots = (
        key
        for exponent in exponents.values()
        for key, c in exponent.items()
        if c == HALF and is_logarithm(from_terms({key: c}))
    )
    if (root := next(roots, None)) is None:
        return None
    return from_terms({m: -c if exponents[m].get(root) == HALF else c for m, c in terms.items()})


@contextmanager
def _in_force(calculation: Calculation | None) -> Iterator[None]:
    token = IN_FORCE.set(calculation)
    try:
        yield
    finally:
        IN_FORCE.reset(token)


def _current() -> Calculation | None:
    found = IN_FORCE.get()
    return found if isinstance(found, Calculation) else None


@contextmanager
def assuming(letters: Letters, *, cancels: bool = True) -> Iterator[list[Scalar]]:
    """Put these letters in force. The list fills with what the block takes not to vanish."""
    calculation = Calculation(letters, cancels)
    with _in_force(calculation if letters else None):
        yield calculation.nonzero


def declared() -> Letters:
    """The letters in force. It is false if there are none."""
    calculation = _current()
    return calculation.letters if calculation else NO_LETTERS


def aside() -> AbstractContextManager[list[Scalar]]:
    """For work that no answer rests on, such as a known mistake: it adds no assumption."""
    return assuming(declared())


def spare(*names: str) -> str:
    """The first of these names that is no declared letter, for a solution's own use."""
    return next((name for name in names if name not in declared().names), names[-1])


def variables_in(x: Scalar | int) -> set[str]:
    """The symbols of x that are no declared letters."""
    return symbols_in(x).difference(declared().names)


def has_letters(*values: Scalar) -> bool:
    names = declared().names
    return bool(names) and any(not symbols_in(x).isdisjoint(names) for x in values)


def decided(verdict: Callable[[], T]) -> T | None:
    """The verdict, or None if it depends on the letters. It adds no assumption."""
    try:
        with aside():
            return verdict()
    except Depends:
        return None


def may_vanish(x: Scalar) -> list[Scalar]:
    """The factors of x that the declared conditions do not keep from zero."""
    calculation = _current()
    if calculation is None or not has_letters(x):
        return []
    found = []
    for factor, n in factored(x)[1]:
        if n < 0 or not calculation.covers(factor):
            continue
        if len(terms := terms_of(factor)) == 1 and (exponent := next(iter(terms))[2]):
            found += [y for base in _radicands(exponent) for y in may_vanish(base)]
        elif all(
            0 in (_signs(calculation.letters, part) if symbols_in(part) else {sign(part)})
            for part in (real(factor), imag(factor))
        ):
            twin = _twin(factor)
            norm = twin and factor * twin
            found += may_vanish(norm) if norm and _is_simpler(norm, factor) else [factor]
    return [factor * leading_sign(factor) for factor in found]


def _is_simpler(norm: Scalar, x: Scalar) -> bool:
    def roots(y: Scalar) -> set[Scalar]:
        found = {base for m in terms_of(y) for base in _radicands(scalar(m[2]))}
        return found | {-ONE for m in terms_of(y) if m[0] < 0}

    return roots(norm) < roots(x)


def _radicands(exponent: Scalar) -> list[Scalar]:
    lone = (powers[0][0] for _, powers, _ in terms_of(exponent) if len(powers) == 1)
    return [atom.argument for atom in lone if atom.kind == "log"]


def assume_nonzero(*values: Scalar) -> None:
    """Note that the result holds only where these do not vanish."""
    if calculation := _current():
        for factor in (factor for x in values for factor in may_vanish(x)):
            if factor not in calculation.nonzero:
                calculation.nonzero.append(factor)


def taken_as_nonzero() -> list[Scalar]:
    """What the calculation has so far taken not to vanish."""
    calculation = _current()
    return list(calculation.nonzero) if calculation else []


def unassumed(x: Scalar) -> list[Scalar]:
    """The factors of x that may vanish, and that have not yet been taken not to."""
    calculation = _current()
    return [f for f in may_vanish(x) if calculation and f not in calculation.nonzero]


def is_nonzero(x: Scalar) -> bool:
    """Whether x is never zero, or else always. Otherwise it raises Depends."""
    if doubtful := may_vanish(x):
        raise Depends(f"whether {doubtful[0]} is zero")
    return bool(x)


def orientation(x: Scalar) -> int:
    """The sign of x, for some permitted values of the letters. It picks one of x and -x."""
    if not has_letters(x):
        return sign(x)
    return 1 if approx(x, declared().point).real > 0 else -1


def either_root(x: Scalar) -> Scalar:
    """One of the two square roots of x. That of b^2 is b, whatever its sign."""
    if not has_letters(x):
        return sqrt(x)
    inside, parts = factored(x)
    outside: Scalar = ONE
    for factor, n in parts:
        outside, inside = outside * factor ** (n // 2), inside * factor ** (n % 2)
    return outside * sqrt(inside)


def collected(x: Scalar) -> list[tuple[Scalar, Scalar]]:
    """A function of time as coefficients that hold the letters, each with what it multiplies.

    It is empty for anything else.
    """
    top, bottom = fraction(x)
    if not has_letters(x) or variables_in(x) not in ({"t"}, {"τ"}) or variables_in(bottom):
        return []
    groups: dict[Scalar, Scalar] = {}
    for term in summands(top):
        powers = tuple(p for p in term.powers if variables_in(from_atom(p[0])))
        roots = tuple(root for root in term.roots if variables_in(root[0]))
        constant = replace(
            term,
            powers=tuple(p for p in term.powers if p not in powers),
            roots=tuple(root for root in term.roots if root not in roots),
            exponent=ZERO,
            wave=None,
        )
        shape = summand_value(replace(term, powers=powers, roots=roots))
        groups[shape] = groups.get(shape, ZERO) + term.coefficient * summand_value(constant)
    return [(c / bottom, shape) for shape, c in groups.items()]


Signs = frozenset[int]
_ANY: Signs = frozenset({-1, 0, 1})
_SIGNS = {frozenset({side}): side for side in _ANY}


def _signs(letters: Letters, x: Scalar) -> Signs:
    """The signs that x may have."""
    spend(20 * len(terms_of(x)))
    return _proved_signs(letters, x)


@lru_cache(maxsize=2048)
@unmetered()
def _proved_signs(letters: Letters, x: Scalar) -> Signs:
    with _in_force(None):
        if imag(x):
            return _ANY
        constant, parts = factored(x)
        found = frozenset({1 if constant > 0 else -1})
        for factor, n in parts:
            own = _of_factor(letters, factor) - ({0} if n < 0 else set())
            found = frozenset(a * b ** abs(n) for a in found for b in own)
        return found & _as_declared(letters, x)


def _as_declared(letters: Letters, x: Scalar) -> Signs:
    found = _ANY
    for condition in letters.conditions:
        ratio = cancel(x / condition.gap)
        if is_algebraic(ratio) and not imag(ratio):
            allowed = {">": {1}, ">=": {0, 1}, "!=": {-1, 1}}[condition.relation]
            found &= {side * sign(ratio) for side in allowed}
    return found


def _of_factor(letters: Letters, x: Scalar) -> Signs:
    terms = list(terms_of(x).items())
    if len(terms) == 2 and terms[0][1] == -terms[1][1] and not _radicands_in(x):
        (first, c), (second, _) = terms
        rise = scalar(first[2]) - scalar(second[2])
        if first[:2] == second[:2] == (1, ()) and not imag(rise):  # The exponential increases.
            return _proved_signs(letters, rise * c) if symbols_in(rise) else _ANY
    value = _in_sympy(x, _ranging(letters)) if len(terms) <= _MOST_TERMS else None
    if value is None:
        return _as_declared(letters, x)
    forms = [value]
    if value.is_rational_function():
        top, bottom = value.together().as_numer_denom()
        forms.append(top.expand().collect(sorted(value.free_symbols, key=str)) / bottom)
    found = _as_declared(letters, x)
    for form in forms:
        if form.is_real:
            facts = {-1: form.is_negative, 0: form.is_zero, 1: form.is_positive}
            found &= {side for side, fact in facts.items() if fact is not False}
    return found


def _radicands_in(x: Scalar) -> bool:
    return any(_radicands(scalar(exponent)) for _, _, exponent in terms_of(x))


@lru_cache(maxsize=64)
def _ranging(letters: Letters) -> dict[str, Any]:
    """For each letter, a SymPy expression that takes all the values between its bounds."""
    from sympy import Rational, Symbol

    found = {}
    for name in letters.names:
        low, high = letters.bound(name, 1), letters.bound(name, -1)
        end = low or high
        if low and high and low[1] and high[1]:
            y = Symbol(name, positive=True)
            found[name] = (Rational(low[0]) + Rational(high[0]) * y) / (1 + y)
        elif end:
            y = Symbol(name, positive=True) if end[1] else Symbol(name, nonnegative=True)
            found[name] = Rational(end[0]) + (y if low else -y)
        else:
            found[name] = Symbol(name, real=True)
    return found


def _in_sympy(x: Scalar, values: dict[str, Any]) -> Any:
    """None if x holds a function whose sign is of no use here."""
    import sympy

    if not isinstance(x, Expr):
        return sympy.Rational(x)
    total = sympy.Integer(0)
    for (radicand, powers, exponent), c in x.terms.items():
        if (rate := _in_sympy(scalar(exponent), values)) is None:
            return None
        term = sympy.Rational(c) * sympy.sqrt(radicand) * sympy.exp(rate)
        for atom, n in powers:
            function = {"log": sympy.log, "abs": sympy.Abs, "atan": sympy.atan}.get(atom.kind)
            inner = _in_sympy(atom.argument, values) if function else None
            base = sympy.pi if atom.kind == "pi" else values.get(atom)
            if function and inner is not None:
                base = function(inner)
            if base is None:
                return None
            term *= base**n
        total += term
    below = _in_sympy(from_terms(x.divisor.terms), values) if x.divisor else 1
    return None if below is None else total / below
