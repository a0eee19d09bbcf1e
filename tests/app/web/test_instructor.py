"""What an instructor sees and changes."""

import re
from datetime import datetime, timezone
from zoneinfo import ZoneInfo

import pytest
from web.instructor_scenes import (
    A_DAY_LATE,
    SCHEDULE,
    class_path,
    grades,
    hand_in,
    lms_course,
    rows_of,
    schedule,
    work_path,
)

from eigensheet.lms.lti.errors import LtiError
from eigensheet.web import lti
from eigensheet.web.instructor import forms
from eigensheet.web.policy import standing
from eigensheet.web.sessions import home_of
from eigensheet.web.store import queue, sheets

OSLO = ZoneInfo("Europe/Oslo")


def words(response, status=200):
    assert response.status_code == status
    return " ".join(re.sub(r"<[^>]+>", " ", response.text).split())


def mark(web, student, label, points="", **more):
    form = {"label": label, "points": points, **more}
    return web.client.post(f"{work_path(web, student)}/override", data=form)


def test_the_class_table_follows_a_student_from_nothing_to_a_late_attempt(web):
    schedule(web)
    ada = web.students[0]
    assert "has not opened" in words(web.client.get(work_path(web, ada)))
    with web.site.db.reading() as tx:
        assert sheets.find_sheet(tx, ada.id, "hw") is None
    assert "s001 Not started" in words(web.client.get(class_path(web)))
    typing = {"label": "2.answer", "text": "First thoughts"}
    web.client.post(f"{home_of(web.site, ada, 'hw')}/preview", json=typing)
    assert "s001 Draft" in words(web.client.get(class_path(web)))
    assert "First thoughts" in words(web.client.get(work_path(web, ada)))

    web.client.post(f"{home_of(web.site, ada, 'hw')}/preview", json=typing | {"text": ""})
    web.clock.set(A_DAY_LATE)
    hand_in(web, ada)
    late = words(web.client.get(class_path(web), params={"show": "late"}))
    assert "s001 Submitted Late, −20% Awaiting a mark Attempts: 1 1 8 / 15" in late
    assert "s002" not in late
    assert "1 of 2 submitted" in words(web.client.get(home_of(web.site, web.instructor)))
    assert "1 of 2 students marked" in words(web.client.get(f"{class_path(web)}/report"))
    assert "nilpotent" in words(web.client.get(f"{work_path(web, ada)}/sheet"))
    table = grades(web)
    assert list(table["s001"].items())[2:6] == [
        ("points", "8"),
        ("max_points", "15"),
        ("status", "marked"),
        ("flags", "awaiting-mark late"),
    ]
    assert (table["s002"]["status"], table["s002"]["max_points"]) == ("missing", "15")


def test_overrides_are_saved_checked_and_removed(web):
    schedule(web)
    ada, bo = web.students
    hand_in(web, ada)
    assert web.client.get(f"{work_path(web, bo)}/next").url.path == work_path(web, ada)
    saved = mark(web, ada, "2.answer", "3,5", comment="One step is missing.")
    assert saved.history[0].status_code == 303
    assert "Your mark: 3.5 of 5. One step is missing." in words(saved)
    assert "Nobody awaits a mark" in words(web.client.get(f"{work_path(web, ada)}/next"))

    refused = words(mark(web, ada, "2.answer", "35", comment="Keep these words."), 422)
    assert "from 0 to 5" in refused and "Keep these words." in refused
    assert "submitted again" in words(mark(web, ada, "1", "1", attempts_seen="0"), 422)
    assert mark(web, ada, "total", "16").status_code == 422
    assert mark(web, ada, "9.Z", "1").status_code == 404
    assert grades(web)["s001"]["points"] == "13.5"

    mark(web, ada, "1", "4")
    assert grades(web)["s001"]["points"] == "7.5"
    mark(web, ada, "total", "16", extra_credit="yes")
    assert grades(web)["s001"]["points"] == "16"
    for label in ("total", "1"):
        assert "removed" in words(mark(web, ada, label, "not read", remove="yes"))
    mark(web, bo, "total", "12")
    assert [row["points"] for row in grades(web).values()] == ["13.5", "12"]
    assert "2 of 2 students marked" in words(web.client.get(f"{class_path(web)}/report"))


def test_a_written_answer_that_could_still_count_stands_above_the_form(web):
    schedule(web)
    ada = web.students[0]
    hand_in(web, ada, {"2.answer": "The first proof."})
    hand_in(web, ada, {"2.answer": "The second proof."})
    above, _ = web.client.get(work_path(web, ada)).text.split('id="override-2.answer"')
    assert "The first proof." in above and "The second proof." in above


def test_an_extension_before_the_sheet_is_opened_is_in_the_assignments_zone(web):
    schedule(web)
    bo = web.students[1]
    path = f"{work_path(web, bo)}/extension"

    def now():
        sheet = web.site.shelf.sheet_for(bo, "hw")
        found = standing(web.site.shelf.assignment("hw"), sheet, web.clock())
        return found.due, found.attempts_allowed

    page = web.client.post(path, data={"due": "2030-04-02T12:00", "extra_attempts": "1"})
    assert 'value="2030-04-02T12:00"' in page.text
    assert "Choose a time after" in words(
        web.client.post(path, data={"due": "2030-02-01T12:00"}), 422
    )
    assert now() == (datetime(2030, 4, 2, 10, tzinfo=timezone.utc), 3)
    assert "s002 Not started Extension" in words(web.client.get(class_path(web)))
    web.client.post(path, data={"remove": "yes"})
    assert now() == (datetime(2030, 3, 1, 11, tzinfo=timezone.utc), 2)


def test_a_regrade_finds_the_present_rules_applied(web):
    schedule(web)
    web.clock.set(A_DAY_LATE)
    hand_in(web, web.students[0])
    schedule(web, SCHEDULE.replace("0.2", "0.1"))
    assert "Scores that changed: 0" in words(web.client.post(f"{class_path(web)}/regrade"))
    assert grades(web)["s001"]["points"] == "9"


def test_a_failed_passback_shows_its_reason_and_can_be_retried(web):
    schedule(web)
    teacher, student = lms_course(web, "a")
    hand_in(web, student)
    with web.site.db.transaction() as tx:
        queue.fail(tx, queue.claim(tx, web.clock(), 1)[0], "The <column> is gone.")
    for path in (class_path(web, teacher), work_path(web, student, teacher)):
        assert "Failed The &lt;column&gt; is gone." in words(web.client.get(path))
    page = words(web.client.post(f"{class_path(web, teacher)}/retry"))
    assert "again now: 1" in page and "Failed" not in page


def test_the_roster_button_reports_success_and_failure(web, monkeypatch):
    teacher, _ = lms_course(web, "a")
    path = f"{home_of(web.site, teacher)}/-/students"

    def once(site, group):
        if asked:
            raise LtiError("The LMS did not answer.")
        asked.append(group.id)
        return 7

    asked = []
    monkeypatch.setattr(lti, "sync_roster", once)
    assert "Students in the LMS: 7" in words(web.client.post(path))
    assert "unchanged. The LMS did not answer." in words(web.client.post(path), 502)
    assert asked == [teacher.group_id]


def test_each_personal_link_opens_its_own_students_sheet(web):
    schedule(web)
    home = home_of(web.site, web.instructor)
    rows = rows_of(web.client.get(f"{home}/-/links.csv"))
    listed = web.client.get(f"{home}/-/students").text
    for row, student in zip(rows, web.students, strict=True):
        assert row["link"] in listed
        code = web.site.shelf.sheet_for(student, "hw").variant.code
        assert code in web.client.get(f"{row['link']}/hw").text


@pytest.mark.parametrize("text", ["-1", "nan", "inf", "1e0", "0.68", "1/2", "٠", "0,1,2"])
def test_points_that_are_no_number_within_bounds_are_refused(text):
    with pytest.raises(forms.EntryError):
        forms.read_points(text, 2 / 3)


def test_the_shown_full_marks_are_full_marks():
    assert forms.read_points(" 0,67 ", 2 / 3) == 2 / 3


@pytest.mark.parametrize("text", ["2030-03-31T02:30", "2030-02-30T12:00", "2030-04-01", "soon"])
def test_a_time_that_does_not_exist_is_refused(text):
    with pytest.raises(forms.EntryError):
        forms.read_due(text, OSLO)


def test_a_time_that_comes_twice_is_the_later():
    due = forms.read_due("2030-10-27 02:30", OSLO)
    assert due == datetime(2030, 10, 27, 1, 30, tzinfo=timezone.utc)
