"""Auditing families on every core, with their documents."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from eigensheet import question_banks
from eigensheet.algebra.errors import EigensheetError
from eigensheet.generator.audit.survey import Fault, Survey, survey
from eigensheet.generator.family import Family
from eigensheet.generator.problem import Problem
from eigensheet.runs.workers import one_by_one
from eigensheet.typeset.preview import preview
from eigensheet.typeset.rendering import render


@dataclass(frozen=True)
class Job:
    family: str
    level: int
    seeds: range
    engine: str


def jobs(family: Family, seeds: range, level: int | None, engine: str) -> list[Job]:
    """Without a level, the seeds go to the family's levels in turn."""
    levels = family.levels if level is None else (level,)
    shares = [(one, seeds[k :: len(levels)]) for k, one in enumerate(levels)]
    return [Job(family.id, one, share, engine) for one, share in shares if share]


def audit(wanted: Sequence[Job], processes: int | None = None) -> Iterator[Survey]:
    # A few seeds are done before a new process has finished its imports.
    is_small = sum(len(job.seeds) for job in wanted) < 40
    return one_by_one(_audit, wanted, processes=1 if is_small else processes)


def _audit(job: Job) -> Survey:
    """Problems are written out as LaTeX, and the first of each case and method is typeset."""
    firsts: dict[object, Problem] = {}

    def written(problem: Problem) -> Iterator[str]:
        if not render(problem, "problem"):
            yield "the statement is empty"
        if not render(problem, "solution"):
            yield "the solution is empty"
        firsts.setdefault((problem.case, problem.selection), problem)

    found = survey(question_banks.family(job.family), job.level, job.seeds, written)
    problems = list(firsts.values())
    if not problems or not _typeset(problems, job.engine):
        return found
    faults = [  # One at a time, to name the seed.
        Fault("documents", int(problem.seed or 0), complaint)
        for problem in problems
        for complaint in _typeset([problem], job.engine)
    ]
    return replace(found, faults=(*found.faults, *faults))


def _typeset(problems: Sequence[Problem], engine: str) -> list[str]:
    with TemporaryDirectory() as folder:
        try:
            warnings = preview(problems, Path(folder) / "audit.pdf", engine)
        except EigensheetError as error:
            return [str(error)]
    return [warning for warning in warnings if warning.startswith("In ")]
