"""Sending the queued scores. Any number of workers may do this at once."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from datetime import datetime, timedelta

from eigensheet.lms.lti import scores
from eigensheet.lms.lti.errors import Gone, LtiError, Overridden, Overtaken, Unavailable
from eigensheet.web.lti.tool import registered, tool_of
from eigensheet.web.policy import standing
from eigensheet.web.site import Site
from eigensheet.web.store import excusals, platforms, queue, sheets
from eigensheet.web.store.queue import Passback

FIRST_WAIT = timedelta(seconds=5)
LONGEST_WAIT = timedelta(minutes=15)
_LOOK_AGAIN = timedelta(minutes=10)
_BEHIND_AN_OUTAGE = timedelta(seconds=30)
_SECONDS_BETWEEN_PASSES = 1

log = logging.getLogger("eigensheet.web")


def start_passback(site: Site) -> Callable[[], None]:
    """Send scores in a thread, until the function that is returned is called."""
    stopping = threading.Event()

    def work() -> None:
        while not stopping.wait(_SECONDS_BETWEEN_PASSES):
            try:
                send_due(site, stopping.is_set)
            except Exception:
                log.exception("Scores could not be sent; they stay in the queue")
                stopping.wait(FIRST_WAIT.total_seconds())

    def stop() -> None:
        stopping.set()
        thread.join(FIRST_WAIT.total_seconds())

    thread = threading.Thread(target=work, name="passback", daemon=True)
    thread.start()
    return stop


def send_due(site: Site, should_stop: Callable[[], bool] = lambda: False) -> int:
    """Try each score that is due once, and count those that arrived.

    Rows are claimed one at a time, so that a slow LMS cannot outlast a lease.
    """
    count, started = 0, site.now()
    outages: dict[str, str] = {}
    while not should_stop() and site.now() - started < _BEHIND_AN_OUTAGE:
        with site.db.transaction() as tx:
            claimed = queue.claim(tx, site.now(), 1)
        if not claimed:
            break
        (passback,) = claimed
        if delay := _withheld(site, passback) or _behind_others(site, passback, outages):
            with site.db.transaction() as tx:
                queue.postpone(tx, passback, *delay, tried=False)
        else:
            count += _send(site, passback, outages)
    return count


def _withheld(site: Site, passback: Passback) -> tuple[str, datetime] | None:
    """A gradebook shows the score to the student, so it waits for feedback or the due time."""
    now = site.now()
    until = now + _LOOK_AGAIN
    assignment = site.shelf.contents.assignments.get(passback.assignment_id)
    if assignment is None:
        return "The assignment's file is no longer in the course folder.", until
    with site.db.reading() as tx:
        sheet = sheets.find_sheet(tx, passback.person_id, passback.assignment_id)
        if not platforms.is_connected(tx, passback.person_id):
            return "Held while the course is disconnected from the LMS.", until
        if sheet and excusals.is_excused(tx, sheet.id):
            return "Held while the student is excused.", until
    rules = standing(assignment, sheet, now)
    if rules.shows_feedback or rules.due is None or rules.is_late:
        return None
    until = min(until, rules.due + timedelta(seconds=1))
    return "Held until the due time, as this student may see no feedback yet.", until


def _behind_others(
    site: Site, passback: Passback, outages: dict[str, str]
) -> tuple[str, datetime] | None:
    """An LMS that has just failed or asked for a pause is not called for the whole class."""
    now = site.now()
    if (quiet := tool_of(site).quiet_until.get(passback.platform_id, now)) > now:
        return "The LMS asked for a pause.", quiet
    if reason := outages.get(passback.lineitem_url):
        return reason, now + _BEHIND_AN_OUTAGE
    return None


def _send(site: Site, passback: Passback, outages: dict[str, str]) -> bool:
    tool, last = tool_of(site), passback.last_timestamp
    timestamp = scores.next_timestamp(site.now(), last)
    score = scores.Score(
        passback.subject,
        passback.points,
        passback.max_points,
        timestamp,
        passback.submitted_at,
        awaits_mark=passback.pending_manual,
        new_submission=last is None or passback.submitted_at > last,
    )
    registration = registered(site, passback.platform_id)
    try:
        scores.post_score(tool.services, registration, passback.lineitem_url, score)
    except Unavailable as error:
        asked = site.now() + timedelta(seconds=error.wait)
        if error.wait:
            tool.quiet_until[passback.platform_id] = asked
        if not isinstance(error, Overtaken):
            outages[passback.lineitem_url] = str(error)
        wait = min(FIRST_WAIT * 2 ** min(passback.tries, 16), LONGEST_WAIT)
        with site.db.transaction() as tx:
            # The post may have arrived although its reply did not, so its timestamp is kept.
            queue.postpone(tx, passback, str(error), max(site.now() + wait, asked), timestamp)
        return False
    except LtiError as error:
        with site.db.transaction() as tx:
            seen = timestamp if isinstance(error, Overridden) else None
            queue.fail(tx, passback, str(error), seen, gone=isinstance(error, Gone))
        return False
    with site.db.transaction() as tx:
        queue.sent(tx, passback, timestamp)
    return True
