"""Later parts calculate with a part's key, so its solution has to arrive at that very answer."""

import re

import pytest

import eigensheet as es
from eigensheet.typeset.mathematics import latex
from eigensheet.typeset.rendering import render


def shows(solution, matrix):
    def numbers(text):
        return " ".join(["", *re.findall(r"-?\d+", text), ""])

    return numbers(latex(matrix)) in numbers(solution)


@pytest.mark.parametrize(
    ("family", "seed", "field"),
    [
        ("pole-placement", 1, "K"),
        ("observer", 0, "L"),
        ("reduced-observer", 1, "S"),
        ("jordan-form", 8101, "Q"),
    ],
)
def test_a_part_ends_at_its_key_where_the_family_alone_does_not(own, family, seed, field):
    alone = es.problem(family, seed, level=3)
    given = ", ".join(f'{name} = "{text}"' for name, text in alone.givens.items())
    inside = own(f'[[part]]\nfamily = "{family}"\ngiven = {{ {given} }}', None)
    (key,) = (one.key for one in inside.fields if one.name == field)
    assert not shows(render(alone, "solution"), key)
    assert shows(render(inside, "solution"), key)
