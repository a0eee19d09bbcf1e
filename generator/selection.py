"""What an instructor chooses from a family. None of it changes what is drawn."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from eigensheet.algebra import ProblemError
from eigensheet.generator.spelling import unknown
from eigensheet.grader.fields import Field, Joint


class SelectionError(ProblemError):
    """A selection does not fit the fields. `key` is the part of it that is at fault."""

    def __init__(self, message: str, key: str = "ask") -> None:
        super().__init__(message)
        self.key = key


@dataclass(frozen=True)
class Selection:
    ask: tuple[str, ...] | None = None
    """The fields to ask for. None is all of them."""
    weights: tuple[tuple[str, float], ...] = ()
    working: bool = False
    title: str = ""
    intro: str = ""
    """A story before the statement, in the LaTeX of a free-text problem."""
    figure: str = ""
    """The path of a picture: within the course folder as stored, and absolute to be printed."""
    methods: tuple[str, ...] = ()
    """Of these, a solution uses the first that its family has. With none, the numbers decide."""

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> Selection:
        """From what `asdict` and JSON have made of one."""
        ask, plain = record.get("ask"), ("working", "title", "intro", "figure")
        return cls(
            None if ask is None else tuple(ask),
            tuple((name, weight) for name, weight in record.get("weights", ())),
            methods=tuple(record.get("methods", ())),
            **{key: record[key] for key in plain if key in record},
        )

    def of(self, fields: Sequence[Field]) -> tuple[Field, ...]:
        """The fields that are asked, in the family's order and with their chosen weights."""
        names = [field.name for field in fields]
        self.check_names(names)
        asked = [field for field in fields if self.ask is None or field.name in self.ask]
        if fields and not asked:
            raise SelectionError(f"'ask' names none of {', '.join(names)}. Add one of them.")
        if self.ask is not None:
            names = [field.name for field in asked]
            asked = [_among(field, names) for field in asked]
        weights = dict(self.weights)
        asked = [replace(f, weight=weights[f.name]) if f.name in weights else f for f in asked]
        if (weights or self.ask) and not any(field.weight for field in asked):
            raise SelectionError(
                "Every field that is asked has the weight 0, so no answer could earn points. "
                f"Give one a share, as in weights = {{ {asked[0].name} = 1 }}.",
                "weights",
            )
        return tuple(asked)

    def check_names(self, names: Sequence[str]) -> None:
        """Raises SelectionError if it speaks of any other field than these."""
        for name in self.ask or ():
            if name not in names:
                raise SelectionError(f"in 'ask': {unknown('field', name, names)}")
        for name, weight in self.weights:
            if name not in names:
                raise SelectionError(f"in 'weights': {unknown('field', name, names)}", "weights")
            if self.ask is not None and name not in self.ask:
                message = f"{name} has a weight but is not asked. Add it to 'ask', or drop that."
                raise SelectionError(message, "weights")
            if not 0 <= weight < math.inf:
                message = f"The weight of {name} must be zero or more, and is {weight:g}."
                raise SelectionError(message, "weights")

    def within(self, fields: Sequence[Field]) -> Selection:
        """Without the names that belong to another case, or to another family of a pool."""
        names = {field.name for field in fields}
        return replace(
            self,
            ask=None if self.ask is None else tuple(name for name in self.ask if name in names),
            weights=tuple(pair for pair in self.weights if pair[0] in names),
        )


def check_methods(chosen: Iterable[str], known: Sequence[str]) -> None:
    """Raises SelectionError, with the choices, if any is not among those that are `known`."""
    for name in chosen:
        if not known:
            raise SelectionError("There is no choice of method here. Leave out 'method'.", "method")
        if name not in known:
            raise SelectionError(unknown("method", name, known), "method")


def _among(field: Field, asked: Sequence[str]) -> Field:
    """The field as it is put when only these are asked."""
    joint = field.check
    if not isinstance(joint, Joint):
        return field
    if missing := " and ".join(name for name in joint.partners(field.name) if name not in asked):
        raise SelectionError(
            f"{field.name} cannot be marked fairly without {missing}, since which answer is "
            f"right depends on that choice. Add {missing} to 'ask', or leave {field.name} out."
        )
    if joint.alone and joint.names[0] not in asked:
        return replace(field, about=joint.alone.get(field.name, field.about))
    return field


EVERYTHING = Selection()
