import re
from dataclasses import replace
from decimal import Decimal

import pytest
from pdfs import pages, past_margin, text

import eigensheet as es
from eigensheet.course.free_text import written
from eigensheet.typeset.documents import homework
from eigensheet.typeset.exams import exam, marking_key
from eigensheet.typeset.keys import key_of, shares
from eigensheet.typeset.pdf import write_batch
from eigensheet.typeset.sheets import Heading, Item, Sheet

HEADING = Heading(
    "Sample course", "Final", "AB12-CD34", version="B", due="16 September 2030", duration="3 hours"
)
JORDAN = es.problem("jordan-form", seed=1, level=1, case="defective")
PROOF = written("A proof", "Show that it holds.", "By induction.")


def test_exam_key_and_homework_as_printed(engine, tmp_path):
    odd = Sheet(HEADING, (Item(JORDAN, 12.5, 0.5), Item(PROOF, 7.5, 0.5)))
    even = replace(odd, items=(Item(JORDAN, 12.5, 1), Item(PROOF, 5, 0), Item(PROOF, 5, 0)))
    documents = [exam(odd), exam(even), marking_key(odd), homework(odd)]
    paths = [tmp_path / f"{k}.pdf" for k in range(4)]
    assert write_batch(list(zip(documents, paths, strict=True)), engine) == []

    cover, first, second, blank = printed = pages(paths[0])
    for words in ("Version B", "3 hours", "Name", "Student ID", "1 12.5", "2 7.5", "Total 20"):
        assert words in cover
    assert "Problem 1. Jordan form" in first
    assert "Problem 2. A proof" in second
    assert "left blank" in blank
    assert all("AB12-CD34" in page for page in printed)
    assert not re.search(r"1\.Q|answers\.txt|induction", " ".join(printed))

    _, _, continued, last = pages(paths[1])
    assert "Problem 1, continued" in continued
    assert "Problem 2" in last and "Problem 3" in last

    (key,) = pages(paths[2])
    assert "eigensheet check AB12-CD34 --answer" in key
    assert '--answer 1.Q="..."' in key
    assert "By induction." in key
    assert "Due 16 September 2030 · 20 points" in text(paths[3])


def test_the_room_does_not_tell_the_case():
    problems = [es.problem("jordan-form", seed=2, case=case) for case in JORDAN.family.cases]
    assert len({p.effort for p in problems}) > 1
    breaks = {exam(Sheet(HEADING, (Item(p, 10),))).body.count(r"\newpage") for p in problems}
    assert len(breaks) == 1
    assert exam(Sheet(HEADING, (Item(JORDAN, 10),))).body.count(r"\newpage") < breaks.pop()


@pytest.mark.parametrize("points", [0, 0.01, 1, 7.5, 10, 100 / 3, 2.675])
@pytest.mark.parametrize("weights", [[1], [1, 1, 1], [2, 2, 1, 3, 1, 1, 1], [0, 0.1, 0.7]])
def test_steps_add_up_to_the_printed_points(points, weights):
    printed = shares(points, weights)
    assert sum(map(Decimal, printed)) == Decimal(f"{points:.2f}")
    for share, weight in zip(printed, weights, strict=True):
        assert float(share) == pytest.approx(points * weight / sum(weights), abs=0.015)


def test_no_is_not_none():
    steps = {step.label: step for step in key_of(Item(JORDAN, 10), 1).steps}
    assert steps["1.diagonalizable"].beside == "no"


@pytest.mark.parametrize(
    ("family", "given", "free"),
    [
        ("stabilizing-feedback", {"A": "[0 1; 0 0]", "B": "[0; 1]"}, ["1.K"]),
        ("stabilizing-feedback", {"A": "[1 0; 0 2]", "B": "[0; 1]"}, []),
        ("internal-stability", {"A": "[1 0; 0 2]"}, ["1.eigenvectors"]),
        ("controllability", {"A": "[0 1; 0 0]", "B": "[0; 1]"}, []),
        ("realization", {"G": "1/(s+1)"}, ["1.A", "1.B", "1.C"]),
        (
            "discrete-steering",
            {"A": "[1 1; 0 1]", "B": "[0; 1]", "x0": "[0 0]", "x1": "[1 1]", "steps": "3"},
            ["1.u"],
        ),
    ],
)
def test_answers_that_are_not_unique_are_starred(family, given, free):
    starred = key_of(Item(es.problem(family, given=given), 10), 1).free
    assert [label for label in starred if label != "1.D"] == free


@pytest.mark.slow
def test_a_matrix_wider_than_the_page_is_given_entry_by_entry(engine, tmp_path):
    A = "[-1 2 1 1; -2 -1 1 2; 0 0 -3 1; 0 0 -1 -3]"
    sheet = Sheet(HEADING, (Item(es.problem("matrix-exponential", given={"A": A}), 10),))
    path = tmp_path / "key.pdf"
    assert write_batch([(marking_key(sheet), path)], engine) == []
    assert "entry (4, 4)" in text(path)
    assert past_margin(path) == []


@pytest.mark.slow
def test_every_family_fits_and_says_nothing_of_typing(engine, tmp_path):
    items = [
        Item(es.problem(family.id, seed=1, level=3, case=case), 10, 0)
        for family in es.families()
        for case in family.cases
    ]
    sheet = Sheet(HEADING, tuple(items))
    assert not re.findall(r"\b[Tt]yped?\b(?! of the loop).{30}|answerlabels", exam(sheet).body)
    path = tmp_path / "key.pdf"
    assert write_batch([(marking_key(sheet), path)], engine) == []
    assert past_margin(path) == []
