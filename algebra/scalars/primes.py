"""The prime factors of whole numbers, as far as they are cheap to find."""

from functools import lru_cache
from math import isqrt

from eigensheet.algebra.budget import spend

TRIAL_DIVISORS = 2000


def prime_factors(n: int) -> dict[int, int]:
    spend(1 + min(isqrt(n), TRIAL_DIVISORS) * (200 + n.bit_length()) // 10_000)
    return _trial_division(n)


@lru_cache(maxsize=4096)
def _trial_division(n: int) -> dict[int, int]:
    """The small prime factors of n, and what is left over as one more factor."""
    found: dict[int, int] = {}
    p = 2
    while p * p <= n and p < TRIAL_DIVISORS:
        while n % p == 0:
            found[p] = found.get(p, 0) + 1
            n //= p
        p += 1 if p == 2 else 2
    if n > 1:
        root = isqrt(n)
        found.update({root: 2} if root * root == n else {n: 1})
    return found
