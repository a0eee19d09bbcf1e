import random

import pytest

from eigensheet.algebra import Matrix, content
from eigensheet.generator.methods.gains import leading_to


@pytest.mark.parametrize("seed", range(150))
def test_each_move_follows_from_what_is_on_the_page(seed):
    rng = random.Random(seed)
    n = rng.randint(2, 5)
    entries = [0, 0, 0, 1, 1, -1, 2, -3, 7]
    M = Matrix([[rng.choice(entries) for _ in range(n)] for _ in range(n - rng.randint(0, 1))])
    x = Matrix([[rng.randint(-3, 3)] for _ in range(n)])
    if seed % 2 and M.rank() < n:
        x = M.kernel().columns[0]
    equations = leading_to(M, x)
    page = [list(row) for row in equations.augmented.rows]
    known = {} if equations.is_scaled else dict(equations.chosen)
    for move in equations.moves:
        for line in move.lines:
            pairs = list(zip(line.factors, line.numbers, strict=True))
            row = [sum(c * page[i - 1][j] for c, i in pairs) for j in range(n + 1)]
            for j, value in known.items():
                row[j], row[n] = 0, row[n] - row[j] * value
            row = [c / line.divisor for c in row]
            assert tuple(row) == line.row
            if move.kind == "eliminate":
                assert not row[move.unknown]
                assert content(*row).denominator > 1 or content(*row) == 1
                page.append(row)
        if move.kind == "value":
            assert line.unknowns == [move.unknown]
            known[move.unknown] = row[n] / row[move.unknown]
        elif move.kind != "eliminate":
            assert not any(known.values())
            known |= {j: x[j, 0] for j in (line.unknowns if move.lines else [move.unknown])}
    assert known == dict(enumerate(x.entries))
