"""Reprints, resits, replacements, checks by code, and the files for a whole class."""

import json
import shutil
from pathlib import Path

import pdfs
import pikepdf
import pytest

from eigensheet.sheets.manifest import read_manifest

EXAM = """duration = 90

[[problem]]
family = "ode-realization"
level = 1

[[problem]]
family = "realization"
level = 1
space = 2

[[problem]]
family = "jordan-form"
given = { A = "[0 -9; 1 -6]" }
"""
CLASS = ("build", "exam.toml", "--roster", "roster.csv", "--out", "out")
VERSIONS = ("build", "exam.toml", "--versions", 2, "--out", "out")
quick = pytest.mark.usefixtures("no_pdfs")


@pytest.fixture(autouse=True)
def exam(course):
    Path("exam.toml").write_text(EXAM)


def manifest():
    return read_manifest(Path("out"))


def bookmarks(path):
    with pikepdf.open(path) as pdf, pdf.open_outline() as outline:
        pages = [page.objgen for page in pdf.pages]
        return {item.title: pages.index(item.destination[0].objgen) for item in outline.root}


@quick
@pytest.mark.parametrize(
    ("build", "name"), [(CLASS, "s1"), pytest.param(VERSIONS, "B", marks=pytest.mark.slow)]
)
def test_a_resit_is_new_matched_graded_and_kept(eigensheet, grades, build, name):
    eigensheet(*build)
    first = manifest().by_id[name.lower()]
    assert "Problem 3 is fixed" in eigensheet("regenerate", "out", name, "--resit").err
    (resit,) = manifest().resits
    assert [p.family for p in resit.problems] == [p.family for p in first.problems]
    assert resit.effort == pytest.approx(first.effort, rel=0.03)
    issued = [p.givens for one in manifest().variants for p in one.problems]
    assert [p.givens in issued for p in resit.problems] == [False, False, True]
    eigensheet(*build)
    assert manifest().resits == (resit,)
    Path("in").mkdir()
    shutil.copy(f"out/solutions/{name}-resit/answers.txt", "in/s1.txt")
    eigensheet("grade", "out", "in", "--out", "marks", "--no-feedback")
    row = grades("marks")["s1"]
    assert (row["points"], row["variant"], row["flags"]) == ("30", resit.code, "")
    Path("in/s1.txt").write_text(Path("in/s1.txt").read_text().partition("\n")[2])
    eigensheet("grade", "out", "in", "--out", "marks", "--no-feedback")
    assert grades("marks")["s1"]["status"] == "no-variant"


@quick
@pytest.mark.parametrize(
    ("build", "name"),
    [(CLASS, ["s2"]), (CLASS, []), pytest.param(VERSIONS, [], marks=pytest.mark.slow)],
)
def test_a_replacement_changes_one_problem_and_outlives_a_build(eigensheet, build, name):
    eigensheet(*build)
    before = manifest().variants
    eigensheet("regenerate", "out", *name, "--replace", 2)
    after = manifest().variants
    for old, new in zip(before, after, strict=True):
        changed = not name or old.id in name
        same = [one == other for one, other in zip(old.problems, new.problems, strict=True)]
        assert same == [True, not changed, True]
        assert (old.code != new.code) == (old in manifest().replaced) == changed
        assert new.code in Path(f"out/handouts/{new.id}/answers.txt").read_text()
    eigensheet(*build)
    assert manifest().variants == after


@quick
def test_what_cannot_be_regenerated_is_explained(eigensheet):
    eigensheet(*CLASS)
    before = manifest()
    code = before.variants[0].code
    for arguments, message in [
        ((), "Name a sheet"),
        (("s9",), "No sheet in out"),
        ((code[:-1] + ("0" if code[-1] != "0" else "1"),), "mistyped"),
        (("s1", "--replace", 4), "from 1 to 3"),
        (("--replace", 3), "fixed by the assignment"),
        (("s1", "--replace", 1, "--resit"), "either"),
    ]:
        assert message in eigensheet("regenerate", "out", *arguments, code=2).err
    assert manifest() == before


@quick
def test_check_marks_against_the_issued_sheet(eigensheet):
    eigensheet(*CLASS)
    mine = manifest().variants[0]
    key = f"2.C={mine.problems[1].problem().key['C']}"
    eigensheet("check", mine.code.lower(), "--answer", "Q=[6 2; 2 0]")
    eigensheet("check", "--variant", "s1", "--answer", "3.Q=[1 0; 0 1]", code=1)
    whole = [f"--answer=2.{n}={v}" for n, v in mine.problems[1].problem().key.items()]
    assert (
        json.loads(eigensheet("check", "s1", "--out", "out", *whole, "--json").out)["points"] == 10
    )
    eigensheet("check", "s2", "--out", "out", *whole, code=1)
    for arguments, message in [
        (("--answer", "A=1"), "1.A or 2.A"),
        (("--answer", "9.Q=1"), "3.Q"),
        (("--answer", "Q=1", "--answer", "3.Q=2"), "twice"),
        (("--answer", key, "--seed", 3), "Leave out --seed"),
    ]:
        assert message in eigensheet("check", mine.code, *arguments, code=2).err
    eigensheet("build", "hw.toml", *CLASS[2:-1], "other")
    assert "Several" in eigensheet("check", "--variant", "s1", "--answer", key, code=2).err


@quick
def test_only_late_students_and_changed_files_are_printed(eigensheet, monkeypatch):
    def printed():
        folders.clear()
        eigensheet(*CLASS)
        return folders

    def write_batch(jobs, engine):
        folders.update(path.parent.name for _, path in jobs)
        return []

    folders = set()
    monkeypatch.setattr("eigensheet.sheets.building.write_batch", write_batch)
    assert printed() == {"s1", "s2"}
    Path("roster.csv").write_text(Path("roster.csv").read_text() + "late,Cy Sample\n")
    assert printed() == {"late"}
    Path("out/handouts/s2/answers.txt").write_text("edited")
    assert printed() == {"s2"}
    Path("exam.toml").write_text('title = "Quiz"\n' + EXAM)
    assert printed() == {"s1", "s2", "late"}


@pytest.mark.slow
def test_an_exam_is_ready_to_print_and_to_reprint_from_its_manifest(eigensheet):
    Path("exam.toml").write_text(EXAM + '[[problem]]\ntext = "Why?"\nsolution = "By symmetry."\n')
    eigensheet(*VERSIONS)
    starts = bookmarks("out/print.pdf")
    assert list(starts) == list(bookmarks("out/marking-key.pdf")) == ["Version A", "Version B"]
    assert starts["Version B"] % 2 == 0
    assert "90 minutes" in pdfs.text(Path("out/print.pdf"))
    assert not Path("out/handouts.pdf").exists()
    Path("bare").mkdir()
    shutil.copy("out/manifest.json", "bare")
    Path("secret.key").unlink()
    eigensheet("regenerate", "bare", manifest().variants[1].code, "--out", "again")
    for name in ("handouts/B/problems.pdf", "solutions/B/solutions.pdf"):
        assert pdfs.text(Path("again", name)) == pdfs.text(Path("out", name))
    assert "By symmetry." in pdfs.text(Path("again/solutions/B/solutions.pdf"))


@pytest.mark.slow
def test_a_class_gets_one_pdf_that_takes_in_a_late_student(eigensheet):
    eigensheet(*CLASS)
    first = Path("out/handouts/s1/problems.pdf").read_bytes()
    Path("roster.csv").write_text(Path("roster.csv").read_text() + "late,Cy Sample\n")
    assert not eigensheet(*CLASS).err
    assert Path("out/handouts/s1/problems.pdf").read_bytes() == first
    by_name = ["s2", "s1", "late"]
    assert [title.split()[0] for title in bookmarks("out/handouts.pdf")] == by_name
    assert not list(Path("out").glob("*.zip"))
    eigensheet(*CLASS, "--layout", "exam")
    assert [path.name for path in sorted(Path("out").glob("*.pdf"))] == [
        "marking-key.pdf",
        "print.pdf",
    ]
