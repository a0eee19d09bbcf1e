"""A course's tolerance reaches every command that marks."""

import json
from pathlib import Path

import pytest

from eigensheet.course.settings import read_course
from eigensheet.gradescope.autograder import autograde
from eigensheet.sheets.manifest import read_manifest

TWO_THIRDS = '[[problem]]\nfamily = "lyapunov"\ngiven = { A = "[-3/4]" }\n'


@pytest.fixture
def lenient(course, no_pdfs):
    (course / "course.toml").write_text("[marking]\ntolerance = 0.01\n")
    (course / "hw.toml").write_text(TWO_THIRDS)


def autograded(root):
    (root / "submission").mkdir(exist_ok=True)
    (root / "submission" / "answers.txt").write_text("1.P = 0.67\n")
    (root / "submission_metadata.json").write_text('{"users": [{"email": "ada@example.edu"}]}')
    autograde(Path("out"), root)
    report = json.loads((root / "results" / "results.json").read_text())
    return sum(test.get("score", 0) for test in report["tests"])


def test_the_manifest_carries_it_and_an_older_one_has_none(lenient, course, eigensheet):
    eigensheet("build", "hw.toml", "--out", "out")
    check = ("check", "--variant", "all", "--out", "out", "--answer", "1.P=0.67")
    eigensheet(*check)
    eigensheet(*check, "--tolerance", 0, code=1)
    assert autograded(course) > 0
    data = json.loads(Path("out/manifest.json").read_text())
    del data["rules"]["tolerance"]
    Path("out/manifest.json").write_text(json.dumps(data))
    assert "round" in eigensheet(*check, code=1).out
    assert autograded(course) == 0


def test_an_assignment_may_be_stricter_than_its_course(lenient, eigensheet):
    Path("hw.toml").write_text("[marking]\ntolerance = 0\n" + TWO_THIRDS)
    eigensheet("build", "hw.toml", "--out", "out")
    assert read_manifest(Path("out")).rules.tolerance == 0


def test_check_of_a_family_goes_by_the_course(lenient, eigensheet):
    check = ("check", "lyapunov", "--given", "A=[-3/4]", "--answer", "P=0.67")
    eigensheet(*check)
    eigensheet(*check, "--tolerance", 0, code=1)
    assert "0.01 for one per cent" in eigensheet(*check, "--tolerance", 5, code=2).err


def test_a_new_course_allows_one_per_cent(eigensheet, tmp_path):
    eigensheet("init", tmp_path / "new")
    assert read_course(tmp_path / "new").rules.tolerance == 0.01
