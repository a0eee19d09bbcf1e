"""Choosing the problems of a sheet so that it is as much work as its rivals, and unlike them.

Each slot has one endless series of candidates, which goes round the family's cases. A sheet takes
the candidates with the least cost, which depends only on the sheets before it. So the first
versions are the same however many follow.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

from eigensheet import api
from eigensheet.course.plan import Slot
from eigensheet.generator.conventions import Conventions
from eigensheet.generator.family import Family
from eigensheet.generator.problem import Problem, cases_of, narrowed
from eigensheet.generator.selection import Selection
from eigensheet.sheets.manifest import Issued
from eigensheet.sheets.repeats import TooFew, computed_answers, identity

# Each of these adds 1 to the cost, and the cost grows with the square.
_GAP_IN_A_PROBLEM = 0.05
_GAP_IN_THE_TOTAL = 0.01
# So another case is worth a gap of about a tenth, and other answers are worth any gap.
_REPEATED_CASE = 5
_SHARED_ANSWER = 3
_SAME_KEY = 25
_SAME_ANSWERS = 1000
_GOOD_ENOUGH = 1
# A total that is further off than this comes from pools of unlike families, and cannot be mended.
_LARGEST_MENDED_GAP = 0.15

_FIRST_DRAWS = 16
_DRAWS_FOR_A_RIVAL = 16
_MOST_DRAWS = 300


@dataclass(frozen=True)
class Want:
    """A problem to be chosen."""

    slot: Slot
    family: Family
    conventions: Conventions
    seed: str
    rivals: tuple[Issued, ...]
    """This family's problems on the other sheets. The first sets the effort."""


@dataclass(frozen=True)
class _Candidate:
    issued: Issued
    identity: str
    answers: frozenset[tuple[str, str]]
    key: dict[str, str]

    @classmethod
    def of(cls, problem: Problem) -> _Candidate:
        issued = Issued.of(problem)
        return cls(issued, identity(issued), computed_answers(problem), problem.key)


@dataclass(frozen=True)
class _Option:
    candidate: _Candidate
    cost: float

    @property
    def effort(self) -> float:
        return self.candidate.issued.effort


def matched(wants: Sequence[Want], taken: Collection[str], total: float | None) -> list[Issued]:
    """A problem for each want, none of them `taken`, whose efforts add up to about `total`."""
    chosen: list[_Option] = []
    shortlists = []
    for want in wants:
        shortlists.append(_options(want, {*taken, *(one.candidate.identity for one in chosen)}))
        chosen.append(shortlists[-1][0])
    if total and abs(sum(one.effort for one in chosen) / total - 1) <= _LARGEST_MENDED_GAP:
        chosen = _balanced(chosen, shortlists, total)
    return [one.candidate.issued for one in chosen]


def _options(want: Want, taken: Collection[str]) -> list[_Option]:
    """The candidates that were looked at, best first."""
    cases = cases_of(want.family, want.slot.case)
    first = max(_FIRST_DRAWS, 4 * len(cases))
    patience = first + _DRAWS_FOR_A_RIVAL * len(want.rivals)
    target = want.rivals[0].effort if want.rivals else _typical(want, cases, first)
    uses = Counter(rival.case for rival in want.rivals)
    fewest = min(uses[case] for case in cases)
    rivals = [_Candidate.of(rival.problem()) for rival in want.rivals]
    options: list[_Option] = []
    best = float("inf")
    for number in range(max(patience, _MOST_DRAWS)):
        if number >= first and best < (_GOOD_ENOUGH if number < patience else _SAME_ANSWERS):
            break
        candidate = _candidate(want, cases, number)
        if candidate.identity not in taken:
            cost = _gap_cost(candidate.issued.effort, target, _GAP_IN_A_PROBLEM)
            cost += _REPEATED_CASE * min(uses[candidate.issued.case] - fewest, 2)
            cost += max((_likeness(candidate, rival) for rival in rivals), default=0)
            options.append(_Option(candidate, cost))
            best = min(best, cost)
    if not options:
        raise TooFew.of(want.family.id, want.slot.level, want.slot.case, number + 1)
    return sorted(options, key=lambda option: option.cost)


def _typical(want: Want, cases: Sequence[str], draws: int) -> float:
    """The effort that most cases come near to, and most often."""
    sample = [_candidate(want, cases, number).issued for number in range(draws)]

    def distance(effort: float) -> float:
        found = 0.0
        for case in cases:
            costs = (
                _gap_cost(i.effort, effort, _GAP_IN_A_PROBLEM) for i in sample if i.case == case
            )
            found += sum(min(cost, 4 * _REPEATED_CASE) for cost in sorted(costs)[:3])
        return found

    return min((issued.effort for issued in sample), key=distance)


def _gap_cost(effort: float, target: float, unit: float) -> float:
    return min((abs(effort - target) / max(target, 1) / unit) ** 2, _SAME_ANSWERS / 2)


def _likeness(one: _Candidate, other: _Candidate) -> float:
    if one.answers and one.answers == other.answers:
        return _SAME_ANSWERS
    return _SAME_KEY if one.key == other.key else _SHARED_ANSWER * len(one.answers & other.answers)


def _balanced(
    chosen: list[_Option], shortlists: Sequence[Sequence[_Option]], total: float
) -> list[_Option]:
    """Exchange one problem at a time, for as long as that lowers the cost of the whole sheet."""

    def cost(sheet: Sequence[_Option]) -> float:
        if len({one.candidate.identity for one in sheet}) < len(sheet):
            return float("inf")
        gap = _gap_cost(sum(one.effort for one in sheet), total, _GAP_IN_THE_TOTAL)
        return gap + sum(one.cost for one in sheet)

    while True:
        exchanges = (
            [*chosen[:place], option, *chosen[place + 1 :]]
            for place, options in enumerate(shortlists)
            for option in options
        )
        better = min(exchanges, key=cost, default=chosen)
        if cost(better) >= cost(chosen):
            return chosen
        chosen = better


def _candidate(want: Want, cases: Sequence[str], number: int) -> _Candidate:
    case = cases[(number + int(want.seed, 16)) % len(cases)]
    seed = f"{want.seed}/{number}"
    slot = want.slot
    if slot.given is not None:
        problem = narrowed(want.family, slot.given, seed, slot.level, want.conventions)
        return _Candidate.of(problem.choosing_from(slot.selection))
    return _drawn(want.family, seed, slot.level, case, want.conventions, slot.selection)


@lru_cache(maxsize=20_000)
def _drawn(
    family: Family, seed: str, level: int, case: str, conventions: Conventions, chosen: Selection
) -> _Candidate:
    problem = api.problem(
        family.id, seed, level=level, case=case, conventions=conventions, version=family.version
    )
    return _Candidate.of(problem.choosing_from(chosen))
