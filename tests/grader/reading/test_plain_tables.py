import random

from eigensheet.grader.kinds import MATRIX
from eigensheet.grader.reading import read
from eigensheet.grader.reading.plain_tables import plain_table


def test_the_short_cut_reads_what_the_grammar_reads():
    chance = random.Random(1)
    for _ in range(60):
        m, n, most = chance.randint(1, 5), chance.randint(1, 5), chance.choice([1, 9, 10**9 - 1])
        rows = [[chance.randint(-most, most) for _ in range(n)] for _ in range(m)]
        matlab = "[" + "; ".join(" ".join(map(str, row)) for row in rows) + "]"
        for text in (matlab, str(rows)):
            spaced = f" {text}"
            assert plain_table(text, MATRIX) is not None and plain_table(spaced, MATRIX) is None
            assert read(text, MATRIX) == read(spaced, MATRIX)


def test_anything_else_is_left_to_the_grammar():
    others = ("[1 2; 3]", "[1 - 2]", "[1,250]", "[01 2]", "[1 2]'", "[[1, 2], [3]]", "[1 2]\n3")
    assert [plain_table(text, MATRIX) for text in others] == [None] * len(others)
