"""Properties that the form of a formula proves. Where a proof fails, nothing follows."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction

from eigensheet.generator.operators.formula import VARIABLES, Formula, Node

Affine = dict[str, Fraction]
"""The coefficient of each variable, with the constant under ""."""


def _combined(*terms: tuple[Fraction | int, Affine]) -> Affine:
    names = {name for _, form in terms for name in form}
    found = {x: Fraction(sum(c * form.get(x, 0) for c, form in terms)) for x in names}
    return {name: c for name, c in found.items() if c}


def affine(node: Node) -> Affine | None:
    if node.op == "number":
        return _combined((1, {"": node.value}))
    if node.op in VARIABLES:
        return {node.op: Fraction(1)}
    if node.op == "pi":
        return {"": Fraction(math.pi)}
    forms = [form for part in node.parts if (form := affine(part)) is not None]
    if len(forms) < len(node.parts):
        return None
    match node.op, forms:
        case "neg", [a]:
            return _combined((-1, a))
        case "+" | "-", [a, b]:
            return _combined((1, a), (1 if node.op == "+" else -1, b))
        case "*", [a, b] if set(a) <= {""}:
            return _combined((a.get("", 0), b))
        case "*" | "/", [a, b] if set(b) == {""}:
            return _combined((b[""] if node.op == "*" else 1 / b[""], a))
    return None


def _is_linear(node: Node) -> bool:
    driven = [part for part in node.parts if part.has_input]
    if node.op == "u":
        return not driven
    if node.op in ("+", "-", "neg"):
        return all(map(_is_linear, node.parts))
    if node.op == "*" or (node.op in ("/", "integral", "sum") and node.parts[0].has_input):
        return len(driven) == 1 and _is_linear(driven[0])
    return node.op == "number" and not node.value


def _drift(node: Node, speeds: Mapping[str, int]) -> Fraction | None:
    form = affine(node)
    return (
        None if form is None else sum((c * speeds.get(x, 0) for x, c in form.items()), Fraction(0))
    )


def _is_steady(node: Node, speeds: Mapping[str, int]) -> bool:
    """Whether it is unchanged when the input is delayed, and each variable moves at its speed."""
    if node.op == "u":
        return _drift(node.parts[0], speeds) == 1
    if node.op in ("integral", "sum"):
        body, variable, *limits = node.parts
        return any(
            all(x.is_infinite or _drift(x, speeds) == speed for x in limits)
            and _is_steady(body, {**speeds, variable.op: speed})
            for speed in (1, 0, -1)
        )
    if (drift := _drift(node, speeds)) is not None:
        return not drift
    return all(_is_steady(part, speeds) for part in node.parts)


def _is_never_negative(node: Node) -> bool:
    is_square = node.op == "^" and node.parts[1].op == "number" and not node.parts[1].value % 2
    return is_square or node.op in ("abs", "number", "exp", "sqrt")


def _bound(node: Node) -> Affine | None:
    """An affine form that is never less than the node."""
    if node.op == "neg" and node.parts[0].op == "abs":
        return affine(node.parts[0].parts[0])
    if (form := affine(node)) is None and node.op == "-" and _is_never_negative(node.parts[1]):
        return _bound(node.parts[0])
    return form


def _latest(node: Node, around: Node | None = None) -> Iterator[Affine | None]:
    """Times among which is the last one at which the input is read. None stands for any time."""
    if node.op == "u":
        form = _bound(node.parts[0])
        if form is None or around is None or around.parts[1].op not in form:
            yield form
        else:
            slope = form.pop(around.parts[1].op)
            near, far = around.parts[2:][:: 1 if slope > 0 else -1]
            # A sum is empty where its limits cross, but an integral runs backwards.
            is_open = near.is_infinite and (near.op == "neg") == (slope > 0)
            for limit in (far,) if is_open or around.op == "sum" else (near, far):
                end = affine(limit)
                yield None if end is None else _combined((1, form), (slope, end))
    for part in node.parts:
        yield from _latest(part, node if node.op in ("integral", "sum") else around)


def proved(formula: Formula) -> dict[str, bool]:
    tree, now = formula.tree, {formula.time: Fraction(1)}
    leads = [None if at is None else _combined((1, at), (-1, now)) for at in _latest(tree)]
    reads = [node for node in tree if node.op == "u"]
    return {
        "linear": _is_linear(tree),
        "time_invariant": _is_steady(tree, {formula.time: 1}),
        "causal": all(x is not None and set(x) <= {""} and x.get("", 0) <= 0 for x in leads),
        "memoryless": all(affine(x.parts[0]) == now and not x.text for x in reads),
    }
