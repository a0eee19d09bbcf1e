"""A problem file as a Family: its givens are all that was drawn, and solving poses its parts."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

from eigensheet.algebra import ProblemError, assuming, sympy_text
from eigensheet.algebra.letters import NO_LETTERS
from eigensheet.generator import letters as symbols
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.effort import Workload, workload
from eigensheet.generator.family import Family, Givens, Solution
from eigensheet.generator.given import Given
from eigensheet.generator.problem import drawn
from eigensheet.generator.problem_files import following
from eigensheet.generator.problem_files.formulas import UnknownName
from eigensheet.generator.problem_files.model import (
    ChoicePart,
    FamilyPart,
    FormulaPart,
    ProblemFile,
    Refusal,
)
from eigensheet.generator.problem_files.names import Known, Reader
from eigensheet.generator.problem_files.posing import USUAL, Posed, Unmet, Whole
from eigensheet.generator.randomness import Hopeless, Stream
from eigensheet.grader.fields import Field, Joint

MAX_UGLY = 30
"""After so many ugly draws, the least ugly one is kept: a real plant may have no other kind."""
MAX_REFUSED = 150
MAX_UNMET = 3000
_just_drawn: list[Whole] = []


def family_of(file: ProblemFile, id: str, topic: str) -> Family:
    behaviour = _Behaviour(file)
    families = [part.family for part in file.parts if isinstance(part, FamilyPart)]
    return Family(
        id=id,
        title=file.title,
        topic=file.topic or topic,
        cases=tuple(file.cases) or (USUAL,),
        givens=tuple(_givens(file)),
        draw=behaviour.draw,
        solve=behaviour.solve,
        largest=10**1000,
        version=file.version,
        methods=tuple(dict.fromkeys(name for x in families for name in x.methods)),
        source=file.origin.path,
    )


def _givens(file: ProblemFile) -> Iterator[Given]:
    read = partial(_value, file.letters)
    for name in file.draw:
        yield Given(name, optional=True, numbers="any", read=read)
    for part in file.parts:
        if isinstance(part, FamilyPart):
            for given in part.family.givens:
                if given.name in part.stored:
                    yield replace(given, name=part.stored[given.name], size=(), optional=True)
        elif isinstance(part, ChoicePart) and part.shuffle:
            read_order = partial(_order, len(part.choices))
            yield Given(part.stored, optional=True, read=read_order, write=_written_order)


@lru_cache(maxsize=1024)
def _value(letters: tuple[str, ...], text: str) -> Any:
    try:
        return Reader({}, letters).value(text)
    except UnknownName:
        if re.fullmatch(r"[A-Za-z][a-z -]{2,40}", text):  # a word, such as "series"
            return text
        raise


def _order(count: int, text: str) -> tuple[int, ...]:
    order = tuple(int(number) - 1 for number in re.findall(r"\d{1,3}", text))
    if sorted(order) != list(range(count)):
        raise ProblemError(f"it must have each of the numbers from 1 to {count} once")
    return order


def _written_order(order: tuple[int, ...]) -> str:
    return sympy_text([k + 1 for k in order])


@dataclass(frozen=True, eq=False)
class _Behaviour:
    """Its methods pickle, as closures would not."""

    file: ProblemFile

    def _posed(self, givens: Givens, conventions: Conventions) -> Whole:
        """A draw is solved straight away, and need not be posed twice."""
        for whole in _just_drawn:
            is_same = whole.file is self.file and whole.conventions == conventions
            if is_same and whole.givens == givens and not self.file.declared:
                return whole
        whole = Whole(self.file, givens, conventions).pose()
        whole.check_texts()
        return whole

    def draw(self, rng: Stream, level: int, case: str, pinned: Givens | None = None) -> Givens:
        refusals: Counter[str] = Counter()
        ugly: list[tuple[float, Givens]] = []
        unmet, seen = 0, dict[str, str]()
        while len(ugly) < MAX_UGLY and refusals.total() - unmet < MAX_REFUSED and unmet < MAX_UNMET:
            try:
                with assuming(self.file.declared):
                    values = self._attempt(rng, level, pinned or {})
                    whole = Whole(self.file, values, Conventions()).pose(is_draw=True, case=case)
                    whole.check_texts()
            except Refusal as error:
                place = str(error).partition(": ")[0]
                seen.setdefault(place, str(error))
                refusals[place] += 1
                unmet += isinstance(error, Unmet)
                continue
            if (excess := max(_ugliness(x, self.file.largest) for x in whole.parts)) <= 1:
                _just_drawn[:] = [whole]
                return dict(values)
            ugly.append((excess, values))
        if ugly:
            return min(ugly, key=lambda pair: pair[0])[1]
        # What stopped the draws that came furthest is what the author has to mend.
        raise Hopeless(f"{seen[max(seen, key=_line)].rstrip('.')}. No draw got past this.")

    def _attempt(self, rng: Stream, level: int, pinned: Givens) -> dict[str, Any]:
        file, values = self.file, dict[str, Any]()
        known: dict[str, Known] = {}
        for name, options in {**file.hidden, **file.draw, **file.levels.get(level, {})}.items():
            text = str(options[rng.integer(0, len(options) - 1)])
            with file.origin.blamed("draw" if name in file.draw else "hidden", name):
                if text.startswith("="):
                    value = Reader(dict(known), file.letters).value(text[1:])
                else:
                    value = _value(file.letters, text)
            known[name] = Known(name, pinned.get(name, value))
        values |= {name: known[name].value for name in file.draw}
        for part in file.parts:
            if isinstance(part, ChoicePart) and part.shuffle:
                values[part.stored] = tuple(rng.shuffled(range(len(part.choices))))
            elif isinstance(part, FamilyPart) and part.level and not _is_pinned(part, pinned):
                with file.origin.blamed(*part.place, "level"), assuming(NO_LETTERS):
                    own = drawn(part.family, rng.integer(0, 2**31), part.level, part.case).values
                values |= {at: own[name] for name, at in part.stored.items() if name in own}
        return {**values, **pinned}

    def _is_complete(self, givens: Givens) -> bool:
        parts = [part for part in self.file.parts if isinstance(part, FamilyPart) and part.level]
        return givens.keys() >= self.file.draw.keys() and all(_is_pinned(p, givens) for p in parts)

    def solve(self, conventions: Conventions, /, **givens: Any) -> Solution:
        """What `given` leaves open is drawn, in the same way for everyone."""
        file = self.file
        rng = Stream(*(sympy_text(givens[name]) for name in file.draw if name in givens))
        if not self._is_complete(givens):
            givens = dict(self.draw(rng, 2, "", givens))
        for part in file.parts:
            if isinstance(part, ChoicePart) and part.shuffle and part.stored not in givens:
                givens[part.stored] = tuple(rng.shuffled(range(len(part.choices))))
        with assuming(file.declared) as nonzero:
            whole = self._posed(givens, conventions)
            case = whole.case()
            fields = whole.admitting(item for one in whole.parts for item in _fields(one))
            assumed = [x for one in whole.parts if one.problem for x in one.problem.assumed]
            either = {name for one in whole.parts if _has_complex_roots(one) for name in one.fields}
            if file.declared:
                real = [x.key for x in fields if either.isdisjoint(whole.fields[x.name].roots)]
                others = [x.key for x in fields if either & whole.fields[x.name].roots]
                assumed += symbols.assumptions(real, nonzero)
                assumed += symbols.assumptions(others, (), real_roots=False)
                givens[symbols.NAME] = file.declared
        loads = [_workload(one) for one in whole.parts]
        return Solution(
            case,
            fields,
            {"whole": whole},
            givens,
            partial(following.marks, whole),
            roots_may_be_complex=bool(either),
            assumed=tuple(dict.fromkeys(assumed)),
            workload=Workload(sum(x.effort for x in loads), max(x.largest for x in loads)),
        )


def _has_complex_roots(one: Posed) -> bool:
    return bool(one.problem and one.problem.solution.roots_may_be_complex)


def _line(place: str) -> int:
    found = re.search(r"line (\d+)$", place)
    return int(found[1]) if found else 0


def _is_pinned(part: FamilyPart, givens: Givens) -> bool:
    needed = [g.name for g in part.family.givens if g.name in part.stored and not g.optional]
    present = [name for name, at in part.stored.items() if at in givens]
    return {*needed} <= {*present} and bool(present or not part.stored)


def _workload(one: Posed) -> Workload:
    if one.problem:
        return one.problem.workload
    return workload({}, [item.key for item in one.fields.values()])


def _ugliness(one: Posed, largest: int) -> float:
    """Above 1 where the numbers are unfit for work by hand."""
    if isinstance(one.part, FormulaPart) and one.part.tolerance:
        return 0
    return _workload(one).largest / max(largest, one.problem.family.largest if one.problem else 0)


def _fields(one: Posed) -> Iterator[Field]:
    """As the whole problem has them: under their own names, and sharing the part's weight."""
    total = sum(item.weight for item in one.fields.values()) or 1
    ours: Mapping[str, str] = {item.name: name for name, item in one.fields.items()}
    for name, item in one.fields.items():
        check = item.check
        if isinstance(check, Joint):
            needs = {ours[x]: tuple(ours[y] for y in check.partners(x) if y in ours) for x in ours}
            check = Joint(tuple(ours[x] for x in check.names if x in ours), check.judge, (), needs)
        weight = one.part.weight * item.weight / total
        shown_by = tuple(ours[x] for x in item.shown_by if x in ours)
        possible = tuple(ours[x] for x in item.may_be_shown_by if x in ours)
        renamed = replace(item, name=name, shown_by=shown_by, may_be_shown_by=possible)
        yield replace(renamed, weight=weight, follows=(), check=check)
