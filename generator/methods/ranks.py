"""The short reason for a rank, and the plainest row reduction where there is none."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, islice, permutations, product
from typing import Any

from eigensheet.algebra import Matrix, Scalar, aside, cancel, content, has_letters, may_vanish
from eigensheet.generator.methods.echelon import forward, lightest
from eigensheet.generator.steps.elimination import (
    Determinant,
    Reduction,
    RowOperation,
    Stage,
    awkwardness,
    determinant,
)

EVIDENT = 4
"""The largest coefficient in a combination of two rows that one finds by trying."""
PLAIN = {(1, 1), (1, -1), (-1, -1), (1, 2), (2, 1), (2, -1), (-1, -2), (-2, -1), (2, 2), (2, -2)}
"""The combinations of two rows that one sees at a glance, and may state with no working."""
MOST_RELATIONS = 3
MOST_LINES = 12
MOST_PARTS = 200
MOST_ORDERED = 4
"""The most columns for which every order of elimination is tried."""
SMALL_FACTOR = 3
FEW_OPERATIONS = 3
WIDE = 6
COSTS = {"few": 0, "echelon": 0.5, "pair": 1, "triangular": 1, "determinant": 3, "singular": 4}


@dataclass(frozen=True)
class Relation:
    """A row as a combination of others."""

    row: int
    others: tuple[int, ...]
    factors: tuple[Any, ...]


@dataclass(frozen=True)
class Sifting:
    """The rows of a matrix, without those that plainly add nothing."""

    zero: tuple[int, ...]
    relations: tuple[Relation, ...]
    kept: tuple[int, ...]

    @property
    def statements(self) -> int:
        """The multiples of one line are named together."""
        return len({r if r.others[1:] else r.others for r in self.relations})

    @property
    def weights(self) -> Matrix:
        """A row for each line that adds nothing: the combination of lines that gives zero."""
        n = len(self.zero) + len(self.relations) + len(self.kept)
        found: list[dict[int, Any]] = [{i: 1} for i in self.zero]
        found += [
            {r.row: -1, **dict(zip(r.others, r.factors, strict=True))} for r in self.relations
        ]
        return Matrix([[each.get(i, 0) for i in range(n)] for each in found], n)


def is_sure(x: Scalar) -> bool:
    """Whether it is not zero, whatever the letters are."""
    return bool(x) and not (has_letters(x) and may_vanish(x))


def _multiple(M: Matrix, i: int, k: int) -> Relation | None:
    j = next((j for j, x in enumerate(M.rows[k]) if is_sure(x)), None)
    if j is None:
        return None
    factor = cancel(M[i, j] / M[k, j])
    if any(cancel(x - factor * y) for x, y in zip(M.rows[i], M.rows[k], strict=True)):
        return None
    return Relation(i, (k,), (factor,))


def _evident(M: Matrix, kept: Sequence[int], plain: bool) -> Relation | None:
    """The simplest way in which one of these rows is made of two others."""
    found = []
    for trio in combinations(kept, 3):
        three = M[list(trio), :]
        if not all(isinstance(x, Fraction) for x in three.entries):
            continue
        for weights in (v.entries for v in three.T.kernel().columns):
            for k in (2, 1, 0):
                if abs(weights[k]) == 1 and max(map(abs, weights)) <= EVIDENT:
                    rest = sorted({0, 1, 2} - {k}, key=lambda i: weights[i] * weights[k] > 0)
                    factors = tuple(-weights[i] / weights[k] for i in rest)
                    found.append(Relation(trio[k], tuple(trio[i] for i in rest), factors))
    found = [r for r in found if not plain or r.factors in PLAIN]
    return min(found, key=lambda r: sum(abs(x) + (x < 0) for x in r.factors), default=None)


def sifted(M: Matrix, plain: bool = False) -> Sifting:
    """Of proportional rows the smallest is kept. If `plain`, only PLAIN combinations count."""
    live = [i for i, row in enumerate(M.rows) if any(row)]
    kept: list[int] = []
    relations = []
    with aside():
        for i in sorted(live, key=lambda i: max(awkwardness(x) for x in M.rows[i] if x)):
            if relation := next(filter(None, (_multiple(M, i, k) for k in kept)), None):
                relations.append(relation)
            else:
                kept.append(i)
    kept.sort()
    relations.sort(key=lambda relation: relation.row)
    while len(kept) <= MOST_LINES and (relation := _evident(M, kept, plain)):
        relations.append(relation)
        kept.remove(relation.row)
    return Sifting(tuple(i for i in range(M.nrows) if i not in live), tuple(relations), tuple(kept))


def staircase(M: Matrix) -> list[tuple[int, int]] | None:
    """The diagonal, free of zeros, of a part with every row that is triangular in this order."""
    rows, found = list(range(M.nrows)), []
    while rows:
        for j in range(M.ncols):
            live = [i for i in rows if M[i, j]]
            if len(live) == 1 and is_sure(M[live[0], j]):
                rows.remove(live[0])
                found.append((live[0], j))
                break
        else:
            return None
    return found


def _plainest(M: Matrix, diagonal: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Such a diagonal with the rows, and if possible the columns too, in their own order."""
    live = [[i for i, x in enumerate(column.entries) if x] for column in M.columns]
    found: list[list[tuple[int, int]]] = []
    for end in (-1, 0):
        places = [(rows[end], j) for j, rows in enumerate(live) if rows]
        choices = ([p for p in places if p[0] == i and is_sure(M[p])] for i in range(M.nrows))
        found += map(list, islice(product(*choices), MOST_PARTS))

    def shuffled(places: list[tuple[int, int]]) -> int:
        return sum(list(order) != sorted(order) for order in zip(*places, strict=True))

    return min([*found, diagonal, diagonal[::-1]], key=shuffled)


@dataclass(frozen=True)
class Reason:
    """Why the rank is what it is: which lines add nothing, and why the rest are independent."""

    line: str
    """"row" or "column"."""
    sifting: Sifting
    proof: str
    """"few" (at most two lines are left), "echelon", "pair" (the first two lines in
    `order` are not proportional, and each later one is the first with an entry in its line of
    `across`), "triangular", "determinant" or "singular"."""
    across: tuple[int, ...] = ()
    """The lines of the other kind that make up the square part."""
    part: Matrix | None = None
    determinant: Determinant | None = None
    order: tuple[int, ...] = ()
    """The kept lines as they stand in a triangular part."""
    backwards: bool = False
    """Whether the echelon form is read from the ends of the lines."""

    @property
    def is_reordered(self) -> bool:
        is_shuffled = any(list(lines) != sorted(lines) for lines in (self.order, self.across))
        return is_shuffled and self.proof != "pair"

    @property
    def cost(self) -> float:
        proof = COSTS[self.proof] + self.backwards / 2
        return proof + len(self.sifting.relations) + len(self.sifting.zero) / 4 + self.is_reordered


def _echelon(rest: Matrix, line: str, sifting: Sifting, backwards: bool) -> Reason | None:
    """If the lines start, or end, in different places; the two shortest may share theirs."""
    rows = [row[::-1] if backwards else row for row in rest.rows]
    starts = [next(j for j, x in enumerate(row) if x) for row in rows]
    if len(rows) < 2 or not all(is_sure(row[j]) for row, j in zip(rows, starts, strict=True)):
        return None
    if len(set(starts)) == len(rows):
        return Reason(line, sifting, "echelon", backwards=backwards)
    places = sorted(zip(starts, sifting.kept, strict=True), key=lambda place: -place[0])
    is_pair = len(set(starts)) + 1 == len(rows) > 2 and places[0][0] == places[1][0]
    if is_pair and not has_letters(*rest.entries):
        across = tuple(rest.ncols - 1 - j if backwards else j for j, _ in places[2:])
        order = tuple(i for _, i in places)
        return Reason(line, sifting, "pair", across, order=order, backwards=backwards)
    return None


def _reason(M: Matrix, rank: int, line: str) -> Reason | None:
    lines = M if line == "row" else M.T
    sifting = sifted(lines, plain=True)
    rest = lines[list(sifting.kept), :]

    def part(across: Sequence[int]) -> Matrix:
        return rest[:, list(across)] if line == "row" else rest[:, list(across)].T

    if sifting.statements > MOST_RELATIONS and rank > 1:
        return None
    if rest.nrows > rank:
        if M.shape == rest.shape == (3, 3) and not has_letters(*M.entries):
            return Reason(line, sifting, "singular", (0, 1, 2), M, determinant(M))
        return None
    if rank < 3 and not has_letters(*rest.entries):
        return Reason(line, sifting, "few")
    # Of a wide matrix that lacks rank, a text goes on to take the first independent columns.
    sides = (False,) if rank < M.nrows < M.ncols else (False, True)
    forms = [_echelon(rest, line, sifting, backwards) for backwards in sides]
    seen = min(filter(None, forms), key=lambda why: why.cost, default=None)
    if seen and seen.proof == "echelon" and (not seen.backwards or rank == min(M.shape)):
        return seen
    if rank < lines.nrows and not has_letters(*rest.entries):
        # The proof is then about the first independent columns, which a text takes as a basis.
        with_pivot, whole = rest.pivots(), rest
        rest = Matrix.of(rank, rest.ncols, lambda i, j: whole[i, j] if j in with_pivot else 0)
    if (stairs := staircase(rest)) is not None:
        diagonal = _plainest(rest, stairs)
        order, across = tuple(sifting.kept[i] for i, _ in diagonal), tuple(j for _, j in diagonal)
        square = lines[list(order), list(across)]
        proof = "triangular" if rank > 1 else "few"
        why = Reason(
            line, sifting, proof, across, square if line == "row" else square.T, order=order
        )
        if not why.is_reordered:
            return why
        if rank > 2 and not has_letters(*rest.entries):  # In words, it needs no second matrix.
            order = tuple(sifting.kept[i] for i, _ in stairs[::-1])
            across = tuple(j for _, j in stairs[-3::-1])
            seen = seen or Reason(line, sifting, "pair", across, order=order)
        elif not (seen or M.shape == (3, 3) == rest.shape):
            return why
    if seen and not (seen.proof == "pair" and M.shape == (3, 3)):  # One expands that.
        return seen
    if rank in (2, 3) and rest.ncols <= MOST_LINES:
        choices = sorted(
            combinations(range(rest.ncols), rank),
            key=lambda across: (
                sum(len(str(x)) + 1 for x in part(across).entries if x) + 2 * max(across)
            ),
        )
        for across in choices:
            if is_sure((minor := determinant(part(across))).value):
                return Reason(line, sifting, "determinant", across, minor.matrix, minor)
    return None


def reason(M: Matrix, rank: int, prefer: str = "") -> Reason | None:
    """The shortest, or None if it takes a row reduction. `prefer` may be "row" or "column"."""
    with aside():
        found = [_reason(M, rank, line) for line in ("row", "column")]
    return min(filter(None, found), key=lambda why: (why.line != prefer, why.cost), default=None)


def _cleared(M: Matrix, top: int, j: int, targets: Sequence[int]) -> Stage:
    """The pivot row loses its common factor first, if other rows would have to be scaled."""
    rows, operations = list(M.rows), []
    if all(isinstance(x, Fraction) for x in M.entries):
        common = content(*rows[top])
        if common.denominator == 1 and any(
            content(M[i, j] / M[top, j]).denominator
            > content(common * M[i, j] / M[top, j]).denominator
            for i in targets
        ):
            rows[top] = tuple(x / common for x in rows[top])
            operations.append(RowOperation(top, top, 1, 0, common))
    for i in targets:
        ratio = cancel(M[i, j] / rows[top][j])
        keep = content(ratio).denominator
        rows[i] = tuple(
            cancel(keep * (x - ratio * y)) for x, y in zip(rows[i], rows[top], strict=True)
        )
        operations.append(RowOperation(i, top, keep, -ratio * keep))
    return Stage(tuple(operations), Matrix(rows))


def _bulk(stage: Stage) -> int:
    """Roughly, the work in it."""
    scaled = sum(step.keep != 1 or step.divisor != 1 for step in stage.operations)
    return 3 * stage.result.ncols * scaled + sum(len(str(x)) + 1 for x in stage.result.entries if x)


def _without_repeats(M: Matrix) -> Stage:
    """Rows that are multiples of another become zero."""
    operations = []
    for relation in sifted(M, plain=True).relations:
        if len(relation.others) == 1:
            keep = content(factor := relation.factors[0]).denominator
            operations.append(RowOperation(relation.row, relation.others[0], keep, -factor * keep))
            M = operations[-1].applied_to(M)
    return Stage(tuple(operations), M)


def reduced(r: Reduction, is_enough: Callable[[Matrix], object]) -> Reduction:
    """One pivot at a time, with no swaps, and only until the matrix is simple enough.

    Repeated rows go first, and the top row is the pivot row if it has 1 or -1.
    With letters it is the reduction that was given, whose pivots the problem assumes.
    """
    if has_letters(*r.start.entries):
        return r
    M, stages, waiting = r.start, [], list(range(r.start.nrows))
    if (stage := _without_repeats(M)).operations:
        stages.append(stage)
        if is_enough(M := stage.result):
            return Reduction(r.start, (stage,), r.pivots)
    for j in r.pivots:
        live = [i for i in waiting if M[i, j]]
        tops = live[:1] if M[live[0], j] in (1, -1) else live
        choices = {top: _cleared(M, top, j, [i for i in live if i != top]) for top in tops}
        top, stage = min(choices.items(), key=lambda choice: _bulk(choice[1]))
        waiting.remove(top)
        if stage.operations:
            stages.append(stage)
            if is_enough(M := stage.result):
                break
    return Reduction(r.start, tuple(stages), r.pivots)


def _factors(r: Reduction) -> list[Any]:
    """The sizes of the rational factors in its row operations."""
    factors = (x for stage in r.stages for step in stage.operations for x in (step.keep, step.take))
    return [abs(x) for x in factors if isinstance(x, int | Fraction)]


def easiest(r: Reduction, is_enough: Callable[[Matrix], object]) -> Reduction:
    """With the pivot columns taken in the order that keeps the numbers smallest.

    A top row that starts with 1 or -1 is used first all the same, as a reader expects.
    If the operations are still many or large, plain sums of rows may take their place.
    """
    orders = list(permutations(r.pivots)) if r.rank <= MOST_ORDERED else [r.pivots]
    if r.pivots and r.start[0, r.pivots[0]] in (1, -1):
        orders = [order for order in orders if order[0] == r.pivots[0]]
    tried = (reduced(replace(r, pivots=order), is_enough) for order in orders)
    best = min(tried, key=lambda found: sum(map(_bulk, found.stages)) + sum(_factors(found)))
    if not is_light(best) and (light := forward(r)):
        for count, stage in enumerate(light.stages[: len(best.stages)], 1):
            if is_enough(stage.result):
                return replace(light, stages=light.stages[:count])
    return replace(best, pivots=r.pivots)


def is_light(r: Reduction) -> bool:
    """Whether it only adds a few small real multiples of rows."""
    steps = [step for stage in r.stages for step in stage.operations]
    small = range(-SMALL_FACTOR, SMALL_FACTOR + 1)
    return len(steps) <= FEW_OPERATIONS and all(
        step.keep == step.divisor == 1 and step.take in small for step in steps
    )


def shown(r: Reduction, prefer: str = "") -> tuple[Reduction, Reason | None]:
    """As little of a reduction as the rank needs, and the reason that its result gives."""
    if why := reason(r.start, r.rank, prefer):
        return Reduction(r.start, (), r.pivots), why
    if has_letters(*r.start.entries):
        return r, None

    def at_a_glance(M: Matrix) -> Reason | None:
        """A minor is less to read than a wide matrix once more."""
        why = _reason(M, r.rank, "row")
        is_short = why and (why.determinant is None or M.ncols >= WIDE)
        return why if why and is_short and not why.is_reordered else None

    short = reduced(r, at_a_glance)
    if light := lightest(r):
        count = next((k for k, s in enumerate(light.stages, 1) if at_a_glance(s.result)), None)
        is_usual_easy = max(_factors(short), default=0) <= 2 * SMALL_FACTOR and all(
            step.divisor == 1 for stage in short.stages for step in stage.operations
        )
        if count and not (is_usual_easy and len(short.stages) < count):
            short = replace(light, stages=light.stages[:count])
    return (short, why) if (why := at_a_glance(short.result)) else (r, None)
