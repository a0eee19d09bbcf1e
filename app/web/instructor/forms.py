"""Reading what an instructor typed into a form."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timezone, tzinfo

from eigensheet.algebra.errors import EigensheetError
from eigensheet.lms.tables import cell
from eigensheet.marks.totals import within

LONGEST_COMMENT = 1500
MOST_EXTRA_ATTEMPTS = 100

_POINTS = re.compile(r"[0-9]{1,6}([.,][0-9]*)?|[.,][0-9]+")
_MOMENT = re.compile(r"2[0-9]{3}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}(:[0-9]{2})?")


class EntryError(EigensheetError):
    """Something typed that cannot be saved."""


@dataclass(frozen=True)
class Rejected:
    """A form to show again, with what was typed into it."""

    form: str
    message: str
    typed: Mapping[str, str]


def read_points(text: str, worth: float, *, may_exceed: bool = False) -> float | None:
    """None for an empty box, which leaves the grader's points."""
    text = text.strip()
    if not text:
        return None
    points = float(text.replace(",", ".")) if _POINTS.fullmatch(text) else None
    if points is not None and not may_exceed:
        points = within(points, worth)
    if points is None:
        raise EntryError(
            f"Write the points as a number from 0 to {cell(round(worth, 2))}, "
            "with a decimal point or comma if needed."
        )
    return points


def read_comment(text: str) -> str:
    text = text.replace("\r\n", "\n").replace("\0", "").strip()
    if len(text) > LONGEST_COMMENT:
        raise EntryError(f"Shorten the comment to {LONGEST_COMMENT} characters.")
    return text


def read_due(text: str, zone: tzinfo, *, what: str = "the due time") -> datetime | None:
    """A time that the clocks show twice means the later of the two."""
    text = text.strip()
    if not text:
        return None
    advice = EntryError(f"Write {what} as a date and a time, such as 2030-03-14 23:59.")
    if not _MOMENT.fullmatch(text):
        raise advice
    try:
        clock = datetime.fromisoformat(text)
    except ValueError:
        raise advice from None
    due = clock.replace(tzinfo=zone, fold=1).astimezone(timezone.utc)
    if due.astimezone(zone).replace(tzinfo=None) != clock:
        raise EntryError("The clocks go forward over that time. Choose an hour later.")
    return due


def read_extra_attempts(text: str) -> int:
    text = text.strip() or "0"
    if not re.fullmatch(r"[0-9]{1,3}", text) or int(text) > MOST_EXTRA_ATTEMPTS:
        raise EntryError(
            f"Write the extra attempts as a whole number from 0 to {MOST_EXTRA_ATTEMPTS}."
        )
    return int(text)
