"""Conditions on several letters, which are kept as they were typed and not solved."""

from __future__ import annotations

import re
from typing import Any

from eigensheet.algebra.regions.region import (
    EVERYWHERE,
    NOWHERE,
    Comparison,
    Condition,
    Region,
    all_of,
    any_of,
)
from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.conditions import RELATIONS, RangeParser
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.evaluation import Evaluator
from eigensheet.grader.reading.ranges import SIGNS, infinity
from eigensheet.grader.reading.source import Source
from eigensheet.grader.reading.structures import as_entry
from eigensheet.grader.reading.tokens import Token
from eigensheet.grader.reading.tree import Call, Name, Node

_PROVISO = re.compile(
    r",? (?:with|where|for|if|when|provided(?: that)?) (?=[-\d(|]|\w{1,8} ?[<>≤≥≠∈,]|\w{1,8} in )"
)


def with_provisos_joined(source: Source) -> Source:
    """In 0 < b < a for a < 9, the word adds a condition."""
    first = re.search("[<>≤≥]", source.text)
    start = first.start() if first else len(source.text)
    return source.sub(_PROVISO, lambda m: " and " if m.start() > start else source.group(m))


class RegionParser(RangeParser):
    """Also reads a, b > 0, an interval for any one letter, and chains of any length."""

    longest_chain = None

    def __init__(self, tokens: list[Token], kind: Kind) -> None:
        super().__init__(tokens, kind)
        self.letters = (kind.variable, *kind.parameters)
        self.is_named = len(self.letters) == 1
        """Whether it is known which letter an interval is for."""

    def condition(self, *, excluded: bool = False) -> Node:
        count = 0
        while self.is_letter(2 * count) and self.peek(2 * count + 1).type in (",", "&"):
            count += 1
        if not self.is_letter(2 * count) or self.peek(2 * count + 1).type not in (*RELATIONS, "∈"):
            return super().condition(excluded=excluded)
        others = [Name(self.peek(2 * i).place, self.peek(2 * i).text) for i in range(count)]
        for _ in range(2 * count):
            self.take()
        last = self.variable = Name(self.token.place, self.token.text)
        self.is_named = len(self.letters) == 1 or self.peek(1).type in ("∈", "=")
        node = super().condition(excluded=excluded)
        copies = [_renamed(node, last, other) for other in others]
        return Call(node.place, "and", (*copies, node)) if copies else node

    def is_letter(self, ahead: int) -> bool:
        return self.peek(ahead).type == "name" and self.peek(ahead).text in self.letters

    def set(self) -> Node:
        if not self.is_named and self.token.text != "reals":
            example = f"{self.letters[0]} in (0, 6)"
            raise Unreadable(f"Say which letter this is for, as in {example}.", self.token.place)
        return super().set()


def _renamed(node: Node, old: Name, new: Name) -> Node:
    if isinstance(node, Call):
        return Call(node.place, node.function, tuple(_renamed(x, old, new) for x in node.arguments))
    return new if node == old else node


def region_of(node: Node, evaluator: Evaluator) -> Region:
    return all_of(_condition(node, evaluator))


def _condition(node: Node, evaluator: Evaluator) -> Condition:
    assert isinstance(node, Call)
    if node.function == "reals":
        return EVERYWHERE
    if node.function not in SIGNS:
        word: Any = node.function
        parts = tuple(_condition(part, evaluator) for part in node.arguments)
        return all_of(*parts) if word == "and" else Region(word, parts)
    left, right = node.arguments
    if side := infinity(left) - infinity(right):
        return EVERYWHERE if (1 if side > 0 else -1) in SIGNS[node.function] else NOWHERE
    bounds = [as_entry(value, right.place) for value in evaluator.branches(right)]
    if len(bounds) > 1 and node.function not in ("=", "!="):
        raise Unreadable("With ± this bound is two numbers. Write each inequality.", right.place)
    links = [Comparison(evaluator.entry(left), node.function, bound) for bound in bounds]
    return links[0] if len(links) == 1 else (any_of if node.function == "=" else all_of)(*links)
