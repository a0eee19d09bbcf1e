"""What a real Moodle does to rosters, columns and scores, and Canvas to registration."""

from datetime import timedelta

import pytest
from httpx import Response
from web.mock_lms import CLAIM, GRADES, LEARNER, SITE, SPEC, TEACHER, MockLms
from web.test_lti import lms_class, queued, submit

from eigensheet import cli
from eigensheet.web import lti, scoring
from eigensheet.web.lti import registering
from eigensheet.web.store import platforms, queue

pytestmark = pytest.mark.slow
TUTOR = {"sub": "t", "email": "tutor@example.edu", CLAIM + "roles": [TEACHER]}
COPY = {CLAIM + "resource_link": {"id": "r2"}, GRADES: {"lineitem": f"{SITE}/items/2"}}
CANVAS, SSO = "https://canvas.instructure.com", "https://sso.canvaslms.com"
SCHOOL = "https://canvas.school.example"


@pytest.fixture
def lms(web):
    return MockLms().attach(web)


def states(web):
    with web.site.db.reading() as tx:
        return [one.state for one in queue.passbacks(tx, lms_class(web)[0].id, "hw")]


def give(web, sheet, points):
    scoring.set_override(web.site, sheet, "total", points, "")
    lti.send_due(web.site)


@pytest.mark.parametrize(
    ("path", "students", "status"), [("/members", 1, 200), ("/api/lti/courses/1/names", 2, 403)]
)
def test_only_canvas_s_roster_demotes_someone_who_launched_as_a_teacher(
    web, lms, path, students, status
):
    roster = {SPEC + "lti-nrps/claim/namesroleservice": {"context_memberships_url": SITE + path}}
    page = lms.launch(TUTOR | roster).headers["location"]
    lms.replies[path] = [{"members": [{"user_id": one, "roles": [LEARNER]} for one in "tu"]}]
    assert lti.sync_roster(web.site, lms_class(web)[0]) == students
    assert web.client.get(page).status_code == status
    lms.launch(TUTOR | {CLAIM + "roles": [LEARNER]})
    assert web.client.get(page).status_code == 403


def test_a_deleted_activity_is_no_failure_once_its_copy_takes_the_scores(web, lms):
    lms.launch()
    sheet = submit(web)
    lms.replies["/items/1/scores"] = [Response(404) for _ in range(9)]
    lti.send_due(web.site)
    assert states(web) == ["failed"] and "open the new one" in queued(web).reason
    page = lms.launch(TUTOR | COPY).headers["location"]
    lti.send_due(web.site)
    assert states(web) == ["sent"]
    give(web, sheet, 7)
    assert states(web) == ["sent"] and len(lms.to("/items/2/scores")) == 2
    assert "not yet in" not in web.client.get(page).text
    lms.replies["/items/2/scores"] = [Response(404)]
    give(web, sheet, 8)
    assert states(web) == ["failed", "failed"] and "not yet in" in web.client.get(page).text
    lms.replies.clear()
    web.client.post(f"{page}/retry")
    assert lti.send_due(web.site) == 2


def test_a_deleted_column_is_made_again_for_a_link_that_names_none(web, lms):
    lms.launch()
    submit(web)
    lms.replies["/items/1/scores"] = [Response(404)]
    lti.send_due(web.site)
    lms.replies["/items"] = [[], {"id": f"{SITE}/items/9"}]
    lms.launch({GRADES: {"lineitems": f"{SITE}/items", "scope": [SPEC + "lti-ags/scope/lineitem"]}})
    assert lti.send_due(web.site) == 1 and lms.to("/items/9/scores") and states(web) == ["sent"]


@pytest.mark.parametrize(
    ("results", "shown"),
    [
        ([{"userId": "u1", "resultScore": 90, "resultMaximum": 100}], "shows 90 of 100"),
        ([{"userId": "u1", "resultScore": 0, "resultMaximum": 100}], "shows 0 of 100"),
        ([{"userId": "u1"}], "shows no grade"),
        ([{"userId": "u1", "resultScore": 33.33, "resultMaximum": 100}], ""),
        ([{"userId": "u2", "resultScore": 1}], ""),
        (Response(403), ""),
    ],
)
def test_a_score_that_the_gradebook_overrides_is_not_called_sent(web, lms, results, shown):
    lms.launch()
    sheet = submit(web)
    lms.replies["/items/1/results"] = [results]
    give(web, sheet, 20 / 3)
    assert states(web) == ["failed" if shown else "sent"] and shown in queued(web).reason
    assert queued(web).last_timestamp == web.clock.now


def test_a_locked_grade_is_named_and_holds_up_no_later_score(web, lms):
    lms.launch()
    sheet = submit(web)
    lms.replies["/items/1/scores"] = [Response(500)]
    lti.send_due(web.site)
    assert states(web) == ["waiting"] and "locked" in queued(web).reason
    give(web, sheet, 3)
    assert states(web) == ["sent"]


def test_scores_go_to_an_lms_that_will_not_have_its_grades_read(web, lms):
    lms.launch()
    submit(web)
    lms.replies["/mod/lti/token.php"] = [Response(400, json={"error": "invalid_scope"})]
    assert lti.send_due(web.site) == 1
    assert [b"result" in one.content for one in lms.to("token.php")] == [True, False]


@pytest.mark.parametrize("status", [404, 500])
@pytest.mark.parametrize("alert", ["<p>", '<nav>Menu</nav><div class="box alert-danger"><p>'])
def test_a_moodle_that_cannot_fetch_our_keys_is_explained_in_words(web, lms, status, alert):
    lms.launch()
    submit(web)
    code = f"<style>p {{}}</style><script>var M = {{}}; {'if (a < b) c();' * 300}</script>"
    lms.replies["/mod/lti/token.php"] = [Response(status, text=f"{code}{alert}No keys</p>{code}")]
    lti.send_due(web.site)
    assert states(web) == ["waiting"] and "ports 80 and 443" in queued(web).reason
    assert "var M" not in queued(web).reason
    assert status == 500 or queued(web).reason.endswith("(HTTP 404: No keys)")
    web.clock.advance(seconds=5)
    assert lti.send_due(web.site) == 1


@pytest.mark.parametrize("command", [["invite"], ["register", "--client-id=a", "--moodle", SITE]])
@pytest.mark.parametrize(
    ("address", "warned"),
    [("tool.example", False), ("tool.example:8443", True), ("10.1.2.3", True), ("pc.local", True)],
)
def test_an_address_that_moodle_will_not_call_is_warned_of(web, capsys, command, address, warned):
    assert cli.run(["lti", *command, str(web.course), "--base-url", f"https://{address}"]) == 0
    assert ("Scores may not arrive" in capsys.readouterr().err) == warned


def register(web, lms, path, source, keys, endpoint, issuer=CANVAS):
    services = dict.fromkeys(("authorization_endpoint", "token_endpoint", "jwks_uri"), f"{keys}/k")
    lms.replies["/c"] = [{"issuer": issuer, "registration_endpoint": f"{endpoint}/r"} | services]
    lms.replies.setdefault("/r", []).append({"client_id": "17"})
    return web.client.get(f"{path}&openid_configuration={source}/c&registration_token=t")


@pytest.mark.parametrize("source", [CANVAS, SSO, SCHOOL, "https://alias.school.example"])
def test_canvas_takes_the_registration_on_the_school_s_domain(web, lms, source):
    path = registering.invite(web.site, timedelta(days=1))
    assert register(web, lms, path, source, SSO, SCHOOL).status_code == 200
    assert [str(request.url) for request in lms.to("/r")] == [f"{SCHOOL}/r"]
    with web.site.db.reading() as tx:
        assert [one.jwks_url for one in platforms.platforms(tx, CANVAS)] == [f"{SSO}/k"]


@pytest.mark.parametrize(
    "places",
    [(SCHOOL, SCHOOL, SCHOOL), (SSO, SSO, "https://10.1.2.3"), (SITE, SITE, SCHOOL, SITE)],
)
def test_a_refusal_spends_no_invitation(web, lms, places):
    path = registering.invite(web.site, timedelta(days=1))
    assert "can be used again" in register(web, lms, path, *places).text and not lms.to("/r")
    lms.replies["/r"] = [Response(401)]
    outcomes = [register(web, lms, path, SSO, SSO, SCHOOL).status_code for _ in range(3)]
    assert outcomes == [502, 200, 403]


def test_a_refusal_does_not_prolong_an_invitation(web, lms):
    path = registering.invite(web.site, timedelta(hours=2))
    for status in (502, 403):
        web.clock.advance(hours=1)
        assert register(web, lms, path, SCHOOL, SCHOOL, SCHOOL).status_code == status
