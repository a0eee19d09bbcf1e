"""The output of a system that is one integral, worked out for a pulse or another simple input."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from eigensheet.algebra import Poly, Scalar
from eigensheet.generator.operators.formula import Formula, Node
from eigensheet.generator.operators.witnesses import Input

MOST_DEGREE = 4
"""Of an integrand. A higher one would not fit a line."""


@dataclass(frozen=True)
class Piece:
    """A range on which the input, and so the integrand, is one polynomial."""

    low: Fraction
    high: Fraction
    input: Poly
    integrand: Poly

    @property
    def antiderivative(self) -> Poly:
        terms = (c / (k + 1) for k, c in enumerate(self.integrand.coefficients))
        return Poly([0, *terms], self.integrand.var)

    @property
    def value(self) -> Scalar:
        F = self.antiderivative
        difference: Scalar = F(self.high) - F(self.low)
        return difference


def _polynomial(node: Node, names: dict[str, Poly], var: str) -> Poly:
    """Raises ValueError if it is none. In `names`, "u" stands for the input at the variable."""
    if node.op == "number":
        return Poly([node.value], var)
    if node.op in names and (node.op != "u" or (node.parts == (Node(var),) and not node.text)):
        return names[node.op]
    match node.op, [_polynomial(part, names, var) for part in node.parts]:
        case "neg", [a]:
            return -a
        case "+", [a, b]:
            return a + b
        case "-", [a, b]:
            return a - b
        case "*", [a, b]:
            return a * b
        case "/", [a, b] if b.degree == 0:
            return a // b
        case "^", [a, b] if powers := [n for n in range(MOST_DEGREE + 1) if not b - n]:
            return a ** powers[0]
    raise ValueError("it is no polynomial")


def _input_at(u: Input, x: Fraction, var: str) -> Poly:
    """The polynomial that the input follows around x."""
    shifted = Poly.variable(var) - Fraction(u.centre)
    if u.power:
        return shifted**u.power * u.height + u.level
    slope = 1 if x < u.centre else -1
    return (shifted * slope + 1) * (u.height if abs(x - u.centre) < 1 else 0) + u.level


def flanks(u: Input, var: str) -> list[Piece]:
    """The two straight sides of a pulse."""
    starts = (Fraction(u.centre) - 1, Fraction(u.centre))
    sides = [_input_at(u, a + Fraction(1, 2), var) for a in starts]
    return [Piece(a, a + 1, side, side) for a, side in zip(starts, sides, strict=True)]


def _pieces(formula: Formula, u: Input, time: Fraction) -> list[Piece]:
    body, variable, *limits = formula.tree.parts
    var = variable.op
    now = {formula.time: Poly([time], var)}
    corners = [Fraction(u.centre) + k for k in (-1, 0, 1)] if u.height and not u.power else []
    finite = [Fraction(str(_polynomial(x, now, var)[0])) for x in limits if not x.is_infinite]
    far = 1 + max(map(abs, [*finite, *corners, Fraction(0)]))
    low, high = (
        (far if x.op == "inf" else -far) if x.is_infinite else finite.pop(0) for x in limits
    )
    found = []
    for a, b in pairwise([low, *(x for x in corners if low < x < high), high]):
        here = _input_at(u, (a + b) / 2, var)
        integrand = _polynomial(body, {**now, var: Poly.variable(var), "u": here}, var)
        if a > b or integrand.degree > MOST_DEGREE or (integrand and far in (abs(a), abs(b))):
            raise ValueError("it is not worked out in a line")
        if integrand and a < b:
            found.append(Piece(a, b, here, integrand))
    return found


def pieces(formula: Formula, u: Input, time: float) -> list[Piece]:
    """The ranges that add to the output at this time, from left to right.

    Empty if there is none, or if the output is not an integral of polynomials over finite ranges.
    """
    try:
        return _pieces(formula, u, Fraction(time)) if formula.tree.op == "integral" else []
    except ValueError:
        return []


def area(found: list[Piece], u: Input) -> tuple[Scalar, Fraction] | None:
    """A constant and the area of the pulse or its half, if the integral is just their product."""
    if not found or u.power or u.level or any(p.high - p.low != 1 or not p.input for p in found):
        return None
    factor = found[0].integrand // found[0].input
    if factor.degree or any(p.integrand != factor * p.input for p in found):
        return None
    return factor[0] * u.height, Fraction(len(found), 2)
