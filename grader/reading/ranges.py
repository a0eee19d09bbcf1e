"""A tree of conditions to the set of values that meet them."""

from __future__ import annotations

from functools import reduce
from operator import and_, or_

from eigensheet import algebra
from eigensheet.algebra import Interval, IntervalSet, RatFunc, Scalar
from eigensheet.grader.reading.errors import Unreadable, ambiguous
from eigensheet.grader.reading.evaluation import Evaluator
from eigensheet.grader.reading.structures import as_entry
from eigensheet.grader.reading.tree import Call, Name, Node, Sum, varies

SIGNS = {"<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}, "=": {0}, "!=": {-1, 1}}
_DEGREE = 2


def solution_set(node: Node, evaluator: Evaluator) -> IntervalSet:
    assert isinstance(node, Call)
    if node.function in SIGNS:
        return _compared(*node.arguments, signs=SIGNS[node.function], evaluator=evaluator)
    parts = [solution_set(part, evaluator) for part in node.arguments]
    if node.function == "reals":
        return _everything(True, evaluator)
    if node.function == "not":
        return ~parts[0]
    if node.function == "or":
        return reduce(or_, parts)
    common = reduce(and_, parts)
    if common.intervals:
        return common
    if not all(part.intervals for part in parts):
        return common if node.function == "and" else reduce(or_, parts)
    if node.function == "and":
        raise ambiguous("none", algebra.typed(_meant(node, parts, evaluator)), node.place)
    # A comma means "and" in k > 0, k < 6, and "or" in k < -2, k > 3, where nothing is in common.
    if any((a & b).intervals for n, a in enumerate(parts) for b in parts[:n]):
        raise Unreadable('These commas can mean "and" or "or". Use the words.', node.place)
    return reduce(or_, parts)


def _meant(node: Call, parts: list[IntervalSet], evaluator: Evaluator) -> IntervalSet:
    """Of conditions that nothing meets: "and" stands for "or", or 5 < k < 3 for 3 < k < 5."""
    links = [link for link in node.arguments if isinstance(link, Call) and link.function in SIGNS]
    if len(links) == len(parts) == 2 and links[0].arguments[1] is links[1].arguments[0]:
        turned = [
            _compared(*link.arguments[::-1], signs=SIGNS[link.function], evaluator=evaluator)
            for link in links
        ]
        if (swapped := reduce(and_, turned)).intervals:
            return swapped
    return reduce(or_, parts)


def _everything(holds: bool, evaluator: Evaluator) -> IntervalSet:
    return IntervalSet((Interval(),) if holds else (), evaluator.variable)


def infinity(node: Node) -> int:
    if isinstance(node, Sum) and len(node.terms) == 1:
        sign, term = node.terms[0]
        return infinity(term) * {"+": 1, "-": -1}.get(sign, 0)
    return int(isinstance(node, Name) and node.text == "oo")


def _compared(left: Node, right: Node, *, signs: set[int], evaluator: Evaluator) -> IntervalSet:
    """Where the sign of left - right is one of `signs`."""
    if side := infinity(left) - infinity(right):
        return _everything(side in signs, evaluator)
    if _is_absolute(right) and not _is_absolute(left):
        return _compared(right, left, signs={-sign for sign in signs}, evaluator=evaluator)
    bounds = [as_entry(value, right.place) for value in evaluator.branches(right)]
    if len(bounds) > 1 and signs not in ({0}, {-1, 1}):
        raise Unreadable("With ± this bound is two numbers. Write each inequality.", right.place)
    parts = [_bounded(left, bound, signs, evaluator) for bound in bounds]
    return reduce(or_ if signs == {0} else and_, parts)


def _is_absolute(node: Node) -> bool:
    return isinstance(node, Call) and node.function == "abs" and varies(node)


def _bounded(left: Node, bound: Scalar, signs: set[int], evaluator: Evaluator) -> IntervalSet:
    def where(x: Scalar, signs: set[int]) -> IntervalSet:
        return _where(x, signs, evaluator.variable, left.place)

    if not (isinstance(left, Call) and _is_absolute(left) and len(left.arguments) == 1):
        return where(evaluator.entry(left) - bound, signs)
    inside = evaluator.entry(left.arguments[0])
    positive = where(inside, {0, 1}) & where(inside - bound, signs)
    return positive | (where(inside, {-1}) & where(-inside - bound, signs))


def _where(x: Scalar, signs: set[int], variable: str, place: int) -> IntervalSet:
    parts = algebra.as_quotient(x, variable)
    if (
        parts is None
        or max(part.degree for part in parts) > _DEGREE
        or algebra.variables_in(x) - {variable}
    ):
        raise Unreadable(f"Solve this for {variable}, as in 0 < {variable} < 6.", place)
    top, bottom = parts
    if any(algebra.imag(c) for c in (*top.coefficients, *bottom.coefficients)):
        raise Unreadable("The bounds of a range must be real numbers.", place)
    if (top.degree, bottom.degree) != (1, 0):
        return algebra.where(RatFunc(top, bottom), signs)
    end = -top[0] / top[1]
    slope = algebra.sign(top[1] / bottom[0])
    closed = 0 in signs
    pieces = [Interval(None, end, False, closed)] * (-slope in signs)
    pieces += [Interval(end, None, closed, False)] * (slope in signs)
    return IntervalSet(tuple(pieces or [Interval(end, end, True, True)]), variable)
