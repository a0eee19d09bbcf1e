"""From a TOML file to its model. Each mistake gets its line and a remedy."""

from __future__ import annotations

import codecs
import json
import math
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from eigensheet.algebra import ProblemError
from eigensheet.generator.family import Family
from eigensheet.generator.letters import read_letters
from eigensheet.generator.problem_files.formulas import WORD
from eigensheet.generator.problem_files.model import (
    ChoicePart,
    FamilyPart,
    FormulaPart,
    Origin,
    Part,
    ProblemFile,
)
from eigensheet.generator.randomness import Hopeless
from eigensheet.generator.selection import check_methods
from eigensheet.generator.spelling import unknown
from eigensheet.generator.toml_lines import Place, syntax_error
from eigensheet.grader.expectations import KINDS

MAX_BYTES = 200_000
LARGEST = 400
MAX_PARTS = 26
MAX_RANGE = 10**9
UP_TO = ("scale", "span", "similarity")

_TEXT = (str,), "text in quotes"
_NUMBER = (int, float), "a number, with no quotes"
_WHOLE = (int,), "a whole number, with no quotes"
_FLAG = (bool,), "true or false, with no quotes"
_TABLE = (dict,), "a table, as in { a = ... }"
_Keys = Mapping[str, tuple[tuple[type, ...], str]]
_TOP: _Keys = {
    **dict.fromkeys(("title", "topic", "text", "figure", "description"), _TEXT),
    **dict.fromkeys(("draw", "let", "hidden", "levels", "cases", "must"), _TABLE),
    "require": ((list, str), 'a list of conditions, as in ["a != b"]'),
    "symbols": ((str, list), 'text, as in "m > 0, k"'),
    **dict.fromkeys(("version", "largest", "digits"), _WHOLE),
    "part": ((list,), "written [[part]], in double brackets"),
}
_ANY_PART: _Keys = {"text": _TEXT, "solution": _TEXT, "weight": _NUMBER}
_PARTS: Mapping[str, _Keys] = {
    "from a family": {
        **dict.fromkeys(("family", "case", "method"), _TEXT),
        **dict.fromkeys(("level", "version"), _WHOLE),
        "given": _TABLE,
        "ask": ((list, dict, str), 'a list of fields, as in ["A", "B"]'),
        "working": _FLAG,
    },
    "with choices": {
        **dict.fromkeys(("name", "hint"), _TEXT),
        "choices": ((list,), 'a list, as in ["stable", "unstable"]'),
        "answer": ((int, list), "the number of the right choice, from 1, or a list of them"),
        "shuffle": _FLAG,
    },
    "with a formula": {
        **dict.fromkeys(("name", "kind", "up_to", "unit", "hint"), _TEXT),
        "entries": ((list,), 'a list of names, as in ["kp", "ki"]'),
        "size": ((list,), "the rows and columns, as in [2, 1]"),
        "must": ((dict,), 'a table, as in { "the gain is positive" = "k > 0" }'),
        "mistakes": ((list,), 'a list, as in [{ name = "...", answer = "...", hint = "..." }]'),
        "answer": ((str, int, float, list, bool), "a formula in quotes"),
        "tolerance": _NUMBER,
    },
    "that has no 'answer', and so is marked by hand": {"name": _TEXT},
}
_RANGE = re.compile(r"\s*([-+]?\d{1,18})\s*\.\.\s*([-+]?\d{1,18})\s*")
_NOT_WESTERN = re.compile(rb"[\xc0-\xff]{4}|[\xa1-\xff]{5}|[\xc2\xc3][\xa1-\xbf]")
"""A word in another code page, or UTF-8 in a file that is not UTF-8 throughout."""

Lookup = Callable[[str, "int | None"], Family]


def _text_of(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Hopeless(f"{path} cannot be read: {error.strerror}.") from None
    if len(data) > MAX_BYTES:
        raise Hopeless(f"{path} is above the limit of {MAX_BYTES} bytes. Split the problem.")
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if is_wide else ("utf-8-sig", "cp1252"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and (foreign := _NOT_WESTERN.search(data)):
            line = data.count(b"\n", 0, foreign.start()) + 1
            raise Hopeless(
                f"{path}, line {line}: these letters cannot be read with certainty. "
                "Save the file again with the encoding UTF-8."
            )
        if "\0" not in text:
            return re.sub(r"\r\n?", "\n", text).replace("\N{NO-BREAK SPACE}", " ")
    raise Hopeless(f"{path} is not plain text. Save it again with the encoding UTF-8.")


def _data(origin: Origin) -> dict[str, Any]:
    if origin.text.startswith('{"'):  # as `for_grading` wrote it
        return dict(json.loads(origin.text))
    import tomllib  # An autograder's Python may have none.

    try:
        return tomllib.loads(origin.text)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise Hopeless(syntax_error(origin.path, origin.text, str(error), "part")) from None


def for_grading(path: Path) -> bytes:
    """The file as JSON, which every Python reads, and without its solutions."""
    data = _data(Origin(path, _text_of(path)))
    for part in data["part"] if isinstance(data.get("part"), list) else ():
        if isinstance(part, dict):
            part.pop("solution", None)
    return json.dumps(data, default=str).encode()


def read(path: Path, home: Path, lookup: Lookup) -> ProblemFile:
    """`home` is the folder that a figure must stay in."""
    origin = Origin(path, _text_of(path))
    return _Reader(origin, lookup).whole(_data(origin), home)


def _formula(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"[{', '.join(map(_formula, value))}]" if isinstance(value, list) else str(value)


class _Reader:
    def __init__(self, origin: Origin, lookup: Lookup) -> None:
        self.origin, self.lookup, self.mistake = origin, lookup, origin.mistake
        self.stored: set[str] = set()

    def whole(self, data: dict[str, Any], home: Path) -> ProblemFile:
        self.check_keys((), data, _TOP, "at the top")
        tables = data.get("part", [])
        if not tables or not all(isinstance(table, dict) for table in tables):
            raise self.mistake(("part",), "nothing is asked. Start each question with [[part]].")
        if len(tables) > MAX_PARTS:
            raise self.mistake(("part", MAX_PARTS), f"the limit is {MAX_PARTS} parts. Split it.")
        try:
            declared = read_letters(data.get("symbols", ""))
        except ProblemError as error:
            raise self.mistake(("symbols",), str(error)) from None
        taken = dict.fromkeys(declared.names, "symbols")
        for key in ("hidden", "draw", "let"):
            for name in data.get(key, {}):
                self.check_name((key, name), name)
                if taken.setdefault(name, key) != key:
                    raise self.mistake((key, name), f"{name} is in '{taken[name]}' too. Drop one.")
        self.stored = set(data.get("draw", {}))
        require = data.get("require", [])
        parts = tuple(self.part(index, table) for index, table in enumerate(tables))
        if not any(part.weight for part in parts):
            raise self.mistake(("part", 0, "weight"), "every weight is 0. Raise one.")
        return ProblemFile(
            origin=self.origin,
            title=data.get("title") or self.origin.path.stem.replace("_", " ").capitalize(),
            topic=data.get("topic", ""),
            version=data.get("version", 1),
            text=data.get("text", ""),
            figure=self.figure(data["figure"], home) if data.get("figure") else None,
            description=data.get("description", ""),
            hidden=self.drawn(("hidden",), data.get("hidden", {})),
            draw=self.drawn(("draw",), data.get("draw", {})),
            levels=self.levels(data),
            cases={name: _formula(value) for name, value in data.get("cases", {}).items()},
            let={name: _formula(value) for name, value in data.get("let", {}).items()},
            require=(require,) if isinstance(require, str) else tuple(map(_formula, require)),
            must={words: _formula(x) for words, x in data.get("must", {}).items()},
            digits=min(max(data.get("digits", 0), 0), 12),
            largest=max(data.get("largest", LARGEST), 1),
            declared=declared,
            parts=parts,
        )

    def check_keys(self, place: Place, table: Mapping[str, Any], keys: _Keys, where: str) -> None:
        anywhere = {key for known in (_TOP, _ANY_PART, *_PARTS.values()) for key in known}
        for key in (key for key in table if key not in anywhere):
            # A misspelt 'answer' or 'family' changes the kind of part, so it is named first.
            valid = sorted(anywhere - {*_TOP} | {*keys}) if place else keys
            raise self.mistake((*place, key), unknown("key", key, valid))
        for key, value in table.items():
            if key in keys:
                if type(value) not in keys[key][0]:
                    raise self.mistake((*place, key), f"'{key}' should be {keys[key][1]}.")
                continue
            if place and key in _TOP:
                message = f"'{key}' belongs at the top of the file, above the first [[part]]."
            else:
                message = f"'{key}' has no meaning {where}. The keys there are {', '.join(keys)}."
            raise self.mistake((*place, key), message)

    def check_name(self, place: Place, name: object) -> None:
        if not isinstance(name, str) or not WORD.fullmatch(name) or len(name) > 30:
            remedy = "Start with a letter, and use at most 30 letters, digits and underscores."
            raise self.mistake(place, f"{name!r} cannot be a name. {remedy}")

    def figure(self, name: str, home: Path) -> Path:
        path = self.origin.path.parent / name
        if "\0" in name or not path.resolve().is_relative_to(home.resolve()):
            message = f"{name} is outside the course folder. Put it beside this file."
            raise self.mistake(("figure",), message)
        return path.resolve()

    def drawn(self, place: Place, table: Mapping[str, Any]) -> dict[str, Sequence[int | str]]:
        return {name: self.options(place, name, value) for name, value in table.items()}

    def levels(self, data: Mapping[str, Any]) -> dict[int, dict[str, Sequence[int | str]]]:
        names, found = [*data.get("hidden", {}), *data.get("draw", {})], {}
        for level, table in data.get("levels", {}).items():
            if level not in ("1", "2", "3") or not isinstance(table, dict):
                message = 'the levels are 1, 2 and 3. Write each as in 1 = { k = "1..2" }.'
                raise self.mistake(("levels", level), message)
            for name in (name for name in table if name not in names):
                raise self.mistake(("levels", level), unknown("drawn name", name, names))
            found[int(level)] = self.drawn(("levels", level), table)
        return found

    def options(self, place: Place, name: str, value: object) -> Sequence[int | str]:
        if isinstance(value, str) and value.startswith("="):
            return (value,)
        if isinstance(value, str) and (ends := _RANGE.fullmatch(value)):
            low, high = int(ends[1]), int(ends[2])
            if 0 <= high - low < MAX_RANGE:
                return range(low, high + 1)
            message = f"write the smaller end of {name} first, and at most {MAX_RANGE} numbers."
        elif isinstance(value, list) and value:
            return tuple(map(_formula, value))
        else:
            message = (
                f'{name} should be whole numbers, as in "1..4", or a list, as in [0.5, 2]. '
                "A fixed value goes in 'let'."
            )
        raise self.mistake((*place, name), message)

    def part(self, index: int, table: dict[str, Any]) -> Part:
        place: Place = ("part", index)
        signs = ("family" in table, "choices" in table, "answer" in table, True)
        kind = list(_PARTS)[signs.index(True)]
        self.check_keys(place, table, {**_PARTS[kind], **_ANY_PART}, f"in a part {kind}")
        if not 0 <= table.get("weight", 1) < math.inf:
            raise self.mistake((*place, "weight"), "'weight' should be zero or more.")
        common = {key: table[key] for key in (*_ANY_PART, "name", "hint") if key in table}
        common["index"] = index
        if "family" in table:
            return self.family_part(place, table, common)
        needed = ("text", "name", "answer") if any(signs[:3]) else ("text",)
        for key in needed:
            if not str(table.get(key, "")).strip():
                raise self.mistake(place, f"this part has no '{key}'. Add it.")
        self.check_name((*place, "name"), common.setdefault("name", f"part{index + 1}"))
        if "choices" in table:
            return self.choice_part(place, table, common)
        return self.formula_part(place, table, common) if "answer" in table else Part(**common)

    def family_part(self, place: Place, table: dict[str, Any], common: dict[str, Any]) -> Part:
        try:
            family = self.lookup(table["family"], table.get("version"))
        except ProblemError as error:
            raise self.mistake((*place, "family"), str(error)) from None
        names = [given.name for given in family.givens]
        given = {name: _formula(value) for name, value in table.get("given", {}).items()}
        for name in given:
            if name not in names:
                raise self.mistake((*place, "given", name), unknown("given", name, names))
        for key, known in (("level", family.levels), ("case", family.cases)):
            if key in table and table[key] not in known:
                raise self.mistake((*place, key), unknown(key, table[key], map(str, known)))
        methods = (table["method"],) if "method" in table else ()
        try:
            check_methods(methods, family.methods)
        except ProblemError as error:
            raise self.mistake((*place, "method"), f"{family.id}: {error}") from None
        ask = table.get("ask")
        if ask is not None and not isinstance(ask, dict):
            ask = {str(name): name for name in ([ask] if isinstance(ask, str) else ask)}
        for name in (*ask, *ask.values()) if ask else ():
            self.check_name((*place, "ask"), name)
        if ask is not None and not 0 < len(ask) == len(set(ask.values())):
            raise self.mistake((*place, "ask"), "name each field once in 'ask', or leave it out.")
        level = table.get("level", 2 if "case" in table else None)
        stored = {
            name: f"{name}_{common['index'] + 1}" if name in self.stored else name
            for name in names
            if level and name not in (*given, "symbols")
        }
        self.stored.update(stored.values())
        return FamilyPart(
            **common,
            family=family,
            given=given,
            ask=ask,
            working=table.get("working", False),
            methods=methods,
            level=level,
            case=table.get("case"),
            stored=stored,
        )

    def choice_part(self, place: Place, table: dict[str, Any], common: dict[str, Any]) -> Part:
        choices, answer = tuple(map(str, table["choices"])), table["answer"]
        if not 2 <= len(set(choices)) == len(choices) <= 12:
            raise self.mistake((*place, "choices"), "give from 2 to 12 choices, all different.")
        right = answer if isinstance(answer, list) else [answer]
        conditions: tuple[str, ...] = ()
        if len(right) == len(choices) and all(
            isinstance(k, str) and not k.isdigit() for k in right
        ):
            conditions, right = tuple(right), []
        elif not right or not all(type(k) is int and 1 <= k <= len(choices) for k in right):
            message = f"'answer' should be a number from 1 to {len(choices)}, or a list of them."
            message += " It may also list one condition for each choice."
            raise self.mistake((*place, "answer"), message)
        return ChoicePart(
            **common,
            choices=choices,
            right=tuple(sorted({k - 1 for k in right})),
            conditions=conditions,
            several=isinstance(answer, list) and not conditions,
            shuffle=table.get("shuffle", True),
        )

    def formula_part(self, place: Place, table: dict[str, Any], common: dict[str, Any]) -> Part:
        for key, known in (("kind", KINDS), ("up_to", UP_TO)):
            if key in table and table[key] not in known:
                raise self.mistake((*place, key), unknown(key, table[key], known))
        if not 0 <= table.get("tolerance", 0) < 1:
            message = "'tolerance' is a share below 1, such as 0.02 for two per cent."
            raise self.mistake((*place, "tolerance"), message)
        if "tolerance" in table and "up_to" in table:
            raise self.mistake((*place, "tolerance"), "choose one of 'up_to' and 'tolerance'.")
        if table.get("kind") in ("range", "boolean", "stability") and "up_to" in table:
            raise self.mistake((*place, "up_to"), "'up_to' is for numbers and matrices. Drop it.")
        self.check_extras(place, table)
        return FormulaPart(
            **common,
            kind=table.get("kind", ""),
            answer=_formula(table["answer"]),
            up_to=table.get("up_to", ""),
            tolerance=table.get("tolerance", 0),
            unit=table.get("unit", "").strip(),
            entries=tuple(table.get("entries", ())),
            size=tuple(table.get("size", ())),
            must={words: _formula(x) for words, x in table.get("must", {}).items()},
            mistakes=tuple(
                {key: _formula(x) for key, x in one.items()} for one in table.get("mistakes", ())
            ),
        )

    def check_extras(self, place: Place, table: Mapping[str, Any]) -> None:
        size = table.get("size", [1, 1])
        if len(size) != 2 or not all(type(x) is int and x > 0 for x in size):
            raise self.mistake((*place, "size"), "'size' is the rows and columns, as in [2, 1].")
        for name in table.get("entries", ()):
            self.check_name((*place, "entries"), name)
        for one in table.get("mistakes", ()):
            if not isinstance(one, dict) or one.keys() != {"name", "answer", "hint"}:
                message = "give each mistake a 'name', an 'answer' and a 'hint', and nothing else."
                raise self.mistake((*place, "mistakes"), message)
        is_verdict = table.get("kind") in ("range", "boolean", "stability")
        for key in ("must", "mistakes", "unit"):
            if key in table and (is_verdict or (key == "must" and "up_to" in table)):
                message = f"'{key}' does not go with this 'kind' or 'up_to'. Drop one of them."
                raise self.mistake((*place, key), message)
