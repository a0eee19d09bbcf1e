"""What one student may do and see at one moment."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone, tzinfo

from eigensheet.course.assignment import Assignment
from eigensheet.course.schedule import Schedule
from eigensheet.marks.totals import late_share
from eigensheet.web.store.sheets import SheetRecord


@dataclass(frozen=True)
class Standing:
    schedule: Schedule
    now: datetime
    due: datetime | None
    """With this student's extension, as is `closes`."""
    closes: datetime | None
    attempts_allowed: int | None
    """None is any number."""
    attempts_used: int
    """At the problem that has had the most."""
    used_by_problem: Mapping[int, int] = field(default_factory=dict)
    """By number, for each problem that has attempts of its own and is not set aside."""

    @property
    def is_by_problem(self) -> bool:
        return self.schedule.attempts_per == "problem"

    @property
    def opens(self) -> datetime | None:
        return self.schedule.opens

    @property
    def is_open(self) -> bool:
        """Whether the problems may be seen. They still may after the closing time."""
        return self.opens is None or self.now >= self.opens

    @property
    def is_late(self) -> bool:
        return self.due is not None and self.now > self.due

    @property
    def is_closed(self) -> bool:
        return self.closes is not None and self.now > self.closes

    @property
    def attempts_left(self) -> int | None:
        """At the problem that has the most left."""
        return self._left(min(self.used_by_problem.values(), default=self.attempts_used))

    def attempts_left_at(self, number: int) -> int | None:
        if not self.used_by_problem:
            return self.attempts_left
        return self._left(self.used_by_problem[number]) if number in self.used_by_problem else 0

    def _left(self, used: int) -> int | None:
        return None if self.attempts_allowed is None else max(0, self.attempts_allowed - used)

    @property
    def why_not(self) -> str:
        """What keeps the student from submitting, if anything does."""
        if self.opens and not self.is_open:
            return f"This assignment opens on {self.when(self.opens)}."
        if self.closes and self.is_closed:
            return f"This assignment closed on {self.when(self.closes)}."
        return "You have no attempts left." if self.attempts_left == 0 else ""

    @property
    def can_submit(self) -> bool:
        return not self.why_not

    @property
    def penalty(self) -> float:
        """The share of its points that an attempt made now loses."""
        if self.due is None or not self.is_late:
            return 0
        days = max(1, (self.now - self.due).days)
        while self.now > _days_after(self.due, days, self.schedule.zone):
            days += 1
        return late_share(days, self.schedule.late_penalty)

    @property
    def shows_feedback(self) -> bool:
        release = self.schedule.feedback
        return release == "immediately" or (release == "after_due" and self.is_late)

    @property
    def shows_solutions(self) -> bool:
        """Never while this student can still submit."""
        if self.schedule.solutions == "immediately":
            return self.is_open and not self.can_submit
        return self.schedule.solutions == "after_due" and self.is_closed

    def when(self, moment: datetime) -> str:
        local = moment.astimezone(self.schedule.zone)
        return f"{local:%A} {local.day} {local:%B %Y, %H:%M %Z}"


def standing(assignment: Assignment, sheet: SheetRecord | None, now: datetime) -> Standing:
    """With no sheet, the standing of a student who has not started."""
    schedule = assignment.schedule
    due, allowed = schedule.due, schedule.attempts
    if sheet and due and sheet.extended_due:
        due = max(due, sheet.extended_due.astimezone(timezone.utc))
    if sheet and allowed is not None:
        allowed += sheet.extra_attempts
    closes = _closing(schedule, due) if due else None
    if sheet is None:
        return Standing(schedule, now, due, closes, allowed, 0)
    problems = dict(enumerate(sheet.variant.problems, start=1))
    used = {n: sheet.attempts_used - sheet.spared.get(str(n), 0) for n in problems}
    own = {
        number: used[number]
        for number, issued in problems.items()
        if schedule.attempts_per == "problem" and not (issued.dropped or issued.excused)
    }
    most = max(used.values(), default=sheet.attempts_used)
    return Standing(schedule, now, due, closes, allowed, most, own)


def _closing(schedule: Schedule, due: datetime) -> datetime:
    if schedule.closes:
        return max(schedule.closes, due)
    if not schedule.late_penalty:
        return due
    days_worth_something = math.ceil(round(1 / schedule.late_penalty, 9)) - 1
    return _days_after(due, days_worth_something, schedule.zone)


def _days_after(moment: datetime, days: int, zone: tzinfo) -> datetime:
    """The same time by the clock, so a day may have 23 or 25 hours."""
    later = moment.astimezone(zone) + timedelta(days=days)
    return later.astimezone(timezone.utc) if days else moment
