import os
import socket
from datetime import datetime, timedelta, timezone

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import inspect, text
from sqlalchemy.exc import DBAPIError, StatementError

from eigensheet.lms.students import Student
from eigensheet.web.store import Database, StoreError, people, platforms, settings, tables
from eigensheet.web.store.migrations import VERSION_TABLE

NOON = datetime(2030, 9, 1, 12, 0, 0, 123456, tzinfo=timezone(timedelta(hours=-7)))


def test_the_migrations_make_the_tables(db):
    db.migrate()
    with db.reading() as tx:
        context = MigrationContext.configure(tx, opts={"version_table": VERSION_TABLE})
        assert compare_metadata(context, tables.metadata) == []
        for name, table in tables.metadata.tables.items():
            found = inspect(tx).get_pk_constraint(name)["constrained_columns"]
            assert found == table.primary_key.columns.keys()


def test_a_database_of_a_later_release_is_refused(db):
    with db.transaction() as tx:
        tx.execute(text(f"UPDATE {VERSION_TABLE} SET version_num = '9999'"))
    with pytest.raises(StoreError, match=r"later release.*9999.*Upgrade Eigensheet"):
        db.migrate()


def test_a_transaction_is_whole_or_nothing_and_reading_writes_nothing(db):
    with pytest.raises(KeyError), db.transaction() as tx:
        settings.secret(tx, "key", lambda: "lost")
        raise KeyError
    with pytest.raises(DBAPIError, match=r"read-?only"), db.reading() as tx:
        settings.secret(tx, "key", lambda: "refused")
    for offer in ("first", "second"):
        with db.transaction() as tx:
            assert settings.secret(tx, "key", offer.lower) == "first"


def test_a_reader_sees_one_moment(db):
    with db.reading() as reader:
        assert people.groups(reader) == []
        with db.transaction() as tx:
            people.local_group(tx)
        assert people.groups(reader) == []


def test_sqlite_is_durable_and_private(tmp_path):
    db = Database(f"sqlite:///{tmp_path}/new/web.sqlite")
    db.migrate()
    with db.transaction() as tx:
        pragmas = ("journal_mode", "synchronous", "foreign_keys")
        assert [tx.scalar(text(f"PRAGMA {name}")) for name in pragmas] == ["wal", 2, 1]
    if os.name == "posix":
        assert {path.stat().st_mode & 0o077 for path in (tmp_path / "new").iterdir()} == {0}
    db.close()


@pytest.mark.parametrize(
    "bad", ["", "web.db", "mysql://u:hush@h/d", "sqlite://", "postgres://h:x/d"]
)
def test_a_bad_url_is_told_the_right_forms(bad):
    with pytest.raises(StoreError, match="Write postgresql://") as caught:
        Database(bad)
    assert "hush" not in str(caught.value)


def test_a_database_that_cannot_be_opened_is_named_without_its_password(tmp_path):
    (tmp_path / "notes").write_text("not a database, " * 100)
    with pytest.raises(StoreError, match="notes cannot be opened: file is not a database"):
        Database(f"sqlite:///{tmp_path}/notes").migrate()
    with socket.socket() as deaf, pytest.raises(StoreError, match="Check the URL") as caught:
        deaf.bind(("127.0.0.1", 0))
        Database(f"postgresql://me:hush@127.0.0.1:{deaf.getsockname()[1]}/marks").migrate()
    assert "marks" in str(caught.value) and "hush" not in str(caught.value)


def test_people_keep_their_id_and_their_group(db):
    with db.transaction() as tx:
        lms = platforms.register(tx, "LMS", "issuer", "client", "a", "t", "j")
        one = people.lms_group(tx, lms.id, "d", "one", "Control", "roster")
        two = people.lms_group(tx, lms.id, "d", "two", "Control", "")
        assert people.lms_group(tx, lms.id, "d", "one", "", "") == one
        assert people.local_group(tx) == people.local_group(tx) == people.groups(tx)[2]
        ada = people.enrol(tx, one.id, "7", Student("s1", "A\0\ud800", "a@x", ("812",)), "student")
        assert ada.student.name == "A\ufffd\ufffd"
        people.set_active(tx, ada.id, False)
        assert not people.person(tx, ada.id).active
        again = people.enrol(tx, one.id, "7", Student("other", "Ada"), "instructor")
        student = Student("s1", "Ada", "a@x", ("812",))
        assert again == people.Person(ada.id, one.id, "7", student, "instructor", True)
        assert people.enrol(tx, two.id, "7", student, "student").id != ada.id
        assert people.members(tx, one.id) == [again]
        assert people.person(tx, 10**30) is people.person(tx, 2**40) is None


def test_registrations_are_keyed_by_issuer_and_client(db):
    with db.transaction() as tx:
        first = platforms.register(tx, "A", "canvas", "1", "a", "t", "j")
        second = platforms.register(tx, "B", "canvas", "2", "a", "t", "j")
        again = platforms.register(tx, "A2", "canvas", "1", "a", "t", "j", deployments=["d"])
        assert (again.id, again.name, again.deployments) == (first.id, "A2", ("d",))
        assert platforms.platforms(tx, "canvas") == [again, second]
        assert platforms.platforms(tx, "canvas\0") == []


def test_logins_and_invitations_work_once_and_expire(db):
    early = NOON.astimezone(timezone.utc) - timedelta(microseconds=1)
    with db.transaction() as tx:
        lms = platforms.register(tx, "LMS", "issuer", "client", "a", "t", "j")
        for name in ("good", "stale"):
            platforms.begin_login(tx, name, "nonce", lms.id, "browser", NOON)
            platforms.add_invitation(tx, name, NOON)
        login = platforms.take_login(tx, "good", early)
        assert login == platforms.Login("good", "nonce", lms.id, "browser", NOON)
        assert login.expires.tzinfo is timezone.utc
        assert platforms.take_invitation(tx, "good", early)
        for name, now in (("good", early), ("stale", NOON), ("\0", early)):
            assert not platforms.take_login(tx, name, now)
            assert not platforms.take_invitation(tx, name, now)
        with pytest.raises(StatementError, match="no time zone"):
            platforms.add_invitation(tx, "naive", datetime(2030, 1, 1))
