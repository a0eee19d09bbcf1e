"""Simple inputs that refute a property, found by trying them. Where none does, nothing follows."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import product

from eigensheet.generator.operators.formula import Formula, Node

HORIZON = 16
"""An infinite range is cut this far from 0, if what lies beyond is negligible."""
GAP = 0.02
"""Outputs differ if they are this far apart, relative to their size: well above any error here."""
_GAUSS = ((0.5 - math.sqrt(0.15), 5 / 18), (0.5, 4 / 9), (0.5 + math.sqrt(0.15), 5 / 18))
_CONSTANTS = {"pi": math.pi, "e": math.e, "inf": math.inf}
_OPERATIONS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "tanh", "exp", "log", "sqrt")},
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"^": math.pow, "neg": operator.neg, "abs": abs, "max": max, "min": min},
    "sign": lambda x: (x > 0) - (x < 0),
    "step": lambda x: float(x >= 0),
    "sat": lambda x: max(-1, min(1, x)),
}


@dataclass(frozen=True)
class Input:
    """level + height * shape(t - centre). The shape is a power, or with 0 a triangular pulse."""

    level: int = 0
    height: int = 0
    centre: float = 0
    power: int = 0

    def __call__(self, t: float, order: int = 0) -> float:
        x, level = t - self.centre, 0 if order else self.level
        if self.power:
            return level + self.height * math.perm(self.power, order) * x ** max(
                self.power - order, 0
            )
        if order and self.height and (order > 1 or x in (-1, 0, 1)):
            raise ValueError("the pulse has a corner")
        shape = -math.copysign(abs(x) < 1, x) if order else max(0, 1 - abs(x))
        return level + self.height * shape


@dataclass(frozen=True)
class Witness:
    """Two inputs, and the output for each at its time."""

    inputs: tuple[Input, Input]
    times: tuple[float, float]
    outputs: tuple[float, float]
    factor: int = 1
    """The second output would be this multiple of the first, if the property held."""


def _accumulated(node: Node, u: Input, at: Mapping[str, float], is_discrete: bool) -> float:
    def body(x: float) -> float:
        return _value(node.parts[0], u, {**at, node.parts[1].op: x}, is_discrete)

    ends = [_value(limit, u, at, is_discrete) for limit in node.parts[2:]]
    for i, end in enumerate(ends):
        if math.isinf(end):
            ends[i] = math.copysign(HORIZON, end)
            if any(abs(body(ends[i] * k + j)) > 1e-4 for k, j in ((1, 0), (1, 1), (2, 1))):
                raise ValueError("it may not converge")
    low, high = ends
    if abs(high - low) > 4 * HORIZON:
        raise ValueError("the range is too long")
    if is_discrete:
        return sum(map(body, range(math.ceil(low), math.floor(high) + 1)))
    count = math.ceil(2 * abs(high - low)) or 1
    width = (high - low) / count
    return width * sum(w * body(low + (k + x) * width) for k in range(count) for x, w in _GAUSS)


def _value(node: Node, u: Input, at: Mapping[str, float], is_discrete: bool) -> float:
    if node.op in ("integral", "sum"):
        return _accumulated(node, u, at, is_discrete)
    if not node.parts:
        return float(node.text) if node.text else at.get(node.op, _CONSTANTS.get(node.op, 0))
    values = [_value(part, u, at, is_discrete) for part in node.parts]
    if node.op != "u":
        return _OPERATIONS[node.op](*values)
    if is_discrete and values[0] % 1:
        raise ValueError("a sequence has whole indices")
    return u(values[0], len(node.text))


def _trials(
    name: str, times: list[float], reach: list[int]
) -> Iterator[tuple[Input, Input, float, float, int]]:
    """Two inputs, a time for each, and the factor; the simplest first."""
    pulses = [Input(0, 1, centre) for centre in (0, 1, -1)]
    plain = [Input(1), Input(0, 1, 0, 1), *pulses, Input(0, 1, 0, 2), Input(2, 1, 0, 2)]
    if name == "linear":
        for factor, u, t in product((2, -1, 10, 1000), plain, times):
            yield u, replace(u, level=factor * u.level, height=factor * u.height), t, t, factor
    elif name == "time_invariant":
        delays = [1, *(t for t in times if t % 1)]
        for delay, u, t in product(delays, plain, (*times, *reach)):
            yield u, replace(u, centre=u.centre + delay), t, t + delay, 1
    else:
        for (level, height), t, lead in product(((0, 1), (1, 1), (0, -1)), times, (*times, *reach)):
            if lead >= 1 or (lead <= -1 and name == "memoryless"):
                yield Input(level), Input(level, height, t + lead), t, t, 1
        for power, t in product((1, 2, 3), times) if name == "memoryless" else ():
            yield Input(), Input(0, 1, t, power), t, t, 1


def refuted(formula: Formula, name: str) -> Witness | None:
    @cache
    def output(u: Input, t: float) -> float:
        try:
            return _value(formula.tree, u, {formula.time: t}, formula.is_discrete)
        except (ArithmeticError, ValueError):
            return math.nan

    numbers = [math.ceil(node.value) for node in formula.tree if node.op == "number"]
    reach = [sign * x for x in numbers if 3 < x < 10**6 for sign in (1, -1)] + [4, -4, 6, -6]
    times: list[float] = [0, 1, -1, 2, -2, 3, -3, *[0.25, 0.125] * (not formula.is_discrete)]
    for first, second, t, later, factor in _trials(name, times, reach):
        a, b = output(first, t), output(second, later)
        if abs(b - factor * a) > max(GAP * max(abs(b), abs(factor * a)), 1e-4):
            return Witness((first, second), (t, later), (a, b), factor)
    return None
