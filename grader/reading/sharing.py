"""What marking has read, handed on to whatever shows the same answers next."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.products import noting_factors
from eigensheet.grader.reading.result import Reading

_Lookup = Callable[[Hashable, Callable[[], Reading]], Reading]
_LOOKUP: ContextVar[_Lookup | None] = ContextVar("shared readings", default=None)


class SharedReadings:
    """For the answers to one problem. No mark rests on it: marking only ever writes to it."""

    def __init__(self) -> None:
        self._found: dict[Hashable, Reading | Unreadable] = {}

    def recording(self) -> AbstractContextManager[None]:
        return _through(self._record)

    def replaying(self) -> AbstractContextManager[None]:
        return _through(self._replay)

    def _record(self, key: Hashable, read: Callable[[], Reading]) -> Reading:
        """A reading that rests on the givens is left out, as its reader has to learn that."""
        with noting_factors() as factors:
            try:
                reading = read()
            except Unreadable as error:
                if not factors:
                    self._found[key] = error
                raise
        if not factors:
            self._found[key] = reading
        return reading

    def _replay(self, key: Hashable, read: Callable[[], Reading]) -> Reading:
        found = self._found.get(key)
        if isinstance(found, Unreadable):
            raise found
        return found or read()


def shared(key: Hashable, read: Callable[[], Reading]) -> Reading:
    lookup = _LOOKUP.get()
    return lookup(key, read) if lookup else read()


@contextmanager
def _through(lookup: _Lookup) -> Iterator[None]:
    token = _LOOKUP.set(lookup)
    try:
        yield
    finally:
        _LOOKUP.reset(token)
