import random

import eigensheet as es
from eigensheet.algebra import Matrix, Poly
from eigensheet.generator.methods import minors


def test_a_simpler_minor_keeps_the_values():
    lowered = 0
    for seed in range(1, 10):
        p = es.problem("parameter-controllability", seed, level=3)
        loss = p.solution.steps["loss"]
        found = minors.simplest(loss)
        assert found.values == loss.values
        assert found.minor.value == loss.matrix[:, list(found.columns)].det()
        lowered += len(found.candidates) < len(loss.candidates)
    assert lowered


def test_zeros_are_made_without_changing_the_determinant():
    rng, count = random.Random(4), 0
    for _ in range(40):
        M = Matrix.of(3, 3, lambda i, j: Poly([rng.randint(-2, 2), rng.choice([0, 0, 0, 1])], "k"))
        if way := minors.cleared(M):
            count += 1
            rows = [list(row) for row in (M if way.line == "row" else M.T).rows]
            for step in way.operations:
                pairs = zip(rows[step.row], rows[step.other], strict=True)
                rows[step.row] = [x + y * step.take for x, y in pairs]
            assert way.determinant.matrix == (Matrix(rows) if way.line == "row" else Matrix(rows).T)
            assert way.determinant.value == M.det() and len(way.determinant.cofactors) < 2
    assert count > 5
