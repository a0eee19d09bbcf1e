"""What the short ways claim is true, judged by NumPy and by the defining properties."""

import random

import numpy as np
import pytest

from eigensheet.algebra import Matrix, Poly, eye, hstack, imag, real, sqrt
from eigensheet.generator.methods import (
    characteristic,
    equations,
    inverses,
    jordan,
    kernels,
    ranks,
    remainders,
)
from eigensheet.generator.steps import elimination
from eigensheet.generator.steps.spectrum import characteristic as characteristic_of
from eigensheet.generator.steps.spectrum import eigenspaces, spectrum


def drawn(rng, nrows, ncols):
    return Matrix.of(nrows, ncols, lambda i, j: rng.choice([-2, -1, 0, 0, 0, 1, 1, 3]))


def of_any_rank(count):
    rng = random.Random(1)
    for _ in range(count):
        inner = rng.randint(1, 4)
        M = drawn(rng, rng.randint(1, 5), inner) @ drawn(rng, inner, rng.randint(1, 5))
        if not M.is_zero:
            yield M


def rank(M):
    return np.linalg.matrix_rank(np.array(M.rows, dtype=float))


def test_every_reason_for_a_rank_holds():
    proofs = set()
    dense = Matrix([[-4, 1, -1, 4], [2, 0, 5, -6], [-1, 1, 4, -6], [2, 1, 5, -8]])
    hidden = Matrix([[3, 1, 2, 0, 5], [1, 0, 1, 3, 2], [1, 0, 5, 0, 7]])
    for M in [*of_any_rank(400), Matrix([[1, 0, 5], [0, 1, 7], [6, 5, 65]]), dense, hidden]:
        shown, why = ranks.shown(elimination.reduction(M))
        assert rank(shown.result) == rank(M)
        assert all(step.keep for stage in shown.stages for step in stage.operations)
        lines = shown.result if why.line == "row" else shown.result.T
        assert all(lines[i, :].is_zero for i in why.sifting.zero)
        for r in why.sifting.relations:
            assert Matrix([r.factors]) @ lines[list(r.others), :] == lines[r.row, :]
        if why.sifting.zero or why.sifting.relations:
            assert (why.sifting.weights @ lines).is_zero
            assert rank(why.sifting.weights) == lines.nrows - len(why.sifting.kept)
        assert len(why.sifting.kept) == rank(M) + (why.proof == "singular")
        assert why.part is None or rank(why.part) == rank(M)
        if why.proof == "triangular":
            assert why.part.is_triangular and all(why.part.diagonal)
            part = lines[list(why.order), list(why.across)]
            assert why.part == (part if why.line == "row" else part.T)
        if why.proof == "pair":
            assert rank(lines[list(why.order[:2]), :]) == 2
            assert sorted(why.order) == list(why.sifting.kept)
            for count, j in enumerate(why.across, 2):
                assert lines[why.order[count], j]
                assert not any(lines[i, j] for i in why.order[:count])
        if why.proof == "echelon":
            ends = {np.flatnonzero(lines.rows[i])[-why.backwards] for i in why.sifting.kept}
            assert len(ends) == rank(M)
        proofs.add(why.proof)
    assert proofs == {"few", "echelon", "pair", "triangular", "determinant", "singular"}


def test_a_pivot_row_is_divided_so_that_no_other_is_scaled():
    M = Matrix([[-4, -2, 5], [3, 3, -9], [5, 1, 7]])
    (stage,) = ranks.reduced(elimination.reduction(M), lambda _: True).stages
    assert stage.result == Matrix([[0, 2, -7], [1, 1, -3], [0, -4, 22]])


@pytest.mark.parametrize("singular", [False, True])
def test_the_equations_that_are_kept_have_the_same_kernel(singular):
    for M in of_any_rank(150):
        k = elimination.kernel(M)
        e = kernels.independent(k, singular and M.is_square)
        used = kernels.tidied(e.reduction.result, e.rows)
        assert used.nrows == rank(used) == rank(M)
        assert (used @ k.basis).is_zero
        if k.free:
            found = kernels.solution(k, e)
            assert len(found.free) + len(found.formulas) == M.ncols
            for i, factors in found.formulas:
                assert Matrix([factors]) @ k.basis[list(found.free), :] == k.basis[i, :]
            if pair := found.pair:
                assert (Matrix([pair.equation]) @ k.basis).is_zero
                assert not pair.equation[pair.unknown]


def test_an_echelon_form_follows_its_operations_and_has_the_pivots_of_the_matrix():
    for M in filter(lambda M: M.ncols > 1, of_any_rank(80)):
        for start in (M, M / 2):
            form, replayed = equations.echelon_form(elimination.reduction(start)), start
            for step in (step for stage in form.stages for step in stage.operations):
                assert step.keep
                replayed = step.applied_to(replayed)
            assert replayed == form.result
            rows = [replayed.rows[i - 1] for i in equations.pivot_rows(replayed)]
            assert tuple(np.flatnonzero(row)[0] for row in rows) == M[:, : M.ncols - 1].pivots()


def test_an_elimination_stops_once_the_unknowns_follow_in_turn():
    M = Matrix([[15, -5, -6, 9], [-5, 9, 10, 5], [-6, 10, 12, 6]])
    whole = equations.echelon_form(elimination.reduction(M))
    short = equations.until_solvable(whole)
    assert len(short.stages) < len(whole.stages)
    x = np.zeros(3)
    for row, j in equations.in_turn(short.result, ()):
        *left, right = map(float, row.entries)
        x[j] = (right - left @ x) / left[j]
    assert np.allclose(np.array(M.rows, dtype=float) @ [*x, -1], 0)


def test_plain_sums_of_rows_come_before_complex_multipliers():
    A = Matrix([[4, 2, 2, 4], [4, -2, 2, -4], [-4, -2, -2, -4], [-4, 2, -2, 4]])
    e = kernels.independent(elimination.kernel(A - eye(4) * (2 + sqrt(-4))), singular=True)
    assert not e.reduction.stages
    assert {tuple(step.weights.items()) for step in e.steps[:2]} == {
        ((0, 1), (2, 1)),
        ((1, 1), (3, 1)),
    }


def test_the_rank_of_a_triangular_matrix_takes_no_determinant():
    N = Matrix([[0, -5, 3, 8], [0, -5, 3, 4], [0, 0, -2, 1], [0, 0, 0, -2]])
    assert ranks.reason(N, 3).proof == "echelon"


def test_blocks_and_cleared_lines_keep_the_characteristic_polynomial():
    rng, cleared = random.Random(2), 0
    for _ in range(150):
        n = rng.randint(3, 4)
        c = characteristic_of(A := drawn(rng, n, n))
        expected = pytest.approx(np.poly(np.array(A.rows, dtype=float))[::-1], abs=1e-6)
        products = [[block.value for block in characteristic.blocks(c)]]
        if steps := characteristic.clearings(c.determinant):
            cleared += 1
            products.append([*(step.factor for step in steps), characteristic.left_by(steps).value])
        if condensed := characteristic.condensing(c.determinant):
            terms = [term.entry * term.value for term in condensed.expansion.cofactors]
            products += [[sum(terms[1:], terms[0])], [condensed.result.det()]]
        for first, *rest in products:
            for p in rest:
                first *= p
            assert [float(x) for x in first.coefficients] == expected
    assert cleared > 20


@pytest.mark.parametrize(
    ("M", "way"),
    [
        (eye(3), "identity"),
        (Matrix([[2, 0], [0, 3]]), "diagonal"),
        (Matrix([[0, 1, 0], [0, 0, 1], [1, 0, 0]]), "permutation"),
        (Matrix([[1, 2], [3, 4]]), "formula"),
        (Matrix([[1, 2, 0], [0, 1, 3], [0, 0, 1]]), "operations"),
        (Matrix([[1, 2, 3], [2, 1, 1], [1, 1, 2]]), "adjugate"),
    ],
)
def test_an_inverse_follows_the_shape(M, way):
    assert inverses.way(elimination.inverse(M)) == way


def test_the_conditions_at_the_roots_determine_the_remainder():
    rng, evaluated = random.Random(3), 0
    for _ in range(200):
        p, power = Poly([*(rng.randint(-2, 2) for _ in range(3)), 1]), rng.randint(4, 12)
        r = Poly.variable("s") ** power % p
        assert remainders.one_by_one(p, power)[-1][2] == r
        if stated := [e for c in remainders.conditions(p, power) for e in c.equations]:
            evaluated += 1
            for c in remainders.conditions(p, power):
                root = np.roots([float(x) for x in c.factor.coefficients[::-1]])[0]
                for k, rest in remainders.powers_of_root(c):
                    assert root**k == pytest.approx(float(rest[0]) + float(rest[1]) * root)
            weights, values = zip(*stated, strict=True)
            assert Poly((Matrix(weights).inv() @ Matrix([values]).T).entries) == r
            found = remainders.nested(remainders.conditions(p, power))
            assert sum(q * c for q, c in zip(found.polys, found.coefficients, strict=True)) == r
    assert evaluated > 30


def test_a_tableau_follows_its_operations_and_leaves_one_entry_a_row():
    rng = random.Random(2)
    for M in filter(lambda M: M.det(), [drawn(rng, 4, 4) for _ in range(30)]):
        tableau = inverses.tableau(elimination.inverse(M))
        rows = np.array(tableau.start.rows)
        for stage in tableau.stages:
            for step in stage.operations:
                rows[step.row] += step.take * rows[step.other]
            assert Matrix(rows.tolist()) == stage.result
        assert (np.count_nonzero(rows[:, :4], axis=1) == 1).all()


@pytest.mark.parametrize("roots", [(1, 1, 1, -1), (0, 2, -1), (0, 0, 2, 2)])
def test_the_nested_remainder_is_that_of_long_division(roots):
    s = Poly.variable()
    p = s**0
    for root in roots:
        p *= s - root
    found = remainders.nested(remainders.conditions(p, 9))
    assert sum(q * c for q, c in zip(found.polys, found.coefficients, strict=True)) == s**9 % p
    assert not np.triu(np.array(found.weights, float), 1).any()


@pytest.mark.parametrize("last", [(-5, -9, -5), (2, 1, -2), (1, -1, 1)])
def test_real_equations_give_the_modal_coordinates(last):
    spaces = eigenspaces(spectrum(Matrix([[0, 1, 0], [0, 0, 1], last])))
    Q, B = hstack(*(space.basis for space in spaces)), Matrix([[1], [-2], [3]])
    _, solved = jordan.by_substitution(jordan.real_columns(Q), B)
    x = np.array(solved.values, complex)
    for i, k in jordan.conjugate_pairs(Q):
        x[i], x[k] = x[i] + 1j * x[k], x[i] - 1j * x[k]
    columns = np.array(Q.map(real).rows, float) + 1j * np.array(Q.map(imag).rows, float)
    assert columns @ x == pytest.approx([1, -2, 3])


def test_a_top_row_that_starts_with_one_is_the_first_pivot_row_unless_numbers_grow():
    def first(*rows):
        return ranks.easiest(elimination.reduction(Matrix(rows)), ranks.staircase).stages[0].result

    assert first([1, 2, 3], [2, 3, 5], [-1, 0, 0]) == Matrix([[1, 2, 3], [0, -1, -1], [0, 2, 3]])
    assert first([1, 7, -9], [2, 3, 5], [-1, 0, 0]) == Matrix([[0, 7, -9], [0, 3, 5], [-1, 0, 0]])


def test_a_repeated_row_is_cleared_before_any_column():
    M = Matrix([[1, 2, 3], [2, 5, 7], [-2, -5, -7]])
    (stage,) = ranks.reduced(elimination.reduction(M), lambda _: True).stages
    assert stage.result == Matrix([[1, 2, 3], [2, 5, 7], [0, 0, 0]])
