"""Polynomials and cancelled rational functions in one variable, over the scalars."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from eigensheet.algebra.budget import spend
from eigensheet.algebra.polynomials.coprimality import cleared, specialised, whole_gcd
from eigensheet.algebra.scalars.assumptions import IN_FORCE
from eigensheet.algebra.scalars.calculus import cancel, factored
from eigensheet.algebra.scalars.expressions import (
    Expr,
    Scalar,
    fraction,
    from_terms,
    scalar,
    symbol,
)
from eigensheet.algebra.scalars.forms import (
    ONE,
    ZERO,
    content,
    is_algebraic,
    new_atom,
    symbols_in,
    terms_of,
    whole_numbers,
)
from eigensheet.algebra.scalars.writing import ScalarNotation

_SCALARS = (Fraction, int, Expr)


class Poly:
    """A polynomial. Coefficients come constant term first, and `p[k]` is that of the kth power.

    >>> s = Poly.variable("s")
    >>> (s + 1) * (s + 2), Poly([2, 3, 1])(1), (s + 1) / (s**2 - 1)
    (s^2 + 3*s + 2, Fraction(6, 1), 1/(s - 1))
    """

    __slots__ = ("coefficients", "var")

    def __init__(self, coefficients: Iterable[Scalar | int], var: str = "s") -> None:
        values = [c if type(c) is Fraction else scalar(c) for c in coefficients]
        while values and not values[-1]:
            values.pop()
        self.coefficients: tuple[Scalar, ...] = tuple(values)
        self.var = var

    @staticmethod
    def variable(var: str = "s") -> Poly:
        return Poly((0, 1), var)

    @staticmethod
    def from_roots(roots: Iterable[Scalar | int], var: str = "s") -> Poly:
        product = Poly((1,), var)
        for root in roots:
            product *= Poly((-root, 1), var)
        return product

    @property
    def degree(self) -> int:
        """The zero polynomial has degree -1."""
        return len(self.coefficients) - 1

    @property
    def lead(self) -> Scalar:
        return self[self.degree]

    def __getitem__(self, k: int) -> Scalar:
        return self.coefficients[k] if 0 <= k < len(self.coefficients) else ZERO

    __iter__ = None  # Indexing never ends, so iterate over `coefficients`.

    def __bool__(self) -> bool:
        return bool(self.coefficients)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Poly):
            same_variable = self.var == other.var or self.degree < 1
            return same_variable and self.coefficients == other.coefficients
        if isinstance(other, _SCALARS):
            return self.expr() == other
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self[0] if self.degree < 1 else tuple(self._quickest()))

    def __repr__(self) -> str:
        return PolyNotation().value(self)

    def __call__(self, x: Any) -> Any:
        """The value at a scalar or at another polynomial."""
        value = x * 0
        for c in reversed(self.coefficients):
            value = value * x + c
        return value

    def expr(self) -> Scalar:
        if self.degree < 1:
            return self[0]
        rational = [(k, c) for k, c in enumerate(self.coefficients) if type(c) is Fraction]
        if len(rational) < len(self.coefficients):
            return self(symbol(self.var))
        atom = new_atom("symbol", name=self.var)
        return Expr({(1, ((atom, k),) if k else (), 0): c for k, c in reversed(rational) if c})

    def _quickest(self) -> Sequence[Any]:
        return whole_numbers(self.coefficients) or self.coefficients

    def _shared(self, other: Poly) -> str:
        if self.var != other.var and self.degree > 0 and other.degree > 0:
            raise ValueError(f"polynomials in {self.var} and {other.var} do not combine")
        return other.var if other.degree > 0 else self.var

    def __neg__(self) -> Poly:
        return Poly([-c for c in self._quickest()], self.var)

    def __add__(self, other: Poly | Scalar | int) -> Poly:
        if isinstance(other, Poly):
            pairs = zip_longest(self._quickest(), other._quickest(), fillvalue=0)
            return Poly((a + b for a, b in pairs), self._shared(other))
        if isinstance(other, _SCALARS):
            return Poly((self[0] + other, *self.coefficients[1:]), self.var)
        return NotImplemented

    __radd__ = __add__

    def __sub__(self, other: Poly | Scalar | int) -> Poly:
        return self + -other

    def __rsub__(self, other: Scalar | int) -> Poly:
        return -self + other

    def __mul__(self, other: Poly | Scalar | int) -> Poly:
        if isinstance(other, Poly):
            product: list[Any] = [0] * (self.degree + other.degree + 1)
            right = other._quickest()
            for i, a in enumerate(self._quickest()):
                if a:
                    for j, b in enumerate(right):
                        product[i + j] = product[i + j] + a * b
            return Poly(product, self._shared(other))
        if isinstance(other, _SCALARS):
            return Poly((c * other for c in self.coefficients), self.var)
        return NotImplemented

    __rmul__ = __mul__

    def __pow__(self, n: int) -> Poly:
        if n < 0:
            raise ValueError("a polynomial has no negative powers; divide instead")
        product = Poly((1,), self.var)
        for _ in range(n):
            product *= self
        return product

    def __truediv__(self, other: Any) -> Any:
        """A Poly when dividing by a scalar, and a RatFunc when dividing by a polynomial."""
        if isinstance(other, _SCALARS):
            return Poly((cancel(c / other) for c in self.coefficients), self.var)
        return RatFunc(self, other) if isinstance(other, Poly) else NotImplemented

    def __rtruediv__(self, other: Scalar | int) -> RatFunc:
        return RatFunc(Poly((other,), self.var), self)

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        if not other:
            raise ZeroDivisionError("division by the zero polynomial")
        rest = list(self._quickest())
        lower = other._quickest()[:-1]
        quotient = []
        inverse = 1 if other.lead == 1 else ONE / other.lead
        for k in range(self.degree - other.degree, -1, -1):
            c = cancel(rest.pop() * inverse)
            quotient.append(c)
            if c:
                for j, b in enumerate(lower):
                    rest[k + j] = cancel(rest[k + j] - c * b)
        var = self._shared(other)
        return Poly(reversed(quotient), var), Poly(rest, var)

    def __floordiv__(self, other: Poly) -> Poly:
        return divmod(self, other)[0]

    def __mod__(self, other: Poly) -> Poly:
        return divmod(self, other)[1]

    def monic(self) -> Poly:
        return self / self.lead if self and self.lead != 1 else self

    def derivative(self) -> Poly:
        return Poly([k * c for k, c in enumerate(self.coefficients)][1:], self.var)

    def named(self, var: str) -> Poly:
        """The same coefficients in another variable."""
        return Poly(self.coefficients, var)

    def gcd(self, other: Poly) -> Poly:
        left, right = cleared(self.coefficients), cleared(other.coefficients)
        if left is not None and right is not None:
            whole = whole_gcd(left, right)
            return Poly([Fraction(c, whole[-1]) for c in whole], self._shared(other))
        if self._is_plainly_coprime(other):
            return Poly((1,), self._shared(other))
        a, b = self, other
        while b:
            a, b = b, (a % b).monic()
        return a.monic()

    def _is_plainly_coprime(self, other: Poly) -> bool:
        if not self or not other or all(map(is_algebraic, self.coefficients + other.coefficients)):
            return False
        values: dict[str, int] = {}
        a, b = specialised(self.coefficients, values), specialised(other.coefficients, values)
        return a is not None and b is not None and Poly(a).gcd(Poly(b)).degree == 0

    def lcm(self, other: Poly) -> Poly:
        return (self * (other // self.gcd(other))).monic()


class RatFunc:
    """A quotient of polynomials, cancelled, with a monic denominator."""

    __slots__ = ("den", "num")

    def __init__(self, num: Poly, den: Poly | None = None) -> None:
        if den is None:
            den = Poly((1,), num.var)
        if not den:
            raise ZeroDivisionError("division by the zero polynomial")
        var = num._shared(den)
        if den.degree > 0 and num.degree != 0 and (common := den.gcd(num)).degree > 0:
            num, den = num // common, den // common
        if den.lead != 1:
            num, den = num / den.lead, den.monic()
        self.num: Poly = num if num.var == var else num.named(var)
        self.den: Poly = den if den.var == var else den.named(var)

    @staticmethod
    def of(x: RatFunc | Poly | Scalar | int, var: str = "s") -> RatFunc:
        """x as a rational function; a scalar is taken as a constant."""
        if isinstance(x, RatFunc):
            return x
        return RatFunc(x if isinstance(x, Poly) else Poly((x,), var))

    @property
    def var(self) -> str:
        return self.den.var

    @property
    def is_proper(self) -> bool:
        return self.num.degree <= self.den.degree

    @property
    def at_infinity(self) -> Scalar:
        """The limit of a proper function."""
        return self.num[self.den.degree]

    def __bool__(self) -> bool:
        return bool(self.num)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, RatFunc):
            return self.num == other.num and self.den == other.den
        if isinstance(other, Poly):
            return self.den.degree == 0 and self.num == other
        return self.expr() == other if isinstance(other, _SCALARS) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.num, self.den) if self.den.degree else self.num)

    def __repr__(self) -> str:
        return PolyNotation().value(self)

    def __call__(self, x: Any) -> Any:
        return self.num(x) / self.den(x)

    def expr(self) -> Scalar:
        return self.num.expr() / self.den.expr()

    def __neg__(self) -> RatFunc:
        return RatFunc(-self.num, self.den)

    def __add__(self, other: RatFunc | Poly | Scalar | int) -> RatFunc:
        if not isinstance(other, (RatFunc, Poly, *_SCALARS)):
            return NotImplemented
        other = RatFunc.of(other, self.var)
        if self.den == other.den:
            return RatFunc(self.num + other.num, self.den)
        return RatFunc(self.num * other.den + other.num * self.den, self.den * other.den)

    __radd__ = __add__

    def __sub__(self, other: RatFunc | Poly | Scalar | int) -> RatFunc:
        return self + -other

    def __rsub__(self, other: Poly | Scalar | int) -> RatFunc:
        return -self + other

    def __mul__(self, other: RatFunc | Poly | Scalar | int) -> RatFunc:
        if not isinstance(other, (RatFunc, Poly, *_SCALARS)):
            return NotImplemented
        other = RatFunc.of(other, self.var)
        return RatFunc(self.num * other.num, self.den * other.den)

    __rmul__ = __mul__

    def __truediv__(self, other: RatFunc | Poly | Scalar | int) -> RatFunc:
        other = RatFunc.of(other, self.var)
        return RatFunc(self.num * other.den, self.den * other.num)

    def __rtruediv__(self, other: Poly | Scalar | int) -> RatFunc:
        return RatFunc.of(other, self.var) / self

    def __pow__(self, n: int) -> RatFunc:
        return RatFunc(self.num**n, self.den**n) if n >= 0 else (1 / self) ** -n


class PolyNotation(ScalarNotation):
    def poly(self, p: Poly) -> str:
        terms: list[tuple[bool, str]] = []
        name = self.symbol(p.var)
        for k in range(p.degree, -1, -1):
            power = [name if k == 1 else self.power(name, k)] if k else []
            c = p[k]
            if isinstance(c, Fraction):
                terms += [(c < 0, self.product(abs(c), 1, power, []))] if c else []
                continue
            text = self.scalar(c)
            is_plain = not c.divisor or (not k and IN_FORCE.get() is not None)
            negative = text.startswith("-") and is_plain
            if not k and is_plain:
                terms.append((negative, text[negative:]))
            else:
                text = self.scalar(-c) if negative else text
                if len(c.terms) > 1 or c.divisor or "/" in text:
                    text = self.bracket(text)
                terms.append((negative, self.product(Fraction(1), 1, [text, *power], [])))
        return self.joined(terms)

    def ratfunc(self, f: RatFunc) -> str:
        if not f.den.degree:
            return self.poly(f.num)
        num, den = _over_no_letter(f) if IN_FORCE.get() else (f.num, f.den)
        scale = content(*num.coefficients, *den.coefficients)
        num, den = (num, den) if scale == 1 else (num / scale, den / scale)
        return self.quotient(self.poly(num), self.poly(den))

    def value(self, x: Any) -> str:
        if isinstance(x, Poly):
            return self.poly(x)
        return self.ratfunc(x) if isinstance(x, RatFunc) else self.scalar(x)


def _over_no_letter(f: RatFunc) -> tuple[Poly, Poly]:
    """The two sides of K/(T s + 1), where (K/T)/(s + 1/T) is stored."""
    scale: Scalar = ONE
    for c in (*f.den.coefficients, *f.num.coefficients):
        for factor, n in factored(cancel(c * scale))[1]:
            scale = scale * factor**-n if n < 0 else scale
    num, den = (Poly((cancel(c * scale) for c in p.coefficients), p.var) for p in (f.num, f.den))
    return num, den


def as_scalar(x: RatFunc | Poly | Scalar | int) -> Scalar:
    return x.expr() if isinstance(x, (Poly, RatFunc)) else scalar(x)


def _by_power(x: Scalar, var: str) -> dict[int, Scalar] | None:
    found: dict[int, Scalar] = {}
    terms = terms_of(x)
    spend(len(terms))
    for (radicand, powers, exponent), c in terms.items():
        if (
            radicand == 1
            and not exponent
            and (not powers or (len(powers) == 1 and powers[0][0] == var))
        ):
            k = powers[0][1] if powers else 0
            found[k] = found[k] + c if k in found else c
            continue
        others = tuple(item for item in powers if item[0] != var)
        coefficient = from_terms({(radicand, others, exponent): c})
        if (others or exponent) and var in symbols_in(coefficient):
            return None
        k = next((n for atom, n in powers if atom == var), 0)
        found[k] = found[k] + coefficient if k in found else coefficient
    return found


def as_quotient(x: Scalar, var: str) -> tuple[Poly, Poly] | None:
    """The numerator and denominator of x as they stand, uncancelled; None if x is not rational."""
    top, bottom = (_by_power(part, var) for part in fraction(x))
    if top is None or bottom is None:
        return None
    lowest = min([*top, *bottom])
    num, den = (
        Poly([part.get(k, ZERO) for k in range(lowest, max(part, default=lowest) + 1)], var)
        for part in (top, bottom)
    )
    return num, den


def as_ratfunc(x: Scalar, var: str) -> RatFunc | None:
    parts = as_quotient(x, var)
    return None if parts is None else RatFunc(*parts)


def as_poly(x: Scalar, var: str) -> Poly | None:
    quotient = as_ratfunc(x, var)
    return None if quotient is None or quotient.den.degree else quotient.num
