"""Keys with letters, given numbers, against the same family posed with those numbers."""

import re

import pytest

import eigensheet as es
from eigensheet.algebra import ProblemError
from eigensheet.typeset.rendering import render

IO = {"B": "[0; 1]", "C": "[1 0]"}
STEERING = {"A": "[1 a; 0 1]", "B": "[a^2/2; a]", "x0": "[b, 0]", "x1": "[0, 0]", "steps": "2"}
CASES = [
    ("internal-stability", "a > 0, b > 0", {"A": "[-a, 1; 0, -b]"}, []),
    ("internal-stability", "a > 0", {"A": "[0, a; -a, 0]"}, []),
    ("internal-stability", "a > 0, b", {"A": "[a, 1; 0, b]"}, []),
    ("internal-stability", "a > 0, b > 0", {"A": "[0, 1; -a, -b]"}, []),
    ("internal-stability", "a", {"A": "[0, a; 0, 0]"}, ["internal"]),
    ("external-stability", "a > 0, b > 0", {"A": "[0, 1; -a, -b]", **IO}, []),
    ("external-stability", "a > 0", {"A": "[0, a; -a, 0]", **IO}, []),
    ("external-stability", "a", {"A": "[-1, a; 0, 1]", **IO}, ["bibo"]),
    ("external-stability", "a", {"A": "[a, 1; 0, -1]", **IO}, ["internal", "bibo"]),
    ("lyapunov", "a > 0, b > 0", {"A": "[0, 1; -a, -b]"}, []),
    ("lyapunov", "a > 0", {"A": "[a, 1; 0, -1]"}, []),
    ("lyapunov", "a", {"A": "[a, 1; 0, -1]"}, ["stable"]),
    ("routh", "0 < a < 4", {"p": "s^3 + 4s^2 + s + a"}, []),
    ("routh", "a", {"p": "s^3 - s^2 + a*s + 1"}, ["unstable_roots"]),
    ("routh", "a, b", {"p": "s^4 + a*s^3 + b*s^2 + s + 1"}, ["stable", "unstable_roots"]),
    ("kharitonov", "a > 0", {"lower": "[1, 1, a]", "upper": "[2, 2, a + 1]"}, []),
    ("kharitonov", "a > 1", {"lower": "[1, 1, 2, 1]", "upper": "[a, 2, 3, 1]"}, ["stable"]),
    ("discrete-bibo", "0 < a < 4", {"A": "[a/4, 1; 0, 1/3]", **IO}, []),
    ("discrete-bibo", "a > 1", {"A": "[a, 1; 0, 1/3]", **IO}, []),
    ("discrete-bibo", "a", {"A": "[a, 1; 0, 1/3]", **IO}, ["bibo"]),
    ("discrete-controllability", "a", {"A": "[a, 1; 0, 1]", **IO}, []),
    ("discrete-controllability", "a", {"A": "[a, 0; 0, 1]", **IO}, ["to_origin"]),
    ("discrete-steering", "a > 0, b", STEERING, []),
    ("ltv-controllability", "a > 0", {"A": "[0, a*t; 0, 1]", "B": "[0; 1]"}, []),
    ("ltv-controllability", "a", {"A": "[0, a*t; 0, 1]", "B": "[0; 1]"}, ["controllable"]),
    ("ltv-observability", "a", {"A": "[a*t, 0; 0, 1]", "C": "[0 1]"}, []),
]


def with_numbers(texts):
    numbers = {"a": "(2)", "b": "(3)"}
    return {name: re.sub(r"\b[ab]\b", lambda m: numbers[m[0]], x) for name, x in texts.items()}


@pytest.mark.parametrize(("family", "symbols", "given", "open_"), CASES)
def test_a_key_with_letters_is_right_for_numbers(family, symbols, given, open_):
    numeric = es.problem(family, given=with_numbers(given))
    given = {**given, "symbols": symbols}
    asked = [name for name in numeric.key if name not in open_]
    problem = es.problem(family, given=given, ask=asked)
    for name in open_:
        with pytest.raises(ProblemError, match=f"The answer to {name} depends"):
            es.problem(family, given=given, ask=[name])
    for marks in (problem.mark(problem.key), numeric.mark(with_numbers(problem.key))):
        assert {name: marks[name].status for name in asked} == dict.fromkeys(asked, "correct")
    for name in asked:
        alone = es.problem(family, given=given, ask=[name])
        assert "real parameter" in render(alone, "problem")
        assert render(alone, "solution").strip()
