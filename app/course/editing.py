"""Changes to an assignment file that keep its comments, its layout and every other key."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
import tomllib
from collections import Counter
from collections.abc import Mapping, MutableMapping, Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from pathlib import Path
from typing import Any

import tomlkit
from filelock import FileLock, Timeout

from eigensheet.course.schedule import ScheduleTable
from eigensheet.course.toml_file import TomlFile
from eigensheet.lms.errors import FileError
from eigensheet.question_banks import FREE_TEXT

Keys = Mapping[str, Any]
"""New values, of which None takes a key out."""

# A comment belongs to the table below it if it touches that, and stands clear of the one above.
_HEADER = re.compile(r"(?:(?<=\n\n)(?:[ \t]*#.*\n)+)?^[ \t]*(\[.*)$", re.MULTILINE)
_PROBLEM = re.compile(r"""\[+\s*["']?problem["']?\s*([].])""")


class Outdated(FileError):
    """The file is no longer the one that the change was made to."""


@dataclass(frozen=True)
class Placed:
    """A problem of the edited file."""

    origin: int | None
    """Its place in the file as it is, from 0, or None if it is new."""
    keys: Keys


def version_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:24]


def edited(text: str, settings: Keys, problems: Sequence[Placed]) -> str:
    """The text with these settings, and with just these problems in this order."""
    tables = tomllib.loads(text).get("problem", [])
    blocks = _blocks(text)
    places = [at for at, (is_problem, _) in enumerate(blocks) if is_problem]
    if len(places) != len(tables):
        raise FileError(
            "The problems of this file are not laid out as the editor needs. In the file, start "
            "each with [[problem]], and keep all of its keys together."
        )
    texts = [block for _, block in blocks]
    web = next((at for at, block in enumerate(texts) if "web" in tomllib.loads(block)), None)
    for key, value in settings.items():
        if web is not None and key in ScheduleTable.model_fields and key not in tomllib.loads(text):
            texts[web] = _changed(texts[web], {key: value}, "web")
        else:
            texts[0] = _changed(texts[0], {key: value})
    new = [
        _changed("[[problem]]\n" if x.origin is None else texts[places[x.origin]], keys, "problem")
        for x, keys in zip(problems, _with_their_ids(tables, problems), strict=True)
    ]
    if [one.origin for one in problems] == list(range(len(tables))):
        for at, block in zip(places, new, strict=True):
            texts[at] = block
        return "".join(texts)
    first = min(places, default=len(texts))
    after = [texts[at] for at in range(first, len(texts)) if at not in places]
    return "\n\n".join(x.strip("\n") for x in (*texts[:first], *new, *after) if x.strip()) + "\n"


def _blocks(text: str) -> list[tuple[bool, str]]:
    """The top of the file and then each table, with whether it is a problem."""
    starts = [(0, False)]
    for header in _HEADER.finditer(text):
        problem = _PROBLEM.match(header[1])
        try:
            tomllib.loads(text[starts[-1][0] : header.start()])
        except tomllib.TOMLDecodeError:
            continue  # The bracket is within a string or a list.
        if not (problem and problem[1] == "." and starts[-1][1]):
            starts.append((header.start(), bool(problem)))
    edges = pairwise([*starts, (len(text), False)])
    return [(is_problem, text[start:end]) for (start, is_problem), (end, _) in edges]


def _changed(block: str, keys: Keys, within: str = "") -> str:
    if not keys:
        return block
    body = block.rstrip("\n")
    document = tomlkit.parse(body + "\n" if body else "")
    found: Any = document[within] if within else document
    _set(found[0] if isinstance(found, list) else found, keys)
    return document.as_string().rstrip("\n") + (block[len(body) :] or "\n")


def _set(table: MutableMapping[str, Any], keys: Keys) -> None:
    for key, value in keys.items():
        if value is None:
            table.pop(key, None)
        elif isinstance(value, Mapping):
            _set(table.setdefault(key, tomlkit.inline_table()), value)
        else:
            table[key] = value


def _with_their_ids(tables: Sequence[Keys], problems: Sequence[Placed]) -> list[Keys]:
    """A problem is drawn from its id, so ids are written out where a move would change them."""
    now = [x.keys if x.origin is None else tables[x.origin] for x in problems]
    ids, before = _ids(now), _ids(tables)
    due = [None if x.origin is None else before[x.origin] for x in problems]
    upset = {
        _series(table)
        for table, has, had in zip(now, ids, due, strict=True)
        if had not in (None, has) or ids.count(has) > 1
    }
    taken, result = {*before, *ids}, []
    for problem, table, had in zip(problems, now, due, strict=True):
        if "id" in table or _series(table) not in upset:
            result.append(problem.keys)
            continue
        free = (name for n in count(1) if (name := f"{_series(table)}#{n}") not in taken)
        taken.add(name := had or next(free))
        result.append({**problem.keys, "id": name})
    return result


def _series(table: Keys) -> str:
    return "pool" if "pool" in table else table.get("family", FREE_TEXT)


def _ids(tables: Sequence[Keys]) -> list[str]:
    uses: Counter[str] = Counter()
    ids = []
    for table in tables:
        uses[_series(table)] += "id" not in table
        ids.append(table.get("id") or f"{_series(table)}#{uses[_series(table)]}")
    return ids


def write(course: Path, path: Path, text: str, version: str | None) -> None:
    """Replace the file if it is still at this version. With None, it must not exist."""
    target = path.resolve()
    if not target.is_relative_to(course.resolve()):
        raise FileError(f"{path.name} leads out of the course folder. Edit it where it lies.")
    draft = target.with_name(f".{target.name}.draft")
    try:
        with FileLock(course / ".editing.lock", timeout=10):
            exists = target.exists()
            ending = "\r\n" if exists and b"\r\n" in target.read_bytes() else "\n"
            try:
                draft.unlink(missing_ok=True)
                with draft.open("x", encoding="utf-8", newline=ending) as file:
                    file.write(text)
                    file.flush()
                    os.fsync(file.fileno())
                if exists:
                    shutil.copymode(target, draft)
                if version != (version_of(TomlFile.read(target).text) if exists else None):
                    raise Outdated(f"{path.name} was changed by someone else in the meantime.")
                draft.replace(target)
            finally:
                draft.unlink(missing_ok=True)
    except Timeout:
        raise FileError("Someone else is saving an assignment. Try again.") from None
    except OSError as error:
        raise FileError(
            f"{path.name} cannot be written ({error.strerror}). Ask whoever runs the server to "
            "let it write to the course folder."
        ) from None
