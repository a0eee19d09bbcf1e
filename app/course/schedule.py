"""When an assignment can be answered on the web, how often, and when its marks are shown."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timezone, tzinfo
from typing import Any, Literal
from zoneinfo import ZoneInfo, available_timezones

from pydantic import Field, field_validator

from eigensheet.course.toml_file import Place, Settings, TomlFile
from eigensheet.generator.spelling import unknown
from eigensheet.lms.errors import FileError

Release = Literal["immediately", "after_due", "never"]
AttemptsPer = Literal["sheet", "problem"]

_TIMES = ("opens", "due", "closes")
_YEARS = range(1970, 3000)


class ScheduleTable(Settings):
    """The keys that may stand at the top of an assignment, or in its `[web]`."""

    opens: Any = None
    due: Any = ""
    closes: Any = None
    timezone: str = ""
    attempts: int | None = Field(default=None, ge=1)
    attempts_per: AttemptsPer = "sheet"
    late_penalty: float = 0
    feedback: Release = "immediately"
    solutions: Release = "after_due"

    @field_validator("due")
    @classmethod
    def _date_or_text(cls, due: object) -> object:
        if not isinstance(due, date | str):
            raise ValueError("should be a date, a date with a time, or text in quotes")
        return due

    @field_validator("opens", "closes")
    @classmethod
    def _date(cls, value: object) -> object:
        if _as_date(value) is None:
            raise ValueError("should be a date such as 2030-09-16, or 2030-09-16 17:00:00")
        return value

    @field_validator("late_penalty")
    @classmethod
    def _share(cls, share: float) -> float:
        if not (share == 0 or 0.001 <= share <= 1):
            raise ValueError("should be the share lost for each day, such as 0.1 for 10%")
        return share


@dataclass(frozen=True)
class Schedule:
    """Its times are in UTC, where comparing them is safe on the night that clocks change."""

    opens: datetime | None = None
    due: datetime | None = None
    closes: datetime | None = None
    zone: tzinfo = timezone.utc
    attempts: int | None = None
    late_penalty: float = 0
    """The share lost for each day, or part of a day, after the due time."""
    feedback: Release = "immediately"
    solutions: Release = "after_due"
    doubts: tuple[str, ...] = ()
    """Warnings that matter only when the assignment is served."""
    attempts_per: AttemptsPer = "sheet"
    """With `problem`, each has its own attempts, and its own best one counts."""


def time_zone(file: TomlFile, place: Place, name: str) -> tzinfo | None:
    if not name:
        return None
    with suppress(KeyError, ValueError, OSError):
        return ZoneInfo(name)
    near = [one for one in sorted(available_timezones()) if name.lower() in one.lower()]
    advice = unknown("time zone", name, near[:5]) if near else f"there is no time zone '{name}'."
    raise file.error(place, f'{advice} Use a name such as "Europe/Oslo" or "America/Chicago".')


def read_schedule(
    file: TomlFile, top: ScheduleTable, web: ScheduleTable | None, course_zone: tzinfo | None
) -> Schedule:
    inner = web.model_dump(exclude_unset=True) if web else {}

    def place(key: str) -> Place:
        return ("web", key) if key in inner else (key,)

    def fault(key: str, message: str) -> FileError:
        return file.error(place(key), message)

    for key in sorted(inner.keys() & top.model_fields_set):
        raise fault(key, f"'{key}' is also set at the top of the file. Keep one.")
    keys = top.model_copy(update=inner)
    dates = {key: value for key in _TIMES if (value := _as_date(getattr(keys, key)))}
    for key, value in dates.items():
        if value.year not in _YEARS:
            raise fault(key, f"'{key}' is in the year {value.year}. Correct the year.")
    offsets = [one.tzinfo for one in dates.values() if isinstance(one, datetime) and one.tzinfo]
    named = time_zone(file, place("timezone"), keys.timezone) or course_zone
    zone = named or next(iter(offsets), timezone.utc)
    times = {key: _instant(value, zone, starts=key == "opens") for key, value in dates.items()}
    for first, second in (("opens", "due"), ("opens", "closes"), ("due", "closes")):
        if first in times and second in times and times[second] < times[first]:
            raise fault(second, f"'{second}' is before '{first}'. Correct one of them.")
    due = times.get("due") or times.get("closes")
    if keys.late_penalty and "due" not in times:
        raise fault("late_penalty", "a late penalty needs a date, such as due = 2030-09-16.")
    for key in ("feedback", "solutions"):
        if key in keys.model_fields_set and getattr(keys, key) == "after_due" and not due:
            raise fault(key, f'{key} = "after_due" needs a date, such as due = 2030-09-16.')
    doubts = []
    if keys.due and "due" not in times:
        doubts.append(fault("due", "'due' is text, so it is not enforced. Write a date."))
    if not named and len(offsets) < len(dates):
        advice = 'Set one, such as timezone = "Europe/Oslo", at the top of course.toml.'
        doubts.append(file.error((), f"with no time zone, its times are in {zone}. {advice}"))
    return Schedule(
        times.get("opens"),
        due,
        times.get("closes"),
        zone,
        keys.attempts,
        keys.late_penalty,
        keys.feedback,
        keys.solutions,
        tuple(map(str, doubts)),
        keys.attempts_per,
    )


def _as_date(value: object) -> date | None:
    """A TOML date, also one that stands in quotes."""
    if isinstance(value, str):
        for kind in (date, datetime):
            with suppress(ValueError):
                return kind.fromisoformat(value.strip())
    return value if isinstance(value, date) else None


def _instant(value: date, zone: tzinfo, *, starts: bool) -> datetime:
    """A bare date lasts all day. A time that a clock change makes unclear favours the student."""
    if not isinstance(value, datetime):
        value = datetime.combine(value, time.min if starts else time.max)
    if value.tzinfo:
        return value.astimezone(timezone.utc)
    readings = [value.replace(tzinfo=zone, fold=fold).astimezone(timezone.utc) for fold in (0, 1)]
    return min(readings) if starts else max(readings)
