import json
import re
import shlex
import shutil
from pathlib import Path

import pikepdf
import pytest

import eigensheet as es
from eigensheet.sheets.manifest import read_manifest

PINNED = ("jordan-form", "--given", "A=[0 -9; 1 -6]")


def pages(path):
    with pikepdf.open(path) as pdf:
        return len(pdf.pages)


def test_the_demo_runs_twice_without_tex(eigensheet, grades, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    eigensheet("demo", tmp_path)
    said = eigensheet("demo", tmp_path)
    named = [line.split()[-1] for line in said.out.partition("Open these:\n")[2].splitlines()[:5]]
    assert all(pages(n) if n.endswith(".pdf") else Path(n).is_file() for n in named)
    assert not said.err
    rows = list(grades(tmp_path / "marks").values())
    points = [float(row["points"]) for row in rows]
    assert points[:2] == [30, 30]
    assert 0 < points[2] < 30 and 0 < points[3] < 30
    assert [row["flags"] for row in rows] == ["", "", "", "invalid", "missing"]
    assert len(list((tmp_path / "marks/feedback").glob("*.pdf"))) == 5


def test_the_demo_leaves_other_folders_alone(eigensheet, course):
    assert "other files" in eigensheet("demo", course, code=2).err


@pytest.mark.usefixtures("no_pdfs")
@pytest.mark.parametrize(("name", "points"), [("ntnu-hw02", "40"), ("ntnu-hw07", "50")])
def test_the_keys_of_a_new_course_earn_full_marks(
    eigensheet, grades, tmp_path, monkeypatch, name, points
):
    monkeypatch.chdir(tmp_path)
    eigensheet("init", ".")
    Path("secret.key").write_text("the same draws on every run")
    eigensheet("build", f"{name}.toml", "--roster", "roster.csv", "--out", "out")
    eigensheet("grade", "out", "out/solutions", "--out", "marks", "--no-feedback", "--strict")
    assert [row["points"] for row in grades("marks").values()] == [points] * 3


def test_init_hides_the_secret_from_git_and_overwrites_nothing(eigensheet, tmp_path):
    (tmp_path / ".gitignore").write_text("*.bak")
    eigensheet("init", tmp_path)
    assert (tmp_path / ".gitignore").read_text().split()[:2] == ["*.bak", "secret.key"]
    (tmp_path / "roster.csv").write_text("mine")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    eigensheet("init", tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before


@pytest.mark.slow
def test_several_processes_issue_and_mark_what_one_does(
    eigensheet, course, grades, request, monkeypatch
):
    monkeypatch.setattr("eigensheet.runs.workers._SMALLEST_BATCH", 1)
    Path("roster.csv").write_text("id\n" + "".join(f"a/{n}\n" for n in range(3)))
    Path("hw.toml").write_text('[[problem]]\nfamily = "jordan-form"\nlevel = 1')
    build = ("build", "hw.toml", "--roster", "roster.csv", "--out")
    eigensheet(*build, "two", "--jobs", 2)
    assert [pages(path) for path in Path("two/handouts").glob("*/problems.pdf")] == [1] * 3
    eigensheet("grade", "two", "two/solutions", "--out", "marks", "--jobs", 2, "--no-feedback")
    assert [row["points"] for row in grades("marks").values()] == ["10"] * 3
    request.getfixturevalue("no_pdfs")
    eigensheet(*build, "one", "--jobs", 1)
    assert read_manifest(Path("one")) == read_manifest(Path("two"))


def test_a_courses_own_template_reaches_the_sheets_and_the_feedback(
    eigensheet, course, monkeypatch
):
    def write_batch(jobs, engine):
        openings.extend(document.opening for document, _ in jobs)
        return []

    openings = []
    monkeypatch.setattr("eigensheet.sheets.building.write_batch", write_batch)
    monkeypatch.setattr("eigensheet.marks.feedback.write_batch", write_batch)
    Path("templates").mkdir()
    Path("templates/footer.tex.j2").write_text("Our own footer")
    eigensheet("build", "hw.toml", "--out", "out")
    Path("templates/footer.tex.j2").unlink()
    eigensheet("grade", "out", "out/solutions", "--out", "marks")
    assert ["Our own footer" in opening for opening in openings] == [True] * 3


@pytest.mark.usefixtures("no_pdfs")
@pytest.mark.slow
def test_the_first_homework_page_can_be_followed(eigensheet, grades, tmp_path, monkeypatch):
    page = (Path(__file__).parents[3] / "docs/first-homework.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("eigensheet.marks.feedback.write_batch", lambda jobs, engine: [])
    programs = {
        "eigensheet": eigensheet,
        "cd": monkeypatch.chdir,
        "mkdir": lambda _, folder: Path(folder).mkdir(parents=True),
        "cp": shutil.copy,
    }
    for language, block in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if language in ("toml", "csv"):
            Path("hw01.toml" if language == "toml" else "marks/hw01/overrides.csv").write_text(
                block
            )
            continue
        for program, *arguments in map(shlex.split, block.splitlines()):
            programs[program](*arguments)
    assert [row["points"] for row in grades("marks/hw01").values()] == ["14", "0", "0"]


def test_list(eigensheet):
    ids = [family.id for family in es.families()]
    assert [family["id"] for family in json.loads(eigensheet("list", "--json").out)] == ids
    table = eigensheet("list").out
    assert all(name in table for name in ids)


def test_show_is_the_problem_of_the_api(eigensheet, tmp_path):
    options = ("jordan-form", "--seed", 7, "--level", 1, "--convention", "similarity=z=Tx")
    shown = json.loads(eigensheet("show", *options, "--json", "--pdf", tmp_path / "p.pdf").out)
    p = es.problem("jordan-form", seed=7, level=1, conventions={"similarity": "z=Tx"})
    assert (shown["givens"], shown["key"]) == (p.givens, p.key)
    assert pages(tmp_path / "p.pdf")
    assert p.key["T"] in eigensheet("show", *options).out


@pytest.mark.parametrize(
    ("answer", "status", "code"),
    [("[6 2; 2 0]", "correct", 0), ("[0 0; 0 0]", "incorrect", 1), ("[/bold", "invalid", 1)],
)
def test_check(eigensheet, answer, status, code):
    arguments = ("check", *PINNED, "--answer", f"Q={answer}")
    assert f" {status} " in eigensheet(*arguments, code=code).out
    marks = json.loads(eigensheet(*arguments, "--json", code=code).out)["marks"]
    assert marks["Q"]["status"] == status


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("show", "jordan-from"), "jordan-form"),
        (("show", "[/red]"), "[/red]"),
        (("check", *PINNED, "--answer", "Q"), "NAME=VALUE"),
        (("check", *PINNED, "--answer", "q=1"), "Did you mean 'Q'"),
        (("build", "none.toml", "--out", "o"), "none.toml does not exist"),
        (("build", "hw.toml", "--out", "roster.csv"), "is a file"),
        (("build", "hw.toml", "--out", "o", "--versions", 2, "--roster", "roster.csv"), "either"),
        (("grade", ".", ".", "--out", "o"), "no manifest.json"),
    ],
)
def test_bad_input_gets_a_message(eigensheet, course, arguments, message):
    assert message in eigensheet(*arguments, code=2).err
