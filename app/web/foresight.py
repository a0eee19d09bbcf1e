"""The problems that the roster's students will draw, worked out before anyone asks."""

from __future__ import annotations

import hashlib
import logging
import os
import random
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from eigensheet import question_banks
from eigensheet.algebra.errors import ProblemError
from eigensheet.course.plan import Slot
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.problem import Problem, cases_of
from eigensheet.generator.randomness import Stream
from eigensheet.generator.selection import EVERYTHING
from eigensheet.runs import workers
from eigensheet.sheets import issuing, pools
from eigensheet.sheets.manifest import Issued
from eigensheet.sheets.matching import Want
from eigensheet.sheets.repeats import identity
from eigensheet.web.course_folder import Contents
from eigensheet.web.store import Database, practice

_BATCH = 50
_SECONDS_BETWEEN_LOOKS = 5
_SECONDS_OF_A_PAUSE = 1
_LOWEST_PRIORITY = 19

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Draw:
    """One problem of one student's sheet, before it is drawn."""

    slot: Slot
    family: str
    version: int
    conventions: Conventions
    seed: str
    avoid: tuple[str, ...]

    @property
    def key(self) -> str:
        """A digest of all that decides the problem, within its family."""
        slot, conventions = self.slot, self.conventions.as_dict()
        deciding = self.version, slot.level, slot.case, conventions, self.seed, self.avoid
        narrowing = repr(slot.given) if slot.given else ""
        return hashlib.sha256((repr(deciding) + narrowing).encode()).hexdigest()[:32]

    def may_give(self, problem: Problem) -> bool:
        """False only if the seed's case or the level's band of effort rules the problem out."""
        family, level = problem.family, self.slot.level
        if (
            self.slot.given
            or self.version != family.version
            or problem.conventions != Conventions()
        ):
            return True  # Case and effort are then not those that a draw is judged by.
        low, high = family.effort.get(level, (0, float("inf")))
        cases = cases_of(family, self.slot.case)
        if not self.avoid:  # Otherwise a later seed may take the place of this one.
            cases = (Stream(family.id, family.version, self.seed, level).choice(cases),)
        return problem.case in cases and low <= problem.effort <= high


def draws(contents: Contents, family: str) -> Iterator[Draw]:
    """Those of this family, for each student of the roster who has no sheet on paper."""
    course = contents.course
    for assignment in contents.assignments.values():
        slots = [x for x in assignment.slots if not x.is_fixed and family in (x.family, *x.pool)]
        versions = [question_banks.family(family, slot.version).version for slot in slots]
        for student in contents.roster if slots else ():
            if contents.built(assignment, student):
                continue
            order = contents.order(assignment, student)
            lot, avoid = issuing.lots(assignment, order), tuple(sorted(order.avoid))
            picked = pools.families(assignment.slots, {}, (), lot)
            for slot, version in zip(slots, versions, strict=True):
                if picked[slot.id] == family:
                    yield Draw(slot, family, version, course.conventions, lot(slot.table), avoid)


def drawn(batch: Iterable[Draw]) -> dict[str, str]:
    """Each problem's identity by its key. It is empty if the student could not be given one."""
    found = {}
    for one in batch:
        family = question_banks.family(one.family, one.version)
        want = Want(replace(one.slot, selection=EVERYTHING), family, one.conventions, one.seed, ())
        found[one.key] = ""
        with suppress(ProblemError):
            found[one.key] = identity(Issued.of(issuing.unrepeated(want, one.avoid)))
    return found


def is_lasting(family: str) -> bool:
    """Whether its draws may be stored. A course's own family can be edited at any time."""
    course = question_banks.in_use()
    return question_banks.is_built_in(family) and not (course and family in course.files)


def start(
    contents: Callable[[], Contents], db: Database, is_busy: Callable[[], bool]
) -> Callable[[], None]:
    """Fill the database whenever the course has changed. Returns what stops it."""
    stopped = threading.Event()

    def watch() -> None:
        done = None
        while not stopped.is_set():
            try:
                if (now := contents()) is not done:
                    done = now
                    fill(now, db, stopped, is_busy)
            except Exception:
                _log.exception("Practice could not draw ahead, and will draw when it is visited")
            stopped.wait(_SECONDS_BETWEEN_LOOKS)

    threading.Thread(target=watch, name="foresight", daemon=True).start()
    return stopped.set


def fill(
    contents: Contents,
    db: Database,
    stopped: threading.Event,
    is_busy: Callable[[], bool] = lambda: False,
) -> None:
    """In a process that gets only idle time, and in a random order, so workers share the work.

    Nothing is begun while the worker `is_busy`.
    """

    def may_go_on() -> bool:
        while is_busy() and not stopped.wait(_SECONDS_OF_A_PAUSE):
            pass
        return not stopped.is_set()

    slots = [slot for one in contents.assignments.values() for slot in one.slots]
    named = {name for slot in slots if not slot.is_fixed for name in (slot.family, *slot.pool)}
    families = list(filter(is_lasting, named))
    process = None
    try:
        for family in random.sample(families, len(families)):
            wanted = list(draws(contents, family)) if may_go_on() else []
            while may_go_on() and (lacking := _lacking(db, family, wanted)):
                process = process or workers.in_background(_give_way, _LOWEST_PRIORITY)
                batch = random.sample(lacking, min(_BATCH, len(lacking)))
                found = process.submit(drawn, batch).result()
                with db.transaction() as tx:
                    practice.foresee(tx, family, found)
    finally:
        if process:
            process.shutdown()


def _lacking(db: Database, family: str, wanted: Sequence[Draw]) -> list[Draw]:
    with db.reading() as tx:
        known = practice.foreseen(tx, family)
    return [one for one in wanted if one.key not in known]


def _give_way(niceness: int) -> None:
    if hasattr(os, "nice"):
        os.nice(niceness)
