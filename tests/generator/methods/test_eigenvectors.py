import pytest

from eigensheet.algebra import Matrix, hstack
from eigensheet.generator import steps
from eigensheet.generator.constructions import hide, pair, with_blocks
from eigensheet.generator.methods.eigenvectors import natural, next_in_chain, shortest, square
from eigensheet.generator.methods.jordan import signed
from eigensheet.generator.randomness import Stream

TURNING = pair(0, 2)[0]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "blocks",
    [[(1, 2), (-2, 1)], [(3, 1), (3, 1), (pair(-1, 2)[0], 1)], [(0, 2), (0, 1), (-4, 1)]],
)
def test_each_equation_comes_from_the_rows_and_together_they_give_the_basis(blocks, seed):
    A = hide(Stream(seed), with_blocks(blocks))
    spaces = steps.eigenspaces(steps.spectrum(A))
    for space in natural(spaces) if seed % 2 else spaces:
        M, basis = A.shifted(space.value), space.basis
        assert (M @ basis).is_zero and basis.rank() == A.nrows - M.rank()
        route = shortest(M, basis)
        assert len(route.free) == basis.ncols
        for k, step in enumerate(route.steps):
            weights = Matrix([[step.weights.get(i, 0) for i in range(A.nrows)]])
            assert (weights @ M).entries == step.stated
            earlier = [s.shortened for s in route.steps[:k]]
            assert Matrix([*earlier, step.stated, step.shortened]).rank() == k + 1
        formulas = {s.unknown: s.formula for s in route.steps} | dict(route.back())
        for j, formula in formulas.items():
            assert Matrix([formula])[:, route.free] @ basis[route.free, :] == basis[j, :]


@pytest.mark.parametrize("seed", range(2))
def test_every_value_of_the_free_unknown_continues_the_chain(seed):
    A = hide(Stream(seed), with_blocks([(2, 2), (-1, 2)]))
    for chain in steps.jordan_basis(A, steps.eigenspaces(steps.spectrum(A))).chains:
        N, (q, v) = A.shifted(chain.value), chain.vectors.columns
        route = next_in_chain(N, q, v)
        formulas = {s.unknown: s.formula for s in route.steps} | dict(route.back())
        free = route.free[0]
        for t in (0, 7):
            x = [[formulas[j][free] * t + formulas[j][4] if j != free else t] for j in range(4)]
            assert N @ Matrix(x) == q


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("blocks", [[(TURNING, 1)] * 2, [(TURNING, 2)]])
def test_the_square_gives_every_eigenvector(blocks, seed):
    spectrum = steps.spectrum(A := hide(Stream(seed), with_blocks(blocks)))
    found = square(spectrum)
    assert (found.N @ found.N).is_zero
    spaces = found.spaces(steps.eigenspaces(spectrum))
    assert all(A @ s.basis == s.basis * s.value for s in spaces)
    vectors = hstack(*(s.basis for s in spaces))
    assert vectors.rank() == vectors.ncols == 2 * len(blocks)


@pytest.mark.parametrize("other", [[(pair(0, 1)[0], 1)], [(0, 2)], [(pair(1, 2)[0], 1)]])
def test_the_square_does_not_serve_other_eigenvalues(other):
    assert square(steps.spectrum(with_blocks([(TURNING, 1), *other]))) is None


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("blocks", [[(3, 1), (3, 1), (-1, 1)], [(0, 2), (0, 1), (-4, 1)]])
def test_a_jordan_basis_by_hand_takes_one_free_unknown_at_a_time(blocks, seed):
    A = hide(Stream(seed), with_blocks(blocks))
    basis = signed(steps.jordan_basis(A, steps.eigenspaces(steps.spectrum(A))))
    assert basis.Q.inv() @ A @ basis.Q == basis.J
    for tower in basis.towers:
        V = tower.space.basis
        free = shortest(A.shifted(tower.space.value), V).free
        assert sum(map(bool, V[free, :].entries)) == V.ncols
        assert all(c.vectors in V.columns for c in tower.chains if c.length == 1)
