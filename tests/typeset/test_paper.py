import re

import pytest

import eigensheet as es
from eigensheet.typeset.paper import as_typed, if_typed, on_paper
from eigensheet.typeset.rendering import for_a_layout, render


def test_each_medium_gets_its_own_words():
    text = (
        f"If not, {if_typed('type ' + if_typed('none', 'x'), 'say so')}.{if_typed(' Use commas.')}"
    )
    assert as_typed(text) == "If not, type none. Use commas."
    assert on_paper(text) == "If not, say so."


@pytest.mark.slow
@pytest.mark.parametrize("family", es.families(), ids=lambda family: family.id)
def test_no_statement_on_paper_speaks_of_typing(family):
    for k, case in enumerate(family.cases):
        problem = es.problem(family.id, k, level=1 + k % 3, case=case, working=True)
        paper = on_paper(for_a_layout(problem, "problem", 1, None, None))
        assert not re.search(
            r"\\texttt|\b[Tt]yped?\b(?! of the loop)|commas|[\ue000-\uf8ff]", paper
        )
        assert not re.search("[\ue000-\uf8ff]", render(problem, "problem"))
