"""The registered LMSs. Whoever has the server's own link sees all, and a course sees its own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from fastapi import APIRouter, Response

from eigensheet.web.answer_boxes import Posted
from eigensheet.web.errors import Refused
from eigensheet.web.instructor.desk import Desk, TheDesk, confirmed
from eigensheet.web.store import Transaction, people, platforms
from eigensheet.web.store.people import Group
from eigensheet.web.store.platforms import Platform

router = APIRouter(prefix="/-/lms")


@dataclass(frozen=True)
class Listed:
    platform: Platform
    courses: Sequence[Group]
    """Those that this instructor may see."""
    is_shared: bool
    """Whether removing it would cut off a course that is not theirs."""


@router.get("")
def registrations(desk: TheDesk) -> Response:
    with desk.site.db.reading() as tx:
        listed = _listed(tx, desk)
    return desk.page("lms", listed=listed)


@router.post("/remove")
def remove(desk: TheDesk, typed: Posted) -> Response:
    with desk.site.db.transaction() as tx:
        found = {str(one.platform.id): one for one in _listed(tx, desk)}
        if (chosen := found.get(typed.get("platform", ""))) is None:
            raise Refused(404, "There is no such registration. It may be removed already.")
        if chosen.is_shared:
            raise Refused(
                403, "Other courses use this registration. You can disconnect your own course."
            )
        platforms.remove(tx, chosen.platform.id)
    if desk.is_local:
        return confirmed(desk.path("-", "lms"), "unregistered")
    return desk.site.page(desk.request, "instructor/unregistered.html", nav={})


@router.post("/connection")
def connection(desk: TheDesk, typed: Posted) -> Response:
    is_wanted = "connect" in typed
    with desk.site.db.transaction() as tx:
        found = {str(group.id): group for one in _listed(tx, desk) for group in one.courses}
        if (group := found.get(typed.get("course", ""))) is None:
            raise Refused(404, "There is no such course. Reload the page.")
        people.set_connected(tx, group.id, is_wanted)
    return confirmed(desk.path("-", "lms"), "connected" if is_wanted else "disconnected")


def _listed(tx: Transaction, desk: Desk) -> list[Listed]:
    """A disconnected course still counts as a user, since it may be connected again."""
    groups, listed = people.groups(tx), []
    for platform in platforms.platforms(tx):
        users = [group for group in groups if group.platform_id == platform.id]
        own = [group for group in users if desk.is_local or group.id == desk.group.id]
        if desk.is_local or own:
            listed.append(Listed(platform, own, is_shared=own != users))
    return listed
