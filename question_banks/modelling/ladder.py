"""Ladder circuits: how an instructor writes one, and its equations, solved as by hand.

`[R(2) + L(1), C(1/2), 0, R(3)]` lists the branches from the source onwards, by turns along the top
and down to the return wire. A sum is a series connection and 0 a plain wire. A wire closes a ladder
that ends along the top. Currents count to the right and downwards, and voltages drop that way.
A declared letter such as R1 is short for R(R1).
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from eigensheet.algebra import (
    ONE,
    Matrix,
    ProblemError,
    Scalar,
    declared,
    eye,
    has_letters,
    hstack,
    sympy_text,
    zeros,
)
from eigensheet.generator.given import MAX_DIGITS
from eigensheet.grader import kinds
from eigensheet.grader.reading import read_value
from eigensheet.question_banks.modelling.state_fields import is_positive

MAX_BRANCHES = 10
MAX_IN_SERIES = 3
DEGENERATE = (
    "the capacitor voltages and inductor currents of this circuit are not independent states. "
    "Put a resistor into each loop of only capacitors, wires and a voltage source, and across each "
    "inductor whose current is fixed by other inductors and a current source."
)
Terms = dict[str, Scalar]
"""A linear combination of quantities, which have names such as vR1, iL2 and u."""


@dataclass(frozen=True)
class Element:
    name: str
    value: Scalar


Ladder = tuple[tuple[Element, ...], ...]


def numbered(branches: Iterable[Iterable[tuple[str, Scalar]]]) -> Ladder:
    """Each letter is numbered in the order of the branches."""
    counts: Counter[str] = Counter()

    def element(letter: str, value: Scalar) -> Element:
        counts[letter] += 1
        return Element(f"{letter}{counts[letter]}", value)

    ladder = tuple(tuple(element(*part) for part in branch) for branch in branches)
    return ladder + ((),) * (len(ladder) % 2)


def _read_element(text: str) -> tuple[str, Scalar]:
    if text in declared().names:
        text = f"{text[0]}({text})"
    found = re.fullmatch(r"([RLC])(?:\((.+)\)|=(.+))", text, re.IGNORECASE)
    value = read_value(found[2] or found[3], kinds.NUMBER) if found else None
    if found and value is not None and has_letters(value) and is_positive(value):
        return found[1].upper(), value
    if not found or not isinstance(value, Fraction) or value <= 0:
        raise ProblemError(
            f'"{text}" is no element. Write a list such as [R(2) + L(1), C(1/2), 0, R(3)], with '
            "positive rational values, and 0 for a wire"
        )
    if max(value.as_integer_ratio()) >= 10**MAX_DIGITS:
        raise ProblemError(f"a number in it is longer than the limit of {MAX_DIGITS} digits")
    return found[1].upper(), value


def read_ladder(text: str) -> Ladder:
    branches = [
        re.split(r"\+(?![^()]*\))", b) for b in re.sub(r"""[\s'"\[\]]""", "", text).split(",")
    ]
    if len(branches) > MAX_BRANCHES or max(map(len, branches)) > MAX_IN_SERIES:
        raise ProblemError(f"the limit is {MAX_BRANCHES} branches of {MAX_IN_SERIES} elements")
    ladder = numbered([_read_element(e) for e in branch if e != "0"] for branch in branches)
    if not all(ladder[1:-1:2]):
        raise ProblemError("a wire down to the return wire cuts off the branches after it")
    return ladder


def write_ladder(ladder: Ladder) -> str:
    sums = (" + ".join(f"{e.name[0]}({sympy_text(e.value)})" for e in b) for b in ladder)
    return f"[{', '.join(text or '0' for text in sums)}]"


@dataclass(frozen=True)
class Law:
    """left = right, by the rule "ohm", "series", "node" or "mesh"."""

    rule: str
    left: Terms
    right: Terms

    @property
    def terms(self) -> Terms:
        """What adds up to zero."""
        return self.left | {name: -c for name, c in self.right.items()}


def laws(ladder: Ladder, source: str) -> Iterator[Law]:
    """Without the one that only gives the source's own current or voltage."""

    def current(branch: Sequence[Element]) -> Terms:
        return {f"i{e.name}": ONE for e in branch[:1]}

    def voltage(branch: Sequence[Element]) -> Terms:
        return {f"v{e.name}": ONE for e in branch}

    for branch in ladder:
        resistors = (e for e in branch if e.name[0] == "R")
        yield from (Law("ohm", voltage([e]), {f"i{e.name}": e.value}) for e in resistors)
        yield from (Law("series", current(branch), current([e])) for e in branch[1:])
    before: Terms = {"u": ONE} if source == "voltage" else {}
    arriving: Terms = {"u": ONE} if source == "current" else {}
    leaving: Terms = {}
    for along, down in zip(ladder[::2], ladder[1::2], strict=True):
        if before:
            yield Law("mesh", before, voltage(along) | voltage(down))
        if along:
            if arriving:
                yield Law("node", arriving, leaving | current(along))
            arriving, leaving = current(along), {}
        before, leaving = voltage(down), leaving | current(down)
    if arriving and ladder[-1]:
        yield Law("node", arriving, leaving)


@dataclass(frozen=True)
class Deduction:
    """A quantity, from a law in which all the others are known."""

    name: str
    terms: Terms


@dataclass(frozen=True)
class Analysis:
    deductions: tuple[Deduction, ...]
    coupled: tuple[tuple[Terms, Matrix], ...]
    """The equations that are left, each as unknowns = a row, to be solved together."""
    values: dict[str, Matrix]
    """Every quantity as a row of coefficients of the state and the input."""


def analyse(equations: Sequence[Law], known: Sequence[str]) -> Analysis:
    unit, nothing = eye(len(known)), zeros(1, len(known))
    values = {name: unit[i : i + 1, :] for i, name in enumerate(known)}
    left, deductions = [law.terms for law in equations], []

    def unknown(terms: Terms) -> Terms:
        return {name: c for name, c in terms.items() if name not in values}

    def rest(terms: Terms) -> Matrix:
        return sum((values[name] * -c for name, c in terms.items() if name in values), nothing)

    while ready := next((terms for terms in left if len(unknown(terms)) == 1), None):
        ((name, c),) = unknown(ready).items()
        deductions.append(Deduction(name, {q: -x / c for q, x in ready.items() if q != name}))
        values[name] = rest(ready) * (1 / c)
        left.remove(ready)
    coupled = tuple((unknown(terms), rest(terms)) for terms in left)
    if coupled:
        names = list(dict.fromkeys(name for terms, _ in coupled for name in terms))
        M = Matrix([terms.get(name, 0) for name in names] for terms, _ in coupled)
        if len(names) != len(coupled) or not M.is_invertible:
            raise ProblemError(DEGENERATE)
        solved = M.inv() @ hstack(*(row.T for _, row in coupled)).T
        values |= {name: solved[i : i + 1, :] for i, name in enumerate(names)}
    return Analysis(tuple(deductions), coupled, values)
