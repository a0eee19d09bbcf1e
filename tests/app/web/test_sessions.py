import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from eigensheet.web.enrolment import locked_out
from eigensheet.web.sessions import home_of, personal_link, token_for

pytestmark = pytest.mark.filterwarnings("ignore:Duplicate Operation ID")
DEPLOYMENT = Path(__file__).parents[3] / "docs" / "web" / "deployment.md"


def status(web, path):
    return web.client.get(path).status_code


def routes(web, prefix):
    for path, methods in web.app.openapi()["paths"].items():
        if path.startswith(prefix):
            yield from ((method, path) for method in methods)


def statuses(web, prefix, token):
    """Of every route under the prefix."""
    found = set()
    for method, path in routes(web, prefix):
        path = re.sub(r"\{assignment\w*\}", "hw", path.replace("{token}", token))
        found.add(web.client.request(method, re.sub(r"\{\w+\}", "1", path)).status_code)
    return found


def run_documented(web, word):
    (script,) = (
        s for s in re.findall(r"```sql\n(.*?)```", DEPLOYMENT.read_text(), re.S) if word in s
    )
    web.close()
    with closing(sqlite3.connect(web.site.db.url.database)) as db:
        db.execute("PRAGMA foreign_keys = ON")
        db.executescript(script)


def test_a_student_reaches_no_instructor_route(web):
    assert statuses(web, "/i/", token_for(web.site, web.students[0])) == {403}
    assert status(web, home_of(web.site, web.instructor)) == 200


def test_a_student_sees_only_their_own_work(web):
    ada, bo = (home_of(web.site, person, "hw") for person in web.students)
    web.client.post(f"{ada}/preview", json={"label": "1.Q", "text": "[7771 0; 0 1]"})
    assert "[7771 0" in web.client.get(ada).text
    page = web.client.get(bo).text
    assert "[7771 0" not in page and "Ada" not in page


def test_an_altered_token_is_refused(web):
    ada, bo = web.students
    token = token_for(web.site, ada)
    assert statuses(web, "/s/", f"{bo.id}-{token.partition('-')[2]}") == {403}
    for place in range(0, len(token), 3):
        altered = token[:place] + ("1" if token[place] == "0" else "0") + token[place + 1 :]
        assert status(web, f"/s/{altered}") == 403
    assert {status(web, f"/s/{bad}") for bad in (token[:-1], token + "0", "é")} == {403}


def test_sessions_last_a_day_and_links_a_year_also_after_a_restart(web):
    session, link = home_of(web.site, web.students[0]), personal_link(web.site, web.students[0])
    web.restart()
    assert (status(web, session), status(web, link)) == (200, 200)
    web.clock.advance(hours=24)
    assert (status(web, session), status(web, link)) == (403, 200)
    web.clock.advance(days=364)
    assert "has expired" in web.client.get(link).text


def test_access_follows_the_roster(web):
    link, roster = personal_link(web.site, web.students[0]), web.course / "roster.csv"
    roster.write_text("id\ns002\nlate\n")
    web.restart()
    assert (status(web, link), status(web, personal_link(web.site, web.students[1]))) == (403, 200)
    assert locked_out(web.site, web.instructor.group_id) == ["s001"]
    roster.write_text("id\nS001\n")
    web.restart()
    assert status(web, link) == 200


def test_the_documented_change_of_key_ends_every_link(web):
    link = personal_link(web.site, web.instructor)
    run_documented(web, "settings")
    web.restart()
    assert (status(web, link), status(web, personal_link(web.site, web.instructor))) == (403, 200)


def test_the_documented_deletion_leaves_no_trace_of_the_student(web):
    for person, answer in zip(web.students, ("[7771 0; 0 1]", "[8881 0; 0 1]"), strict=True):
        web.client.post(home_of(web.site, person, "hw"), data={"1.Q": answer, "token": "first"})
    run_documented(web, "leaving")
    kept = b"".join(path.read_bytes() for path in (web.course / "server").iterdir())
    assert b"[8881 0" in kept and b"Bo Sample" in kept
    assert not any(trace in kept for trace in (b"[7771 0", b"Ada Sample", b"ada@", b"s001"))
