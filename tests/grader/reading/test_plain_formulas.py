import random
from dataclasses import replace

import pytest

from eigensheet.grader.kinds import RATIONAL, TIME
from eigensheet.grader.reading import Unreadable, read, reader
from eigensheet.grader.reading.plain_formulas import plain_formula


def formula(chance, variable, depth=3):
    if not depth or chance.random() < 0.2:
        return chance.choice(["", "", "", "-"]) + chance.choice(
            [variable, variable, *"0123", "250"]
        )
    if chance.random() < 0.35:
        opener = chance.choice(["(", "(", "(", "(", "-(", "exp(", "sin(", "cos(", "sqrt("])
        return (
            opener + formula(chance, variable, depth - 1) + chance.choice([*[")"] * 20, "", "))"])
        )
    sign = chance.choice([" + ", " - ", "+", "-", "*", "*", "/", "^", "**"])
    return sign.join(formula(chance, variable, depth - 1) for _ in range(2))


def outcome(text, kind):
    try:
        found = read(text, kind)
    except Unreadable as error:
        return error.message
    return found.value, found.read_as, found.decimals


@pytest.mark.parametrize(
    "kind", [RATIONAL, replace(RATIONAL, variable="z", rounded_wholes=True), TIME]
)
def test_the_short_cut_reads_and_refuses_what_the_long_way_does(kind, monkeypatch):
    chance = random.Random(1)
    texts = [formula(chance, kind.variable) for _ in range(400)]
    assert all(plain_formula(text, kind) for text in texts)
    short = [outcome(text, kind) for text in texts]
    monkeypatch.setattr(reader, "plain_formula", lambda text, kind: None)
    for text, found in zip(texts, short, strict=True):
        assert found == outcome(text, kind), text


def test_anything_else_goes_the_long_way():
    others = ("1/2s", "s -1", "1,5*s", "0.5*s", "G = s", "s2", "1 000", "s (stable)", "z", "**s**")
    assert [plain_formula(text, RATIONAL) for text in others] == [None] * len(others)
