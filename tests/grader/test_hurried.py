"""Answers whose meaning a marker sees at once, each beside a wrong one that looks like it."""

import pytest

import eigensheet
from eigensheet.grader import kinds
from eigensheet.grader.reading import Unreadable, read

DOUBLE = "(s + (1+2.833e-08j)) (s + (1-2.833e-08j))"


@pytest.mark.parametrize(
    ("kind", "text", "right", "wrong"),
    [
        ("rational", f"1/({DOUBLE})", "1/(s+1)^2", "1/((s+1)^2 + 1/10000)"),
        ("rational", f"1/((s + 0.3333) {DOUBLE})", "3/((3s+1)(s+1)^2)", "3/((3s+1)(s+1)(s+1.01))"),
        (
            "rational",
            "1/((s - 1) (s - (1+0.0002191j)) (s - (1-0.0002191j)) (s - 0.9998))",
            "1/(s-1)^4",
            "1/((s-1)^3 (s-0.999))",
        ),
        (
            "rational",
            "1/((s - (0.05403-0.12j)) (s - (0.05403+0.12j)))",
            "1/((s-0.054031)^2 + 0.12004^2)",
            "1/((s-0.054031)^2 + 0.1202^2)",
        ),
        ("vector", "1; 3; 2,333; 5", "[1; 3; 7/3; 5]", "[1; 3; 2333; 5]"),
        ("multiset", "z = 0,3 and z = -1,2", "3/10, -6/5", "0, 3, -1, 2"),
        ("polynomial", "s3 - 5s2 + 8s - 2", "s^3 - 5s^2 + 8s - 2", "s - 2"),
    ],
)
def test_only_what_was_meant_is_correct(kind, text, right, wrong):
    assert eigensheet.compare(kind, right, text).status == "correct"
    assert eigensheet.compare(kind, wrong, text).status in ("incorrect", "partial")


@pytest.mark.parametrize("text", ["z = 1,1 and z = 2,2", "1,250; 2,500"])
def test_commas_with_two_readings_are_still_refused(text):
    assert eigensheet.compare("multiset", "1, 2", text).status == "invalid"


@pytest.mark.parametrize(
    "text", ["s^2+3s+1 2s^2+4", "s^2 + 3 s + 1 2 s^2 + 4", "1 + 3s + s^2 4 + 2s^2"]
)
def test_a_space_parts_whole_polynomials(text):
    kind = kinds.Kind("multiset", "polynomial", "s")
    assert read(text, kind).value == read("s^2+3s+1, 2s^2+4", kind).value


@pytest.mark.parametrize("text", ["R^3", "ℝ³", r"\mathbb{R}^3", "all of R^3"])
def test_the_whole_space_is_a_subspace_but_no_list_of_eigenvectors(text):
    assert read(text, kinds.BASIS).value == read("[1 0 0; 0 1 0; 0 0 1]", kinds.BASIS).value
    with pytest.raises(Unreadable):
        read(text, kinds.VECTORS)
