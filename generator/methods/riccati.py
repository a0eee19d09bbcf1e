"""A Riccati equation with one input, brought to scalar equations that come one by one."""

from dataclasses import dataclass

from eigensheet.algebra import Matrix, aside, declared, hstack, leverrier, vstack
from eigensheet.generator.methods.gains import Equations, leading_to, whole
from eigensheet.generator.steps.riccati import ReturnDifference, Riccati, riccati
from eigensheet.generator.steps.spectrum import Characteristic, characteristic

Place = tuple[int, int]


@dataclass(frozen=True)
class Companion:
    """The same problem for x = Tz, with T = [Ab - tr(A) b, b] and b a multiple of B."""

    T: Matrix
    inner: Riccati


def companion(found: Riccati) -> Companion | None:
    """None unless one input reaches two states whose equations are coupled as they stand."""
    A = found.A
    if A.nrows != 2 or not isinstance(found.route, ReturnDifference) or declared():
        return None
    b = whole(found.B.T).T
    T = hstack(A @ b - b * A.trace(), b)
    inverse = T.inv()
    return Companion(T, riccati(inverse @ A @ T, inverse @ found.B, T.T @ found.Q @ T, found.R))


def open_loop(found: Riccati) -> Characteristic:
    with aside():
        return characteristic(found.A)


def resolvent_terms(found: Riccati) -> list[Matrix]:
    """The coefficients of adj(sI - A)B, from the highest power down."""
    return [term @ found.B for term in leverrier(found.A)[1]]


@dataclass(frozen=True)
class Linear:
    """Equations for the entries of P once K is known: PB = K'R, then entries of A'P + PA = M."""

    unknowns: list[Place]
    used: list[Place]
    equations: Equations
    spare: tuple[Place, Matrix] | None
    """An entry that was not used, and its coefficients, for a check."""


def linear(found: Riccati) -> Linear:
    A, n = found.A, found.A.nrows
    places = [(i, j) for i in range(n) for j in range(i, n)]
    units = [Matrix([int({r, c} == {*at}) for c in range(n)] for r in range(n)) for at in places]
    images = [A.T @ unit + unit @ A for unit in units]
    entries = {at: Matrix([[image[at] for image in images]]) for at in places}
    known, used = hstack(*(unit @ found.B for unit in units)), []
    with aside():
        for at in sorted(places, key=lambda at: sum(map(bool, entries[at].entries))):
            if (more := vstack(known, entries[at])).rank() > known.rank():
                known = more
                used.append(at)
    unused = [(at, row) for at, row in entries.items() if at not in used and not row.is_zero]
    spare = max(unused, key=lambda item: sum(map(bool, item[1].entries)), default=None)
    return Linear(places, used, leading_to(known, Matrix([found.P[at]] for at in places)), spare)
