"""Writing the rates of chosen states, and the outputs, in terms of the states and inputs."""

from collections.abc import Sequence
from dataclasses import dataclass

from eigensheet.algebra import ZERO, Matrix, ProblemError, Scalar
from eigensheet.generator.coupled_equations import Form, Term

DEEPEST = 3
"""The most times that an equation is differentiated."""


@dataclass(frozen=True)
class Expressed:
    form: Form
    row: tuple[Scalar, ...]
    """Its coefficients in the states and then the inputs."""
    uses: tuple[tuple[Scalar, int, int], ...]
    """The factor and the number of each equation that it takes, and how often differentiated."""


def rate(form: Form, times: int = 1) -> Form:
    return {(name, order + times): c for (name, order), c in form.items()}


def difference(left: Form, right: Form) -> Form:
    found = {term: left.get(term, ZERO) - right.get(term, ZERO) for term in {**left, **right}}
    return {term: c for term, c in found.items() if c}


def substituted(form: Form, term: Term, meaning: Form) -> Form:
    rest = {other: c for other, c in form.items() if other != term}
    return difference(rest, {other: -c * form.get(term, ZERO) for other, c in meaning.items()})


def express(
    targets: Sequence[tuple[str, Form]], known: Sequence[Form], equations: Sequence[Form]
) -> list[Expressed]:
    """Each named target through the known forms, given that the equations' forms vanish."""
    for depth in range(DEEPEST + 1):
        used = [(i, k) for k in range(depth + 1) for i in range(len(equations))]
        forms = [*(rate(equations[i], k) for i, k in used), *known, *(f for _, f in targets)]
        terms = sorted({term for form in forms for term in form})
        table = Matrix([form.get(term, ZERO) for form in forms] for term in terms)
        first, last = len(used), len(used) + len(known)
        reduced, pivots = table.rref()
        if not set(range(first, last)) <= set(pivots):
            raise ProblemError(
                "the states and inputs are not independent: one of them is fixed by the others. "
                "Leave it out."
            )
        if pivots[-1] < last:
            break
    else:
        lacking = targets[next(j for j in pivots if j >= last) - last][0]
        raise ProblemError(
            f"the equations do not give {lacking} in terms of the states and inputs. Add a state "
            "or an input that is missing. If an input is differentiated, use a state like y' - 2u."
        )
    found = []
    for j, (_, form) in enumerate(targets, last):
        share = {column: reduced[i, j] for i, column in enumerate(pivots)}
        uses = tuple((share[c], i + 1, k) for c, (i, k) in enumerate(used) if share.get(c))
        found.append(Expressed(form, tuple(share[c] for c in range(first, last)), uses))
    return found
