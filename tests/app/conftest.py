import csv
from types import SimpleNamespace

import pytest

from eigensheet.cli import run

HOMEWORK = """title = "Homework 1"

[[problem]]
family = "jordan-form"
level = 2
points = 6

[[problem]]
family = "jordan-form"
given = { A = [[0, -9], [1, -6]] }
points = 4
"""


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A course with one assignment and two students, as the working directory."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "course.toml").write_text('title = "Sample course"\n')
    (tmp_path / "secret.key").write_text("a secret for the tests only\n")
    (tmp_path / "hw.toml").write_text(HOMEWORK)
    (tmp_path / "roster.csv").write_text("id,name\ns1,Ada [/bold] Sample\ns2,=Bo Sample\n")
    return tmp_path


@pytest.fixture
def eigensheet(capsys, monkeypatch):
    """Runs a command line, and checks its exit code."""
    monkeypatch.setenv("EIGENSHEET_DEBUG", "1")

    def command(*arguments, code=0):
        found = run([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        assert found == code, out + err
        return SimpleNamespace(out=out, err=err)

    return command


@pytest.fixture
def no_pdfs(monkeypatch):
    """For tests of what is issued, which need not wait for the typesetting."""
    monkeypatch.setattr("eigensheet.sheets.building.write_batch", lambda jobs, engine: [])
    monkeypatch.setattr("eigensheet.sheets.printing.pad", lambda path, code: None)
    monkeypatch.setattr("eigensheet.sheets.bundles.write_bundles", lambda manifest, folder: [])


@pytest.fixture
def grades():
    def read(folder):
        with open(f"{folder}/grades.csv", encoding="utf-8", newline="") as file:
            return {row["student_id"]: row for row in csv.DictReader(file)}

    return read
