"""Pole placement by Ackermann's formula, for any number of inputs and for uncontrollable pairs.

One chain of vectors spans the reachable subspace. Where one input does not get that far, a first
feedback lets the others prolong its chain (Heymann's lemma). Observers are designed on the dual.
"""

from dataclasses import dataclass, replace

from eigensheet.algebra import (
    Matrix,
    Poly,
    aside,
    assume_nonzero,
    ctrb,
    eye,
    fraction,
    hstack,
    is_hurwitz,
    krylov,
    vstack,
    zeros,
)
from eigensheet.generator.depending import may_all_vanish
from eigensheet.generator.steps.decomposition import completion
from eigensheet.generator.steps.elimination import Inverse, inverse
from eigensheet.generator.steps.spectrum import Characteristic, characteristic


@dataclass(frozen=True)
class Link:
    """What comes after the vector v of a chain."""

    product: Matrix
    """Av."""
    relation: Matrix | None = None
    """Its coefficients in the chain so far, if it is nothing new."""
    helper: int | None = None
    """The column of B that is then added to it. If there is none, the chain ends."""


@dataclass(frozen=True)
class Reach:
    """The states that the inputs reach, and the eigenvalues that they cannot move."""

    A: Matrix
    B: Matrix
    first: int
    """The column of B with which the chain starts."""
    chain: Matrix
    links: tuple[Link, ...]
    inverse: Inverse
    """Of the chain, completed by unit vectors."""
    rest: Characteristic | None
    """Of the uncontrollable block; None for a controllable pair."""

    @property
    def rank(self) -> int:
        return self.chain.ncols

    @property
    def fixed(self) -> Poly:
        """The factor of det(sI - A) that no feedback changes."""
        return self.rest.poly if self.rest else Poly((1,))

    @property
    def helpers(self) -> list[tuple[int, int]]:
        """The places in the chain after which another input steps in, each with that input."""
        return [(k, link.helper) for k, link in enumerate(self.links) if link.helper is not None]

    @property
    def help(self) -> Matrix:
        """For each vector of the basis, the input that steps in after it."""
        places = self.helpers
        return Matrix.of(self.B.ncols, self.A.nrows, lambda j, k: int((k, j) in places))

    @property
    def untouched(self) -> tuple[Matrix, Matrix]:
        """The rows W of the inverse with WB = 0 that belong to the uncontrollable block, and WA."""
        W = self.inverse.value[self.rank :, :]
        return W, W @ self.A


def reach(A: Matrix, B: Matrix) -> Reach:
    """With letters, all that it assumes is that the basis which it finds is one."""
    with aside() as doubts:
        found = _reach(A, B)
    if doubts:
        assume_nonzero(found.inverse.matrix.det())
    return found


def _reach(A: Matrix, B: Matrix) -> Reach:
    n, inputs = A.nrows, B.columns
    first = max(range(B.ncols), key=lambda j: ctrb(A, inputs[j]).rank()) if B.ncols > 1 else 0
    chain, links = zeros(n, 0) if B.is_zero else inputs[first], []
    while 0 < chain.ncols < n:
        product = A @ chain.columns[-1]
        if (relation := chain.solve(product)) is None:
            links.append(Link(product))
            chain = hstack(chain, product)
            continue
        helper = next((j for j, b in enumerate(inputs) if not chain.spans(b)), None)
        links.append(Link(product, relation, helper))
        if helper is None:
            break
        chain = hstack(chain, product + inputs[helper])
    if chain.ncols == n:
        return Reach(A, B, first, chain, tuple(links), inverse(chain), None)
    units = completion(chain) if chain.ncols else eye(n)
    undone = inverse(hstack(chain, units))
    rest = characteristic(undone.value[chain.ncols :, :] @ A @ units)
    return Reach(A, B, first, chain, tuple(links), undone, rest)


@dataclass(frozen=True)
class Placement:
    """A gain with det(sI - A + BK) = desired. For an observer, `reach` and K are the dual's."""

    reach: Reach
    desired: Poly
    movable: Poly | None = None
    """The factor of `desired` that the gain has to make; None where there is no gain."""
    K0: Matrix | None = None
    A0: Matrix | None = None
    """The first feedback and A - B K0, where one is needed."""
    rows: tuple[Matrix, ...] = ()
    """q, qA, ... of Ackermann's formula."""
    row: Matrix | None = None
    """The gain of the first input that the formula gives."""
    K: Matrix | None = None
    """For u = -Kx; None where there is none."""
    closed: Matrix | None = None
    """A - BK or, for an observer, A - LC."""
    dual: bool = False
    chosen: bool = False
    """Whether the poles were ours to choose."""

    @property
    def L(self) -> Matrix | None:
        """For an observer with the error matrix A - LC."""
        return None if self.K is None else self.K.T

    @property
    def is_doubtful(self) -> bool:
        """Whether there is no gain in general, but may be one for some values of the letters."""
        return may_all_vanish((self.desired % self.reach.fixed).coefficients)

    @property
    def verification(self) -> Characteristic | None:
        """Of the closed loop, where that is quick to work out by hand."""
        M = self.closed
        if M is None or M.nrows > 3 or any(fraction(x)[1] != 1 for x in M.entries):
            return None
        small = all(abs(x) <= 20 for row in M.integers() or [[21]] for x in row)
        return characteristic(M) if M.nrows < 3 or small else None


def _placed(found: Reach, desired: Poly) -> Placement:
    A, B, r, undone = found.A, found.B, found.rank, found.inverse.value
    movable, remainder = divmod(desired, found.fixed)
    if remainder:
        return Placement(found, desired)
    K0 = -found.help @ undone
    if not r:
        return Placement(found, desired, movable, K=K0, closed=A)
    A0 = A - B @ K0 if found.helpers else A
    rows = tuple(v.T for v in krylov(A0.T, undone[r - 1, :].T, r + 1))
    row = Matrix([movable.coefficients]) @ vstack(*rows)
    K = K0 + eye(B.ncols).columns[found.first] @ row
    done = Placement(found, desired, movable, rows=rows, row=row, K=K, closed=A - B @ K)
    return replace(done, K0=K0, A0=A0) if found.helpers else done


def _dual(p: Placement) -> Placement:
    return replace(p, dual=True, closed=None if p.closed is None else p.closed.T)


def placement(A: Matrix, B: Matrix, desired: Poly) -> Placement:
    """`desired` is monic, in s, and has as many roots as A has rows.

    >>> placement(Matrix([[0, 1], [0, 0]]), Matrix([[0], [1]]), Poly.from_roots([-1, -2])).K
    [2 3]
    """
    return _placed(reach(A, B), desired)


def observer(A: Matrix, C: Matrix, desired: Poly) -> Placement:
    """Its `L` gives A - LC the characteristic polynomial `desired`."""
    return _dual(placement(A.T, C.T, desired))


def stabilization(A: Matrix, B: Matrix) -> Placement:
    """With every movable pole at -1, which keeps the numbers small. No K if not stabilizable."""
    found = reach(A, B)
    desired = Poly((1, 1)) ** found.rank * found.fixed
    done = _placed(found, desired) if is_hurwitz(found.fixed) else Placement(found, desired)
    return replace(done, chosen=True)


def detection(A: Matrix, C: Matrix) -> Placement:
    """Its `L` makes A - LC stable. No L if the pair is not detectable."""
    return _dual(stabilization(A.T, C.T))
