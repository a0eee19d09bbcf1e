"""Open sheets follow an edit: its words, points, fates, dates and marking rules."""

from __future__ import annotations

import hashlib
import logging

from eigensheet.algebra.errors import EigensheetError
from eigensheet.course.assignment import Assignment
from eigensheet.web import scoring
from eigensheet.web.last_good import families_digest, own_families
from eigensheet.web.site import Site
from eigensheet.web.store import revisions, settings

log = logging.getLogger("eigensheet.web")


def follow(site: Site, assignment: Assignment) -> None:
    """Safe to repeat, also in several workers at once. What is cut short is finished next time."""
    name, marking = f"marking of {assignment.id}", _marking(assignment)
    with site.db.reading() as tx:
        is_marked_otherwise = settings.value(tx, name) not in ("", marking)
        opened = revisions.sheets_of(tx, assignment.id, "student")
        previews = revisions.sheets_of(tx, assignment.id, "instructor")
    is_done = True
    for sheet in (*opened, *previews):
        try:
            scoring.revise(site, assignment, sheet, mark_again=is_marked_otherwise)
        except EigensheetError as error:
            is_done = False
            log.warning("%s: sheet %s keeps its marks. %s", assignment.id, sheet.variant.id, error)
    with site.db.reading() as tx:
        previews = revisions.sheets_of(tx, assignment.id, "instructor")
    stale = [one for one in previews if not site.shelf.is_current(assignment, one.variant)]
    with site.db.transaction() as tx:
        for preview in stale:
            revisions.discard(tx, preview.id)
        if is_done:
            settings.put(tx, name, marking)


def _marking(assignment: Assignment) -> str:
    """A digest of what decides a verdict, beside the sheet itself."""
    own = own_families(assignment)
    deciding = assignment.rules, families_digest(own) if own else ""
    return hashlib.sha256(repr(deciding).encode()).hexdigest()[:16]
