"""Exercises as a lecturer writes them, and parts that build on irrational answers."""

from pathlib import Path

import control
import numpy as np
import pytest

import eigensheet as es
from eigensheet.typeset.rendering import render

SAMPLES = Path(__file__).parent / "samples"
REGULATOR = """
let = { A = "%s", B = "%s", Qx = "%s", R = "1" }
[[part]]
family = "lqr"
ask = ["K"]
[[part]]
name = "Acl"
text = "Closed loop?"
answer = "A - B*K"
[[part]]
name = "modes"
text = "Its eigenvalues?"
answer = "eig(Acl)"
[[part]]
family = "lyapunov"
given = { A = "A - B*K", N = "Qx" }
ask = ["P"]
[[part]]
family = "internal-stability"
given = { A = "A - B*K" }
ask = ["eigenvalues"]
"""
SURDS = [[0, 1], [0, -1]], [[0], [1]], [[2, 0], [0, 1]]
COMPUTED = [[0, 1, 0], [0, 0, 1], [-1, -3, -1]], [[0], [0], [1]], np.eye(3, dtype=int).tolist()


def statuses(problem, **answers):
    marks = es.grade(problem, answers)
    return [marks[name].status for name in answers]


def test_a_wrong_linearization_is_followed(own):
    problem = own((SAMPLES / "oscillator.toml").read_text(), None, given={"mu": 1, "k": 3})
    slip = {"A": "[0 1; -3 -1]", "modes": "-0.5 ± 1.658j", "verdict": "asymptotically stable"}
    assert statuses(problem, **slip) == ["incorrect", "carried", "carried"]


def test_the_identity_takes_its_size_in_a_lyapunov_equation(own):
    problem = own((SAMPLES / "stabilize.toml").read_text(), None, given={"a": 1, "b": 3, "c": 2})
    P = control.lyap(np.array([[1, -3], [2, -4]]).T, np.eye(2))
    assert statuses(problem, K="[0 4]", P=str(P.round(6).tolist())) == ["correct"] * 2


def test_a_misspelt_answer_is_named(own):
    text = (SAMPLES / "oscillator.toml").read_text().replace('answer = "eig', 'anwser = "eig')
    with pytest.raises(es.EigensheetError, match=r"line 20.*Did you mean 'answer'"):
        own(text)


def worked(A, B, Q, K, digits):
    def text(M):
        rows = (", ".join(f"{x:.{digits}g}" for x in row) for row in np.atleast_2d(M))
        return f"[{'; '.join(rows)}]"

    closed = A - B @ K
    modes = text(np.linalg.eigvals(closed))
    P = control.lyap(closed.T, Q)
    return {"K": text(K), "Acl": text(closed), "modes": modes, "P": text(P), "eigenvalues": modes}


@pytest.mark.parametrize("plant", [SURDS, COMPUTED])
def test_later_parts_build_on_an_irrational_gain(own, plant):
    problem = own(REGULATOR % plant)
    A, B, Q = map(np.array, plant)
    K = control.lqr(A, B, Q, 1)[0]
    for digits in (4, 9, 15):
        assert statuses(problem, **worked(A, B, Q, K, digits)) == ["correct"] * 5, digits
    slip = worked(A, B, Q, (K + 1).round(1), 5)
    assert statuses(problem, **slip) == ["incorrect", *["carried"] * 4]
    right_gain = {**slip, "K": worked(A, B, Q, K, 5)["K"]}
    assert {"correct", "carried"}.isdisjoint(statuses(problem, **right_gain)[1::2])


def test_poles_in_letters_may_be_complex(own):
    given = {"A": "[0 1; 0 -1]", "B": "[0; 1]", "Qx": "[q^2 0; 0 0]", "R": "1"}
    names = ", ".join(f'{name} = "{text}"' for name, text in given.items())
    problem = own(f'symbols = "q > 0"\n[[part]]\nfamily = "lqr"\ngiven = {{ {names} }}')
    alone = es.problem("lqr", given={**given, "symbols": "q > 0"})
    assert problem.solution.assumed == alone.solution.assumed


def test_a_closed_form_is_right_for_a_key_in_decimals(own):
    problem = own(REGULATOR % SURDS)
    modes = "-sqrt(2 + 2sqrt(2))/2 ± j sqrt(2sqrt(2) - 2)/2"
    assert statuses(problem, modes=modes) == ["correct"]
    assert statuses(problem, modes="-1.09 ± 0.46j") != ["correct"]


def test_parts_on_a_computed_gain_are_printed_without_it(own):
    text = render(own(REGULATOR % COMPUTED), "problem")
    assert "from part (a)" in text
    assert "4142" not in text


def test_another_code_page_is_not_read_as_western(course):
    def saved(title, encoding):
        text = f'title = "{title}"\n[[part]]\ntext = "Why?"'
        (course / "families" / "saved.toml").write_bytes(text.encode(encoding))
        es.use_course(course)
        return es.problem("saved").family.title

    assert saved("Größe “é”", "cp1252") == "Größe “é”"
    with pytest.raises(es.EigensheetError, match=r"line 1.*UTF-8"):
        saved("Маятник", "cp1251")
