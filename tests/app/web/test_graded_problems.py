"""The guard on practice, against the sheets that a class is really issued."""

import threading

import pytest

import eigensheet as es
from eigensheet.sheets import issuing
from eigensheet.web import foresight
from eigensheet.web.graded_problems import GradedProblems
from eigensheet.web.store import tables

PROBLEMS = """
[[problem]]
family = "jordan-form"
level = 1
ask = ["eigenvalues"]

[[problem]]
pool = ["controllability", "observability", "jordan-form"]

[[problem]]
family = "controllability"
level = 1
case = "controllable"
"""


def enrol(web, count, problems=PROBLEMS):
    rows = "".join(f"S{number},Sample {number}\n" for number in range(count))
    (web.course / "roster.csv").write_text(f"id,name\n{rows}")
    web.configure("", problems)
    return web.site.shelf.contents


def issued(contents):
    for student in contents.roster:
        yield from issuing.issue(contents.assignments["hw"], issuing.Order(student.id, student))[1]


@pytest.fixture
def draws_made(monkeypatch):
    made, real = [], issuing.unrepeated
    monkeypatch.setattr(issuing, "unrepeated", lambda *given: made.append(given) or real(*given))
    return made


def test_every_problem_of_a_class_is_held_by_a_guard_that_knows_nothing_yet(web):
    contents = enrol(web, 10)
    for problem in issued(contents):
        with web.site.db.transaction() as tx:
            tx.execute(tables.foreseen.delete())
        assert GradedProblems(contents, web.site.db).holds(problem)


def test_a_first_visit_draws_only_what_could_be_the_problem_and_only_once(web, draws_made):
    enrol(web, 30, '[[problem]]\nfamily = "jordan-form"\nlevel = 1')
    problem = es.problem("jordan-form", seed=5, level=1)
    web.site.shelf.is_graded(problem)
    assert 0 < len(draws_made) < 20
    draws_made.clear()
    web.restart()
    web.site.shelf.is_graded(problem)
    assert not web.site.shelf.is_graded(es.problem("jordan-form", seed=5, level=3))
    assert not draws_made


@pytest.mark.slow
def test_a_class_that_was_drawn_ahead_needs_no_draw(any_database, draws_made):
    contents, db = enrol(any_database, 6), any_database.site.db
    problems = list(issued(contents))
    foresight.fill(contents, db, threading.Event())
    draws_made.clear()
    assert all(map(GradedProblems(contents, db).holds, problems))
    assert not draws_made


def test_nothing_is_drawn_ahead_while_the_worker_is_busy(web, monkeypatch):
    contents, stopped, looks = enrol(web, 6), threading.Event(), []

    def is_busy():
        looks.append(True)
        if len(looks) == 3:
            stopped.set()
        return True

    monkeypatch.setattr(foresight, "_SECONDS_OF_A_PAUSE", 0)
    monkeypatch.setattr(foresight, "draws", lambda *arguments: pytest.fail("It drew."))
    foresight.fill(contents, web.site.db, stopped, is_busy)
    assert stopped.is_set()
