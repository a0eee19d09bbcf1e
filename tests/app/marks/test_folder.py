"""A marks folder through a term: late files, resubmissions, other assignments, stops."""

import json
import os
import shutil
import zipfile
from pathlib import Path

import pytest

from eigensheet.marks.record import read_record

pytestmark = pytest.mark.usefixtures("course", "no_pdfs")

HEADER = "student,field,points,comment\n"
ROSTER = "id,name,email\ns1,Ada Sample,ada@example.edu\ns2,Bo Sample,bo@example.edu\n"


def key(student, out="out"):
    return Path(f"{out}/solutions/{student}/answers.txt").read_text(encoding="utf-8")


def half(student):
    """Only the first problem, which has 6 of the 10 points."""
    return key(student).partition("# Problem 2")[0]


def override(rows, path="marks/overrides.csv"):
    Path(path).write_text(HEADER + rows + "\n")


def forget():
    """As a folder that has only its tables."""
    for name in ("marks.json", "handed-in.json"):
        Path("marks", name).unlink()


@pytest.fixture
def build(course, eigensheet):
    Path("roster.csv").write_text(ROSTER)

    def run(file="hw.toml", out="out"):
        eigensheet("build", file, "--roster", "roster.csv", "--out", out, "--jobs", 1)

    run()
    return run


@pytest.fixture
def grade(eigensheet, build):
    """Grades these texts alone, by student."""

    def run(*more, out="out", code=0, **texts):
        shutil.rmtree("in", ignore_errors=True)
        Path("in").mkdir()
        for student, text in texts.items():
            Path(f"in/{student}.txt").write_text(text, encoding="utf-8")
        where = ["in"] if texts else []
        usual = ("--out", "marks", "--no-feedback", "--jobs", 1)
        return eigensheet("grade", out, *where, *usual, *more, code=code)

    return run


@pytest.fixture
def points(grades):
    return lambda folder="marks": {s: float(row["points"]) for s, row in grades(folder).items()}


@pytest.fixture
def other(build):
    shutil.copy("hw.toml", "next.toml")
    build("next.toml", "next")


@pytest.mark.parametrize("has_record", [True, False])
def test_a_late_file_leaves_the_others_their_marks_at_todays_points(
    grade, build, points, has_record
):
    grade(s1=half("s1"))
    if not has_record:
        forget()
    Path("hw.toml").write_text(Path("hw.toml").read_text().replace("points = 6", "points = 16"))
    build()
    assert "1 student keeps their earlier work" in grade(s2=key("s2")).out
    assert points() == {"s1": 16, "s2": 20}
    override("s2,2,1,")
    grade()
    assert points() == {"s1": 16, "s2": 17}


def test_fresh_starts_again_and_destroys_nothing(grade, grades, points):
    grade(s1=key("s1"))
    assert "no longer count" in grade("--fresh", s2=key("s2")).err
    assert grades("marks")["s1"]["status"] == "missing"
    [earlier] = Path("marks/earlier").iterdir()
    assert points(earlier) == {"s1": 10, "s2": 0}
    assert read_record(earlier).superseded and not read_record(Path("marks")).superseded
    assert "Name the SUBMISSIONS" in grade("--fresh", code=2).err


def test_a_resubmission_replaces_and_the_old_download_does_not_undo_it(eigensheet, grade, points):
    grade(s1=half("s1"))
    Path("in").rename("download")
    assert "Handed in again: s1" in grade(s1=key("s1")).out
    [work, _] = json.loads(Path("marks/handed-in.json").read_text())["work"]
    assert work["replaced"][0]["files"][0]["text"] == half("s1")
    said = eigensheet("grade", "out", "download", "--out", "marks", "--no-feedback").out
    assert "still counts for s1" in said and points()["s1"] == 10
    os.utime("download/s1.txt", (2e9, 2e9))
    eigensheet("grade", "out", "download", "--out", "marks", "--no-feedback")
    assert points()["s1"] == 6


@pytest.mark.usefixtures("other")
@pytest.mark.parametrize("text", [lambda: "See the scan.", lambda: key("s1", "next")])
def test_a_useless_file_replaces_nothing(grade, grades, text):
    grade(s1=key("s1"))
    grade(s1=text())
    row = grades("marks")["s1"]
    assert (row["points"], row["flags"]) == ("10", "several-files")


@pytest.mark.parametrize("has_record", [True, False])
@pytest.mark.parametrize("is_graded_between", [True, False])
def test_a_hand_in_after_an_override_is_flagged_until_the_row_changes(
    grade, grades, has_record, is_graded_between
):
    def row():
        return grades("marks")["s1"]["points"], grades("marks")["s1"]["flags"]

    grade(s1=half("s1"))
    override("s1,total,2,")
    if is_graded_between:
        grade()
    if not has_record:
        forget()
    if is_graded_between:
        grade(s1=half("s1"))
        assert row() == ("2", "")
    grade(s1=key("s1"))
    grade(s2=key("s2"))
    assert row() == ("2", "resubmitted")
    override("s1,total,2,Seen")
    grade()
    assert row() == ("2", "")


def test_a_first_hand_in_after_a_mark_for_none_is_flagged(grade, grades):
    grade(s1=key("s1"))
    override("s2,total,0,")
    grade()
    grade(s2=key("s2"))
    assert grades("marks")["s2"]["flags"] == "resubmitted"


@pytest.mark.usefixtures("other")
@pytest.mark.parametrize("has_record", [True, False])
def test_another_assignment_sets_the_first_aside_until_it_returns(grade, points, has_record):
    grade(s1=key("s1"))
    override("s1,total,2,")
    grade()
    if not has_record:
        forget()
    said = grade("--overrides", "marks/overrides.csv", out="next", s1=key("s1", "next")).err
    [earlier] = Path("marks/earlier").iterdir()
    assert str(earlier) in said
    assert (points()["s1"], points(earlier)["s1"]) == (10, 2)
    assert "s1,total,2" in (earlier / "overrides.csv").read_text()
    grade(s2=key("s2"))
    assert points() == {"s1": 2, "s2": 10}
    assert [path.name for path in Path("marks/earlier").iterdir()] == ["next"]
    assert points("marks/earlier/next") == {"s1": 10, "s2": 0}


def test_another_term_starts_without_last_years_work(grade, build, points):
    grade(s1=key("s1"))
    Path("course.toml").write_text('title = "Sample course"\nterm = "2031"\n')
    build(out="again")
    grade(out="again", s2=key("s2", "again"))
    assert (points(), points("marks/earlier/hw")) == ({"s1": 0, "s2": 10}, {"s1": 10, "s2": 0})
    assert read_record(Path("marks")).term == "2031"


@pytest.mark.parametrize("has_record", [True, False])
def test_a_new_id_keeps_its_work_and_its_overrides(grade, build, points, has_record):
    grade(s1=key("s1"))
    override("s1,2,1,")
    if not has_record:
        forget()
    Path("roster.csv").write_text(ROSTER.replace("s1,", "n1,"))
    build()
    grade(s2=key("s2"))
    assert points() == {"n1": 7, "s2": 10}


def test_the_same_id_in_another_course_is_another_assignment(grade, build, points):
    override("s1,total,2,", "mine.csv")
    grade("--overrides", "mine.csv", s1=key("s1"))
    Path("secret.key").write_text("another secret for the tests only\n")
    build(out="again")
    grade(out="again", s1=key("s1", "again"))
    assert (points()["s1"], points("marks/earlier/hw")["s1"]) == (10, 2)


@pytest.mark.parametrize("has_record", [True, False])
def test_overrides_from_a_named_file_outlast_it(grade, points, has_record):
    override("s1,2,1,", "mine.csv")
    grade("--overrides", "mine.csv", s1=key("s1"))
    if not has_record:
        forget()
    override("s1,total,0,", "mine.csv")
    override("s2,2,3,", "late.csv")
    grade("--overrides", "late.csv", s2=key("s2"))
    assert points() == {"s1": 7, "s2": 9}
    override("ada@example.edu,2,2,")
    override("", "late.csv")
    grade("--overrides", "late.csv")
    grade()
    assert points() == {"s1": 7, "s2": 10}
    override("ada@example.edu,2,2.5,")
    grade()
    assert points() == {"s1": 8.5, "s2": 10}


def test_a_later_comment_or_part_does_not_silently_undo_a_kept_mark(grade, points):
    override("s1,2,1,\ns2,total,5,", "mine.csv")
    grade("--overrides", "mine.csv", s1=key("s1"), s2=key("s2"))
    override("s1,2,,Seen\ns2,1,6,")
    assert "for total count in place of those for 1" in grade().err
    assert points() == {"s1": 7, "s2": 5}


@pytest.mark.usefixtures("other")
def test_the_last_assignments_named_overrides_do_not_come_along(grade, points):
    override("s1,total,2,", "mine.csv")
    grade("--overrides", "mine.csv", s1=key("s1"))
    assert "is left out" in grade("--overrides", "mine.csv", out="next", s1=key("s1", "next")).err
    assert points()["s1"] == 10
    grade("--overrides", "mine.csv", out="next")
    assert points()["s1"] == 2


def test_tables_alone_give_the_same_marks_and_hold_what_was_held(grade, grades):
    grade(s1=key("s1") + "2.diagonalizable = yes", s2=key("s1"))
    before = grades("marks")
    forget()
    for _ in range(2):
        grade()
        assert grades("marks") == before


def test_edited_tables_are_not_guessed_from(grade, points):
    grade(s1=key("s1"))
    forget()
    Path("marks/fields.csv").write_text(Path("marks/fields.csv").read_text().replace("-3", "3"))
    assert "all that s1 handed in" in grade(s2=key("s2"), code=2).err
    grade(s1=key("s1"), s2=key("s2"))
    assert points() == {"s1": 10, "s2": 10}


def test_a_file_of_nobody_waits_for_its_student(grade, build, grades):
    grade(s1=key("s1"), s3="2.diagonalizable = no")
    assert "s3.txt is named after no student" in grade(s2=key("s2")).out
    Path("roster.csv").write_text(ROSTER + "s3,Cy Sample,\n")
    build()
    grade()
    assert grades("marks")["s3"]["status"] == "marked"


def test_work_follows_an_email_and_outlasts_leaving_the_class(eigensheet, grade, points):
    eigensheet("build", "hw.toml", "--versions", 2, "--out", "exam")
    override("s1,2,1,", "mine.csv")
    grade("--roster", "roster.csv", "--overrides", "mine.csv", out="exam", s1=key("A", "exam"))
    Path("few.csv").write_text("id,name\ns2,Bo Sample\n")
    assert "Not in the class list any more" in grade("--roster", "few.csv", out="exam").err
    Path("roster.csv").write_text(ROSTER.replace("s1,", "n1,"))
    grade("--roster", "roster.csv", out="exam")
    grade(out="exam", s2=key("B", "exam"))
    assert points() == {"n1": 7, "s2": 10}


def test_a_late_namesake_takes_nobodys_place(eigensheet, points):
    eigensheet("build", "hw.toml", "--out", "all")
    [answers] = Path("all/solutions").rglob("answers.txt")
    whole = answers.read_text(encoding="utf-8")
    for number, text in [(71, whole), (72, whole.partition("# Problem 2")[0])]:
        with zipfile.ZipFile("in.zip", "w") as download:
            download.writestr(f"Ada Sample_{number}_assignsubmission_file/a.txt", text)
        eigensheet("grade", "all", "in.zip", "--out", "marks", "--no-feedback")
    assert points() == {"participant 71": 10, "participant 72": 6}


def test_a_damaged_file_stops_the_run_and_fresh_gets_past_it(grade):
    grade(s1=key("s1"))
    Path("marks/handed-in.json").write_text("{")
    assert "handed-in.json is damaged" in grade(s2=key("s2"), code=2).err
    grade("--fresh", s2=key("s2"))


@pytest.mark.slow
@pytest.mark.usefixtures("other")
@pytest.mark.parametrize("moves", range(0, 24, 3))
def test_a_stop_while_folders_change_places_loses_nothing(grade, points, monkeypatch, moves):
    grade(s1=key("s1"))
    override("s1,total,2,")
    grade(out="next", s1=key("s1", "next"))
    override("s1,total,3,")
    allowed = iter(range(moves))

    def move(source, target, real=Path.replace):
        if next(allowed, None) is None:
            raise KeyboardInterrupt
        return real(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", move)
        patch.setattr(Path, "replace", move)
        grade(code=130)
    grade()
    assert points()["s1"] == 2
    grade(out="next")
    assert points()["s1"] == 3


@pytest.mark.slow
@pytest.mark.parametrize("has_record", [True, False])
def test_the_feedback_archive_keeps_everyone(eigensheet, build, has_record):
    for number, (student, name) in enumerate([("s1", "Ada Sample"), ("s2", "Bo Sample")], 71):
        with zipfile.ZipFile(f"{student}.zip", "w") as download:
            download.writestr(f"{name}_{number}_assignsubmission_file/a.txt", key(student))
        if student == "s2" and not has_record:
            forget()
        eigensheet("grade", "out", f"{student}.zip", "--out", "marks", "--engine", "embedded")
    with zipfile.ZipFile("marks/moodle-feedback.zip") as archive:
        assert archive.namelist() == [
            "Ada Sample_71_assignsubmission_file/s1.pdf",
            "Bo Sample_72_assignsubmission_file/s2.pdf",
        ]


def edit(old, new):
    Path("hw.toml").write_text(Path("hw.toml").read_text().replace(old, new))


@pytest.mark.parametrize(
    ("field", "change", "said"),
    [
        ("total", "points = 4\ndropped = true", "out of 10, and it is now out of 6"),
        ("total", "points = 4\nexcused = true", "counted differently"),
        ("2", "points = 40", "out of 4, and it is now out of 40"),
        ("2", "points = 4\ndropped = true", ""),
        ("1", "points = 40", ""),
    ],
)
@pytest.mark.parametrize("student", ["s1", "s2"])
@pytest.mark.slow
def test_an_override_from_before_a_change_is_flagged_until_its_row_changes(
    grade, build, grades, student, field, change, said
):
    override_rows = f"{student},{field},3,"
    grade(s1=key("s1"))
    override(override_rows)
    grade()
    edit("points = 4", change)
    build()
    grade()
    assert said in grade().out
    assert ("old-override" in grades("marks")[student]["flags"]) == bool(said)
    override(override_rows + "Seen")
    grade()
    assert "old-override" not in grades("marks")[student]["flags"]


@pytest.mark.parametrize("student", ["s2", "*"])
def test_an_override_whose_number_has_gone_to_another_problem_is_flagged(
    eigensheet, grade, points, student
):
    grade(s1=key("s1"))
    override(f"{student},1,3,\ns2,total,,On paper")
    grade()
    head, _, second = Path("hw.toml").read_text().split("[[problem]]")
    Path("hw.toml").write_text(f"{head}[[problem]]{second}")
    eigensheet("build", "hw.toml", "--roster", "roster.csv", "--out", "out", "--reissue")
    said = grade(s2=key("s2"), code=2 if student == "*" else 0)
    assert "problem 1 was another problem" in " ".join((said.out + said.err).split())
    override("*,1,2,")
    grade(s2=key("s2"))
    assert points() == {"s1": 2, "s2": 2}  # On the old sheet of s1, it is problem 2.


def test_a_copy_of_a_replaced_file_is_warned_of(grade, points):
    grade(s1=half("s1"))
    assert "old copy" not in grade(s1=key("s1")).err
    assert "old copy" in grade(s1=half("s1")).err
    grade(s1=key("s1"))
    assert points()["s1"] == 10


def test_a_change_of_points_that_was_not_built_is_warned_of(grade, build, points):
    edit("Homework 1", "First homework")
    assert "Build again" not in grade(s1=key("s1")).err
    edit("points = 4", "points = 4\ndropped = true")
    assert "Build again" in grade().err and points()["s1"] == 10
    build()
    assert "Build again" not in grade().err and points()["s1"] == 6


def test_an_override_under_an_id_that_has_changed_hands_is_warned_of(grade, build, points):
    grade(s1=key("s1"), s2=key("s2"))
    override("s2,2,1,")
    grade()
    Path("roster.csv").write_text(ROSTER.replace("s1,Ada", "s2,Ada").replace("s2,Bo", "s1,Bo"))
    build()
    assert "has gone to another student" in " ".join(grade().err.split())
    override("s1,2,1,")
    grade()
    assert points() == {"s2": 10, "s1": 7}
