import doctest
import json
import re
import shutil
from pathlib import Path

import pytest

import eigensheet as es
from eigensheet import question_banks

GUIDE = Path(__file__).parents[3] / "docs" / "python-families.md"
HOMEWORK = '[[problem]]\nfamily = "my-own"\nlevel = 1\n'


@pytest.fixture(autouse=True)
def forget_the_course():
    yield
    es.use_course(None)


@pytest.fixture
def family(course, eigensheet):
    eigensheet("new-family", "my-own")
    (course / "hw.toml").write_text(HOMEWORK)
    return course / "families" / "my_own.py"


def edit(path, old, new):
    """Returns the number of the line."""
    text = path.read_text()
    path.write_text(text.replace(old, new, 1))
    return text[: text.index(old)].count("\n") + 1


def test_the_scaffold_passes_the_audit(family, eigensheet):
    surveys = json.loads(eigensheet("audit", "my-own", "--seeds", 3, "--json").out)
    assert [(one["has_opinion"], one["faults"]) for one in surveys] == [(True, [])] * 3


def test_a_family_is_found_below_the_course_or_by_option(family, course, eigensheet, monkeypatch):
    monkeypatch.chdir(family.parent)
    assert "my-own" in eigensheet("list").out
    monkeypatch.chdir(course.parent)
    assert "no family" in eigensheet("show", "my-own", code=2).err.lower()
    key = json.loads(eigensheet("show", "my-own", "--course", course, "--json").out)["key"]
    eigensheet("check", "my-own", "--course", course, "--answer", f"xbar={key['xbar']}")
    assert "course.toml" in eigensheet("list", "--course", family.parent, code=2).err
    assert "--course" in eigensheet("new-family", "other", code=2).err


@pytest.mark.slow
def test_grading_in_workers_needs_only_the_build(family, course, eigensheet, grades, no_pdfs):
    eigensheet("build", "hw.toml", "--versions", 16, "--out", "out", "--jobs", 1)
    shutil.rmtree(family.parent)
    eigensheet("grade", "out", "out/solutions", "--out", "marks", "--no-feedback", "--jobs", 2)
    assert [row["points"] for row in grades("marks").values()] == ["10"] * 16
    assert not list(course.rglob("*.pyc"))


def test_a_replaced_sheet_outlives_its_family(family, course, eigensheet, grades, no_pdfs):
    eigensheet("build", "hw.toml", "--out", "out")
    shutil.copytree("out/solutions", "handed-in")
    shutil.rmtree(family.parent)
    edit(course / "hw.toml", "my-own", "jordan-form")
    eigensheet("build", "hw.toml", "--out", "out", "--reissue")
    eigensheet("grade", "out", "handed-in", "--out", "marks", "--no-feedback")
    assert grades("marks")["all"]["points"] == "10"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("def is_stable(eigenvalues):", "def is_stable(eigenvalues)", "SyntaxError"),
        ("steps.inverse(A)", "steps.invert(A)", "invert"),
        ("algebra.scalar(", "algebra.scaler(", "scaler"),
        ('id="my-own"', 'id="other"', "name of the file"),
        ('cases=("stable", "unstable")', 'cases=("stable")', "at least one name"),
    ],
)
def test_a_fault_is_named_by_file_and_line(family, eigensheet, old, new, cause):
    line = edit(family, old, new)
    for command in (("show", "my-own"), ("build", "hw.toml", "--out", "out")):
        message = " ".join(eigensheet(*command, code=2).err.split())
        assert f"my_own.py, line {line}:" in message
        assert cause in message
    eigensheet("show", "jordan-form")


def test_a_missing_template_is_named(family, eigensheet):
    family.with_suffix(".tex.j2").unlink()
    assert "my_own.tex.j2" in eigensheet("show", "my-own", code=2).err


def test_a_built_in_id_is_refused_unless_sheets_were_issued_with_it(family, eigensheet):
    line = edit(family, 'id="my-own"', 'id="gramian"')
    for suffix in (".py", ".tex.j2"):
        family.with_suffix(suffix).rename(family.with_name(f"gramian{suffix}"))
    assert f"gramian.py, line {line}: gramian is built in" in eigensheet("list", code=2).err
    question_banks.use_folder(family.parent, issued=True)
    assert question_banks.family("gramian").title == "My own"


@pytest.mark.parametrize("options", [(), ("--toml",)])
def test_a_course_keeps_an_id_that_was_built_in_later(course, eigensheet, monkeypatch, options):
    monkeypatch.setattr(question_banks, "RESERVED", question_banks.RESERVED - {"gramian"})
    assert "takes the place" in eigensheet("new-family", "gramian", *options).out
    listed = json.loads(eigensheet("list", "--json").out)
    assert [one["title"] for one in listed if one["id"] == "gramian"] == ["Gramian"]
    assert listed[-1]["id"] == "gramian"
    eigensheet("audit", "gramian", "--seeds", 2, "--jobs", 1)


@pytest.mark.parametrize("name", ["My_Own", "jordan-form", "free-text", "../up", "2nd", "old-v1"])
def test_a_bad_name_writes_nothing(family, course, eigensheet, name):
    before = sorted(course.rglob("*"))
    eigensheet("new-family", name, code=2)
    assert sorted(course.rglob("*")) == before


def test_the_guide_runs(course, eigensheet):
    guide = GUIDE.read_text(encoding="utf-8")
    eigensheet("new-family", "steady-state")
    files = re.findall(r"```\w+\n(<?# (families/\S+).*?)```", guide, re.DOTALL)
    assert len(files) == 3
    for text, name in files:
        assert (course / name).exists()
        (course / name).write_text(text)
    eigensheet("audit", "steady-state", "--seeds", 6)
    failed, tried = doctest.testfile(str(GUIDE), module_relative=False, encoding="utf-8")
    assert tried and not failed


def test_the_reference_names_what_exists():
    from eigensheet import authoring
    from eigensheet.typeset.environment import environment

    guide = GUIDE.read_text(encoding="utf-8")
    for module, name in re.findall(r"`(ask|steps|constructions)\.(\w+)", guide):
        assert hasattr(getattr(authoring, module), name)
    for file, macro in re.findall(r"`(\w+\.tex\.j2)` \| `(\w+)\(", guide):
        assert hasattr(environment().get_template(f"steps/{file}").module, macro)
