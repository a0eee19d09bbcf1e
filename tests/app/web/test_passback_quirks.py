"""Scores, rosters and launches against an independent platform with Canvas's and Moodle's ways."""

from datetime import timedelta

import pytest
from web.lms_platform.campus import ADA, BO, COURSE, FLAVOURS, TEACHER, first_form, open_campus
from web.lms_platform.gradebook import POST_SCORE, Column, Rejected
from web.lms_platform.lms import User
from web.lms_platform.services import FAULTS

from eigensheet.web import lti, scoring

pytestmark = pytest.mark.slow
only_canvas = pytest.mark.parametrize("campus", ["canvas"], indirect=True)
only_moodle = pytest.mark.parametrize("campus", ["moodle"], indirect=True)
HOUR = 3600


@pytest.fixture(params=FLAVOURS)
def campus(request, web):
    with open_campus(web, request.param) as campus:
        campus.register()
        yield campus


@pytest.fixture
def column(campus):
    return campus.add_homework()


@pytest.fixture
def grade(column):
    """Ada's. Whatever a test does, it must never be erased."""
    yield column.grade(ADA.id)
    assert not column.grade(ADA.id).erased


def states(campus):
    return [passback.state for passback in campus.passbacks()]


@pytest.mark.parametrize(
    ("flavour", "second", "change", "outcome"),
    [
        ("canvas", "00.4", {}, 400),
        ("canvas", "00.5", {}, (70, 2)),
        ("canvas", "01.0", {"gradingProgress": "Pending"}, (None, 2)),
        ("moodle", "00.9", {}, 409),
        ("moodle", "01.0", {"gradingProgress": "PendingManual"}, (None, 0)),
    ],
)
def test_the_platform_punishes_a_careless_tool(flavour, second, change, outcome):
    column = Column(1, COURSE, "Homework", 100)
    score = {"userId": "a", "scoreGiven": 7, "scoreMaximum": 10}
    score |= {"activityProgress": "Completed", "gradingProgress": "FullyGraded"}
    POST_SCORE[flavour](column, score | {"timestamp": "2026-03-01T10:00:00.5Z"}, True)
    try:
        again = score | change | {"timestamp": f"2026-03-01T10:00:{second}Z"}
        POST_SCORE[flavour](column, again, True)
    except Rejected as error:
        assert error.status == outcome
    else:
        assert (column.grade("a").points, column.grade("a").attempts) == outcome


def test_two_scores_in_one_second_both_arrive(campus, column, grade):
    for numbers, points in (((1,), 50), ((1, 2), 100)):
        campus.submit(ADA, column, *numbers)
        campus.send_scores()
        assert grade.points == points
    assert campus.lms.services.posts == [200, 200]
    assert len(campus.lms.services.tokens) == 1


def test_a_score_older_than_the_gradebook_s_is_sent_again_later(campus, column, grade):
    grade.set(12, campus.web.clock() + timedelta(seconds=20))
    campus.submit(ADA, column, 1)
    campus.send_scores()
    assert (grade.points, states(campus)) == (12, ["waiting"])
    campus.send_scores(after=HOUR)
    assert (grade.points, states(campus)) == (50, ["sent"])


def test_a_refused_timestamp_is_settled_if_the_gradebook_agrees(campus, column, grade):
    grade.set(50, campus.web.clock() + timedelta(seconds=20))
    campus.submit(ADA, column, 1)
    campus.send_scores()
    assert campus.lms.services.posts in ([400], [409])
    assert states(campus) == ["sent"]


@pytest.mark.parametrize("fault", FAULTS)
def test_only_the_newest_score_is_sent_after_a_fault(campus, column, grade, fault):
    services = campus.lms.services
    campus.submit(ADA, column, 1)
    services.fault = fault
    campus.send_scores()
    (passback,) = campus.passbacks()
    assert passback.state == "waiting" and passback.reason
    calls = services.turned_away
    campus.send_scores()
    assert services.turned_away == calls > 0
    campus.submit(ADA, column, 1, 2)
    services.fault = None
    campus.send_scores(after=HOUR)
    assert (grade.points, services.posts, states(campus)) == (100, [200], ["sent"])


def test_a_lost_reply_spends_no_second_attempt(campus, column, grade):
    campus.lms.services.replies_to_lose = 1
    campus.submit(ADA, column, 1)
    campus.send_scores()
    assert (grade.points, states(campus)) == (50, ["waiting"])
    campus.send_scores(after=HOUR)
    assert (grade.points, states(campus)) == (50, ["sent"])
    assert grade.attempts <= 1 and len(grade.comments) <= 1


@only_canvas
def test_an_override_spends_no_attempt(campus, column, grade):
    campus.submit(ADA, column, 1)
    campus.send_scores()
    scoring.set_override(campus.site, campus.sheet(ADA), "total", 15, "")
    campus.send_scores()
    assert (grade.points, grade.attempts) == (75, 1)


@only_canvas
def test_canvas_s_own_limit_on_attempts_loses_no_score(campus, column, grade):
    column.attempts_allowed = 1
    for numbers in ((1,), (1, 2)):
        campus.submit(ADA, column, *numbers)
        campus.send_scores(after=2)
    assert (grade.points, grade.attempts) == (100, 1)


def test_a_worse_attempt_or_a_visit_leaves_the_grade(campus, column, grade):
    campus.submit(ADA, column, 1, 2)
    campus.send_scores()
    campus.submit(ADA, column, 1)
    campus.launch(ADA, column)
    campus.launch(BO, column)
    campus.send_scores(after=2)
    assert (grade.points, column.grade(BO.id).changed) == (100, None)


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_an_answer_that_awaits_a_mark_does_not_null_the_grade(web, flavour):
    with (web.course / "hw.toml").open("a") as file:
        file.write('[[problem]]\ntext = "Explain."\npoints = 20\n')
    web.restart()
    with open_campus(web, flavour) as campus:
        campus.register()
        column = campus.add_homework()
        campus.submit(ADA, column, 1)
        campus.send_scores()
        assert column.grade(ADA.id).points == 25


def test_a_revoked_token_is_replaced_at_once(campus, column, grade):
    campus.submit(BO, column, 1)
    campus.send_scores()
    campus.lms.services.revoke_tokens()
    campus.submit(ADA, column, 1)
    campus.send_scores()
    assert (grade.points, campus.lms.services.posts) == (50, [200, 401, 200])


@only_canvas
def test_the_instructor_learns_of_an_unpublished_assignment_and_can_retry(campus, column, grade):
    column.published = False
    campus.submit(ADA, column, 1)
    campus.send_scores()
    assert states(campus) == ["failed"]
    page = campus.launch(TEACHER, column)
    assert "This assignment is still unpublished" in page.text
    column.published = True
    campus.client.post(f"{page.url}/retry").raise_for_status()
    campus.send_scores(after=2)
    assert grade.points == 50


def test_a_student_who_left_holds_up_no_one(campus, column, grade):
    campus.submit(BO, column, 1)
    campus.submit(ADA, column, 1)
    del campus.lms.members[COURSE][BO.id]
    campus.send_scores()
    outcomes = {passback.subject: passback.state for passback in campus.passbacks()}
    assert (grade.points, outcomes) == (50, {ADA.id: "sent", BO.id: "failed"})


@only_moodle
def test_the_line_item_s_query_string_is_kept(campus, column, grade):
    campus.submit(ADA, column, 1)
    campus.send_scores()
    assert campus.passbacks()[0].lineitem_url.endswith("?type_id=7")
    assert grade.points == 50


def test_the_roster_is_read_to_its_last_page(campus, column):
    last = User("Cy-43", "Cy Sample", "cy@example.edu")
    campus.lms.enrol(COURSE, last)
    campus.launch(TEACHER, column)
    lti.sync_roster(campus.site, campus.group())
    roles = {subject: person.role for subject, person in campus.members().items()}
    assert roles == {TEACHER.id: "instructor"} | dict.fromkeys((ADA.id, BO.id, last.id), "student")
    assert campus.members()[BO.id].student.id == "s002"


def test_a_launch_works_once(campus, column):
    signed = campus.signed_launch(ADA, column)
    cookies = dict(campus.client.cookies)
    assert "Ada Sample" in campus.post_form(signed).text
    campus.client.cookies.update(cookies)
    again = campus.post_form(signed)
    assert 400 <= again.status_code < 500
    assert "/s/" not in again.text


def test_a_launch_does_not_fit_another_login(campus, column):
    action, first = first_form(campus.signed_launch(TEACHER, column))
    _, second = first_form(campus.signed_launch(ADA, column))
    mixed = campus.client.post(action, data=second | {"id_token": first["id_token"]})
    assert 400 <= mixed.status_code < 500


def test_two_courses_are_kept_apart(campus, column, grade):
    campus.lms.enrol("ee202", TEACHER, ADA)
    other = campus.add_homework("ee202")
    campus.submit(ADA, column, 1)
    campus.submit(BO, column, 1)
    assert "Attempt 1 was received" in campus.submit(ADA, other, 1, 2).text
    campus.send_scores()
    assert grade.points == 50
    assert {user: one.points for user, one in other.grades.items()} == {ADA.id: 100}

    here, there = campus.launch(TEACHER, column), campus.launch(TEACHER, other)
    assert BO.name in here.text and BO.name not in there.text
    work = f"/students/{campus.members()[BO.id].id}"
    assert BO.name in campus.client.get(f"{here.url}{work}").text
    assert campus.client.get(f"{there.url}{work}").status_code in (403, 404)
