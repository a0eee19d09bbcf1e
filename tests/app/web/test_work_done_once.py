"""A submission and its page of marks solve each problem once, and read each answer once."""

from collections import Counter

import pytest

from eigensheet.grader.reading import reader
from eigensheet.sheets.manifest import Issued
from eigensheet.typeset.html import readings
from eigensheet.web import markers
from eigensheet.web.sessions import home_of
from eigensheet.web.solved import Solved


@pytest.fixture
def answers(web):
    """The key, but for a wrong answer, a decimal and one that cannot be read."""
    shelf = web.site.shelf
    problems = enumerate(shelf.problems(shelf.sheet_for(web.students[0], "hw")), start=1)
    key = {f"{n}.{name}": text for n, one in problems for name, text in one.key.items()}
    return key | {"1.Q": "[7 4; 1 9]", "1.eigenvalues": "0.5, 1/3", "1.J": "[1 2; 3"}


@pytest.fixture
def counts(web, answers, monkeypatch):
    """From a cold start: the problems solved, and the texts read, by field."""
    web.restart()
    solved, read = Counter(), Counter()
    solve, read_afresh = Issued.problem, reader._read_afresh

    def solving(issued, *arguments):
        solved[issued.slot] += 1
        return solve(issued, *arguments)

    def reading(text, kind, about, asked):
        read[asked and asked.name, text] += 1
        return read_afresh(text, kind, about, asked)

    monkeypatch.setattr(Issued, "problem", solving)
    monkeypatch.setattr(reader, "_read_afresh", reading)
    monkeypatch.setattr(readings, "_remembered", {})
    return solved, read


def times_read(read, answers):
    return {read[label.partition(".")[2], text] for label, text in answers.items()}


def test_from_the_post_to_the_page_of_marks(web, answers, counts):
    solved, read = counts
    path = home_of(web.site, web.students[0], "hw")
    page = web.client.post(path, data=answers | {"token": "a", "action": "anyway"})
    assert page.history and "Read as" in page.text and "Not read" in page.text
    assert list(solved.values()) == [1, 1] and times_read(read, answers) == {1}


def test_a_marking_process_solves_ahead_and_previews_as_if_it_read_again(
    web, answers, counts, monkeypatch
):
    solved, read = counts
    monkeypatch.setattr(markers, "_solved", Solved())
    variant = web.site.shelf.sheet_for(web.students[0], "hw").variant
    markers._prepare(variant)
    marked = markers._mark(variant, answers, web.site.course.rules)
    assert list(solved.values()) == [1, 1] and times_read(read, answers) == {1}
    monkeypatch.setattr(readings, "_remembered", {})
    assert marked.previews == {typed: readings.preview(typed) for typed in marked.previews}


def test_a_marking_process_makes_no_preview_that_the_worker_has(web, answers, counts):
    sheet = web.site.shelf.sheet_for(web.students[0], "hw")
    path = home_of(web.site, web.students[0], "hw")
    web.client.post(f"{path}/preview", json={"label": "1.Q", "text": answers["1.Q"]})
    previewed = markers._previewed(web.site.shelf.problems(sheet), answers)
    marked = markers._mark(sheet.variant, answers, web.site.course.rules, previewed)
    assert previewed == {"1.Q"}
    assert {typed.text for typed in marked.previews} == set(answers.values()) - {answers["1.Q"]}
