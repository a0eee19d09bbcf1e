"""Sheets made from a sample family, so that these tests do not follow the question banks."""

from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pytest
from pdfs import require

from eigensheet import Conventions, Problem
from eigensheet.authoring import Solution, ask
from eigensheet.typeset.pdf import choose_engine
from eigensheet.typeset.sheets import Heading, Item, Sheet


@pytest.fixture(params=["tex", "embedded"])
def engine(request):
    if request.param == "tex":
        require("pdflatex")
    return choose_engine(request.param)


@pytest.fixture
def make_problem(tmp_path):
    """A problem with the fields Q and J: the sampler, or one with this statement."""
    serial = count()

    def make(statement=None, *, top="", **context):
        template = Path(__file__).with_name("sampler.tex.j2")
        if statement is not None:
            template = tmp_path / f"family{next(serial)}.tex.j2"
            template.write_text(
                f"{top}\n<% block problem %>\n{statement}\n<% endblock %>\n"
                "<% block solution %>\nThe secret.\n<% endblock %>\n",
                encoding="utf-8",
            )
        poles = {"z_poles": [0.5, 0.5, 0.5j, -0.5j, 2], "s_poles": [-1, -1, -2 + 3j, -2 - 3j]}
        fields = [ask.number(name, 1, f"about {name}") for name in "QJ"]
        family = SimpleNamespace(
            id="sample", title="Sample & more", template=template, source=None, givens=()
        )
        family.levels, family.effort, family.version = (1, 2, 3), {}, 1
        solution = Solution("plain", fields, {"corner": 1, **poles, **context})
        return Problem(family, {}, solution, Conventions(), seed=1, level=2)

    return make


@pytest.fixture
def make_sheet(make_problem):
    def make(statement=None, *, copies=1, **heading):
        heading = {"course": "Sample course", "title": "Homework 2", "code": "AB12-CD34", **heading}
        return Sheet(Heading(**heading), (Item(make_problem(statement), 10),) * copies)

    return make
