"""Previews go first. A worker's long stretches of work run one at a time, between previews."""

from __future__ import annotations

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

LONGEST_WAIT = 0.1
"""Seconds that a long stretch gives way for, so that steady typing cannot hold it up."""
LULL = 0.25
"""Seconds without work after which a worker is no longer busy."""


class Precedence:
    def __init__(self) -> None:
        self._short = 0
        self._changed = threading.Condition()
        self._one_long = threading.Lock()
        self._busy_until = 0.0

    def is_busy(self) -> bool:
        return bool(self._short) or self._one_long.locked() or time.monotonic() < self._busy_until

    @contextmanager
    def short(self) -> Iterator[None]:
        with self._changed:
            self._short += 1
        try:
            yield
        finally:
            with self._changed:
                self._short -= 1
                self._busy_until = time.monotonic() + LULL
                self._changed.notify()

    @contextmanager
    def long(self) -> Iterator[None]:
        """Order is not promised: a stretch that is stuck holds the others up only briefly."""
        alone = self._one_long.acquire(timeout=5 * LONGEST_WAIT)
        try:
            with self._changed:
                self._changed.wait_for(lambda: not self._short, LONGEST_WAIT)
            yield
        finally:
            self._busy_until = time.monotonic() + LULL
            if alone:
                self._one_long.release()
