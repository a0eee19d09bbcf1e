"""Expr: arithmetic and the elementary functions on the normal form, and its regrouping.

These define each other, so they share a module. A product of exponentials can reduce to a root,
a root is held as an exponential of a logarithm, and an Expr shows itself in sines and cosines.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from math import floor, gcd
from operator import attrgetter
from typing import Any, TypeAlias

from eigensheet.algebra.budget import spend, unmetered
from eigensheet.algebra.errors import Depends, TooLarge, Undecided
from eigensheet.algebra.scalars.assumptions import IN_FORCE
from eigensheet.algebra.scalars.forms import (
    IMAGINARY,
    ONE,
    UNIT,
    ZERO,
    Atom,
    Form,
    Monomial,
    Powers,
    Roots,
    Summand,
    Terms,
    Wave,
    content,
    is_algebraic,
    is_logarithm,
    leading,
    monomial_key,
    new_atom,
    not_exact,
    signature,
    symbols_in,
    terms_of,
)
from eigensheet.algebra.scalars.numeric import approx, clear_of_zero
from eigensheet.algebra.scalars.primes import prime_factors
from eigensheet.algebra.scalars.writing import ScalarNotation

MAX_PRODUCT = 6000
"""The most pairs of terms that one multiplication may combine."""
MAX_CONJUGATED = 16
"""The longest sum of surds that is moved out of a denominator."""

MAX_POWER = 1000
MAX_BITS = 40_000
HALF = Fraction(1, 2)
_SMALL = {n: Fraction(n) for n in range(-1024, 1025)} | {0: ZERO, 1: ONE}


class Expr(Form):
    """An irrational number or a function. Arithmetic gives a Fraction whenever it can.

    Quotients are not cancelled. They compare rightly with ==, but make poor dictionary keys.
    """

    __slots__ = ("_hash",)
    divisor: Expr | None

    def __init__(self, terms: Terms, divisor: Expr | None = None) -> None:
        self.terms = terms
        self.divisor = divisor
        self._hash: int | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return Expr, (self.terms, self.divisor)

    def __hash__(self) -> int:
        if self._hash is None:
            ratios = map(Fraction.as_integer_ratio, self.terms.values())
            self._hash = (
                1 if self.divisor else hash(frozenset(zip(self.terms, ratios, strict=True)))
            )
        return self._hash

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Expr):
            if self.divisor is None and other.divisor is None:
                return self.terms == other.terms
        elif not isinstance(other, (int, Fraction)):
            return NotImplemented
        elif self.divisor is None:
            return False
        (a, b), (c, d) = fraction(self), fraction(scalar(other))
        return a * d == c * b

    def __repr__(self) -> str:
        return ScalarNotation().scalar(self)

    def __neg__(self) -> Expr:
        return Expr({m: -c for m, c in self.terms.items()}, self.divisor)

    def __add__(self, other: Scalar | int) -> Scalar:
        if not isinstance(other, (Expr, Fraction, int)):
            return NotImplemented
        if not other:
            return self
        if self.divisor or (isinstance(other, Expr) and other.divisor):
            (a, b), (c, d) = fraction(self), fraction(scalar(other))
            return (a + c) / b if b == d else (a * d + c * b) / (b * d)
        total, added = dict(self.terms), terms_of(scalar(other))
        spend(len(added) + len(total) // 16)
        for monomial, coefficient in added.items():
            _gather(total, monomial, coefficient)
        return from_terms(total)

    __radd__ = __add__

    def __sub__(self, other: Scalar | int) -> Scalar:
        return self + -other if isinstance(other, (Expr, Fraction, int)) else NotImplemented

    def __rsub__(self, other: Fraction | int) -> Scalar:
        return -self + other if isinstance(other, (Fraction, int)) else NotImplemented

    def __mul__(self, other: Scalar | int) -> Scalar:
        if isinstance(other, Expr):
            if self.divisor or other.divisor:
                (a, b), (c, d) = fraction(self), fraction(other)
                return a / d if b == c else c / b if a == d else (a * c) / (b * d)
            return _product(self.terms, other.terms)
        if not isinstance(other, (Fraction, int)):
            return NotImplemented
        if not other:
            return ZERO
        if other is ONE:
            return self
        spend(len(self.terms))
        factor = scalar(other)
        assert isinstance(factor, Fraction)
        return Expr(
            {m: factor if c is ONE else c * factor for m, c in self.terms.items()}, self.divisor
        )

    __rmul__ = __mul__

    def __truediv__(self, other: Scalar | int) -> Scalar:
        if isinstance(other, Expr):
            return _quotient(self, other)
        return self * (ONE / other) if isinstance(other, (Fraction, int)) else NotImplemented

    def __rtruediv__(self, other: Fraction | int) -> Scalar:
        if not isinstance(other, (Fraction, int)):
            return NotImplemented
        return _quotient(Fraction(other), self)

    def __pow__(self, n: int) -> Scalar:
        if not isinstance(n, int):
            return NotImplemented
        base: Scalar = self if n >= 0 else ONE / self
        result: Scalar = ONE
        for bit in bin(abs(n))[2:]:
            result = result * result * base if bit == "1" else result * result
        return result

    def regrouped(self) -> list[Summand] | tuple[Scalar, Scalar]:
        top, bottom = fraction(self)
        if not isinstance(bottom, Expr):
            return summands(top)
        top, bottom = _real_denominator(top, bottom)
        if tangent := _tangent(top, bottom):
            return [tangent]
        written = (term.coefficient for side in (top, bottom) for term in summands(side))
        scale = content(*written) * leading_sign(bottom)
        return top / scale, bottom / scale

    def as_base(self) -> Scalar | None:
        if self.divisor or any(("k", 1) not in powers for _, powers, _ in self.terms):
            return None
        rate = self / symbol("k")
        if not any(atom.kind == "log" for _, powers, _ in self.terms for atom, _ in powers):
            return -ONE if rate == I * PI else None
        base = exp(rate)
        is_plain = not any(exponent for _, _, exponent in terms_of(base))
        return base if is_plain and log(base) == rate else None

    def as_sine(self) -> tuple[Scalar, int] | None:
        top, bottom = fraction(self)
        terms = summands(top)
        for root in terms[0].roots if terms else ():
            base = root[0]
            if root[1] != Fraction(1, 2):
                continue
            others = (replace(t, roots=tuple(r for r in t.roots if r != root)) for t in terms)
            rest = sum((term.coefficient * summand_value(term) for term in others), ZERO)
            x = rest * (leading(base) / leading(bottom))
            size = x * x + base
            if isinstance(size, Fraction) and size > 0 and x == self * sqrt(base):
                sine = x / sqrt(size)
                return sine, leading_sign(sine)
        return None


Scalar: TypeAlias = Fraction | Expr


def scalar(x: Scalar | int) -> Scalar:
    """Admit integers, and keep floats out of exact arithmetic."""
    if isinstance(x, int):
        return _SMALL[x] if -1024 <= x <= 1024 else Fraction(x)
    if isinstance(x, (Expr, Fraction)):
        return x
    raise not_exact(x)


def from_terms(terms: Terms) -> Scalar:
    if not terms:
        return ZERO
    return terms[UNIT] if len(terms) == 1 and UNIT in terms else Expr(terms)


def from_atom(atom: Atom) -> Expr:
    return Expr({(1, ((atom, 1),), 0): ONE})


def symbol(name: str) -> Expr:
    """A real variable."""
    return from_atom(new_atom("symbol", name=name))


I = Expr({IMAGINARY: ONE})
PI = from_atom(new_atom("pi", name="π"))
TIME = symbol("t")


def fraction(x: Scalar) -> tuple[Scalar, Scalar]:
    """The numerator and the denominator. The latter is 1 or a sum of several terms."""
    if isinstance(x, Expr) and x.divisor:
        return from_terms(x.terms), x.divisor
    return x, ONE


def _gather(terms: Terms, monomial: Monomial, coefficient: Fraction) -> None:
    earlier = terms.get(monomial)
    if earlier is None:
        terms[monomial] = coefficient
    elif total := earlier + coefficient:
        terms[monomial] = total
    else:
        del terms[monomial]


def _merge(left: Powers, right: Powers) -> Powers:
    powers = dict(left)
    for atom, n in right:
        powers[atom] = powers.get(atom, 0) + n
    return tuple(sorted(item for item in powers.items() if item[1]))


def _may_reduce(exponent: Expr) -> bool:
    """Whether exp(exponent) may hold a factor such as exp(log(2)) or exp(i pi)."""
    return any(len(w) == 1 and w[0][0].kind != "symbol" for _, w, _ in exponent.terms)


def _product(left: Terms, right: Terms) -> Scalar:
    if len(left) * len(right) > MAX_PRODUCT:
        raise TooLarge("the expression has too many terms when multiplied out")
    spend(2 * len(left) * len(right))
    terms: Terms = {}
    reduced: Scalar = ZERO
    for (r1, w1, x1), c1 in left.items():
        for (r2, w2, x2), c2 in right.items():
            c, r = c2 if c1 is ONE else c1 if c2 is ONE else c1 * c2, r1 * r2
            if r1 != 1 and r2 != 1:
                common = gcd(r1, r2)
                r //= common * common
                c *= -common if r1 < 0 and r2 < 0 else common
            w = _merge(w1, w2) if w1 and w2 else w1 or w2
            x = (x1 + x2 or 0) if x1 and x2 else x1 or x2
            if x1 and x2 and isinstance(x, Expr) and _may_reduce(x):
                factor, rest = exp(x), from_terms({(r, w, 0): c})
                reduced = reduced + factor * rest
            else:
                _gather(terms, (r, w, x), c)
    return from_terms(terms) + reduced if reduced else from_terms(terms)


def _galois_conjugate(x: Expr) -> Expr:
    """Flip the sign of one square root, so that x times the result no longer holds it."""
    radicands = [r for r, _, _ in x.terms]
    if min(radicands) < 0:
        return Expr({m: -c if m[0] < 0 else c for m, c in x.terms.items()})
    part = max(radicands)
    for r in radicands:
        if gcd(part, r) > 1:
            part = gcd(part, r)
    return Expr({m: -c if m[0] % part == 0 else c for m, c in x.terms.items()})


def _quotient(top: Scalar, bottom: Expr) -> Scalar:
    if not top:
        return ZERO
    if bottom.divisor or (isinstance(top, Expr) and top.divisor):
        (a, b), (c, d) = fraction(top), fraction(bottom)
        return a / c if b == d else (a * d) / (b * c)
    if len(bottom.terms) == 1:
        (((r, powers, exponent), k),) = bottom.terms.items()
        inverse = from_terms({(r, tuple((atom, -n) for atom, n in powers), 0): 1 / (k * r)})
        return top * inverse * exp(-exponent) if exponent else top * inverse
    if len(bottom.terms) <= MAX_CONJUGATED and is_algebraic(bottom):
        flipped = _galois_conjugate(bottom)
        return (top * flipped) / (bottom * flipped)
    above, below = terms_of(top), bottom.terms
    spend(len(above) + len(below))
    pivot = max(below, key=monomial_key)
    scale = below[pivot]
    if above.keys() == below.keys():
        ratio = above[pivot] / scale
        if all(above[m] == ratio * c for m, c in below.items()):
            return ratio
    if scale != 1:
        above = {m: c / scale for m, c in above.items()}
        bottom = Expr({m: c / scale for m, c in below.items()})
    letters = IN_FORCE.get()
    quotient: Scalar = letters.tidied(Expr(above, bottom)) if letters else Expr(above, bottom)
    return quotient


# The elementary functions, on their principal branches.


def sqrt(x: Scalar | int) -> Scalar:
    """
    >>> sqrt(-12), sqrt(3 + 2 * sqrt(2))
    (2*sqrt(3)*j, 1 + sqrt(2))
    """
    x = scalar(x)
    if isinstance(x, Expr):
        return _denested(x) or exp(log(x) * HALF)
    if not x:
        return x
    outside, inside = 1, 1
    for p, n in prime_factors(abs(x.numerator) * x.denominator).items():
        outside *= p ** (n // 2)
        inside *= p ** (n % 2)
    return from_terms({(inside if x > 0 else -inside, (), 0): Fraction(outside, x.denominator)})


def _denested(x: Expr) -> Scalar | None:
    """The root of a + b sqrt(r), where it is a sum of two plain roots."""
    a = x.terms.get(UNIT, ZERO)
    if not is_algebraic(x) or len(x.terms) > 1 + bool(a):
        return None
    norm = sqrt(a * a - (x - a) * (x - a))
    if not isinstance(norm, Fraction):
        return None
    first, second = sqrt((a + norm) / 2), sqrt((a - norm) / 2)
    for root in (first + second, first - second, second - first, -first - second):
        if root * root == x and (sign(real(root)) or sign(imag(root))) > 0:
            return root
    return None


@lru_cache(maxsize=24)
@unmetered()
def _root_of_unity(twelfths: int) -> Scalar:
    """exp(i pi twelfths / 12)."""
    return ((sqrt(6) + sqrt(2) + I * (sqrt(6) - sqrt(2))) / 4) ** twelfths


def exp(x: Scalar | int) -> Scalar:
    """
    >>> exp(I * PI / 3), exp(2 * log(3))
    (1/2 + sqrt(3)*j/2, Fraction(9, 1))
    """
    x = scalar(x)
    if isinstance(x, Fraction) or x.divisor:
        return Expr({(1, (), x): ONE}) if x else ONE
    factor: Scalar = ONE
    kept: Terms = {}
    for monomial, c in x.terms.items():
        radicand, powers, exponent = monomial
        if (
            not exponent
            and len(powers) == 1
            and powers[0][1] == 1
            and powers[0][0].kind != "symbol"
        ):
            taken, c = _exp_of_atom(powers[0][0], radicand, c)
            factor = factor * taken
        if c:
            kept[monomial] = c
    if not kept:
        return factor
    rest = Expr({(1, (), from_terms(kept)): ONE})
    return rest if factor is ONE else factor * rest


def _exp_of_atom(atom: Atom, radicand: int, c: Fraction) -> tuple[Scalar, Fraction]:
    """Split exp(c sqrt(radicand) atom) into a plain factor and the c that stays upstairs."""
    if atom.kind == "log" and radicand == 1:
        if isinstance(atom.argument, Fraction):
            halves = floor(2 * c)
            return power(sqrt(atom.argument), halves), c - Fraction(halves, 2)
        return power(atom.argument, floor(c)), c - floor(c)
    if atom.kind == "pi" and radicand == -1:
        twelfths = int(12 * c) if 12 % c.denominator == 0 else 6 * round(2 * c)
        return _root_of_unity(twelfths % 24), c - Fraction(twelfths, 12)
    if atom.kind == "atan" and radicand == -1 and c.denominator == 1:
        slope = atom.argument
        return power((1 + I * slope) / sqrt(1 + slope * slope), c), ZERO
    return ONE, c


def _log_of_rational(x: Fraction) -> Scalar:
    total: Scalar = I * PI if x < 0 else ZERO
    for n, side in ((abs(x.numerator), 1), (x.denominator, -1)):
        for p, times in prime_factors(n).items():
            total = total + side * times * from_atom(new_atom("log", Fraction(p)))
    return total


def log(x: Scalar | int) -> Scalar:
    """The natural logarithm. It raises ZeroDivisionError at zero."""
    x = scalar(x)
    if not x:
        raise ZeroDivisionError("the logarithm of zero")
    if isinstance(x, Fraction):
        return _log_of_rational(x)
    if len(x.terms) == 1 and not x.divisor:
        (((radicand, powers, exponent), c),) = x.terms.items()
        if not powers and radicand > 0 and is_real_valued(exponent):
            return _log_of_rational(c) + _log_of_rational(Fraction(radicand)) / 2 + exponent
    if is_algebraic(x) and imag(x):
        return log(x * conjugate(x)) / 2 + I * angle(x)
    if not symbols_in(x) and is_real_valued(x) and sign(x) < 0:
        return log(-x) + I * PI
    letters = IN_FORCE.get()
    positive, rest = letters.split(x) if letters else ([], x)
    logs = (
        n * (log(factor) if _is_exponential(factor) else _plain_log(factor))
        for factor, n in positive
    )
    return sum(logs, _plain_log(rest))


def _is_exponential(x: Scalar) -> bool:
    """Such as the root of a letter, whose logarithm is its exponent."""
    (_, powers, exponent), *others = terms_of(x)
    return not others and not powers and is_real_valued(exponent)


def _plain_log(x: Scalar) -> Scalar:
    if isinstance(x, Fraction):
        return _log_of_rational(x)
    scale = content(x)
    return _log_of_rational(scale) + from_atom(new_atom("log", x / scale))


def power(base: Scalar | int, exponent: Scalar | int) -> Scalar:
    base, exponent = scalar(base), scalar(exponent)
    if isinstance(exponent, Fraction):
        if exponent.denominator == 1:
            n = int(exponent)
            sizes = [
                c.numerator.bit_length() + c.denominator.bit_length()
                for c in terms_of(base).values()
            ]
            if abs(n) > MAX_POWER or abs(n) * max(sizes, default=0) > MAX_BITS:
                raise TooLarge("the power is too large")
            return base**n
        if exponent.denominator == 2:
            return power(sqrt(base), exponent.numerator)
        if not base and exponent > 0:
            return ZERO
    return exp(exponent * log(base))


_OVER_2I = 1 / (2 * I)


def cos(x: Scalar | int) -> Scalar:
    turn = I * x
    return (exp(turn) + exp(-turn)) * HALF


def sin(x: Scalar | int) -> Scalar:
    turn = I * x
    return (exp(turn) - exp(-turn)) * _OVER_2I


def tan(x: Scalar | int) -> Scalar:
    return sin(x) / cos(x)


def cosh(x: Scalar | int) -> Scalar:
    return (exp(x) + exp(-x)) / 2


def sinh(x: Scalar | int) -> Scalar:
    return (exp(x) - exp(-x)) / 2


def atan(x: Scalar | int) -> Scalar:
    x = scalar(x)
    if not x:
        return ZERO
    if symbols_in(x) or not is_real_valued(x):
        return -atan(-x) if leading(x) < 0 else from_atom(new_atom("atan", x))
    if sign(x) < 0:
        return -atan(-x)
    if sign(x - 1) > 0:
        return PI / 2 - atan(1 / x)
    for tangent, part in ((ONE, 4), (1 / sqrt(3), 6), (sqrt(2) - 1, 8), (2 - sqrt(3), 12)):
        if x == tangent:
            return PI / part
    return from_atom(new_atom("atan", x))


def asin(x: Scalar | int) -> Scalar:
    return PI * x / 2 if x * x == 1 else atan(x / sqrt(1 - x * x))


def acos(x: Scalar | int) -> Scalar:
    return PI / 2 - asin(x)


def angle(z: Scalar) -> Scalar:
    """The argument of a number that is not zero, in (-pi, pi]."""
    a, b = real(z), imag(z)
    if not a:
        return PI * sign(b) / 2
    return atan(b / a) + (ZERO if sign(a) > 0 else -PI if sign(b) < 0 else PI)


def absolute(x: Scalar | int) -> Scalar:
    x = scalar(x)
    if isinstance(x, Fraction):
        return abs(x)
    if symbols_in(x):
        if (letters := IN_FORCE.get()) and (side := letters.sign(x)):
            return x * side
        scale = leading(x)
        return abs(scale) * from_atom(new_atom("abs", x / scale))
    return sqrt(x * conjugate(x)) if imag(x) else x * sign(x)


def step(x: Scalar | int) -> Scalar:
    """The unit step, which is 1 at zero."""
    x = scalar(x)
    if symbols_in(x) or imag(x):
        return from_atom(new_atom("step", x))
    return ONE if sign(x) >= 0 else ZERO


def impulse(x: Scalar | int, order: int = 0) -> Scalar:
    """The Dirac impulse, or a derivative of it."""
    return from_atom(new_atom("impulse", scalar(x), order))


def apply_atom(atom: Atom, argument: Scalar) -> Scalar:
    """The atom's function at another argument."""
    if atom.kind == "impulse":
        return impulse(argument, atom.order)
    return {"log": log, "atan": atan, "abs": absolute, "step": step}[atom.kind](argument)


def conjugate(x: Scalar | int) -> Scalar:
    """The complex conjugate. Symbols are real, and so are their logarithms and roots."""
    if not isinstance(x, Expr):
        return scalar(x)
    if x.divisor:
        return conjugate(fraction(x)[0]) / conjugate(x.divisor)
    total: Scalar = ZERO
    for (radicand, powers, exponent), c in x.terms.items():
        term = from_terms({(radicand, (), 0): -c if radicand < 0 else c})
        for atom, n in powers:
            mirrored = conjugate(atom.argument)
            same = mirrored == atom.argument
            term = term * (from_atom(atom) if same else apply_atom(atom, mirrored)) ** n
        total = total + (term * exp(conjugate(exponent)) if exponent else term)
    return total


def real(x: Scalar) -> Scalar:
    return x if isinstance(x, Fraction) else (x + conjugate(x)) / 2


def imag(x: Scalar) -> Scalar:
    return ZERO if isinstance(x, Fraction) else (conjugate(x) - x) * I / 2


def sign(x: Scalar | int) -> int:
    """-1, 0 or 1, for a real number. This is how scalars are put in order."""
    return _real_sign(x) if isinstance(x, Expr) else (x > 0) - (x < 0)


def _real_sign(x: Expr) -> int:
    if symbols_in(x):
        letters = IN_FORCE.get()
        if letters is None:
            raise Undecided("the sign depends on a variable")
        if (side := letters.sign(x)) is None:
            raise Depends(f"the sign of {x}", "routh-parameter")
        return side
    if x.divisor:
        top = fraction(x)[0]
        if clear_of_zero(top, {}) is None or clear_of_zero(x.divisor, {}) is None:
            raise Undecided("a number is too close to zero to tell its sign")
    value = clear_of_zero(x, {})
    if value is None:
        raise Undecided("a number is too close to zero to tell its sign")
    if abs(value.imag) > abs(value.real) * 1e-20:
        raise Undecided("a complex number has no sign")
    return 1 if value.real > 0 else -1


def is_real_valued(x: Scalar | int) -> bool:
    return not isinstance(x, Expr) or conjugate(x) == x


# Regrouping as people write: sines, cosines and roots in place of exponentials.


def _split(exponent: Scalar, waves: bool) -> tuple[Roots, Scalar, Scalar]:
    """The roots in an exponent, its remaining part, and the frequency that is taken out of it."""
    if isinstance(exponent, Fraction) or exponent.divisor:
        return (), exponent, ZERO
    roots = []
    rest: Terms = {}
    turning: Terms = {}
    for (radicand, powers, inner), c in exponent.terms.items():
        lone = powers[0][0] if len(powers) == 1 and powers[0][1] == 1 and not inner else None
        if radicand == 1 and lone and lone.kind == "log":
            roots.append((lone.argument, c))
        elif radicand < 0 and waves and (not inner or is_logarithm(inner)):
            turning[-radicand, powers, inner] = c
        else:
            rest[radicand, powers, inner] = c
    return (
        tuple(sorted(roots, key=lambda r: signature(r[0]))),
        from_terms(rest),
        from_terms(turning),
    )


def summands(x: Scalar) -> list[Summand]:
    """The terms of x, which has no denominator: impulses, slow modes and high powers first."""
    if isinstance(x, Fraction):
        return [Summand(x, (), (), ZERO, None)] if x else []
    waves = any(isinstance(m[2], Expr) for m in x.terms) and is_real_valued(x)
    groups: dict[tuple[Powers, Roots, Scalar, Wave], Scalar] = {}
    for (radicand, powers, exponent), c in x.terms.items():
        roots, rest, frequency = _split(scalar(exponent), waves)
        shares: list[tuple[Wave, Scalar]] = [(None, ONE)]
        if frequency:
            side = _frequency_sign(frequency)
            shares = [(("cos", frequency * side), ONE), (("sin", frequency * side), I * side)]
        for wave, share in shares:
            key = (powers, roots, rest, wave)
            groups[key] = groups.get(key, ZERO) + share * from_terms({(radicand, (), 0): c})
    return sorted((Summand(c, *key) for key, c in groups.items() if c), key=attrgetter("place"))


def _frequency_sign(x: Scalar) -> int:
    return leading_sign(x) if symbols_in(x) else 1 if approx(x).real > 0 else -1


def leading_sign(x: Scalar) -> int:
    """The sign with which x starts when it is written out."""
    first = summands(x)[0].coefficient
    return 1 if terms_of(first).get((1, (), 0), leading(first)) > 0 else -1


def summand_value(term: Summand) -> Scalar:
    """The summand without its coefficient."""
    value = from_terms({(1, term.powers, 0): ONE}) * exp(term.exponent)
    for base, exponent in term.roots:
        value = value * power(base, exponent)
    return value * {"cos": cos, "sin": sin}[term.wave[0]](term.wave[1]) if term.wave else value


def _tangent(top: Scalar, bottom: Scalar) -> Summand | None:
    """The quotient as one summand, if it is a sine over the cosine of the same angle."""
    above, below = summands(top), summands(bottom)
    if len(above) != 1 or len(below) != 1 or not (wave := above[0].wave) or wave[0] != "sin":
        return None
    if bottom != below[0].coefficient * cos(wave[1]):
        return None
    weight = above[0].coefficient / below[0].coefficient
    return replace(above[0], coefficient=weight, wave=("tan", wave[1]))


def _real_denominator(top: Scalar, bottom: Scalar) -> tuple[Scalar, Scalar]:
    """Undo a common imaginary factor, such as the one that dividing by a sine leaves."""
    if imag(bottom) and not imag(bottom * I):
        return top * I, bottom * I
    return top, bottom
