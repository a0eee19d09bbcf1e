"""A problem file's story and its lettered parts, one letter to each `[[part]]`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, Literal

from eigensheet.algebra import EigensheetError, Matrix, ProblemError, as_scalar, symbols_in
from eigensheet.generator.problem import Problem
from eigensheet.generator.problem_files.inexact import shortened
from eigensheet.generator.problem_files.model import ChoicePart, FormulaPart
from eigensheet.generator.problem_files.names import INSERT, Known, Reader, roots_of
from eigensheet.generator.problem_files.posing import Posed, Whole
from eigensheet.generator.problem_files.texts import PLOT, PLOTS, chosen
from eigensheet.grader.reading.structures import as_entry
from eigensheet.grader.values import entries
from eigensheet.typeset import veils
from eigensheet.typeset.choices import choices
from eigensheet.typeset.displays import chain, display
from eigensheet.typeset.errors import TemplateError
from eigensheet.typeset.escaping import escape
from eigensheet.typeset.figures.pictures import picture
from eigensheet.typeset.mathematics import in_decimals
from eigensheet.typeset.part_texts import filled, formula_latex, name_latex, value_latex
from eigensheet.typeset.scope import Lettering, Scope, answer, figure, placed

Block = Literal["problem", "solution"]
Fill = Callable[[Problem, Block, Scope, Mapping[str, Any]], str]
"""Fills in a block of a family's template, with these values in place of its own."""

_CHECK = re.compile(r"(?P<head>\\textit\{Check\.\}) (?P<first>[^\n]+\.)$", re.MULTILINE)


@dataclass
class _OnePart(Lettering):
    """All the questions of a family share the letter of their part."""

    fixed: str = ""

    @property
    def letter(self) -> str:
        return self.fixed


def parts_of(scope: Scope, fill: Fill, whole: Whole, block: Block) -> str:
    writer = _Writer(scope, fill, whole)
    with in_decimals(whole.file.in_decimals):
        story = writer.story() if block == "problem" else ""
        write = writer.statement if block == "problem" else writer.solution
        items = [write(one).strip() for one in writer.asked]
    if writer.has_rounded:
        story = f"Long numbers are shown to {whole.file.digits} digits."
    scope.lettering.count = len(items)
    if len(items) == 1:
        return f"{story}\n\n{items[0]}"
    listed = "".join(
        f"\\item {{}}{item}\n" if item[:1] == "[" else f"\\item {item}\n" for item in items
    )
    return f"{story}\n\\begin{{enumerate}}\n{listed}\\end{{enumerate}}\n"


def _plot(kind: str, system: Any, key: str) -> str:
    """Bare in a question, and with its marks in a solution. A system with letters has no plot."""
    system, is_solution = as_scalar(as_entry(system, 0)), key == "solution"
    if is_solution and set(symbols_in(system)) - {"s"}:
        return " "
    marks = {"margins" if kind == "bode" else "marks": is_solution}
    try:
        return f"\n{figure(PLOTS[kind], system, **marks)}\n"
    except ValueError as error:
        raise ProblemError(f"{error}.") from None


class _Writer:
    def __init__(self, scope: Scope, fill: Fill, whole: Whole) -> None:
        self.scope, self.fill, self.whole, self.file = scope, fill, whole, whole.file
        self.asked = [one for one in whole.parts if one.fields.keys() & {*scope.fields}]
        self.letters = {one.part.letter: chr(ord("a") + k) for k, one in enumerate(self.asked)}
        self.shown: set[Known] = set()
        """The values that the statement has printed so far."""
        self.checks: set[str] = set()
        self.has_rounded = False

    @contextmanager
    def blamed(self, *place: str | int) -> Iterator[None]:
        try:
            yield
        except EigensheetError as error:
            raise TemplateError(f"{self.file.origin.at(place)}: {error}") from None

    def is_secret(self, known: Known) -> bool:
        return not known.roots.isdisjoint(self.scope.fields)

    def text(self, text: str, one: Posed | None, key: str) -> str:
        """In a statement, what rests on an asked field prints as its name."""

        def value_of(inside: str) -> str:
            names = Reader(self.whole.names_in[one.part if one else None], self.file.letters)
            value, parsed = names.value(inside), names.formula(inside)
            if key != "solution" and any(map(self.is_secret, names.used)):
                return formula_latex(parsed.tree)
            self.shown.update(known for known in names.used if known.name == inside)
            if key == "solution" and self.file.digits:
                exact, value = value, shortened(value, self.file.digits)
                self.has_rounded |= value != exact
            return value_latex(value)

        with self.blamed(*(one.part.place if one else ()), key):
            reader = Reader(self.whole.names_in[one.part if one else None], self.file.letters)
            first, *rest = PLOT.split(chosen(text, reader))
            written = filled(first, value_of)
            for kind, formula, words in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
                written += _plot(kind, reader.unrounded(formula), key) + filled(words, value_of)
            return written

    def story(self) -> str:
        story = self.text(self.file.text, None, "text")
        with self.blamed("figure"):
            if self.file.figure:
                story += f"\n{placed(picture(self.file.figure, self.file.description))}"
        return story

    def statement(self, one: Posed) -> str:
        part = one.part
        if one.problem and not part.text:
            return self.with_new_names(one, self.of_family(one, one.problem))
        text = self.text(part.text, one, "text")
        unasked = [x for x in one.used if x.letter and x.name not in self.scope.fields]
        if taken := [x for x in unasked if not self.is_secret(x) and x not in self.shown]:
            self.shown.update(taken)
            text += " Take" + display(
                *(f"{name_latex(x.name)} = {value_latex(x.value)}" for x in taken)
            )
        if isinstance(part, ChoicePart):
            text += choices(self.text(part.choices[k], one, "choices") for k in one.order)
        return f"{text} {answer(*one.fields)}"

    def with_new_names(self, one: Posed, statement: str) -> str:
        """The family's words keep its own letters, so they end by saying what these become."""
        asked = {name: x for name, x in one.fields.items() if name in self.scope.fields}
        used = {known.name for part in self.whole.parts for known in part.used}
        clauses = []
        for name, item in asked.items():
            old, new = name_latex(item.name), name_latex(name)
            if old != new and not old.startswith(r"\text"):
                clauses.append(f"this ${old}$ is called ${new}$")
            elif old != new and len(asked) == 1 and (name in used or r"\text" not in new):
                clauses.append(f"this result is called ${new}$")
        words, labels, rest = statement.rpartition(r"\answerlabels")
        if not (clauses and labels):
            return statement
        return f"{words}From here on, {veils.joined(clauses)}. {labels}{rest}"

    def solution(self, one: Posed) -> str:
        part = one.part
        own = self.text(part.solution, one, "solution")
        if one.problem:
            worked = _CHECK.sub(self.once, self.inside(one, "solution", {}))
            return f"{self.substitutions(one, one.problem)}{worked}\n\n{own}"
        if isinstance(part, ChoicePart):
            right = sorted((one.order.index(k), k) for k in one.right)
            ticked = (
                f"\\textbf{{{chr(ord('A') + at)}.}} {self.text(part.choices[k], one, 'solution')}"
                for at, k in right
            )
            return "\n\n".join([*ticked, own])
        inserted = {inside.strip() for inside in INSERT.findall(part.solution)}
        if isinstance(part, FormulaPart) and inserted.isdisjoint((part.name, part.answer)):
            return f"{own} The answer is ${value_latex(one.fields[part.name].key)}$."
        return own or "No solution is provided."

    def once(self, check: re.Match[str]) -> str:
        """Without the first sentence of a check, if an earlier part has made it."""
        if check["first"] not in self.checks:
            self.checks.add(check["first"])
            return check[0]
        return check["head"] if check.string[check.end() :].strip() else ""

    def inside(self, one: Posed, block: Block, values: Mapping[str, Any]) -> str:
        """A block of the part's own family."""
        assert one.problem
        renamed = {item.name: name for name, item in one.fields.items()}
        asked = tuple(theirs for theirs, ours in renamed.items() if ours in self.scope.fields)
        every = [
            *(item.name for item in one.problem.solution.fields),
            *one.problem.solution.depends,
        ]
        found = self.scope.lettering.of_result
        scope = replace(
            self.scope,
            fields=asked,
            unasked=tuple(name for name in every if name not in asked),
            renamed=renamed,
            lettering=_OnePart(of_result=found, fixed=self.letters[one.part.letter]),
            is_inside=True,
            methods=(*one.problem.selection.methods, *self.scope.methods),
        )
        problem = one.problem
        decimals = problem.in_decimals or self.file.in_decimals
        return self.fill(replace(problem, in_decimals=decimals), block, scope, values)

    def of_family(self, one: Posed, problem: Problem) -> str:
        """The family's own statement, which refers to what is asked or printed already."""
        sources = {name: x for name, x in one.sources.items() if name in problem.values}
        secret = [name for name, x in sources.items() if any(map(self.is_secret, x.used))]
        plain = {name: x.used[0] for name, x in sources.items() if x.is_name}
        above = [
            name for name, known in plain.items() if known in self.shown and name not in secret
        ]
        self.shown.update(known for name, known in plain.items() if name not in secret)
        for hidden in ([*secret, *above], secret):
            if not hidden:
                return self.inside(one, "problem", {})
            drawn = len(self.scope.figures)
            with suppress(
                Exception
            ):  # A template may do anything with a value, but not with a veil.
                text = self.inside(one, "problem", self.veiled(one, problem, hidden))
                if veils.VEIL not in text and len(self.scope.figures) == drawn:
                    return re.sub(r"\bwith\s+with\b", "with", text)
            del self.scope.figures[drawn:]
        return self.in_plain_words(one, problem, [*secret, *above])

    def veiled(self, one: Posed, problem: Problem, hidden: list[str]) -> dict[str, Any]:
        known = {*(given.name for given in problem.family.givens), "case", "conventions"} - {
            *hidden
        }
        stated_entries = [entries(x) for name, x in problem.values.items() if name not in hidden]
        values = {
            name: veils.veiled(x)
            for name, x in problem.context.items()
            # A step may be a given in another shape, or the zero that stands for an absent one.
            if name in hidden
            or not (
                name in known
                or (isinstance(x, Matrix) and (x.is_zero or x.entries in stated_entries))
            )
        }
        for name in hidden:
            value, source = problem.values[name], one.sources[name]
            is_lone = len(entries(value)) == 1 and isinstance(value, tuple)
            if is_lone and any(map(self.is_secret, source.used)):
                values[name] = (self.in_place(one, name),)
        stated = problem.values.keys() - {"symbols"}
        whole = stated <= {*hidden}
        functions = veils.functions(
            lambda names: self.refer(one, names), hidden, known, whole=whole
        )
        return {name: x for name, x in functions.items() if name not in problem.context} | values

    def origin(self, used: tuple[Known, ...]) -> str:
        """Where these values are found."""
        asked = (
            self.whole.fields[root]
            for x in used
            for root in (x.roots if not x.letter else [x.name])
        )
        letters = sorted({self.letters[x.letter] for x in asked if x.name in self.scope.fields})
        if not letters:
            return "from your earlier answers" if any(map(self.is_secret, used)) else "as above"
        return f"from part{'s' * (len(letters) > 1)} {veils.joined([f'({x})' for x in letters])}"

    def expression(self, one: Posed, name: str) -> str:
        """A given in the names that it is made of; empty if it is no formula."""
        source = one.sources[name]
        if not source.is_name:
            return formula_latex(source.formula.tree) if source.formula else ""
        (known,) = source.used
        computed = self.whole.computed(known) if self.is_secret(known) else None
        if computed is None:
            return name_latex(known.name)
        parsed = Reader(computed.before, self.file.letters).formula(self.file.let[known.name])
        return formula_latex(parsed.tree)

    def values_in(self, one: Posed, name: str) -> str:
        """The numbers in a given's formula that the statement has not printed."""
        used = one.sources[name].used
        computed = self.whole.computed(used[0]) if one.sources[name].is_name else None
        used = computed.used if computed and self.is_secret(used[0]) else used
        open_ = [x for x in used if not self.is_secret(x)]
        unseen = [x for x in open_ if x not in self.shown or not entries(x.value)[1:]]
        facts = [f"${name_latex(x.name)} = {value_latex(x.value)}$" for x in unseen]
        return f" (where {veils.joined(facts)})" if facts and any(map(self.is_secret, used)) else ""

    def in_place(self, one: Posed, name: str) -> str:
        """One number, inside a formula."""
        used, words = one.sources[name].used, self.expression(one, name)
        if used[0].letter and words == name_latex(used[0].name):
            return rf"\text{{the value {self.origin(used)}}}"
        is_whole = words and all(x.letter and self.is_secret(x) for x in used)
        return rf"{words} \text{{ {self.origin(used)}}}" if is_whole else veils.VEIL

    def refer(self, one: Posed, names: list[str]) -> str:
        phrases = []
        for name in names:
            letter, words = name_latex(name), self.expression(one, name)
            origin = self.origin(one.sources[name].used)
            if words in ("", letter):
                phrases.append((f"${letter}$", origin))
            else:
                phrases.append(
                    (f"${words}$ {origin}{self.values_in(one, name)} in place of ${letter}$", "")
                )
        groups = groupby(phrases, key=lambda phrase: phrase[1])
        return ", and ".join(
            f"{veils.joined([x for x, _ in xs])} {origin}".strip() for origin, xs in groups
        )

    def in_plain_words(self, one: Posed, problem: Problem, hidden: list[str]) -> str:
        """Where the family's own words would print an answer."""
        shown = []
        for given in problem.family.givens:
            if given.name not in hidden and (value := problem.values.get(given.name)) is not None:
                is_text = given.read and given.kind.entries != "function"
                value = given.write(value) if is_text else value
                shown.append(f"{name_latex(given.name)} = {value_latex(value)}")
        text = f"{escape(problem.family.title)}: take {self.refer(one, hidden)}"
        text += f", and {display(*shown)}" if shown else ". "
        for name, item in one.fields.items():
            if name in self.scope.fields:
                verb = "Decide" if item.about.startswith("whether") else "Find"
                text += f"{verb} {escape(item.about)}. {answer(name)}\n\n"
        return text

    def substitutions(self, one: Posed, problem: Problem) -> str:
        """What the family's letters stand for, where that is not plain."""
        text = ""
        for name, source in one.sources.items():
            words, letter = self.expression(one, name), name_latex(name)
            value = problem.values.get(name)
            if roots_of(source.used) and words not in ("", letter) and entries(value)[1:]:
                text += f"In this part, ${letter}$ stands for{chain(words, value_latex(value))}"
        return text
