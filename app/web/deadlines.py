"""Handing in a student's saved answers at their due time and at closing.

Each is an attempt made at the deadline, from the drafts as they stood then, however late it is
recorded. Its token is the deadline itself, so any number of workers make it once. It lowers no
score, as the best attempt counts.
"""

from __future__ import annotations

import logging
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from eigensheet.course.assignment import Assignment
from eigensheet.web import scoring
from eigensheet.web.errors import Refused
from eigensheet.web.policy import Standing, standing
from eigensheet.web.site import Site
from eigensheet.web.store import attempts, deadlines, people, sheets
from eigensheet.web.store.people import Person
from eigensheet.web.store.sheets import SheetRecord

_UNITS = (("day", 86400), ("hour", 3600), ("minute", 60))

log = logging.getLogger("eigensheet.web")


@dataclass(frozen=True)
class Countdown:
    """The time to a student's next deadline."""

    seconds: int
    is_closing: bool

    @property
    def words(self) -> str:
        """Its two largest units, rounded down. static/countdown.js goes on in the same way."""
        left, parts = self.seconds, list[str]()
        for unit, size in _UNITS:
            count, left = divmod(left, size)
            if count or parts:
                parts.append(f"{count} {unit}{'s' * (count != 1)}" if count else "")
        return " ".join(parts[:2]).strip() or "less than a minute"


def countdown(now: Standing) -> Countdown | None:
    deadline = now.closes if now.is_late else now.due
    if deadline is None or not now.can_submit:
        return None
    return Countdown(int((deadline - now.now).total_seconds()), now.is_late)


def settle_all(site: Site, grace: timedelta = timedelta()) -> None:
    """Act on every deadline that is more than `grace` ago. One bad sheet stops no other."""
    now = site.now() - grace
    for assignment in site.shelf.assignments().values():
        if not (passed := _passed(standing(assignment, None, now))):
            continue
        with site.db.reading() as tx:
            waiting = [
                (people.person(tx, one), sheets.find_sheet(tx, one, assignment.id))
                for one in deadlines.unsettled(tx, assignment.id, passed[-1], now)
            ]
        for person, sheet in waiting:
            assert person and sheet
            try:
                settled(site, person, assignment, sheet, now)
            except Exception:
                log.exception("The saved answers of sheet %s wait to be handed in", sheet.id)


def settled(
    site: Site, person: Person, assignment: Assignment, sheet: SheetRecord, now: datetime
) -> SheetRecord:
    """The sheet once its deadlines have been acted on."""
    passed = _passed(standing(assignment, sheet, now))
    if not passed or person.role != "student":
        return sheet
    with site.db.reading() as tx:
        until = deadlines.settled_until(tx, sheet.id)
    for deadline in (one for one in passed if one > until):
        if site.arrivals.hold_up(deadline, now):
            break
        _hand_in(site, person, sheet, deadline)
        with site.db.transaction() as tx:
            sheet = sheets.lock_sheet(tx, sheet.id)
            deadlines.settle(tx, sheet.id, deadline)
    return sheet


def _passed(now: Standing) -> list[datetime]:
    return sorted({one for one in (now.due, now.closes) if one and one < now.now})


def _hand_in(site: Site, person: Person, sheet: SheetRecord, deadline: datetime) -> None:
    with site.db.reading() as tx:
        saved = sheets.drafts_at(tx, sheet.id, deadline)
        made = attempts.attempts(tx, sheet.id)
    seen = [_filled(one.answers) for one in made if one.submitted_at <= deadline]
    if not _filled(saved) or _filled(saved) in seen:
        return
    try:
        scoring.submit(
            *(site, person, sheet.assignment_id, saved),
            token=f"deadline {deadline.isoformat()}",
            anyway=True,
            arrived=deadline,
            by="deadline",
        )
    except Refused as refused:
        if refused.status != 403:  # Which says that no attempt is left.
            raise


def _filled(answers: Mapping[str, str]) -> dict[str, list[str]]:
    return {label: text.strip().splitlines() for label, text in answers.items() if text.strip()}
