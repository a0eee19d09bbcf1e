"""What an earlier release stored still opens, with the same sheets and marks.

Each folder of tests/released was written by that release and is never edited. `first` is from
commit c211236, and `second` from 9c1adb5, with a problem file, `ask`, `working` and `tolerance`.
`third`, from 06e09ee, adds a term, late and excused work, and an exam that was marked on paper.
Their secrets, keys and students are samples.
"""

import csv
import io
import json
import shutil
import sqlite3
from contextlib import closing
from datetime import datetime, timezone
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from eigensheet.course.families import use_course
from eigensheet.sheets.manifest import read_manifest
from eigensheet.web.server import create_app

RELEASES = sorted((Path(__file__).parents[1] / "released").iterdir())
WRITTEN = datetime(2026, 12, 21, 12, tzinfo=timezone.utc)  # The stored addresses expire.


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def stored(request, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(request.param, tmp_path / "course"))
    yield request.param
    use_course(None)


def marks(text):
    rows = csv.DictReader(io.StringIO(text))
    return {r["student_id"]: (r["points"], r["max_points"], r["status"]) for r in rows}


def marks_in(course):
    return marks((course / "marks" / "grades.csv").read_text(encoding="utf-8-sig"))


def issued(out):
    variants = read_manifest(out).variants
    return {v.id: (v.code, [(one.givens, one.points) for one in v.problems]) for v in variants}


def test_grading_again_gives_the_same_marks(stored, eigensheet):
    eigensheet("grade", "out", "submissions", "--out", "marks", "--engine", "embedded")
    after = marks_in(Path())
    assert after == marks_in(stored) and after["s001"][0] == "35"


def test_one_file_graded_alone_leaves_the_others_their_marks(stored, eigensheet):
    Path("late").mkdir()
    shutil.copy("submissions/s002.txt", "late")
    shutil.rmtree("submissions")
    eigensheet("grade", "out", "late", "--out", "marks", "--no-feedback")
    assert marks_in(Path()) == marks_in(stored)


def test_the_term_s_gradebook_has_the_marks(stored, eigensheet):
    eigensheet("gradebook", ".", "--out", "term.csv")
    rows = csv.DictReader(io.StringIO(Path("term.csv").read_text(encoding="utf-8-sig")))
    found = {row["student_id"]: row["demo"] or "0" for row in rows}
    assert found == {id: points or status for id, (points, _, status) in marks_in(stored).items()}


@pytest.mark.parametrize("stored", RELEASES[2:], indirect=True, ids=lambda folder: folder.name)
@pytest.mark.parametrize("sheet", [(), ("exam/marks-sheet.csv",)], ids=["kept", "read again"])
def test_marks_on_paper_and_the_term_s_totals_stay(stored, eigensheet, sheet):
    options = ("--roster", "roster.csv", "--out", "exam/marks", "--no-feedback")
    eigensheet("grade", "exam/out", *sheet, *options)
    assert marks_in(Path("exam")) == marks_in(stored / "exam")
    eigensheet("gradebook", ".", "--out", "again.csv")
    assert Path("again.csv").read_bytes().split() == (stored / "term.csv").read_bytes().split()


@pytest.mark.parametrize("out", ["out", "elsewhere"])
def test_building_again_issues_the_same_sheets(stored, eigensheet, no_pdfs, out):
    eigensheet("build", "demo.toml", "--roster", "roster.csv", "--out", out)
    assert issued(Path(out)) == issued(stored / "out")


def test_the_database_keeps_its_links_marks_and_drafts(stored):
    Path("server").mkdir()
    with closing(sqlite3.connect("server/eigensheet.sqlite")) as database:
        database.executescript(Path("database.sql").read_text(encoding="utf-8"))
    addresses = json.loads(Path("addresses.json").read_text())
    app = create_app(Path.cwd(), passback=False, now=lambda: WRITTEN)
    with closing(app.state.site.db):
        client = TestClient(app)
        before = marks(Path("web-grades.csv").read_text(encoding="utf-8-sig"))
        assert marks(client.get(addresses["grades"]).text) == before
        assert before["s001"][0] == "20"
        assert "17, 23" in client.get(addresses["draft"]).text
