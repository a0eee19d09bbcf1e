"""`eigensheet gradebook`, on marks that `grade` and the web service wrote."""

import csv
import os
import shutil
import sqlite3
from pathlib import Path

import pytest

from eigensheet.marks.graded import OTHER_TOTAL
from eigensheet.marks.record import Record, write_record
from eigensheet.sheets.manifest import read_manifest
from eigensheet.web import scoring
from eigensheet.web.enrolment import enrol_roster
from eigensheet.web.server import open_site
from eigensheet.web.store import people

RELEASED = Path(__file__).parents[2] / "released"
ROSTER = "id,name,email\ns1,Ada Sample,ada@example.edu\ns2,Bo Sample,bo@example.edu\n"
PROBLEM = '[[problem]]\ntext = "Explain."\npoints = {}\n'
GROUPS = """
[gradebook]
limits = { A = 90, B = 70, F = 0 }
[[gradebook.group]]
assignments = "hw*"
weight = 40
drop_lowest = 1
[[gradebook.group]]
assignments = ["exam"]
weight = 60
"""


def table(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def add(path, text):
    with open(path, "a") as file:
        file.write(text)


@pytest.fixture
def term(course, eigensheet, no_pdfs):
    (course / "hw.toml").unlink()
    (course / "roster.csv").write_text(ROSTER)

    class Term:
        def set(self, name, points, keys=""):
            text = f'title = "Sheet {name}"\n{keys}\n{PROBLEM.format(points)}'
            (course / f"{name}.toml").write_text(text)

        def mark(self, name, points, into=None, *more, **given):
            self.set(name, points)
            eigensheet("build", f"{name}.toml", "--roster", "roster.csv", "--out", f"out/{name}")
            rows = "".join(f"{who},{'total' if x == 'EX' else 1},{x}\n" for who, x in given.items())
            (course / "mine.csv").write_text("student_id,field,points\n" + rows)
            into = into or f"marks/{name}"
            options = ("--overrides", "mine.csv", "--no-feedback", "--jobs", 1, *more)
            eigensheet("grade", f"out/{name}", "--out", into, *options)

        def on_the_web(self, name, who, label, points, lms=""):
            site = open_site(course)
            person = next(one for one in enrol_roster(site)[1] if one.student.id == who)
            if lms:
                with site.db.transaction() as tx:
                    sql = "INSERT INTO platforms VALUES (NULL, '', ?, '', '', '', '', '', '[]', 0)"
                    platform = tx.exec_driver_sql(sql, (lms,)).lastrowid
                    group = people.lms_group(tx, platform, "1", lms, lms)
                    person = people.enrol(tx, group.id, who, person.student, "student")
            scoring.set_override(site, site.shelf.sheet_for(person, name), label, points)
            site.db.close()

        def book(self, *more, code=0):
            self.said = eigensheet("gradebook", ".", "--out", "book.csv", *more, code=code)
            return [[row[0], *row[2:]] for row in table("book.csv")[1:]] if code < 2 else None

    return Term()


def test_folders_and_the_web_make_one_table(term):
    term.mark("hw10", 10, s1=7.5)
    term.mark("hw2", 20, s1=20, s2=11)
    term.set("quiz", 5)
    term.set("exam", 50)
    term.on_the_web("quiz", "s2", "1", 4)
    assert term.book() == [["s1", "", "20", "7.5", "", "27.5"], ["s2", "", "11", "", "4", "15"]]
    assert table("book.csv")[0] == ["student_id", "name", "exam", "hw2", "hw10", "quiz", "total"]
    assert "totals out of 35" in term.said.out
    assert "hw10, nothing handed in, counted as 0: s2" in term.said.out
    assert ["s1", "Ada Sample", "quiz", "missing", ""] in table("book-notes.csv")


def test_groups_drops_and_limits(term):
    term.mark("hw1", 10, s1=2, s2=10)
    term.mark("hw2", 10, s1=9)
    term.mark("exam", 50, s1=45, s2=20)
    add("course.toml", GROUPS)
    assert [row[-2:] for row in term.book()] == [["90", "A"], ["64", "F"]]
    term.mark("quiz", 5, s1=5)
    term.book(code=2)
    assert "quiz has marks, and is in no group" in term.said.err


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("[gradebook]\nlimits = { A = 0.9, F = 0 }", "line 3: 'limits' should give each grade"),
        ("[gradebook]\nleave_ot = []", "leave_out"),
        ("[[gradebook.group]]\nassignments = 'hw*'", "'weight' is missing"),
        ("[[gradebook.group]]\nassignments = 3\nweight = 1", "should be a list of ids"),
    ],
)
def test_a_faulty_weighting_is_explained(term, keys, message):
    add("course.toml", keys)
    term.book(code=2)
    assert message in term.said.err


def test_of_two_places_the_higher_counts_unless_a_total_was_given(term):
    term.mark("hw1", 10, s1=6, s2=6)
    term.on_the_web("hw1", "s1", "1", 8)
    term.on_the_web("hw1", "s2", "total", 1)
    assert term.book() == [["s1", "8", "8"], ["s2", "1", "1"]]
    assert "s1 has several marks for hw1: 6 of 10 in marks/hw1; 8 of 10 in the web" in term.said.err
    assert term.book("--no-web") == [["s1", "6", "6"], ["s2", "6", "6"]]


def test_classes_of_an_lms_and_a_database_elsewhere(term, course):
    term.set("hw1", 10)
    term.on_the_web("hw1", "s1", "1", 8, lms="Monday")
    term.on_the_web("hw1", "s2", "1", 3, lms="Friday")
    (course / "server").rename(course / "moved")
    url = ("--database", "sqlite:///moved/eigensheet.sqlite")
    assert term.book(*url) == [["s1", "8", "8"], ["s2", "3", "3"]]
    assert ["s2", "3", "3"] not in term.book(*url, "--class", "monday")
    term.book(*url, "--class", "Sunday", code=2)
    assert "'Monday', 'Friday'" in term.said.err
    term.book("--database", "sqlite:///typo.sqlite", code=2)
    assert not (course / "typo.sqlite").exists()


def test_without_the_web_extra_its_marks_are_never_silently_left_out(term, monkeypatch):
    term.mark("hw1", 10, s1=6, s2=5)
    monkeypatch.setattr("eigensheet.commands.serve.find_spec", lambda name: None)
    assert term.book()[0] == ["s1", "6", "6"]
    term.on_the_web("hw1", "s1", "1", 8)
    term.book(code=2)
    assert "--no-web" in term.said.err


def test_a_changed_id_has_one_row(term, course):
    term.mark("hw1", 10, s1=6, s2=5)
    (course / "roster.csv").write_text(ROSTER.replace("s1,", "n9,"))
    term.mark("hw2", 10, n9=3, s2=1)
    assert term.book() == [["n9", "6", "3", "9"], ["s2", "5", "1", "6"]]


def test_marks_set_aside_count_unless_of_another_term_or_started_afresh(term, course):
    term.mark("hw1", 10, "marks", s1=6, s2=5)
    term.mark("hw2", 10, "marks", s1=1, s2=2)
    term.mark("hw2", 10, "marks", "--fresh", s1=3)
    shutil.copytree(course / "marks", course / "old", ignore=shutil.ignore_patterns("earlier"))
    write_record(course / "old", Record("hw1", "Sheet hw1", "1999", 10, "2999-01-01"))
    assert term.book() == [["s1", "6", "3", "9"], ["s2", "5", "", "5"]]
    assert "old is left out: its marks are of the term 1999" in term.said.err


def test_last_years_database_is_left_out(term):
    term.set("hw1", 10)
    term.on_the_web("hw1", "s1", "1", 9)
    add("course.toml", 'term = "2031"')
    term.mark("hw1", 10, s1=2, s2=3)
    assert term.book() == [["s1", "2", "2"], ["s2", "3", "3"]]
    assert "eigensheet.sqlite is left out" in term.said.err


def test_of_two_folders_the_newer_mark_counts(term, course):
    term.mark("hw1", 10, "a", s1=6, s2=5)
    write_record(course / "a", Record("hw1", "Sheet hw1", "", 10, "2001-01-01"))
    term.mark("hw1", 10, "b", s1=4)
    assert term.book() == [["s1", "4", "4"], ["s2", "5", "5"]]
    assert "That in b counts" in term.said.err


def test_a_resit_counts_though_the_first_sitting_was_graded_later(term, course, eigensheet):
    (course / "exam.toml").write_text('[[problem]]\nfamily = "jordan-form"\nlevel = 1\n')
    eigensheet("build", "exam.toml", "--roster", "roster.csv", "--out", "out")
    eigensheet("regenerate", "out", "s1", "--resit")
    manifest = read_manifest(course / "out")
    for name, sheet, points in (("resit", manifest.resits[0], 2), ("a", manifest.variants[0], 3)):
        (course / f"in-{name}").mkdir()
        (course / f"in-{name}" / "s1.txt").write_text(f"variant: {sheet.code}\n1.J = 0\n")
        (course / "mine.csv").write_text(f"student_id,field,points\ns1,1,{points}\n")
        options = ("--overrides", "mine.csv", "--no-feedback", "--jobs", 1)
        eigensheet("grade", "out", f"in-{name}", "--out", name, *options)
    assert term.book()[0] == ["s1", "2", "2"]


def test_marks_from_before_the_points_changed_are_held(term, course):
    term.mark("hw1", 20, s1=10, s2=5)
    term.set("hw1", 10)
    os.utime(course / "marks/hw1/grades.csv", (0, 0))
    assert term.book("--strict", code=1)[0] == ["s1", "5", "5"]
    assert "Build and grade it again" in term.said.out
    assert "overrides.csv was changed after the grading" in term.said.err


def test_an_excused_problem_holds_a_folder_until_it_is_graded_again(term, eigensheet):
    term.mark("hw1", 10, s1=3, s2=5)
    term.book("--strict")
    add("hw1.toml", "excused = true\n")
    term.book("--strict", code=1)
    eigensheet("build", "hw1.toml", "--roster", "roster.csv", "--out", "out/hw1")
    eigensheet("grade", "out/hw1", "--out", "marks/hw1", "--no-feedback", "--jobs", 1)
    assert term.book("--strict")[0] == ["s1", "10", "10"]


@pytest.mark.parametrize(
    ("first", "second", "points"),
    [
        ("points = 6", "", "3"),
        ("points = 6", "points = 4\ndropped = true", "3"),
        ("points = 6", "points = 4\nexcused = true", "7"),
        ("points = 20", "points = 4", "10"),
        ("points = 6\nweights = { J = 3, Q = 1 }", "points = 4", "4.5"),
    ],
)
def test_web_marks_follow_points_that_the_service_has_not_seen(term, course, first, second, points):
    problem = '[[problem]]\nfamily = "jordan-form"\ngiven = { A = "[0 -9; 1 -6]" }\n'
    problem += 'ask = ["J", "Q"]\n'
    even = "weights = { J = 1, Q = 1 }\n"
    (course / "hw.toml").write_text(f"{problem}{even}points = 6\n{problem}points = 4\n")
    site = open_site(course)
    scoring.submit(site, enrol_roster(site)[1][0], "hw", {"1.J": "[-3 1; 0 -3]"}, token="a")
    site.db.close()
    even = "" if "weights" in first else even
    (course / "hw.toml").write_text(f"{problem}{even}{first}\n{problem}{second}\n")
    assert term.book("--strict")[0] == ["s1", points, points]


def test_a_hand_in_after_a_mark_on_the_web_is_named(term, course):
    term.set("hw1", 10)
    term.on_the_web("hw1", "s1", "total", 12)
    site = open_site(course)
    scoring.submit(site, enrol_roster(site)[1][0], "hw1", {"1.answer": "Because."}, token="a")
    site.db.close()
    assert term.book()[0] == ["s1", "12", "12"]
    assert "handed in again after your mark: s1" in term.said.out
    assert "more than full points, counted as given: s1" in term.said.out


def test_an_old_sheet_out_of_another_total_is_held(term, course, eigensheet):
    problem = '[[problem]]\nfamily = "{}"\nlevel = 1\n'
    (course / "hw.toml").write_text(problem.format("jordan-form"))
    build = ("build", "hw.toml", "--roster", "roster.csv", "--out", "out")
    eigensheet(*build)
    (course / "in").mkdir()
    code = read_manifest(course / "out").variants[0].code
    (course / "in/s1.txt").write_text(f"variant: {code}\n1.J = [9 0; 0 9]\n")
    add("hw.toml", problem.format("controllability"))
    eigensheet(*build, "--reissue")
    eigensheet("grade", "out", "in", "--out", "marks", "--no-feedback", "--jobs", 1)
    term.book("--strict", code=1)
    assert OTHER_TOTAL in term.said.out


def test_a_mark_by_hand_out_of_old_points_is_held(term):
    term.set("hw1", 20)
    term.on_the_web("hw1", "s1", "1", 16)
    term.set("hw1", 10)
    assert term.book("--strict", code=1)[0] == ["s1", "8", "8"]


def test_work_that_is_not_yet_due_is_named_and_left_out(term):
    term.mark("hw1", 10, s1=10, s2=8)
    term.set("hw2", 10, "due = 2999-01-01")
    term.on_the_web("hw2", "s1", "1", 5)
    add("course.toml", "[gradebook]\nlimits = { pass = 80, fail = 0 }")
    assert term.book() == [["s1", "10", "5", "15", "fail"], ["s2", "8", "", "8", "pass"]]
    assert "hw2, not yet due, left out of the total: s2" in term.said.out


def test_every_column_of_an_export_is_filled_out_of_its_own_maximum(term, course):
    term.mark("hw1", 10, s1=6, s2=5)
    term.mark("hw2", 20, s1=15, s2="EX")
    (course / "canvas.csv").write_text(
        "Student,ID,SIS User ID,SIS Login ID,Section,Sheet hw1 (1),Second (2)\n"
        "Points Possible,,,,,100,20\n"
        '"Sample, Ada",71,s1,ada@example.edu,A,,\n"Sample, Bo",72,s2,bo@example.edu,A,,\n'
    )
    rows = term.book("--gradebook", "canvas.csv", "--column", "hw2=Second")
    assert rows[1] == ["s2", "5", "excused", "15"]
    assert [row[-2:] for row in table("book-upload.csv")[2:]] == [["60", "15"], ["50", "EX"]]
    term.book()
    assert "book-upload.csv is from an earlier run" in term.said.err


def test_no_other_file_is_written_over(term, eigensheet):
    term.mark("hw1", 10, s1=6)
    for path in ("roster.csv", "marks/hw1/grades.csv", "marks/hw1/overrides.csv", "course.toml"):
        before = Path(path).read_bytes()
        eigensheet("gradebook", ".", "--out", path, code=2)
        assert Path(path).read_bytes() == before


def test_what_the_first_release_wrote(tmp_path, eigensheet):
    course = shutil.copytree(RELEASED / "first", tmp_path / "course")
    (course / "export.csv").write_text("id,name,demo\ns001,Ada Sample,\ns002,Bjørn Sample,\n")
    arguments = ("gradebook", course, "--out", tmp_path / "book.csv")
    said = eigensheet(*arguments, "--gradebook", course / "export.csv", "--column", "demo=demo")
    assert [row[2] for row in table(tmp_path / "book.csv")[1:]] == [
        *("35", "30", "28.1555", "21.2727", "")
    ]
    assert "provisional, counted as it stands: s002, s004" in said.out
    assert [row[2] for row in table(tmp_path / "book-upload.csv")[1:]] == ["35", ""]
    shutil.rmtree(course / "out")
    assert "its assignment is unknown" in eigensheet(*arguments, code=2).err
    (course / "server").mkdir()
    with sqlite3.connect(course / "server/eigensheet.sqlite") as db:
        db.executescript((course / "database.sql").read_text(encoding="utf-8"))
    db.close()
    eigensheet(*arguments)
    found = {row[0]: row[2] or "0" for row in table(tmp_path / "book.csv")[1:]}
    expected = {row[0]: row[2] for row in table(course / "web-grades.csv")[1:]}
    assert expected.items() <= found.items()


CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Sheet hw1 (1),Sheet hw2 (2)\n"
    "    Points Possible,,,,,5,40\n"
    '"Sample, Ada",4711,001,ada,A,,\n"Sample, Bo",4712,002,bo,A,,\n'
)


@pytest.fixture
def two_kinds_of_id(term, course):
    (course / "canvas.csv").write_text(CANVAS)
    (course / "roster.csv").write_text(CANVAS)
    term.mark("hw1", 10, **{"4711": 8, "4712": 3})
    (course / "roster.csv").write_text("id,name\n001,Ada Sample\n002,Bo Sample\n")
    term.mark("hw2", 20, **{"001": 15, "002": 20})


@pytest.mark.usefixtures("two_kinds_of_id")
def test_marks_under_the_lms_id_and_under_the_rosters_make_one_row(term):
    joined = [["001", "8", "15", "23"], ["002", "3", "20", "23"]]
    assert term.book() == joined and not term.said.err
    Path("marks/hw1/handed-in.json").unlink()
    assert len(term.book()) == 4 and "Ada Sample (001 and 4711)" in term.said.err
    assert term.book("--gradebook", "canvas.csv") == joined
    assert [row[5:] for row in table("book-upload.csv")[2:]] == [["4", "30"], ["1.5", "40"]]


@pytest.mark.usefixtures("two_kinds_of_id")
def test_a_number_that_two_names_share_joins_nobody(term):
    Path("marks/hw1/handed-in.json").unlink()
    Path("canvas.csv").write_text(CANVAS.replace("001,ada", "002,ada").replace("002,bo", "001,bo"))
    assert len(term.book("--gradebook", "canvas.csv")) == 4


def test_a_doubtful_column_is_asked_for_in_this_commands_form(term):
    term.mark("hw1", 10, s1=8)
    Path("canvas.csv").write_text(CANVAS.replace("hw1 (1)", "hw1 resit (1)"))
    term.book("--gradebook", "canvas.csv", code=2)
    assert '--column hw1="HEADER"' in term.said.err


def test_an_excusal_that_only_the_lms_has_is_named(term):
    term.mark("hw1", 10, s1=8)
    export = CANVAS.replace("001", "s1").replace("002,bo,A,", "s2,bo,A,EX")
    Path("canvas.csv").write_text(export)
    term.book("--gradebook", "canvas.csv")
    assert "still counts in the total: s2" in term.said.err
