"""A Riccati equation with one input, brought to scalar equations that come one by one."""

from dataclasses import dataclass

from eigensheet.algebra import Matrix, Scalar, aside, declared, eye, has_letters, hstack, leverrier
from eigensheet.generator.methods.gains import Equations, leading_to, whole
from eigensheet.generator.steps.riccati import ReturnDifference, Riccati, mirror, riccati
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


def weighted(found: Riccati) -> tuple[Matrix, Matrix]:
    """The row n(-s)' and the column Qn(s) of the return difference identity."""
    route = found.route
    assert isinstance(route, ReturnDifference)
    return route.n.map(mirror).T, found.Q @ route.n


@dataclass(frozen=True)
class Linear:
    """P once K is known: PB = K'R gives one row and column, and A'P + PA = M gives the rest."""

    unknowns: list[Place]
    known: Matrix
    shares: list[Matrix]
    """P is `known` plus each unknown times its share."""
    used: list[Place]
    equations: Equations
    spare: Place | None
    """An entry that was not used, for a check."""

    def weights(self, i: int, j: int) -> list[Scalar]:
        """Of the unknowns, in one entry of P."""
        return [share[i, j] for share in self.shares]

    def times(self, A: Matrix, i: int, j: int) -> tuple[list[Scalar], Scalar]:
        """The weights of the unknowns, and the constant, in one entry of PA."""
        return [(share @ A)[i, j] for share in self.shares], (self.known @ A)[i, j]


def linear(found: Riccati) -> Linear:
    A, B, P, n = found.A, found.B, found.P, found.A.nrows
    reached = (i for i in range(n) if B[i, 0])
    driven = min(reached, key=lambda i: (has_letters(B[i, 0]), len(str(B[i, 0]).lstrip("-"))))
    places = [(i, j) for i in range(n) for j in range(i, n)]
    unknowns = [at for at in places if driven not in at]
    units = eye(n).columns
    across = [unit - units[driven] * (B[i, 0] / B[driven, 0]) for i, unit in enumerate(units)]
    products = [(across[i] @ across[j].T, i == j) for i, j in unknowns]
    shares = [M if is_diagonal else M + M.T for M, is_diagonal in products]
    known = P
    for at, share in zip(unknowns, shares, strict=True):
        known -= share * P[at]
    images = [A.T @ share + share @ A for share in shares]
    entries = {at: [image[at] for image in images] for at in places}
    ordered = sorted(places, key=lambda at: sum(map(bool, entries[at])))
    with aside():
        used = [ordered[k] for k in Matrix(entries[at] for at in ordered).T.pivots()]
    spare = next((at for at in ordered[::-1] if at not in used and any(entries[at])), None)
    values = Matrix([P[at]] for at in unknowns)
    equations = leading_to(Matrix(entries[at] for at in used), values)
    return Linear(unknowns, known, shares, used, equations, spare)
