"""Regions of stability in up to three letters, against the roots that NumPy finds."""

import random
from fractions import Fraction

import numpy as np
import pytest

import eigensheet as es
from eigensheet.algebra import ProblemError, approx, sign, substitute
from eigensheet.algebra.regions import deciding
from eigensheet.algebra.regions.region import Comparison
from eigensheet.grader.reading.ranges import SIGNS
from eigensheet.typeset.rendering import render

QUARTIC = "s^4+4s^3+5s^2+(2+2*K1)*s+2*K3", "K1, K3"
CUBIC = "s^3 + a s^2 + b s + c", "a, b, c"
GAIN = "s^3 + 3s^2 + 2s + K", "K > 0"
LAG = "T s^3 + (1+T) s^2 + s + K", "K > 0, T > 0"
SIGNED = "a s^2 + b s + a", "a, b"
THIRD = "3s^3 + a s^2 + s + b", "a, b"
SQUARE = "s^3 + a s^2 + a s + b", "a, b > 0"
NEVER = "s^3 + a s^2 - a s + b", "a, b"
ALWAYS = "s^2 + R s + L", "R > 0, L > 0"
GAP = "s^2 + s + (g - 1)(g - 3)", "g"
ROOT = "s^3 + s^2 + 2s + K^2", "K > 0"
OTHERS = [
    ("(s + 1)^6 + K(s + a)", "K > 0, a > 0"),
    ("s^4 + 6s^3 + (11 + Kd) s^2 + (6 + Kp) s + Ki", "Kp, Ki, Kd"),
    ("s^3 + 2 zeta omega s^2 + omega^2 s + K omega^2", "K, 0 < zeta < 1, omega > 0"),
    ("s^3 + s^2/T + s + K/T", "K, T"),
    ("s^3 + a s^2 + a^2 s + a + 1", "a"),
    ("s^3 + sqrt(2) s^2 + a s + b", "a, b"),
    ("s^4 + a s^2 + b", "a, b"),
    ("a s^2 + s + 1", "a"),
    ("s^5 + 2s^4 + a s^3 + 3 s^2 + b s + c", "a, b, c"),
]


def posed(p, symbols):
    return es.problem("routh-parameter", given={"p": p, "symbols": symbols})


def holds(region, point):
    if isinstance(region, Comparison):
        try:
            gap = substitute(region.left, point) - substitute(region.right, point)
        except ZeroDivisionError:
            return False
        return sign(gap) in SIGNS[region.relation]
    join = all if region and region.word == "and" else any
    return join(holds(part, point) for part in (region.parts if region else ()))


def is_stable(problem, point):
    coefficients = [approx(substitute(c, point)).real for c in problem.values["p"].coefficients]
    return max(np.roots(coefficients[::-1]).real) < -1e-9


@pytest.mark.parametrize(
    "given", [QUARTIC, CUBIC, GAIN, LAG, SIGNED, SQUARE, NEVER, ALWAYS, GAP, *OTHERS]
)
def test_the_key_holds_where_the_roots_are_stable(given):
    problem, rng = posed(*given), random.Random(1)
    for _ in range(150):
        point = {x: Fraction(rng.randint(-200, 600) * 2 + 1, 202) for x in problem.letters.names}
        if all(c.holds(point) for c in problem.letters.conditions):
            assert holds(problem.fields[0].key, point) == is_stable(problem, point)
    assert problem.mark(problem.key)["range"].status == "correct"
    assert "Routh table" in render(problem, "solution")


@pytest.mark.parametrize(
    ("given", "answer", "status"),
    [
        (QUARTIC, "0 < K3 < (1 + K1)(9 - K1)/8", "correct"),
        (QUARTIC, "K_1 < 9, K_3 > 0, 2 + 2K_1 - 16K_3/(9 - K_1) > 0", "correct"),
        (QUARTIC, "K1 in (-1, 9) and 0 < K3 < 0.125(9 + 8K1 - K1^2)", "correct"),
        (QUARTIC, "K3 > 0, |K1 - 4| < sqrt(25 - 8K3)", "correct"),
        (QUARTIC, r"0 < K_{3} < \frac{(1+K_1)(9-K_1)}{8}", "correct"),
        (QUARTIC, "0<K3,0<9+8K1-K1^2-8K3", "correct"),
        (QUARTIC, "K3 > 0 and -1 < K1 < 9", "incorrect"),
        (QUARTIC, "K3 > 0, 2 + 2K1 - 16K3/(9 - K1) > 0", "incorrect"),
        (QUARTIC, "0 <= K3 <= (1 + K1)(9 - K1)/8", "partial"),
        (QUARTIC, "none", "incorrect"),
        (QUARTIC, "(0, 6)", "invalid"),
        (QUARTIC, "0 < K3 < exp(K1)", "invalid"),
        (CUBIC, "a, b, c > 0 and ab > c", "correct"),
        (CUBIC, "a>0,b>0,c>0,a*b>c", "correct"),
        (CUBIC, "a > 0; c > 0; (ab - c)/a > 0", "correct"),
        (CUBIC, "a > 0\nc > 0\nb > c/a", "correct"),
        (CUBIC, "0 < c/a < b and a > 0", "correct"),
        (CUBIC, "ab > c > 0", "incorrect"),
        (CUBIC, "a > 0, 0 < c < ab, a != 7/3", "incorrect"),
        (CUBIC, "a > 0, 0 < c < ab, 1/(a - 2)^2 > 0", "incorrect"),
        (GAIN, "K < 6", "correct"),
        (GAIN, "(0, 6)", "correct"),
        (GAIN, "K(6 - K) > 0", "correct"),
        (GAIN, "K < 5.50", "incorrect"),
        (LAG, "K < 1 + 1/T", "correct"),
        (LAG, "KT < T + 1", "correct"),
        (SIGNED, "ab > 0", "correct"),
        (SIGNED, "a > 0, b > 0 or a < 0, b < 0", "correct"),
        (SIGNED, "(a > 0, b > 0) or (a < 0, b < 0)", "correct"),
        (SIGNED, "a > 0, b > 0", "incorrect"),
        (THIRD, "0 < b < 0.333a", "correct"),
        (THIRD, "0 < b < 0.3a", "incorrect"),
        (THIRD, "0 < b < 0.667a", "incorrect"),
        (SQUARE, "a > sqrt(b)", "correct"),
        (NEVER, "none", "correct"),
        (NEVER, "a > 0, b > 0, -a^2 > b", "correct"),
        (NEVER, "a > 0", "incorrect"),
        (ALWAYS, "always", "correct"),
        (GAP, "g < 1, g > 3", "correct"),
        (GAP, "G < 1 or G > 3", "correct"),
        (ROOT, "K < 1.414", "correct"),
        (ROOT, "K < 1.42", "incorrect"),
        (QUARTIC, "0 < K3 < (1 + K1)(9 - K1)/8 for -1 < K1 < 9", "correct"),
        (QUARTIC, "0 < K3 < (1 + K1)(9 - K1)/8, with K1 > 5", "incorrect"),
        (CUBIC, "a > 0, 0 < c < ab (only when a > b)", "invalid"),
        (CUBIC, "a > 0, c > 0, b > max(0, c/a)", "correct"),
        (CUBIC, "min(a, c, ab - c) > 0", "correct"),
        (CUBIC, "max(a, c, ab - c) > 0", "incorrect"),
        (GAP, "g > 3", "incorrect"),
    ],
)
@pytest.mark.slow
def test_any_equivalent_inequalities_are_right(given, answer, status):
    mark = posed(*given).mark({"range": answer})["range"]
    assert mark.status == status, mark


@pytest.mark.parametrize("answer", ["K1 > 0, 0 < K3 < 4", "0 < K3 < 1, 2 < K1 < 3"])
def test_the_point_in_the_message_is_one_that_the_answer_gets_wrong(answer):
    problem = posed(*QUARTIC)
    message = problem.mark({"range": answer})["range"].message
    pairs = (part.split(" = ") for part in message.split(" at ")[1].split(", ")[:2])
    point = {name: Fraction(value) for name, value in pairs}
    assert is_stable(problem, point) == ("fail at" in message)


def test_past_the_limit_on_steps_a_person_decides(monkeypatch):
    problem = posed(*QUARTIC)
    monkeypatch.setattr(deciding, "STEPS", 5)
    assert problem.mark({"range": "K3 > 0, |K1 - 4| < sqrt(25 - 8K3)"})["range"].undecided


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (("a s^3 + b s^2 + c s + d", "a, b, c, d"), "at most 3"),
        (("s^2 + a s + k", "a"), "add that to symbols"),
        (("s^2 + exp(a) s + b", "a, b"), "polynomial in the symbols"),
    ],
)
def test_what_cannot_be_posed_is_refused(given, reason):
    with pytest.raises(ProblemError, match=reason):
        posed(*given)
