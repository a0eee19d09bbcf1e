"""What a marks folder remembers between runs, so that everyone can be marked again."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any, TypeVar

from eigensheet.lms.errors import FileError
from eigensheet.lms.senders import Sender
from eigensheet.lms.students import Student
from eigensheet.lms.submissions import Submission
from eigensheet.marks.graded import Decision, Flag, Standing
from eigensheet.marks.override_file import Override

FORMAT = 1
HANDED_IN_FILE = "handed-in.json"

_T = TypeVar("_T")


@dataclass(frozen=True)
class Recovered:
    """What the tables said of a file that was itself not kept."""

    standing: Standing
    flags: tuple[Flag, ...]
    """One with a label holds that answer for the instructor."""
    answers: Mapping[str, str]
    """By label, blank ones too."""


@dataclass(frozen=True)
class HandIn:
    files: tuple[Submission, ...]
    """The one that is marked comes first."""
    recovered: Recovered | None = None


@dataclass(frozen=True)
class Basis:
    """What a decision was made for."""

    decision: Decision
    subject: str
    """A digest of the problem or, for a total, of what each problem counts."""
    worth: float


@dataclass(frozen=True)
class Work:
    """All that one student has handed in."""

    student: Student
    counting: HandIn | None = None
    replaced: tuple[HandIn, ...] = ()
    passed_over: tuple[HandIn, ...] = ()
    """Those that came after the one that counts, and could not take its place."""
    decided: Mapping[str, Decision] = field(default_factory=dict)
    """The instructor's decisions at the latest run."""
    outdated: Mapping[str, Decision] = field(default_factory=dict)
    """Those of them that are older than the hand-in that counts."""
    is_in_class: bool = True
    bases: Mapping[str, Basis] = field(default_factory=dict)
    """By label, for the decisions that give points."""


@dataclass(frozen=True)
class Given:
    """The rows of a file that was named with --overrides."""

    path: str
    """From the marks folder."""
    rows: tuple[Override, ...]


@dataclass(frozen=True)
class Kept:
    work: tuple[Work, ...] = ()
    has_class_list: bool = False
    unmatched: tuple[Submission, ...] = ()
    given: tuple[Given, ...] = ()
    """The oldest first."""
    outranked: tuple[Override, ...] = ()
    """The rows of the folder's own overrides when a file was last given in their place."""
    meant: Mapping[str, str] = field(default_factory=dict)
    """For each row for the whole class, the problem that had its number when it was first seen."""


def write_kept(folder: Path, kept: Kept) -> None:
    text = json.dumps({"format": FORMAT, **asdict(kept)}, indent=1, default=str)
    (folder / HANDED_IN_FILE).write_text(text + "\n", encoding="utf-8")


def read_kept(folder: Path) -> Kept | None:
    path = folder / HANDED_IN_FILE
    if not path.is_file():
        return None
    try:
        data = json.loads(path.read_bytes())
        if data["format"] > FORMAT:
            raise FileError(f"{path} was written by a later release. Upgrade Eigensheet.")
        return Kept(
            tuple(map(_work, data["work"])),
            data["has_class_list"],
            tuple(map(_submission, data["unmatched"])),
            tuple(Given(one["path"], tuple(map(_override, one["rows"]))) for one in data["given"]),
            tuple(map(_override, data["outranked"])),
            dict(data.get("meant", {})),
        )
    except (ValueError, TypeError, KeyError, AttributeError):
        raise FileError(
            f"{path} is damaged. Restore it from a copy, or grade all the files with --fresh."
        ) from None


def _work(data: dict[str, Any]) -> Work:
    return Work(
        _made(Student, data["student"]),
        _hand_in(data["counting"]) if data["counting"] else None,
        tuple(map(_hand_in, data["replaced"])),
        tuple(map(_hand_in, data["passed_over"])),
        {label: _made(Decision, one) for label, one in data["decided"].items()},
        {label: _made(Decision, one) for label, one in data["outdated"].items()},
        bases={
            label: _made(Basis, one, decision=_made(Decision, one["decision"]))
            for label, one in data.get("bases", {}).items()
        },
    )


def _hand_in(data: dict[str, Any]) -> HandIn:
    if found := data["recovered"]:
        found = _made(Recovered, found, flags=[_made(Flag, flag) for flag in found["flags"]])
    return HandIn(tuple(map(_submission, data["files"])), found)


def _submission(data: dict[str, Any]) -> Submission:
    return _made(Submission, data, sender=_made(Sender, data["sender"]))


def _override(data: dict[str, Any]) -> Override:
    decision = _made(Decision, data["decision"])
    return _made(Override, data, file=Path(data["file"]), decision=decision)


def _made(record: type[_T], data: dict[str, Any], **parts: object) -> _T:
    """Later releases may add keys with defaults under the same format."""
    known = {key.name for key in fields(record)}  # type: ignore[arg-type]
    found = {key: value for key, value in (data | parts).items() if key in known}
    return record(**{k: tuple(v) if isinstance(v, list) else v for k, v in found.items()})
