"""A given that narrows a draw, such as the topic of `concepts`, and fixes no problem."""

from pathlib import Path

import pytest

from eigensheet.course.assignment import read_assignment
from eigensheet.sheets import issuing
from eigensheet.sheets.manifest import read_manifest

TOPICS = '[[problem]]\nfamily = "concepts"\ngiven = { topic = ["stability", "lyapunov"] }\n'


def topics(issued):
    names = issued.givens["statements"].strip("[]").split(", ")
    return {name.partition("_")[0] for name in names}


def test_each_student_has_their_own_on_the_web_until_the_topic_changes(web):
    web.configure("", TOPICS)
    homework = read_assignment(web.course / "hw.toml")
    sheets = [web.site.shelf.sheet_for(one, "hw").variant for one in web.students]
    for one, sheet in zip(web.students, sheets, strict=True):
        assert sheet == issuing.issue(homework, issuing.Order(one.student.id, one.student))[0]
        assert topics(sheet.problems[0]) == {"stability", "lyapunov"}
    assert sheets[0].problems != sheets[1].problems
    web.restart()
    assert list(web.site.shelf.outdated()) == []
    web.configure("", TOPICS.replace("lyapunov", "discrete"))
    assert "hw has changed" in next(web.site.shelf.outdated())


@pytest.mark.usefixtures("course", "no_pdfs")
@pytest.mark.parametrize(("build", "sheet"), [("--roster=roster.csv", "s1"), ("--versions=2", "A")])
def test_a_resit_has_other_statements_on_the_same_topics(eigensheet, build, sheet):
    Path("hw.toml").write_text(TOPICS)
    eigensheet("build", "hw.toml", build, "--out", "out")
    assert "fixed" not in eigensheet("regenerate", "out", sheet, "--resit").err
    eigensheet("regenerate", "out", sheet, "--replace", 1)
    manifest = read_manifest(Path("out"))
    problems = [one.problems[0] for one in manifest.sheets]
    assert len({one.givens["statements"] for one in problems}) == 4
    assert all(topics(one) == {"stability", "lyapunov"} for one in problems)
