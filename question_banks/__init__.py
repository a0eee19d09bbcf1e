"""The problem families: one folder a topic, and NAME.py beside NAME.tex.j2.

A module is a family when it has a template beside it, and it needs no registration. Its id is its
name with hyphens. A version that has been replaced stays as NAME_v1.py, so its seeds still work.
A problem file, NAME.toml, is a family too.
A course adds a folder of its own, laid out like a topic, with `use_folder`. Its family takes the
place of a built-in one with the same id, unless that id is reserved.
"""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path

from eigensheet.algebra import ProblemError
from eigensheet.generator.family import Family
from eigensheet.generator.spelling import unknown
from eigensheet.question_banks import computed
from eigensheet.question_banks.course_folder import NAME, REPLACED, CourseFolder
from eigensheet.question_banks.reserved import RESERVED

TOPICS = (
    "modelling",
    "linear_algebra",
    "response",
    "stability",
    "structure",
    "realizations",
    "design",
    "discrete",
    "time_varying",
    "concepts",
    "plants",
    "classical",
)
"""In teaching order."""

FREE_TEXT = "free-text"
"""What stands for the family of a problem that has none."""

_course: CourseFolder | None = None


@cache
def _modules() -> dict[str, str | Path]:
    """The module or the problem file of each built-in family."""
    found: dict[str, str | Path] = {}
    for topic in TOPICS:
        for template in sorted((Path(__file__).parent / topic).glob("*.tex.j2")):
            name = template.name.removesuffix(".tex.j2")
            if template.with_name(f"{name}.py").exists():
                found[name.replace("_", "-")] = f"{__name__}.{topic}.{name}"
        for file in sorted((Path(__file__).parent / topic).glob("*.toml")):
            found[file.stem.replace("_", "-")] = file
    return found


def is_taken(id: str) -> bool:
    """Whether a course must leave this id alone."""
    return REPLACED.sub("", id) in (*RESERVED, FREE_TEXT)


def is_built_in(id: str) -> bool:
    """Whether Eigensheet has a family of this id, be it hidden by the course's or not."""
    return REPLACED.sub("", id) in (*_modules(), FREE_TEXT)


def use_folder(folder: Path | None, *, issued: bool = False) -> None:
    """Offer the families in this folder too, in place of those of any folder before.

    Families that sheets were `issued` with come first, as a later release may take their ids.
    """
    found = CourseFolder.read(folder) if folder and folder.is_dir() else None
    if found and not issued and (taken := next(filter(is_taken, found.files), None)):
        raise ProblemError(
            f"{found.place(taken)}: {taken} is built in. Give your family another id, and rename "
            "its files to match."
        )
    use(found)


def use(folder: CourseFolder | None) -> None:
    """Take over what `in_use` returned, as a worker process does."""
    global _course
    _course = folder
    _problem_file.cache_clear()
    if folder:
        folder.mount()


def in_use() -> CourseFolder | None:
    return _course


def blaming_the_course() -> AbstractContextManager[None]:
    """Within this, a crash in a course's family is a ProblemError with its file and line."""
    return _course.blamed() if _course else nullcontext()


def course_figures() -> list[Path]:
    """The pictures of the course's problem files, which may lie outside their folder."""
    from eigensheet.generator.problem_files import reading

    found = []
    for file in _course.files.values() if _course else ():
        if _course and file.suffix != ".py":
            with suppress(ProblemError):  # Whoever uses a broken file hears of it.
                found.append(reading.read(file, _course.path.parent, _family_of_a_part).figure)
    return [figure for figure in found if figure]


def _current() -> list[str]:
    own = _course.files if _course else {}
    names = [*(name for name in _modules() if name not in own), *own]
    return [name for name in names if not REPLACED.search(name)]


def families() -> tuple[Family, ...]:
    """The newest version of every family, by topic, and then those of the course."""
    return tuple(family(name) for name in _current())


@cache
def _built_in(module: str) -> Family:
    found: Family = import_module(module).FAMILY
    solver = computed.solver(found.id)
    return replace(found, by_computer=solver) if solver else found


def family(id: str, version: int | None = None) -> Family:
    if id not in _current():
        raise ProblemError(_why_unknown(id))
    return _family(id, version, _course)


def _family(id: str, version: int | None, course: CourseFolder | None) -> Family:
    replaced = f"{id}-v{version}"
    if course and id in course.files:
        name = replaced if replaced in course.files else id
        if (file := course.files[name]).suffix == ".py":
            found = course.load(name)
        else:
            found = _problem_file(id, file, course.path.parent, "This course", _family_of_a_part)
    elif isinstance(source := _modules().get(replaced, _modules()[id]), Path):
        topic = source.parent.name.replace("_", " ").capitalize()
        found = _problem_file(id, source, source.parent, topic, _built_in_part)
    else:
        found = _built_in(source)
    if version not in (None, found.version):
        raise ProblemError(
            f"The family {id} has no version {version}; the newest here is {found.version}. "
            "If a later Eigensheet made this file, upgrade."
        )
    return found


@cache
def _problem_file(
    id: str, file: Path, home: Path, topic: str, parts: Callable[[str, int | None], Family]
) -> Family:
    from eigensheet.generator.problem_files import family, reading

    return family.family_of(reading.read(file, home, parts), id, topic)


def _built_in_part(id: str, version: int | None) -> Family:
    """A built-in problem file means the built-in family, whatever the course has."""
    if id not in _modules():
        raise ProblemError(unknown("family", id, list(_modules())))
    return _family(id, version, None)


def _family_of_a_part(id: str, version: int | None) -> Family:
    source = _course.files[id] if _course and id in _course.files else _modules().get(id)
    if isinstance(source, Path) and source.suffix != ".py":
        raise ProblemError(f"{id} is a problem file itself. Copy the parts that you want from it.")
    return family(id, version)


def _why_unknown(id: str) -> str:
    stem = str(id).replace("-", "_")
    if _course and NAME.fullmatch(stem):
        halves = [_course.path / f"{stem}{suffix}" for suffix in (".py", ".tex.j2")]
        for present, absent in (halves, halves[::-1]):
            if os.path.isfile(present) and not os.path.isfile(absent):
                return f"{present} is no family without {absent.name} beside it. Add that file."
    return unknown("family", id, _current())
