"""An assignment as the editor's form holds it, and the keys of the file that a form changes.

Only the keys that are named here can be written, and only those that differ from the file's.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timezone, tzinfo
from typing import Any

from starlette.datastructures import FormData

from eigensheet.course.assignment import MOST_PROBLEMS
from eigensheet.course.editing import Keys, Placed
from eigensheet.web.answer_boxes import tidied
from eigensheet.web.instructor.forms import EntryError, read_points

TIMES = {"opens": "Opens", "due": "Due", "closes": "Closes"}
_WORDS = {
    "title": "",
    "instructions": "",
    "timezone": "",
    "attempts_per": "sheet",
    "feedback": "immediately",
    "solutions": "after_due",
}
"""The settings that are plain text, each with what holds where the file lacks it."""
_SETTINGS = (*_WORDS, "attempts", "late_penalty", *TIMES, *(f"{key}_time" for key in TIMES))
_LONGEST = {"title": 200, "instructions": 10_000}
_MOST_POINTS = 10_000
_WHOLE = re.compile(r"[0-9]{1,6}")


@dataclass(frozen=True)
class Row:
    """One `[[problem]]`."""

    origin: int | None
    family: str
    """Empty for a pool or a free text."""
    level: int = 2
    cases: tuple[str, ...] = ()
    ask: tuple[str, ...] | None = None
    working: bool = False
    points: str = "10"
    fate: str = ""
    """Dropped, excused, `some` for some families of a pool, or empty."""
    sample: int = 0
    """The number of the sample that is shown, or 0 while the row is folded."""

    @property
    def question(self) -> object:
        """What cannot change once sheets are out."""
        return self.origin, self.level, self.cases, self.ask, self.working


@dataclass
class Form:
    settings: dict[str, str]
    rows: list[Row] = field(default_factory=list)


def whole(text: str, otherwise: int = 0) -> int:
    return int(text) if _WHOLE.fullmatch(text) else otherwise


def of_file(data: Keys, zone: tzinfo) -> Form:
    keys = {**data, **data.get("web", {})}
    settings = dict.fromkeys(_SETTINGS, "")
    settings |= {key: tidied(keys.get(key, usual)).strip() for key, usual in _WORDS.items()}
    settings["attempts"] = str(keys.get("attempts", ""))
    settings["late_penalty"] = f"{100 * share:g}" if (share := keys.get("late_penalty")) else ""
    for key in TIMES:
        value = keys.get(key)
        for kind in (date, datetime):
            with suppress(TypeError, ValueError):
                value = kind.fromisoformat(value.strip()) if isinstance(value, str) else value
        if isinstance(value, datetime):
            value = value.astimezone(zone) if value.tzinfo else value
            settings[f"{key}_time"] = f"{value:%H:%M}"
        settings[key] = f"{value:%Y-%m-%d}" if isinstance(value, date) else ""
    return Form(settings, [_row(at, table) for at, table in enumerate(data.get("problem", []))])


def _row(origin: int, table: Keys) -> Row:
    def names(key: str) -> tuple[str, ...]:
        value = table.get(key, ())
        return (value,) if isinstance(value, str) else tuple(sorted(set(value)))

    excused = table.get("excused")
    fate = "excused" if excused is True else "some" if excused else ""
    return Row(
        origin,
        table.get("family", ""),
        table.get("level", 2),
        names("case"),
        names("ask") or None,
        table.get("working", False),
        f"{table.get('points', 10):g}",
        "dropped" if table.get("dropped") else fate,
    )


def of_request(posted: FormData) -> Form:
    def text(name: str) -> str:
        return tidied(str(posted.get(name, ""))).strip()

    def names(name: str) -> tuple[str, ...]:
        return tuple(sorted({tidied(str(one)) for one in posted.getlist(name)}))

    rows = []
    for key in (f"p{at}." for at in range(MOST_PROBLEMS) if f"p{at}.origin" in posted):
        ask: tuple[str, ...] | None = names(key + "ask")
        if offered := names(key + "offered"):
            # Boxes as they were shown keep the choice that they stood for, even if that is all.
            is_all = ask == offered and names(key + "asked") != ask
            ask = None if is_all else ask
        else:
            ask = names(key + "asked") or None
        origin = text(key + "origin")
        row = Row(whole(origin) if origin else None, text(key + "family"), ask=ask)
        row = replace(row, level=whole(text(key + "level"), 2), cases=names(key + "case"))
        row = replace(row, working=bool(text(key + "working")), sample=whole(text(key + "sample")))
        rows.append(replace(row, points=text(key + "points"), fate=text(key + "fate")))
    return Form({name: text(name) for name in _SETTINGS}, rows)


def changed_settings(old: Mapping[str, str], new: Mapping[str, str], zone: tzinfo) -> Keys:
    keys: dict[str, Any] = {key: new[key] or None for key in _WORDS if new[key] != old[key]}
    for key, most in _LONGEST.items():
        if len(keys.get(key) or "") > most:
            raise EntryError(f"Shorten the {key} to {most} characters.")
    if re.search(r"\\|\^\^", keys.get("title") or ""):
        raise EntryError("Write the title without LaTeX commands. Type a symbol such as λ itself.")
    if new["attempts"] != old["attempts"]:
        if new["attempts"] and not whole(new["attempts"]):
            raise EntryError("Write the attempts as a whole number from 1, or none for no limit.")
        keys["attempts"] = whole(new["attempts"]) or None
    if new["late_penalty"] != old["late_penalty"]:
        try:
            percent = read_points(new["late_penalty"].rstrip("%"), 100)
        except EntryError:
            raise EntryError("Write the late penalty as a percentage from 0 to 100.") from None
        keys["late_penalty"] = round(percent / 100, 9) if percent else None
    # A file may have its zone from the offset of a date, which a bare time would lose.
    offset = zone if isinstance(zone, timezone) and zone.utcoffset(None) else None
    for key, name in TIMES.items():
        day, clock = new[key], new[f"{key}_time"]
        if (day, clock) != (old[key], old[f"{key}_time"]):
            keys[key] = _moment(name, day, clock, None if new["timezone"] else offset)
    return keys


def _moment(name: str, day: str, clock: str, offset: tzinfo | None) -> date | None:
    try:
        if clock or (day and offset):
            clock = clock or ("00:00" if name == TIMES["opens"] else "23:59:59")
            return datetime.fromisoformat(f"{day}T{clock}").replace(tzinfo=offset)
        return date.fromisoformat(day) if day else None
    except ValueError:
        advice = "give a date such as 2030-09-16, with or without a time such as 17:00."
        raise EntryError(f"{name}: {advice}") from None


def placed(number: int, row: Row, table: Keys) -> Placed:
    """The changes that make `table`, which is empty for a new problem, into this row."""
    old = _row(0, table)
    keys: dict[str, Any] = {} if table else {"family": row.family}
    if row.level != old.level or not table:
        keys["level"] = row.level
    if row.cases != old.cases:
        keys["case"] = row.cases[0] if len(row.cases) == 1 else list(row.cases) or None
    if row.ask == ():
        raise EntryError(f"Problem {number} asks for nothing. Tick at least one part.")
    if row.ask != old.ask:
        keys["ask"] = list(row.ask) if row.ask else None
        if gone := [name for name in table.get("weights", ()) if row.ask and name not in row.ask]:
            keys["weights"] = dict.fromkeys(gone) if len(gone) < len(table["weights"]) else None
    if row.working != old.working:
        keys["working"] = row.working or None
    if row.points != old.points or not table:
        try:
            points = read_points(row.points or "?", _MOST_POINTS) or 0.0
        except EntryError as error:
            raise EntryError(f"Problem {number}: {error}") from None
        keys["points"] = int(points) if points.is_integer() else points
    if row.fate != old.fate:
        keys |= {fate: row.fate == fate or None for fate in ("dropped", "excused")}
    return Placed(row.origin, keys)
