import shutil
from pathlib import Path

import pytest

from eigensheet.generator import problem as marked
from eigensheet.marks import feedback
from eigensheet.sheets.codes import variant_code

pytestmark = pytest.mark.usefixtures("course", "no_pdfs")

BUILD = ("build", "hw.toml", "--roster", "roster.csv", "--out", "out")
GRADE = ("grade", "out", "in", "--out", "marks", "--no-feedback")
ELSEWHERE = variant_code("secret", "another assignment", "s1", [])


def key(identifier):
    return Path(f"out/solutions/{identifier}/answers.txt").read_text(encoding="utf-8")


def recoded(text, line):
    return line + "\n" + text.partition("\n")[2]


def hand_in(**texts):
    Path("in").mkdir(exist_ok=True)
    for identifier, text in texts.items():
        Path(f"in/{identifier}.txt").write_bytes(text.encode() if isinstance(text, str) else text)


def summary(row):
    return float(row["points"]), row["status"], row["flags"]


def test_grading_needs_only_the_manifest(eigensheet, grades):
    eigensheet(*BUILD)
    shutil.move("out/solutions", "in")
    for name in ("secret.key", "course.toml", "hw.toml", "roster.csv"):
        Path(name).unlink()
    said = eigensheet(*GRADE, "--strict").out
    rows = grades("marks")
    assert list(rows["s1"])[:4] == ["student_id", "name", "points", "max_points"]
    assert [summary(row) for row in rows.values()] == [(10, "marked", "")] * 2
    assert (rows["s2"]["name"], rows["s2"]["problem_1"]) == ("'=Bo Sample", "6")
    assert "Ada [/bold] Sample" in said


@pytest.mark.parametrize(
    ("submit", "points", "status", "flags"),
    [
        (lambda: key("s1").encode("utf-16"), 10, "marked", ""),
        (lambda: key("s2"), 0, "other-variant", "other-variant"),
        (lambda: key("s1") + key("s2"), 0, "other-variant", "other-variant"),
        (lambda: recoded(key("s1"), ""), 10, "marked", "no-code"),
        (lambda: recoded(key("s1"), "variant = 12345"), 10, "marked", "mistyped-code"),
        (lambda: recoded(key("s1"), f"variant = {ELSEWHERE}"), 10, "marked", "unknown-code"),
        (lambda: key("s1") + "1.Z = 1", 10, "marked", "unknown-label"),
        (lambda: Path("out/handouts/s1/answers.txt").read_bytes(), 0, "marked", "blank"),
        (lambda: b"%PDF-1.7", 0, "unreadable", "unreadable"),
        (lambda: b"", 0, "unreadable", "unreadable"),
        (lambda: key("s1") + "#" * 1_000_000, 0, "unreadable", "unreadable"),
    ],
)
def test_one_students_file_stops_nobody(eigensheet, grades, submit, points, status, flags):
    eigensheet(*BUILD)
    hand_in(s1=submit(), s2=key("s2"))
    said = eigensheet(*GRADE).out
    assert summary(grades("marks")["s1"]) == (points, status, flags)
    assert summary(grades("marks")["s2"]) == (10, "marked", "")
    assert (f"s1 ({flags})" in said) == bool(flags)


def test_copied_answers_under_ones_own_code_are_marked_against_ones_own_sheet(eigensheet, grades):
    eigensheet(*BUILD)
    hand_in(s1=recoded(key("s2"), key("s1").splitlines()[0]))
    eigensheet(*GRADE)
    assert float(grades("marks")["s1"]["problem_1"]) < 3
    assert grades("marks")["s1"]["problem_2"] == "4"


def test_missing_unmatched_and_repeated(eigensheet, grades):
    eigensheet(*BUILD)
    hand_in(s1=key("s1") + "2.diagonalizable = yes", answers=key("s2"))
    eigensheet(*GRADE, "--strict", code=1)
    rows = grades("marks")
    assert rows["s1"]["flags"] == "repeated-label"
    assert 6 < float(rows["s1"]["points"]) < 10
    assert summary(rows["s2"]) == (0, "missing", "missing")
    assert "It has the code of s2" in Path("marks/attention.csv").read_text()


def test_a_replaced_sheet_is_marked_as_it_was_issued(eigensheet, grades):
    eigensheet(*BUILD)
    hand_in(s1=key("s1"), s2=key("s1"))
    Path("hw.toml").write_text('[[problem]]\nfamily = "jordan-form"\nlevel = 1')
    eigensheet(*BUILD, "--reissue")
    eigensheet(*GRADE)
    assert summary(grades("marks")["s1"]) == (10, "marked", "replaced-variant")
    assert summary(grades("marks")["s2"]) == (0, "other-variant", "other-variant")


def test_a_version_is_found_by_its_code_and_never_guessed(eigensheet, grades):
    eigensheet("build", "hw.toml", "--versions", 2, "--out", "out")
    hand_in(s1=key("B"), x=key("A"), y=recoded(key("A"), ""))
    eigensheet(*GRADE)
    assert {name: summary(row) for name, row in grades("marks").items()} == {
        "s1": (10, "marked", ""),
        "x": (10, "marked", ""),
        "y": (0, "no-variant", "no-code"),
    }
    eigensheet(*GRADE, "--roster", "roster.csv")
    assert [row["status"] for row in grades("marks").values()] == ["marked", "missing"]


def test_one_sheet_for_all_needs_no_code(eigensheet, grades):
    eigensheet("build", "hw.toml", "--out", "out")
    hand_in(x=key("all"), y=recoded(key("all"), ""))
    eigensheet(*GRADE)
    assert [row["points"] for row in grades("marks").values()] == ["10", "10"]


def test_a_fault_in_the_grader_is_flagged_and_not_passed_off_as_wrong(
    eigensheet, grades, monkeypatch
):
    def judge(fields, answers, real=marked.judge, **options):
        return 1 / 0 if "boom" in answers.values() else real(fields, answers, **options)

    eigensheet(*BUILD)
    hand_in(s1=key("s1").partition("# Problem 2")[0] + "2.Q = boom")
    monkeypatch.setattr(marked, "judge", judge)
    eigensheet(*GRADE)
    assert summary(grades("marks")["s1"]) == (6, "marked", "undecided")


def test_feedback_that_cannot_be_typeset_becomes_text(eigensheet, grades, monkeypatch):
    def write_batch(jobs, engine):
        for _, path in jobs:
            if path.stem == "s1":
                raise RuntimeError("no such glyph")
            path.write_bytes(b"%PDF")
        return []

    eigensheet(*BUILD)
    hand_in(s1=key("s2"), s2=key("s2"))
    monkeypatch.setattr(feedback, "write_batch", write_batch)
    assert "no such glyph" in eigensheet(*GRADE[:-1]).err
    assert sorted(path.name for path in Path("marks/feedback").iterdir()) == ["s1.txt", "s2.pdf"]
    told = Path("marks/feedback/s1.txt").read_text()
    assert "another student" in told
    assert "Bo Sample" not in told


def test_an_interrupted_regrading_leaves_the_earlier_marks_whole(eigensheet, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    def snapshot():
        return {path: path.read_bytes() for path in Path("marks").rglob("*") if path.is_file()}

    eigensheet(*BUILD)
    hand_in(s1=key("s1"))
    eigensheet(*GRADE)
    before = snapshot()
    hand_in(s2=key("s2"))
    monkeypatch.setattr(
        "eigensheet.runs.output._keep_edits", interrupt
    )  # The new marks are drafted.
    eigensheet(*GRADE, code=130)
    assert snapshot() == before


def test_a_file_with_another_assignments_code_stays_out_of_the_gradebook(eigensheet):
    eigensheet(*BUILD)
    hand_in(s1=recoded(key("s1"), f"variant = {ELSEWHERE}"))
    said = eigensheet(*GRADE, "--gradebook", "roster.csv").out
    assert "no mark was entered" in said
    assert "waiting for your mark: s1" in said
    assert "Sample,\n" in Path("marks/gradebook.csv").read_text()
    Path("marks/overrides.csv").write_text("student,field,points\ns1,total,9\n")
    eigensheet(*GRADE, "--gradebook", "roster.csv")
    assert "Sample,9\n" in Path("marks/gradebook.csv").read_text()


@pytest.mark.parametrize("header", ["Student", "What is your student ID?"])
def test_a_form_may_ask_for_the_id_in_its_own_words(eigensheet, grades, header):
    eigensheet(*BUILD)
    Path("form.csv").write_text(f"{header},2.diagonalizable\ns1,no\ns9,no\n")
    said = eigensheet("grade", "out", "form.csv", *GRADE[3:]).out
    assert float(grades("marks")["s1"]["points"]) > 0
    assert "line 3 names 's9', who is not in the class" in said
