"""Oversized answers are refused or marked, and large honest ones stay well inside the limits."""

from fractions import Fraction

import numpy as np
import pytest
from any_answer import assert_marked, every_field
from hypothesis import given, settings
from hypothesis import strategies as st
from oversized import EXPECTED, HEAVY, REFUSED, REPEATED, series, table

import eigensheet as es
from eigensheet.algebra import I, Matrix, diag, eye, typed
from eigensheet.grader import marking
from eigensheet.grader.reading import limits, reader

PIECES = [
    *"()[]{},;\n +-*/^±|'=<>.0129@ejk\\°∠²",
    *["sqrt(", "exp(", "sin", "log(", "0.500", "1.41", "1e-3", "eye(2)", "u(t)", "δ(t)", "none"],
]
FORMULAS = st.recursive(
    st.sampled_from(["0", "1", "2", "0.333", "1.50", "j", "pi", "e", "@"]),
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from(["sqrt", "exp", "sin", "log", "abs"]), inner)
    ),
    max_leaves=5,
)


@pytest.mark.parametrize("name", REFUSED)
@pytest.mark.slow
def test_answers_past_a_limit_are_refused(name):
    fields = every_field()
    for field in fields[list(REFUSED).index(name) % 3 :: 3]:
        mark = field.mark(field.filled(REFUSED[name]))
        assert mark.status == "invalid" and mark.message, field.label


@pytest.mark.parametrize("name", [*HEAVY, *REPEATED], ids=ascii)
@pytest.mark.slow
def test_heavy_answers_get_a_mark_and_never_full_points(name):
    fields, answers = every_field(), HEAVY | REPEATED
    for field in fields[list(answers).index(name) % 8 :: 8]:
        mark = field.mark(field.filled(answers[name]))
        is_truly_zero = mark.read_as == "0" and field.mark("0").score == 1
        assert mark.score < 1 or is_truly_zero, field.label


def test_a_check_that_runs_out_of_steps_is_left_for_the_instructor(monkeypatch):
    monkeypatch.setattr(marking, "CHECK_STEPS", 1)
    mark = es.compare("time", "exp(-t)/3", "0.333*exp(-t)")
    assert mark.status == "invalid" and mark.undecided


def test_the_limit_on_steps_falls_in_the_same_place_each_time():
    texts = [series(lambda n: f"sqrt(10^200+{n})", count) for count in range(20, 200, 30)]
    first, again = ([es.compare("number", "1", text) for text in texts] for _ in range(2))
    assert first == again
    assert first[0].status == "incorrect" and "steps" in first[-1].message


def test_parameters_in_both_polynomials_are_no_obstacle():
    mark = es.compare("rational", EXPECTED["rational"], HEAVY["parameters"].replace("@", "s"))
    assert mark.status == "incorrect"


@pytest.fixture
def half_the_budget(monkeypatch):
    monkeypatch.setattr(limits, "STEPS", limits.STEPS // 2)
    monkeypatch.setattr(reader, "_kept", {})
    monkeypatch.setattr(marking, "CHECK_STEPS", marking.CHECK_STEPS // 2)


def hidden(*blocks):
    """An 8 by 8 matrix with these blocks in its real Jordan form."""
    upper = eye(8) + Matrix.of(8, 8, lambda i, j: int(j == i + 1))
    return upper.T @ upper @ diag(*blocks) @ (upper.T @ upper).inv()


@pytest.mark.parametrize(("digits", "waves"), [(4, 0), (15, 0), (15, 4)])
@pytest.mark.slow
def test_a_printout_of_8_by_8_eigenvectors_is_marked(half_the_budget, digits, waves):
    A = hidden(*(Matrix([[-n, 2], [-2, -n]]) for n in range(waves)), *range(1, 9 - 2 * waves))
    problem = es.problem("jordan-form", given={"A": typed(A)})
    Q = np.linalg.eig(np.array(A.rows, dtype=float))[1]
    for matrix, status in ((Q, "correct"), (Q + np.eye(8) / 4, "incorrect")):
        text = np.array2string(matrix, precision=digits, floatmode="fixed", suppress_small=True)
        assert es.grade(problem, {"Q": text})["Q"].status == status


def test_a_rounded_4_by_4_matrix_of_modes_is_marked(half_the_budget):
    def modes(number):
        return table(
            lambda n: (
                f"{number(n + 1)}*exp(-t)*cos(2*t) + {number(n + 2)}*exp(-t)*sin(2*t)"
                f" - {number(n + 3)}*t*exp(-3*t)"
            ),
            4,
        )

    exact, rounded = modes(lambda n: f"({Fraction(n, 7)})"), modes(lambda n: f"{n / 7:.4f}")
    assert es.compare("matrix", exact, rounded).status == "correct"


def test_a_rounded_complex_table_with_a_scale_factor_is_marked(half_the_budget):
    exact = Matrix.of(8, 8, lambda i, j: Fraction(1000, 7) * (i + 1 + (j + 1) * I))
    rounded = table(lambda n: f"{(n // 8 + 1) / 7:.4f}+{(n % 8 + 1) / 7:.4f}j", 8)
    assert es.compare("matrix", typed(exact), f"1000*{rounded}").status == "correct"


@settings(max_examples=250, deadline=None, derandomize=True)
@given(
    st.text()
    | st.lists(st.sampled_from(PIECES)).map("".join)
    | FORMULAS
    | st.builds("[{}, {}; {}, {}]".format, *[FORMULAS] * 4),
    st.integers(0, 255),
)
def test_any_text_gets_a_mark_whose_reading_reads_back(text, choice):
    field = every_field()[choice % len(every_field())]
    assert_marked(field, field.filled(text))
