"""What an answer was read as."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from eigensheet.grader.reading.decimals import Decimal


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

    def at(self, values: Sequence[Fraction]) -> Any:
        """`raw` with these values in place of the decimals. Unreadable where it is not defined."""
        if len(values) != len(self.decimals):
            raise ValueError(f"{len(self.decimals)} values are needed, not {len(values)}")
        return self.evaluate(values) if self.evaluate and values else self.raw
