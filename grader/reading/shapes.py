"""An answer's tree, evaluated into the structure that its kind asks for."""

from __future__ import annotations

import re
from typing import Any, Literal

from eigensheet.algebra import Matrix, Scalar, column, hstack
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import limits
from eigensheet.grader.reading.errors import Unreadable, ambiguous
from eigensheet.grader.reading.evaluation import Evaluator
from eigensheet.grader.reading.products import has_identity
from eigensheet.grader.reading.structures import as_matrix, as_vector
from eigensheet.grader.reading.tree import (
    Call,
    Group,
    Name,
    Node,
    Number,
    Repeat,
    is_list,
    spell,
    walk,
)

Layout = Literal["matrix", "listed", "nested"]

_COUNTED = re.compile(
    r"(?P<root>-?[\d.]+|\([^()]*\))\*(?P<times>[2-9])|(?P<count>[2-9])\*\((?P<value>-[\d.]+)\)"
)


def shaped(tree: Group, kind: Kind, evaluator: Evaluator) -> Any:
    """The structure of `kind`, with every entry a Scalar."""
    node = _unwrapped(tree)
    if kind.shape == "scalar":
        return _scalar(node, evaluator)
    if kind.shape == "multiset":
        values = _multiset(node, evaluator)
        limits.check_size(len(values), 1, node.place)
        return tuple(values)
    if kind.shape == "vector":
        return as_vector(evaluator.value(node), node.place)
    if kind.shape == "vectors":
        return _vectors(node, evaluator)
    _refuse_two_matrices(tree)
    value = evaluator.value(node)
    bracketed = isinstance(tree.entries[0], Group)
    if (
        not isinstance(value, Matrix)
        and not bracketed
        and (kind.entries == "number" or has_identity(node))
    ):
        _refuse_identity(node)
    return as_matrix(value)


def layout(tree: Node) -> Layout:
    """How several vectors were written: as a matrix, as a list, or in a way that can be either."""
    node = _unwrapped(tree)
    if isinstance(node, Call) and node.function == "span":
        return "listed"
    if not isinstance(node, Group) or not all(map(_is_vector_term, node.entries)):
        return "listed" if "±" in spell(node) else "matrix"
    inner = {x.opener if isinstance(x, Group) and len(x.rows) == 1 else "?" for x in node.entries}
    stacked = len(node.rows) > 1
    if inner == {"["} and stacked:
        return "matrix" if node.opener == "[" else "listed" if node.opener else "nested"
    return "nested" if inner == {node.opener} and node.opener in "[{" else "listed"


def _unwrapped(node: Node) -> Node:
    while isinstance(node, Group) and len(node.entries) == 1:
        node = node.entries[0]
    return node


def _is_vector_term(node: Node) -> bool:
    return any(map(is_list, walk(node)))


def _scalar(node: Node, evaluator: Evaluator) -> Scalar:
    if isinstance(node, Group) and len(node.entries) > 1:
        raise Unreadable(
            "One value is expected, and this is a list. Write it as one expression, on one line.",
            node.entries[1].place,
        )
    return evaluator.entry(node)


def _refuse_two_matrices(tree: Group) -> None:
    """Outside brackets, [1 2; 3 4] [5 6; 7 8] can be a product, two answers or two blocks."""
    wide = [x for x in tree.entries if isinstance(x, Group) and 1 < len(x.rows) < len(x.entries)]
    if len(wide) > 1:
        raise Unreadable("A second matrix starts here. Give one, worked out.", wide[1].place)


def _refuse_identity(node: Node) -> None:
    for part in walk(node):
        if isinstance(part, Name) and part.text == "I":
            raise Unreadable(
                "I can be the identity matrix or the imaginary unit. Type eye(n) with the size"
                " for n, or j.",
                part.place,
            )


def _multiset(node: Node, evaluator: Evaluator) -> list[Scalar]:
    if isinstance(node, Repeat):
        values = _multiset(node.value, evaluator)
        limits.check_size(len(values) * node.times, 1, node.place)
        return values * node.times
    if isinstance(node, Group):
        _refuse_table(node)
        _refuse_index(node)
        return [x for entry in node.entries for x in _multiset(entry, evaluator)]
    if counted := _COUNTED.fullmatch(spell(node)):
        root, times = counted["root"] or counted["value"], counted["times"] or counted["count"]
        raise ambiguous(f"{root} (multiplicity {times})", "one number, the product", node.place)
    branches = evaluator.branches(node)
    if len(branches) > 1 and _is_vector_term(node):
        raise Unreadable("Multiply the factor into the list, or write out the ±.", node.place)
    return [x for value in branches for x in as_vector(value, node.place)]


def _refuse_index(group: Group) -> None:
    """R prints [1] before a list."""
    if len(group.entries) > 1 and not group.opener and spell(group.entries[0]) == "[1]":
        raise Unreadable("Remove this [1], or its brackets if it is a value.", group.place)


def _refuse_table(group: Group) -> None:
    """A pasted diagonal matrix of eigenvalues must not be read as a list with many zeros."""
    rows = [row[0].entries if isinstance(row[0], Group) else row for row in group.rows]
    if len(group.rows) == 1:
        rows = [x.entries if isinstance(x, Group) else [x] for x in group.entries]
    zeros = any(isinstance(x, Number) and not x.value for row in rows for x in row)
    # (-3, 2), (1, 1) can be values with their multiplicities, or points of the plane.
    pairs = all(isinstance(x, Group) and len(x.entries) == 2 for x in group.entries)
    pairs = pairs and not any(isinstance(x, Name) for x in walk(group))
    if len(rows) > 1 and min(map(len, rows)) > 1 and (zeros or pairs or group.opener == "["):
        raise Unreadable(
            "This is a matrix, and a list is expected. Give only the values, with commas between.",
            group.place,
        )


def _vectors(node: Node, evaluator: Evaluator) -> Matrix:
    items: list[Node] = [node]
    if isinstance(node, Call) and node.function == "span":
        inside = Group(node.place, "(", (node.arguments,))
        return _vectors(_unwrapped(inside), evaluator)
    is_vectors = isinstance(node, Group) and all(map(_is_vector_term, node.entries))
    if isinstance(node, Group) and is_vectors and layout(node) == "listed":
        items = node.entries
    blocks = []
    for item in items:
        for value in evaluator.branches(item):
            matrix = as_matrix(value)
            blocks.append(column(matrix.entries) if matrix.nrows == 1 else matrix)
            if blocks[-1].nrows != blocks[0].nrows:
                raise Unreadable("The vectors differ in length. Check their entries.", item.place)
    if blocks[0].nrows == 1 and len(blocks) > 1:
        raise Unreadable("Vectors are expected, such as [1; 2], [3; 4].", node.place)
    limits.check_size(blocks[0].nrows, sum(block.ncols for block in blocks), node.place)
    return hstack(*blocks)
