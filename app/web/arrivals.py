"""The students' posts that are under way, which a deadline must wait for."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

_LONGEST_WAIT = timedelta(minutes=5)


class Arrivals:
    def __init__(self) -> None:
        self._times: dict[object, datetime] = {}

    @contextmanager
    def under_way(self, arrived: datetime) -> Iterator[None]:
        self._times[key := object()] = arrived
        try:
            yield
        finally:
            del self._times[key]

    def hold_up(self, deadline: datetime, now: datetime) -> bool:
        """Whether one that came in time is unfinished. A stalled one is not awaited for ever."""
        times = self._times.copy().values()
        return any(now - _LONGEST_WAIT < arrived <= deadline for arrived in times)
