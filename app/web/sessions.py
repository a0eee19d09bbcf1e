"""Sessions without cookies, which browsers block in an LMS's frame: a signed token in the path."""

from __future__ import annotations

import hashlib
import hmac
import re
from dataclasses import dataclass
from datetime import timedelta
from typing import Annotated
from urllib.parse import quote

from fastapi import Depends, Request

from eigensheet.web.errors import Refused
from eigensheet.web.site import Site, TheSite
from eigensheet.web.store import people
from eigensheet.web.store.people import Person

SESSION_LIFETIME = timedelta(hours=24)
LINK_LIFETIME = timedelta(days=365)

_TOKEN = re.compile(r"(([0-9]{1,18})-([0-9]{1,12})-([0-9a-f]{8}))-([0-9a-f]{32})")
_REMEDY = "Open the assignment again from your course page, or ask your instructor for a new link."


@dataclass(frozen=True)
class Claim:
    """What a token with a true signature says."""

    person_id: int
    expires: int
    likeness: str


def token_for(site: Site, person: Person, *, lifetime: timedelta = SESSION_LIFETIME) -> str:
    body = f"{person.id}-{int((site.now() + lifetime).timestamp())}-{_likeness(site, person)}"
    return f"{body}-{_digest(site, 'session', body)[:32]}"


def claim_of(site: Site, token: str) -> Claim | None:
    found = _TOKEN.fullmatch(token)
    if found and hmac.compare_digest(found[5], _digest(site, "session", found[1])[:32]):
        return Claim(int(found[2]), int(found[3]), found[4])
    return None


def home_of(site: Site, person: Person, assignment_id: str | None = None) -> str:
    """The path of a person's first page, or of one assignment, with a fresh token."""
    home = _home(person, token_for(site, person))
    return home if assignment_id is None else f"{home}/{quote(assignment_id, safe='')}"


def personal_link(site: Site, person: Person) -> str:
    """A link that lasts a year. It is only a path if the site has no `base_url`."""
    return site.base_url + _home(person, token_for(site, person, lifetime=LINK_LIFETIME))


def _home(person: Person, token: str) -> str:
    return f"/{'i' if person.role == 'instructor' else 's'}/{token}"


def _digest(site: Site, purpose: str, text: str) -> str:
    return hmac.new(site.signing_key, f"{purpose}\n{text}".encode(), hashlib.sha256).hexdigest()


def _likeness(site: Site, person: Person) -> str:
    """It changes at a revocation, and for whoever gets the same row after a backup is restored."""
    purpose = f"person {person.revocations}" if person.revocations else "person"
    return _digest(site, purpose, f"{person.group_id}\n{person.subject}")[:8]


def person_of(request: Request, site: TheSite, token: str) -> Person:
    claim = claim_of(site, token)
    if claim is None:
        raise Refused(403, f"This link is not valid. It may have been cut short. {_REMEDY}")
    if site.now().timestamp() >= claim.expires:
        raise Refused(403, f"This link has expired. Your saved work is kept. {_REMEDY}")
    with site.db.reading() as tx:
        person = people.person(tx, claim.person_id)
    if person and person.revocations and _likeness(site, person) != claim.likeness:
        raise Refused(403, f"This link has been revoked. Your saved work is kept. {_REMEDY}")
    if person is None or not person.active or _likeness(site, person) != claim.likeness:
        raise Refused(403, "You are not on the class list of this course. Ask your instructor.")
    request.state.person = person  # For the navigation bar.
    return person


AnyPerson = Annotated[Person, Depends(person_of)]


async def _instructor(person: AnyPerson) -> Person:
    if person.role != "instructor":
        raise Refused(403, "This page is for instructors.")
    return person


Instructor = Annotated[Person, Depends(_instructor)]
