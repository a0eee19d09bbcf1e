"""Matched versions, avoided problems and pools."""

from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest

import eigensheet as es
from eigensheet import question_banks
from eigensheet.course.assignment import read_assignment
from eigensheet.lms.students import Student
from eigensheet.sheets import issuing
from eigensheet.sheets.manifest import Issued, read_manifest
from eigensheet.sheets.repeats import identity

pytestmark = pytest.mark.usefixtures("course")

EXAM = """
[[problem]]
family = "ode-realization"
level = 1

[[problem]]
family = "controllable-form"
level = 1
"""
POOL = """
[[problem]]
family = "routh"
level = 1
points = 1

[[problem]]
pool = ["ode-realization", "realization", "ltv-observability"]
pick = 2
level = 1
points = 7
"""
FAMILIES = ["routh", "ode-realization", "realization", "ltv-observability"]


def assignment(text):
    Path("exam.toml").write_text(text)
    return read_assignment(Path("exam.toml"))


def versions(read, number):
    return issuing.versions(read, issuing.orders(read, issuing.Audience(versions=number), None))


def sheet(read, name):
    return issuing.issue(read, issuing.Order(name, Student(name)))[0]


def givens(out):
    return {str(p.givens) for one in read_manifest(Path(out)).variants for p in one.problems}


def spread(efforts):
    return max(efforts) / min(efforts) - 1


def assert_matched(made, one_case=()):
    solved = [[es.problem(p.family, given=p.givens) for p in one.problems] for one in made]
    assert spread([sum(p.effort for p in problems) for problems in solved]) < 0.04
    for alike in zip(*solved, strict=True):
        assert spread([p.effort for p in alike]) < 0.2
        assert len({p.case for p in alike}) > 1 or alike[0].family.id in one_case
        assert all(one.key != other.key for one, other in combinations(alike, 2))


def test_versions_are_matched_and_the_first_do_not_depend_on_the_rest():
    read = assignment(EXAM)
    made = versions(read, 4)
    assert_matched(made)
    assert versions(read, 2) == made[:2]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["midterm", "final"])
def test_the_ready_exams_are_matched(name):
    starter = Path(es.__file__).parent / "course" / "starter"
    read = assignment((starter / f"{name}.toml").read_text())
    assert_matched(versions(read, 4), [x.family for x in read.slots if isinstance(x.case, str)])


@pytest.mark.usefixtures("no_pdfs")
@pytest.mark.slow
def test_versions_added_later_are_those_of_one_larger_build(eigensheet):
    read = assignment(EXAM)
    eigensheet("build", "exam.toml", "--versions", 1, "--out", "out")
    assert "within" in eigensheet("build", "exam.toml", "--versions", 2, "--out", "out").out
    manifest = read_manifest(Path("out"))
    assert list(manifest.variants) == versions(read, 2)
    assert manifest.cover.layout == "exam"


@pytest.mark.usefixtures("no_pdfs")
@pytest.mark.parametrize(
    "who", [pytest.param(("--versions", 2), marks=pytest.mark.slow), ("--roster", "roster.csv")]
)
def test_avoided_problems_are_not_set_again(eigensheet, who):
    assignment(EXAM)
    build = ("build", "exam.toml", *who, "--out")
    eigensheet(*build, "first")
    eigensheet(*build, "second", "--avoid", "first/manifest.json")
    assert not givens("first") & givens("second")
    before = givens("second")
    Path("kept.json").write_bytes(Path("second/manifest.json").read_bytes())
    assert "--reissue" in eigensheet(*build, "second", "--avoid", "kept.json").err
    assert givens("second") == before
    eigensheet(*build, "second", "--avoid", "kept.json", "--reissue")
    assert not givens("second") & (before | givens("first"))


@pytest.mark.usefixtures("no_pdfs")
def test_a_pinned_problem_that_is_to_be_avoided_gets_a_warning(eigensheet):
    eigensheet("build", "hw.toml", "--out", "first")
    said = eigensheet("build", "hw.toml", "--out", "second", "--avoid", "first").err
    assert "Problem 2 is fixed" in said
    assert "Problem 1" not in said


def test_a_problem_is_known_under_another_convention():
    usual = es.problem("equivalence", level=1)
    other = es.problem("equivalence", level=1, conventions={"similarity": "z=Tx"})
    assert usual.givens != other.givens
    assert identity(Issued.of(usual)) == identity(Issued.of(other))
    assert identity(Issued.of(usual)) != identity(Issued.of(es.problem("equivalence", 2, level=1)))


def test_a_family_that_is_too_small_is_named(eigensheet, monkeypatch):
    only = es.problem("ode-realization", level=1)
    small = replace(only.family, cases=(only.case,), draw=lambda rng, level, case: only.values)
    monkeypatch.setattr(question_banks, "family", lambda id, version=None: small)
    monkeypatch.setattr("eigensheet.sheets.matching._MOST_DRAWS", 40)
    assignment(EXAM.rpartition("[[problem]]")[0])
    said = eigensheet("build", "exam.toml", "--versions", 2, "--out", "out", code=2).err
    assert "version B: ode-realization has too few problems at level 1" in said
    assert not Path("out").exists()


def test_a_pool_gives_each_student_different_families_in_the_listed_order():
    read = assignment(POOL)
    sheets = [sheet(read, f"s{number}") for number in range(10)]
    picks = {tuple(p.family for p in one.problems) for one in sheets}
    assert picks == {("routh", *two) for two in combinations(FAMILIES[1:], 2)}
    assert {tuple(p.points for p in one.problems) for one in sheets} == {(1, 7, 7)}


def test_a_problem_from_the_manifest_keeps_the_level_that_sets_its_room():
    assert [p.problem().level for p in sheet(assignment(EXAM), "s1").problems] == [1, 1]


def test_shuffling_changes_the_order_and_no_problem():
    plain, shuffled = assignment(POOL), assignment("shuffle = true\n" + POOL)
    pairs = [(sheet(plain, name).problems, sheet(shuffled, name).problems) for name in "abcdef"]
    assert all(sorted(map(repr, one)) == sorted(map(repr, other)) for one, other in pairs)
    assert len({other.index(one[0]) for one, other in pairs}) > 1


@pytest.mark.usefixtures("no_pdfs")
@pytest.mark.slow
def test_pools_and_order_survive_a_rebuild_and_are_graded_as_issued(eigensheet, grades):
    read = assignment("shuffle = true\n" + POOL)
    build = ("build", "exam.toml", "--roster", "roster.csv", "--out", "out")
    eigensheet(*build)
    before = read_manifest(Path("out")).variants
    assert [one.code for one in before] == [sheet(read, name).code for name in ("s1", "s2")]
    Path("roster.csv").write_text(Path("roster.csv").read_text() + "late,Cy Sample\n")
    Path("secret.key").write_text("another secret altogether")
    eigensheet(*build)
    assert read_manifest(Path("out")).variants[:2] == before
    eigensheet("grade", "out", "out/solutions", "--out", "marks", "--no-feedback", "--strict")
    assert [row["points"] for row in grades("marks").values()] == ["15"] * 3
    assignment(POOL)
    assert "shuffle was True" in eigensheet(*build, code=3).err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("pick = 2", "pick = 4", "line 9: in problem 2: 'pick' is 4"),
        ("pick = 2", 'family = "routh"', "a pool has no 'family'"),
        ('"realization"', '"realisation"', "Did you mean 'realization'"),
        ('"realization"', '"ode-realization"', "twice"),
        ('"realization"', "3", "a list of families"),
        ("points = 1", "shuffle = true", "top of the file"),
        ("points = 1", "space = -1", "'space'"),
        ("\n", 'layout = "quiz"\n', "'homework' or 'exam'"),
        ("\n", "duration = 1.5\n", "whole minutes"),
    ],
)
def test_mistakes_in_an_exam_are_explained(eigensheet, old, new, message):
    Path("exam.toml").write_text(POOL.replace(old, new, 1))
    assert message in eigensheet("build", "exam.toml", "--out", "out", code=2).err
