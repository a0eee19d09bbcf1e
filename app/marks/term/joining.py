"""From the marks of every place to a row for each student. Nothing here reads or writes a file."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import chain

from eigensheet.course.weighting import Weighting, is_among
from eigensheet.lms.students import Student
from eigensheet.lms.tables import cell
from eigensheet.marks.carrying_over import named
from eigensheet.marks.term.entries import Column, Entry, Source
from eigensheet.marks.term.people import People
from eigensheet.marks.term.totals import Scheme

_Claim = tuple[Source, Entry]


@dataclass(frozen=True)
class Note:
    student: Student
    assignment: str
    kind: str
    detail: str = ""


@dataclass(frozen=True)
class Row:
    student: Student
    cells: Mapping[str, Entry]
    """By assignment, each out of its column's maximum."""
    total: float | None
    grade: str
    """Empty while a mark that counts is provisional."""


@dataclass(frozen=True)
class Term:
    columns: Sequence[Column]
    rows: Sequence[Row]
    out_of: float
    unmarked: Sequence[str]
    """The assignments for which nobody has a mark. They are no part of the total."""
    notes: Sequence[Note]
    warnings: Sequence[str]
    left_out: frozenset[str] = frozenset()
    """Shown and not counted: by `leave_out`, or as a sample that was only tried on the web."""


SEVERAL, RESCALED, ABOVE = "several marks", "rescaled", "above the maximum"


def join(
    assignments: Sequence[Column],
    sources: Sequence[Source],
    weighting: Weighting,
    now: datetime,
    rosters: Sequence[Sequence[Student]] = (),
    records: Iterable[Student] = (),
) -> Term:
    """The `rosters` give today's ids, and the students who have no mark at all.

    `records` only say which ids are the same student's.
    """
    sources = sorted(sources, key=lambda source: source.graded, reverse=True)
    people = People(chain(*rosters, records))
    lists = [[entry.student for entry in source.entries] for source in sources]
    # On the web, a student whose id changed may be there twice. The rosters have them once.
    for listed in (*rosters, *(x for x, one in zip(lists, sources, strict=True) if not one.is_web)):
        people.doubt_shared_emails(listed)
    for roster in rosters:
        people.numbers(roster)
    enrolled = len(people.students)
    # Emails first, so that a row with only a former id finds its student.
    people.numbers([one for listed in lists for one in listed if one.email])
    claims: dict[tuple[int, str], list[_Claim]] = defaultdict(list)
    for source, listed in zip(sources, lists, strict=True):
        for number, entry in zip(people.numbers(listed), source.entries, strict=True):
            claims[number, source.assignment].append((source, entry))
    columns = [*assignments, *_without_a_file(assignments, sources)]
    marked = {one.assignment for one in sources if any(x.has_points for x in one.entries)}
    on_files = {one.assignment for one in sources if not one.is_web}
    samples = {column.id for column in columns if column.is_sample} - on_files
    left_out = samples | {x.id for x in columns if is_among(x.id, weighting.leave_out)}
    owed = marked - samples
    scheme = Scheme(weighting, [column for column in columns if column.id in owed])
    rows, notes = [], list[Note]()
    for number, student in enumerate(people.students):
        cells = {}
        for column in columns:
            found = claims.get((number, column.id), ())
            cells[column.id] = _cell(student, column, found, now, notes, column.id in owed)
        total = scheme.total(cells)
        is_open = any(cells[column.id].state == "provisional" for column in scheme.columns)
        percentage = total.percentage if total and not is_open else None
        grade = "" if percentage is None else weighting.grade(percentage)
        rows.append(Row(student, cells, total.value if total else None, grade))
    unmarked = [column.id for column in columns if column.id not in marked]
    warnings = [*people.warnings, *_doubts(weighting, assignments, columns)]
    if enrolled and (strangers := people.students[enrolled:]):
        warnings.append(
            f"Not on today's class list: {named([one.id for one in strangers])}. If an id has "
            "changed, give that student the email that they had before."
        )
    if twice := people.namesakes_apart([*rosters, *lists]):
        warnings.append(
            f"These names have more than one row: {named(twice)}. If that is one student, add "
            "--gradebook with an LMS export that has both ids."
        )
    return Term(columns, rows, scheme.out_of, unmarked, notes, warnings, frozenset(left_out))


def _without_a_file(assignments: Sequence[Column], sources: Sequence[Source]) -> Iterator[Column]:
    known = {column.id for column in assignments}
    for source in sources:
        maxima = Counter(entry.max_points for entry in source.entries if entry.has_points)
        if maxima and source.assignment not in known:
            known.add(source.assignment)
            title = source.title or source.assignment
            yield Column(source.assignment, title, maxima.most_common(1)[0][0])


def _doubts(
    weighting: Weighting, assignments: Sequence[Column], columns: Sequence[Column]
) -> Iterator[str]:
    for column in columns[len(assignments) :]:
        if not is_among(column.id, weighting.leave_out):
            yield (
                f"{column.id} has marks and no assignment file. They count, unless you add "
                f'leave_out = ["{column.id}"] under [gradebook] in course.toml.'
            )
    patterns = [*weighting.leave_out, *(x for group in weighting.group for x in group.assignments)]
    for pattern in patterns:
        if not any(is_among(column.id, [pattern]) for column in columns):
            yield f"course.toml, [gradebook]: no assignment has the id '{pattern}'."
    weights = sum(group.weight for group in weighting.group)
    if weighting.group and round(weights, 6) not in (1, 100):
        yield f"course.toml, [gradebook]: the weights add up to {cell(weights)}, taken as 100%."


def _cell(
    student: Student,
    column: Column,
    claims: Sequence[_Claim],
    now: datetime,
    notes: list[Note],
    is_owed: bool,
) -> Entry:
    def note(kind: str, detail: str = "") -> None:
        notes.append(Note(student, column.id, kind, detail))

    given = [claim for claim in claims if claim[1].state != "missing"]
    if not given:
        due = max(filter(None, (column.due, *(entry.due for _, entry in claims))), default=now)
        entry = Entry(student, "not due" if due > now or not is_owed else "missing")
        if is_owed:
            note(entry.state)
        return entry
    source, entry = given[0] if len(given) == 1 else _counting(given)
    if given[1:] and any(where.is_web or _said(one) != _said(entry) for where, one in given):
        said = "; ".join(f"{_said(one)} in {where.place}" for where, one in given)
        note(SEVERAL, f"{said}. That in {source.place} counts.")
    if entry.has_points and entry.points > entry.max_points + 1e-4:
        note(ABOVE, _said(entry))
    if entry.state != "final":
        note(entry.state, entry.remark)
    elif entry.remark:
        note(entry.remark)
    if entry.has_points and not math.isclose(entry.max_points, column.max_points, abs_tol=1e-4):
        if not (entry.max_points and column.max_points):
            note("provisional", f"{_said(entry)} cannot be rescaled to {cell(column.max_points)}.")
            return replace(entry, state="provisional", points=0, max_points=column.max_points)
        note(RESCALED, f"{_said(entry)}, now out of {cell(column.max_points)}.")
        return replace(entry, points=entry.share * column.max_points, max_points=column.max_points)
    return entry


def _counting(claims: Sequence[_Claim]) -> _Claim:
    """Of the folders, a resit or else the newest. Then that against the web: see `_rank`."""
    folders = [claim for claim in claims if not claim[0].is_web]
    newest = max((source.graded for source, _ in folders), default="")
    resits = [claim for claim in folders if claim[1].is_resit]
    rivals = resits[:1] or [claim for claim in folders if claim[0].graded == newest]
    rivals += [claim for claim in claims if claim[0].is_web]
    source, entry = max(rivals, key=lambda claim: _rank(claim[1]))
    waiting = next((where for where, one in rivals if one.state == "provisional"), None)
    if waiting and entry.state == "final" and not entry.by_hand and entry.share < 1:
        remark = f"The work in {waiting.place} may count once it is marked."
        entry = replace(entry, state="provisional", remark=remark)
    return source, entry


def _rank(entry: Entry) -> tuple[bool, bool, float, bool]:
    return entry.state == "excused", entry.by_hand, entry.share, entry.state == "final"


def _said(entry: Entry) -> str:
    return f"{cell(entry.points)} of {cell(entry.max_points)}" if entry.has_points else entry.state
