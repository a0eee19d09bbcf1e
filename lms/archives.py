"""The files of a folder or a zip archive, never unpacked to disk, and writing an archive."""

from __future__ import annotations

import io
import os
import stat
import struct
import time
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from eigensheet.lms.errors import FileError
from eigensheet.lms.text import MEGABYTE, check_size

ARCHIVE_LIMIT = 4000 * MEGABYTE
"""For the archive, and for the sum of its members' sizes."""
MOST_FILES = 20_000

DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, NotImplementedError, ValueError)
"""What reading a damaged archive may raise."""

_DIRECTORY_LIMIT = 500 * MOST_FILES
_CLUTTER = {"thumbs.db", "desktop.ini", "__macosx"}
_UTF8_FLAG, _ENCRYPTED_FLAG = 0x800, 0x1
_SPLIT = "Download the submissions in parts, or remove the scans."


@dataclass(frozen=True)
class Member:
    parts: tuple[str, ...]
    time: float
    size: int
    read: Callable[[int], bytes]
    """At most so many bytes from the start. It raises FileError."""

    @property
    def name(self) -> str:
        return "/".join(self.parts)


@contextmanager
def members_of(path: Path) -> Iterator[list[Member]]:
    """The files below a folder or in a zip, in order of name, without a system's own clutter."""
    if path.is_dir():
        yield _in_folder(path)
        return
    try:
        _check_outside(path)
        archive = zipfile.ZipFile(path)
    except (OSError, *DAMAGE):
        raise FileError(f"{path} is not a whole zip archive. Download it again.") from None
    with archive:
        entries = archive.infolist()
        _check_count(len(entries), path)
        size = sum(entry.file_size for entry in entries)
        check_size(f"{path}, unpacked,", size, ARCHIVE_LIMIT, _SPLIT)
        yield members_in(archive)


def write_archive(path: Path, files: Iterable[tuple[str, Path]]) -> None:
    """Pack each file under its name, whole or not at all."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # PDF files are compressed already.
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_STORED, strict_timestamps=False) as archive:
            for name, file in files:
                archive.write(file, name)
        draft.replace(path)
    except OSError as error:
        place = error.filename or path
        raise FileError(f"{path} cannot be written: {error.strerror} ({place}).") from None
    finally:
        draft.unlink(missing_ok=True)


def members_in(archive: zipfile.ZipFile) -> list[Member]:
    members = [_in_archive(archive, e) for e in archive.infolist() if not _is_folder(e)]
    return sorted((m for m in members if not _is_clutter(m.parts)), key=lambda m: m.parts)


def opened(name: str, data: bytes, most_parts: int) -> zipfile.ZipFile:
    """An archive that is held in memory."""
    if data.count(b"PK\x01\x02") > most_parts:
        raise FileError(f"{name} has more than the limit of {most_parts} parts.")
    return zipfile.ZipFile(io.BytesIO(data))


def unpacked(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, limit: int, name: str) -> bytes:
    """A whole member, unless it is larger than `limit`."""
    check_size(name, entry.file_size, limit)
    return _read_entry(archive, entry, name, limit + 1)


def _check_outside(path: Path) -> None:
    """Refuse an archive by its size and its last record, before its directory is loaded."""
    size = path.stat().st_size
    check_size(str(path), size, ARCHIVE_LIMIT, _SPLIT)
    with path.open("rb") as file:
        file.seek(max(0, size - 66_000))
        tail = file.read()
    if (end := tail.rfind(b"PK\x05\x06")) < 0:
        raise zipfile.BadZipFile
    count, directory = struct.unpack_from("<HI", tail, end + 10)
    if tail[: end - 20].endswith(b"PK\x06\x06", 0, end - 72):  # zip64
        count, directory = struct.unpack_from("<QQ", tail, end - 44)
    _check_count(max(count, MOST_FILES * directory // _DIRECTORY_LIMIT), path)


def _check_count(count: int, path: Path) -> None:
    if count > MOST_FILES:
        raise FileError(f"{path} holds more than the limit of {MOST_FILES} files. {_SPLIT}")


def _is_folder(entry: zipfile.ZipInfo) -> bool:
    return entry.filename.endswith(("/", "\\"))


def _is_clutter(parts: Sequence[str]) -> bool:
    return any(
        part.casefold() in _CLUTTER or (part.startswith((".", "~$")) and part != "..")
        for part in parts
    )


def _in_archive(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Member:
    name = entry.filename
    if not entry.flag_bits & _UTF8_FLAG:
        name = _unmarked_name(name)
    parts = tuple(_printable(p) for p in name.replace("\\", "/").split("/") if p not in ("", "."))
    parts = parts or ("(no name)",)
    read = partial(_read_entry, archive, entry, "/".join(parts))
    return Member(parts, time.mktime((*entry.date_time, 0, 0, -1)), entry.file_size, read)


def _unmarked_name(name: str) -> str:
    """Many programs write UTF-8 or their system's code page, where the format says cp437."""
    try:
        data = name.encode("cp437")
    except UnicodeEncodeError:
        return name
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # The accented letters of cp437 lie below these bytes, and those of cp1252 among them.
        western = all(byte < 0x80 or byte >= 0xC0 for byte in data)
        return data.decode("cp1252") if western else name


def _printable(name: str) -> str:
    return "".join(sign if sign.isprintable() or sign == "\xa0" else "?" for sign in name)


def _read_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str, size: int) -> bytes:
    if stat.S_ISLNK(entry.external_attr >> 16):
        raise FileError(f"{name} is a link, and was not followed.")
    if entry.flag_bits & _ENCRYPTED_FLAG:
        raise FileError(f"{name} needs a password. Unpack the archive and grade the folder.")
    # The other methods cannot be stopped at a size.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise FileError(f"{name} is packed in an unusual way. Unpack it and grade the folder.")
    try:
        with archive.open(entry) as file:
            return file.read(size)
    except (OSError, *DAMAGE):
        raise FileError(f"{name} is damaged. Download it again.") from None


def _in_folder(root: Path) -> list[Member]:
    members: list[Member] = []
    closed: list[OSError] = []
    for place, folders, files in os.walk(root, onerror=closed.append):
        here = Path(place)
        links = [name for name in folders if (here / name).is_symlink()]
        folders[:] = [name for name in folders if not _is_clutter([name])]
        paths = [here / name for name in (*files, *links) if not _is_clutter([name])]
        if not paths and not folders and here.parent == root:
            paths = [here]
        members += [_on_disk(path, root) for path in paths]
        _check_count(len(members), root)
    members += [_closed(error, root) for error in closed]
    return sorted(members, key=lambda member: member.parts)


def _closed(error: OSError, root: Path) -> Member:
    if Path(error.filename) == root:
        raise FileError(f"{root} cannot be opened: {error.strerror}.")
    return _on_disk(Path(error.filename), root)


def _on_disk(path: Path, root: Path) -> Member:
    parts = tuple(map(_printable, path.relative_to(root).parts))
    name = "/".join(parts)

    def read(size: int) -> bytes:
        if not Path(os.path.realpath(path)).is_relative_to(root.resolve()):
            raise FileError(f"{name} is a link out of the folder, and was not followed.")
        if not os.path.isfile(path):
            raise FileError(f"{name} holds no answer file.")
        try:
            with path.open("rb") as file:
                return file.read(size)
        except OSError as error:
            raise FileError(f"{name} cannot be opened: {error.strerror}.") from None

    if not os.path.isfile(path):
        return Member((*parts, "") if os.path.isdir(path) else parts, 0, 0, read)
    status = path.stat()
    return Member(parts, status.st_mtime, status.st_size, read)
