"""Whom the archives for Moodle and Canvas reach, through the real commands."""

import csv
import zipfile
from pathlib import Path

import pytest
from lms_exports import EMAILS, EXPORTS

from eigensheet.lms.students import file_name

GROUPS = """Identifier,Full name,Email address,Status,Group,Grade,Maximum Grade
Participant 1,Ada Sample,ada@example.edu,Submitted,R&D_team,,10.00
Participant 2,Bjørn Sample,bjorn@example.edu,Submitted,R&D_team,,10.00
Participant 3,Chen Sample,chen@example.edu,No submission,Sample team,,10.00
"""
TEAM = "Ramp;D team_3_assignsubmission_file"


@pytest.fixture(autouse=True)
def named_pages(course, monkeypatch):
    """In place of a PDF, each document holds its own path."""

    def write_batch(jobs, engine):
        for _, path in jobs:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(path.name)
        return []

    for module in ("sheets.building", "marks.feedback"):
        monkeypatch.setattr(f"eigensheet.{module}.write_batch", write_batch)
    for module in ("sheets.bundles", "marks.handing_back"):
        monkeypatch.setattr(f"eigensheet.{module}.bind", lambda *_: None)
    Path("groups.csv").write_text(GROUPS, encoding="utf-8")


@pytest.fixture
def graded(eigensheet):
    def run(files, *options):
        """Grade a download in which each name holds the right answers to a sheet."""
        with zipfile.ZipFile("download.zip", "w") as archive:
            for name, sheet in files.items():
                answers = Path("out/solutions", file_name(sheet), "answers.txt")
                archive.writestr(name, answers.read_bytes() if sheet else "1.Q = 1")
        return eigensheet("grade", "out", "download.zip", "--out", "marks", "--jobs", 1, *options)

    return run


def build(eigensheet, *options):
    return eigensheet("build", "hw.toml", "--out", "out", "--jobs", 1, *options)


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def cells():
    with Path("marks/gradebook.csv").open(encoding="utf-8-sig") as file:
        return [row["Grade"] for row in csv.DictReader(file)]


def test_a_groups_file_counts_for_all_who_share_its_sheet(eigensheet, graded):
    build(eigensheet)
    run = graded({f"{TEAM}/answers.txt": "all"}, "--gradebook", "groups.csv")
    assert cells() == ["10", "10", ""]
    assert "to a whole group" in " ".join(run.err.split())
    assert not Path("marks/moodle-feedback.zip").exists()
    eigensheet("grade", "out", "--out", "marks", "--gradebook", "groups.csv", "--jobs", 1)
    assert cells() == ["10", "10", ""]


def test_a_personal_sheet_in_a_groups_folder_counts_for_its_owner(eigensheet, graded, grades):
    assert "group assignment" in " ".join(build(eigensheet, "--roster", "groups.csv").err.split())
    assert not list(Path("out").glob("*.zip"))
    run = graded({f"{TEAM}/b.txt": EMAILS[1], f"{TEAM}/c.txt": EMAILS[2], f"{TEAM}/d.txt": ""})
    assert [grades("marks")[s]["status"] for s in EMAILS] == ["missing", "marked", "missing"]
    assert run.out.count("(unmatched)") == 2
    assert not Path("marks/moodle-feedback.zip").exists()


@pytest.mark.parametrize("group", ["Team B", "Sample team"])
def test_a_groups_number_is_no_participants_even_without_its_worksheet(
    course, eigensheet, graded, group
):
    build(eigensheet)
    book = EXPORTS["worksheet"].save(course)
    run = graded({f"{group}_812_assignsubmission_file/a.txt": "all"}, "--gradebook", book)
    assert cells() == ["", "", ""]
    assert "If it is a group's" in " ".join(run.out.split())
    assert not Path("marks/moodle-feedback.zip").exists()


@pytest.mark.parametrize("name", ["Participant", "Sample Ada", "Ada M. Sample"])
def test_a_participants_number_reaches_the_participant(course, eigensheet, graded, name):
    book = EXPORTS["worksheet"].save(course)
    build(eigensheet, "--roster", book)
    assert len(contents("out/moodle-handouts.zip")) == 6
    graded({f"{name}_812_assignsubmission_file/a.txt": EMAILS[0]}, "--gradebook", book)
    assert cells() == ["10", "", ""]
    sent = {
        name.split("_")[1]: page for name, page in contents("marks/moodle-feedback.zip").items()
    }
    assert sent == {str(812 + n): f"{email}.pdf" for n, email in enumerate(EMAILS)}


def test_an_export_without_participant_numbers_gives_no_archive(course, eigensheet):
    build(eigensheet, "--roster", EXPORTS["worksheet"].save(course))
    assert "moodle-" not in build(eigensheet, "--roster", EXPORTS["moodle"].save(course)).out
    assert not list(Path("out").glob("*.zip"))


def test_canvas_gets_a_reply_to_each_students_latest_upload(course, eigensheet, graded):
    build(eigensheet, "--roster", EXPORTS["canvas"].save(course))
    run = graded(
        {
            "sampleada_4711_90_answers.txt": "4711",
            "sampleada_4711_95_answers-1.txt": "4711",
            "samplebjørn_LATE_4712_91_2_3.txt": "4712",
            "samplechen_4713_text.html": "4713",
        }
    )
    expected = {
        "sampleada_4711_95_feedback.pdf": "4711.pdf",
        "samplebjørn_4712_91_feedback.pdf": "4712.pdf",
    }
    assert contents("marks/canvas-feedback.zip") == expected
    assert "canvas-feedback.zip" in run.out
    assert "for 4713: Canvas" in " ".join(run.err.split())
    graded({"4713.txt": "4713"})
    assert contents("marks/canvas-feedback.zip") == expected
