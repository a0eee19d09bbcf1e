"""An answer field, and what a family may declare about it. `ask` builds the fields."""

from __future__ import annotations

import enum
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Final

from eigensheet.algebra import ProblemError
from eigensheet.grader.kinds import UNFIXED, Fixed, Kind
from eigensheet.grader.marks import Mark
from eigensheet.grader.reading import Asked, Reading, read

if TYPE_CHECKING:
    from eigensheet.grader.answers import Answer


class _Nothing(enum.Enum):
    NOTHING = "nothing"


NOTHING: Final = _Nothing.NOTHING
"""No value at all. None is a value: it is the answer `none`."""


@dataclass(frozen=True)
class Mistake:
    """A known wrong answer, with a sentence that helps and does not give the key away.

    It is recognised when the answer equals `value`, roundings included, or when `test` is true of
    the student's value. Only wrong answers are looked at, so a `value` that happens to be right
    does no harm. For a value that takes work to find, give `compute`: it is called only then,
    and a result of zero or the identity, which anyone may type, is no sign of the mistake.
    The name is in lower-case words, apart from the letters of matrices: "D forgotten".
    """

    name: str
    message: str
    value: Any = NOTHING
    test: Callable[[Any], bool] | None = None
    compute: Callable[[], Any] | None = None


@dataclass(frozen=True)
class Follows:
    """How a field follows from earlier ones: `Follows(("ctrb", "rank"), rule)`.

    When at least one of the sources is wrong, `rule` gets the student's values, with the key in
    place of one that is blank or invalid. A count comes as an int, `none` as None, and a yes or
    no as that word, which is false if it is "no".

    It returns the value that follows or, where many would, a function that says whether the
    student's value does. It may raise, or return NOTHING. It is never given a trivial wrong
    answer: a zero or identity matrix, a matrix of the wrong size, or a wrong `none` that is not
    itself carried. Where other junk would make the step trivial, the rule has to refuse it; see
    `following.nearly` and `following.resembles`.
    """

    sources: str | tuple[str, ...]
    rule: Callable[..., Any]

    @property
    def names(self) -> tuple[str, ...]:
        return (self.sources,) if isinstance(self.sources, str) else tuple(self.sources)


@dataclass(frozen=True)
class Work:
    """What a student handed in for one problem."""

    answers: Mapping[str, Answer]
    """The fields that could be read."""
    unreadable: frozenset[str] = frozenset()
    slips: Mapping[str, Any] | None = None
    """The values of the earlier fields that are wrong and fit to follow from."""


@dataclass(frozen=True, eq=False)
class Joint:
    """The check that several fields share. It marks those of them that could be read."""

    names: tuple[str, ...]
    judge: Callable[[Work], Mapping[str, Mark]]
    sources: tuple[str, ...] = ()
    """The earlier fields whose slips it follows."""
    needs: Mapping[str, tuple[str, ...]] | None = None
    """For a field, those that must be asked with it. With None, each needs all the others."""
    alone: Mapping[str, str] | None = None
    """What a field is about where the first of `names` is not asked."""

    def partners(self, name: str) -> tuple[str, ...]:
        return self.names if self.needs is None else self.needs.get(name, ())


@dataclass(frozen=True)
class Field:
    """One thing that a problem asks for."""

    name: str
    kind: Kind
    key: Any
    """One right answer, as a value of this kind."""
    about: str
    """What is asked, in plain words."""
    check: Callable[[Answer], Mark] | Joint
    same: Callable[[Answer, Any], bool]
    """Whether an answer amounts to a value: a known mistake, or one that follows from a slip."""
    weight: float = 1
    mistakes: tuple[Mistake, ...] = ()
    follows: tuple[Follows, ...] = ()
    prepare: Callable[[Any], Any] | None = None
    """Turns the student's value into what the rules of later fields get."""
    adjective: str = ""
    """The word that means yes, such as "controllable"."""
    fixed: Fixed = UNFIXED
    shown_by: tuple[str, ...] = ()
    """The fields that must be right before `none` earns anything here."""
    may_be_shown_by: tuple[str, ...] = ()
    """If `shown_by` depends on the case: all that it can hold. Feedback names these instead."""
    one_proof_suffices: bool = False
    """Whether each field of `shown_by` is a whole proof by itself."""
    has_tolerance: bool = False
    """Whether the statement says how close an answer must be, so that no digits are asked for."""
    cancels: bool = False
    """Whether a wrong answer takes its points from the right ones of such fields, down to 0."""
    hint: str = ""
    """What to try, for a wrong answer that shows no known mistake."""

    @property
    def expected(self) -> Kind:
        """What the reader is told: the kind, with what the statement fixes."""
        return self.kind if self.kind.fixed is self.fixed else replace(self.kind, fixed=self.fixed)

    def read(self, text: str, *, rounded_wholes: bool = False) -> Reading:
        """What the text says. The statement may settle that, and the key never does."""
        kind = replace(self.expected, rounded_wholes=True) if rounded_wholes else self.expected
        asked = None if self.name == UNNAMED else Asked(self.name, self.about)
        return read(text, kind, about=self.adjective, asked=asked)

    @property
    def is_prose(self) -> bool:
        """Whether it is answered in words, which a person marks."""
        return self.kind.shape == "choice" and not self.kind.choices

    def __post_init__(self) -> None:
        if not self.weight >= 0:
            raise ProblemError(f"the weight of the field {self.name} must not be negative")


UNNAMED: Final = "answer"
"""The name of a field whose question is not known, so that any label may be right."""
RIGHT: Final = Mark("correct", 1.0)
CARRIED: Final = Mark("carried", 1.0)
"""Marking reduces its score to the course's share."""
NOT_RIGHT: Final = "This is not right. Go through the steps that lead to it once more."


def wrong(message: str = NOT_RIGHT, mistake: str | None = None, score: float = 0.0) -> Mark:
    """A mark for a wrong answer; `partial` if it earns something."""
    return Mark("partial" if score > 0 else "incorrect", max(score, 0.0), message, mistake=mistake)


def waiting(message: str) -> Mark:
    """A mark for an answer that cannot be judged until another one can be read."""
    return Mark("invalid", 0.0, message)


def undecided(missing: str) -> Mark:
    """A mark for an answer that may be part of a right one, whose other parts are missing."""
    message = (
        f"This can only be judged together with {missing}. Complete your answer, or leave it for "
        "your instructor to mark."
    )
    return Mark("invalid", 0.0, message, undecided=True)
