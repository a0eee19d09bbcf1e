"""Telling cheaply whether anything that is served has changed in a course folder."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from eigensheet.course.settings import SECRET_FILE
from eigensheet.sheets.manifest import MANIFEST_FILE
from eigensheet.web.course_folder import ROSTER_FILE, database_file

_SUFFIXES = (".toml", ".py", ".j2", ".png", ".jpg", ".jpeg", ".svg", ".pdf")
_OF_MARKS_OR_TOOLS = {"overrides.csv", "pyvenv.cfg"}

_States = dict[str, tuple[int, ...]]


class FolderStamp:
    """The files as they are when it is made. Folders are walked again only if one has changed."""

    def __init__(self, course: Path, roster: Path | None) -> None:
        self._course = course
        self._named = (str(roster or course / ROSTER_FILE), str(course / SECRET_FILE))
        self._folders, self._files = self._walked()

    def is_current(self) -> bool:
        if _states(self._folders) == self._folders:
            return _states(self._files) == self._files
        folders, files = self._walked()
        if files == self._files:
            self._folders = folders
        return files == self._files

    def _walked(self) -> tuple[_States, _States]:
        top, private = str(self._course), str(database_file(self._course).parent)
        seen, files = _states([top]), list(self._named)
        for root, folders, names in os.walk(top):
            if root != top and {MANIFEST_FILE, *_OF_MARKS_OR_TOOLS}.intersection(names):
                folders.clear()
                names = [name for name in names if name == MANIFEST_FILE]
            folders[:] = [
                name
                for name in folders
                if not name.startswith((".", "__")) and os.path.join(root, name) != private
            ]
            # A folder is stamped before it is listed, so that no new file slips between the two.
            seen |= _states(os.path.join(root, name) for name in folders)
            files += (os.path.join(root, name) for name in names if _is_read(name))
        return seen, _states(files)


def _is_read(name: str) -> bool:
    return name == MANIFEST_FILE or (name.lower().endswith(_SUFFIXES) and not name.startswith("."))


def _states(paths: Iterable[str]) -> _States:
    return {path: _state(path) for path in paths}


def _state(path: str) -> tuple[int, ...]:
    try:
        found = os.stat(path)
    except OSError:
        return ()
    return found.st_mtime_ns, found.st_ctime_ns, found.st_size, found.st_ino
