"""Marking in processes of low priority, so that a rush of submissions holds up no preview.

They keep nothing that matters. If one is lost, its work is done here and another takes its place.
"""

from __future__ import annotations

import logging
import threading
from collections.abc import Collection, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor
from contextlib import suppress
from dataclasses import dataclass

from eigensheet.generator.problem import Problem
from eigensheet.grader.marks import Result, Rules
from eigensheet.grader.reading.sharing import SharedReadings
from eigensheet.marks.one_student import mark_problem
from eigensheet.runs import workers
from eigensheet.sheets.manifest import Variant
from eigensheet.typeset.html import readings
from eigensheet.web.solved import PROBLEMS_IN_MEMORY, Solved

LOG_FORMAT = "%(asctime)s %(levelname)s %(message)s"
MOST_MARKERS = 4
"""For one worker, which cannot feed more."""

_log = logging.getLogger(__name__)
_solved = Solved()


class Markers:
    """Until `start`, and after `stop`, everything is marked in the calling thread."""

    def __init__(self) -> None:
        self._processes: list[Executor] = []
        self._changing = threading.Lock()
        self._expected: set[tuple[Executor, int]] = set()

    def __len__(self) -> int:
        return len(self._processes)

    def start(self, count: int) -> None:
        self._processes = [_started() for _ in range(count)]

    def stop(self) -> None:
        with self._changing:
            stopped, self._processes = self._processes, []
        for process in stopped:
            process.shutdown(cancel_futures=True)

    def expect(self, sheet_id: int, variant: Variant) -> None:
        """Have the sheet solved ahead of its submission, unless that was asked for lately."""
        process = self._process_of(sheet_id)
        if process and (process, sheet_id) not in self._expected:
            if len(self._expected) * len(variant.problems) > PROBLEMS_IN_MEMORY:
                self._expected.clear()
            self._expected.add((process, sheet_id))
            with suppress(RuntimeError, OSError):
                process.submit(_prepare, variant)

    def mark(
        self,
        sheet_id: int,
        variant: Variant,
        problems: Sequence[Problem],
        answers: Mapping[str, str],
        rules: Rules,
    ) -> list[Result]:
        """A result for each of the variant's `problems`. `answers` are by label."""
        if process := self._process_of(sheet_id):
            known = _previewed(problems, answers)
            try:
                marked = process.submit(_mark, variant, dict(answers), rules, known).result()
            except (BrokenExecutor, OSError):
                self._replace(process)
            except Exception:
                _log.exception("A marking process failed on a sheet, which is marked here")
            else:
                readings.remember(marked.previews)
                return marked.results
        return _marked(variant, problems, answers, rules).results

    def _process_of(self, sheet_id: int) -> Executor | None:
        """Always the same one, which therefore has the sheet solved."""
        processes = self._processes
        return processes[sheet_id % len(processes)] if processes else None

    def _replace(self, lost: Executor) -> None:
        with self._changing, suppress(OSError):
            if lost in self._processes:
                _log.warning("A marking process ended. Another takes its place.")
                self._processes[self._processes.index(lost)] = _started()


@dataclass(frozen=True)
class _Marked:
    results: list[Result]
    previews: dict[readings.Typed, readings.Preview]
    """The page of marks shows them next."""


def _started() -> Executor:
    return workers.in_background(_keep_log, LOG_FORMAT)


def _keep_log(form: str) -> None:
    logging.basicConfig(format=form)


def _prepare(variant: Variant) -> None:
    _problems(variant)


def _problems(variant: Variant) -> list[Problem]:
    return [_solved.problem(issued) for issued in variant.problems]


def _previewed(problems: Sequence[Problem], answers: Mapping[str, str]) -> set[str]:
    """The labels of the answers whose previews this process has, as from when they were typed."""
    fields = {f"{n}.{x.name}": x for n, one in enumerate(problems, start=1) for x in one.fields}
    return {
        label
        for label, field in fields.items()
        if readings.is_remembered(readings.Typed.of(field, answers.get(label, "")))
    }


def _mark(
    variant: Variant, answers: Mapping[str, str], rules: Rules, previewed: Collection[str] = ()
) -> _Marked:
    return _marked(variant, _problems(variant), answers, rules, previewed)


def _marked(
    variant: Variant,
    problems: Sequence[Problem],
    answers: Mapping[str, str],
    rules: Rules,
    previewed: Collection[str] = (),
) -> _Marked:
    """Each answer is read once, for its mark and, unless it is `previewed`, its preview."""
    marked = _Marked([], {})
    for n, (problem, issued) in enumerate(zip(problems, variant.problems, strict=True), start=1):
        typed = {field.name: answers.get(f"{n}.{field.name}", "") for field in problem.fields}
        shared = SharedReadings()
        with shared.recording():
            marked.results.append(mark_problem(problem, issued, typed, rules))
        lacking = (field for field in problem.fields if f"{n}.{field.name}" not in previewed)
        shown = (readings.Typed.of(field, typed[field.name]) for field in lacking)
        with shared.replaying():
            marked.previews.update({one: readings.preview(one) for one in shown if one.is_short})
    return marked
