"""A random stream that is the same on every platform and in every Python version."""

from collections.abc import Iterable
from hashlib import sha256
from typing import TypeVar

from eigensheet.algebra import Matrix, ProblemError

T = TypeVar("T")


class Stream:
    """SHA-256 in counter mode. Stored seeds depend on every detail of this class.

    >>> rng = Stream("example", 7)
    >>> rng.integer(1, 1000), rng.shuffled("abcd")
    (466, ['c', 'd', 'b', 'a'])
    """

    def __init__(self, *seed: object) -> None:
        self._key = "\x1f".join(map(str, seed)).encode("utf-8", "surrogatepass")
        self._counter = 0
        self._words: list[int] = []

    def _word(self) -> int:
        if not self._words:
            block = sha256(self._key + self._counter.to_bytes(8, "big")).digest()
            self._words = [int.from_bytes(block[i : i + 8], "big") for i in range(0, 32, 8)]
            self._counter += 1
        return self._words.pop()

    def integer(self, low: int, high: int) -> int:
        """Both ends included."""
        if high < low:
            raise ValueError(f"there is no integer from {low} to {high}")
        return low + self._word() % (high - low + 1)

    def sign(self) -> int:
        return 2 * self.integer(0, 1) - 1

    def nonzero(self, bound: int) -> int:
        return self.sign() * self.integer(1, bound)

    def chance(self, times: int = 1, out_of: int = 2) -> bool:
        return self.integer(1, out_of) <= times

    def choice(self, items: Iterable[T]) -> T:
        pool = _ordered(items)
        return pool[self.integer(0, len(pool) - 1)]

    def sample(self, items: Iterable[T], count: int) -> list[T]:
        pool = _ordered(items)
        return [pool.pop(self.integer(0, len(pool) - 1)) for _ in range(count)]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        pool = _ordered(items)
        return self.sample(pool, len(pool))

    def matrix(self, nrows: int, ncols: int, bound: int = 2) -> Matrix:
        """Whole entries from -bound to bound."""
        return Matrix.of(nrows, ncols, lambda i, j: self.integer(-bound, bound))


def _ordered(items: Iterable[T]) -> list[T]:
    if isinstance(items, (set, frozenset)):
        raise TypeError("a set has no fixed order, so the seed would not fix the draw")
    return list(items)


class Redraw(Exception):
    """This attempt did not give a good problem. The next one continues the same stream."""


class Hopeless(ProblemError):
    """No further attempt would do better, so drawing stops with this message."""


def require(condition: object) -> None:
    """In a `draw`: start again unless the condition holds."""
    if not condition:
        raise Redraw
