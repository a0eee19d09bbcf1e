"""A course's own families: where they are, and their copy in a build."""

from __future__ import annotations

import shutil
from os import PathLike
from pathlib import Path

from eigensheet import question_banks
from eigensheet.generator import picture_folder
from eigensheet.lms.errors import FileError

COURSE_FILE = "course.toml"
FAMILIES = "families"
COURSE_COPY = "from-course"
"""The folder of a build that holds what later commands need from the course folder."""

_stand_ins: dict[Path, Path] = {}


def course_around(folder: Path) -> Path | None:
    """The nearest folder with a course.toml: this one, or one above it."""
    around = (folder, *folder.resolve().parents)
    return next((one for one in around if (one / COURSE_FILE).is_file()), None)


def require_course(folder: Path) -> None:
    if not (folder / COURSE_FILE).is_file():
        raise FileError(
            f"{folder} has no {COURSE_FILE}. Name the course folder, or make one with: "
            f"eigensheet init {folder}"
        )


def use_course(course: str | PathLike[str] | None) -> None:
    """Offer the families in this course folder too, in place of any other course's.

    Call it again after you edit one. With None, only the built-in families are left.
    """
    if course is not None:
        require_course(Path(course))
    if course is not None and (copy := _stand_ins.get(Path(course).resolve())):
        question_banks.use_folder(copy / COURSE_COPY / FAMILIES, issued=True)
    else:
        question_banks.use_folder(None if course is None else Path(course) / FAMILIES)
    picture_folder.use(None if course is None else Path(course))


def stand_in(course: Path, copy: Path | None) -> None:
    """Use the families that `copy_families` put in `copy` as this course's, or again its own.

    It holds for the whole process, whoever reads an assignment next.
    """
    _stand_ins.pop(course.resolve(), None)
    if copy:
        _stand_ins[course.resolve()] = copy
    use_course(course)


def use_build(out: Path) -> None:
    """Offer the families that this build was made with."""
    question_banks.use_folder(out / COURSE_COPY / FAMILIES, issued=True)
    picture_folder.use(figures_of(out))


def figures_of(out: Path) -> Path:
    """The folder in which a build has its figures, under the same names as in the course."""
    return out / COURSE_COPY / "figures"


def copy_families(course: Path, out: Path, draft: Path) -> None:
    """Put the course's families in the draft of `out`. Replaced sheets may need deleted ones."""
    for source in (out / COURSE_COPY / FAMILIES, course / FAMILIES):
        if source.is_dir():
            shutil.copytree(
                source,
                draft / COURSE_COPY / FAMILIES,
                ignore=shutil.ignore_patterns(".*", "__pycache__"),
                copy_function=shutil.copyfile,
                dirs_exist_ok=True,
            )
    for figure in question_banks.course_figures():
        if figure.is_file() and figure.is_relative_to(course.resolve()):
            copy = draft / COURSE_COPY / figure.relative_to(course.resolve())
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(figure, copy)
