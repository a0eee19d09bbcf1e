"""Linear equations as they are solved by hand, with no more rows or steps than needed."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import groupby

from eigensheet.algebra import Matrix, aside, content, eye, has_letters
from eigensheet.generator.methods.echelon import forward
from eigensheet.generator.methods.ranks import easiest, reduced, sifted, staircase
from eigensheet.generator.steps.elimination import Kernel, Reduction, RowOperation, Stage, kernel
from eigensheet.generator.steps.substitution import Equation, Solved, Substitution


def contradiction(augmented: Matrix) -> int | None:
    """A row that says that zero is something else."""
    rows = enumerate(augmented.rows)
    return next((i for i, row in rows if row[-1] and not any(row[:-1])), None)


def is_solved(augmented: Matrix) -> bool:
    """Whether each equation just gives its unknown."""
    return bool(augmented[:, : augmented.ncols - 1] == eye(augmented.nrows))


def _stage(M: Matrix, *steps: RowOperation) -> Stage:
    for step in steps:
        M = step.applied_to(M)
    return Stage(steps, M)


def _refutation(augmented: Matrix) -> tuple[Stage, ...]:
    """The operations on one row that make it a contradiction, if they are seen at a glance."""
    for relation in sifted(augmented[:, : augmented.ncols - 1]).relations:
        M, stages, scale = augmented, [], 1
        for other, factor in zip(relation.others, relation.factors, strict=True):
            keep = content(factor * scale).denominator
            scale *= keep
            stages.append(_stage(M, RowOperation(relation.row, other, keep, -factor * scale)))
            M = stages[-1].result
        if contradiction(M) is not None:
            return tuple(stages)
    return ()


def _prepared(augmented: Reduction) -> Reduction:
    last = augmented.start.ncols - 1
    unknowns = [j for j in augmented.pivots if j != last]

    def is_enough(M: Matrix) -> bool:
        if augmented.pivots == tuple(range(last)):
            return len(in_turn(M, ())) == last
        return contradiction(M) is not None or staircase(M[:, unknowns]) is not None

    if is_enough(augmented.start):
        return replace(augmented, stages=())
    found = easiest(replace(augmented, pivots=tuple(unknowns)), is_enough)
    return replace(found, pivots=augmented.pivots)


def in_turn(augmented: Matrix, free: Collection[int]) -> list[tuple[Matrix, int]]:
    """The equations of an elimination, each with the one unknown that it adds to those before."""
    known, found = set(free), []
    for _ in augmented.rows:
        for i, row in enumerate(augmented.rows):
            if len(new := [j for j, x in enumerate(row[:-1]) if x and j not in known]) == 1:
                known.update(new)
                found.append((augmented[i, :], new[0]))
    return found


def eliminated(augmented: Reduction) -> Reduction:
    """Until back substitution can begin, or a contradiction shows."""
    if contradiction(augmented.start) is not None:
        return Reduction(augmented.start, (), augmented.pivots)
    if has_letters(*augmented.start.entries):
        return augmented
    if stages := _refutation(augmented.start):
        return Reduction(augmented.start, stages, augmented.pivots)
    found = _prepared(augmented)
    if (row := contradiction(found.result)) is None:
        return found
    *earlier, last = found.stages
    needed = [step for step in last.operations if step.row in (row, step.other)]
    before = earlier[-1].result if earlier else found.start
    return Reduction(found.start, (*earlier, _stage(before, *needed)), found.pivots)


def echelon_form(augmented: Reduction) -> Reduction:
    """Without swaps or scaling, and with nothing cleared above a pivot."""
    if has_letters(*augmented.start.entries):
        return augmented
    last = augmented.start.ncols - 1
    left = replace(augmented, pivots=tuple(j for j in augmented.pivots if j < last))
    with aside():
        return forward(left) or reduced(left, lambda _: False)


def until_solvable(form: Reduction) -> Reduction:
    """Its first stages, if after them the equations give all the unknowns in turn."""
    if not has_letters(*form.start.entries):
        for count, M in enumerate([form.start, *(stage.result for stage in form.stages)]):
            if len(in_turn(M, ())) == M.nrows == M.ncols - 1:
                return replace(form, stages=form.stages[:count])
    return form


def pivot_rows(echelon: Matrix) -> list[int]:
    """Their numbers from 1, in the order of their pivots left of the rule."""
    patterns = {i: [not x for x in row[:-1]] for i, row in enumerate(echelon.rows, 1)}
    return sorted((i for i, zeros in patterns.items() if not all(zeros)), key=patterns.__getitem__)


def homogeneous(echelon: Matrix, basis: Matrix) -> Kernel:
    """The kernel with this basis, from the non-zero rows left of the rule."""
    E = Matrix([row[:-1] for row in echelon.rows if any(row[:-1])])
    with aside():
        return Kernel(Reduction(E, (), E.pivots()), basis)


def independent_rows(M: Matrix) -> tuple[tuple[int, ...], Kernel]:
    """The first rows that span all of them, and the kernel as found from those."""
    rows = M.T.pivots()
    return rows, kernel(M[list(rows), :])


@dataclass(frozen=True)
class Run:
    """Substitutions that are told in one sentence."""

    stages: tuple[Substitution, ...]
    left: dict[int, Equation]
    """By their numbers, the equations that these change and do not use up."""


def runs(solved: Solved) -> list[Run]:
    """Each formula by itself, and together the unknowns that come out as numbers in turn."""
    groups: list[tuple[Substitution, ...]] = []
    for is_formula, group in groupby(solved.stages, lambda stage: any(stage.formula[:-1])):
        stages = tuple(group)
        groups += [(stage,) for stage in stages] if is_formula else [stages]
    found = []
    for stages in groups:
        left: dict[int, Equation] = {}
        for stage in stages:
            left.pop(stage.source, None)
            left.update(zip(stage.targets, stage.changed, strict=True))
        found.append(Run(stages, dict(sorted(left.items()))))
    return found
