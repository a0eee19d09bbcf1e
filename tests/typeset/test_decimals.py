"""Givens that are typed as decimals print as decimals."""

import pytest

import eigensheet as es
from eigensheet.sheets.manifest import Issued
from eigensheet.typeset.rendering import render


def posed(entry):
    given = {"A": f"[0 1; -{entry} -1/3]", "B": "[0; 1]", "C": "[1 0]"}
    return es.problem("transfer-function", given=given)


@pytest.mark.parametrize("entry", ["9.81", "0.0000125", "9.80665"])
@pytest.mark.parametrize("block", ["problem", "solution"])
def test_a_decimal_prints_as_typed_also_from_its_record(entry, block):
    problem = posed(entry)
    text = render(problem, block)
    assert entry in text
    assert r"\frac{1}{3}" in text
    assert render(Issued.of(problem).problem(), block) == text


def test_a_fraction_stays_one_and_is_the_same_problem():
    decimal, fraction = posed("9.81"), posed("981/100")
    assert "9.81" in render(decimal, "problem")
    assert "9.81" not in render(fraction, "problem") + render(fraction, "solution")
    assert Issued.of(decimal).content == Issued.of(fraction).content
