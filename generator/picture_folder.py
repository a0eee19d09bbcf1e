"""The folder in which the pictures that texts name are found: the course's, or its copy."""

from __future__ import annotations

from pathlib import Path

_folder: Path | None = None


def use(folder: Path | None) -> None:
    global _folder
    _folder = folder and folder.resolve()


def in_use() -> Path | None:
    return _folder
