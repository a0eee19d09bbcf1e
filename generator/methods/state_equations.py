"""State equations by hand: solve one equation at a time, and put in what is already known."""

from collections.abc import Sequence
from dataclasses import dataclass

from eigensheet.algebra import ZERO, Scalar, eye
from eigensheet.generator.coupled_equations import Form, Term
from eigensheet.generator.steps.state_choice import Expressed, difference

Coefficients = tuple[Scalar, ...]
"""Of the states and then the inputs."""


@dataclass(frozen=True)
class Isolated:
    """A wanted form, written in signals that are known by then."""

    place: int
    """Among the wanted forms."""
    equation: int | None
    """The number of the one that is solved for it, if it needs one."""
    signals: Form
    meanings: tuple[Coefficients, ...]
    """Of each of those signals."""
    inserted: tuple[Term, ...]
    """Those of them that an earlier equation gave."""


def _learn(known: dict[Term, Coefficients], facts: Sequence[tuple[Form, Coefficients]]) -> None:
    """Add each signal that is the only unknown one in a form whose value is known."""
    for form, row in [*facts] * len(facts):
        if len(new := [term for term in form if term not in known]) == 1:
            known[new[0]] = tuple(
                (x - sum((c * known[t][j] for t, c in form.items() if t != new[0]), ZERO))
                / form[new[0]]
                for j, x in enumerate(row)
            )


def signals(chosen: Sequence[Form]) -> dict[Term, Coefficients]:
    """The signals that the choice of states and inputs gives, with no equation."""
    known: dict[Term, Coefficients] = {}
    _learn(known, list(zip(chosen, map(tuple, eye(len(chosen)).rows), strict=True)))
    return known


def _ways(item: Expressed, sides: Sequence[Sequence[Form]]) -> list[tuple[int | None, Form]]:
    ways: list[tuple[int | None, Form]] = [(None, item.form)]
    for factor, number, order in item.uses:
        zero = {term: factor * c for term, c in difference(*sides[number - 1]).items()}
        if not order and set(item.form) & set(zero):
            ways.append((number, difference(item.form, zero)))
    return ways


def one_at_a_time(
    wanted: Sequence[Expressed], n: int, chosen: Sequence[Form], sides: Sequence[Sequence[Form]]
) -> list[Isolated]:
    """The n rates, each after those that it needs, and then the outputs, which may use any rate.

    A form that no single equation gives in this way is absent.
    """
    known, found = signals(chosen), dict[int, Isolated]()
    given = set(known)

    def position(term: Term) -> tuple[bool, list[bool]]:
        return term not in given, [not c for c in known[term]]

    for place in [*range(n)] * n + [*range(n, len(wanted))]:
        item = wanted[place]
        if place == n:
            _learn(known, [(rate.form, rate.row) for rate in wanted[:n]])
        usable = [way for way in _ways(item, sides) if set(way[1]) <= set(known)]
        if usable and place not in found:
            number, form = usable[0]
            terms = sorted(form, key=position)
            found[place] = Isolated(
                place,
                number,
                {term: form[term] for term in terms},
                tuple(known[term] for term in terms),
                tuple(term for term in terms if term not in given),
            )
            if place < n:
                _learn(known, [(item.form, item.row)])
    return list(found.values())
