"""Designs, units, mistakes, cases and words that depend on the numbers."""

import pytest

import eigensheet as es

SPRING = """
hidden = { a = "1..3", w = "0..2" }
draw = { d = "= 2*a", k = "= a^2 + w^2" }
levels = { 3 = { a = [7] } }
cases = { swinging = "d^2 < 4*k", creeping = "d^2 >= 4*k" }
must."k must be positive" = "k > 0"
let = { total = "damper + kd" }
[[part]]
name = "damper"
text = "Find the damping."
answer = "d"
unit = "V"
mistakes = [{ name = "halved", answer = "d/2", hint = "Double it." }]
[[part]]
name = "kd"
text = "Design."
answer = "5 - damper"
must."there is enough" = "total >= 13/3"
must."there is not too much" = "1/(6 - total) > 0"
[[part]]
name = "twice"
text = "Double the total."
answer = "2*total"
[[part]]
name = "motion"
text = "How does it move?"
choices = ["It swings", "It creeps"]
answer = ["damper^2 < 4*k", "damper^2 >= 4*k"]
shuffle = false
"""
GIVEN = {"d": 2, "k": 2}


@pytest.mark.parametrize(
    ("answers", "statuses"),
    [
        ({"kd": "3.5", "twice": "11"}, "correct correct"),
        ({"kd": "3.02", "twice": "10.04"}, "correct correct"),
        ({"kd": "3.5", "twice": "10"}, "correct incorrect"),
        ({"kd": "2.33"}, "correct"),
        ({"kd": "2.3"}, "incorrect"),
        ({"kd": "4"}, "incorrect"),
        ({"kd": "none"}, "incorrect"),
        ({"damper": "4", "kd": "1.5", "motion": "b"}, "incorrect carried carried"),
        ({"damper": "4", "kd": "3", "motion": "a"}, "incorrect correct correct"),
        ({"damper": "2 V"}, "correct"),
        ({"damper": "2000 mV"}, "correct"),
        ({"damper": "2 mV"}, "incorrect"),
        ({"damper": "2 A"}, "invalid"),
    ],
)
def test_marks(own, answers, statuses):
    result = es.grade(own(SPRING, None, given=GIVEN), answers)
    assert [result[name].status for name in answers] == statuses.split()


def test_a_miss_is_told_what_fails_and_by_how_much(own):
    result = es.grade(own(SPRING, None, given=GIVEN), {"damper": "1", "kd": "2"})
    assert (result["damper"].mistake, result["damper"].message) == ("halved", "Double it.")
    assert "there is enough" in result["kd"].message
    assert "off by 0.333" in result["kd"].message


@pytest.mark.parametrize(
    ("answers", "is_shown"),
    [
        ({"damper": "7"}, True),
        ({"damper": "none"}, True),
        ({"motion": "b"}, True),
        ({"damper": "2"}, False),
        ({"damper": "1"}, False),
        ({"damper": "2 +"}, False),
    ],
)
def test_a_hint_is_for_wrong_answers_with_no_known_mistake(own, answers, is_shown):
    text = SPRING
    for name in ("damper", "motion"):
        text = text.replace(f'name = "{name}"', f'name = "{name}"\nhint = "Look at d."')
    (name,) = answers
    message = es.grade(own(text, None, given=GIVEN), answers)[name].message
    assert message.endswith("Look at d.") == is_shown


def test_levels_and_cases(own):
    swinging = own(SPRING, level=3, case="swinging")
    assert (swinging.givens["d"], swinging.key["motion"]) == ("14", "a")
    assert own(SPRING, level=3, case="creeping").givens == {"d": "14", "k": "49"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"k > 0"', '"k > 5"', "k must be positive"),
        ("5 - damper", "1", "does not meet `there is enough`"),
        ("3 = {", "4 = {", "the levels are 1, 2 and 3"),
        (', hint = "Double it."', "", "give each mistake"),
        ("Design.", "<< if k > 0 >>Design.", "never closed"),
        ("Design.", "<< plot ramp: 1/s >>", "ramp"),
        ("damper^2 >= 4*k", "k > 0", "Exactly one"),
    ],
)
def test_an_author_is_told_the_line(own, old, new, message):
    with pytest.raises(es.ProblemError, match=rf"(?s)line \d+.*{message}"):
        own(SPRING.replace(old, new), None, given=GIVEN)


def test_a_rounded_number_is_drawn_as_a_number(own):
    draw = 'draw = { a = [5], b = [7], kp = "= rounded(a*b/(a + b), 1)" }'
    problem = own(f'{draw}\n[[part]]\nname = "x"\ntext = "Double it."\nanswer = "2*kp"')
    assert problem.givens["kp"] == "3"


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("rounded_down(1639, 3)", "1630"),
        ("rounded_up(1631, 3)", "1640"),
        ("rounded_down(-1631, 3)", "-1640"),
        ("10*rounded_down(0.3, 3)", "3"),
        ("10*rounded_up(0.1, 3)", "1"),
    ],
)
def test_a_limit_is_rounded_toward_its_safe_side(own, formula, expected):
    draw = f'draw = {{ a = [5], kp = "= {formula}" }}'
    problem = own(f'{draw}\n[[part]]\nname = "x"\ntext = "Double it."\nanswer = "2*kp"')
    assert problem.givens["kp"] == expected
