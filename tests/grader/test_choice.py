"""Multiple choice: how letters are read, and what ticks earn."""

from itertools import combinations

import pytest

from eigensheet.algebra import ProblemError
from eigensheet.grader import ask
from eigensheet.grader.marking import mark


def marked(key, text, size=4):
    return mark([ask.choice("pick", key, "the choice", size)], {"pick": text})["pick"]


@pytest.mark.parametrize(
    "text",
    [
        *("b", "B", "B)", "(b)", "b.", "[B]", "option b", "Answer: B", "The answer is (b)."),
        *("b because A is Hurwitz", "B, since (A, C) is observable", "b (it has a pole at 1)"),
        *("b) the system is stable", "B. It is stable", "b, a stable system", "b, not c"),
        *("b is correct", "**B**", r"\text{b}", "b  # from the notes", "b, A is stable"),
    ],
)
def test_one_letter_is_read_as_people_write_it(text):
    found = marked(2, text)
    assert found.status == "correct"
    assert marked(2, found.read_as).status == "correct"
    assert marked(1, text).status == "incorrect"


@pytest.mark.parametrize(
    "text",
    [
        *("a, c", "a and c", "ac", "CA", "c a", "(a), (c)", "A) C)", "[a, c]", "a & c", "a;c"),
        *("a (stable), c (observable)", "both a and c", "a, c because rank = 2", "a\nc"),
        *("a and c are correct", "{'a', 'c'}", "a, and c."),
    ],
)
def test_several_letters_are_read_as_people_write_them(text):
    assert marked([1, 3], text).status == "correct"


@pytest.mark.parametrize("key", [2, [2, 3]])
@pytest.mark.parametrize(
    "text",
    [
        *("b or c", "b?", "not b", "e", "b, e", "2", "bad", "b, maybe c", "b/c", "b-d", "b to d"),
        *("b because it is stable, c because it is minimal", "b) stable\nc) minimal"),
        *("a stable system", "b, and also c", "b (c too)", "b as well as c", "all except a"),
        *("b, c is true", "b (or c)", "b is false"),
    ],
)
def test_what_may_mean_other_letters_is_not_marked(key, text):
    assert marked(key, text).status == "invalid"


def test_two_letters_are_no_answer_where_one_is_right():
    assert marked("b", "a, b").status == "invalid"


@pytest.mark.parametrize("right", ["a", "ac", "abd", "abde"])
def test_ticking_everything_or_at_random_gains_nothing_over_knowing(right):
    ticks = [set(x) for n in range(1, 6) for x in combinations("abcde", n)]
    score = {frozenset(x): marked(list(right), ", ".join(x), 5).score for x in ticks}
    assert score[frozenset("abcde")] == 0
    assert [set(x) for x in score if score[x] == 1] == [set(right)]
    for ticked in score:
        for more in set("abcde") - ticked:
            gain = score[ticked | {more}] - score[ticked]
            assert gain >= 0 if more in right else gain <= 0


def test_half_of_the_right_choices_earn_half():
    assert (marked([1, 3], "a").status, marked([1, 3], "a").score) == ("partial", 0.5)
    assert marked([], "none of them").status == "correct"
    assert marked([1], "none").score == marked([], "a").score == 0


@pytest.mark.parametrize(("key", "size"), [(0, 4), (5, 4), ("e", 4), (1, 1), (1, 27)])
def test_a_key_that_is_no_choice_is_refused(key, size):
    with pytest.raises(ProblemError, match="pick"):
        ask.choice("pick", key, "the choice", size)
