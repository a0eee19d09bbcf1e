"""Work on a class in batches, on every core."""

from __future__ import annotations

import gc
import math
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TypeVar

from eigensheet import question_banks
from eigensheet.generator import picture_folder
from eigensheet.question_banks.course_folder import CourseFolder

Job = TypeVar("Job")
Done = TypeVar("Done")

Progress = Callable[[int, int], None]
"""Called with how many are done, and out of how many."""

# Large enough to share the start of a TeX run, small enough to keep memory flat.
_LARGEST_BATCH = 20
# Fewer jobs than this are done before a new process has finished its imports.
_SMALLEST_BATCH = 8
# Exact arithmetic makes many small objects and few cycles, so Python's 700 wastes time.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000
_LOW_PRIORITY = 5  # A quarter of a contested core; any lower would stall on a busy machine.


def in_batches(
    work: Callable[[Sequence[Job]], Done],
    jobs: Sequence[Job],
    *,
    processes: int | None = None,
    progress: Progress | None = None,
) -> Iterator[Done]:
    """What `work` returns for each batch of `jobs`, in order. Both must be picklable."""
    processes = max(1, min(processes or cores(), len(jobs) // _SMALLEST_BATCH))
    rounds = math.ceil(len(jobs) / (processes * _LARGEST_BATCH))
    size = math.ceil(len(jobs) / (processes * rounds)) if jobs else 1
    batches = [jobs[start : start + size] for start in range(0, len(jobs), size)]
    if progress:
        progress(0, len(jobs))
    results = map(work, batches) if processes == 1 else _in_processes(work, batches, processes)
    for number, result in enumerate(results, start=1):
        if progress:
            progress(min(number * size, len(jobs)), len(jobs))
        yield result


def one_by_one(
    work: Callable[[Job], Done], jobs: Sequence[Job], *, processes: int | None = None
) -> Iterator[Done]:
    """What `work` returns for each job, in order, where one job is worth a process."""
    processes = max(1, min(processes or cores(), len(jobs)))
    return map(work, jobs) if processes == 1 else _in_processes(work, jobs, processes)


def in_background(work: Callable[[Job], Done], first: Job) -> ProcessPoolExecutor:
    """A process that yields the processor to all others. It starts now, on its `first` job."""
    pool = _pool(1, _LOW_PRIORITY)
    try:
        _hold_interrupts(True)
        pool.submit(work, first)
    finally:
        _hold_interrupts(False)
    return pool


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _pool(processes: int, niceness: int = 0) -> ProcessPoolExecutor:
    # Forking is unsafe here: the progress bar and the embedded engine both run threads.
    context = multiprocessing.get_context("spawn")
    start = question_banks.in_use(), picture_folder.in_use(), niceness
    return ProcessPoolExecutor(processes, context, initializer=_start_worker, initargs=start)


def _in_processes(work: Callable[[Job], Done], batches: Sequence[Job], n: int) -> Iterator[Done]:
    pool = _pool(n)
    try:
        _hold_interrupts(True)  # The workers inherit this, until they have finished their imports.
        results = pool.map(work, batches)
        _hold_interrupts(False)
        yield from results
    finally:
        _hold_interrupts(False)
        pool.shutdown(cancel_futures=True)


def _hold_interrupts(hold: bool) -> None:
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK if hold else signal.SIG_UNBLOCK, {signal.SIGINT})


def _start_worker(course: CourseFolder | None, pictures: Path | None, niceness: int) -> None:
    """Know the course's families, stop quietly on Ctrl-C, and never outlive the command."""

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    if hasattr(os, "nice"):
        os.nice(niceness)
    question_banks.use(course)
    picture_folder.use(pictures)
    os.environ["RAYON_NUM_THREADS"] = "1"  # Typst's threads: the other cores have workers too.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _hold_interrupts(False)
    threading.Thread(target=follow_parent, daemon=True).start()
