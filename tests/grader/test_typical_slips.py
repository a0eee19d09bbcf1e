"""Typical slips in every family get a message that says something about them."""

import random
import re
from functools import cache

import pytest

import eigensheet as es
from eigensheet.algebra import Interval, IntervalSet, Matrix, typed
from eigensheet.grader import ask, marking
from eigensheet.grader.values import entries, refilled

EMPTY = re.compile(
    r"This is not right\. (Go through|Check which eigenvalues a real gain).*"
    r"|This is not right, whatever.*|This does not have the property.*"
    r"|This is not the right (choice\.|range\..*|number\. Check what has to be counted[^.]*\.)"
    r"|The answer is not none\.|One of these values is wrong\.|Some values do not belong here\."
)


def slips(field, rng):
    """Each kind of slip that the field's key allows, by name."""
    key = field.key
    if field.kind.shape == "choice":
        yield from (("verdict", word) for word in field.kind.choices if word != key)
        return
    if key is None:
        return
    yield "none", None
    if isinstance(key, IntervalSet):
        first, *others = key.intervals
        low, high = (None if x is None else x + 1 for x in (first.low, first.high))
        yield "off by one", IntervalSet.of(Interval(low, high), *others, var=key.var)
        yield "sign", ~key
    elif items := list(entries(key)):
        k = rng.randrange(len(items))
        yield "sign", refilled(key, [-x for x in items])
        yield "factor", refilled(key, [x * 2 for x in items])
        yield "off by one", refilled(key, [x + int(i == k) for i, x in enumerate(items)])
        yield "one entry", refilled(key, [-x if i == k else x for i, x in enumerate(items)])
        if isinstance(key, Matrix):
            yield "transposed", key.T
        if field.kind.shape == "multiset":
            yield "dropped root", key[:k] + key[k + 1 :]
            yield "doubled root", (*key, key[k])


@cache
def marked_slips(seed=1):
    """One slip at a time, among right answers."""
    found = []
    for family in es.families():
        problem = es.problem(getattr(family, "id", family), seed=seed, level=1)
        rng, key = random.Random(seed), problem.key
        for field in problem.fields:
            for text in dict.fromkeys(typed(value) for _, value in slips(field, rng)):
                mark = es.grade(problem, key | {field.name: text})[field.name]
                if mark.status in ("incorrect", "partial"):
                    found.append((problem, field, text, mark))
    return found


@pytest.mark.parametrize("topics", ["state space", "classical and plants"])
def test_few_get_an_empty_message(topics):
    marks = [
        mark
        for problem, *_, mark in marked_slips()
        if bool(problem.family.source or problem.family.topic == "Classical control")
        == (topics != "state space")
    ]
    assert len(marks) > 200
    assert sum(bool(EMPTY.fullmatch(mark.message)) for mark in marks) < 0.1 * len(marks)


def test_no_message_holds_a_key():
    for problem, field, text, mark in marked_slips():
        key = problem.key[field.name]
        if len(key) > 8 and key not in text and field.kind.shape != "choice":
            assert not re.search(rf" {re.escape(key)}[.,]", mark.message), (problem, mark)


PAIR = {"A": "[2 -3; 4 -5]", "B": "[1; 1]"}
PLANT = {"A": "[0 1; -2 -3]", "B": "[0; 1]"}


@pytest.mark.parametrize(
    ("family", "given", "answers", "words"),
    [
        ("jordan-form", PAIR, {"eigenvectors": "[1; 1], [1; 2]"}, "v = [1; 2], Av = [-4; -6]"),
        ("jordan-form", PAIR, {"eigenvalues": "-1, 3"}, "λ = 3, det(λI − A) = 20"),
        ("controllability", PAIR, {"uncontrollable": "-1"}, "full rank 2"),
        ("controllability", PAIR, {"rank": "1", "controllable": "yes"}, "contradicts your rank"),
        ("controllability", PAIR, {"rank": "2", "controllable": "no"}, "at odds with your rank"),
        ("pole-placement", PLANT | {"poles": "-4, -5"}, {"K": "[1 1]"}, "s^2 + 4*s + 3"),
        ("lyapunov", {"A": PLANT["A"]}, {"P": "[1 0; 0 2]"}, "= [1 -3; -3 -11]"),
        ("matrix-exponential", {"A": "[0 1; 0 0]"}, {"expAt": "[1 2t; 0 1]"}, "[0 2; 0 0]"),
        ("realization", {"G": "1/(s + 2)"}, {"A": "-3", "B": "2", "C": "2"}, "4/(s + 3)"),
    ],
)
def test_the_answer_is_tested_in_front_of_the_student(family, given, answers, words):
    result = es.grade(es.problem(family, given=given), answers)
    assert words in result[list(answers)[-1]].message


def test_a_law_that_the_key_breaks_is_not_cited():
    field = ask.multiset("eigenvalues", [5, 6], "the eigenvalues of the closed loop")
    found = marking.mark([field], {"eigenvalues": "5, 7"}, givens={"A": Matrix([[1, 0], [0, 2]])})
    assert "det" not in found["eigenvalues"].message
