"""What the feedback shows of a problem and its answers."""

import pytest

import eigensheet as es
from eigensheet.typeset.documents import feedback
from eigensheet.typeset.sheets import Feedback, Heading, Item, Sheet


def body(answers, **options):
    problem = es.problem("matrix-exponential", given={"A": "[317 0; 0 2]"})
    sheet = Sheet(Heading(course="Sample", title="Sample", code="SAMPLE"), (Item(problem, 10),))
    return feedback(Feedback(sheet, (es.grade(problem, answers),), (answers,), **options)).body


@pytest.mark.parametrize("shown", [False, True])
def test_the_question_is_always_there_and_the_key_only_on_request(shown):
    question, answers = body({"eigenvalues": "1/7, 2"}, shows_answers=shown).split("Your answers")
    assert "317" in question and r"frac{1}{7}" in answers
    assert ("317" in answers) == shown


def test_what_was_left_out_of_an_answer_is_still_said():
    assert "left out" in body({"eigenvalues": "1, 2 because A is diagonal"})
