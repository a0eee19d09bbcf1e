"""Scores on their way to the LMS: one row for each sheet and line item, always the newest score.

A worker leases the rows that it sends. A score that changes meanwhile gets a new revision, which
waits for the lease to end, so that an older score never arrives after a newer one.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, Literal

from sqlalchemy import ColumnElement, bindparam, or_, select, text

from eigensheet.web.store import tables
from eigensheet.web.store.database import Transaction, upsert
from eigensheet.web.store.sheets import sheet_ids

LEASE = timedelta(minutes=5)
"""How long the rows of a worker that was killed stay untouched."""

_rows = tables.passbacks
_AFRESH = {"state": "waiting", "tries": 0, "next_try": None, "reason": ""}
_WHOSE = (
    select(tables.people.c.group_id, tables.sheets.c.assignment_id)
    .join(tables.sheets)
    .where(tables.sheets.c.id == bindparam("sheet"))
)
# What every submission runs is built once: building takes longer than running.
_KEEP_SCORE = text(
    "INSERT INTO scores (sheet_id, points, max_points, pending_manual, submitted_at) "
    "VALUES (:sheet_id, :points, :max_points, :pending_manual, :submitted_at) "
    "ON CONFLICT (sheet_id) DO UPDATE SET points = excluded.points, "
    "max_points = excluded.max_points, pending_manual = excluded.pending_manual, "
    "submitted_at = excluded.submitted_at"
).bindparams(*(bindparam(column.name, type_=column.type) for column in tables.scores.c))
_GROUP = select(tables.groups.c.id).filter_by(id=bindparam("group"))
_HOLD = _GROUP.with_for_update(key_share=True)
_SHARE = _GROUP.with_for_update(read=True)
_LINKED = (
    select(tables.sheets.c.id, tables.links.c.lineitem_url)
    .select_from(tables.sheets.join(tables.people).join(tables.scores))
    .join(tables.links, tables.links.c.group_id == tables.people.c.group_id)
    .where(
        tables.people.c.group_id == bindparam("group"),
        tables.people.c.role == "student",
        tables.sheets.c.assignment_id == bindparam("assignment"),
        tables.links.c.assignment_id == tables.sheets.c.assignment_id,
        tables.links.c.lineitem_url != "",
    )
    .distinct()
    .order_by(tables.sheets.c.id)
)
_LINKED_SHEET = _LINKED.where(tables.sheets.c.id == bindparam("sheet"))
_REVISE = (
    _rows.update()
    .filter_by(sheet_id=bindparam("sheet"))
    .values(revision=_rows.c.revision + 1, **_AFRESH)
)


@dataclass(frozen=True)
class Passback:
    id: int
    platform_id: int
    lineitem_url: str
    subject: str
    person_id: int
    assignment_id: str
    points: float
    max_points: float
    pending_manual: bool
    submitted_at: datetime
    revision: int
    state: Literal["waiting", "sent", "failed", "gone"]
    """A row whose line item is gone is stored as such, and listed as failed or not at all."""
    tries: int
    """How often this revision has been postponed or has failed."""
    next_try: datetime | None
    """None means at once."""
    last_timestamp: datetime | None
    """The latest that the LMS may have seen, of any revision."""
    reason: str
    lease: int = 0
    """Counts the claims, which tells a worker that overran its lease from the present holder."""


def publish(
    tx: Transaction,
    sheet_id: int,
    *,
    points: float,
    max_points: float,
    pending_manual: bool,
    submitted_at: datetime,
) -> None:
    """Keep a sheet's newest score, and queue it for every line item of its assignment."""
    group_id, assignment_id = tx.execute(_WHOSE, {"sheet": sheet_id}).one()
    hold_scores(tx, group_id, shared=True)
    score = {
        "points": points,
        "max_points": max_points,
        "pending_manual": pending_manual,
        "submitted_at": submitted_at,
    }
    tx.execute(_KEEP_SCORE, {"sheet_id": sheet_id, **score})
    if not tx.execute(_REVISE, {"sheet": sheet_id}).rowcount:
        _add_missing(tx, group_id, assignment_id, sheet_id)


def is_published(tx: Transaction, sheet_id: int) -> bool:
    return tx.execute(select(tables.scores).filter_by(sheet_id=sheet_id)).first() is not None


def hold_scores(tx: Transaction, group_id: int, *, shared: bool = False) -> None:
    """Keep a new link and a new score from passing each other unseen. Scores share the lock."""
    tx.execute(_SHARE if shared else _HOLD, {"group": group_id})


def follow_links(tx: Transaction, group_id: int, assignment_id: str) -> None:
    """Queue the scores for line items that are new, and drop those of line items that are gone."""
    linked = select(tables.links.c.lineitem_url).filter_by(
        group_id=group_id, assignment_id=assignment_id
    )
    theirs = _rows.c.sheet_id.in_(sheet_ids(group_id, assignment_id))
    tx.execute(_rows.delete().where(theirs, _rows.c.lineitem_url.not_in(linked)))
    _add_missing(tx, group_id, assignment_id)


def claim(
    tx: Transaction, now: datetime, limit: int, *, lease: timedelta = LEASE
) -> list[Passback]:
    """Rows that are due and that no other worker holds. End each with one of the three below."""
    due = (
        select(_rows.c.id)
        .where(
            _rows.c.state == "waiting",
            or_(_rows.c.next_try.is_(None), _rows.c.next_try <= now),
            or_(_rows.c.leased_until.is_(None), _rows.c.leased_until <= now),
        )
        .order_by(_rows.c.tries, _rows.c.id)
        .limit(limit)
        .with_for_update(skip_locked=True)
    )
    if not (ids := tx.scalars(due).all()):
        return []
    chosen = _rows.c.id.in_(ids)
    tx.execute(
        _rows.update().where(chosen).values(leased_until=now + lease, lease=_rows.c.lease + 1)
    )
    return _passbacks(tx, chosen)


def sent(tx: Transaction, passback: Passback, timestamp: datetime) -> None:
    _release(tx, passback, timestamp, state="sent", reason="", next_try=None)


def postpone(
    tx: Transaction,
    passback: Passback,
    reason: str,
    until: datetime,
    timestamp: datetime | None = None,
    *,
    tried: bool = True,
) -> None:
    """A score that was held back, and not `tried`, does not lengthen the back-off."""
    tries = _rows.c.tries + int(tried)
    _release(tx, passback, timestamp, reason=reason, next_try=until, tries=tries)


def fail(
    tx: Transaction,
    passback: Passback,
    reason: str,
    timestamp: datetime | None = None,
    *,
    gone: bool = False,
) -> None:
    """Give up until the score changes or the instructor asks for a `retry`."""
    state, tries = "gone" if gone else "failed", _rows.c.tries + 1
    _release(tx, passback, timestamp, state=state, reason=reason, next_try=None, tries=tries)


def passbacks(tx: Transaction, group_id: int, assignment_id: str) -> list[Passback]:
    """A line item that is gone is a failure only for a score that has no other to go to.

    Its link stays, so that nothing is lost if the LMS was wrong or the activity is restored.
    """
    found = _passbacks(tx, _rows.c.sheet_id.in_(sheet_ids(group_id, assignment_id)))
    placed = {one.person_id for one in found if one.state != "gone"}
    return [
        replace(one, state="failed") if one.state == "gone" else one
        for one in found
        if one.state != "gone" or one.person_id not in placed
    ]


def gone_line_items(tx: Transaction, group_id: int, assignment_id: str) -> set[str]:
    theirs = _rows.c.sheet_id.in_(sheet_ids(group_id, assignment_id))
    return set(tx.scalars(select(_rows.c.lineitem_url).where(theirs, _rows.c.state == "gone")))


def retry(tx: Transaction, group_id: int, assignment_id: str) -> int:
    """Make every score that has not arrived due at once, and say how many there are."""
    theirs = _rows.c.sheet_id.in_(sheet_ids(group_id, assignment_id))
    unsent = _rows.update().where(theirs, _rows.c.state != "sent")
    return tx.execute(unsent.values(_AFRESH)).rowcount


def _release(
    tx: Transaction, passback: Passback, timestamp: datetime | None, **outcome: Any
) -> None:
    """The outcome counts only for the revision that was sent, and from the lease's holder."""
    row = _rows.update().filter_by(id=passback.id)
    if timestamp is not None:
        later = or_(_rows.c.last_timestamp.is_(None), _rows.c.last_timestamp < timestamp)
        tx.execute(row.where(later).values(last_timestamp=timestamp))
    held = row.filter_by(lease=passback.lease)
    if tx.execute(held.values(leased_until=None)).rowcount:
        tx.execute(held.filter_by(revision=passback.revision).values(outcome))
    elif timestamp is not None:  # This older score may have landed on top of its successor.
        overtaken = row.where(_rows.c.revision != passback.revision)
        tx.execute(overtaken.values(revision=_rows.c.revision + 1, **_AFRESH))


def _add_missing(
    tx: Transaction, group_id: int, assignment_id: str, only_sheet: int | None = None
) -> None:
    """An instructor's own trial of a sheet is never sent."""
    wanted = _LINKED if only_sheet is None else _LINKED_SHEET
    chosen = {"group": group_id, "assignment": assignment_id, "sheet": only_sheet}
    rows = [
        {"sheet_id": sheet_id, "lineitem_url": url, "revision": 1, "lease": 0, **_AFRESH}
        for sheet_id, url in tx.execute(wanted, chosen)
    ]
    if rows:
        tx.execute(upsert(tx, _rows).on_conflict_do_nothing(), rows)


def _passbacks(tx: Transaction, chosen: ColumnElement[bool]) -> list[Passback]:
    found = (
        select(
            *_rows.c["id", "lineitem_url", "revision", "state", "tries", "reason", "lease"],
            *_rows.c["next_try", "last_timestamp"],
            *tables.scores.c["points", "max_points", "pending_manual", "submitted_at"],
            *tables.sheets.c["person_id", "assignment_id"],
            tables.people.c.subject,
            tables.groups.c.platform_id,
        )
        .select_from(_rows.join(tables.sheets).join(tables.scores).join(tables.people))
        .join(tables.groups)
        .where(chosen)
        .order_by(_rows.c.id)
    )
    return [Passback(**row._mapping) for row in tx.execute(found)]
