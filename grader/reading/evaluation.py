"""A syntax tree to its exact value."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from typing import TypeAlias

from eigensheet import algebra
from eigensheet.algebra import PI, Expr, I, Matrix, Scalar
from eigensheet.algebra.budget import spend
from eigensheet.grader.reading import limits, products, structures
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.names import STRUCTURES
from eigensheet.grader.reading.structures import Value, as_entry
from eigensheet.grader.reading.tree import (
    Call,
    Group,
    Name,
    Node,
    Number,
    Power,
    Product,
    Sum,
    is_list,
    varies,
    walk,
)


def _cube_root(x: Scalar) -> Scalar:
    """The real root of a negative number, as on paper."""
    if isinstance(x, Fraction) and x < 0:
        return -_cube_root(-x)
    return algebra.power(x, Fraction(1, 3))


def _rate(x: Scalar, variable: str) -> Fraction | None:
    """The c of c t, if it is rational."""
    line = algebra.as_poly(x, variable)
    if line is None or line.degree != 1 or line[0]:
        return None
    return line.lead if isinstance(line.lead, Fraction) else None


_CONSTANTS = {"j": I, "I": I, "pi": PI, "e": algebra.exp(1), "E": algebra.exp(1)}
_EXPONENTIAL: dict[str, Callable[[Scalar], Scalar]] = {
    "exp": algebra.exp,
    "sin": algebra.sin,
    "cos": algebra.cos,
    "tan": algebra.tan,
    "cot": lambda x: algebra.cos(x) / algebra.sin(x),
    "sec": lambda x: 1 / algebra.cos(x),
    "csc": lambda x: 1 / algebra.sin(x),
    "sind": lambda x: algebra.sin(x * PI / 180),
    "cosd": lambda x: algebra.cos(x * PI / 180),
    "tand": lambda x: algebra.tan(x * PI / 180),
    "sinh": algebra.sinh,
    "cosh": algebra.cosh,
    "tanh": lambda x: algebra.sinh(x) / algebra.cosh(x),
}
_FUNCTIONS: dict[str, Callable[[Scalar], Scalar]] = _EXPONENTIAL | {
    "sqrt": algebra.sqrt,
    "log": algebra.log,
    "cbrt": _cube_root,
    "log10": lambda x: algebra.log(x) / algebra.log(10),
    "log2": lambda x: algebra.log(x) / algebra.log(2),
    "real": algebra.real,
    "imag": algebra.imag,
    "ramp": lambda x: x * algebra.step(x),
    "atan": algebra.atan,
    "asin": algebra.asin,
    "acos": algebra.acos,
    "abs": algebra.absolute,
    "step": algebra.step,
    "delta": algebra.impulse,
}


@lru_cache(maxsize=256)
def _named(name: str) -> Scalar:
    return _CONSTANTS.get(name) or algebra.symbol(name)


Known: TypeAlias = dict[tuple[int, str], tuple[Node, list[tuple[int, Fraction]], Value]]
"""The latest value of each node, and the decimals behind it. Few change between evaluations."""


class Evaluator:
    """One evaluation of one answer, with the values that its decimals take this time."""

    def __init__(
        self,
        decimals: Sequence[Fraction],
        variable: str,
        known: Known | None = None,
        from_zero: bool = False,
    ) -> None:
        self.from_zero = from_zero
        """Whether only positive values of the variable matter, as in a time function."""
        self.known = known if decimals else None
        self.used: list[tuple[int, Fraction]] = []
        self.decimals = decimals
        self.variable = variable
        self.branch = ""
        """The sign that ± stands for; empty where only one value may be given."""
        self.work = 0
        self.depth = 0

    def branches(self, node: Node) -> list[Value]:
        """The one value of a node, or the two that ± gives it."""
        signs = [sign for part in walk(node) if isinstance(part, Sum) for sign, _ in part.terms]
        spend(len(signs) // 2)
        if "±" not in signs and "∓" not in signs:
            return [self.value(node)]
        if signs.count("±") > 1 and not isinstance(node, Group):
            raise Unreadable(
                "With ± twice, this can be two values or four. List each of them.", node.place
            )
        values = []
        for self.branch in "+-":
            values.append(self.value(node))
        self.branch = ""
        return values

    def entry(self, node: Node) -> Scalar:
        return as_entry(self.value(node), node.place)

    def value(self, node: Node) -> Value:
        if isinstance(node, Number):
            if node.decimal is None:
                return node.value
            self.used.append((node.decimal, self.decimals[node.decimal]))
            return self.decimals[node.decimal]
        if isinstance(node, Name):
            if node.text == "oo":
                raise Unreadable("Infinity can only stand alone, as a bound.", node.place)
            return _named(node.text)
        spend(1)
        if self.known is None:
            return self.compound(node)
        key, start = (id(node), self.branch), len(self.used)
        earlier = self.known.get(key)
        if earlier and all(self.decimals[k] is x for k, x in earlier[1]):
            self.used += earlier[1]
            return earlier[2]
        value = self.compound(node)
        self.known[key] = node, self.used[start:], value
        return value

    def compound(self, node: Node) -> Value:
        try:
            match node:
                case Sum():
                    return self.sum(node)
                case Product():
                    return self.product(node)
                case Group():
                    rows = [[self.value(entry) for entry in row] for row in node.rows]
                    return structures.assemble(node, rows)
                case Power() | Call():
                    return self.nested(node)
        except ZeroDivisionError:
            raise Unreadable(
                "This divides by zero, or is not defined. Check the denominator.", node.place
            ) from None
        raise Unreadable("A multiplicity belongs only in a list of roots. Remove it.", node.place)

    def nested(self, node: Power | Call) -> Value:
        self.depth += 1
        if self.depth > limits.FUNCTION_NESTING:
            what = f"{limits.FUNCTION_NESTING} functions or powers inside one another"
            raise limits.too_large(what, node.place)
        value = self.power(node) if isinstance(node, Power) else self.call(node)
        self.depth -= 1
        return value if isinstance(value, Matrix) else limits.check_value(value, node.place)

    def sum(self, node: Sum) -> Value:
        total: Value | None = None
        for (sign, term), value in zip(node.terms, self.terms(node), strict=True):
            if sign in "±∓" and not self.branch:
                raise Unreadable("± gives two values, and one is expected. Choose one.", term.place)
            if sign == "-" or (sign, self.branch) in (("±", "-"), ("∓", "+")):
                value = -value
            total = value if total is None else self.add(total, value, term.place)
        assert total is not None
        return total

    def terms(self, node: Sum) -> list[Value]:
        """Added to a square matrix, I is the identity and not the imaginary unit."""
        values = [self.value(term) for _, term in node.terms]
        matrix = next(filter(products.is_matrix, values), None)
        if matrix is None or not matrix.is_square:
            return values
        marked = [products.has_identity(term) for _, term in node.terms]
        if any(products.is_matrix(x) for x, has in zip(values, marked, strict=True) if has):
            return values
        return [
            algebra.diag(*[as_entry(x, node.place) / I] * matrix.nrows) if has else x
            for x, has in zip(values, marked, strict=True)
        ]

    def add(self, a: Value, b: Value, place: int) -> Value:
        if isinstance(a, Matrix) and isinstance(b, Matrix) and a.shape == b.shape:
            return Matrix.of(*a.shape, lambda i, j: self.add(a[i, j], b[i, j], place))
        x, y = as_entry(a, place), as_entry(b, place)
        if type(x) is Fraction and isinstance(y, Expr):
            x, y = y, x  # Fraction is slow to give way.
        if (isinstance(x, Expr) and x.divisor) or (isinstance(y, Expr) and y.divisor):
            self.charge(x, y, place)
        spend(2)
        return limits.check_value(x + y, place)

    def product(self, node: Product) -> Value:
        total: Value | None = None
        raised = accompanied = False
        for operator, factor in node.factors:
            value = self.matrix_power(factor) if isinstance(factor, (Power, Call)) else None
            if value is None:
                value = self.value(factor)
                accompanied |= isinstance(value, Matrix) and not products.is_scaling(value)
            else:
                raised = True
            total = value if total is None else self.multiply(total, operator, value, factor.place)
        if raised and not accompanied:
            raise products.undone(node.place)
        assert total is not None
        return total

    def matrix_power(self, factor: Node) -> Value | None:
        """The value of a factor, if it is a power or the inverse of a matrix."""
        node = products.as_power(factor)
        if node is None or not is_list(node.base):
            return None
        base, exponent = self.value(node.base), self.entry(node.exponent)
        if not products.is_matrix(base):
            return None
        if not isinstance(exponent, Fraction) or varies(node.base) or not base.is_square:
            raise products.undone(node.place)
        times = structures.count(abs(exponent), limits.POWER, node.exponent.place)
        if not times:
            return algebra.diag(*[algebra.ONE] * base.nrows)
        step: Value = base if exponent == times else products.inverse(base, node.place)
        return reduce(lambda a, b: self.multiply(a, "*", b, node.place), [step] * times)

    def multiply(self, a: Value, operator: str, b: Value, place: int) -> Value:
        if type(b) is Matrix and products.is_matrix(a) and b.shape != (1, 1) and operator == "*":
            return products.multiplied(
                a,
                b,
                lambda x, y: self.multiply(x, "*", y, place),
                lambda x, y: self.add(x, y, place),
                place,
            )
        if isinstance(a, Matrix) and a.shape != (1, 1):
            scale = as_entry(b, place)
            return a.map(lambda x: self.multiply(x, operator, scale, place))
        x = as_entry(a, place)
        if isinstance(b, Matrix) and b.shape != (1, 1) and operator == "*":
            return b.map(lambda y: self.multiply(x, operator, y, place))
        y = as_entry(b, place)
        self.charge(x, y, place)
        if operator == "*":
            x, y = (y, x) if type(x) is Fraction else (x, y)  # Fraction is slow to give way.
            return limits.check_value(x * y, place)
        if not y:
            raise Unreadable("This divides by zero. Check the denominator.", place)
        limits.check_divisor(y, place)
        return limits.check_value(x / y, place)

    def charge(self, x: Scalar, y: Scalar, place: int) -> None:
        pairs = limits.length(x) * limits.length(y)
        if pairs > 3 * limits.TERMS:
            raise limits.too_large(f"{limits.TERMS} terms when multiplied out", place)
        self.spend(pairs, place)

    def spend(self, work: int, place: int) -> None:
        self.work += work
        if self.work > limits.WORK:
            raise limits.too_large(f"{limits.WORK} multiplications", place)

    def power(self, node: Power) -> Scalar:
        exponent, place = self.entry(node.exponent), node.exponent.place
        if isinstance(node.base, Name) and node.base.text in ("e", "E"):
            limits.check_exponent(exponent, place)
            return algebra.exp(exponent)
        if products.is_matrix(value := self.value(node.base)):
            raise products.undone(node.place)
        base = as_entry(value, node.base.place)
        if not isinstance(exponent, Fraction) or exponent.denominator > 2:
            if base:
                self.charge(exponent, base, place)
                limits.check_exponent(exponent * algebra.log(base), place)
            return algebra.power(base, exponent)
        limits.check_power(base, exponent, place)
        if exponent.denominator == 2:
            base = algebra.sqrt(base)
        if isinstance(base, Fraction) or not exponent:
            return base**exponent.numerator
        total: Value = base
        for _ in range(abs(exponent.numerator) - 1):
            total = self.multiply(total, "*", base, place)
        return as_entry(
            total if exponent > 0 else self.multiply(algebra.ONE, "/", total, place), place
        )

    def call(self, node: Call) -> Value:
        if (side := {"max": 1, "min": -1}.get(node.function)) and node.arguments:
            values = map(self.entry, node.arguments)
            return reduce(lambda a, b: (a + b + side * algebra.absolute(a - b)) / 2, values)
        name, place = node.function, node.place
        if name == "inv":
            raise products.undone(place)
        arguments = [self.value(argument) for argument in node.arguments]
        if name in STRUCTURES or name == "adjoint":
            value = structures.build(name, arguments, self.variable, place)
            self.spend(len(structures.as_matrix(value).entries), place)
            return value
        match name, [as_entry(argument, place) for argument in arguments]:
            case "rational", [top, bottom]:
                return self.multiply(top, "/", bottom, place)
            case ("delta", [x, Fraction() as order]) | ("delta", [Fraction() as order, x]):
                return algebra.impulse(x, structures.count(order, limits.IMPULSE_ORDER, place))
            case "abs", [x] if self.from_zero and (rate := _rate(x, self.variable)):
                return x if rate > 0 else -x
            case "step", [x, Fraction()]:
                return algebra.step(x)
            case _, [x] if name in _FUNCTIONS:
                if name in _EXPONENTIAL:
                    limits.check_exponent(x, place)
                else:
                    self.charge(x, x, place)
                return _FUNCTIONS[name](x)
        raise Unreadable(f"{name} has the wrong number of arguments. Check its commas.", place)
