import random
import re

import numpy as np
import pytest

from eigensheet.grader.marks import Mark, Result
from eigensheet.lms.students import Student
from eigensheet.marks.class_report import class_report
from eigensheet.marks.graded import Decision, Flag, Graded
from eigensheet.marks.statistics import by_problem, by_version, histogram
from eigensheet.sheets.manifest import Issued, Variant

HOSTILE = '<script src="x">&'


def marked(scores, version="A", text="sample", **more):
    """`scores` has a share for each family, which has one field worth 2."""
    issued = tuple(Issued(f"{f}#1", f, 1, text, {}, {}, 2) for f in scores)
    results = tuple(
        Result({"x": Mark("partial", s, text, mistake=None if s else text)}, {"x": 2})
        for s in scores.values()
    )
    answers = tuple({"x": text} for _ in scores)
    flags = (Flag("invalid", text, "1.x", text),)
    variant = Variant(version, "CODE", None, issued)
    return Graded(Student(text, text), "marked", variant, flags, results, answers, **more)


def test_statistics_follow_the_family_wherever_it_stands():
    rng = random.Random(1)
    scores = [{f: rng.choice([0, 0.5, 1]) for f in rng.sample("abcd", 3)} for _ in range(80)]
    problems = by_problem([marked(one) for one in scores])
    assert [problem.whole.name for problem in problems] == list("abcd")
    for problem in problems:
        family, [field] = problem.whole.name, problem.fields
        own = [one[family] for one in scores if family in one]
        rest = [sum(one.values()) - one[family] for one in scores if family in one]
        assert field.mean == pytest.approx(np.mean(own))
        assert field.discrimination == pytest.approx(np.corrcoef(own, rest)[0, 1])
        counts = {m.name: (m.count, m.out_of) for m in problem.mistakes}
        assert counts == {"sample": (own.count(0), len(own)), "": (own.count(0.5), len(own))}


def test_decisions_count_and_absent_students_do_not():
    graded = [
        marked({"a": 0}, decisions={"1.x": Decision(2)}),
        marked({"a": 0}, "B", decisions={"1": Decision(1)}),
        Graded(Student("absent"), "missing", None, ()),
    ]
    [problem] = by_problem(graded)
    assert (problem.whole.mean, problem.fields[0].mean, problem.mistakes) == (0.75, 1, ())
    assert {name: scores.mean for name, scores in by_version(graded).items()} == {"A": 1, "B": 0.5}


def test_equal_scores_have_no_discrimination():
    problems = by_problem([marked({"a": 1, "b": n / 9}) for n in range(9)])
    assert [problem.whole.discrimination for problem in problems] == [None, None]


def test_the_histogram_puts_each_edge_in_the_bin_above():
    assert histogram([0, 0.1, 0.3, 0.7 - 1e-12, 1, 1.2]) == [1, 1, 0, 1, 0, 0, 0, 1, 0, 2]


@pytest.mark.parametrize("size", [0, 1, pytest.param(3000, marks=pytest.mark.slow)])
def test_the_page_is_self_contained_escaped_and_small(size):
    graded = [marked({HOSTILE: n % 2}, HOSTILE + str(n % 3), HOSTILE) for n in range(size)]
    page = class_report(HOSTILE, graded, [Flag("unmatched", HOSTILE)])
    assert f"{size} of {size} student" in page
    assert "&lt;script" in page
    assert not re.search(r'<script|<link|<img|url\(|href="[^#]|\bnan\b|\bNone\b', page)
    assert len(page) < 200_000


def test_formulas_in_titles_are_set():
    page = class_report("On $A^T$ & more", [marked({"About $B^T$": 0})])
    assert re.search(r"<h1>On <math.*<msup>.*</math> &amp; more</h1>", page)
    assert '<th scope="rowgroup">About <math' in page
