"""Homework, worked solutions and exact marks for courses in linear systems and control.

>>> import eigensheet as es
>>> p = es.problem("jordan-form", given={"A": "[0 -9; 1 -6]"})
>>> es.grade(p, {"Q": "[6 2; 2 0]"})["Q"].status
'correct'

Names are imported when they are first used, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from eigensheet.algebra.errors import EigensheetError, ProblemError
    from eigensheet.api import compare, families, grade, problem
    from eigensheet.course.families import use_course
    from eigensheet.generator.conventions import Conventions
    from eigensheet.generator.family import Family
    from eigensheet.generator.problem import Problem
    from eigensheet.grader.marks import Mark, Result, Status

__version__ = "0.1.0"

__all__ = [
    "Conventions",
    "EigensheetError",
    "Family",
    "Mark",
    "Problem",
    "ProblemError",
    "Result",
    "Status",
    "compare",
    "families",
    "grade",
    "problem",
    "use_course",
]

_MODULES = {
    "algebra.errors": ("EigensheetError", "ProblemError"),
    "api": ("compare", "families", "grade", "problem"),
    "course.families": ("use_course",),
    "generator.conventions": ("Conventions",),
    "generator.family": ("Family",),
    "generator.problem": ("Problem",),
    "grader.marks": ("Mark", "Result", "Status"),
}

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> Any:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
