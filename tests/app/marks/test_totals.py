"""Late work, excused students and the fates of problems, through the commands."""

import csv
from pathlib import Path

import pytest

pytestmark = pytest.mark.usefixtures("course", "no_pdfs")

ROSTER = "id,name,email\ns1,Ada Sample,ada@example.edu\ns2,Bo Sample,bo@example.edu\n"
JORDAN = '[[problem]]\nfamily = "jordan-form"\ngiven = { A = [[0, -9], [1, -6]] }\npoints = 6\n'
ESSAY = '[[problem]]\ntext = "Why?"\npoints = 4\n'
LATE = "due = 2030-01-01\nlate_penalty = 0.25\n"


@pytest.fixture
def marked(eigensheet, grades):
    """s1 hands in the key, and s2 nothing."""

    def run(assignment, rows=""):
        Path("hw.toml").write_text(assignment)
        Path("roster.csv").write_text(ROSTER)
        eigensheet("build", "hw.toml", "--roster", "roster.csv", "--out", "out")
        for folder in ("in", "marks"):
            Path(folder).mkdir(exist_ok=True)
        Path("in/s1.txt").write_bytes(Path("out/solutions/s1/answers.txt").read_bytes())
        Path("marks/overrides.csv").write_text(f"student,field,points,comment\n{rows}")
        eigensheet("grade", "out", "in", "--out", "marks", "--no-feedback")
        return grades("marks")

    return run


def cells(row, *names):
    return [row[name] for name in names]


@pytest.mark.parametrize(
    ("rows", "points", "lost"),
    [
        ("s1,late,1,", "6", "2"),
        ("s1,late,1.5,", "4", "4"),
        ("s1,late,30,", "0", "8"),
        ("s1,late,2,\ns1,total,9,", "9", ""),
    ],
)
def test_each_day_begun_costs_its_share(marked, rows, points, lost):
    row = marked(LATE + JORDAN + ESSAY, f"s1,2,2,\n{rows}")["s1"]
    assert cells(row, "points", "late_penalty", "flags") == [points, lost, "late"]
    with open("marks/fields.csv", encoding="utf-8-sig", newline="") as file:
        parts = [float(one["points"] or 0) for one in csv.DictReader(file)]
    assert sum(parts) == pytest.approx(float(points))


def test_late_days_without_a_penalty_say_so_and_make_no_mark(marked):
    rows = marked(JORDAN, "s1,late,2,\ns2,late,1,")
    assert (rows["s1"]["points"], rows["s2"]["status"]) == ("6", "missing")
    assert "late_penalty" in Path("marks/attention.csv").read_text()


def test_a_dropped_problem_awaits_nothing_and_takes_no_override(marked):
    rows = marked(JORDAN + ESSAY + "dropped = true", "s1,2,3,\ns2,2,3,")
    assert cells(rows["s1"], "points", "max_points", "flags") == ["6", "6", ""]
    assert cells(rows["s2"], "points", "status", "flags") == ["0", "missing", "missing"]
    assert "is dropped" in Path("marks/report.html").read_text()


@pytest.mark.parametrize(("rows", "second"), [("", ["0", "missing"]), ("s2,1,1,", ["5", "marked"])])
def test_an_excused_problem_is_full_for_those_who_took_part(marked, rows, second):
    found = marked(JORDAN + ESSAY + "excused = true", f"s1,2,1,\n{rows}")
    assert cells(found["s1"], "points", "flags") == ["10", ""]
    assert cells(found["s2"], "points", "status") == second


def test_an_excused_student_has_no_points_to_mistake_for_a_mark(marked):
    rows = marked(JORDAN, "s1,total,excused,\ns2,total,excused,")
    for row in rows.values():
        assert cells(row, "points", "status", "flags") == ["", "excused", ""]


def test_shuffled_marks_wait_for_the_version_when_a_problem_is_dropped(eigensheet, grades):
    essays = "".join(f'[[problem]]\ntext = "Why {n}?"\npoints = 4\n' for n in range(3))
    Path("hw.toml").write_text(f"shuffle = true\n{essays}dropped = true")
    eigensheet("build", "hw.toml", "--versions", 8, "--out", "out")
    for version, status, points in (("", "missing", None), ("A", "marked", "8")):
        rows = "".join(f"s1,{number},4,{version}\n" for number in (1, 2, 3))
        Path("paper.csv").write_text(f"student,field,points,version\n{rows}")
        marks = f"marks{version}"
        eigensheet("grade", "out", "--overrides", "paper.csv", "--out", marks, "--no-feedback")
        row = grades(marks)["s1"]
        assert row["status"] == status and points in (None, row["points"])
        assert ("partly-marked" in row["flags"]) == (not version)
