"""A small course behind the web application, with a clock that tests can set."""

import os
import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone

import postgres_cluster
import psycopg
import pytest
from fastapi.testclient import TestClient

from eigensheet.course.families import use_course
from eigensheet.web.enrolment import enrol_roster
from eigensheet.web.server import create_app

PROBLEMS = """
[[problem]]
family = "jordan-form"
level = 1
points = 10

[[problem]]
family = "controllability"
given = { A = "[2 -3; 4 -5]", B = "[0 0; 2 2]" }
points = 10
"""
ROSTER = "id,name,email\ns001,Ada Sample,ada@example.edu\ns002,Bo Sample,bo@example.edu\n"


@dataclass
class Clock:
    now: datetime

    def __call__(self):
        return self.now

    def set(self, moment):
        self.now = moment

    def advance(self, delta=timedelta(), **units):
        self.now += delta + timedelta(**units)


class Web:
    def __init__(self, course, database_url=None):
        self.course, self.database_url = course, database_url
        self.clock = Clock(datetime.now(timezone.utc).replace(microsecond=0))
        self.site = None
        self.restart()

    def restart(self, **options):
        """Read the course folder again, keeping the database. Options go to `create_app`."""
        self.close()
        usual = {"now": self.clock, "passback": False, "database_url": self.database_url}
        self.app = create_app(self.course, **usual | options)
        self.site = self.app.state.site
        self.client = TestClient(self.app)
        self.instructor, self.students = enrol_roster(self.site)

    def configure(self, keys, problems=PROBLEMS):
        """Put these lines at the top of hw.toml, and restart."""
        (self.course / "hw.toml").write_text(f'title = "Homework"\n{keys}\n{problems}')
        self.restart()

    def close(self):
        if self.site:
            self.site.db.close()


@pytest.fixture
def course_folder(tmp_path):
    course = tmp_path / "course"
    course.mkdir()
    (course / "course.toml").write_text('title = "Linear Systems"\n')
    (course / "secret.key").write_text("a secret for the tests only\n")
    (course / "roster.csv").write_text(ROSTER)
    (course / "hw.toml").write_text(f'title = "Homework"\n{PROBLEMS}')
    yield course
    use_course(None)


@pytest.fixture
def web(course_folder):
    web = Web(course_folder)
    yield web
    web.close()


@pytest.fixture(scope="session")
def postgres():
    try:
        with postgres_cluster.cluster() as url:
            yield url
    except postgres_cluster.NotInstalled as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.slow)])
def url(request, tmp_path):
    """Of an empty database. On PostgreSQL that is a schema of its own."""
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path / 'web.sqlite'}"
        return
    server, schema = request.getfixturevalue("postgres"), f"test_{secrets.token_hex(6)}"
    with psycopg.connect(server.replace("+psycopg", ""), autocommit=True) as admin:
        admin.execute(f"CREATE SCHEMA {schema}")
        yield f"{server}{'&' if '?' in server else '?'}options=-csearch_path%3D{schema}"
        admin.execute(f"DROP SCHEMA {schema} CASCADE")


@pytest.fixture
def any_database(course_folder, url):
    """Like `web`, once on SQLite and once on PostgreSQL."""
    web = Web(course_folder, url)
    yield web
    web.close()
