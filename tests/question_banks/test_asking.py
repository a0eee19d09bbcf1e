"""Any choice of a family's fields gives a statement and a solution that stand on their own."""

import random
import re
from string import ascii_lowercase

import pytest

import eigensheet as es
from eigensheet.generator.selection import Selection, SelectionError
from eigensheet.typeset.rendering import render

SPARE_WORDS = 30
"""For a sentence that stands in for a part or a check that is left out."""
LIST_MARKS = re.compile(r"\\(begin|end)\{(?:enumerate|itemize)\}|\\item\b")
REFERENCE = re.compile(r"(?:[Pp]arts?|[Ii]n|[Ff]rom|of|and)[ ~]\(([a-z])\)")
EMPTY = re.compile(
    r"(?:\\item|\\begin\{(?:enumerate|itemize)\}|\\textit\{Check\.\})\s*(?:\\end\{|$)"
    r"|\\item\s*\\item|[Pp]art[ ~](?:[,.]| )"
)


def labels(text):
    lists = re.findall(r"\\answerlabels\{(.*?)\}(?!\w*[,}])", text.replace("\\_", "_"))
    return sorted(label.removeprefix("1.") for found in lists for label in found.split(", "))


def parts(text):
    """The number of items in the outermost list. No item may stand outside a list."""
    depth = count = 0
    for mark in LIST_MARKS.finditer(text):
        depth += {"begin": 1, "end": -1, None: 0}[mark[1]]
        assert depth > 0 or mark[1] == "end", f"stray \\item in {text}"
        count += mark[1] is None and depth == 1
    assert depth == 0
    return count


def choices(names, rng):
    subsets = [rng.sample(names, rng.randint(2, len(names))) for _ in range(4) if names[1:]]
    return [[name] for name in names] + subsets


@pytest.mark.slow
@pytest.mark.parametrize("family", es.families(), ids=lambda family: family.id)
def test_only_what_is_asked_is_stated_and_solved(family):
    rng = random.Random(family.id)
    for case in family.cases:
        whole = es.problem(family.id, seed=1, level=rng.choice(family.levels), case=case)
        longest = len(render(whole, "solution").split()) + SPARE_WORDS
        for names in choices(list(whole.key), rng):
            try:
                problem = whole.choosing(Selection(ask=tuple(names)))
            except SelectionError as error:
                assert "cannot be marked fairly" in str(error)
                continue
            statement, solution = render(problem, "problem"), render(problem, "solution")
            where = f"{case}, level {whole.level}, {names}"
            assert labels(statement) == sorted(names), where
            assert 0 < len(solution.split()) <= longest, where
            for text in (statement, solution):
                assert not EMPTY.search(text), where
                assert set(REFERENCE.findall(text)) <= set(ascii_lowercase[: parts(text)]), where
            if "\\begin{enumerate}" in statement:
                assert parts(solution) == parts(statement), where
