"""From each LMS's export to the file that goes back into it, through the real commands."""

import zipfile
from pathlib import Path

import pytest
from lms_exports import EXPORTS

from eigensheet.lms.students import file_name

_MOODLE = (
    "Ada Sample_812_assignsubmission_file/answers.txt",
    "Bjørn Sample_813_assignsubmission_file/answers.txt",
)
DOWNLOADS = {
    "canvas": ("sampleada_4711_88231_answers.txt", "samplebjørn_LATE_4712_88240_answers-1.txt"),
    "moodle": _MOODLE,
    "worksheet": _MOODLE,
    "blackboard": (
        "Homework 1_ada_attempt_2026-03-01-10-00-00_answers.txt",
        "Homework 1_bjorn_attempt_2026-03-01-11-00-00_answers.txt",
    ),
    "brightspace": (
        "5501-77 - Ada Sample - Mar 1, 2026 1000 AM/answers.txt",
        "5502-77 - Bjørn Sample - Mar 1, 2026 1100 AM/answers.txt",
    ),
    "plain": ("007.txt", "008/answers.txt"),
}


def hand_in(ids, names):
    """Ada answers everything, Bjørn only the problem of six points, and Chen hands in nothing."""
    ada, bjorn = (
        Path("out/solutions", file_name(student), "answers.txt").read_text(encoding="utf-8")
        for student in ids[:2]
    )
    with zipfile.ZipFile("download.zip", "w") as archive:
        archive.writestr(names[0], ada)
        archive.writestr(names[1], bjorn[: bjorn.index("# Problem 2")])


def grade(eigensheet, book, *options, code=0):
    files = ("out", "download.zip", "--out", "marks", "--gradebook", book)
    return eigensheet("grade", *files, *options, code=code)


@pytest.mark.parametrize("lms", EXPORTS)
def test_from_the_export_to_the_upload(course, eigensheet, no_pdfs, lms):
    export = EXPORTS[lms]
    book = export.save(course)
    eigensheet("build", "hw.toml", "--roster", book, "--out", "out")
    hand_in(export.ids, DOWNLOADS[lms])
    grade(eigensheet, book, "--no-feedback")
    assert Path(f"marks/gradebook{export.suffix}").read_bytes() == export.content("10", "6", None)
    assert book.read_bytes() == export.content()


def test_a_typed_roster_meets_canvas_through_the_student_ids(course, eigensheet, no_pdfs):
    eigensheet("build", "hw.toml", "--roster", EXPORTS["plain"].save(course), "--out", "out")
    hand_in(EXPORTS["plain"].ids, DOWNLOADS["canvas"])
    book = EXPORTS["canvas"].save(course)
    refusal = grade(eigensheet, book, "--no-feedback", "--column", "Final Score", code=2)
    assert "does not take points" in " ".join(refusal.err.split())
    assert not Path("marks").exists()
    grade(eigensheet, book, "--no-feedback")
    assert Path("marks/gradebook.csv").read_bytes() == EXPORTS["canvas"].content("10", "6", None)


@pytest.mark.slow
def test_moodle_takes_handouts_and_feedback_by_participant(course, eigensheet):
    export = EXPORTS["worksheet"]
    book = export.save(course)
    eigensheet("build", "hw.toml", "--roster", book, "--out", "out")
    hand_in(export.ids, _MOODLE)
    grade(eigensheet, book)
    for archive in ("out/moodle-handouts.zip", "marks/moodle-feedback.zip"):
        with zipfile.ZipFile(archive) as files:
            folders = {name.split("/")[0] for name in files.namelist() if name.endswith(".pdf")}
        assert folders >= {name.split("/")[0] for name in _MOODLE}


def test_a_replaced_sheet_goes_in_out_of_the_columns_maximum(course, eigensheet, no_pdfs):
    export, homework = EXPORTS["canvas"], Path("hw.toml")
    build = ("build", "hw.toml", "--roster", export.save(course), "--out", "out")
    eigensheet(*build)
    hand_in(export.ids, DOWNLOADS["canvas"])
    homework.write_text(homework.read_text().rpartition("[[problem]]")[0])
    eigensheet(*build, "--reissue")
    grade(eigensheet, "export.csv", "--no-feedback")
    assert Path("marks/gradebook.csv").read_bytes() == export.content("10", "10", None)


def test_an_excused_student_is_ex_in_canvas(course, eigensheet, no_pdfs):
    export = EXPORTS["canvas"]
    eigensheet("build", "hw.toml", "--roster", export.save(course), "--out", "out")
    hand_in(export.ids, DOWNLOADS["canvas"])
    Path("mine.csv").write_text("student,field,points\n4713,total,excused\n")
    grade(eigensheet, "export.csv", "--no-feedback", "--overrides", "mine.csv")
    assert Path("marks/gradebook.csv").read_bytes() == export.content("10", "6", "EX")
