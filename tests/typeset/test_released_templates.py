"""A course's copies of released templates still serve, beside today's.

The copies here are of commit c211236. released_methods.txt lists what the later releases call.
"""

import shutil
from pathlib import Path

import pytest

import eigensheet as es
from eigensheet.generator import methods
from eigensheet.typeset.rendering import render

COPIES = Path(__file__).with_name("released_templates")


@pytest.mark.parametrize(
    "family", ["routh", "routh-parameter", "external-stability", "controllable-form"]
)
def test_a_problem_is_stated_and_solved(family):
    problem = es.problem(family, level=1)
    statement = render(problem, "problem", overrides=COPIES)
    assert all(f"1.{field.name[:4]}" in statement for field in problem.fields)
    assert "\\[" in render(problem, "solution", overrides=COPIES)


def test_the_course_s_own_words_are_kept(tmp_path):
    own = shutil.copytree(COPIES, tmp_path / "templates") / "steps" / "companion.tex.j2"
    text = own.read_text(encoding="utf-8")
    own.write_text(text.replace("Find the characteristic", "Work out the"), encoding="utf-8")
    problem = es.problem("controllable-form", level=1)
    assert "Work out the polynomial" in render(problem, "problem", overrides=own.parents[1])


def test_every_method_that_a_released_template_calls_is_there():
    called = [x.split(".") for x in COPIES.with_name("released_methods.txt").read_text().split()]
    assert called
    assert [x for x in called if not hasattr(getattr(methods, x[0]), x[1])] == []


def test_a_macro_that_takes_no_caller_gives_way_where_one_is_passed(tmp_path):
    (tmp_path / "steps").mkdir()
    (tmp_path / "steps" / "pole_tests.tex.j2").write_text(
        "<% macro internal(spectrum, verdict, counts, ranks=false, sides=none) %><% endmacro %>"
    )
    problem = es.problem("external-stability", level=1)
    assert render(problem, "solution", overrides=tmp_path) == render(problem, "solution")
