"""Work that comes after the instructor's mark, and problems that are set aside."""

import pytest
from web.instructor_scenes import (
    A_DAY_LATE,
    PROBLEMS,
    SCHEDULE,
    class_path,
    grades,
    hand_in,
    schedule,
    work_path,
)

from eigensheet.web import scoring
from eigensheet.web.sessions import home_of


def mark(web, label, points):
    path = f"{work_path(web, web.students[0])}/override"
    assert web.client.post(path, data={"label": label, "points": points}).status_code < 400


def row(web):
    return grades(web)[web.students[0].student.id]


@pytest.mark.parametrize("label", ["total", "1", "2.answer"])
def test_a_hand_in_after_a_mark_is_flagged_until_the_mark_is_saved_again(web, label):
    schedule(web)
    hand_in(web, web.students[0], {"2.answer": "A start."})
    mark(web, label, "2")
    assert "resubmitted" not in row(web)["flags"]
    hand_in(web, web.students[0])
    assert "resubmitted" in row(web)["flags"]
    assert "Handed in after your mark (1)" in web.client.get(class_path(web)).text
    assert "Attempt 2 was handed in after" in web.client.get(work_path(web, web.students[0])).text
    mark(web, label, "2")
    assert "resubmitted" not in row(web)["flags"]
    assert "Handed in after your mark" not in web.client.get(class_path(web)).text


@pytest.mark.parametrize("label", ["total", "1"])
def test_an_attempt_is_not_said_to_have_earned_a_mark_by_hand(web, label):
    schedule(web)
    mark(web, label, "2")
    hand_in(web, web.students[0])
    page = web.client.get(home_of(web.site, web.students[0], "hw")).text
    assert "Attempt 1: 10 of 15" in page and "2 of 15" in page
    assert row(web)["points"] == "2"


def test_the_penalty_is_in_the_table(web):
    schedule(web)
    web.clock.set(A_DAY_LATE)
    hand_in(web, web.students[0])
    assert (row(web)["points"], row(web)["late_penalty"]) == ("8", "2")


@pytest.mark.parametrize(("key", "marks"), [("dropped", (10, 10)), ("excused", (15, 15))])
def test_a_regrade_gives_open_sheets_the_fates_of_today(web, key, marks):
    schedule(web)
    hand_in(web, web.students[0])
    mark(web, "2.answer", "1")
    code = row(web)["variant"]
    web.configure(SCHEDULE, f"{PROBLEMS}{key} = true")
    assert web.client.post(f"{class_path(web)}/regrade").status_code < 400
    score = scoring.score(web.site, web.site.shelf.sheet_for(web.students[0], "hw"))
    assert (score.points, score.max_points, score.awaits_mark) == (*marks, False)
    assert row(web)["variant"] == code
    assert key in web.client.get(home_of(web.site, web.students[0], "hw")).text


def test_a_regrade_names_a_total_that_was_given_out_of_other_points(web):
    schedule(web)
    mark(web, "total", "12")
    web.configure(SCHEDULE, f"{PROBLEMS}dropped = true")
    assert "so check them" in web.client.post(f"{class_path(web)}/regrade").text
