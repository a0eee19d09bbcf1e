from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from eigensheet.grader import kinds
from eigensheet.grader.reading import Unreadable, read
from eigensheet.typeset.html import Preview, reading_html


def preview(kind, text):
    field = SimpleNamespace(expected=kind, adjective="stable", name="Q", about="it")
    return reading_html(field, text)


def flat(element):
    parts = [flat(child) for child in element]
    shapes = {"mfrac": "{{{}}}/{{{}}}", "msup": "{}^{{{}}}", "msqrt": "√{{{}}}"}
    if element.tag in shapes:
        return shapes[element.tag].format(*parts)
    return (element.text or "") + {"mtable": ";", "mtr": " "}.get(element.tag, "").join(parts)


@pytest.mark.parametrize(
    ("kind", "text", "shown"),
    [
        (kinds.NUMBER, "4/6", "{4}/{6}"),
        (kinds.NUMBER, "1.500", "1.500"),
        (kinds.NUMBER, "2e-3", "2×10^{−3}"),
        (kinds.NUMBER, "(-2)^2 - 2^2*3", "(−2)^{2}−2^{2}⋅3"),
        (kinds.NUMBER, "2*(1/3)", "2⋅{1}/{3}"),
        (kinds.RATIONAL, "2 + 6/((s+1)(s+2))", "2+{6}/{(s+1)(s+2)}"),
        (kinds.RATIONAL, "1/s + 1", "{1}/{s}+1"),
        (kinds.TIME, "1 - (t - exp(-t/2))", "1−(t−e^{−t/2})"),
        (kinds.TIME, "e^(t/(2*3))", "e^{t/(2⋅3)}"),
        (kinds.MATRIX, "[1 -2; 3 4]", "[1 −2;3 4]"),
        (kinds.MATRIX, "[1.0 2; 3 4]'", "[1.0 3;2 4]"),
        (kinds.MATRIX, "array([[0.7071, 1.500],\n [2., 3.]])", "[0.7071 1.500;2. 3.]"),
        (kinds.MATRIX, "1e3*[0.1234 2]", "[123.4 2000]"),
        (kinds.VECTOR, "1; 2", "[1;2]"),
        (kinds.VECTORS, "[1.0; 2], [3; 4]", "[1.0;2],[3;4]"),
        (kinds.MULTISET, "-1±2j, 3", "−1±2j,3"),
        (kinds.RANGE, "0.1234567 < k <= 3", "0.1234567<k≤3"),
        (kinds.YES_NO, "stable", "yes"),
        (kinds.MATRIX, "None", "none"),
    ],
)
def test_an_answer_is_shown_as_it_was_written(kind, text, shown):
    found = preview(kind, text)
    assert flat(ElementTree.fromstring(found.mathml)) == shown
    assert (found.text, found.error) == (read(text, kind, about="stable").read_as, "")


@pytest.mark.parametrize("text", ["[1 2; 3", "<b>", "1/0", "9" * 100_000, "(" * 500, "\0"], ids=len)
def test_an_unreadable_answer_gets_the_readers_message(text):
    with pytest.raises(Unreadable) as refusal:
        read(text, kinds.MATRIX)
    assert preview(kinds.MATRIX, text) == Preview(error=refusal.value.message)


def test_a_blank_and_free_text_show_nothing():
    assert preview(kinds.NUMBER, " \n") == preview(kinds.Kind("choice"), "See page 2.") == Preview()


def test_a_label_that_marking_refuses_is_not_previewed():
    field = SimpleNamespace(
        expected=kinds.MATRIX, adjective="", name="Q", about="the change of basis"
    )
    assert reading_html(field, "Q = [1 2; 3 4]").mathml
    assert "something other than Q" in reading_html(field, "Q^-1 = [1 2; 3 4]").error
