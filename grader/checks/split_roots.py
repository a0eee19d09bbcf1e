"""Lists of roots in which floating point has split a repeated one.

An error of 1e-16 in a polynomial moves a double root by 1e-8 and a fourfold one by 1e-4. So the
roots of each cluster are judged together, by the polynomial that they make.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from eigensheet.algebra import ONE, ZERO, I, Scalar
from eigensheet.grader.answers import Answer
from eigensheet.grader.checks.rounding import entry_matches
from eigensheet.grader.leeway import SINGLE_ERROR
from eigensheet.grader.reading.decimals import SLIP_DIGITS
from eigensheet.grader.values import magnitude, parts

_MOST_SINGLE_DIGITS = 8
_DOUBLE_ERROR = Fraction(1, 10**8)
"""That of a characteristic polynomial, as a share of the largest root's power."""
_PRINTED_PLACE = Fraction(1, 10**4)
_NO_TIES = Fraction(99, 100)


def is_split(answer: Answer, key: Sequence[Any], *, repeats: bool) -> bool:
    """Whether these are the roots of `key` as a program prints them.

    Unless `repeats` count, each root may be there any number of times.
    """
    if answer.leeway is None or answer.kind.entries != "number" or answer.kind.parameters:
        return False
    decimals = [d for d in answer.reading.decimals if not d.whole]
    is_fine = any(d.unit <= _PRINTED_PLACE for d in decimals)
    if not key or not (is_fine or any(d.digits >= SLIP_DIGITS for d in decimals)):
        return False
    wanted = Counter(key)
    clusters: dict[Any, list[int]] = {root: [] for root in wanted}
    for i, x in enumerate(answer.entries):
        distances = {root: magnitude(x - root) for root in wanted}
        clusters[min(distances, key=distances.__getitem__)].append(i)
    if any(len(c) != wanted[root] if repeats else not c for root, c in clusters.items()):
        return False
    is_single = (
        max((d.digits for d in decimals if not d.as_typed), default=0) <= _MOST_SINGLE_DIGITS
    )
    error = SINGLE_ERROR if is_single else _DOUBLE_ERROR
    scale = max(ONE, *map(magnitude, wanted))
    spreads = replace(answer, leeway=None).spreads

    def stands_for(root: Scalar, cluster: list[int]) -> bool:
        if all(entry_matches(answer, i, root) for i in cluster):
            return True
        offsets = [a + I * b for a, b in (parts(answer.entries[i] - root) for i in cluster)]
        sizes = [magnitude(x) for x in offsets]
        blurred = [size + spreads[i] for size, i in zip(sizes, cluster, strict=True)]
        rows = zip(_symmetric(offsets), _symmetric(sizes), _symmetric(blurred), strict=True)
        # A split moves every root of the cluster, though four decimals may hide that.
        has_moved = sum(map(bool, sizes)) > 1 or (is_fine and len(cluster) > 1)
        return has_moved and all(
            magnitude(found) <= max(_NO_TIES * (high - low), error * scale**power)
            for power, (found, low, high) in enumerate(rows, start=1)
        )

    return all(stands_for(root, cluster) for root, cluster in clusters.items())


def _symmetric(numbers: Iterable[Any]) -> list[Any]:
    """The coefficients of the product of all (s + x), after the leading one."""
    found: list[Any] = [ONE]
    for x in numbers:
        found = [a + x * b for a, b in zip([*found, ZERO], [ZERO, *found], strict=True)]
    return found[1:]
