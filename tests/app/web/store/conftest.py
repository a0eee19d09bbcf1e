"""Every test here runs on SQLite and on a real PostgreSQL."""

import secrets
from dataclasses import dataclass, replace
from datetime import datetime, timezone

import pytest

from eigensheet.lms.students import Student
from eigensheet.web import scoring
from eigensheet.web.server import open_site
from eigensheet.web.store import Database, attempts, people, platforms, queue, sheets

PROBLEMS = """
[[problem]]
family = "jordan-form"
given = { A = "[0 -9; 1 -6]" }
points = 10
"""


@pytest.fixture
def db(url):
    db = Database(url)
    db.migrate()
    yield db
    db.close()


@dataclass
class Classroom:
    """An LMS course with one student, `ada`, and the assignment `hw`."""

    folder: object
    url: str
    now: datetime = datetime(2030, 9, 1, 12, tzinfo=timezone.utc)
    site: object = None

    def open(self, keys="", more="", *, linked=True):
        if self.site:
            self.db.close()
        (self.folder / "hw.toml").write_text(f"{keys}\n{PROBLEMS}\n{more}")
        site = open_site(self.folder, database_url=self.url)
        self.site, self.db = replace(site, now=lambda: self.now), site.db
        with self.db.transaction() as tx:
            self.platform = platforms.register(tx, "LMS", "issuer", "client", "a", "t", "j")
            self.group = people.lms_group(tx, self.platform.id, "1", "course", "Control", "")
        self.ada = self.enrol("ada")
        if linked:
            self.link()
        self.key = {f"1.{k}": v for k, v in site.shelf.problems(self.sheet)[0].key.items()}
        return self

    def enrol(self, name, role="student"):
        with self.db.transaction() as tx:
            return people.enrol(tx, self.group.id, f"sub-{name}", Student(name), role)

    def link(self, lineitem="item", resource="link", assignment="hw"):
        with self.db.transaction() as tx:
            platforms.set_link(tx, self.group.id, assignment, resource, lineitem)

    def submit(self, answers=None, *, person=None, token=None, **options):
        answers = self.key if answers is None else answers
        token = secrets.token_hex() if token is None else token
        return scoring.submit(self.site, person or self.ada, "hw", answers, token=token, **options)

    def override(self, label, points, comment=""):
        scoring.set_override(self.site, self.sheet, label, points, comment)

    def read(self, function, *arguments):
        with self.db.reading() as tx:
            return function(tx, *arguments)

    def write(self, function, *arguments):
        with self.db.transaction() as tx:
            return function(tx, *arguments)

    sheet = property(lambda self: self.site.shelf.sheet_for(self.ada, "hw"))
    score = property(lambda self: scoring.score(self.site, self.sheet))
    attempts = property(lambda self: self.read(attempts.attempts, self.sheet.id))
    drafts = property(lambda self: self.read(sheets.drafts, self.sheet.id))
    queued = property(lambda self: self.read(queue.passbacks, self.group.id, "hw"))


@pytest.fixture
def room(course_folder, url):
    room = Classroom(course_folder, url)
    yield room
    if room.site:
        room.db.close()
