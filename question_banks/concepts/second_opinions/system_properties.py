"""Tries each definition on smooth inputs, over a grid of times."""

from collections.abc import Iterator
from typing import Any

import numpy as np

NODES, WEIGHTS = np.polynomial.legendre.leggauss(200)
NUMPY = {"+": "add", "-": "subtract", "*": "multiply", "/": "divide", "^": "power"}
NUMPY |= {"neg": "negative", "max": "maximum", "min": "minimum"}
OTHERS = {"step": lambda x: np.heaviside(x, 1), "sat": lambda x: np.clip(x, -1, 1)}


def value(node: Any, u: Any, at: Any) -> Any:
    if node.op in ("integral", "sum"):
        body, variable, *limits = node.parts
        low, high = (np.clip(value(limit, u, at), -30, 30) for limit in limits)
        if node.op == "sum":
            return sum(value(body, u, at | {variable.op: j}) for j in np.arange(low, high + 1))
        points = (low + high + (high - low) * NODES) / 2
        return np.sum(WEIGHTS * value(body, u, at | {variable.op: points})) * (high - low) / 2
    if not node.parts:
        return (
            float(node.text)
            if node.text
            else {"pi": np.pi, "e": np.e, "inf": np.inf, **at}[node.op]
        )
    parts = [value(part, u, at) for part in node.parts]
    if node.op == "u":
        return (u(parts[0]) - u(parts[0] - 1e-5)) / 1e-5 if node.text else u(parts[0])
    return (OTHERS.get(node.op) or getattr(np, NUMPY.get(node.op, node.op)))(*parts)


def judge(given: Any, answer: Any) -> Iterator[bool]:
    def y(u: Any, t: float) -> Any:
        return value(given.system.tree, u, {given.system.time: t})

    def f(t: Any) -> Any:
        return (1 + 5 * np.sin(t + 0.3)) * np.exp(-(t**2) / 30)

    def g(t: Any) -> Any:
        return 9 * np.cos(0.7 * t) * np.exp(-(t**2) / 30)

    def pairs(t: float) -> Iterator[tuple[Any, Any]]:
        yield y(lambda s: f(s) - 2 * g(s), t), y(f, t) - 2 * y(g, t)
        yield y(lambda s: f(s - 1), t + 1), y(f, t)
        yield y(lambda s: f(s) + g(s) * np.maximum(s - t, 0), t), y(f, t)
        yield y(lambda s: f(s) + g(s) * (s - t), t), y(f, t)

    found = np.array([list(pairs(t)) for t in (-4.0, -2.0, -1.0, 0.0, 1.0, 3.0, 5.0)])
    holds = np.isclose(found[..., 0], found[..., 1], atol=1e-4).all(axis=0)
    yield list(holds) == [answer.linear, answer.time_invariant, answer.causal, answer.memoryless]
