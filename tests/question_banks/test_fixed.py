"""What the fields say that their statements fix."""

import pytest

import eigensheet as es
from eigensheet.algebra import Matrix


def problems(family):
    return [es.problem(family, seed=seed) for seed in range(3)]


@pytest.mark.parametrize("family", [family.id for family in es.families()])
def test_keys_have_the_sizes_that_are_declared(family):
    for field in (field for problem in problems(family) for field in problem.fields):
        fixed, key = field.fixed, field.key
        if isinstance(key, Matrix):
            assert fixed.rows or fixed.columns or fixed.square, field.name
            assert fixed.rows in (None, key.nrows)
            assert fixed.columns in (None, key.ncols)
            assert not fixed.square or key.nrows == key.ncols
            assert not fixed.symmetric or key == key.T
        elif isinstance(key, tuple):
            assert fixed.rows in (None, len(key))


A, MOVED, STUCK = "[1 0; 0 2]", "[1; 1]", "[1; 0]"
SEEN, HIDDEN = "[1 1]", "[1 0]"
PLACED = {"A": A, "poles": "-1, -3"}
STEERED = {"A": A, "x0": "[0, 0]", "x1": "[1, 1]", "steps": "2"}


@pytest.mark.parametrize(
    ("family", "shared", "letter", "some", "none"),
    [
        ("pole-placement", PLACED, "B", MOVED, STUCK),
        ("observer", PLACED, "C", SEEN, HIDDEN),
        ("reduced-observer", {"A": A, "B": MOVED, "poles": "-1"}, "C", SEEN, HIDDEN),
        ("stabilizing-feedback", {"A": A}, "B", MOVED, STUCK),
        ("output-feedback", {"A": A, "C": SEEN}, "B", MOVED, STUCK),
        ("discrete-steering", STEERED, "B", MOVED, STUCK),
        ("subspaces", {"A": A, "B": MOVED}, "C", HIDDEN, SEEN),
        ("controllability", {"A": A}, "B", STUCK, MOVED),
        ("realization", {}, "G", "1/(s+1)", "s^2/(s+1)"),
        ("lyapunov", {}, "A", "[-1 0; 0 -2]", "[-1 0; 0 0]"),
    ],
)
def test_the_reader_is_told_the_same_when_the_key_is_none(family, shared, letter, some, none):
    first, second = (es.problem(family, given={**shared, letter: x}).fields for x in (some, none))
    assert any(a.key is not None and b.key is None for a, b in zip(first, second, strict=True))
    assert [field.expected for field in first] == [field.expected for field in second]
