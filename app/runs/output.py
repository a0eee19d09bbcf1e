"""An output folder that is replaced whole or not at all, and that loses nobody's edits.

New files are written to `.eigensheet/draft`. One rename, to `.eigensheet/ready`, commits them.
They are then moved into place, and if that is interrupted the next command finishes it.
"""

from __future__ import annotations

import hashlib
import json
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from eigensheet.lms.errors import FileError

_STATE = ".eigensheet"
_EDITED = "edited"


@dataclass(frozen=True)
class Swap:
    """Results to set aside rather than replace. Both folders are inside the output folder."""

    away: Path
    """Where the present results go. What the draft has under this path goes there too."""
    back: Path | None = None
    """Results that were set aside before, which return and are replaced instead."""
    along: Sequence[str] = ()
    """Patterns of the user's own files that move with the results."""


@contextmanager
def replacing(
    folder: Path, entries: Sequence[str], warn: Callable[[str], None], swap: Swap | None = None
) -> Iterator[Path]:
    """A draft folder, whose `entries` replace those of `folder` if the block succeeds.

    The first entry is the one by which a folder is known to hold our results.
    """
    if folder.exists() and not folder.is_dir():
        raise FileError(f"{folder} is a file. Name a folder with --out.")
    state, is_new = folder / _STATE, not folder.exists()
    if not state.exists() and not (folder / entries[0]).exists():
        _refuse_foreign(folder, entries)
    draft = state / "draft"
    with _locked(folder):
        _finish(folder)
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir()
        try:
            yield draft
            if replaced := (swap.back if swap else folder):
                _keep_edits(replaced, entries, lambda text: warn(_moved(text, replaced, folder)))
            moves = _moves(folder, entries, swap) if swap else []
            record = {"entries": list(entries), "files": _digests(draft, entries), "moves": moves}
            (draft / "record.json").write_text(json.dumps(record), encoding="utf-8")
            draft.rename(state / "ready")
        except BaseException:
            shutil.rmtree(draft if _record(folder) else state, ignore_errors=True)
            if is_new:
                with suppress(OSError):
                    folder.rmdir()
            raise
        _finish(folder)


def settle(folder: Path) -> None:
    """Finish moving in results that were complete when their command was stopped."""
    if (folder / _STATE / "ready").is_dir():
        with _locked(folder):
            _finish(folder)


def is_edited(folder: Path, name: str) -> bool:
    """Whether a file is known to differ from what was written."""
    written = _record(folder).get(name)
    return written is not None and written != _digest(folder / name)


def _moved(text: str, old: Path, new: Path) -> str:
    return text.replace(str(old / _EDITED), str(new / _EDITED))


def _moves(folder: Path, entries: Sequence[str], swap: Swap) -> list[tuple[str, str]]:
    def between(source: Path, target: Path) -> list[tuple[Path, Path]]:
        patterns = (*entries, *swap.along, _EDITED, f"{_STATE}/record.json")
        found = (path for pattern in patterns for path in source.glob(pattern))
        return [(path, target / path.relative_to(source)) for path in found]

    away = swap.away.relative_to(folder)
    added = [
        (folder / _STATE / "ready" / away / path.name, swap.away / path.name)
        for path in (folder / _STATE / "draft" / away).glob("*")
    ]
    moves = added + between(folder, swap.away) + (between(swap.back, folder) if swap.back else [])
    return [(a.relative_to(folder).as_posix(), b.relative_to(folder).as_posix()) for a, b in moves]


def _move(folder: Path, moves: Sequence[Sequence[str]]) -> None:
    """Safe to repeat after a stop, as no move replaces anything."""
    for source, target in ((folder / a, folder / b) for a, b in moves):
        if source.exists() and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            source.rename(target)
    for emptied in sorted({(folder / a).parent for a, _ in moves} - {folder}, reverse=True):
        with suppress(OSError):
            emptied.rmdir()


def _refuse_foreign(folder: Path, entries: Sequence[str]) -> None:
    for entry in entries:
        if (folder / entry).exists():
            raise FileError(
                f"{folder / entry} is in the way: there is no {entries[0]} beside it, so it is "
                "not an earlier result. Name another folder with --out."
            )


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    (folder / _STATE).mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(folder / _STATE / "lock", timeout=2):
            yield
    except Timeout:
        raise FileError(f"Another command is writing to {folder}. Let it finish.") from None


def _finish(folder: Path) -> None:
    state = folder / _STATE
    ready, old = state / "ready", state / "old"
    if (ready / "record.json").exists():
        record = json.loads((ready / "record.json").read_text(encoding="utf-8"))
        written = {name.partition("/")[0] for name in record["files"]}
        _move(folder, record.get("moves", ()))
        old.mkdir(exist_ok=True)
        for entry in record["entries"]:
            new, target = ready / entry, folder / entry
            if target.exists() and (new.is_dir() or entry not in written):
                target.rename(old / entry)
            if new.exists() and entry in written:
                new.replace(target)
        (ready / "record.json").replace(state / "record.json")
    for leftover in (ready, old):
        shutil.rmtree(leftover, ignore_errors=True)


def _record(folder: Path) -> dict[str, str]:
    """The digest of each file as we wrote it."""
    try:
        return json.loads((folder / _STATE / "record.json").read_text(encoding="utf-8"))["files"]
    except (OSError, ValueError, KeyError):
        return {}


def _digests(folder: Path, entries: Sequence[str]) -> dict[str, str]:
    paths = (path for entry in entries for path in (folder / entry, *(folder / entry).rglob("*")))
    return {
        path.relative_to(folder).as_posix(): _digest(path)
        for path in paths
        if path.is_file() and path.name != ".DS_Store"
    }


def _digest(path: Path) -> str:
    with path.open("rb") as file:  # An archive for a large class is too big to read whole.
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


def _keep_edits(folder: Path, entries: Sequence[str], warn: Callable[[str], None]) -> None:
    written = _record(folder)
    edited = [name for name, now in _digests(folder, entries).items() if written.get(name) != now]
    if not edited:
        return
    kept = next(path for n in count(1) if not (path := folder / _EDITED / str(n)).exists())
    for name in edited:
        (kept / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(folder / name, kept / name)
    warn(f"Files that were edited or added, such as {edited[0]}, are kept in {kept}.")
