"""The template functions that depend on which problem is being written.

Imported macros do not see their caller's variables, so the problem is kept in a context variable.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from string import ascii_lowercase

from eigensheet.typeset.escaping import escape
from eigensheet.typeset.figures import Figure, draw
from eigensheet.typeset.plain_lists import UNASKED


@dataclass
class Lettering:
    """The lettered parts of one problem so far, which may come from several families."""

    count: int = 0
    is_open: bool = False
    """Whether the latest part so far holds only working for a question that is still to come."""
    of_field: dict[str, str] = field(default_factory=dict)
    of_result: dict[Hashable, str] = field(default_factory=dict)

    @property
    def letter(self) -> str:
        return ascii_lowercase[(self.count - 1) % 26]


@dataclass(frozen=True)
class Scope:
    """The problem at hand, and what its template has done so far."""

    number: int = 0
    fields: tuple[str, ...] = ()
    """Those that are asked."""
    figures: list[Figure] = field(default_factory=list)
    unasked: tuple[str, ...] = ()
    renamed: Mapping[str, str] = field(default_factory=dict)
    """The names under which fields are answered, where those are not the family's."""
    lettering: Lettering = field(default_factory=Lettering)
    is_inside: bool = False
    """Whether the parts go into a list that a larger problem has begun."""
    methods: tuple[str, ...] = ()
    """Those that the instructor prefers, for whichever family has one of them."""
    method: str = ""
    may_lack: Callable[[str], bool] = lambda name: False
    """Whether a template may name this field although the problem does not have it."""


_CURRENT: ContextVar[Scope] = ContextVar("scope")


@contextmanager
def entered(scope: Scope) -> Iterator[None]:
    token = _CURRENT.set(scope)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def is_asked(*names: str) -> bool:
    """Whether any of these fields is asked."""
    return any(name in _CURRENT.get(Scope()).fields for name in names)


def chosen_method() -> str:
    """The instructor's `method`, or nothing if the numbers are to decide."""
    return _CURRENT.get(Scope()).method


def must_end_at_key() -> bool:
    """Whether no other right answer will do, since later parts may calculate with the key."""
    return _CURRENT.get(Scope()).is_inside


def answer(*names: str) -> str:
    """The labels under which those of these fields that are asked go into the answer file."""
    scope = _CURRENT.get(Scope())
    for name in names:
        if name not in (*scope.fields, *scope.unasked) and not scope.may_lack(name):
            raise ValueError(f"there is no field {name!r}; there are {', '.join(scope.fields)}")
    shown = [scope.renamed.get(name, name) for name in names if name in scope.fields]
    labels = ", ".join(escape(f"{scope.number}.{name}") for name in shown)
    if shown:
        return f"\\answerlabels{{{labels}}}"
    return (
        UNASKED
        if any(name in scope.unasked for name in names) and not scope.lettering.count
        else ""
    )


def lettered(*, caller: Callable[[], str]) -> str:
    """`<% call lettered() %>`: a lettered list, or plain text if only one part is left."""
    scope, body = _CURRENT.get(Scope()), caller()
    if scope.is_inside:
        return body + "\n"
    if scope.lettering.count < 2:
        return "\n" + body.replace("\\item ", "", 1) + "\n"
    return f"\\begin{{enumerate}}\n{body}\\end{{enumerate}}\n"


def question(*names: str, needed_by: Sequence[str] = (), caller: Callable[[], str]) -> str:
    """`<% call question("Q", "J") %>`: a lettered part, if any of these fields is asked.

    If only a later field that it is `needed_by` is asked, it opens the part of that field.
    """
    if not is_asked(*names, *needed_by):
        return ""
    scope = _CURRENT.get(Scope())
    lettering = scope.lettering
    start = "\n\n" if lettering.count else "\n"
    opening = "\n" if lettering.is_open else start if scope.is_inside else "\\item "
    lettering.count += not lettering.is_open
    lettering.is_open = not is_asked(*names)
    lettering.of_field.update(dict.fromkeys(names, lettering.letter))
    return opening + caller().lstrip()


def letter_of(name: str) -> str:
    """Such as `(a)`, if an earlier part than this one asks for the field; otherwise empty."""
    lettering = _CURRENT.get(Scope()).lettering
    found = lettering.of_field.get(name, lettering.letter)
    return f"({found})" if is_asked(name) and found != lettering.letter else ""


def found_in(*result: Hashable, note: bool = True) -> str:
    """Where a result, such as `"eigenvalues", A`, was worked out: `part (a)`, or `above`.

    The first time, this is empty and notes the place, so that no solution does a thing twice.
    With `note=False` it only looks.
    """
    lettering = _CURRENT.get(Scope()).lettering
    if (found := lettering.of_result.get(result)) is None:
        if note:
            lettering.of_result[result] = lettering.letter
        return ""
    return "above" if found == lettering.letter else f"part ({found})"


def figure(name: str, /, *arguments: object, **options: object) -> str:
    """A centred figure, drawn by the function of this name in `typeset.figures`."""
    return placed(draw(name, *arguments, **options))


def placed(drawn: Figure) -> str:
    """A centred figure that is already made, such as `figures.pictures.picture(path)`."""
    _CURRENT.get(Scope()).figures.append(drawn)
    return f"\\centredfigure{{{drawn.name}}}"


_OF_PARTS = (lettered, question, is_asked, letter_of, found_in)
FUNCTIONS = {f.__name__: f for f in (answer, chosen_method, must_end_at_key, figure, *_OF_PARTS)}
