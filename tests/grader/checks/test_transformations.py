import json
import random
from pathlib import Path

import numpy as np
import pytest
import scipy.linalg
from marking_tools import PRINTERS, M, all_correct, array, one, statuses, system

from eigensheet.algebra import Matrix, System, ctrb, hstack, jordan_form, typed
from eigensheet.grader import ask
from eigensheet.grader.checks import forms
from eigensheet.grader.marking import mark

LINES = (Path(__file__).parents[2] / "cases" / "worked.jsonl").read_text(encoding="utf-8")
CASES = [json.loads(line) for line in LINES.splitlines()]
DEFECTIVE = system("[0 -9; 1 -6]", "[-2; 1]", "[1 -1]")
SPLIT = system("[-4 -4 -10; 0 -2 5; 0 0 3]", "[4; -2; -1]", "[1 2 0; 0 0 -1]")
HIDE = M("[1 1 0 0; 0 1 1 0; 1 1 1 1; 0 -1 0 2]")
KALMAN = system("[-1 0 2 0; 1 -2 1 3; 0 0 1 0; 0 0 2 3]", "[1; 2; 0; 0]", "[1 0 3 0]")


def jordan(plant, similarity="x=Qz"):
    Q, names = jordan_form(plant.A)[0], ("J", "Bhat", "Chat")
    return ask.transformation(plant, Q, forms.jordan(plant.A), similarity=similarity, names=names)


def decomposition(plant, similarity="x=Qz"):
    basis = ctrb(plant.A, plant.B).image()
    form = forms.controllable_decomposition(basis.ncols)
    return ask.transformation(plant, hstack(basis, basis.extension()), form, similarity=similarity)


BUILDERS = {"jordan-form": jordan, "controllable-decomposition": decomposition}


@pytest.mark.parametrize(
    "case", [c for c in CASES if c["family"] in BUILDERS], ids=lambda case: case["source"]
)
def test_worked_cases(case):
    plant = system(*case["given"].values())
    fields = BUILDERS[case["family"]](plant, **case.get("conventions", {}))
    answers = {f.name: case["answers"][f.name] for f in fields if f.name in case["answers"]}
    assert statuses(fields, **answers) == {name: case["expect"][name] for name in answers}


@pytest.mark.parametrize("similarity", ["x=Qz", "z=Tx"])
@pytest.mark.parametrize("seed", range(4))
def test_kalman_form_agrees_with_its_definition(seed, similarity):
    rng, plant = random.Random(seed), KALMAN.transformed(HIDE.inv())
    fields = ask.transformation(plant, HIDE, forms.kalman([1, 1, 1, 1]), similarity=similarity)
    allowed = ["*0*0", "****", "00*0", "00**"]
    R = Matrix.of(4, 4, lambda i, j: rng.choice([-2, 1, 3]) * (allowed[i][j] == "*"))

    def answers(Q):
        new = plant.transformed(Q)
        values = Q if similarity == "x=Qz" else Q.inv(), new.A, new.B, new.C
        return {field.name: typed(x) for field, x in zip(fields, values, strict=True)}

    right = answers(HIDE @ R)
    assert all_correct(fields, **right)
    assert all_correct(fields, **dict(list(right.items())[1:]))
    i, j = rng.choice([(i, j) for i in range(4) for j in range(4) if allowed[i][j] == "0"])
    found = statuses(fields, **answers(HIDE @ R.replaced(i, j, 7)))
    assert (found[fields[0].name], found["Ahat"]) == ("wrong", "carried")


@pytest.mark.parametrize(
    ("printer", "similarity"),
    [("3 digits", "x=Qz"), ("6 digits", "z=Tx"), ("17 digits", "x=Qz"), ("matlab", "z=Tx")],
)
def test_an_orthogonal_staircase_form(printer, similarity):
    fields, show = decomposition(SPLIT, similarity), PRINTERS[printer]
    A, B, C = map(array, (SPLIT.A, SPLIT.B, SPLIT.C))
    Q = scipy.linalg.svd(np.hstack([B, A @ B, A @ A @ B]))[0]
    basis = {fields[0].name: show(Q if similarity == "x=Qz" else Q.T)}
    rest = {"Ahat": show(Q.T @ A @ Q), "Bhat": show(Q.T @ B), "Chat": show(C @ Q)}
    assert all_correct(fields, **basis, **rest)
    assert all_correct(fields, **rest)
    off = rest | {"Bhat": show(Q.T @ B * 1.03)}
    assert [n for n, s in statuses(fields, **basis, **off).items() if s != "correct"] == ["Bhat"]
    assert list(statuses(fields, **off).values()).count("wrong") == 1


@pytest.mark.parametrize("printer", ["3 digits", "matlab"])
@pytest.mark.parametrize(
    "plant",
    [
        system("[1 2; 3 4]", "[1; 0]", "[1 1]"),
        system("[0 1 0; -5 -2 1; 0 0 3]", "[1; 0; 2]", "[1 1 0]"),
        system("[2 1 1; 1 2 1; 1 1 2]", "[1; 0; 2]", "[1 1 0]"),
    ],
)
def test_a_diagonal_form_from_numpy(plant, printer):
    fields, show = jordan(plant), PRINTERS[printer]
    values, Q = np.linalg.eig(array(plant.A))
    B, C = np.linalg.solve(Q, array(plant.B)), array(plant.C) @ Q
    rest = {"J": show(np.diag(values)), "Bhat": show(B), "Chat": show(C)}
    assert all_correct(fields, Q=show(Q), **rest)
    assert all_correct(fields, **rest)
    assert not all_correct(fields, **rest | {"Chat": show(C * 1.03)})
    assert statuses(fields, Q=show(Q), J=show(np.diag(np.roll(values, 1))))["J"] == "wrong"


@pytest.mark.parametrize(
    ("name", "typed", "mistake"),
    [
        ("Q", "[0 1; 1 -3]", "inverse of the transformation"),
        ("Q", "[-6 -2; 1 1]", "transposed"),
        ("Q", "[6 1; 2 0]", "chain scaled unevenly"),
        ("Q", "[1 3; 0 1]", "chain reversed"),
        ("Q", "[3 6; 1 2]", "singular"),
        ("Q", "[0.9487 0.9487; 0.3162 0.3163]", "singular"),
        ("Q", "[3; 1]", "wrong size"),
        ("J", "[-3 0; 1 -3]", "ones below the diagonal"),
        ("J", "[3 1; 0 3]", "eigenvalue signs flipped"),
    ],
)
def test_usual_mistakes_are_named(name, typed, mistake):
    found = mark(jordan(DEFECTIVE), {name: typed})[name]
    assert (found.status, found.mistake) == ("incorrect", mistake)


def test_a_valid_basis_binds_the_other_matrices():
    found = statuses(jordan(DEFECTIVE), Q="[-6 1; -2 1]", Bhat="[1; -5]", Chat="[-4 0]")
    assert found == {"Q": "correct", "Bhat": "wrong", "Chat": "correct"}


@pytest.mark.parametrize("Q", ["[1 2", "[1 2; 3 4]", "[0 0; 0 0]", "none"])
def test_a_bad_basis_does_not_block_matrices_that_are_right(Q):
    found = statuses(jordan(DEFECTIVE), Q=Q, J="[-3 1; 0 -3]", Bhat="[3/4; 5/2]", Chat="[-4 0]")
    assert list(found.values())[1:] == ["correct"] * 3


def test_without_a_basis_one_slip_costs_one_field():
    right = {"Ahat": "[1/2 25/4 1/2; 1 1/2 -1/5; 0 0 -4]", "Bhat": "[-1/2; 0; 0]"}
    right["Chat"] = "[0 0 5/2; -2 -5 0]"
    slips = {"Ahat": "[1 25/4 1/2; 1 1/2 -1/5; 0 0 -4]", "Bhat": "[-1/2; 0; 1]"}
    slips["Chat"] = "[1 0 5/2; -2 -5 0]"
    for name, text in slips.items():
        found = statuses(decomposition(SPLIT), **right | {name: text})
        assert [n for n in found if found[n] != "correct"] == [name]


def test_systems_with_one_transfer_function_need_not_be_similar():
    plant = system("[-1 0; 0 -2]", "[1; 1]", "[1 0]")
    assert all_correct(jordan(plant), J="[-2 0; 0 -1]", Bhat="[5; 1/2]", Chat="[0 2]")
    assert all_correct(jordan(plant), Bhat="[5; 1/2]", Chat="[0 2]")
    assert not all_correct(jordan(plant), J="[-1 0; 0 -2]", Bhat="[1; 0]", Chat="[1 0]")
    assert not all_correct(jordan(plant), J="[-1 0; 0 -2]", Bhat="[0.333; 0]", Chat="[3 0]")


def test_a_companion_form_fixes_the_basis():
    plant = System.of(M("[-3 2 -1; -2 1 0; 3 -2 0]"), M("[-1; 0; 1]"))
    Q, A = M("[1 0 -1; 2 2 0; 0 -1 1]"), M("[0 1 0; 0 0 1; -1 -4 -2]")
    form = forms.exactly(A=A, B=M("[0; 0; 1]"))
    fields = ask.transformation(plant, Q, form, similarity="x=Qz", names=("Ahat", None, None))
    assert all_correct(fields, Q=typed(Q), Ahat=typed(A))
    assert statuses(fields, Q=typed(2 * Q), Ahat=typed(A)) == {"Q": "wrong", "Ahat": "correct"}
    assert mark(fields, {"Q": typed(Q[:, ::-1])})["Q"].mistake == "states reversed"


def test_similarity_goes_by_invariant_factors():
    key = M("[2 1 0 0; 0 2 0 0; 0 0 2 1; 0 0 0 2]")
    free, in_form = ask.similar("J", key, ""), ask.similar("J", key, "", forms.jordan(key))
    hidden = typed(HIDE @ key @ HIDE.inv())
    assert (one(free, hidden).status, one(in_form, hidden).status) == ("correct", "incorrect")
    for other in ("[2 1 0 0; 0 2 0 0; 0 0 2 0; 0 0 0 2]", "[2 1 0 0; 0 2 1 0; 0 0 2 0; 0 0 0 2]"):
        assert one(free, other).status == one(in_form, other).status == "incorrect"
