"""The pictures that an assignment names: where they may lie, and their copy in a build."""

from __future__ import annotations

import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from eigensheet.course.families import figures_of
from eigensheet.generator.problem import Problem
from eigensheet.lms.errors import FileError
from eigensheet.typeset.errors import PictureError
from eigensheet.typeset.included import found


def figure_in(folder: Path, name: str) -> Path:
    """The file of this name. Raises FileError unless it lies within the folder."""
    try:
        return (folder / found(name, folder, 'figure = "figures/cart.png"')).resolve()
    except PictureError as error:
        raise FileError(str(error)) from None


def copy_figures(names: Iterable[str], course: Path, out: Path, draft: Path) -> None:
    """Put these figures in the draft of `out`. Replaced sheets may need earlier ones."""
    if figures_of(out).is_dir():
        shutil.copytree(figures_of(out), figures_of(draft), copy_function=shutil.copyfile)
    for name in filter(None, names):
        source, copy = figure_in(course, name), figures_of(draft) / found(name, course)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, copy)


def illustrated(problem: Problem, folder: Path) -> Problem:
    """The problem, ready to be printed with its figure from this folder, if that is still there."""
    if name := problem.selection.figure:
        with suppress(FileError):
            chosen = replace(problem.selection, figure=str(figure_in(folder, name)))
            return replace(problem, selection=chosen)
    return problem
