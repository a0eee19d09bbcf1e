"""Pole placement from one row reduction of [B AB ... | I], with a share for every input.

Each row of the result has the form [qB qAB ... | q]. So its zero rows are the modes that stay, and
the row with an input's last pivot is that input's q in Ackermann's formula. Where several gains
are right, this one is seldom the key, but its numbers are smaller.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, islice, permutations
from math import prod

from eigensheet.algebra import (
    Matrix,
    Poly,
    Scalar,
    at_matrix,
    declared,
    eye,
    factors,
    hstack,
    krylov,
    vstack,
)
from eigensheet.generator.methods.gains import Pair
from eigensheet.generator.steps.elimination import Reduction, RowOperation, Stage
from eigensheet.generator.steps.placement import Placement, placement

MOST_COLUMNS = 10
MOST_ORDERS = 24


@dataclass(frozen=True)
class Channel:
    """An input, and the factor of the desired polynomial that it places."""

    input: int
    place: int
    pivot: Scalar
    """The row of the reduction that has its last pivot, and that pivot."""
    factor: Poly
    rows: tuple[Matrix, ...]
    """q, qA, ..., one for each coefficient of the factor."""
    weights: Matrix
    """The first of qB, qAB, ... that is not zero."""
    value: Matrix
    """q factor(A), which `weights` times K must equal."""

    @property
    def eigenrow(self) -> tuple[Scalar, Poly, Matrix] | None:
        """A rational root, the rest of the factor, and q rest(A), a left eigenvector for it."""
        line = next((f for f, _ in factors(self.factor)[::-1] if f.degree == 1), None)
        if line is None:
            return None
        rest = self.factor // line
        return -line[0], rest, Matrix([rest.coefficients]) @ vstack(*self.rows[:-1])


@dataclass(frozen=True)
class Plan:
    design: Placement
    """With the gain of this plan."""
    is_narrowed: bool
    """Whether `kalman` is that of one input among several."""
    kalman: Matrix
    reduction: Reduction
    tops: tuple[int, ...]
    """The row of each pivot."""
    channels: tuple[Channel, ...] = ()

    @property
    def idle(self) -> list[int]:
        """The rows whose left part ends as zero."""
        return [i for i in range(self.kalman.nrows) if i not in self.tops]

    @property
    def is_ordered(self) -> bool:
        return self.tops == tuple(range(len(self.tops)))

    @property
    def target(self) -> Matrix:
        """T(A - BK)T^-1, where T has the channels' rows q, qA, ... and then the untouched ones."""
        reach, K = self.design.reach, self.design.K
        assert K is not None
        T = vstack(*(row for c in self.channels for row in c.rows[:-1]), self.untouched)
        return T @ (reach.A - reach.B @ K) @ T.inv()

    @property
    def untouched(self) -> Matrix:
        return self.reduction.result[self.idle, self.kalman.ncols :]


@dataclass(frozen=True)
class Block:
    """Two states whose eigenvalues one input places without regard to the other states."""

    states: list[int]
    input: int
    design: Placement


@dataclass(frozen=True)
class Split:
    """A closed loop that is block triangular with its states in the order of `blocks`."""

    design: Placement
    blocks: tuple[Block, ...]


def _is_rational(p: Placement) -> bool:
    numbers = (*p.reach.A.entries, *p.reach.B.entries, *p.desired.coefficients)
    return not declared() and all(isinstance(x, Fraction) for x in numbers)


def _parts(p: Poly) -> list[Poly]:
    return [f for f, times in factors(p) for _ in range(times)]


def split(v: Pair, method: str = "", to_key: bool = False) -> Split | None:
    """Where the zeros of A and B leave two designs of second order, with whole gains."""
    p, A, B = v.design, v.design.reach.A, v.design.reach.B
    if B.shape != (4, 2) or method == "ackermann" or p.reach.rest or not _is_rational(p):
        return None
    for pair in combinations(range(4), 2):
        own, rest = list(pair), [k for k in range(4) if k not in pair]
        for i, j in permutations(range(2)):
            if not (A[own, rest].is_zero and B[own, [j]].is_zero):
                continue
            shares = _shared(_parts(p.desired), [2, 2]) or []
            blocks = tuple(
                Block(states, k, placement(A[states, states], B[states, [k]], share))
                for (states, k), share in zip(sorted([(own, i), (rest, j)]), shares, strict=False)
            )
            gains = [
                eye(2).columns[b.input] @ b.design.K @ eye(4)[b.states, :]
                for b in blocks
                if b.design.K is not None and not b.design.reach.rest
            ]
            if len(gains) == 2 and (K := gains[0] + gains[1]).integers():
                done = replace(p, K=K, closed=v.shown(A - B @ K))
                return None if to_key and K != p.K else Split(done, blocks)
    return None


def _reductions(
    M: Matrix, columns: tuple[int, ...], live: tuple[int, ...]
) -> Iterator[tuple[tuple[Stage, ...], tuple[int, ...]]]:
    """Each way to clear these columns in turn without swaps, with the rows of its pivots."""
    if not columns:
        yield (), ()
        return
    j = columns[0]
    for top in sorted((i for i in live if M[i, j]), key=lambda i: abs(M[i, j])):
        others, result = tuple(i for i in live if i != top), M
        ratios = ((i, Fraction(M[i, j] / M[top, j])) for i in others if M[i, j])
        operations = tuple(
            RowOperation(i, top, x.denominator, Fraction(-x.numerator)) for i, x in ratios
        )
        for operation in operations:
            result = operation.applied_to(result)
        for stages, tops in _reductions(result, columns[1:], others):
            yield (Stage(operations, result),) * bool(operations) + stages, (top, *tops)


def _shared(parts: list[Poly], degrees: list[int]) -> list[Poly] | None:
    """Products of these degrees that use each part once."""
    if not degrees:
        return []
    for size in range(1, degrees[0] + 1):
        for taken in combinations(range(len(parts)), size):
            share = prod((parts[k] for k in taken), start=Poly((1,)))
            left = [part for k, part in enumerate(parts) if k not in taken]
            if share.degree == degrees[0] and (rest := _shared(left, degrees[1:])) is not None:
                return [share, *rest]
    return None


def _kalman(A: Matrix, B: Matrix, rank: int) -> Matrix:
    """All of it for one input. For several, the blocks that show its rank."""
    blocks = list(krylov(A, B, A.nrows))
    counts = range(1 + (rank < A.nrows), A.nrows) if B.ncols > 1 else ()
    return hstack(*blocks[: next((k for k in counts if hstack(*blocks[:k]).rank() == rank), None)])


def _effort(stages: tuple[Stage, ...]) -> Fraction:
    operations = [operation for stage in stages for operation in stage.operations]
    numbers = sum(abs(x) for stage in stages for x in stage.result.entries)
    scaled = sum(operation.keep != 1 for operation in operations)
    return Fraction(numbers) / 20 + 2 * len(stages) + len(operations) + 3 * scaled


def plan(v: Pair, method: str = "", to_key: bool = False) -> Plan | None:
    """None for letters and roots, and where another way is shorter or is the one that is taught.

    With `to_key`, it is None as well if it would end at another gain than the key.
    """
    p, reach = v.design, v.design.reach
    A, B, n = reach.A, reach.B, reach.A.nrows
    if not reach.rank or not _is_rational(p) or split(v, method, to_key):
        return None
    is_narrowed = B.ncols > 1 and n <= 3 and p.K is not None and not reach.helpers
    inputs = [reach.first] if is_narrowed else list(range(B.ncols))
    M, m = _kalman(A, B[:, inputs], reach.rank), len(inputs)
    pivots = M.pivots()
    last = {inputs[j % m]: j for j in pivots}
    if p.K is None:
        is_wanted = not v.has_plain_relations
    elif m > 1:
        is_wanted = len(last) > 1 and method != "coefficients"
    else:
        is_wanted = n > 2 and not v.is_matched(method)
    if not is_wanted or M.ncols + n > MOST_COLUMNS:
        return None
    start = hstack(M, eye(n))
    ways = islice(_reductions(start, tuple(pivots), tuple(range(n))), MOST_ORDERS)
    stages, tops = min(ways, key=lambda way: _effort(way[0]) + (sorted(way[1]) != list(way[1])))
    if stages and M.shape == (3, 3) and m == 1:
        shows_q = any(not any(row[:-1]) for row in M.rows)
        if v.has_plain_relations if reach.rest else shows_q:
            return None
    reduction = Reduction(start, stages, tuple(pivots))
    if p.K is None or p.movable is None:
        return Plan(p, is_narrowed, M, reduction, tops)
    if (shares := _shared(_parts(p.movable), [last[j] // m + 1 for j in sorted(last)])) is None:
        return None
    channels = []
    for j, share in zip(sorted(last), shares, strict=True):
        top = tops[pivots.index(last[j])]
        pivot = reduction.result[top, last[j]]
        q = reduction.result[[top], M.ncols :] / pivot
        rows = tuple(x.T for x in krylov(A.T, q.T, share.degree + 1))
        channels.append(Channel(j, top, pivot, share, rows, rows[-2] @ B, q @ at_matrix(share, A)))
    used = eye(B.ncols)[:, sorted(last)]
    weights = vstack(*(c.weights for c in channels)) @ used
    K = used @ weights.inv() @ vstack(*(c.value for c in channels))
    if to_key and K != p.K:
        return None
    done = replace(p, K=K, closed=v.shown(A - B @ K))
    return Plan(done, is_narrowed, M, reduction, tops, tuple(channels))


def outcome(v: Pair, method: str = "", to_key: bool = False) -> Placement:
    """The design with the gain at which the solution arrives."""
    found = split(v, method, to_key) or plan(v, method, to_key)
    return found.design if found else v.design
