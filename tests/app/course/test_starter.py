"""The course that `init` brings, and the catalogue."""

import json
import re
from pathlib import Path

import pdfs
import pikepdf
import pytest

import eigensheet as es
from eigensheet.course.assignment import read_assignment

WEEKS = [f"hw{week:02}" for week in range(1, 13)]
ASSIGNMENTS = [*WEEKS, "midterm", "final", "ntnu-hw02", "ntnu-hw07"]


@pytest.fixture
def ready(eigensheet, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    eigensheet("init", ".")
    Path("secret.key").write_text("the same draws on every run")


@pytest.mark.usefixtures("ready")
def test_the_weeks_teach_every_family_and_the_exams_ask_nothing_untaught():
    asked = {
        name: {slot.family for slot in read_assignment(Path(f"{name}.toml")).slots}
        for name in ASSIGNMENTS
    }
    built_in = {family.id for family in es.families() if not family.source}
    assert set().union(*map(asked.get, WEEKS)) == built_in
    assert asked["midterm"] <= set().union(*map(asked.get, WEEKS[:6]))


@pytest.mark.usefixtures("ready")
@pytest.mark.parametrize("name", ["ntnu-hw02", "ntnu-hw07"])
def test_the_original_numbers_can_be_switched_on(name):
    path = Path(f"{name}.toml")
    path.write_text(re.sub(r"(?m)^# (?=given)|^case = .*", "", path.read_text()))
    assert all(slot.given for slot in read_assignment(path).slots)


@pytest.mark.slow
@pytest.mark.usefixtures("ready")
@pytest.mark.parametrize("engine", ["embedded", "tex"])
@pytest.mark.parametrize("name", ASSIGNMENTS)
def test_it_builds_within_the_margins(eigensheet, grades, name, engine):
    if engine == "tex":
        pdfs.require("pdflatex")
    assert not eigensheet("build", f"{name}.toml", "--out", "out", "--engine", engine).err
    assert not [page for pdf in Path("out").rglob("*s.pdf") for page in pdfs.past_margin(pdf)]
    eigensheet("grade", "out", "out/solutions", "--out", "marks", "--no-feedback", "--strict")
    assert all(row["points"] == row["max_points"] for row in grades("marks").values())


@pytest.mark.slow
def test_the_catalogue_has_every_family(eigensheet, tmp_path):
    path = tmp_path / "catalogue.pdf"
    assert not eigensheet("catalogue", "--out", path, "--level", 1, "--engine", "embedded").err
    with pikepdf.open(path) as pdf, pdf.open_outline() as outline:
        marked = [entry.title for topic in outline.root for entry in topic.children]
    listed = json.loads(eigensheet("list", "--json").out)
    assert marked == [family["title"] for family in listed]
    assert pdfs.text(path).count("Givens: ") == len(listed)
