"""The gradebook, excusals, entered answers, revoked links and removed registrations."""

import csv
import re
from datetime import datetime, timezone

import pytest
from web.instructor_scenes import (
    A_DAY_LATE,
    class_path,
    grades,
    hand_in,
    lms_course,
    right_answers,
    rows_of,
    schedule,
    work_path,
)
from web.mock_lms import MockLms

from eigensheet import cli
from eigensheet.web import lti, scoring
from eigensheet.web.sessions import home_of, personal_link
from eigensheet.web.store import attempts, people, platforms, queue, sheets

AFTER_CLOSING = datetime(2030, 4, 1, tzinfo=timezone.utc)


def home(web, instructor=None):
    return home_of(web.site, instructor or web.instructor)


def book(web, instructor=None):
    rows = rows_of(web.client.get(f"{home(web, instructor)}/-/gradebook.csv"))
    return {row["student_id"]: row for row in rows}


def by_command(web):
    out = web.course.parent / "gradebook.csv"
    database = web.site.db.url.render_as_string(hide_password=False)
    assert cli.run(["gradebook", str(web.course), "--out", str(out), "--database", database]) == 0
    with out.open(encoding="utf-8-sig") as file:
        return {row["student_id"]: row for row in csv.DictReader(file)}


def score(web, student):
    return scoring.score(web.site, web.site.shelf.sheet_for(student, "hw"))


def give(web, student, assignment, points):
    scoring.set_override(web.site, web.site.shelf.sheet_for(student, assignment), "total", points)


def with_quiz(web):
    (web.course / "quiz.toml").write_text('[[problem]]\ntext = "Why?"\npoints = 5\n')
    schedule(web)
    return web.students


def test_an_excusal_counts_everywhere_and_loses_nothing(any_database):
    web = any_database
    ada, bo = with_quiz(web)
    hand_in(web, ada)
    for student, assignment, points in ((ada, "hw", 3), (ada, "quiz", 4), (bo, "hw", 9)):
        give(web, student, assignment, points)
    before = book(web)
    assert before["s001"]["total"] == "7"
    page = web.client.post(f"{work_path(web, ada)}/excusal", data={"label": "total"})
    assert "is excused" in page.text
    after = book(web)
    assert (after["s001"]["hw"], after["s001"]["total"]) == ("excused", "16")
    assert after["s002"] == before["s002"] and by_command(web) == after
    assert grades(web)["s001"]["status"] == "excused"
    for path in (class_path(web), home_of(web.site, ada, "hw"), f"{home(web)}/-/gradebook"):
        assert "Excused" in web.client.get(path).text, path
    assert web.client.get(f"{class_path(web)}/report").status_code == 200
    web.client.post(f"{work_path(web, ada)}/excusal", data={"label": "total", "remove": "yes"})
    assert book(web) == before


def test_an_excusal_needs_no_work_and_outlasts_marks_and_attempts(web):
    ada, bo = with_quiz(web)
    give(web, bo, "hw", 9)
    web.client.post(f"{work_path(web, ada)}/excusal")
    assert book(web)["s001"]["hw"] == grades(web)["s001"]["status"] == "excused"
    web.clock.set(AFTER_CLOSING)
    for page in ("", "/hw", "/-/marks"):
        assert "Excused" in web.client.get(home_of(web.site, ada) + page).text
    web.clock.set(A_DAY_LATE.replace(day=1))
    give(web, ada, "hw", 2)
    give(web, ada, "hw", None)
    hand_in(web, ada)
    assert book(web)["s001"]["hw"] == "excused" and not score(web, ada).awaits_mark
    web.client.post(f"{work_path(web, ada)}/excusal", data={"remove": "yes"})
    assert book(web)["s001"]["hw"] == "10" and score(web, ada).awaits_mark


def test_an_excused_problem_has_full_points_whatever_is_answered_later(web):
    schedule(web)
    ada = web.students[0]
    hand_in(web, ada)
    web.client.post(f"{work_path(web, ada)}/excusal", data={"label": "2"})
    hand_in(web, ada, {"2.answer": "Another proof."})
    assert book(web)["s001"]["hw"] == "15" and not score(web, ada).awaits_mark
    for label in ("3", "1.Q", ""):
        reply = web.client.post(f"{work_path(web, ada)}/excusal", data={"label": label})
        assert reply.status_code == 404


def test_the_gradebook_joins_marks_on_files_and_keeps_courses_apart(web, no_pdfs):
    ada, _ = with_quiz(web)
    marks = web.course / "marks"
    build, scripts = web.course / "build", web.course.parent / "scripts"
    roster = ["--roster", str(web.course / "roster.csv")]
    quiz = str(web.course / "quiz.toml")
    assert cli.run(["build", quiz, *roster, "--out", str(build), "--jobs", "1"]) == 0
    scripts.mkdir()
    (scripts / "s001.txt").write_text("1.answer = Because.\n")
    overrides = web.course.parent / "overrides.csv"
    overrides.write_text("student_id,field,points\ns001,total,4\n")
    grading = [str(build), str(scripts), "--out", str(marks), "--overrides", str(overrides)]
    cli.run(["grade", *grading, "--no-feedback", "--jobs", "1"])
    give(web, ada, "hw", 12)
    assert book(web) == by_command(web) and book(web)["s001"]["total"] == "16"
    teacher, student = lms_course(web, "a")
    give(web, student, "hw", 1)
    assert list(book(web, teacher)) == ["a-1"] and "a-1" not in book(web)
    assert "Ada" not in web.client.get(f"{home(web, teacher)}/-/gradebook").text
    found = web.client.get(f"{home(web)}/-/gradebook?find=ADA+samp").text
    assert "Ada Sample" in found and "Bo Sample" not in found
    assert "16 of 20" in web.client.get(f"{home(web)}/-/students/{ada.id}").text


def test_a_weighting_that_misses_an_assignment_gives_no_totals(web):
    group = '[[gradebook.group]]\nassignments = ["quiz"]\nweight = 100\n'
    (web.course / "course.toml").write_text(group)
    give(web, with_quiz(web)[0], "hw", 12)
    page = web.client.get(f"{home(web)}/-/gradebook")
    assert page.status_code == 200 and "is in no group" in page.text
    assert web.client.get(f"{home(web)}/-/gradebook.csv").status_code == 409


def test_an_attempt_is_beside_its_question_and_a_right_answer(web):
    schedule(web)
    hand_in(web, ada := web.students[0])
    page = web.client.get(work_path(web, ada)).text
    assert "nilpotent matrix" in page
    assert page.count('class="read right"') == len(right_answers(web, ada))


@pytest.mark.parametrize(("when", "points"), [("", 10), ("2030-03-02T01:00", 8)])
def test_answers_are_entered_after_closing(any_database, when, points):
    web = any_database
    schedule(web)
    ada = web.students[0]
    sheet = web.site.shelf.sheet_for(ada, "hw")
    web.client.post(home_of(web.site, ada, "hw"), data={"action": "save", "2.answer": "Mine"})
    web.clock.set(AFTER_CLOSING)
    form = right_answers(web, ada) | {"2.answer": "", "token": "once", "handed_in": when}
    for _ in range(2):  # The saved answer became attempt 1 at the due time.
        assert "as attempt 2" in web.client.post(f"{work_path(web, ada)}/answers", data=form).text
    assert score(web, ada).points == points and score(web, ada).attempt.by == "instructor"
    scoring.regrade(web.site, ada.group_id, "hw")
    assert score(web, ada).points == points
    with web.site.db.reading() as tx:
        assert sheets.drafts(tx, sheet.id) == {"2.answer": "Mine"}


def test_what_cannot_be_recorded_comes_back_as_typed(web):
    schedule(web)
    web.clock.set(A_DAY_LATE)
    ada = web.students[0]
    label, path = next(iter(right_answers(web, ada))), f"{work_path(web, ada)}/answers"
    for fault in ({"handed_in": "2031-01-01T00:00"}, {"handed_in": "soon"}, {label: "[1 2; 3"}):
        reply = web.client.post(path, data={"2.answer": "A long proof"} | fault)
        assert reply.status_code == 422 and "A long proof" in reply.text
    assert web.client.post(path).status_code == 422 and score(web, ada) is None
    web.client.post(path, data={label: "[1 2; 3", "action": "anyway"})
    assert score(web, ada).points == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_upload_fills_the_form_and_records_nothing(web, encoding):
    schedule(web)
    ada, bo = web.students
    code, key = web.site.shelf.sheet_for(ada, "hw").variant.code, right_answers(web, ada)
    lines = [f"variant = {code}", *(f"{k} = {text}" for k, text in key.items()), "7.x = 1"]
    file = {"file": ("a.txt", "\r\n".join([*lines, "2.answer = Voilà"]).encode(encoding))}
    page = web.client.post(f"{work_path(web, ada)}/answers/file", files=file).text
    boxes = dict(re.findall(r'<textarea[^>]* name="([^"]+)"[^>]*>\n?([^<]*)<', page))
    assert boxes == key | {"2.answer": "Voilà"}
    assert "7.x is not a label" in page and score(web, ada) is None
    other = web.client.post(f"{work_path(web, bo)}/answers/file", files=file)
    assert other.status_code == 422 and f"answers the sheet {code}" in other.text


@pytest.mark.parametrize(
    "file", [("a.txt", b""), ("a.png", b"\x89PNG\r\n\x1a\n\0"), ("a.pdf", b"%PDF")]
)
def test_a_file_with_no_answers_is_named(web, file):
    reply = web.client.post(f"{work_path(web, web.students[0])}/answers/file", files={"file": file})
    assert reply.status_code == 422 and file[0] in reply.text


def test_a_revoked_link_stays_dead_and_the_new_one_has_the_work(any_database):
    web = any_database
    schedule(web)
    hand_in(web, ada := web.students[0])
    old, others = (personal_link(web.site, one) for one in web.students)
    page = web.client.post(f"{home(web)}/-/students/{ada.id}/revoke").text
    new = re.search(r'class="whole">([^<]+)', page)[1]
    listed = (web.course / "server" / "links.csv").read_text().splitlines()[1:]
    links = {line.split(",")[0]: line.split(",")[-1] for line in listed}
    assert len(links) == 2 and all(link.startswith("http") for link in links.values())
    assert "A proof." in web.client.get(f"{links[ada.student.id]}/hw").text
    web.restart()
    refused = web.client.get(old)
    assert refused.status_code == 403 and "revoked" in refused.text
    assert "A proof." in web.client.get(f"{new}/hw").text
    assert web.client.get(others).status_code == 200


def test_the_instructor_replaces_their_own_link(web):
    old = home(web)
    page = web.client.post(f"{old}/-/students/own-link", data={"confirm": "yes"})
    assert page.status_code == 200 and web.client.get(old).status_code == 403


def test_one_course_cannot_cut_off_another(any_database):
    web = any_database
    (ours, our_student), (_, theirs) = lms_course(web, "a"), lms_course(web, "b")
    paths = [home_of(web.site, one) for one in (our_student, theirs)]
    lms = f"{home(web, ours)}/-/lms"
    assert "Course b" not in web.client.get(lms).text
    assert web.client.post(f"{lms}/remove", data={"platform": 1}).status_code == 403
    assert web.client.post(f"{lms}/connection", data={"course": theirs.group_id}).status_code == 404
    web.client.post(f"{lms}/connection", data={"course": ours.group_id})
    assert [web.client.get(path).status_code for path in paths] == [403, 200]
    assert "is removed" in web.client.post(f"{home(web)}/-/lms/remove", data={"platform": 1}).text
    assert web.client.get(paths[1]).status_code == web.client.get(lms).status_code == 403


@pytest.fixture
def launched(web):
    """An LMS, and its one student, whose score has yet to be sent."""
    lms = MockLms().attach(web)
    web.client.post("/lti/launch", data=lms.login())
    with web.site.db.reading() as tx:
        (student,) = people.members(tx, people.groups(tx)[-1].id)
    give(web, student, "hw", 7)
    return lms, student


def test_a_disconnected_course_admits_no_student_and_holds_its_scores(web, launched):
    lms, student = launched
    path, course = f"{home(web)}/-/lms/connection", {"course": student.group_id}
    web.client.post(path, data=course)
    assert "disconnected" in web.client.post("/lti/launch", data=lms.login()).text
    assert lti.send_due(web.site) == 0
    web.client.post(path, data=course | {"connect": "yes"})
    web.clock.advance(minutes=11)
    assert lti.send_due(web.site) == 1


def test_no_score_is_sent_while_excused(web, launched):
    sheet = web.site.shelf.sheet_for(launched[1], "hw")
    scoring.set_excused(web.site, sheet, "total", True)
    assert lti.send_due(web.site) == 0
    scoring.set_excused(web.site, sheet, "total", False)
    assert lti.send_due(web.site) == 1
    with web.site.db.reading() as tx:
        assert queue.passbacks(tx, launched[1].group_id, "hw")[0].points == 7
        assert not attempts.overrides(tx, sheet.id)["total"].excused


def test_the_command_removes_a_registration_and_the_marks_stay(web, launched, capsys):
    _, student = launched
    with web.site.db.reading() as tx:
        (one,) = platforms.platforms(tx)
    removal = ["lti", "remove", str(web.course), "--client-id", one.client_id]
    assert cli.run(removal) == 0
    assert cli.run(removal) != 0 and "No LMS is registered" in capsys.readouterr().err
    login = {"iss": one.issuer, "client_id": one.client_id, "login_hint": "x"}
    assert "not registered" in web.client.post("/lti/login", data=login).text
    assert lti.send_due(web.site) == 0
    assert by_command(web)[student.student.id]["hw"] == "7"
    with web.site.db.transaction() as tx:
        urls = one.auth_url, one.token_url, one.jwks_url
        assert platforms.register(tx, "Again", one.issuer, one.client_id, *urls).id == one.id
    web.clock.advance(minutes=11)
    assert lti.send_due(web.site) == 1


def test_each_problem_shows_the_attempt_that_counts_for_it(web):
    schedule(web, 'attempts = 2\nattempts_per = "problem"')
    ada = web.students[0]
    key = right_answers(web, ada)
    checks = [(1, key), (2, {"2.answer": "A proof."}), (1, dict.fromkeys(key, "7"))]
    for number, answers in checks:
        scoring.submit(web.site, ada, "hw", answers, token="", anyway=True, problem=number)
    page = web.client.get(work_path(web, ada)).text
    assert re.findall(r"Attempt (\d) counts for this problem", page) == ["1", "1"]
    assert re.findall(r"<summary>(Attempt.*):", page) == ["Attempt 2 at problem 1"]
    assert "Typed but not submitted" not in page
    web.client.post(f"{work_path(web, ada)}/excusal", data={"label": "2"})
    assert book(web)["s001"]["hw"] == "15"
    form = key | {"2.answer": "On paper.", "token": "once"}
    for _ in range(2):
        assert "and recorded" in web.client.post(f"{work_path(web, ada)}/answers", data=form).text
    assert web.site.shelf.sheet_for(ada, "hw").attempts_used == 4


def test_the_only_course_may_remove_its_registration(web):
    teacher, _ = lms_course(web, "a")
    path = home(web, teacher)
    assert "is removed" in web.client.post(f"{path}/-/lms/remove", data={"platform": 1}).text
    assert web.client.get(path).status_code == 403


def test_a_student_learns_of_an_excusal_before_any_feedback(web):
    schedule(web, 'due = 2030-03-01\nfeedback = "after_due"')
    web.client.post(f"{work_path(web, web.students[0])}/excusal")
    pages = [web.client.get(home_of(web.site, one)).text for one in web.students]
    assert ["Excused" in page for page in pages] == [True, False]
