"""One problem: drawn from a seed, or posed with an instructor's own givens."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from eigensheet.algebra import (
    Letters,
    NoClosedForm,
    ProblemError,
    TooLarge,
    Undecided,
    assuming,
    typed,
)
from eigensheet.algebra.letters import Condition
from eigensheet.algebra.notation import typable
from eigensheet.generator import letters as symbols
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.depending import without
from eigensheet.generator.effort import Workload, workload
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import has_decimals, read_givens
from eigensheet.generator.randomness import Hopeless, Redraw, Stream
from eigensheet.generator.selection import EVERYTHING, Selection, SelectionError
from eigensheet.generator.spelling import unknown
from eigensheet.grader.awarding import award
from eigensheet.grader.fields import Field
from eigensheet.grader.marking import judge
from eigensheet.grader.marks import Mark, Result, Rules
from eigensheet.grader.notebooks import Displayed

MAX_ATTEMPTS = 3000

ConventionChoice = Mapping[str, str] | Conventions | None


@dataclass(frozen=True, eq=False)
class Problem(Displayed):
    family: Family
    values: Givens = field(repr=False)
    """The givens as mathematical objects."""
    solution: Solution = field(repr=False)
    conventions: Conventions
    seed: int | str | None = None
    level: int | None = None
    """None, like the seed, where the givens were posed."""
    selection: Selection = field(default=EVERYTHING, repr=False)
    in_decimals: bool = field(default=False, repr=False)
    """Whether givens were typed as decimals, so that 9.81 is not printed as 981/100."""

    @property
    def case(self) -> str:
        return self.solution.case

    @property
    def letters(self) -> Letters:
        """What the given `symbols` declares."""
        return symbols.letters_of(self.values)

    @property
    def assumed(self) -> tuple[Condition, ...]:
        """What the fields that are asked need of the letters."""
        everything, needs = self.solution.assumed, self.solution.assumed_for
        if any(item.name not in needs for item in self.fields):
            return everything
        return tuple(dict.fromkeys(x for item in self.fields for x in needs[item.name]))

    @property
    def title(self) -> str:
        return self.selection.title or self.family.title

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        """Those that are asked."""
        return self._asked(self.selection)

    def _asked(self, selection: Selection) -> tuple[Field, ...]:
        fields, ask = self.solution.fields, selection.ask
        if depends := {n: f for n, f in self.solution.depends.items() if ask is None or n in ask}:
            others = [item.name for item in fields if ask is None or item.name in ask]
            raise ProblemError(symbols.dependence(depends, others, self.letters))
        return selection.of(fields)

    def choosing(self, selection: Selection) -> Problem:
        """The same givens with this selection. Raises ProblemError if it names no field here."""
        try:
            whole = self.for_selection(selection)
            symbols.check_typable(whole._asked(selection), self.letters)
        except SelectionError as error:
            message = f"{self.family.id}: {self.needs_working(selection) or error}"
            raise SelectionError(message, error.key) from None
        except ProblemError as error:
            raise ProblemError(f"{self.family.id}: {error}") from None
        return replace(whole, selection=selection)

    def for_selection(self, selection: Selection) -> Problem:
        """With all the fields that this selection may choose from."""
        if not (selection.working and self.solution.working):
            return self
        solution = replace(self.solution, fields=self._with_working(), working=None)
        return replace(self, solution=without(solution, solution.depends))

    def _with_working(self) -> Sequence[Field]:
        work = self.solution.working or (lambda: self.solution.fields)
        return symbols.working(work, self.letters) if self.letters else work()

    def working_names(self) -> tuple[str, ...]:
        """The fields that `working = true` would add."""
        return self._working_names

    @cached_property
    def _working_names(self) -> tuple[str, ...]:
        own = {item.name for item in self.solution.fields}
        with suppress(ProblemError):
            return tuple(item.name for item in self._with_working() if item.name not in own)
        return ()

    def needs_working(self, selection: Selection) -> str:
        """The remedy, if the selection names a field that only `working` adds."""
        named = {*(selection.ask or ()), *dict(selection.weights)}
        lacking = [] if selection.working else [x for x in self.working_names() if x in named]
        return (
            f"{lacking[0]} is a field that shows the work. Add working = true." if lacking else ""
        )

    def choosing_from(self, selection: Selection) -> Problem:
        """Likewise, but the selection may also name fields of other cases or families."""
        whole = self.for_selection(selection)
        return whole.choosing(selection.within(whole.solution.fields))

    def mark(
        self, answers: Mapping[str, str], *, points: float | None = None, rules: Rules | None = None
    ) -> Result:
        """A field that is not asked counts as skipped, so follow-through runs across it."""
        marks = self.marks(answers, rules or Rules())
        with assuming(self.letters):
            return award(self.fields, marks, points)

    def marks(self, answers: Mapping[str, str], rules: Rules) -> Mapping[str, Mark]:
        """Before `shown_by` is applied, which depends on what the whole problem asks."""
        typed = {item.name: answers[item.name] for item in self.fields if item.name in answers}
        with assuming(self.letters):
            if self.solution.marker:
                return self.solution.marker(typed, rules)
            return judge(self.solution.fields, typed, rules=rules, givens=self.values)

    @property
    def givens(self) -> dict[str, str]:
        """Text that SymPy and `given=` read back."""
        present = (given for given in self.family.givens if given.name in self.values)
        with assuming(self.letters):
            texts = {given.name: given.write(self.values[given.name]) for given in present}
        return texts | ({symbols.NAME: symbols.write_letters(self.letters)} if self.letters else {})

    @property
    def key(self) -> dict[str, str]:
        """A right answer for each field, as it would be typed."""
        write = typed if self.letters else typable
        return {item.name: write(item.key) for item in self.fields}

    @cached_property
    def workload(self) -> Workload:
        return self.solution.workload or workload(self.values, self.solution.steps)

    @property
    def effort(self) -> float:
        """The hand arithmetic of the worked solution."""
        return self.workload.effort

    @property
    def context(self) -> dict[str, Any]:
        """What the family's template sees. An optional given that is absent is None."""
        return {
            **{given.name: self.values.get(given.name) for given in self.family.givens},
            "case": self.case,
            "conventions": self.conventions,
            "key": {item.name: item.key for item in self.solution.fields},
            **self.solution.steps,
        }

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[Any, ...]:
        family = self.family.id, self.family.version
        return *family, self.conventions, self.selection, *self.givens.items()

    def __reduce__(self) -> tuple[Any, ...]:
        drawing = self.seed, self.level, self.selection, self.in_decimals
        return _solved, (self.family, self.values, self.conventions, *drawing)


def _solved(
    family: Family,
    values: Givens,
    conventions: Conventions,
    seed: int | str | None = None,
    level: int | None = None,
    selection: Selection = EVERYTHING,
    in_decimals: bool = False,
) -> Problem:
    if letters := symbols.letters_of(values):
        solution = symbols.solved(family, values, conventions, letters)
    else:
        solution = _with_numbers(family, values, conventions, is_posed=seed is None)
    values = solution.givens or values
    problem = Problem(family, values, solution, conventions, seed, level, selection, in_decimals)
    return problem.for_selection(selection)


def _with_numbers(
    family: Family, values: Givens, conventions: Conventions, *, is_posed: bool
) -> Solution:
    try:
        return family.solve(conventions, **values)
    except (NoClosedForm, TooLarge, Undecided):
        if not (is_posed and family.by_computer):
            raise
        return family.by_computer(conventions, **values)


def posed(
    family: Family, given: Mapping[str, object], conventions: ConventionChoice = None
) -> Problem:
    """The problem with these givens: text, numbers or nested lists."""
    chosen = Conventions.of(conventions)
    try:
        others = {name: source for name, source in given.items() if name != symbols.NAME}
        letters = symbols.read_letters(given.get(symbols.NAME) or "")
        with assuming(letters):
            values = read_givens(family.givens, others)
        values |= {symbols.NAME: letters} if letters else {}
        return _solved(family, values, chosen, in_decimals=has_decimals(others))
    except (ProblemError, TooLarge, Undecided) as error:
        raise ProblemError(f"{family.id}: {error}") from None


def narrowed(
    family: Family,
    given: Mapping[str, object],
    seed: int | str,
    level: int = 2,
    conventions: ConventionChoice = None,
) -> Problem:
    """The problem of this seed, among those that the family's `narrowed_by` givens allow."""
    try:
        limits = read_givens([x for x in family.givens if x.name in family.narrowed_by], given)
    except ProblemError as error:
        raise ProblemError(f"{family.id}: {error}") from None
    within = replace(family, draw=lambda *drawing: {**family.draw(*drawing, **limits), **limits})
    problem = drawn(within, seed, level, conventions=conventions, any_case=bool(limits))
    return replace(problem, family=family)


def cases_of(family: Family, case: str | Sequence[str] | None) -> tuple[str, ...]:
    """Those that `case` allows, in the family's order."""
    if case is None:
        return tuple(family.cases)
    named = list(case) if isinstance(case, (list, tuple, set, frozenset)) else [case]
    if not named:
        raise ProblemError(f"'case' is empty. Name some of {', '.join(family.cases)}.")
    for name in named:
        if name not in family.cases:
            raise ProblemError(unknown("case", name, family.cases))
    return tuple(name for name in family.cases if name in named)


def drawn(
    family: Family,
    seed: int | str,
    level: int = 2,
    case: str | Sequence[str] | None = None,
    conventions: ConventionChoice = None,
    *,
    any_case: bool = False,
) -> Problem:
    """The problem of this seed. The conventions change how it is stated, not what is drawn."""
    chosen = Conventions.of(conventions)
    if level not in family.levels:
        raise ProblemError(f"{family.id}: {unknown('level', level, map(str, family.levels))}")
    try:
        case = Stream(family.id, family.version, seed, level).choice(cases_of(family, case))
    except ProblemError as error:
        raise ProblemError(f"{family.id}: {error}") from None
    rng = Stream(family.id, family.version, seed, level, case)
    low, high = family.effort.get(level, (0, float("inf")))
    for _ in range(MAX_ATTEMPTS):
        try:
            values = family.draw(rng, level, case)
            problem = _solved(family, values, Conventions(), seed, level)
        except Hopeless:
            raise
        except (Redraw, ProblemError):
            continue
        if not (any_case or problem.case == case) or problem.workload.largest > family.largest:
            continue
        if low <= problem.effort <= high:
            same = chosen == problem.conventions
            return problem if same else _solved(family, values, chosen, seed, level)
    raise ProblemError(
        f"{family.id}: {MAX_ATTEMPTS} draws gave no problem of the case {case!r} at level {level} "
        "within the family's limits on effort and on the size of numbers."
    )
