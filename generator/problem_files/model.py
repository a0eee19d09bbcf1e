"""What a problem file says, once it is known to be well formed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from string import ascii_lowercase

from eigensheet.algebra import EigensheetError, Letters, ProblemError
from eigensheet.generator.family import Family
from eigensheet.generator.randomness import Hopeless
from eigensheet.generator.toml_lines import Place, located


class Refusal(ProblemError):
    """These numbers do not work. It names its file and line, and other numbers may do."""


@dataclass(frozen=True)
class Origin:
    path: Path
    text: str = field(repr=False)

    def at(self, place: Place) -> str:
        return located(self.path, self.text, place)

    def mistake(self, place: Place, message: str) -> Hopeless:
        return Hopeless(f"{self.at(place)}: {message}")

    @contextmanager
    def blamed(self, *place: str | int) -> Iterator[None]:
        try:
            yield
        except (Refusal, Hopeless):
            raise
        except EigensheetError as error:
            raise Refusal(f"{self.at(place)}: {error}") from None


@dataclass(frozen=True, kw_only=True, eq=False)
class Part:
    """As it stands, it is marked by hand."""

    index: int
    name: str = ""
    text: str = ""
    solution: str = ""
    weight: float = 1
    hint: str = ""

    @property
    def place(self) -> Place:
        return "part", self.index

    @property
    def letter(self) -> str:
        return ascii_lowercase[self.index]


@dataclass(frozen=True, kw_only=True, eq=False)
class FamilyPart(Part):
    family: Family
    given: Mapping[str, str]
    ask: Mapping[str, str] | None
    """The family's name for each field, by the name that it has here."""
    working: bool
    methods: tuple[str, ...]
    level: int | None
    """Set if the part draws its givens."""
    case: str | None
    stored: Mapping[str, str]
    """For each given that the part draws, its name among the givens of the whole problem."""


@dataclass(frozen=True, kw_only=True, eq=False)
class FormulaPart(Part):
    kind: str
    answer: str
    up_to: str
    tolerance: float
    unit: str
    entries: tuple[str, ...]
    size: tuple[int, ...]
    """The rows and columns that the question states, if it does."""
    must: Mapping[str, str]
    """The condition for each requirement in words. With any, `answer` is one of many."""
    mistakes: tuple[Mapping[str, str], ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class ChoicePart(Part):
    choices: tuple[str, ...]
    right: tuple[int, ...]
    """Counted from 0."""
    conditions: tuple[str, ...]
    """In place of `right`: for each choice, when it is the right one."""
    several: bool
    shuffle: bool

    @property
    def stored(self) -> str:
        """The given that holds the order of the choices."""
        return f"{self.name}_order"


@dataclass(frozen=True, kw_only=True, eq=False)
class ProblemFile:
    origin: Origin
    title: str
    topic: str
    version: int
    text: str
    figure: Path | None
    description: str
    hidden: Mapping[str, Sequence[int | str]]
    """Drawn first, for the formulas in `draw`, and then forgotten."""
    draw: Mapping[str, Sequence[int | str]]
    levels: Mapping[int, Mapping[str, Sequence[int | str]]]
    """What each level draws otherwise."""
    cases: Mapping[str, str]
    """The condition for each."""
    let: Mapping[str, str]
    require: tuple[str, ...]
    must: Mapping[str, str]
    """The condition for each demand in words, which given numbers have to meet too."""
    digits: int
    """To so many, solutions round long numbers. With 0 they stay exact."""
    largest: int
    """A draw with a larger numerator or denominator in its working is ugly."""
    declared: Letters
    parts: tuple[Part, ...]

    @property
    def letters(self) -> tuple[str, ...]:
        return self.declared.names

    @property
    def in_decimals(self) -> bool:
        """Whether the author writes decimals, and so wants to see them."""
        drawn = (
            x for table in (self.hidden, self.draw, *self.levels.values()) for x in table.values()
        )
        lists = [x for options in drawn if isinstance(options, tuple) for x in options]
        givens = [x for p in self.parts if isinstance(p, FamilyPart) for x in p.given.values()]
        return any(re.search(r"\.\d", str(x)) for x in (*lists, *self.let.values(), *givens))
