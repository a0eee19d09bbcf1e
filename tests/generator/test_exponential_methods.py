"""Each way to e^(At), multiplied out, against the one by Jordan chains."""

from math import prod

import pytest

import eigensheet as es
from eigensheet.algebra import TIME, Matrix, RatFunc, derivative, exp, expm, substitute, zeros
from eigensheet.generator.methods import convolution, exponential, transfer
from eigensheet.typeset.rendering import render

DRAWS = [(seed, level) for seed in range(4) for level in (1, 2, 3)]


def total(pairs):
    terms = [M * f for M, f in pairs]
    return sum(terms, zeros(*terms[0].shape))


def solution(A, **keys):
    problem = es.problem("matrix-exponential", given={"A": A}, ask=["expAt"], **keys)
    return render(problem, "solution")


@pytest.mark.parametrize(("seed", "level"), DRAWS)
def test_cayley_hamilton_and_laplace_give_the_exponential(seed, level):
    known = es.problem("matrix-exponential", seed, level=level).context
    A, modes = known["A"], exponential.modes_of(known["exponential"])
    for nested in (False, True):
        found = exponential.interpolation(A, modes, nested=nested)
        assert total(zip(found.matrices, found.weights, strict=True)) == expm(A)
    resolvent = exponential.resolvent(A, modes)
    images = [RatFunc(m.numerator, m.denominator) for m in modes]
    fractions = total(zip(found.residues, images, strict=True))
    assert fractions == resolvent.top.map(lambda p: RatFunc(p, resolvent.bottom))
    for mode, residue in zip(modes, found.residues, strict=True):
        if covered := resolvent.covered(mode):
            assert covered[0] / covered[1] == residue


@pytest.mark.parametrize(
    ("family", "given"),
    [
        ("sampling", {"A": "[1 0 -1 0; 0 0 1 -1; -1 0 0 0; 0 0 0 0]", "B": "[1; 1; 0; 1]", "T": 1}),
        (
            "matrix-exponential",
            {"A": "[0 0 1 0 -1; 1 0 0 0 1; -1 0 1 2 0; 2 2 1 -1 0; 1 1 -1 0 2]"},
        ),
    ],
)
def test_cayley_hamilton_keeps_the_factors_of_irrational_eigenvalues(family, given):
    problem = es.problem(family, given=given)
    assert r"\left(\lambda - \frac{1}{2} - \frac{\sqrt{5}}{2}\right)" in render(problem, "solution")
    known = es.problem("matrix-exponential", given={"A": given["A"]}).context
    A, modes = known["A"], exponential.modes_of(known["exponential"])
    found = exponential.interpolation(A, modes, nested=True)
    for q, factors in zip(found.polys[1:], found.factors[1:], strict=True):
        assert all(f.degree == 1 for f, _ in factors)
        assert prod(f**count for f, count in factors) == q
    E = total(zip(found.matrices, found.weights, strict=True))
    assert E.map(lambda f: derivative(f, "t")) == A @ E
    assert E.map(lambda f: substitute(f, {"t": 0})) == A**0


def test_the_series_gives_the_exponential():
    A = Matrix([[-2, -1, -1], [-2, -2, 1], [4, 2, -2]])
    value, (N, N2) = exponential.series(A)
    assert (A**0 + N * TIME + N2 * (TIME**2 / 2)) * exp(value * TIME) == expm(A)


@pytest.mark.parametrize(("seed", "level"), DRAWS)
def test_the_convolutions_add_up_to_the_forced_response(seed, level):
    known = es.problem("state-response", seed, level=level).context
    terms = convolution.terms(known["A"], known["B"], known["exponential"], known["inputs"])
    assert total((term.vector, term.value) for term in terms) == known["response"].forced
    assert all(term.transformed.value == term.value for term in terms)


@pytest.mark.parametrize(("seed", "level"), DRAWS)
def test_cofactors_and_covering_up_agree_with_the_key(seed, level):
    known = es.problem("transfer-function", seed, level=level).context
    t = known["transfer"]
    B, C = t.system.B, t.system.C
    picked = ((C[:, c.row] @ B[c.column, :], c.value) for c in transfer.cofactors(t))
    assert total(picked) == t.numerator
    for i in known["inversions"]:
        covered = transfer.covered(i)
        for c in covered:
            assert i.unknowns[c.index].value * prod(c.others) == c.top
        assert len(covered) + len(transfer.compared(i)) == len(i.unknowns)


@pytest.mark.parametrize(
    ("A", "method", "words"),
    [
        ("[0 1; 0 0]", "", "the series stops"),
        ("[2 1; 0 2]", "", "in Jordan form"),
        ("[2 0; 3 2]", "", "N^{2} = 0"),
        ("[1 0; 0 2]", "", "is diagonal"),
        ("[1 2; -2 1]", "", "rotation, here through the angle $-2t$"),
        ("[1 -2; 1 -1]", "", "$A^{2} = -I$"),
        ("[1 0 1; 0 5 0; 0 0 1]", "", "not coupled"),
        ("[0 1; -2 -3]", "", "Laplace"),
        ("[0 1 0; 0 0 1; -6 -11 -6]", "", "Cayley"),
        ("[0 1; 0 0]", "laplace", "Laplace"),
        ("[0 1; 0 0]", "cayley-hamilton", "Cayley"),
        ("[1 2; -2 1]", "jordan", "rotation through the angle $-bt$"),
    ],
)
def test_the_method_suits_the_numbers_unless_one_is_chosen(A, method, words):
    assert words in solution(A, method=method)
