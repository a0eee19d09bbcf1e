"""The parts of a problem file, posed one after another with the names so far."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from itertools import product

from eigensheet.algebra import Expr, Matrix, ProblemError, sympy_text
from eigensheet.algebra.budget import OverBudget, budget
from eigensheet.generator import letters as symbols
from eigensheet.generator.conventions import CHOICES, Conventions
from eigensheet.generator.family import Givens
from eigensheet.generator.given import Given
from eigensheet.generator.problem import Problem, posed
from eigensheet.generator.problem_files.answers import formula_field, right_choices
from eigensheet.generator.problem_files.formulas import WORD, Formula, UnknownName, holds
from eigensheet.generator.problem_files.inexact import as_inexact, in_rationals, is_inexact, is_surd
from eigensheet.generator.problem_files.model import (
    ChoicePart,
    FamilyPart,
    FormulaPart,
    Part,
    ProblemFile,
    Refusal,
)
from eigensheet.generator.problem_files.names import INSERT, Ahead, Known, Reader, roots_of
from eigensheet.generator.problem_files.texts import PLOT, PLOTS, chosen
from eigensheet.generator.selection import Selection
from eigensheet.generator.spelling import unknown
from eigensheet.grader import ask
from eigensheet.grader.by_hand import written
from eigensheet.grader.fields import Field

USUAL = "usual"


class Unmet(Refusal):
    """A condition in `require` fails."""


@dataclass(frozen=True)
class Source:
    """Where a family's given comes from, if not from the part alone."""

    used: tuple[Known, ...]
    formula: Formula | None = None
    is_name: bool = False
    """Whether it is simply the latest value of one name."""


@dataclass(frozen=True, eq=False)
class Posed:
    part: Part
    fields: Mapping[str, Field]
    """By the names under which they are answered."""
    before: Mapping[str, Known]
    used: tuple[Known, ...]
    problem: Problem | None = None
    """The family's problem, for a part that has one."""
    sources: Mapping[str, Source] = field(default_factory=dict)
    order: tuple[int, ...] = ()
    """The choices, as they are printed."""
    right: tuple[int, ...] = ()

    @property
    def roots(self) -> frozenset[str]:
        return roots_of(self.used)


@dataclass(frozen=True)
class Computed:
    """A name of `let`."""

    known: Known
    before: Mapping[str, Known]
    used: tuple[Known, ...]


class Whole:
    """A problem file with its numbers. Raises Refusal if they do not work."""

    def __init__(self, file: ProblemFile, givens: Givens, conventions: Conventions) -> None:
        self.file, self.givens, self.conventions = file, givens, conventions
        self.parts: list[Posed] = []
        self.sequence: list[Posed | Computed] = []
        self.fields: dict[str, Known] = {}
        self.names_in: dict[Part | None, Mapping[str, Known]] = {}
        """What the solution of each part may use; under None, what the story may."""
        self._names = {name: Known(name, givens[name]) for name in file.draw}
        self._lets, self._conditions = dict(file.let), list[str]()

    def pose(self, *, is_draw: bool = False, case: str = "") -> Whole:
        """Only a draw has to meet `require`, and the condition of its case."""
        self._conditions = list(self.file.require) if is_draw else []
        self._check_numbers(case)
        for part in self.file.parts:
            if isinstance(part, FamilyPart):
                drawn = {name: at for name, at in part.stored.items() if at in self.givens}
                self._names |= {name: Known(name, self.givens[at]) for name, at in drawn.items()}
            self._settle()
            self.names_in.setdefault(None, dict(self._names))
            self._add(self.posed(part, Reader(dict(self._names), self.file.letters)))
            self._settle(is_last=part is self.file.parts[-1])
            self.names_in[part] = dict(self._names)
        return self

    def _check_numbers(self, case: str) -> None:
        """Before any part is posed, since most draws are of another case."""
        file, origin = self.file, self.file.origin
        names = Ahead(Reader(self._names, file.letters), file.let)
        with origin.blamed("cases", case):
            if case in file.cases and not holds(file.cases[case], names.value):
                raise Unmet(f"{origin.at(('cases', case))}: the case {case} does not occur.")
        for words, condition in file.must.items():
            with origin.blamed("must"):
                if not holds(condition, names.value):
                    raise Unmet(f"{origin.at(('must',))}: these numbers do not do, as {words}.")

    def case(self) -> str:
        """The first whose condition holds. Given numbers may fit none, and letters may not say."""
        for name, condition in self.file.cases.items():
            with suppress(ProblemError):
                if holds(condition, Reader(self._names, self.file.letters).value):
                    return name
        return USUAL

    def admitting(self, fields: Iterable[Field]) -> list[Field]:
        """The fields, with the file's letters allowed in their answers."""
        declared = self.file.declared
        return symbols.admitting(list(fields), declared) if declared else list(fields)

    def computed(self, known: Known) -> Computed | None:
        steps = (step for step in self.sequence if isinstance(step, Computed))
        return next((step for step in steps if step.known is known), None)

    def check_texts(self) -> None:
        """Work out every `<< >>`, so that a draw which breaks one is never issued."""
        self._check(self.file.text, self.names_in[None], "text")
        for part in self.file.parts:
            texts = {"text": part.text, "solution": part.solution}
            texts["choices"] = " ".join(part.choices) if isinstance(part, ChoicePart) else ""
            for key, text in texts.items():
                self._check(text, self.names_in[part], *part.place, key)

    def _check(self, text: str, names: Mapping[str, Known], *place: str | int) -> None:
        with self.file.origin.blamed(*place):
            text = chosen(text, Reader(names, self.file.letters))
            for kind, _ in PLOT.findall(text):
                if kind not in PLOTS:
                    raise self.file.origin.mistake(place, unknown("plot", kind, PLOTS))
            for inside in INSERT.findall(PLOT.sub(r"<<\2>>", text)):
                Reader(names, self.file.letters).value(inside)
            if "<<" in INSERT.sub("", text):
                raise self.file.origin.mistake(place, r"<< is never closed. Add >>, or write \ll.")

    def _add(self, one: Posed) -> None:
        for name, item in one.fields.items():
            if earlier := self.fields.get(name):
                remedy = "Choose another name."
                if one.problem:
                    remedy = f'Rename it, as in ask = {{ {name}2 = "{item.name}" }}.'
                message = f"part ({earlier.letter}) has a field {name} too. {remedy}"
                raise self.file.origin.mistake(
                    (*one.part.place, "ask" if one.problem else "name"), message
                )
            known = Known(name, item.key, one.roots | {name}, one.part.letter)
            self.fields[name] = self._names[name] = known
        self.parts.append(one)
        self.sequence.append(one)

    def _settle(self, *, is_last: bool = False) -> None:
        """Work out each name of `let`, and each condition, as soon as its own names are there."""
        origin = self.file.origin
        while name := next((x for x, text in self._lets.items() if self._is_ready(text, x)), ""):
            self._compute(name)
        for name in list(self._lets) if is_last else ():
            self._compute(name)
        for condition in list(self._conditions):
            with origin.blamed("require"):
                try:
                    is_met = holds(condition, Reader(self._names, self.file.letters).value)
                except UnknownName:
                    if is_last:
                        raise
                    continue
            if not is_met:
                raise Unmet(f"{origin.at(('require',))}: `{condition}` does not hold. Loosen it.")
            self._conditions.remove(condition)

    def _is_ready(self, text: str, own: str) -> bool:
        designs = {x.name for x in self.file.parts if isinstance(x, FormulaPart) and x.must}
        awaited = {*self._lets, *designs - self.fields.keys()} - {own}  # kd is then not k*d.
        if not awaited.isdisjoint(WORD.findall(text)):
            return False
        try:
            Reader(self._names, self.file.letters).formula(text)
        except ProblemError as error:
            return not isinstance(error, UnknownName)
        return True

    def _compute(self, name: str) -> None:
        reader = Reader(dict(self._names), self.file.letters)
        with self.file.origin.blamed("let", name):
            value = reader.value(self._lets.pop(name))
        known = self._names[name] = Known(name, value, roots_of(reader.used))
        self.sequence.append(Computed(known, reader.known, tuple(reader.used)))

    def posed(self, part: Part, names: Reader) -> Posed:
        if isinstance(part, FamilyPart):
            try:
                return self._from_family(part, names)
            except Refusal:
                values = {x: names.changed.get(x, x.value) for x in names.used}
                surds = {x: as_inexact(value) for x, value in values.items() if is_surd(value)}
                if not (surds and part.family.by_computer):
                    raise
            rounded = Reader(names.known, self.file.letters, {**names.changed, **surds})
            return self._from_family(part, rounded)
        order: tuple[int, ...] = ()
        ticked: tuple[int, ...] = ()
        if isinstance(part, FormulaPart):
            with self.file.origin.blamed(*part.place, "answer"):
                item = formula_field(part, names, self.file.let)
        elif isinstance(part, ChoicePart):
            order = self.givens.get(part.stored) or tuple(range(len(part.choices)))
            with self.file.origin.blamed(*part.place, "answer"):
                ticked = right_choices(part, names)
            right = [order.index(k) + 1 for k in ticked]
            about = "the letters of all that apply" if part.several else "the letter of your choice"
            item = ask.choice(part.name, right, about, len(order), several=part.several)
        else:
            item = written(part.name)
        item = replace(item, hint=" ".join(part.hint.split()))
        return Posed(
            part, {part.name: item}, names.known, tuple(names.used), order=order, right=ticked
        )

    def _from_family(self, part: FamilyPart, names: Reader) -> Posed:
        texts, sources, blamed = {}, {}, self.file.origin.blamed
        for given in part.family.givens:
            name, own = given.name, Reader(names.known, self.file.letters, names.changed)
            if name in part.given:
                with blamed(*part.place, "given", name):
                    texts[name], parsed = _given_text(given, part.given[name], own)
                is_name = part.given[name].strip() in names.known
            elif name in names.known and (not part.level or part.stored.get(name) in self.givens):
                value, parsed, is_name = own[name], None, True
                texts[name] = _written(given, in_rationals(value))
            elif not given.optional:
                message = f"{part.family.id} needs {name}, and nothing so far has that name. "
                remedy = f'Add given = {{ {name} = "..." }}, or a level, so that the part draws it.'
                raise Refusal(f"{self.file.origin.at((*part.place, 'family'))}: {message}{remedy}")
            if own.used:
                sources[name] = Source(tuple(own.used), parsed, is_name)
                names.used |= own.used
        its_own = {letter for given in part.family.givens for letter in given.kind.parameters}
        words = {word for text in texts.values() for word in WORD.findall(text)}
        if words.intersection(self.file.letters) - its_own:
            texts[symbols.NAME] = symbols.write_letters(self.file.declared)
        is_rounded = is_inexact(names.changed.get(x, x.value) for x in names.used)
        problem = _problem(self.file, part, tuple(texts.items()), self.conventions, is_rounded)
        renamed = {theirs: ours for ours, theirs in (part.ask or {}).items()}
        fields = {renamed.get(item.name, item.name): item for item in problem.fields}
        if is_rounded:
            fields = {name: replace(x, key=as_inexact(x.key)) for name, x in fields.items()}
        return Posed(part, fields, names.known, tuple(names.used), problem, sources)


def _given_text(given: Given, text: str, names: Reader) -> tuple[str, Formula | None]:
    """The family reads what needs no names, and what is no formula, such as an equation."""
    letters = tuple(filter(None, (given.kind.variable, *given.kind.parameters)))
    try:
        parsed = names.formula(text, letters)
    except ProblemError:
        is_special = given.kind.shape == "choice" or (
            given.read and given.kind.entries != "function"
        )
        if is_special or not any(word in names.known for word in WORD.findall(text)):
            return names.written_into(text), None
        raise
    if parsed.is_plain:
        return text, None
    return sympy_text(in_rationals(names.unrounded(text, letters))), parsed


def _written(given: Given, value: object) -> str:
    """A circuit or an equation has its own notation; a number from a formula has the usual one."""
    is_usual = isinstance(value, (Fraction, Expr, Matrix, str))
    return sympy_text(value) if is_usual else given.write(value)


@lru_cache(maxsize=256)  # A draw is solved again, and many students make the same slip.
def _problem(
    file: ProblemFile,
    part: FamilyPart,
    texts: tuple[tuple[str, str], ...],
    conventions: Conventions,
    is_rounded: bool,
) -> Problem:
    with file.origin.blamed(*part.place, "given" if part.given else "family"):
        problem = _with_real_numbers(part, dict(texts), conventions, is_rounded)
        # A template is found by its family's own solver.
        problem = replace(
            problem, family=part.family, in_decimals=is_rounded or problem.in_decimals
        )
    with file.origin.blamed(*part.place, "ask"):
        asked = None if part.ask is None else tuple(part.ask.values())
        return problem.choosing(Selection(asked, working=part.working, methods=part.methods))


def _with_real_numbers(
    part: FamilyPart, texts: Mapping[str, str], conventions: Conventions, is_rounded: bool
) -> Problem:
    """An earlier answer may be irrational, though the family takes only fractions by itself."""
    family = part.family
    if is_rounded and family.by_computer:
        family = replace(family, solve=family.by_computer)
    try:
        return _lettered_as_asked(replace(part, family=family), texts, conventions)
    except ProblemError as error:
        if "must be rational" not in str(error):
            raise
        refusal = error
    givens = [replace(x, numbers="real") if x.numbers == "rational" else x for x in family.givens]
    try:
        with budget(symbols.STEPS):
            family = replace(family, givens=tuple(givens))
            return _lettered_as_asked(replace(part, family=family), texts, conventions)
    except (OverBudget, ArithmeticError, LookupError, TypeError, AttributeError, AssertionError):
        raise refusal from None


def _lettered_as_asked(
    part: FamilyPart, texts: Mapping[str, str], conventions: Conventions
) -> Problem:
    """Under the course's conventions, unless `ask` names K where those have F, or the like."""

    def has_all(problem: Problem) -> bool:
        names = {item.name for item in problem.solution.fields} | {*problem.solution.depends}
        lacking = {*(part.ask or {}).values()} - names
        return not lacking or lacking.issubset(problem.working_names())

    if has_all(usual := posed(part.family, texts, conventions)):
        return usual
    for feedback, similarity in product(CHOICES["feedback"], CHOICES["similarity"]):
        other = replace(conventions, feedback=feedback, similarity=similarity)
        if has_all(problem := posed(part.family, texts, other)):
            return problem
    return usual
