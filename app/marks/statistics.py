"""What a class's marks say about the problems.

Scores are grouped by family and field, never by position: a pool or a shuffle puts different
families in one place of the sheet.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from statistics import correlation, fmean, median, mode, stdev

from eigensheet.marks.graded import Graded
from eigensheet.sheets.manifest import Issued

FEWEST_TO_CORRELATE = 5
_BINS = 10
_NOISE = 1e-7


@dataclass(frozen=True)
class Spread:
    """Of shares of the points, where 1 is full marks."""

    count: int
    mean: float
    median: float
    deviation: float | None
    lowest: float
    highest: float


@dataclass(frozen=True)
class Item:
    """A field, or a problem as a whole."""

    name: str
    count: int
    mean: float | None
    discrimination: float | None
    blank: int


@dataclass(frozen=True)
class Frequent:
    """A mistake, and how many of those marked on its field made it."""

    problem: str
    field: str
    name: str
    """Empty for the wrong answers that the grader has no name for."""
    message: str
    count: int
    out_of: int


@dataclass(frozen=True)
class ProblemStatistics:
    numbers: tuple[int, ...]
    """Where it stands on the sheets."""
    whole: Item
    fields: tuple[Item, ...]
    cases: dict[str, Spread]
    mistakes: tuple[Frequent, ...]


@dataclass
class _Scores:
    shares: list[float] = field(default_factory=list)
    rests: list[float] = field(default_factory=list)
    """The same students' shares of all the other points that have been marked."""
    paired: list[float] = field(default_factory=list)
    blank: int = 0

    def add(self, points: float, worth: float, overall: tuple[float, float]) -> None:
        self.shares.append(points / worth)
        if overall[1] - worth > _NOISE:
            self.paired.append(points / worth)
            self.rests.append((overall[0] - points) / (overall[1] - worth))

    def item(self, name: str) -> Item:
        mean = fmean(self.shares) if self.shares else None
        return Item(name, len(self.shares), mean, _correlation(self.paired, self.rests), self.blank)


def _correlation(xs: Sequence[float], ys: Sequence[float]) -> float | None:
    if len(xs) < FEWEST_TO_CORRELATE or any(max(v) - min(v) < _NOISE for v in (xs, ys)):
        return None
    return correlation(xs, ys)


def spread(shares: Sequence[float]) -> Spread:
    deviation = stdev(shares) if len(shares) > 1 else None
    return Spread(len(shares), fmean(shares), median(shares), deviation, min(shares), max(shares))


def histogram(shares: Iterable[float]) -> list[int]:
    """Counts by tenth. The last includes full marks and extra credit."""
    counts = Counter(min(math.floor(share * _BINS + _NOISE), _BINS - 1) for share in shares)
    return [counts[index] for index in range(_BINS)]


def totals(graded: Sequence[Graded]) -> list[tuple[Graded, float]]:
    """Each marked student with the points that their sheet is worth, where that is known."""
    return [(one, one.max_points) for one in graded if one.status == "marked" and one.max_points]


def by_version(graded: Sequence[Graded]) -> dict[str, Spread]:
    """Personal sheets are no versions, and are left out."""
    shares = defaultdict(list)
    for one, worth in totals(graded):
        if one.variant and one.variant.student is None:
            shares[one.variant.id].append(one.points / worth)
    return {version: spread(shares[version]) for version in sorted(shares)}


@dataclass(frozen=True)
class _Attempt:
    graded: Graded
    number: int
    issued: Issued
    overall: tuple[float, float]


def by_problem(graded: Sequence[Graded]) -> list[ProblemStatistics]:
    sheets = [(one, one.variant.problems) for one in graded if one.variant and not one.is_excused]
    repeated = {
        title
        for _, problems in sheets
        for title, times in Counter(map(_title, problems)).items()
        if times > 1
    }
    attempts = defaultdict(list)
    for one, problems in sheets:
        overall = _overall(one)
        for number, issued in enumerate(problems, start=1):
            title = _title(issued)
            attempts[issued.slot if title in repeated else "", title].append(
                _Attempt(one, number, issued, overall)
            )
    found = [
        _problem(_name(title, slot), theirs) for (slot, title), theirs in sorted(attempts.items())
    ]
    return sorted((one for one in found if _has_marks(one)), key=lambda one: one.numbers)


def set_aside(graded: Sequence[Graded]) -> list[tuple[str, str]]:
    """The title and fate of each problem that was dropped or excused for the class."""
    problems = (issued for one in graded if one.variant for issued in one.variant.problems)
    return sorted(
        {
            (_title(issued), "dropped" if issued.dropped else "excused")
            for issued in problems
            if issued.dropped or issued.excused
        }
    )


def _has_marks(problem: ProblemStatistics) -> bool:
    return any(item.count for item in (problem.whole, *problem.fields))


def _title(issued: Issued) -> str:
    if issued.is_free_text:
        return issued.givens["title"]
    title = issued.selection.title
    return f"{title}: {issued.family}" if title else issued.family


def _name(title: str, slot: str) -> str:
    return slot if slot.startswith(title) else f"{title} ({slot})" if slot else title


def _marked_fields(graded: Graded, number: int) -> Iterator[tuple[str, float, float]]:
    """The name, points and worth of each field whose own mark counts towards its problem."""
    if graded.given(number) is None and not graded.fate(number):
        for name, worth in graded.results[number - 1].worth.items():
            if (points := graded.field_points(number, name)) is not None and worth > 0:
                yield name, points, worth


def _overall(graded: Graded) -> tuple[float, float]:
    """Points earned and possible on the marked work. A decision on the total is not work."""
    parts = []
    for number, result in enumerate(graded.results, start=1):
        if (given := graded.given(number)) is not None:
            parts.append((given, result.max_points))
        parts += [(points, worth) for _, points, worth in _marked_fields(graded, number)]
    return sum(points for points, _ in parts), sum(worth for _, worth in parts)


def _problem(title: str, attempts: Sequence[_Attempt]) -> ProblemStatistics:
    whole = _Scores()
    fields: dict[str, _Scores] = defaultdict(_Scores)
    cases = defaultdict(list)
    mistakes: dict[tuple[str, str], list[str]] = defaultdict(list)
    for attempt in attempts:
        one, number, issued = attempt.graded, attempt.number, attempt.issued
        if one.is_marked(number) and issued.points > 0 and not one.fate(number):
            whole.add(one.problem_points(number), issued.points, attempt.overall)
            cases[issued.case].append(whole.shares[-1])
        for name, points, worth in _marked_fields(one, number):
            mark = one.results[number - 1][name]
            fields[name].add(points, worth, attempt.overall)
            is_overridden = one.given(f"{number}.{name}") is not None
            fields[name].blank += mark.status == "blank" and not is_overridden
            if points < worth and (mark.mistake or mark.status in ("incorrect", "partial")):
                mistakes[name, mark.mistake or ""].append(mark.message)
    order = dict.fromkeys(name for a in attempts for name in a.graded.results[a.number - 1])
    return ProblemStatistics(
        tuple(sorted({attempt.number for attempt in attempts})),
        whole.item(title),
        tuple(fields[name].item(name) for name in order if name in fields),
        {case: spread(cases[case]) for case in sorted(cases) if case},
        tuple(
            Frequent(title, name, mistake, mode(said), len(said), len(fields[name].shares))
            for (name, mistake), said in mistakes.items()
        ),
    )
