"""The pictures that an assignment names: where they may lie, and their copy in a build."""

from __future__ import annotations

import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from eigensheet.course.families import figures_of
from eigensheet.generator.problem import Problem
from eigensheet.lms.errors import FileError


def figure_in(folder: Path, name: str) -> Path:
    """The file of this name. Raises FileError unless it lies within the folder."""
    written, remedy = PureWindowsPath(name), "Copy the picture there, and name it as in "
    remedy += 'figure = "figures/cart.png".'
    try:
        path = folder.joinpath(*written.parts).resolve()
        if written.anchor or ".." in written.parts or not path.is_relative_to(folder.resolve()):
            raise FileError(f"the figure {name} does not lie within the course folder. {remedy}")
        if path.is_file():
            return path
    except (OSError, ValueError, RuntimeError):  # Too long, a null character, or a loop of links.
        pass
    raise FileError(f"there is no figure {name!r} in the course folder {folder}. {remedy}")


def copy_figures(names: Iterable[str], course: Path, out: Path, draft: Path) -> None:
    """Put these figures in the draft of `out`. Replaced sheets may need earlier ones."""
    if figures_of(out).is_dir():
        shutil.copytree(figures_of(out), figures_of(draft), copy_function=shutil.copyfile)
    for name in filter(None, names):
        source, copy = figure_in(course, name), figures_of(draft) / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, copy)


def illustrated(problem: Problem, folder: Path) -> Problem:
    """The problem, ready to be printed with its figure from this folder, if that is still there."""
    if name := problem.selection.figure:
        with suppress(FileError):
            found = replace(problem.selection, figure=str(figure_in(folder, name)))
            return replace(problem, selection=found)
    return problem
