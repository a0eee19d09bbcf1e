import pytest

from eigensheet.grader.answer_file import read_answers

FIELDS = [["K", "poles"]]
PROMPTS = {(1, "K"): "The gain, as a row.", (1, "poles"): "The poles of the closed loop."}


def read(text):
    return read_answers(text, FIELDS, prompts=PROMPTS, signature="Ada Sample s1")


@pytest.mark.parametrize(
    "ending",
    [
        "\n\nBest regards,\nAda Sample",
        "\nada",
        "\n\nBo van Sample",
        "\n- Ada",
        "\nSent from my iPhone",
        "\n-- \nAda Sample\nStudent ID: 1234567\nada@example.edu\n+44 20 7946 0000",
        "\n\nViele Grüße\nAda",
        "\n\nPlease let me know if anything is missing.\nThanks!",
        ". Thanks, Ada",
        "  % by hand",
        "; % by hand\n%% Next\nclear; clc",
        " // by hand",
        "\n%{\n3\n%}",
    ],
)
def test_an_ending_is_left_out(ending):
    answers = read(f"Hi, 1.poles = -1, -2{ending}")
    assert answers.by_problem == ({"poles": "-1, -2"},)
    assert (answers.unsettled, answers.notes) == ({}, ())


@pytest.mark.parametrize(
    "value",
    [
        "-1,\n\n-2",
        "-1\n\nand -2",
        "1\n--\n2",
        "yes\n\nNot Stable",
        "-1\n\ntwice",
        "2*%i - %pi",
        "1//2",
        "1 // 2",
        "16.3 %",
        "-1\nactually -2",
    ],
)
def test_a_continued_answer_is_kept(value):
    assert read(f"1.poles = {value}\n\nCheers\nAda").by_problem == ({"poles": value},)


@pytest.mark.parametrize(
    ("rest", "name"),
    [
        ("Thanks\nAda\nP.S. I meant -3", "poles"),
        ("Thanks\nP.S. 1.K = [3 1]", "K"),
        ("Ada\n-2", "poles"),
        ("%%\n-2", "poles"),
    ],
)
def test_a_possible_correction_waits_for_a_person(rest, name):
    answers = read(f"1.K = [1 1]\n1.poles = -1\n{rest}")
    assert list(answers.unsettled) == [(1, name)]
    assert rest.splitlines()[-1] in answers.unsettled[1, name]


@pytest.mark.parametrize(
    "rest", ["Bo", "\nsee the scan", "Thanks\nP.S. it was hard", "Thanks\nit is unstable, I think"]
)
def test_doubtful_words_are_quoted(rest):
    answers = read(f"1.poles = -1\n{rest}")
    assert answers.by_problem == ({"poles": "-1"},)
    assert rest.splitlines()[-1] in answers.notes[0]


@pytest.mark.parametrize(
    "text", ["# The gain, as a row. [3 1]\n1.K =", "% 1.K = [3 1]", "1.K = # [3 1]"]
)
def test_an_answer_in_a_comment_gets_a_hint(text):
    assert "[3 1]" in read(text).unsettled[1, "K"]


def test_a_wrapped_prompt_is_no_answer():
    answers = read("1.K = [1 ...\n 2];\n# The poles of the\nclosed loop.\n1.poles =")
    assert (answers.by_problem, answers.unsettled) == (({"K": "[1 2]"},), {})


def test_words_keep_their_percent_signs_and_thanks():
    words = "It falls % by % half.\n\nThanks to Lyapunov."
    assert read_answers(f"1.K = {words}", FIELDS, prose=[1]).by_problem == ({"K": words},)
