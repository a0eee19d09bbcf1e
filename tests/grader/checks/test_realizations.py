import control
import numpy as np
import pytest
from marking_tools import PRINTERS, all_correct, array, statuses

from eigensheet.algebra import realize
from eigensheet.grader import ask, kinds
from eigensheet.grader.marking import mark
from eigensheet.grader.reading import read_value

MIMO = "[(s^2+4*s+2)/(s^2+2*s), 3/(s+2); 0, 2*s^2/(s^2-4)]"
SISO = "(s + 3)/(s^2 + 3s + 2) + 1"
OBSERVER = {"A": "[0 -2; 1 -3]", "B": "[3; 1]", "C": "[0 1]"}


def fields(text, **options):
    G = read_value(text, kinds.RATIONAL_MATRIX)
    key = realize(G).minimal() if options.get("minimal") else realize(G)
    return ask.realization(G, key, **options)


def wrong_ones(asked, **answers):
    return "".join(name for name, s in statuses(asked, **answers).items() if s != "correct")


def test_a_misplaced_entry_is_blamed_on_its_matrix():
    A = "[0 0 4 0 0 0; 0 0 0 4 0 0; 1 0 0 0 0 0; 0 1 0 0 0 0; 0 0 1 0 0 0; 0 0 0 1 0 0]"
    pair = {"A": A, "B": "[1 0; 0 1; 0 0; 0 0; 0 0; 0 0]"}
    assert wrong_ones(fields(MIMO), **pair, C="[2 3 -2 -6 -4 0; 0 0 0 8 0 0]") == ""
    assert wrong_ones(fields(MIMO), **pair, C="[2 3 -2 -6 -4 0; 0 0 8 0 0 0]") == "C"


@pytest.mark.parametrize(
    ("change", "wrong"),
    [
        ({}, ""),
        ({"D": "0"}, "D"),
        ({"D": "[1"}, "D"),
        ({"B": "[3; 2]"}, "B"),
        ({"B": "[3 1]"}, ""),
        ({"B": "[3; 2]", "C": "[2 5]"}, "BC"),
        ({"A": "[5 7; 1 2]"}, "ABC"),
        ({"A": "none"}, "ABC"),
        ({"A": "diag(-1, -2, -3)", "B": "[1; 1; 1]", "C": "[1 1 1]"}, "ABC"),
        ({"A": "diag(-1, -2, 7)", "B": "[1; 1; 1]", "C": "[2 -1 0]"}, ""),
        ({"A": "[0 1; -2 -3]", "B": "[0; 1]", "C": "[1 3]"}, "C"),
        ({"A": "[0 1; -2 -3]", "B": "[0; 0]", "C": "[3 1]"}, "B"),
    ],
)
def test_blame(change, wrong):
    assert wrong_ones(fields(SISO), **OBSERVER | change) == wrong


def test_an_unreadable_matrix_blocks_only_what_says_nothing_without_it():
    found = statuses(fields(SISO), **OBSERVER | {"B": "[0; 1"})
    assert found == {"A": "correct", "B": "invalid", "C": "correct"}
    assert set(statuses(fields(SISO), **OBSERVER | {"A": "[0 -2; 1"}).values()) == {"invalid"}


def test_a_minimal_one_has_no_spare_states():
    asked = fields(SISO, minimal=True)
    assert all_correct(asked, **OBSERVER)
    result = mark(asked, {"A": "diag(-1, -2, 7)", "B": "[1; 1; 1]", "C": "[2 -1 0]"})
    assert (result["A"].status, result["A"].mistake) == ("partial", "not minimal")


def test_none_where_there_is_no_realization_or_no_state():
    nothing = dict.fromkeys("ABC", "none")
    assert all_correct(ask.realization(None, None), **nothing, D="none")
    assert wrong_ones(ask.realization(None, None), **OBSERVER) == "ABC"
    assert all_correct(fields("[2, 3]"), **nothing, D="[2 3]")
    assert all_correct(fields("2"), A="-1", B="0", C="1", D="2")
    assert wrong_ones(fields("2", minimal=True), A="-1", B="0", C="1") == "ABC"
    assert wrong_ones(fields(SISO), **nothing) == "ABC"


@pytest.mark.parametrize("printer", ["3 digits", "matlab", "numpy"])
@pytest.mark.parametrize("G", [SISO, "[1/(s+1), 2/(s+3); 0, 1/(s+1)]", "(s-1)/((s+1)^2(s^2+s+3))"])
def test_a_rotated_realization_from_python_control(G, printer):
    asked, show = fields(G, minimal=True), PRINTERS[printer]
    plant = control.ss(*(array(field.key) for field in asked))
    T = np.linalg.qr(np.random.default_rng(1).normal(size=plant.A.shape))[0]
    new = control.similarity_transform(plant, T)
    assert all_correct(asked, A=show(new.A), B=show(new.B), C=show(new.C))
    assert "C" in wrong_ones(asked, A=show(new.A), B=show(new.B), C=show(new.C * 1.2))
    shifted = new.A + 0.02 * np.eye(len(new.A))
    assert "A" in wrong_ones(asked, A=show(shifted), B=show(new.B), C=show(new.C))


def test_a_realization_of_the_students_own_function_is_carried():
    G = ask.transfer("G", read_value(SISO, kinds.RATIONAL), "")
    asked = [G, *fields(SISO, follows="G")]
    found = statuses(asked, G="2/(s^2 + 5) + 1", A="[0 1; -5 0]", B="[0; 1]", C="[2 0]", D="1")
    assert list(found.values()) == ["wrong", "carried", "carried", "carried", "correct"]
    assert wrong_ones(asked, G="1", A="none") == "GA"
