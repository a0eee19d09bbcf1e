"""`working` and `method`, from the course's files to the marks, on a family of the course's own."""

from pathlib import Path

import pytest

import eigensheet as es
from eigensheet.course.assignment import read_assignment
from eigensheet.course.families import use_course
from eigensheet.generator.problem import Problem
from eigensheet.grader.marks import Mark
from eigensheet.sheets.manifest import read_manifest
from eigensheet.typeset.rendering import render

FAMILY = """
from dataclasses import replace
from eigensheet.authoring import Family, Given, Solution, ask
from eigensheet.grader.kinds import Kind

def draw(rng, level, case):
    a = rng.integer(2, 19)
    return {"c": a * a if case == "real" else -a}

def solve(conventions, c):
    root = ask.number("root", round(c**0.5) if c > 0 else None, "the root")
    sign = ask.number("twice", 2 * c, "twice c", weight=3)
    working = lambda: [sign, replace(root, shown_by=("twice",))]
    return Solution("real" if c > 0 else "negative", [root], working=working)

FAMILY = Family(
    id="root", title="Root", topic="Own", cases=("real", "negative"),
    givens=(Given("c", Kind("scalar")),), draw=draw, solve=solve, methods=("guess", "newton"),
)
"""
TEMPLATE = """
<% block problem %>Find the root of $<< c >>$. << answer("twice", "root") >><% endblock %>
<% block solution %>By << chosen_method() or "any method" >>.<% endblock %>
"""
PARTS = """
[[part]]
family = "root"
given = { c = -4 }
working = true
method = "guess"
ask = { double = "twice", first = "root" }
[[part]]
family = "root"
given = { c = 9 }
"""
ROOT = '[[problem]]\nfamily = "root"\n'
BUILD = ("build", "hw.toml", "--out", "out", "--jobs", "1", "--engine", "embedded")


@pytest.fixture(autouse=True)
def own(course):
    Path("families").mkdir(exist_ok=True)
    for name, text in {"root.py": FAMILY, "root.tex.j2": TEMPLATE, "two.toml": PARTS}.items():
        Path("families", name).write_text(text)
    use_course(Path().absolute())
    yield
    use_course(None)


def methods(keys, default=""):
    settings = Path("course.toml")
    settings.write_text(f"{default}\n{settings.read_text()}")
    Path("hw.toml").write_text(keys)
    return [slot.selection.methods for slot in read_assignment(Path("hw.toml")).slots]


def test_a_problem_s_method_comes_before_the_course_s():
    keys = (
        f'{ROOT}{ROOT}method = "guess"\n[[problem]]\nfamily = "routh"\n[[problem]]\ntext = "Why?"'
    )
    assert methods(keys, 'method = "newton"') == [("newton",), ("guess", "newton"), (), ()]


@pytest.mark.parametrize(
    ("keys", "default", "message"),
    [
        (ROOT + 'method = "newtn"', "", r"hw.toml, line 3.*choices are: guess, newton"),
        (ROOT, 'method = ["newtn"]', r"course.toml, line 1.*Did you mean 'newton'"),
        (ROOT + "method = 3", "", "should be a method"),
        ('[[problem]]\nfamily = "routh"\nmethod = "guess"', "", "no choice of method"),
        (ROOT + 'ask = ["twice"]', "", "line 3.*Add working = true"),
        (ROOT + "given = { c = 4 }\nweights = { twice = 1 }", "", "Add working = true"),
    ],
)
def test_a_mistake_gets_its_line_and_remedy(keys, default, message):
    with pytest.raises(es.EigensheetError, match=message):
        methods(keys, default)


def test_another_method_changes_only_the_solutions(eigensheet):
    keys = ROOT + "working = true\nweights = { twice = 1 }\n"
    Path("hw.toml").write_text(keys)
    eigensheet(*BUILD)
    (before,) = read_manifest(Path("out")).variants
    Path("hw.toml").write_text(keys + 'method = "newton"')
    eigensheet(*BUILD)
    (after,) = read_manifest(Path("out")).variants
    assert (after.code, after.problems[0].givens) == (before.code, before.problems[0].givens)
    assert "By newton" in Path("out/tex/all/solutions.tex").read_text()
    fields = after.problems[0].problem().fields
    assert [(field.name, field.weight) for field in fields] == [("twice", 1), ("root", 1)]


def test_a_template_may_name_a_field_that_only_working_adds():
    assert "{1.root}" in render(es.problem("root"), "problem")
    assert "{1.twice, 1.root}" in render(es.problem("root", working=True), "problem")


def test_a_part_s_method_comes_before_the_problem_s():
    solution = render(es.problem("two", method="newton"), "solution")
    assert solution.index("By guess") < solution.index("By newton")


def test_none_needs_the_working_that_is_asked_under_its_new_name():
    whole, alone = es.problem("two"), es.problem("two", ask=["first"])
    refused = es.grade(whole, {"first": "none"})["first"]
    assert refused.score == 0
    assert "double" in refused.message
    assert es.grade(whole, {"first": "none", "double": "-8"})["first"].score == 1
    assert es.grade(alone, {"first": "none"})["first"].score == 1


def test_none_awaits_a_person_with_its_working(monkeypatch):
    marks = {
        "twice": Mark("invalid", 0, undecided=True),
        "root": Mark("correct", 1, read_as="none"),
    }
    monkeypatch.setattr(Problem, "marks", lambda *_: marks)
    assert es.problem("root", case="negative", working=True).mark({})["root"].undecided


def test_versions_that_differ_in_what_exists_get_a_warning(eigensheet):
    Path("hw.toml").write_text(f'{ROOT}{ROOT}case = "real"')
    said = " ".join(eigensheet(*BUILD, "--versions", "3").err.split())
    assert "Problem 1 (root): the answer to root is none on" in said
    assert 'case = ["real"]' in said
    assert "working = true" in said
    assert "Problem 2" not in said


def test_working_that_adds_no_field_gets_a_warning(eigensheet):
    idle = '[[problem]]\nfamily = "integral-action"\nlevel = 1\nworking = true\n'
    Path("hw.toml").write_text(
        f"{ROOT}working = true\n{idle}{idle.replace('integral-action', 'routh')}"
    )
    said = " ".join(eigensheet(*BUILD, "--versions", "1").err.split())
    assert "Problem 2 (integral-action) has no fields that show the work" in said
    assert "Problem 1" not in said and "Problem 3" not in said


def test_show_and_audit(eigensheet):
    assert "twice c" in eigensheet("show", "root", "--working", "--method", "newton").out
    assert "guess, newton" in eigensheet("show", "root").out
    Path("families/root.tex.j2").write_text(
        TEMPLATE.replace("By", '<< 1 / (chosen_method() != "guess") >>')
    )
    assert "division by zero" in eigensheet("audit", "root", "--seeds", "1", code=1).out


def test_a_renamed_field_is_introduced_and_multiplied_by_its_new_name():
    Path("families/loop.toml").write_text(
        '[[part]]\nfamily = "pole-placement"\nlevel = 1\nask = { gain = "K" }\ncase = "real"\n'
        '[[part]]\nname = "M"\nanswer = "A - B*gain"\ntext = "Find << A - B*gain >>."\n'
    )
    use_course(None)
    use_course(Path().absolute())
    statement = render(es.problem("loop"), "problem")
    assert r"this $K$ is called $\text{gain}$" in statement
    assert r"A - B \cdot \text{gain}" in statement
