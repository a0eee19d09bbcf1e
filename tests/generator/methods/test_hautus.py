"""The short ways through the Hautus test find what the ranks find."""

import random

import pytest
import sympy

from eigensheet.algebra import Matrix, charpoly, hstack
from eigensheet.generator import steps
from eigensheet.generator.methods import hautus
from eigensheet.generator.methods.unknowns import solved


def sparse(rng, rows, columns):
    return Matrix.of(rows, columns, lambda i, j: rng.choice((0, 0, 1, -1, 2, 3)))


def pairs(count):
    """With whole eigenvalues, often repeated and often uncontrollable."""
    rng = random.Random(5)
    for _ in range(count):
        n = rng.choice((3, 3, 4))
        U, L = sparse(rng, n, n), sparse(rng, n, n)
        U = Matrix([[x * (i <= j) for j, x in enumerate(row)] for i, row in enumerate(U.rows)])
        L = Matrix(
            [
                [x if i > j else int(i == j) for j, x in enumerate(row)]
                for i, row in enumerate(L.rows)
            ]
        )
        yield L @ U @ L.inv(), L @ sparse(rng, n, rng.choice((1, 2)))


def test_substitution_finds_the_kernel():
    rng = random.Random(1)
    for _ in range(40):
        M = sparse(rng, rng.randint(1, 4), rng.randint(2, 4))
        found = solved(M)
        assert [step.equation for step in found.steps] == list(range(M.rank()))
        for k, step in enumerate(found.steps):
            assert Matrix(found.equations[: k + 1]).T.spans(Matrix([step.reads]).T)
        assert all(M.T.spans(Matrix([step.reads]).T) for step in found.steps)
        if found.free:
            assert (M @ found.basis).is_zero and found.basis.rank() == M.ncols - M.rank()


def test_an_equation_is_not_listed_twice():
    found = solved(Matrix([[1, 0, 2], [0, 0, 0], [0, 1, 1], [-2, 0, -4], [1, 1, 3]]))
    assert found.equations == ((1, 0, 2), (0, 1, 1), (1, 1, 3))
    assert found.repeats == 1 == len(found.spare)


@pytest.mark.parametrize("dual", [False, True])
def test_narrowing_leaves_the_eigenvalues_that_fail(dual):
    for A, B in pairs(25):
        values = steps.spectrum(A).values
        failing = {x for x in values if hstack(A.shifted(x), B).rank() < A.nrows}
        test = steps.observability(A.T, B.T) if dual else steps.controllability(A, B)
        left = hautus.narrowed(test).left
        if not (left and left.is_invariant):
            assert not failing
            continue
        assert {x for x in values if not charpoly(left.L)(x)} == failing
        for value, weights in hautus.witnesses(left, failing, dual):
            w = (left.vectors @ weights).T if dual else weights.T @ left.vectors
            assert not w.is_zero and (w @ hstack(A.shifted(value), B)).is_zero


def test_a_cross_product_is_the_eigenvector():
    seen = 0
    for A, B in pairs(15):
        for trial in hautus.trials(steps.hautus_input(steps.spectrum(A), B)):
            if found := hautus.crossed(trial, dual=False):
                i, j, factor = found
                a, b = (sympy.Matrix(trial.shifted.columns[k].entries) for k in (i, j))
                assert a.cross(b) * factor == sympy.Matrix(trial.vectors.entries)
                seen += 1
    assert seen
