"""The LTI routes, the queue's worker and the commands, against a mock LMS."""

import json
import re
from datetime import datetime, timedelta

import jwt
import pytest
from httpx import Response
from web.mock_lms import CLAIM, GRADES, LEARNER, SITE, SPEC, TEACHER, MockLms

from eigensheet import cli
from eigensheet.web import lti, scoring
from eigensheet.web.lti import registering
from eigensheet.web.store import people, platforms, queue


@pytest.fixture
def lms(web):
    return MockLms().attach(web)


def lms_class(web):
    with web.site.db.reading() as tx:
        group = people.groups(tx)[-1]
        return group, people.members(tx, group.id)


def submit(web, token="first-attempt"):
    person = lms_class(web)[1][0]
    assert scoring.submit(web.site, person, "hw", {"1.J": "[1 0; 0 1]"}, token=token).attempt
    return web.site.shelf.sheet_for(person, "hw")


def queued(web):
    with web.site.db.reading() as tx:
        return queue.passbacks(tx, lms_class(web)[0].id, "hw")[0]


def test_a_launch_works_once_and_only_for_a_while(web, lms):
    form = lms.login()
    cookies = dict(web.client.cookies)
    reply = web.client.post("/lti/launch", data=form, follow_redirects=False)
    assert re.fullmatch(r"/s/[\w-]+/hw", reply.headers["location"])
    web.client.cookies.update(cookies)
    assert "used already" in web.client.post("/lti/launch", data=form).text
    form = lms.login()
    web.clock.advance(minutes=11)
    assert web.client.post("/lti/launch", data=form).status_code == 403


def test_without_the_cookie_only_the_logins_secret_admits(web, lms):
    def confirm(header):
        form = lms.login()
        secret = web.client.cookies[f"lti-{form['state']}"]
        web.client.cookies.clear()
        waiting = web.client.post("/lti/launch", data=form)
        assert 'data-step="launch"' in waiting.text and secret not in waiting.text
        return web.client.post("/lti/confirm", data=form, headers=header(secret))

    assert confirm(lambda _: {}).status_code == 403
    assert confirm(lambda _: {"X-Launch-Binding": "0" * 32}).status_code == 403
    assert confirm(lambda secret: {"X-Launch-Binding": secret}).json()["next"].endswith("/hw")


def test_a_framed_login_over_https_sets_a_partitioned_cookie(web):
    web.restart(base_url="https://tool.example")
    MockLms().attach(web)
    fields, framed = {"iss": SITE, "login_hint": '"><b>'}, {"Sec-Fetch-Dest": "iframe"}
    reply = web.client.get("/lti/login", params=fields, headers=framed)
    assert re.match(r"__Host-.*Secure; SameSite=None; Partitioned", reply.headers["set-cookie"])
    assert "Open in a new tab" in reply.text and "<b>" not in reply.text
    assert web.client.get("/lti/login", params=fields | {"client_id": "x"}).status_code == 403


def test_a_roster_student_is_matched_but_never_shared(web, lms):
    lms.launch()
    lms.launch({"sub": "u2"})
    lms.launch({"sub": "u3", "email": None, CLAIM + "lis": {"person_sourcedid": "S002"}})
    lms.launch({"email": "bo@example.edu"})
    found = lms_class(web)[1]
    assert [one.student.id for one in found] == ["s001", "lms-u2", "s002"]
    sheet = web.site.shelf.sheet_for
    assert sheet(found[0], "hw").variant.problems == sheet(web.students[0], "hw").variant.problems


def test_the_assignment_comes_from_the_link_or_from_memory(lms):
    def path(changes):
        return lms.launch({CLAIM + "custom": None} | changes).headers["location"]

    assert re.fullmatch(r"/s/[\w-]+", path({}))
    target = {CLAIM + "target_link_uri": "https://b.example/?assignment=hw"}
    assert re.fullmatch(r"/s/[\w-]+/hw", path(target))
    assert path({}).endswith("/hw")
    assert lms.launch({CLAIM + "custom": {"assignment": "gone"}}).status_code == 404


def test_an_instructor_picks_an_assignment_and_a_student_cannot(web, lms):
    asked = {"deep_link_return_url": f"{SITE}/back", "data": "echo"}
    request = {
        CLAIM + "message_type": "LtiDeepLinkingRequest",
        SPEC + "lti-dl/claim/deep_linking_settings": asked,
    }
    assert lms.launch(request).status_code == 403
    picker = lms.launch(request | {"sub": "t", CLAIM + "roles": [TEACHER]}).headers["location"]
    assert "Homework" in web.client.get(picker).text
    assert web.client.get(picker[:-6]).status_code == 403
    page = web.client.post(picker, data={"assignment": "hw"}).text
    key = jwt.PyJWK(web.client.get("/lti/jwks").json()["keys"][0])
    claims = jwt.decode(re.search(r'"JWT" value="(.*?)"', page)[1], key, audience=SITE)
    (item,) = claims[SPEC + "lti-dl/claim/content_items"]
    assert (item["custom"], item["lineItem"]["scoreMaximum"]) == ({"assignment": "hw"}, 20)
    assert claims[SPEC + "lti-dl/claim/data"] == "echo"


def test_retries_back_off_spend_no_attempt_and_move_time_on(web, lms):
    lms.launch()
    sheet = submit(web)
    lms.replies["/items/1/scores"] = [Response(502), Response(429, headers={"Retry-After": "60"})]
    sent = []
    for seconds in (0, 4, 1, 59, 1):
        web.clock.advance(seconds=seconds)
        sent.append((lti.send_due(web.site), len(lms.scores)))
    assert sent == [(0, 1), (0, 1), (0, 2), (0, 2), (1, 3)]
    scoring.set_override(web.site, sheet, "1.J", 0.5, "")
    assert lti.send_due(web.site) == 1 and lms.scores[-1]["scoreGiven"] == 0.5
    new = [one["https://canvas.instructure.com/lti/submission"] for one in lms.scores]
    assert [one["new_submission"] for one in new] == [True, False, False, False]
    before, last = (datetime.fromisoformat(one["timestamp"]) for one in lms.scores[-2:])
    assert last - before == timedelta(seconds=1)


def test_a_refusal_is_kept_with_its_reason(web, lms):
    lms.launch()
    submit(web)
    lms.replies["/items/1/scores"] = [Response(422), Response(422)]
    assert lti.send_due(web.site) == 0
    assert queued(web).state == "failed" and "unpublished" in queued(web).reason


@pytest.mark.parametrize("feedback", ["after_due", "never"])
def test_without_feedback_a_score_waits_for_the_due_time(web, feedback):
    due = web.clock.now + timedelta(minutes=3)
    web.configure(f'due = {due.isoformat()}\n[web]\nfeedback = "{feedback}"')
    lms = MockLms().attach(web)
    lms.launch()
    submit(web)
    assert lti.send_due(web.site) == 0 and not lms.scores and "Held" in queued(web).reason
    web.clock.advance(minutes=3, seconds=1)
    assert lti.send_due(web.site) == 1


def test_a_column_is_made_once_when_the_launch_has_none(web, lms):
    service = {"lineitems": f"{SITE}/items", "scope": [SPEC + "lti-ags/scope/lineitem"]}
    lms.replies["/items"] = [[{"id": f"{SITE}/items/8"}], {"id": f"{SITE}/items/9"}]
    lms.launch({GRADES: service})
    lms.launch({GRADES: service})
    assert [request.method for request in lms.to("/items")] == ["GET", "POST"]
    submit(web)
    assert lti.send_due(web.site) == 1 and lms.to("/items/9/scores")


def test_the_roster_adds_students_and_retires_those_who_left(web, lms):
    lms.launch()
    bo = {"user_id": "u2", "roles": [LEARNER], "email": "bo@example.edu"}
    left = {"user_id": "u1", "roles": [LEARNER], "status": "Inactive"}
    lms.replies["/members"] = [{"members": [bo, left, {"user_id": "m", "roles": ["Mentor"]}]}]
    assert lti.sync_roster(web.site, lms_class(web)[0]) == 1
    found = [(one.student.id, one.active) for one in lms_class(web)[1]]
    assert found == [("s001", False), ("s002", True)]


def test_registration_needs_an_unused_invitation_and_replaces_nothing(web, lms):
    def register(path):
        return web.client.get(f"{path}&openid_configuration={SITE}/c&registration_token=t")

    names = ("authorization_endpoint", "token_endpoint", "jwks_uri", "registration_endpoint")
    lms.replies["/c"] = [{"issuer": SITE} | dict.fromkeys(names, f"{SITE}/r")] * 2
    lms.replies["/r"] = [{"client_id": "new"}, {"client_id": "tool"}]
    assert register("/lti/register?invitation=guess").status_code == 403 and not lms.requests
    first, second = (registering.invite(web.site, timedelta(days=1)) for _ in range(2))
    assert [register(path).status_code for path in (first, first, second)] == [200, 403, 409]
    with web.site.db.reading() as tx:
        found = {one.client_id: one.jwks_url for one in platforms.platforms(tx)}
    assert found == {"tool": f"{SITE}/mod/lti/certs.php", "new": f"{SITE}/r"}


def test_a_registration_by_hand_records_the_deployments_that_it_sees(web, lms, capsys):
    register = ["lti", "register", str(web.course), "--client-id", "tool"]
    assert lms.launch({CLAIM + "deployment_id": "d2"}).status_code == 403
    assert cli.run(register) == cli.run([*register, "--moodle", "http://lms.example"]) == 2
    assert cli.run([*register, "--moodle", f"{SITE}/"]) == 0
    assert lms.launch({CLAIM + "deployment_id": "d2"}).status_code == 303
    capsys.readouterr()
    assert cli.run(["lti", "list", str(web.course), "--json"]) == 0
    assert [one["deployments_seen"] for one in json.loads(capsys.readouterr().out)] == [["d2"]]
