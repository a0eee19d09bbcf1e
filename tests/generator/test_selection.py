"""Any choice of a family's fields is marked fairly, or refused with what to add."""

import random
import re

import pytest

import eigensheet as es
from eigensheet.algebra import Matrix, typed
from eigensheet.generator.selection import Selection


def choices(problem, rng):
    """Each field alone and three other subsets, with the partners that a refusal names."""
    names = list(problem.key)
    subsets = [rng.sample(names, rng.randint(1, len(names))) for _ in range(3)]
    for ask in [[name] for name in names] + subsets:
        for _ in names:
            try:
                yield problem.choosing(Selection(tuple(ask)))
                break
            except es.ProblemError as error:
                ask += re.search(r"Add (.*) to 'ask'", str(error))[1].split(" and ")
        else:
            pytest.fail(f"The remedy for {ask} does not help.")


def slips(field, rng):
    """Wrong answers of the right kind."""
    yield "none"
    if isinstance(key := field.key, Matrix) and key.entries:
        rows = [list(row) for row in key.rows]
        rng.choice(rows)[rng.randrange(key.ncols)] += 1
        yield from map(typed, (Matrix(rows), key.T, -key))


@pytest.mark.slow
@pytest.mark.parametrize("family", es.families(), ids=lambda family: family.id)
def test_a_perfect_answer_earns_all_and_no_message_speaks_of_an_unasked_answer(family):
    rng = random.Random(family.id)
    for case in family.cases:
        whole = es.problem(family.id, 3, level=1, case=case)
        for problem in choices(whole, rng):
            key = problem.key
            assert es.grade(problem, key, points=10).points == pytest.approx(10)
            unasked = "|".join(name for name in whole.key if name not in key) or "(?!)"
            field = rng.choice(problem.fields)
            for slip in slips(field, rng):
                for mark in es.grade(problem, key | {field.name: slip}).values():
                    pattern = rf"\b([Yy]our|valid|with|choice of) ({unasked})\b"
                    assert not re.search(pattern, mark.message), (list(key), mark.message)


@pytest.mark.parametrize(
    ("family", "ask", "missing"),
    [
        ("jordan-form", ["J", "Bhat"], "Q"),
        ("kalman-decomposition", ["Chat"], "Q"),
        ("minimal-realization", ["A"], "B and C"),
        ("ode-realization", ["A", "B", "D"], "C"),
        ("output-feedback", ["Ac", "Bc", "Cc"], "Dc"),
        ("reduced-observer", ["Bbar"], "S"),
    ],
)
def test_a_field_that_depends_on_a_choice_needs_it(family, ask, missing):
    with pytest.raises(es.ProblemError, match=f"Add {missing} to 'ask'"):
        es.problem(family, level=1, ask=ask)


def test_any_right_answer_counts_without_its_unasked_partner():
    jordan = es.problem("jordan-form", given={"A": "[1 5; 0 2]"}, ask=["J"])
    marks = [
        es.grade(jordan, {"J": J})["J"].score for J in ("[1 0; 0 2]", "[2 0; 0 1]", "[1 5; 0 2]")
    ]
    assert marks == [1, 1, 0]
    assert jordan.fields[0].about == "the state matrix in Jordan form"
    given = {"G": "(s^2+5s+5)/(s^2+3s+2)"}
    triple = es.problem("minimal-realization", given=given, ask=["A", "B", "C"])
    modal = {"A": "[-1 0; 0 -2]", "B": "[1; 1]", "C": "[1 1]"}
    assert es.grade(triple, modal, points=6).points == pytest.approx(6)
    assert es.grade(triple, modal | {"C": "[1 2]"}, points=6).points < 6
