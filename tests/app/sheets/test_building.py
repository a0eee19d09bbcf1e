import json
from pathlib import Path

import pytest

from eigensheet.sheets.manifest import read_manifest

pytestmark = pytest.mark.usefixtures("course", "no_pdfs")

BUILD = ("build", "hw.toml", "--roster", "roster.csv", "--out", "out")


def edit(name, old, new):
    text = Path(name).read_text()
    assert old in text
    Path(name).write_text(text.replace(old, new, 1))


def sheets(out="out"):
    return read_manifest(Path(out)).by_id


def snapshot():
    return {path: path.read_bytes() for path in Path("out").rglob("*") if path.is_file()}


def test_sheets_are_personal_except_where_pinned_and_hold_no_secret(eigensheet):
    eigensheet(*BUILD)
    one, two = sheets().values()
    assert one.problems[0].givens != two.problems[0].givens
    assert one.problems[1].givens == two.problems[1].givens == {"A": "[[0, -9], [1, -6]]"}
    assert not any(b"a secret" in content for content in snapshot().values())
    blank = Path("out/handouts/s1/answers.txt").read_text().splitlines()
    assert blank[0] == f"variant = {one.code}"
    assert {line.partition("=")[2] for line in blank if line[:1].isdigit()} == {" "}


def test_a_sheet_depends_on_the_secret_and_on_no_classmate(eigensheet):
    eigensheet(*BUILD)
    edit("roster.csv", "s1,", "s0,")
    eigensheet(*BUILD[:-1], "again")
    assert sheets("again")["s2"] == sheets()["s2"]
    edit("secret.key", "a secret", "another secret")
    eigensheet(*BUILD[:-1], "other")
    assert sheets("other")["s2"].problems != sheets()["s2"].problems


def test_a_rebuild_keeps_what_was_issued_and_adds_late_students(eigensheet):
    eigensheet(*BUILD)
    before = sheets()
    edit("roster.csv", "s2,", "late,")
    edit("secret.key", "a secret", "a replacement for the lost secret")
    edit("hw.toml", "Homework 1", "First homework")
    said = eigensheet(*BUILD).err
    after = sheets()
    assert "kept: s2" in said
    assert "secret" in said
    assert after == before | {"late": after["late"]}


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("hw.toml", "level = 2", "level = 1", "problem 1: level was 2 and is 1"),
        ("hw.toml", "-9", "-8", "problem 2: given was"),
        ("hw.toml", "title", 'id = "hw9"\ntitle', "was 'hw' and is 'hw9'"),
        ("hw.toml", "4\n", '4\n[[problem]]\nfamily = "jordan-form"', "2 problems and are 3"),
        ("course.toml", "\n", '\n[conventions]\nsimilarity = "z=Tx"', "similarity was"),
    ],
)
def test_a_change_to_issued_sheets_is_refused(eigensheet, name, old, new, message):
    eigensheet(*BUILD)
    before = snapshot()
    edit(name, old, new)
    said = eigensheet(*BUILD, code=3).err
    assert message in said
    assert "--reissue" in said
    assert snapshot() == before


def test_reissue_replaces_only_what_changed_and_keeps_the_record(eigensheet):
    eigensheet(*BUILD)
    old = sheets()["s1"]
    edit("hw.toml", "-9", "-8")
    eigensheet(*BUILD, "--reissue")
    new = sheets()["s1"]
    assert new.problems[0] == old.problems[0]
    assert new.problems[1] != old.problems[1]
    assert new.code != old.code
    assert old in read_manifest(Path("out")).replaced


def test_versions_and_one_sheet_for_all(eigensheet):
    eigensheet("build", "hw.toml", "--versions", 3, "--out", "out")
    assert sorted(path.name for path in Path("out/handouts").iterdir()) == ["A", "B", "C"]
    assert len({variant.problems[0].content for variant in sheets().values()}) == 3
    assert "lettered versions" in eigensheet("build", "hw.toml", "--out", "out", code=3).err
    eigensheet("build", "hw.toml", "--out", "out", "--reissue")
    assert [path.name for path in Path("out/handouts").iterdir()] == ["all"]


def test_an_interrupted_rebuild_leaves_the_first_whole(eigensheet, monkeypatch):
    def interrupt(jobs, engine):
        raise KeyboardInterrupt

    eigensheet(*BUILD)
    before = snapshot()
    edit("hw.toml", "level = 2", "level = 1")
    monkeypatch.setattr("eigensheet.sheets.building.write_batch", interrupt)
    assert "Interrupted" in eigensheet(*BUILD, "--reissue", code=130).err
    assert snapshot() == before


@pytest.mark.parametrize(
    ("text", "message"),
    [('{"format": 1', "damaged"), ("[]", "damaged"), (json.dumps({"format": 2}), "Upgrade")],
)
def test_a_manifest_that_cannot_be_read_is_not_overwritten(eigensheet, text, message):
    eigensheet(*BUILD)
    Path("out/manifest.json").write_text(text)
    assert message in eigensheet(*BUILD, code=2).err
    assert Path("out/manifest.json").read_text() == text


def test_a_student_who_comes_back_under_another_id_gets_no_second_sheet(eigensheet):
    Path("roster.csv").write_text("id,name,email\ns1,Ada,ada@example.edu\n")
    eigensheet(*BUILD)
    before = snapshot()
    Path("roster.csv").write_text("id,name,login\n4711,Ada,s1\n")
    assert "under the id s1" in eigensheet(*BUILD, code=3).err
    assert snapshot() == before
    eigensheet(*BUILD, "--reissue")
    assert set(sheets()) == {"s1", "4711"}
