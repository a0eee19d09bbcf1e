import csv
from pathlib import Path

import pikepdf
import pytest

from eigensheet.typeset import pdf

pytestmark = pytest.mark.usefixtures("course", "no_pdfs")

ASSIGNMENT = """title = "Homework 1"
[[problem]]
family = "jordan-form"
given = { A = [[0, -9], [1, -6]] }
points = 6
[[problem]]
text = "Why?"
points = 4
"""
ROSTER = "id,name,email\n007,Zed Sample,zed@example.edu\ns2,Bo Example,bo@example.edu\n"
GRADE = ("grade", "out", "in", "--out", "marks", "--no-feedback")
HEADER = "student,field,points,comment\n"


@pytest.fixture(autouse=True)
def handed_in(course, no_pdfs, eigensheet):
    """007 hands in the key, and s2 nothing."""
    Path("hw.toml").write_text(ASSIGNMENT)
    Path("roster.csv").write_text(ROSTER)
    eigensheet("build", "hw.toml", "--roster", "roster.csv", "--out", "out")
    for folder in ("in", "marks"):
        Path(folder).mkdir()
    Path("in/007.txt").write_bytes(Path("out/solutions/007/answers.txt").read_bytes())


def override(rows, header=HEADER, encoding="utf-8"):
    Path("marks/overrides.csv").write_text(header + rows, encoding=encoding)


def table(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_file_is_started_once_and_survives_regrading(eigensheet, grades):
    eigensheet(*GRADE)
    assert Path("marks/overrides.csv").read_text() == HEADER
    override("ZED@example.edu,2.answer,3.5,Good\n")
    written = Path("marks/overrides.csv").read_bytes()
    for _ in range(2):
        eigensheet(*GRADE)
        row = grades("marks")["007"]
        assert (row["points"], row["problem_2"], row["flags"]) == ("9.5", "3.5", "")
    assert Path("marks/overrides.csv").read_bytes() == written
    assert not Path("marks/edited").exists()


@pytest.mark.parametrize(
    ("rows", "student", "points", "status", "flags"),
    [
        ("007,2,,See me", "007", 6, "marked", "awaiting-mark"),
        ("007,1,2,\n007,2,0,", "007", 2, "marked", ""),
        ("007,1.q,0,\n007,Problem 1,5,", "007", 5, "marked", "awaiting-mark"),
        ("007,1,1,\n007,TOTAL,11,Bonus", "007", 11, "marked", ""),
        ("s2,1,4,\ns2,2,1,", "s2", 5, "marked", ""),
        ("s2,2,1,", "s2", 1, "missing", "partly-marked"),
        ("s2,total,0,", "s2", 0, "marked", ""),
        ("s2,total,,", "s2", 0, "missing", "missing"),
    ],
)
def test_the_widest_decision_counts(eigensheet, grades, rows, student, points, status, flags):
    override(rows)
    eigensheet(*GRADE)
    row = grades("marks")[student]
    assert (float(row["points"]), row["status"], row["flags"]) == (points, status, flags)
    fields = [one for one in table("marks/fields.csv") if one["student_id"] == student]
    assert sum(float(one["points"] or 0) for one in fields) == pytest.approx(points, abs=1e-3)


def test_a_field_replaces_only_its_own_points(eigensheet, grades):
    override("007;1.Q;0,5;=Copied", "Marks\n\nStudent;Field;Points;Comment\n", "utf-16")
    eigensheet(*GRADE)
    [row] = [one for one in table("marks/fields.csv") if one["field"] == "1.Q"]
    assert (row["status"], row["points"], row["comment"]) == ("overridden", "0.5", "'=Copied")
    expected = 6 - float(row["max_points"]) + 0.5
    assert float(grades("marks")["007"]["points"]) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("7,1,1,", "Did you mean '007'?"),
        ("b0@example.edu,1,1,", "Did you mean 'bo@example.edu'?"),
        ("007,1.eigenvalue,1,", "Did you mean '1.eigenvalues'?"),
        ("007,3,1,", "There is no field '3'"),
        ("007,,1,", "has no field"),
        ("007,1,60,", "1 is worth 6"),
        ("007,1,-1,", "not a number of points"),
        ("007,1,nan,", "not a number of points"),
        ("007;1;2;", "all one cell"),
        ("007,1,2,5", "Write 2.5"),
        ("007,1,2,Good, but short", "more cells than the header"),
        ('007,1,2,"Good\ns2,1,3,', "Close its quotes"),
        ("007,1,2,\nzed@example.edu,1,3,", "also in row 2"),
    ],
)
@pytest.mark.slow
def test_a_bad_row_is_named_before_any_marking(eigensheet, rows, message):
    override(rows)
    said = eigensheet(*GRADE, code=2).err
    assert "overrides.csv, row" in said
    assert message in said
    assert [path.name for path in Path("marks").iterdir()] == ["overrides.csv"]


def test_columns_may_come_in_any_order(eigensheet, grades):
    override("4,2,007", "points,field,student\n")
    eigensheet(*GRADE)
    assert grades("marks")["007"]["points"] == "10"


def test_overrides_are_never_dropped_in_silence(eigensheet):
    Path("mine.csv").write_text(HEADER + "s2,total,3,")
    override("007,2,1,")
    assert "do not count" in eigensheet(*GRADE, "--overrides", "mine.csv").err
    assert "mine.csv earlier still count" in eigensheet(*GRADE).out
    assert "had overrides for s2" not in eigensheet(*GRADE).err
    assert "Copy it out" in eigensheet(*GRADE, "--overrides", "marks/fields.csv", code=2).err


@pytest.mark.slow
def test_a_paper_exam_needs_no_submissions(eigensheet, grades):
    Path("hw.toml").write_text(ASSIGNMENT.replace("given = { A = [[0, -9], [1, -6]] }", ""))
    eigensheet("build", "hw.toml", "--versions", 2, "--out", "exam")
    grade = ("grade", "exam", "--out", "marks", "--no-feedback")
    assert "Name the SUBMISSIONS" in eigensheet(*grade, code=2).err
    grade += ("--overrides", "marks/overrides.csv")
    override("a,1.Q,1,")
    assert "which version" in eigensheet(*grade, code=2).err
    override("a,1,5,\na,2,4,\nb,1,2,b\nb,2,0,\nc,1,1,", "student,field,points,version\n")
    eigensheet(*grade)
    found = [(r["points"], r["status"], bool(r["variant"])) for r in grades("marks").values()]
    assert found == [("9", "marked", False), ("2", "marked", True), ("1", "missing", False)]

    answers = Path("exam/solutions/B/answers.txt").read_text(encoding="utf-8")
    Path("in/007.txt").write_text(answers.partition("\n")[2], encoding="utf-8")
    override("007,,,B", "student,field,points,version\n")
    eigensheet("grade", "exam", *GRADE[2:])
    assert grades("marks")["007"]["points"] == "6"


def test_the_gradebook_gets_whole_marks_only(eigensheet):
    Path("in/007.txt").rename("in/zed_4711_99_answers.txt")
    Path("canvas.csv").write_text(
        "Student,ID,SIS User ID,SIS Login ID,Section,Homework 1 (55)\n"
        "    Points Possible,,,,,10\n"
        '"Sample, Zed",4711,007,zed,A,1\n"Example, Bo",4712,s2,bo,A,2\n'
    )

    def cells():
        said = eigensheet(*GRADE, "--gradebook", "canvas.csv").out
        [line] = [line for line in said.splitlines() if "To upload" in line]
        return said, [float(row["Homework 1 (55)"]) for row in table(line.split()[-1])[1:]]

    said, found = cells()
    assert found == [1, 2]
    assert "nothing handed in: s2" in said
    assert "waiting for your mark: 007" in said
    override("4711,2,3,")
    assert cells()[1] == [9, 2]


@pytest.mark.slow
def test_feedback_shows_the_decisions_and_is_bound_by_name(eigensheet, monkeypatch):
    bodies = {}

    def write_batch(jobs, engine):
        bodies.update({path.stem: document.body for document, path in jobs})
        return pdf.write_batch(jobs, engine)

    monkeypatch.setattr("eigensheet.marks.feedback.write_batch", write_batch)
    override("007,1.Q,0,50% & {more}\n007,2,4,Well argued\ns2,total,7,On paper")
    assert not eigensheet(*GRADE[:-1]).err
    assert r"50\% \& \{more\}" in bodies["007"]
    assert bodies["007"].count("Instructor's mark") == 2
    assert "awaits" not in bodies["007"]
    assert "7 of 10" in bodies["s2"]
    assert "No answer" not in bodies["s2"]
    with pikepdf.open("marks/feedback.pdf") as bound, bound.open_outline() as outline:
        assert [item.title for item in outline.root] == ["s2 (Bo Example)", "007 (Zed Sample)"]
    assert not Path("marks/moodle-feedback.zip").exists()
