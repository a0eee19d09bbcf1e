"""Registered LMSs, their logins in progress, and the places where they link to assignments."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import Row, select

from eigensheet.web.store import people, queue, tables
from eigensheet.web.store.database import Transaction, upsert

_LONGER_THAN_ANY_LOGIN = timedelta(hours=1)


@dataclass(frozen=True)
class Platform:
    id: int
    name: str
    issuer: str
    client_id: str
    auth_url: str
    token_url: str
    jwks_url: str
    token_audience: str
    deployments: tuple[str, ...]


@dataclass(frozen=True)
class Login:
    state: str
    nonce: str
    platform_id: int
    binding: str
    expires: datetime


@dataclass(frozen=True)
class Link:
    id: int
    group_id: int
    assignment_id: str
    resource_link_id: str
    lineitem_url: str
    """Empty if the LMS takes no score for it."""


def register(
    tx: Transaction,
    name: str,
    issuer: str,
    client_id: str,
    auth_url: str,
    token_url: str,
    jwks_url: str,
    token_audience: str | None = "",
    deployments: Iterable[str] = (),
) -> Platform:
    """The same issuer and client id again replace the details, and keep the courses."""
    details = {
        "name": name,
        "auth_url": auth_url,
        "token_url": token_url,
        "jwks_url": jwks_url,
        "token_audience": token_audience or "",
        "deployments": list(dict.fromkeys(deployments)),
        "removed": False,
    }
    new = upsert(tx, tables.platforms).values(issuer=issuer, client_id=client_id, **details)
    either = new.on_conflict_do_update(index_elements=["issuer", "client_id"], set_=details)
    return _platform(tx.execute(either.returning(tables.platforms)).one())


def remove(tx: Transaction, id: int) -> None:
    """End its launches and sessions. Its courses stay, for the gradebook and a new registration."""
    tx.execute(tables.platforms.update().filter_by(id=id).values(removed=True))
    tx.execute(tables.logins.delete().filter_by(platform_id=id))
    for group in people.groups(tx):
        if group.platform_id == id:
            people.revoke_links(tx, group_id=group.id)


def is_connected(tx: Transaction, person_id: int) -> bool:
    """Whether this person's course still deals with its LMS."""
    found = (
        select(tables.people.c.id)
        .select_from(tables.people.join(tables.groups).join(tables.platforms))
        .where(tables.people.c.id == person_id)
        .where(~tables.groups.c.disconnected, ~tables.platforms.c.removed)
    )
    return tx.scalar(found) is not None


def platform(tx: Transaction, id: int) -> Platform | None:
    row = tx.execute(select(tables.platforms).filter_by(id=id, removed=False)).first()
    return _platform(row) if row else None


def platforms(tx: Transaction, issuer: str | None = None) -> list[Platform]:
    found = select(tables.platforms).filter_by(removed=False).order_by("id")
    rows = tx.execute(found if issuer is None else found.filter_by(issuer=issuer))
    return [_platform(row) for row in rows]


def begin_login(
    tx: Transaction, state: str, nonce: str, platform_id: int, binding: str, expires: datetime
) -> None:
    """Logins that were never finished are cleared away here."""
    logins = tables.logins
    tx.execute(logins.delete().where(logins.c.expires < expires - _LONGER_THAN_ANY_LOGIN))
    tx.execute(
        logins.insert().values(
            state=state, nonce=nonce, platform_id=platform_id, binding=binding, expires=expires
        )
    )


def take_login(tx: Transaction, state: str, now: datetime) -> Login | None:
    """Only one caller ever gets it, provided that their transaction commits."""
    taken = tables.logins.delete().filter_by(state=state).returning(tables.logins)
    row = tx.execute(taken).first()
    return Login(**row._mapping) if row and now < row.expires else None


def add_invitation(tx: Transaction, code: str, expires: datetime) -> None:
    new = upsert(tx, tables.invitations).values(code=code, expires=expires)
    tx.execute(new.on_conflict_do_update(index_elements=["code"], set_={"expires": expires}))


def take_invitation(tx: Transaction, code: str, now: datetime) -> datetime | None:
    """When the code would have expired, if it was good. It is good no longer."""
    taken = tables.invitations.delete().filter_by(code=code)
    expires = tx.scalar(taken.returning(tables.invitations.c.expires))
    return expires if expires is not None and now < expires else None


def set_link(
    tx: Transaction,
    group_id: int,
    assignment_id: str,
    resource_link_id: str,
    lineitem_url: str | None,
) -> Link:
    """Note a link at a launch. A new line item is sent the scores that exist already.

    A launch without a line item erases none. A line item takes the scores of one assignment
    only: the one that it was last launched with.
    """
    table = tables.links
    key = {"group_id": group_id, "assignment_id": assignment_id}
    this = {**key, "resource_link_id": resource_link_id}
    row = tx.execute(select(table).filter_by(**this)).first()
    if row and lineitem_url in (None, "", row.lineitem_url):
        return Link(**row._mapping)
    queue.hold_scores(tx, group_id)
    told = {"lineitem_url": lineitem_url or ""}
    new = upsert(tx, table).values(**this, **told)
    either = new.on_conflict_do_update(index_elements=list(this), set_=told)
    stored = Link(**tx.execute(either.returning(table)).one()._mapping)
    displaced = []
    if lineitem_url:
        others = table.delete().filter_by(group_id=group_id, **told)
        others = others.where(table.c.assignment_id != assignment_id)
        displaced = list(tx.scalars(others.returning(table.c.assignment_id)))
    for changed in {assignment_id, *displaced}:
        queue.follow_links(tx, group_id, changed)
    return stored


def links(tx: Transaction, group_id: int, assignment_id: str) -> list[Link]:
    found = select(tables.links).filter_by(group_id=group_id, assignment_id=assignment_id)
    return [Link(**row._mapping) for row in tx.execute(found.order_by("id"))]


def link(tx: Transaction, group_id: int, assignment_id: str) -> Link | None:
    """The newest link to an assignment, and one that takes scores if there is any."""
    found = links(tx, group_id, assignment_id)
    return max(found, key=lambda one: (bool(one.lineitem_url), one.id), default=None)


def _platform(row: Row[Any]) -> Platform:
    stored = {name: value for name, value in row._mapping.items() if name != "removed"}
    return Platform(**{**stored, "deployments": tuple(row.deployments)})
