"""What the service writes in a course: a folder that only its owner reads and git ignores."""

from __future__ import annotations

import os
import threading
from collections.abc import Sequence
from pathlib import Path

from sqlalchemy import URL

from eigensheet.lms.tables import write_table
from eigensheet.web.course_folder import database_file, private_folder
from eigensheet.web.sessions import personal_link
from eigensheet.web.site import Site
from eigensheet.web.store.people import Person

LINKS_FILE = "links.csv"


def local_database(course: Path) -> str:
    """The URL of the course's own SQLite file."""
    path = private_folder(course).resolve() / database_file(course).name
    return URL.create("sqlite", database=str(path)).render_as_string()


def write_links(site: Site, students: Sequence[Person], origin: str) -> Path:
    """A row for each student, for a mail merge. `origin` serves if the site has no address."""
    path = private_folder(site.course.folder) / LINKS_FILE
    draft = path.with_name(f".{os.getpid()}.{threading.get_ident()}.{LINKS_FILE}")
    draft.touch(mode=0o600)
    start = "" if site.base_url else origin
    rows = (
        (one.student.id, one.student.name, one.student.email, start + personal_link(site, one))
        for one in students
    )
    write_table(draft, ("id", "name", "email", "link"), rows)
    return draft.replace(path)
