"""The courses that `init` brings, and the catalogue."""

import json
import re
import shutil
from functools import cache, partial
from pathlib import Path
from statistics import mean

import pdfs
import pikepdf
import pytest

import eigensheet as es
from eigensheet.algebra import typed
from eigensheet.course.assignment import read_assignment
from eigensheet.course.starting import starter_named
from eigensheet.question_banks.concepts import bank
from eigensheet.question_banks.reserved import RESERVED
from eigensheet.typeset.rendering import render

pytestmark = pytest.mark.slow
WEEKS = [f"hw{week:02}" for week in range(1, 13)]
EXAMS = {"midterm": WEEKS[:6], "final": WEEKS}
LINEAR, FIRST = "linear-systems", "first-control"
COURSES = [LINEAR, pytest.param(FIRST, marks=pytest.mark.slow)]
ASSIGNMENTS = [(LINEAR, name) for name in (*WEEKS, *EXAMS, "ntnu-hw02", "ntnu-hw07")]
ASSIGNMENTS += [pytest.param(FIRST, name, marks=pytest.mark.slow) for name in (*WEEKS, *EXAMS)]
WEEKLY_POINTS = {LINEAR: 45, FIRST: 40}
FIRST_TAUGHT = {}
FIRST_TAUGHT[FIRST] = {
    "Laplace|transfer function": 2,
    "block diagram": 3,
    "overshoot|damping ratio": 4,
    "Routh": 5,
    "steady-state error|sensitivity": 6,
    "root locus|breakaway": 7,
    r"\bPID?\b|\bPD\b": 8,
    "Bode|frequency response": 9,
    "Nyquist|(phase|gain) margin": 10,
    "(lead|lag) (compensator|controller)": 11,
    "Tustin|sampled": 12,
    "Jordan|controllab|observab|Lyapunov|Riccati": 13,
}
FIRST_TAUGHT[LINEAR] = {
    "Jordan|eigenvector": 2,
    r"Laplace|e\^\{At\}": 3,
    "transfer (function|matrix)": 4,
    r"Routh|Lyapunov|BIBO|asymptotically stable": 5,
    "controllab|Gramian|Hautus": 6,
    "observab|detectable": 7,
    "minimal realization|zero-state equivalent": 8,
    "state feedback|stabilizable": 9,
    "observer": 10,
    "Riccati": 11,
    "discrete-time|sampled": 12,
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """For a course and an assignment's name: each slot, with problems of every case it allows."""
    folders = {
        x: shutil.copytree(starter_named(x), tmp_path_factory.mktemp(x) / x)
        for x in (LINEAR, FIRST)
    }
    for folder in folders.values():
        (folder / "secret.key").write_text("the same draws on every run")

    def samples(slot):
        if slot.is_fixed:
            return [es.problem(slot.family, given=slot.given)]
        if slot.family == "concepts":
            topics = bank.read_topics(es.problem("concepts", given=slot.given).givens["topic"])
            names = [name for name, (topic, _) in bank.statements().items() if topic in topics]
            fives = [
                names[start : start + 10][side::2]
                for start in range(0, len(names), 10)
                for side in (0, 1)
            ]
            return [es.problem("concepts", given={"statements": five}) for five in fives]
        family = next(one for one in es.families() if one.id == slot.family)
        cases = (slot.case,) if isinstance(slot.case, str) else slot.case or family.cases
        return [
            es.problem(family.id, seed, level=slot.level, case=case).choosing(slot.selection)
            for case in cases
            for seed in range(3)
        ]

    return cache(
        lambda course, name: [
            (x, samples(x)) for x in read_assignment(folders[course] / f"{name}.toml").slots
        ]
    )


@pytest.fixture
def drawn(read, starter):
    return partial(read, starter)


def effort(drawn, name):
    return sum(mean(one.effort for one in problems) for _, problems in drawn(name))


@pytest.mark.parametrize("starter", COURSES)
@pytest.mark.parametrize("name", [*WEEKS, "midterm"])
def test_nothing_is_used_before_its_week(drawn, starter, name):
    week = WEEKS.index(name) + 1 if name in WEEKS else len(EXAMS[name])
    early = {
        (slot.family, part, match[0])
        for slot, problems in drawn(name)
        for one in (problems if slot.given else problems[::3])
        for part in ("problem", "solution")
        for text in [render(one, part)]
        for words, taught in FIRST_TAUGHT[starter].items()
        if taught > week and (match := re.search(words, text))
    }
    assert not early


@pytest.mark.parametrize("starter", COURSES)
def test_the_weeks_are_about_equal_work_and_equal_points(drawn, starter):
    efforts = {name: effort(drawn, name) for name in WEEKS}
    assert all(abs(x / mean(efforts.values()) - 1) < 0.2 for x in efforts.values()), efforts
    assert {sum(slot.points for slot, _ in drawn(name)) for name in WEEKS} == {
        WEEKLY_POINTS[starter]
    }


@pytest.mark.parametrize(("starter", "name"), ASSIGNMENTS)
def test_points_come_in_halves(drawn, name):
    for slot, problems in drawn(name):
        for one in problems:
            total = sum(field.weight for field in one.fields)
            halves = [2 * slot.points * field.weight / total for field in one.fields]
            assert halves == pytest.approx([max(1, round(x)) for x in halves]), slot.family


@pytest.mark.parametrize("starter", [LINEAR])
@pytest.mark.parametrize("name", [*WEEKS, *EXAMS])
def test_the_answers_hold_small_numbers_and_none_earns_little(drawn, name):
    for slot, problems in drawn(name):
        for one in problems:
            for field in one.fields:
                if field.kind.entries != "rational":  # Only the key is multiplied out.
                    largest = max(map(int, re.findall(r"\d+", typed(field.key))), default=0)
                    assert largest < (100 if field.name in ("K", "L") else 1000), slot.family
            guess = dict.fromkeys((field.name for field in one.fields), "none")
            assert one.mark(guess, points=1).points <= 0.4, slot.family


@pytest.mark.parametrize("starter", COURSES)
@pytest.mark.parametrize("name", EXAMS)
def test_what_an_exam_asks_for_exists_on_all_versions_or_on_none(drawn, name):
    for slot, problems in drawn(name):
        absent = {tuple(typed(f.key) == "none" for f in one.fields) for one in problems}
        assert len(absent) == 1, slot.family


@pytest.mark.parametrize("starter", COURSES)
@pytest.mark.parametrize("name", EXAMS)
def test_an_exam_covers_its_weeks_and_a_plant_and_fills_its_time(drawn, starter, name):
    *weekly, (_, plants) = drawn(name)
    assert "plant" in plants[0].family.topic.lower()
    for (slot, _), week in zip(weekly, EXAMS[name], strict=True):
        assert slot.family in {taught.family for taught, _ in drawn(week)}
    text = (starter_named(starter) / f"{name}.toml").read_text()
    hours = int(re.search(r'duration = "(\d) hours"', text)[1])
    assert (
        0.45 < effort(drawn, name) / hours / mean(effort(drawn, x) for x in WEEKS) < 0.7
    )  # A week is two hours.
    assert sum(slot.points for slot, _ in drawn(name)) == 100


@pytest.mark.parametrize(("starter", "name"), ASSIGNMENTS)
def test_no_field_is_named_whose_name_depends_on_the_conventions(drawn, name):
    for slot, _ in drawn(name):
        assert {"Q", "K"}.isdisjoint([*(slot.selection.ask or ()), *dict(slot.selection.weights)])


def test_each_week_of_linear_systems_has_concept_questions(read):
    assert {read(LINEAR, week)[-1][0].family for week in WEEKS} == {"concepts"}


@pytest.mark.slow
def test_the_first_course_teaches_all_of_classical_control(read):
    taught = {slot.family for week in WEEKS for slot, _ in read(FIRST, week)}
    topic = es.problem("margins", 1).family.topic
    assert taught >= {one.id for one in es.families() if one.topic == topic}


@pytest.fixture
def starter():
    return LINEAR


@pytest.fixture
def ready(eigensheet, tmp_path, monkeypatch, starter):
    monkeypatch.chdir(tmp_path)
    eigensheet("init", ".", "--course", starter)
    Path("secret.key").write_text("the same draws on every run")


@pytest.mark.usefixtures("ready")
def test_the_weeks_teach_every_reserved_family_and_the_exams_ask_nothing_untaught():
    asked = {
        name: {slot.family for slot in read_assignment(Path(f"{name}.toml")).slots}
        for name in (*WEEKS, "midterm")
    }
    assert set().union(*map(asked.get, WEEKS)) >= RESERVED
    assert asked["midterm"] - {"dc-motor"} <= set().union(*map(asked.get, WEEKS[:6]))


@pytest.mark.usefixtures("ready")
@pytest.mark.parametrize("name", ["ntnu-hw02", "ntnu-hw07"])
def test_the_original_numbers_can_be_switched_on(name):
    path = Path(f"{name}.toml")
    path.write_text(re.sub(r"(?m)^# (?=given)|^case = .*", "", path.read_text()))
    assert all(slot.given for slot in read_assignment(path).slots)


@pytest.mark.slow
@pytest.mark.usefixtures("ready")
@pytest.mark.parametrize("engine", ["embedded", "tex"])
@pytest.mark.parametrize(("starter", "name"), ASSIGNMENTS)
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
