"""What an answer was read as."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from eigensheet.grader.reading.decimals import Decimal

LEFT_OUT = re.compile(r" \(left out: ([^\n]*)\)\Z")
"""How `read_as` ends where the answer had an aside."""
_LONGEST_ASIDE = 80


@dataclass(frozen=True)
class Reading:
    value: Any
    """As the table in `Kind` says, with decimals at face value; None for "none"."""
    read_as: str
    """Text that reads back as the same value."""
    raw: Any
    """The same structure with every entry a Scalar, neither converted nor cancelled."""
    decimals: tuple[Decimal, ...] = ()
    nested: bool = False
    """Vectors typed as [[1, 0], [2, 1]], which may be a list. The value has them as rows."""
    listed: bool = False
    """Vectors typed as a list, or one vector. The value has them as columns."""
    evaluate: Callable[[Sequence[Fraction]], Any] | None = field(
        default=None, repr=False, compare=False
    )
    aside: str = ""
    """The reason or remark that was left out, shortened. `read_as` ends with it."""

    def without(self, aside: str) -> Reading:
        """The same reading, which shows that these words were left out."""
        aside = " ".join(aside.split())
        if len(aside) > _LONGEST_ASIDE:
            aside = aside[: _LONGEST_ASIDE - 3] + "..."
        note = f" (left out: {aside})" if aside else ""
        return replace(self, read_as=self.read_as + note, aside=aside)

    def alone(self) -> Reading:
        """The same reading, with no word of what was left out."""
        return replace(self, read_as=LEFT_OUT.sub("", self.read_as), aside="")

    def at(self, values: Sequence[Fraction]) -> Any:
        """`raw` with these values in place of the decimals. Unreadable where it is not defined."""
        if len(values) != len(self.decimals):
            raise ValueError(f"{len(self.decimals)} values are needed, not {len(values)}")
        return self.evaluate(values) if self.evaluate and values else self.raw
