"""The given `symbols`: reading it, and what arithmetic makes of it."""

import pickle

import pytest

import eigensheet as es
from eigensheet.algebra import Depends, Poly, assuming, roots, sign, stability
from eigensheet.generator.letters import read_letters, write_letters
from eigensheet.grader.kinds import MATRIX, NUMBER, POLYNOMIAL
from eigensheet.grader.reading import read_value
from eigensheet.typeset.rendering import render


@pytest.mark.parametrize("text", ["a, b", "b, a > 0", "0 < ζ < 1; ω_n > 0", "K1 ≠ 2, Kp >= K1"])
def test_letters_are_read_back(text):
    letters = read_letters(text)
    assert read_letters(write_letters(letters)) == letters


@pytest.mark.parametrize(
    ("text", "words"),
    [
        *((name, "already stands for") for name in ("e", "j", "s", "t > 0", "I", "x1", "sin")),
        ("mass", "not a letter"),
        ("a = 2", "neither a letter nor an inequality"),
        ("a > 1, a < 0", "no values"),
        ("a, b, c, d, f, g, h, k, l", "limit is 8"),
    ],
)
def test_bad_letters_are_refused(text, words):
    with pytest.raises(es.ProblemError, match=words):
        read_letters(text)


@pytest.mark.parametrize(
    ("symbols", "text", "wanted"),
    [
        ("a", "a^2 + 1", 1),
        ("a", "a^2", None),
        ("a != 0", "-a^2", -1),
        ("a >= 0", "a", None),
        ("a > 2, b < 0", "(a - 1)/b", -1),
        ("a > 2", "a - 3", None),
        ("0 < a < 1", "a^2 - a", -1),
        ("a > b", "2b - 2a", -1),
        ("T > 0", "exp(-T) - 1", -1),
        ("a", "sqrt(a)", None),
        ("a > 0, b > 0", "a - b", None),
    ],
)
def test_a_sign_is_proved_or_depends(symbols, text, wanted):
    with assuming(read_letters(symbols)):
        x = read_value(text, NUMBER)
        if wanted is None:
            with pytest.raises(Depends):
                sign(x)
        else:
            assert sign(x) == wanted


@pytest.mark.parametrize("text", ["(s-a)^2 + b^2", "s^2 + a s + b", "(s^2 - a^2)(s + b)^2"])
def test_roots_multiply_back(text):
    with assuming(read_letters("a, b")):
        p = read_value(text, POLYNOMIAL)
        assert Poly.from_roots(roots(p)) == p


def test_verdicts_hold_for_all_values():
    with assuming(read_letters("a, c > 0, k > 0")):
        assert stability(read_value("[0, 1; -k, -c]", MATRIX)) == "asymptotically stable"
        assert stability(read_value("[a, 0; 0, k]", MATRIX)) == "unstable"
        assert read_value("[a, 1; 0, 0]", MATRIX).sure_rank() == 1
        for verdict in (stability, lambda M: M.sure_rank()):
            with pytest.raises(Depends):
                verdict(read_value("[0, a; 0, 0]", MATRIX))


def test_what_is_assumed_is_stated_and_every_letter_is_admitted():
    given = {"A": "[gamma, 1; 0, 2]", "symbols": "gamma, d > 0"}
    problem = pickle.loads(pickle.dumps(es.problem("matrix-exponential", given=given)))
    assert all(r"\gamma \neq 2" in render(problem, block) for block in ("problem", "solution"))
    assert es.grade(problem, {"eigenvalues": "γ, 2"})["eigenvalues"].status == "correct"
    assert es.grade(problem, {"eigenvalues": "d, 3"})["eigenvalues"].status == "incorrect"


def test_too_much_work_is_refused():
    rows = (", ".join(f"{'abcdfghk'[(i * j + j) % 8]} + {i}" for j in range(8)) for i in range(8))
    given = {"A": f"[{'; '.join(rows)}]", "symbols": "a, b, c, d, f, g, h, k"}
    with pytest.raises(es.ProblemError, match="limit on work"):
        es.problem("matrix-exponential", given=given)
