"""Matrices, spectra, transforms and systems, against NumPy, SciPy and defining properties."""

import random
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg

from eigensheet import algebra as al
from eigensheet.algebra import Matrix, Poly, System, diag, jordan_block

s = Poly.variable()


def floats(M, **at):
    return np.array([[al.approx(x, at) for x in row] for row in M.rows])


def small(rng, rows, columns):
    return Matrix.of(rows, columns, lambda i, j: rng.choice([0, 0, 1, -1, 2, -3]))


def hidden(rng, J):
    while not (Q := small(rng, *J.shape)).is_invertible:
        pass
    return Q @ J @ Q.inv()


@pytest.mark.parametrize("seed", range(40))
def test_elimination(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 5)
    A = small(rng, n, n) * rng.choice([1, Fraction(1, 2), al.sqrt(2) + al.I])
    assert A.rank() == np.linalg.matrix_rank(floats(A)) == n - A.kernel().ncols
    assert (A @ A.kernel()).is_zero
    assert al.approx(A.det()) == pytest.approx(np.linalg.det(floats(A)), abs=1e-8)
    assert A @ A.adjugate() == al.eye(n) * A.det()
    assert al.at_matrix(al.charpoly(A), A).is_zero
    assert al.is_hurwitz(al.charpoly(A.shifted(2))) == (
        max(np.linalg.eigvals(floats(A)).real) < 2 - 1e-4
    )


SPIN, SURD = Matrix([[-1, 2], [-2, -1]]), Matrix([[0, 1], [1, 1]])
STRUCTURES = [
    diag(jordan_block(2, 2), jordan_block(2, 2)),
    diag(jordan_block(2, 3), 2),
    diag(jordan_block(2, 2), 2, 2),
    diag(SPIN, SURD),
    diag(SPIN, SPIN),
    al.companion(al.charpoly(SPIN) ** 2),
    al.companion(s**4 + 1),
]


@pytest.mark.parametrize("J", STRUCTURES)
def test_jordan_form_and_exponential(J):
    A = hidden(random.Random(3), J)
    Q, form = al.jordan_form(A)
    assert Q.is_invertible and Q @ form == A @ Q and al.jordan_blocks(form)
    assert np.allclose(floats(al.expm(A), t=0.3), scipy.linalg.expm(floats(A) * 0.3))
    assert [al.are_similar(A, other) for other in STRUCTURES] == [J is o for o in STRUCTURES]


def test_a_cubic_is_refused_with_the_reason():
    with pytest.raises(al.ProblemError, match="neither rational nor quadratic"):
        al.roots(s**3 - 2)


@pytest.mark.parametrize("seed", range(25))
def test_transfer_realization_and_similarity(seed):
    rng = random.Random(seed)
    n, m, p = rng.randint(1, 4), rng.randint(1, 2), rng.randint(1, 2)
    system = System(small(rng, n, n), small(rng, n, m), small(rng, p, n), small(rng, p, m))
    G = system.transfer()
    A, B, C, D = map(floats, (system.A, system.B, system.C, system.D))
    value = floats(G.map(lambda g: g(Fraction(1, 7))))
    assert np.allclose(value, C @ np.linalg.inv(np.eye(n) / 7 - A) @ B + D)
    assert al.realize(G).transfer() == al.realize(G, "first-row").transfer() == G
    hankel = floats(al.obsv(system.A, system.C) @ al.ctrb(system.A, system.B))
    assert al.pole_polynomial(G).degree == system.minimal().n == np.linalg.matrix_rank(hankel)
    other = system.transformed(hidden(rng, diag(*range(1, n + 1))))
    assert system.transformed(al.similarity(system, other)) == other
    if (P := al.lyapunov(system.A, al.eye(n))) is not None:
        assert np.allclose(floats(P), scipy.linalg.solve_continuous_lyapunov(A.T, -np.eye(n)))


def test_equal_transfer_and_spectrum_do_not_make_systems_similar():
    A = diag(-1, -2)
    unreachable = System.of(A, al.column([1, 0]), al.row([1, 1]))
    unseen = System.of(A, al.column([1, 1]), al.row([1, 0]))
    assert unreachable.transfer() == unseen.transfer()
    assert al.similarity(unreachable, unseen) is None


@pytest.mark.parametrize(
    "f",
    [(s**3 + 1) / (s + 2) ** 2, (s + 3) / (s * (s**2 + 2 * s + 5) ** 2), 1 / (s**2 - 2), s / s],
)
def test_laplace_round_trip(f):
    whole, parts = al.partial_fractions(f)
    assert sum((part.value for part in parts), al.RatFunc(whole)) == f
    assert all(part.numerator.degree < part.factor.degree for part in parts)
    assert al.laplace(al.inverse_laplace(f)) == f


def test_laplace_table():
    t = al.TIME
    assert al.laplace(t * al.sin(2 * t)) == 4 * s / (s**2 + 4) ** 2
