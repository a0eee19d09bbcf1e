"""What a marks folder is of."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from eigensheet.lms.errors import FileError
from eigensheet.lms.text import MEGABYTE, read_text

FORMAT = 1
RECORD_FILE = "marks.json"
EARLIER_FOLDER = "earlier"
"""Each folder in it is a marks folder that was set aside."""


@dataclass(frozen=True)
class Record:
    assignment: str
    """Its id."""
    title: str
    term: str
    max_points: float
    graded: str
    """When, in ISO 8601 and UTC, so that a later time sorts later."""
    course: str = ""
    superseded: bool = False
    """Set aside by `--fresh`: these marks are kept, and no longer count."""
    worth: str = ""
    """The `worth_digest` of the problems, which shows marks to be out of date."""


def write_record(folder: Path, record: Record) -> None:
    text = json.dumps({"format": FORMAT, **asdict(record)}, indent=1, ensure_ascii=False)
    (folder / RECORD_FILE).write_text(text + "\n", encoding="utf-8")


def read_record(folder: Path) -> Record | None:
    """None for a folder without one, which is known by the variant codes in its grades.csv."""
    path = folder / RECORD_FILE
    if not path.is_file():
        return None
    try:
        data = json.loads(read_text(path, limit=MEGABYTE).content)
        if data["format"] > FORMAT:
            raise FileError(f"{path} was written by a later release. Upgrade Eigensheet.")
        return Record(**{key.name: data[key.name] for key in fields(Record) if key.name in data})
    except (ValueError, TypeError, KeyError):
        raise FileError(f"{path} is damaged. Restore it from a copy, or delete it.") from None
