"""A short cut to the tokens of a formula in whole numbers that has every operator written out.

Such text holds no label, aside, comma or printout, so the stages that rewrite those have nothing
to do. It must give the tokens that they and `tokenize` give.
"""

from __future__ import annotations

import re

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading.tokens import Token

_LONGEST = 200
_FUNCTIONS = ("exp", "sin", "cos", "sqrt")
_CALLED = "|".join(_FUNCTIONS)
_PIECE = re.compile(r"( ?)(\*\*|[0-9]+|[a-z]+|.)")
_TYPES = dict.fromkeys(_FUNCTIONS, "function") | dict.fromkeys("szt", "name")
_TYPES |= {sign: sign for sign in "+-*/^()"}


def _formula_in(variable: str) -> re.Pattern[str]:
    operand = rf"(?:-?(?:{_CALLED})?\()*-?(?:0|[1-9][0-9]{{0,8}}|{variable})\)*"
    return re.compile(rf"{operand}(?:(?: [-+] |\*\*|[-+*/^]){operand})*")


_FORMULAS = {
    (entries, variable): _formula_in(variable)
    for entries, variable in (("rational", "s"), ("rational", "z"), ("time", "t"))
}


def plain_formula(text: str, kind: Kind) -> list[Token] | None:
    """The tokens of `(s + 3)/(s**2 + 1)` or `2*exp(-t)`, spaced no more than so; otherwise None."""
    if kind.shape != "scalar" or kind.parameters or len(text) > _LONGEST:
        return None
    formula = _FORMULAS.get((kind.entries, kind.variable))
    if formula is None or not formula.fullmatch(text):
        return None
    tokens = []
    place = 0
    for gap, piece in _PIECE.findall(text):
        place += len(gap)
        word = "^" if piece == "**" else piece
        tokens.append(Token(_TYPES.get(word, "number"), word, place, len(gap)))
        place += len(piece)
    return [*tokens, Token("end", "", place, 0)]
