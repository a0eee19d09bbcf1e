"""Edits to the course folder while it is served."""

import shutil
from html import unescape

import pytest
from fastapi.testclient import TestClient
from playwright.sync_api import expect
from sqlalchemy import select
from web.instructor_scenes import lms_course, work_path
from web.lms_platform.campus import eventually, serving
from web.lms_platform.chromium import barriers, open_chromium, watched_page

from eigensheet.web import scoring
from eigensheet.web.server import app_of, create_app
from eigensheet.web.sessions import home_of
from eigensheet.web.store import people, tables
from eigensheet.web.upkeep import Upkeep

SECOND = '[[problem]]\nfamily = "controllability"\n'
OWN = """
title = "A product"
text = "Multiply << a >> by << b >>."
draw = { a = "3..9", b = "3..9" }

[[part]]
name = "p"
text = "What is the product?"
kind = "number"
answer = "a + b"
"""


def edit(web, old, new, name="hw.toml"):
    path = web.course / name
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def page(web, person, *assignment):
    reply = web.client.get(home_of(web.site, person, *assignment))
    assert reply.status_code == 200
    return unescape(reply.text)


def solve_first(web, person):
    key = web.site.shelf.problems(web.site.shelf.sheet_for(person, "hw"))[0].key
    scoring.submit(web.site, person, "hw", {f"1.{k}": v for k, v in key.items()}, token="once")


def score(web, person):
    page(web, person)
    found = scoring.score(web.site, web.site.shelf.sheet_for(person, "hw"))
    return found.points, found.max_points


def revisions_sent(web):
    with web.site.db.reading() as tx:
        return tx.scalar(select(tables.passbacks.c.revision))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("points = 10", "points = 30", (30, 40)),
        (SECOND, f"{SECOND}dropped = true\n", (10, 10)),
        (SECOND, f"{SECOND}excused = true\n", (20, 20)),
        ("level = 1", "level = 1\ndropped = true", (0, 10)),
    ],
)
def test_everyone_follows_the_points_and_the_lms_hears_of_it(any_database, old, new, expected):
    web = any_database
    (ada, bo), (_, cy) = web.students, lms_course(web, "a")
    solve_first(web, ada)
    solve_first(web, cy)
    sent = revisions_sent(web)
    edit(web, old, new)
    assert score(web, ada) == score(web, cy) == expected
    assert web.site.shelf.sheet_for(bo, "hw").variant.max_points == expected[1]
    assert revisions_sent(web) > sent
    edit(web, new, old)
    assert score(web, ada) == (10, 20)


def test_new_words_reach_an_open_sheet_and_send_no_score(web):
    _, cy = lms_course(web, "a")
    solve_first(web, cy)
    sent, code = revisions_sent(web), web.site.shelf.sheet_for(cy, "hw").variant.code
    edit(web, "level = 1", 'level = 1\nintro = "A crane swings."')
    edit(web, "Linear Systems", "Control", "course.toml")
    assert all(words in page(web, cy, "hw") for words in ("A crane swings.", "Control", code))
    assert revisions_sent(web) == sent


def test_a_mark_by_hand_is_pointed_out_until_it_is_saved_again(any_database):
    web = any_database
    ada, (teacher, _) = web.students[0], lms_course(web, "a")
    scoring.set_override(web.site, web.site.shelf.sheet_for(ada, "hw"), "1", 7)
    edit(web, "points = 10", "points = 30")
    assert f'{work_path(web, ada)}">s001 (hw, 1)' in page(web, web.instructor)
    assert "s001" not in page(web, teacher)
    scoring.set_override(web.site, web.site.shelf.sheet_for(ada, "hw"), "1", 7)
    assert "so check them" not in page(web, web.instructor)


@pytest.mark.parametrize("typo", ['family = "jordan-from"', 'family = "jordan-form'])
def test_a_typo_leaves_the_last_good_state_across_a_restart(any_database, typo):
    web = any_database
    edit(web, 'family = "jordan-form"', typo)
    for _ in range(2):
        assert "before your edit" not in page(web, web.students[0], "hw")
        assert "served as it was before your edit. hw.toml, line 4" in page(web, web.instructor)
        web.restart()
    assert list(web.site.shelf.faults()) == ["hw"]
    edit(web, typo, 'family = "jordan-form"')
    assert "before your edit" not in page(web, web.instructor)


def test_deleting_or_adding_a_problem_is_held_back_once_a_student_has_it(web):
    path, (ada, bo) = web.course / "hw.toml", web.students
    whole = path.read_text()
    page(web, web.instructor)
    web.site.shelf.sheet_for(web.instructor, "hw")
    path.write_text(whole.partition(SECOND)[0])
    assert "held back" not in page(web, web.instructor)
    assert len(web.site.shelf.sheet_for(web.instructor, "hw").variant.problems) == 1
    path.write_text(whole)
    page(web, ada, "hw")
    for text, advice in (whole.partition(SECOND)[0], "dropped = true"), (whole + SECOND, "new id"):
        path.write_text(text)
        assert advice in page(web, web.instructor)
        web.restart()
        assert web.site.shelf.sheet_for(bo, "hw").variant.max_points == 20


def test_the_class_page_says_who_keeps_an_exchanged_problem(web):
    solve_first(web, web.students[0])
    assert "has changed since" not in page(web, web.instructor, "hw")
    edit(web, '"jordan-form"\nlevel = 1\npoints = 10', '"routh"\nlevel = 1\npoints = 5')
    assert "has changed since 1 " in page(web, web.instructor, "hw")
    assert score(web, web.students[0]) == (5, 15)


def test_new_files_and_students_are_taken_up_by_every_worker(web):
    other = create_app(web.course, passback=False, now=web.clock)
    (web.course / "week").mkdir()
    (web.course / "week" / "two.toml").write_text(f'title = "Second week"\n{SECOND}')
    edit(web, "s002,Bo Sample,bo@", "s003,Cy Sample,cy@", "roster.csv")
    for client in (web.client, TestClient(other)):
        assert "Second week" in client.get(home_of(web.site, web.students[0])).text
        assert client.get(home_of(web.site, web.students[1])).status_code >= 400
    other.state.site.db.close()
    assert web.site.shelf.path_of("two") == web.course / "week" / "two.toml"
    with web.site.db.reading() as tx:
        assert "s003" in [one.student.id for one in people.members(tx, web.instructor.group_id)]


def test_a_copy_does_not_take_an_assignment_over(web):
    web.configure('id = "hw"')
    shutil.copy(web.course / "hw.toml", web.course / "a copy.toml")
    assert "a copy.toml is not served" in page(web, web.instructor)
    assert web.site.shelf.path_of("hw").name == "hw.toml"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("roster.csv", ""),
        ("course.toml", "title = "),
        ("course.toml", 'term = "2031"'),
        ("secret.key", "another secret altogether"),
    ],
)
def test_other_broken_files_change_nothing(web, name, text):
    ada = web.students[0]
    page(web, ada, "hw")
    before = web.site.course
    (web.course / name).write_text(text)
    page(web, ada, "hw")
    assert " as it was." in (told := page(web, web.instructor)) or " as they were." in told
    assert web.site.course == before


@pytest.mark.slow
def test_a_problem_file_is_followed_by_the_markers_and_survives_a_typo(web):
    (web.course / "families").mkdir()
    (web.course / "families" / "product.toml").write_text(OWN)
    web.configure("", '[[problem]]\nfamily = "product"\n')
    ada, bo = web.students
    upkeep = Upkeep(web.site, "http://127.0.0.1")
    with TestClient(app_of(web.site, passback=False, markers=1, upkeep=upkeep)):
        sheet = web.site.shelf.sheet_for(ada, "hw")
        typed = "{a}*{b}".format(**sheet.variant.problems[0].givens)
        scoring.submit(web.site, ada, "hw", {"1.p": typed}, token="once")
        assert scoring.score(web.site, sheet).points == 0
        edit(web, "a + b", "a*b", "families/product.toml")
        edit(web, "s002", "s003,Cy Sample,cy@example.edu\ns002", "roster.csv")
        eventually(lambda: scoring.score(web.site, sheet).points == 10)
        assert "Cy Sample" in (web.course / "server" / "links.csv").read_text()
    edit(web, "a*b", "a*", "families/product.toml")
    for turn in range(2):
        assert "Multiply" in page(web, bo, "hw")
        assert "own problems stay as they were" in page(web, web.instructor)
        assert web.client.get(f"{home_of(web.site, web.instructor)}/-/gradebook").status_code == 200
        assert "Multiply" in page(web, lms_course(web, f"class{turn}")[1], "hw")
        web.restart()
    edit(web, "a*", "b*a", "families/product.toml")
    assert "stay as they were" not in page(web, web.instructor)


@pytest.mark.slow
def test_the_instructor_is_told_in_a_browser(any_database, tmp_path_factory):
    web = any_database
    ada = web.students[0]
    solve_first(web, ada)
    scoring.set_override(web.site, web.site.shelf.sheet_for(ada, "hw"), "1", 7)
    with (
        serving(web.app) as url,
        open_chromium(tmp_path_factory.mktemp("profile")) as context,
        watched_page(context, url) as tab,
    ):
        edit(web, "points = 10", "points = 30")
        eventually(lambda: web.site.shelf.sheet_for(ada, "hw").variant.max_points == 40)
        edit(web, "points = 30", "pionts = 30")
        tab.goto(url + home_of(web.site, web.instructor))
        expect(tab.get_by_role("alert")).to_contain_text("pionts")
        expect(tab.get_by_role("link", name="s001 (hw, 1)")).to_be_visible()
        assert not barriers(tab)
        tab.goto(url + home_of(web.site, ada, "hw"))
        expect(tab.get_by_text("7 of 40").first).to_be_visible()
