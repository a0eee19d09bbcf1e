"""Every family and case is typeset on both routes, within the margins."""

import json
import re
from pathlib import Path

import pdfs
import pytest

import eigensheet as es
from eigensheet.generator.conventions import CHOICES
from eigensheet.typeset.preview import preview
from eigensheet.typeset.rendering import render

AWKWARD = Path(__file__).parent / "awkward"
OTHER = {key: values[1] for key, values in CHOICES.items()}
UNTIDY = re.compile(r"\+ -|- -|\+ \+|(?<![\d.{}_^\w])1[stz]\b|None|Fraction\(|object at|\.\.(?!\.)")
DISPLAY_END = r"\s*(?:\\\]|\\end\{(?:align|gather)\*\})\s*"
MISPUNCTUATED = re.compile(rf"\.{DISPLAY_END}[a-z]|,{DISPLAY_END}(?:[A-Z]|\\item)")
BARE_FACTOR = re.compile(r"= -0 |[ {]-?1[(A-Z]")
every_family = pytest.mark.parametrize("family", es.families(), ids=lambda family: family.id)


def check_latex(problems):
    for problem in problems:
        statement, solution = (render(problem, block) for block in ("problem", "solution"))
        labels = re.findall(r"\b1\.([A-Za-z]\w*)", statement.replace(r"\_", "_"))
        assert sorted(labels) == sorted(problem.key)
        for fault in (UNTIDY, MISPUNCTUATED, BARE_FACTOR):
            assert not fault.search(statement + solution), problem.givens


def typeset(problems, folder):
    """The two PDFs, once the LaTeX has been found tidy and the engines have no warning."""
    check_latex(problems)
    paths = [folder / "embedded.pdf", folder / "tex.pdf"]
    assert preview(problems, paths[0], "embedded") == []
    pdfs.require("pdflatex")
    assert preview(problems, paths[1], "tex") == []
    return paths


@pytest.mark.slow
@every_family
def test_every_case_is_written_tidily(family):
    check_latex([es.problem(family.id, 21, level=1, case=case) for case in family.cases])


@pytest.mark.slow
@every_family
def test_both_routes_on_every_case_and_level_and_on_awkward_givens(family, tmp_path):
    problems = [
        es.problem(family.id, 21, level=level, case=case, conventions=conventions)
        for case in family.cases
        for level, conventions in ((1, None), (2, OTHER), (3, None))
    ]
    lines = (AWKWARD / f"{family.id}.jsonl").read_text(encoding="utf-8").splitlines()
    problems += [es.problem(family.id, given=json.loads(line)) for line in lines]
    for path in typeset(problems, tmp_path):
        assert pdfs.text(path).count("Solution") >= len(problems)
        assert pdfs.past_margin(path) == []
