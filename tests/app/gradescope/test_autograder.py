"""The autograder's decisions. test_archive.py runs the zip's own scripts."""

import json
from dataclasses import replace
from pathlib import Path
from zipfile import ZipFile

import pytest

from eigensheet.gradescope.archive import write_autograder
from eigensheet.gradescope.autograder import autograde
from eigensheet.gradescope.results import results
from eigensheet.marks.identifying import Script
from eigensheet.marks.one_student import grade_script
from eigensheet.sheets.manifest import read_manifest

ROSTER = (
    "id,name,email\ns1,Ada Sample,Ada@Example.edu\ns2,Bo Sample,bo@example.edu\n007,Cy Sample,\n"
)
ADA, BO = {"email": "ada@example.EDU"}, {"email": "bo@example.edu"}
STRANGER = {"email": "eve@example.edu", "sid": None}


@pytest.fixture
def built(course, eigensheet, no_pdfs):
    (course / "roster.csv").write_text(ROSTER)
    eigensheet("build", "hw.toml", "--roster", "roster.csv", "--out", "out")


@pytest.fixture
def submit(tmp_path_factory):
    def run(files, *users):
        root = tmp_path_factory.mktemp("autograder")
        for name, content in files.items():
            path = root / "submission" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        (root / "submission_metadata.json").write_text(json.dumps({"users": users}))
        autograde(Path("out"), root)
        return json.loads((root / "results" / "results.json").read_text())

    return run


def key(id):
    return Path(f"out/solutions/{id}/answers.txt").read_text(encoding="utf-8")


def seen_at_once(report):
    return [report["output"], *(t for t in report["tests"] if t["visibility"] == "visible")]


def test_only_the_fields_that_are_asked_count(course, eigensheet, no_pdfs, submit):
    keys = 'family = "jordan-form"\nlevel = 1\nask = ["J"]\ntitle = "Two tanks"'
    Path("hw.toml").write_text(f"[[problem]]\n{keys}")
    eigensheet("build", "hw.toml", "--roster", "roster.csv", "--out", "out")
    report = submit({"answers.txt": key("s1")}, {"sid": "s1"})
    assert report["score"] == 10
    assert report["tests"][-1]["name"] == "Problem 1: Two tanks (marks)"
    assert report["tests"][-1]["output"] == "1.J: correct, 10 of 10."


def test_whose_sheet(built, submit):
    no_code = key("s1").partition("\n")[2]
    for text, users, score in [
        (key("s1"), [ADA], 10),
        (no_code, [ADA], 10),
        (key("s1"), [{**ADA, "sid": "s2"}], 10),
        (key("007"), [{"email": "cy@example.edu", "sid": "007"}], 10),
        (key("s2"), [STRANGER, ADA, BO], 10),
        (key("s2"), [], 10),
        (key("s2"), [ADA], 0),
        (key("s2"), [STRANGER], 0),
        (key("007"), [ADA, BO], 0),
        (no_code, [ADA, BO], 0),
        (no_code, [], 0),
    ]:
        report = submit({"answers.txt": text}, *users)
        assert report["score"] == score, users
        assert ("Nothing was marked" in report["output"]) == (score == 0)


def test_staff_may_try_any_sheet(built, submit, eigensheet, capsys):
    assert submit({"answers.txt": key("s2")}, STRANGER)["score"] == 0
    assert "--staff" in capsys.readouterr().out
    eigensheet("export", "gradescope", "out", "--out", "a.zip", "--staff", "Eve@example.edu")
    with ZipFile("a.zip") as archive:
        archive.extract("staff.json", "out")
    assert submit({"answers.txt": key("s2")}, STRANGER)["score"] == 10
    assert submit({"answers.txt": key("s2")}, STRANGER, ADA)["score"] == 0
    assert submit({"answers.txt": key("s2")}, {"email": "other@example.edu"})["score"] == 0


def test_dropped_and_excused_problems(course, eigensheet, no_pdfs, submit):
    jordan = '[[problem]]\nfamily = "jordan-form"\nlevel = 1\n'
    essay = '[[problem]]\ntext = "Why?"\npoints = 4\nexcused = true\n'
    Path("hw.toml").write_text(f"{jordan}dropped = true\n{jordan}points = 3\n{essay}")
    eigensheet("build", "hw.toml", "--roster", "roster.csv", "--out", "out")
    lines = [line for line in key("s1").splitlines() if not line.startswith("1.")]
    report = submit({"answers.txt": "\n".join([*lines, "1.J = [1 2; 3"])}, {"sid": "s1"})
    scored = [(test["score"], test["max_score"]) for test in report["tests"] if "score" in test]
    assert (report["score"], scored) == (7, [(0, 0), (3, 3), (4, 4)])
    assert "dropped" in report["output"] and "Could not be read" not in report["output"]


def test_only_the_instructor_learns_whose_code_was_copied(built, submit, capsys):
    assert "Bo Sample" not in json.dumps(submit({"answers.txt": key("s2")}, ADA))
    assert "Bo Sample" in capsys.readouterr().out


@pytest.mark.parametrize(("options", "id"), [(["--versions", 2], "B"), ([], "all")])
def test_other_builds_go_by_the_code(course, eigensheet, no_pdfs, submit, options, id):
    eigensheet("build", "hw.toml", *options, "--out", "out")
    assert submit({"mine.txt": key(id)}, STRANGER)["score"] == 10


def test_which_file(built, submit):
    blank = Path("out/handouts/s1/answers.txt").read_bytes()
    clutter = {"answers.txt": blank, "a.pdf": b"%PDF-1.4", "__MACOSX/answers.txt": "1.Q = 0"}
    report = submit({**clutter, "hw/mine.txt": key("s1").encode("utf-16")}, ADA)
    assert report["score"] == 10
    assert report["output"].startswith("hw/mine.txt was read")
    report = submit({"answers.txt": key("s1"), "answers old.txt": key("s1") + "0"}, ADA)
    assert report["score"] == 10
    assert "not answers old.txt" in report["output"]
    assert "PDF" in submit({"a.pdf": b"%PDF-1.4"}, ADA)["output"]
    assert "Nothing was handed in" in submit({}, ADA)["output"]
    assert "Nothing was handed in" in submit({})["output"]


def test_what_shows_at_once_does_not_depend_on_rightness(built, submit):
    right, wrong = (submit({"a.txt": f"2.Q = [{q} 1; 1 0]\n1.Q = [1 2"}, ADA) for q in (3, 777))
    assert right["score"] > wrong["score"] == 0
    shown = json.dumps(seen_at_once(wrong))
    assert "777" in shown
    assert "1.Q could not be read" in shown
    assert "score" not in shown
    assert shown.replace("777", "3") == json.dumps(seen_at_once(right))
    assert sum(test.get("score", 0) for test in right["tests"]) == pytest.approx(right["score"])
    assert sum(test.get("max_score", 0) for test in right["tests"]) == 10
    assert {t["visibility"] for t in right["tests"] if "score" in t} == {"after_due_date"}


def test_an_answer_that_checking_leaves_undecided_looks_like_any_other(built):
    manifest = read_manifest(Path("out"))
    variant = manifest.variants[0]
    problems = [issued.problem() for issued in variant.problems]
    script = Script(variant.student, "marked", variant, key("s1"))
    right = grade_script(script, problems, manifest.rules)
    first, second = right.results
    held = replace(first["Q"], status="invalid", score=0, undecided=True, message="Unsettled.")
    undecided = replace(right, results=(replace(first, marks={**first, "Q": held}), second))
    before, after = (results(one, problems, "a.txt", "hidden") for one in (right, undecided))
    assert seen_at_once(before) == seen_at_once(after)
    assert "1.Q: awaits the instructor" in json.dumps(after)


def test_free_text_is_left_to_the_instructor(course, eigensheet, no_pdfs, submit):
    with open("hw.toml", "a") as file:
        file.write("[[problem]]\ntext = 'Prove it.'\npoints = 5\n")
    eigensheet("build", "hw.toml", "--out", "out")
    report = submit({"answers.txt": "3.answer = By induction."}, ADA)
    assert sum(test.get("max_score", 0) for test in report["tests"]) == 10
    assert "By induction." in json.dumps(seen_at_once(report))
    assert "could not be read" not in json.dumps(report).lower()


def test_the_zip_has_every_sheet_and_no_key(built, tmp_path, monkeypatch):
    monkeypatch.setattr("eigensheet.gradescope.libraries.VENDORED", ())  # for speed
    manifest = read_manifest(Path("out"))
    first, second, third = manifest.variants
    manifest = replace(
        manifest, variants=(first,), replaced=(second,), resits=(third,), redraw_key="private"
    )
    write_autograder(manifest, Path("out"), tmp_path / "hw.zip")
    with ZipFile(tmp_path / "hw.zip") as archive:
        assert b"private" not in archive.read("manifest.json")
        archive.extract("manifest.json", "source")
    assert read_manifest(Path("source")).by_code == manifest.by_code


def test_export_refuses_bad_input(built, eigensheet):
    assert ".zip" in eigensheet("export", "gradescope", "out", "--out", "hw.toml", code=2).err
    assert "manifest" in eigensheet("export", "gradescope", ".", "--out", "a.zip", code=2).err
    assert not Path("a.zip").exists()
