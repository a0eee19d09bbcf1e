"""The assignment editor, used as a browser without script uses it."""

import io
import shutil
import tomllib
from datetime import date, datetime
from html.parser import HTMLParser
from pathlib import Path

import pytest
from pdfminer.high_level import extract_text

from eigensheet.course import editing
from eigensheet.lms.students import Student
from eigensheet.web.instructor.editor.catalogue import search
from eigensheet.web.sessions import home_of
from eigensheet.web.store import people, platforms

COMMENTED = """# Week 3
title = "Homework"  # as in the syllabus
due = 2030-03-01 12:00:30

# An easy start.
[[problem]]
family = "jordan-form"
level = 1
points = 10  # was 8
weights = { eigenvalues = 2, J = 3 }

[[problem]]
family = "controllability"
given = { A = "[2 -3; 4 -5]", B = "[0 0; 2 2]" }

[[problem]]
pool = ["routh", "lyapunov"]
excused = ["routh"]

[[problem]]
text = "Explain."

[marking]
exact = true
"""


class Tab(HTMLParser):
    """The editor's form, with the values that a browser would post."""

    def __init__(self, web, name="", person=None):
        super().__init__()
        self.client = web.client
        self.url = f"{home_of(web.site, person or web.instructor)}/-/edit{name}"
        self.show(self.client.get(self.url))

    def show(self, reply):
        self.reply, self.url, self.fields, self.name = reply, str(reply.url), {}, None
        self.feed(reply.text.partition('<form id="editor"')[2].partition("</form>")[0])
        return reply

    def handle_starttag(self, tag, attributes):
        has = dict(attributes)
        if tag == "input" and (has.get("type") != "checkbox" or "checked" in has):
            self.fields.setdefault(has["name"], []).append(has.get("value", ""))
        elif tag in ("select", "textarea"):
            self.name, self.fields[has["name"]] = has["name"], []
        elif tag == "option" and ("selected" in has or not self.fields[self.name]):
            self.fields[self.name] = [has.get("value")]

    def handle_data(self, data):
        if self.name and self.fields[self.name] in ([], [None]) and data.strip():
            self.fields[self.name] = [data]

    def handle_endtag(self, tag):
        self.name = None if tag in ("select", "textarea") else self.name

    def press(self, action, typed=()):
        data = self.fields | dict(typed) | {"action": action}
        return self.show(self.client.post(self.url, data=data))


@pytest.fixture
def file(web):
    (web.course / "hw.toml").write_text(COMMENTED)
    web.restart()
    return web.course / "hw.toml"


def teacher_of(web, context):
    with web.site.db.transaction() as tx:
        urls = dict.fromkeys(("auth_url", "token_url", "jwks_url"), "https://lms.example/x")
        row = {"name": "", "issuer": "https://lms.example", "client_id": context, **urls}
        row |= {"token_audience": "", "deployments": []}
        added = tx.execute(platforms.tables.platforms.insert().values(row))
        group = people.lms_group(tx, added.inserted_primary_key[0], "1", context, context)
        return people.enrol(tx, group.id, "t", Student("t"), "instructor")


def test_a_new_assignment_is_written_and_served(web):
    tab = Tab(web)
    assert "Worked solution" in tab.press("browse:jordan-form").text
    tab.press("add:jordan-form", {"level": "1", "case": "defective"})
    tab.press("add:routh")
    tab.press("swap:0")
    tab.press("sample:1")
    typed = {"title": '../Uke "4"', "p1.ask": ["J"], "p0.points": "2,5", "attempts": "3"}
    typed |= {"opens": "2030-01-01", "due": "2030-02-01", "due_time": "17:00", "late_penalty": "7"}
    assert "is saved" in tab.press("save", typed).text
    assert tomllib.loads((web.course / "uke-4.toml").read_text()) == {
        "title": '../Uke "4"',
        "attempts": 3,
        "late_penalty": 0.07,
        "opens": date(2030, 1, 1),
        "due": datetime(2030, 2, 1, 17),
        "problem": [
            {"family": "routh", "level": 2, "points": 2.5},
            {"family": "jordan-form", "level": 1, "case": "defective", "ask": ["J"], "points": 10},
        ],
    }
    assert web.site.shelf.assignment("uke-4").schedule.attempts == 3


def test_only_what_was_changed_is_written(web, file):
    tab = Tab(web, "/hw")
    tab.press("sample:0")
    tab.press("sample:1")
    assert tab.press("save").status_code == 200
    assert file.read_text() == COMMENTED
    tab.press("save", {"p0.points": "12", "title": "Two", "p3.text": "x", "layout": "exam"})
    assert file.read_text() == COMMENTED.replace("= 10", "= 12").replace("Homework", "Two")


def test_a_part_that_is_left_out_takes_its_weight_along(web, file):
    tab = Tab(web, "/hw")
    tab.press("sample:0")
    tab.press("save", {"p0.ask": ["J"]})
    assert tomllib.loads(file.read_text())["problem"][0]["weights"] == {"J": 3}


def test_a_newer_edit_is_never_overwritten(web, file):
    tab = Tab(web, "/hw")
    file.write_text(newer := COMMENTED + "# newer\n")
    for _ in range(2):
        assert tab.press("save", {"title": "Mine"}).status_code == 409
    assert file.read_text() == newer and tab.fields["title"] == ["Mine"]


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"p0.points": "many"}, "Problem 1: Write the points"),
        ({"closes": "2029-01-01"}, "is before"),
        ({"due": ""}, "Due: give a date"),
        ({"timezone": "Oslo"}, "Europe/Oslo"),
        ({"title": r"$\input{x}$"}, "without LaTeX"),
        ({"attempts": "0"}, "whole number"),
        ({"p0.level": "9"}, "level"),
        ({"p1.origin": "0"}, "does not fit"),
    ],
)
def test_a_fault_is_explained_and_nothing_is_written(web, file, typed, words):
    reply = Tab(web, "/hw").press("save", typed)
    assert reply.status_code == 422 and words in reply.text and "hw.toml" not in reply.text
    assert file.read_text() == COMMENTED


def test_issued_problems_can_be_dropped_but_not_removed(web, file):
    tab = Tab(web, "/hw")
    tab.press("remove:0")
    web.site.shelf.sheet_for(web.students[0], "hw")
    assert "Drop or excuse" in tab.press("save").text and file.read_text() == COMMENTED
    Tab(web, "/hw").press("save", {"p0.fate": "dropped"})
    assert web.site.shelf.assignment("hw").slots[0].dropped


def test_a_course_changes_only_its_own(web, file):
    mine = teacher_of(web, "A")
    assert Tab(web, "/hw", mine).fields
    other = teacher_of(web, "B")
    tab = Tab(web, "?copy=hw", mine)
    tab.press("save", {"title": "Ours"})
    assert "# An easy start." in (ours := web.course / "ours.toml").read_text()

    def save(name, person):
        form = Tab(web, name).fields | {"action": "save", "title": person.subject}
        return web.client.post(f"{home_of(web.site, person)}/-/edit{name}", data=form).status_code

    assert [save("/ours", other), save("/hw", other), save("/hw", mine)] == [403] * 3
    assert file.read_text() == COMMENTED and "Ours" in ours.read_text()
    assert "belongs to another course" in Tab(web, "/ours", other).reply.text
    assert save("/ours", mine) == 200
    for person, status in ((other, 403), (web.instructor, 200)):
        url = f"{home_of(web.site, person)}/-/edit/hw/owner"
        assert web.client.post(url, data={"owner": other.group_id}).status_code == status
    assert save("/hw", other) == 200


def test_an_exam_on_paper_is_only_for_whoever_runs_the_server(web):
    web.configure('layout = "exam"')
    assert "/-/edit/hw" in web.client.get(home_of(web.site, web.instructor)).text
    assert Tab(web, "/hw").press("save", {"title": "Final"}).status_code == 200
    teacher = teacher_of(web, "A")
    for page in ("/hw", "?copy=hw", "/hw/view", "/hw/pdf"):
        assert Tab(web, page, teacher).reply.status_code == 404


def test_viewing_marks_answers_and_issues_nothing(web, file):
    url = f"{home_of(web.site, web.instructor)}/-/edit/hw/view"
    assert "Explain." in web.client.get(url).text
    assert ">Correct<" in web.client.post(url, data={"2.rank": "2"}).text
    assert "Add a problem" in Tab(web, "/hw").reply.text


@pytest.mark.parametrize("kind", ["problems", "solutions"])
def test_the_pdfs_are_the_sheets_of_the_web(web, kind):
    url = f"{home_of(web.site, web.instructor)}/-/edit/hw/pdf?who=class&kind={kind}"
    text = extract_text(io.BytesIO(web.client.get(url).content))
    for person in web.students:
        assert web.site.shelf.sheet_for(person, "hw").variant.code in text


@pytest.mark.parametrize(
    ("query", "first"),
    [("JORDAN form", "jordan-form"), ("zero row routh", "routh"), ("karitonov", "kharitonov")],
)
def test_search(query, first):
    assert search(query)[0].id == first
    assert not search(f"{query} xyzzy") and not search(query, "no such topic")


@pytest.mark.slow
def test_every_starter_assignment_can_be_reordered(web):
    starter = Path(editing.__file__).with_name("starter")
    shutil.copytree(starter, web.course, dirs_exist_ok=True)
    web.restart()
    for name in list(web.site.shelf.contents.assignments):
        before = (path := web.site.shelf.path_of(name)).read_text()
        tab = Tab(web, f"/{name}")
        tab.press("swap:0")
        assert tab.press("save").status_code == 200, name
        after = path.read_text()
        assert sorted(before.split()) == sorted(after.split()) or "id = " in after, name
        assert tomllib.loads(after)["problem"][1].items() >= (
            tomllib.loads(before)["problem"][0].items()
        )
