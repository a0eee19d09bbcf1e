"""Text to a value, stage by stage."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from eigensheet.algebra import EigensheetError, Matrix, assuming, declared, typed
from eigensheet.algebra.budget import OverBudget, budget
from eigensheet.grader.kinds import NUMBER, Kind
from eigensheet.grader.reading import limits, phrases, printouts
from eigensheet.grader.reading.asides import without_asides
from eigensheet.grader.reading.choices import read_choice
from eigensheet.grader.reading.conditions import (
    RangeParser,
    plain_range,
    spell_range,
    with_set_difference,
)
from eigensheet.grader.reading.decimals import decimals
from eigensheet.grader.reading.dialects import plain_dialect
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.evaluation import Evaluator, Known
from eigensheet.grader.reading.fitting import fitted
from eigensheet.grader.reading.forms import in_form
from eigensheet.grader.reading.grammar import Parser
from eigensheet.grader.reading.labels import Asked, check_labels
from eigensheet.grader.reading.latex import plain_latex
from eigensheet.grader.reading.lettered import read_letters
from eigensheet.grader.reading.loop_words import WORDINGS
from eigensheet.grader.reading.matching import read_matching
from eigensheet.grader.reading.named_entries import in_order
from eigensheet.grader.reading.names import variables, with_letters
from eigensheet.grader.reading.pictures import flattened
from eigensheet.grader.reading.plain_formulas import plain_formula
from eigensheet.grader.reading.plain_tables import plain_table
from eigensheet.grader.reading.products import noting_factors
from eigensheet.grader.reading.ranges import solution_set
from eigensheet.grader.reading.regions import RegionParser, region_of, with_provisos_joined
from eigensheet.grader.reading.restatements import restated
from eigensheet.grader.reading.result import Reading
from eigensheet.grader.reading.shapes import layout, shaped
from eigensheet.grader.reading.sharing import shared
from eigensheet.grader.reading.signs import is_blank, plain_characters, plain_operators
from eigensheet.grader.reading.source import Source, join
from eigensheet.grader.reading.tokens import Token
from eigensheet.grader.reading.tree import Group, is_list, spell
from eigensheet.grader.reading.units import with_units

_NONE = Reading(None, "none", None)
_LONGEST_KEPT, _MOST_KEPT = 300, 2000
_kept: dict[tuple[str, Kind, str, Asked | None], Reading] = {}
_BOUND = r"-?(?:[\d./*√⟮⟯]|[-+](?=[\d√s])|sqrt|\([-+\d√]{1,12}\)){1,30}"
_BOUND_TWICE = re.compile(
    rf"(?:\A|(?<=[<>= ]))(?<![-+*/] ){_BOUND}(?: ?[=~] ?{_BOUND}| \((?:[=~] ?)?-?\d+\.\d+\))"
    r"(?= ?(?:[<>,;]|\Z|and\b|or\b))"
)

_HORIZON = re.compile(
    r"(?:[,;] ?| )(?:(?:for(?: all)?|when|if|with|where|on|∀) ?)?(?P<bracket>\((?:for )?)?"
    r"(?:0 ?<=? ?t ?<=? ?(?P<bound>[^<>=,;\n]{1,30}?)"
    r"|(?:t ?(?:∈|in) ?|(?<=on ))[(\[]0, ?(?P<end>[^<>=,;\n]{1,30}?)[)\]])(?(bracket)\))\.?\Z"
)


def read(text: str, kind: Kind, *, about: str = "", asked: Asked | None = None) -> Reading:
    """Read an answer, or raise Unreadable.

    `about` names the property that a yes-or-no field asks for, such as "controllable".
    With `asked`, a label that names another thing than the field's is refused.

    >>> from eigensheet.grader.kinds import RATIONAL
    >>> read("G(s) = 2 + 6/(s+1)", RATIONAL).read_as
    '(2*s + 8)/(s + 1)'
    """
    return shared((text, kind, about, asked), lambda: _read_afresh(text, kind, about, asked))


def _read_afresh(text: str, kind: Kind, about: str, asked: Asked | None) -> Reading:
    try:
        limits.check_length(text)
        if (table := plain_table(text, kind)) is not None:
            return Reading(table, typed(table), table)
        if is_blank(text):
            raise Unreadable("The answer is blank.")
        with assuming(kind.letters or declared(), cancels=False):
            if tokens := plain_formula(text, kind):
                with suppress(Unreadable), budget(limits.STEPS):
                    return _entries(tokens, kind, text)
            with budget(limits.STEPS):
                return _read_once(text, kind, about, asked)
    except OverBudget:
        raise limits.too_large(f"{limits.STEPS} steps of arithmetic", None) from None
    except Unreadable as error:
        raise error.located(text) from None
    except ZeroDivisionError:
        raise Unreadable("This divides by zero. Check the denominators.") from None
    except (EigensheetError, OverflowError) as error:
        raise Unreadable(
            f"This cannot be worked out: {error}. Give it in a simpler form."
        ) from None


def read_value(text: str, kind: Kind) -> Any:
    """The value alone, with decimals exact. This is how an instructor's givens are read."""
    kind = with_letters(kind, declared().names)
    return read(text, replace(kind, fixed=replace(kind.fixed, commas_separate=True))).value


def _read_once(text: str, kind: Kind, about: str, asked: Asked | None) -> Reading:
    """A class repeats many answers, and feedback reads each one again.

    A reading is kept only if it rests on no letters or givens, and is never evaluated again.
    """
    if declared() or len(text) > _LONGEST_KEPT:
        return _read(text, kind, about, asked)
    key = text, kind, about, asked
    if (reading := _kept.get(key)) is None:
        with noting_factors() as factors:
            reading = _read(*key)
        if len(_kept) >= _MOST_KEPT:
            _kept.clear()
        if not (factors or reading.decimals):
            _kept[key] = reading
    return reading


def _read(text: str, kind: Kind, about: str, asked: Asked | None) -> Reading:
    def read_bare(source: Source) -> Reading:
        return _read_bare(source, kind, about, asked)

    source = Source.typed(text)
    source = WORDINGS[kind.wording](source) if kind.wording else source
    source = in_order(source, kind.entry_names) if kind.entry_names else source
    return with_units(source, kind.unit, read_bare) if kind.unit else read_bare(source)


def _read_bare(source: Source, kind: Kind, about: str, asked: Asked | None) -> Reading:
    plain = plain_characters(source)
    plain = plain[: len(plain.text.rstrip())]
    limits.check_blanks(plain)
    if kind.matched:
        return read_matching(plain, kind)
    if kind.lettered:
        return read_letters(plain, kind)
    plain = with_provisos_joined(plain) if kind.region else plain
    return without_asides(plain, kind, about, asked, lambda part: _value(part, kind, about, asked))


def _value(plain: Source, kind: Kind, about: str, asked: Asked | None) -> Reading:
    source = with_set_difference(plain) if kind.shape == "range" else plain
    heading, source = phrases.split_heading(printouts.without_chatter(source))
    source = plain_operators(plain_latex(plain_dialect(flattened(source, kind))), kind)
    limits.check_blanks(source)
    if kind.shape == "choice":
        choice = read_choice(heading.text + source.text, kind, about)
        return Reading(choice, choice, choice)
    if asked:
        check_labels(join([heading, source]) if heading.text else source, kind, asked)
    if kind.fixed.until:
        source = _without_horizon(source, kind.fixed.until)
    if kind.shape == "range":
        source = plain_range(_with_numbers_once(phrases.with_plain_subscripts(source)))
    else:
        source = printouts.unwrapped(phrases.bare(source, kind, asked), kind)
    if kind.shape == "matrix" and "=" in source.text and plain.text.count("=") > 2:
        source = _with_numbers_once(source)
    if phrases.says_none(source, kind):
        return _value(Source.typed("0"), kind, about, None) if kind.fixed.count else _NONE
    return fitted(source, kind, lambda tokens: _parsed(tokens, kind, plain.text))


def _without_horizon(source: Source, until: str) -> Source:
    """Drop a closing "for 0 <= t <= 2", if that is just the time that the statement is about."""
    if noted := _HORIZON.search(source.text):
        end = source.group(noted, "bound" if noted["bound"] else "end")
        with suppress(Unreadable):
            if end.text == "T" or _value(end, NUMBER, "", None).value == read_value(until, NUMBER):
                return source[: noted.start()]
    return source


def _parsed(tokens: list[Token], kind: Kind, text: str) -> Reading:
    if kind.shape == "range":
        return _range(tokens, kind, text)
    if kind.shape != "vectors" and any(token.type == "=" for token in tokens):
        return restated(tokens, kind, lambda form: _entries(form, kind, text))
    return _entries(tokens, kind, text)


def _with_numbers_once(source: Source) -> Source:
    """k > 13/3 = 4.33 and k > 13/3 (4.33), with the exact number alone if the two agree."""

    def exact(match: re.Match[str]) -> Source:
        bound = _value(source.group(match), NUMBER, "", None)
        return join([source.group(match)[:0], f"⟮{bound.read_as}⟯"])

    return source.sub(_BOUND_TWICE, exact)


def _range(tokens: list[Token], kind: Kind, text: str) -> Reading:
    parser = (RegionParser if kind.region else RangeParser)(tokens, kind)
    tree = parser.whole()

    def evaluate(values: Sequence[Fraction]) -> Any:
        evaluator = Evaluator(values, variables(kind)[0])
        return (region_of if kind.region else solution_set)(tree, evaluator)

    found = decimals(parser.decimals, text, only_numbers=False)
    value = evaluate([decimal.value for decimal in found])
    if not kind.region and not value.intervals:
        return _NONE
    read_as = spell_range(tree) if found or kind.region else typed(value)
    return Reading(value, read_as, value, found, evaluate=evaluate)


def _entries(tokens: list[Token], kind: Kind, text: str) -> Reading:
    parser = Parser(tokens, kind)
    tree = parser.answer()
    if not tree.rows:
        raise parser.missing()
    variable = _variable(tokens, kind)
    known: Known = {}

    def evaluate(values: Sequence[Fraction]) -> Any:
        return shaped(tree, kind, Evaluator(values, variable, known, kind.entries == "time"))

    only_numbers = all(t.text in ("j", "array") for t in tokens if t.type in ("name", "function"))
    found = decimals(parser.decimals, text, only_numbers=only_numbers and kind.entries == "number")
    raw = evaluate([decimal.value for decimal in found])
    if raw == () or (isinstance(raw, Matrix) and not raw.entries):
        return _NONE
    value = in_form(raw, kind, variable)
    how = "matrix" if kind.shape != "vectors" else "listed" if raw.ncols == 1 else layout(tree)
    # The normal form of sin(t)cos(t) is not one that its author would recognise.
    if found or kind.entries in ("time", "function"):
        read_as = _spelled(tree, kind)
    else:
        read_as = typed(value.columns if how == "listed" and raw.nrows > 1 else value)
    return Reading(value, read_as, raw, found, how == "nested", how == "listed", evaluate)


def _variable(tokens: list[Token], kind: Kind) -> str:
    letters = variables(kind)
    if len(letters) < 2:
        return letters[0] if letters else ""
    used = [token for token in tokens if token.type == "name" and token.text in letters]
    for token in used:
        if token.text != used[0].text:
            raise Unreadable("This mixes s and z. Use one of them throughout.", token.place)
    return used[0].text if used else letters[0]


def _spelled(tree: Group, kind: Kind) -> str:
    if kind.shape == "multiset":
        return ", ".join(map(spell, tree.entries))
    needs_brackets = kind.shape != "scalar" and len(tree.entries) > 1
    return f"[{spell(tree)}]" if needs_brackets and not is_list(tree.entries[0]) else spell(tree)
