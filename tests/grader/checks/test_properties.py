import control
import pytest
from marking_tools import PRINTERS, M, all_correct, array, one, statuses

from eigensheet.algebra import Poly, blocks, charpoly, is_hurwitz
from eigensheet.grader import ask

A, B = M("[-3 2 -1; -2 1 0; 3 -2 0]"), M("[-1; 0; 1]")


def placing(B, key):
    wanted = Poly.from_roots([-2, -3, -4])
    return ask.satisfying("K", key, "", residuals=lambda K: charpoly(A - B @ K) - wanted)


@pytest.mark.parametrize("printer", PRINTERS)
@pytest.mark.parametrize("inputs", ["[-3; 0; 7]", "[-1 0; 0 3; 1 1]"])
def test_gains_from_python_control(inputs, printer):
    field, show = placing(M(inputs), M(inputs).T), PRINTERS[printer]
    K = control.place(array(A), array(M(inputs)), [-2, -3, -4])
    assert one(field, show(K)).status == "correct"
    assert one(field, show(K * 1.02)).status == "incorrect"
    assert one(field, show(-K)).mistake == "sign flipped"
    assert one(field, show(K.T)).mistake == "transposed"


@pytest.mark.parametrize(
    ("K", "status"),
    [("[-20 30]", "correct"), ("[0 1.001]", "correct"), ("[0 1.000]", "incorrect")]
    + [(K, "incorrect") for K in ("[0, 1 + 2.2e-16]", "[-7 30]", "[1 2 3]", "none")],
)
def test_an_open_condition_goes_by_the_face_value(K, status):
    def stabilizes(K):
        return is_hurwitz(charpoly(M("[1 -3; 2 0]") - M("[0; 1]") @ K))

    assert one(ask.satisfying("K", M("[0 2]"), "", holds=stabilizes), K).status == status


def test_a_controller_of_any_order():
    def stabilizes(Ac, Bc, Cc, Dc):
        return is_hurwitz(charpoly(blocks([[M("1") + Dc, Cc], [Bc, Ac]])))

    keys = {"Ac": "-3", "Bc": "1", "Cc": "-4", "Dc": "0"}
    fields = ask.together([ask.matrix(n, M(x), "") for n, x in keys.items()], holds=stabilizes)
    larger = {"Ac": "[-1 0; 0 -2]", "Bc": "[0; 0]", "Cc": "[1 1]", "Dc": "-2"}
    assert all_correct(fields, **larger)
    for change in ({"Dc": "0"}, {"Bc": "1"}, {"Ac": "none"}):
        assert set(statuses(fields, **larger | change).values()) == {"wrong"}
    assert statuses(fields, Dc="0") == {"Dc": "invalid"}
    assert set(statuses(fields, **larger | {"Ac": "[-1 0"}).values()) == {"invalid"}
