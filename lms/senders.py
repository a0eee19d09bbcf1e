"""Who handed a file in, as far as its name in an LMS's download says."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from eigensheet.lms.timestamps import time_of

System = Literal["", "canvas", "moodle", "blackboard", "brightspace", "table"]

_MOODLE = re.compile(
    r"(?P<folder>(?P<name>.*?)_(?P<number>\d+)_assignsubmission_(?P<plugin>[a-z0-9]+))(_.*)?"
)
_BLACKBOARD = re.compile(r"(?P<head>.+?_.+?)_[^\W\d_]+_(?P<time>\d{4}(-\d\d){5})(?P<rest>[_.].*)")
_BRIGHTSPACE = re.compile(
    r"(?P<number>\d+)-\d+ ?- (?P<name>.+?) ?- (?P<time>[^-]*\d{4}[^-]*?\d( ?[AP]M)?)( ?- .*)?"
)
_UPLOAD = r"(?:(?P<attachment>\d{1,18})_.+|(?:text|link)\.html?)"
_CANVAS = re.compile(
    rf"(?P<name>[^\s.]*?)(?P<late>[_-](?i:late))?_(?P<number>\d{{1,18}})_{_UPLOAD}"
)
_ANONYMOUS = re.compile(rf"(?P<name>)(?P<late>LATE_)?(?P<number>anon_[A-Za-z0-9]{{5}})_{_UPLOAD}")
_NAMELESS = re.compile(r"participante?|partecipante|teilnehmer\S*|deelnemer|delta[gk][ae]re?", re.I)


@dataclass(frozen=True)
class Sender:
    system: System = ""
    """Empty for a file that is simply named after its student."""
    identifiers: tuple[str, ...] = ()
    name: str = ""
    late: bool = False
    attachment: int = 0
    """Canvas numbers files in the order of their upload."""
    time: float = 0
    """When it was handed in, if the name says."""
    folder: str = ""
    """Moodle's name for the student's folder."""
    is_receipt: bool = False
    """Blackboard's own note of an attempt, which holds any text that was typed in."""
    is_group: bool = False
    """Whether the name and the folder are those of a Moodle group."""


def senders_of(paths: Sequence[Sequence[str]]) -> list[Sender]:
    """Read the paths of one download, each given as its parts.

    Students choose the end of a name, so one that fits two systems is read as the others are.
    """
    readings = [list(_readings(parts)) for parts in paths]
    votes = Counter(sender.system for senders in readings for sender in senders)
    found = [
        max(senders, key=lambda sender: votes[sender.system])
        if senders
        else Sender(identifiers=(plain_owner(parts),))
        for parts, senders in zip(paths, readings, strict=True)
    ]
    return _without_stand_in_names(found)


def _without_stand_in_names(senders: Sequence[Sender]) -> list[Sender]:
    """Under blind marking Moodle calls everyone Participant, in the site's language."""
    accounts = {(s.name, s.identifiers) for s in senders if s.system == "moodle"}
    names = {name for name, _ in accounts}
    shared = len(names) == 1 < len(accounts) and not any(" " in name for name in names)
    return [
        replace(s, name="")
        if s.system == "moodle" and (shared or _NAMELESS.fullmatch(s.name))
        else s
        for s in senders
    ]


def plain_owner(parts: Sequence[str]) -> str:
    """The `ID` of `ID.txt` or `ID/answers.txt`."""
    return parts[0] if len(parts) > 1 else stem(parts[0])


def is_from_lms(parts: Sequence[str]) -> bool:
    return any(_readings(parts))


def _readings(parts: Sequence[str]) -> Iterator[Sender]:
    first = parts[0]
    if match := _MOODLE.fullmatch(first):
        folder = f"{match['name']}_{match['number']}_assignsubmission_file"
        folder = first if len(parts) > 1 and match["plugin"] == "file" else folder
        yield Sender("moodle", (f"participant {match['number']}",), match["name"], folder=folder)
    if match := _BRIGHTSPACE.fullmatch(first):
        account = f"user {match['number']}"
        yield Sender("brightspace", (account,), match["name"], time=time_of(match["time"]) or 0)
    if len(parts) > 1:
        return
    if match := _BLACKBOARD.fullmatch(first):
        # Both the assignment's title and the username may hold underscores.
        words = match["head"].split("_")
        usernames = tuple("_".join(words[start:]) for start in range(len(words) - 1, 0, -1))
        time = time_of(match["time"]) or 0
        yield Sender("blackboard", usernames, time=time, is_receipt=match["rest"] == ".txt")
    if match := _ANONYMOUS.fullmatch(first) or _CANVAS.fullmatch(first):
        late, attachment = bool(match["late"]), int(match["attachment"] or 0)
        yield Sender("canvas", (match["number"],), match["name"], late, attachment)


def stem(name: str) -> str:
    """Without the ending, and without the `.txt` that Windows hid from whoever added another."""
    return re.sub(r"(?<=.)(\.txt)?\.[^.]*$", "", name, flags=re.IGNORECASE)
