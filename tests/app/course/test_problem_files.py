"""Problem files through the commands: built, marked, exported and started."""

import csv
import json
import shutil
from pathlib import Path
from zipfile import ZipFile

import pdfs
import pytest

import eigensheet as es

SAMPLES = Path(__file__).parents[2] / "cases" / "course" / "families"
HOMEWORK = """title = "Own problems"
[[problem]]
family = "tank"
points = 6
[[problem]]
family = "realize-and-place"
points = 3
"""


@pytest.fixture(autouse=True)
def families(course):
    shutil.copytree(SAMPLES, course / "families")
    (course / "hw.toml").write_text(HOMEWORK)
    yield course / "families"
    es.use_course(None)


@pytest.mark.usefixtures("no_pdfs")
def test_a_written_part_waits_for_its_mark_and_the_rest_is_marked(eigensheet, families, grades):
    eigensheet("build", "hw.toml", "--roster", "roster.csv", "--out", "out", "--jobs", 1)
    shutil.rmtree(families)
    key = Path("out/solutions/s1/answers.txt")
    prose = "Add an integrator, 100% of the time.\nK = 3 is not enough."
    key.write_text(key.read_text().replace("See the worked solution.", prose))
    marking = ("grade", "out", "out/solutions", "--out", "marks", "--no-feedback", "--jobs", 1)
    assert "1.part5" in eigensheet(*marking).out
    with open("marks/fields.csv", encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["student_id"] == "s1"]
    assert [row["status"] for row in rows if row["status"] != "correct"] == ["awaiting-mark"]
    assert any(prose in row.values() for row in rows)
    Path("mine.csv").write_text("student,field,points\ns1,1.part5,0.5\n")
    eigensheet(*marking, "--overrides", "mine.csv")
    assert float(grades("marks")["s1"]["points"]) == 8.5


@pytest.mark.usefixtures("no_pdfs")
def test_the_autograder_leaves_the_written_part_to_a_person(eigensheet):
    eigensheet("build", "hw.toml", "--out", "out", "--jobs", 1)
    said = " ".join(eigensheet("export", "gradescope", "out", "--out", "a.zip").out.split())
    assert "Autograder points 8 Manual points 1 for part5" in said
    with ZipFile("a.zip") as archive:
        assert json.loads(archive.read("from-course/families/tank.toml"))["draw"]["S"] == [2, 4, 5]


@pytest.mark.usefixtures("no_pdfs")
def test_a_build_keeps_a_figure_from_elsewhere_in_the_course(eigensheet, families):
    (families / "tank.svg").rename("tank.svg")
    file = families / "tank.toml"
    file.write_text(file.read_text().replace("tank.svg", "../tank.svg"))
    eigensheet("build", "hw.toml", "--out", "out", "--jobs", 1)
    assert Path("out/from-course/tank.svg").read_text() == Path("tank.svg").read_text()


def test_a_new_problem_file_works_and_overwrites_nothing(eigensheet):
    eigensheet("new-family", "my-motor", "--toml")
    assert "my-motor" in eigensheet("audit", "my-motor", "--seeds", 3, "--level", 2).out
    assert "exists already" in eigensheet("new-family", "my-motor", code=2).err


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["embedded", "tex"])
def test_both_samples_build_and_pass_the_audit(eigensheet, engine):
    if engine == "tex":
        pdfs.require("pdflatex")
    assert not eigensheet("build", "hw.toml", "--out", "out", "--engine", engine).err
    for name in ("tank", "realize-and-place"):
        eigensheet("audit", name, "--seeds", 6, "--level", 2, "--engine", engine)
