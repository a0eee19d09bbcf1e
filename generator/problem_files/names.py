"""The one set of names of a problem: drawn, computed, and each field that is asked."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from eigensheet.algebra import Matrix, sympy_text
from eigensheet.generator.problem_files.formulas import VARIABLES, WORD, Formula, formula
from eigensheet.generator.problem_files.inexact import as_inexact, in_rationals, is_inexact

INSERT = re.compile(r"<<(.*?)>>", re.DOTALL)
"""A value in a text."""


@dataclass(frozen=True, eq=False)
class Known:
    """One meaning of a name, with the value that it has in the key."""

    name: str
    value: Any
    roots: frozenset[str] = frozenset()
    """The asked fields that it rests on. A field is among its own."""
    letter: str = ""
    """The part that asks for it, if it is a field."""


def roots_of(used: Iterable[Known]) -> frozenset[str]:
    return frozenset(root for known in used for root in known.roots)


class Reader:
    """Evaluates formulas, and notes which names they use."""

    def __init__(
        self,
        known: Mapping[str, Known],
        letters: Collection[str] = (),
        changed: Mapping[Known, Any] | None = None,
    ) -> None:
        self.known, self.letters = known, (*VARIABLES, *letters)
        self.changed = changed or {}
        """The values that a student's own answers put in place of the key's."""
        self.used: dict[Known, None] = {}

    def __getitem__(self, name: str) -> Any:
        known = self.known[name]
        self.used[known] = None
        return self.changed.get(known, known.value)

    def formula(self, text: str, letters: Collection[str] = ()) -> Formula:
        return formula(text, self.known, (*self.letters, *letters))

    def value(self, text: str, letters: Collection[str] = ()) -> Any:
        value = self.unrounded(text, letters)
        sources = (self[name] for name in self.formula(text, letters).names)
        return as_inexact(value) if is_inexact(sources) else value

    def unrounded(self, text: str, letters: Collection[str] = ()) -> Any:
        """The names are rounded and the result is not, so that A - BK keeps its structure."""
        parsed = self.formula(text, letters)
        return parsed({name: in_rationals(self[name]) for name in parsed.names})

    def written_into(self, text: str) -> str:
        """For what is no formula, such as an equation or a range: each name becomes its value."""

        def written(word: re.Match[str]) -> str:
            if word[0] not in self.known:
                return word[0]
            value = in_rationals(self[word[0]])
            if isinstance(value, Matrix) and value.shape == (1, 1):
                value = value[0, 0]
            plain, is_set_off = sympy_text(value), not text[: word.start()][-1:].isdigit()
            return (
                plain
                if isinstance(value, str) or (plain.isdigit() and is_set_off)
                else f"({plain})"
            )

        return WORD.sub(written, text)


class Ahead:
    """Evaluates formulas before their turn, and works out only the names of `let` that they use."""

    def __init__(self, names: Reader, lets: Mapping[str, str]) -> None:
        self.lets, self.known = dict(lets), dict(names.known)
        self.reader = Reader(self.known, names.letters, names.changed)

    def value(self, text: str) -> Any:
        for word in WORD.findall(text):
            if word in self.lets and word not in self.known:
                formula = self.lets.pop(word)
                try:
                    self.known[word] = Known(word, self.value(formula))
                finally:
                    self.lets[word] = formula
        return self.reader.value(text)
