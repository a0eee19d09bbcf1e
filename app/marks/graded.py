"""One student's marks, with the instructor's decisions and the total that counts."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from eigensheet.grader.marks import Result
from eigensheet.lms.students import Student
from eigensheet.sheets.manifest import Issued, Manifest, Variant

Standing = Literal["marked", "missing", "unreadable", "other-variant", "no-variant"]
"""Whether a student's answers were marked, and if not, why."""

AWAITING_MARK = "awaiting-mark"
UNKNOWN_CODE = "unknown-code"
OTHER_TOTAL = "other-total"
RESUBMITTED = "resubmitted"
"""The kind of flag for work that came after the instructor had given points."""
OLD_OVERRIDE = "old-override"
"""The kind of flag for points that were given before their problem or its worth changed."""
HOLDING = {AWAITING_MARK, "undecided", "partly-marked", "repeated-label", OTHER_TOTAL}
"""The kinds of flag by which a row of grades.csv shows that `Graded.is_final` was false."""
TOTAL = "total"
LATE = "late"
"""The label of a decision whose points are the days begun after the due time."""


@dataclass(frozen=True)
class Flag:
    """Something for the instructor to look at."""

    kind: str
    message: str
    """Fit for the student to read too."""
    label: str = ""
    """The field that it concerns, such as `1.Q`."""
    private: str = ""
    """What only the instructor may see, such as another student's name."""


NOTHING_HANDED_IN = Flag("missing", "Nothing was handed in.")


@dataclass(frozen=True)
class Decision:
    """The instructor's word on a field, a problem or the total."""

    points: float | None = None
    """None leaves the points as they are."""
    comment: str = ""
    excused: bool = field(default=False, kw_only=True)
    """From the total, the assignment does not count. From a part of it, that has full points."""


@dataclass(frozen=True)
class Outline:
    """What all the versions of an assignment have in common."""

    problems: int = 0
    points: float = 0
    late_penalty: float = 0
    """The share of the points that is lost for each day begun."""
    common: tuple[Issued, ...] = ()
    """Any one version's problems, if all have those that are dropped or excused in one place."""
    needs_version: bool = False
    """Whether they have not, so that points by problem number cannot be added up."""

    @classmethod
    def of(cls, manifest: Manifest) -> Outline:
        first = manifest.variants[0]
        fates = {
            tuple((one.dropped, one.excused and one.points) for one in variant.problems)
            for variant in manifest.variants
        }
        differ = len(fates) > 1 and any(any(fate) for sheet in fates for fate in sheet)
        common = () if differ else first.problems
        rate = manifest.cover.late_penalty
        return cls(len(first.problems), first.max_points, rate, common, differ)


@dataclass(frozen=True)
class Graded:
    """`results` are the grader's verdicts. Read points here, where the decisions count too."""

    student: Student
    standing: Standing
    variant: Variant | None
    flags: tuple[Flag, ...]
    results: tuple[Result, ...] = ()
    answers: tuple[Mapping[str, str], ...] = ()
    decisions: Mapping[str, Decision] = field(default_factory=dict)
    """By label: `1.Q`, `1` or `total`. The total outranks a problem, and a problem its fields."""
    outline: Outline = field(default_factory=Outline)
    """What decisions are measured against, where `variant` is unknown."""
    penalty: float = 0
    """The share of the points that is lost for being late. A total by hand loses none."""
    penalties: Mapping[int, float] = field(default_factory=dict)
    """In place of `penalty`, by number, for problems that were handed in at their own times."""

    def given(self, label: str | int) -> float | None:
        """The points that the instructor gave under exactly this label, if they count."""
        decision = self.decisions.get(str(label))
        if decision is None or label == LATE:
            return None
        number = str(label).partition(".")[0]
        return None if number.isdigit() and self.fate(int(number)) else decision.points

    def comment(self, label: str | int) -> str:
        decision = self.decisions.get(str(label))
        return decision.comment if decision else ""

    def _excuses(self, label: str | int) -> bool:
        return str(label) in self.decisions and self.decisions[str(label)].excused

    def _issued(self, number: int) -> Issued | None:
        problems = self.variant.problems if self.variant else self.outline.common
        return problems[number - 1] if 0 < number <= len(problems) else None

    def fate(self, number: int) -> Literal["dropped", "excused", ""]:
        """Why the answers to a problem have no bearing on its points, if they have none."""
        if (issued := self._issued(number)) is None:
            return ""
        if issued.dropped:
            return "dropped"
        # Without the sheet, it is unknown what one student's problem is worth.
        return "excused" if issued.excused or (self.variant and self._excuses(number)) else ""

    @property
    def took_part(self) -> bool:
        """Whether the student handed something in, or has any mark."""
        return self.standing != "missing" or any(
            decision.points is not None
            for label, decision in self.decisions.items()
            if label == TOTAL
            or (label != LATE and self.fate(int(label.partition(".")[0])) != "dropped")
        )

    def field_points(self, number: int, name: str) -> float | None:
        """None if neither the grader nor the instructor has marked the field."""
        result, label = self.results[number - 1], f"{number}.{name}"
        if (fate := self.fate(number)) == "dropped":
            return 0
        if fate or self._excuses(label):
            return result.worth[name] if self.took_part else None
        if (given := self.given(label)) is not None:
            return given
        if self.standing != "marked" or result[name].undecided:
            return None
        return result[name].score * result.worth[name]

    def problem_points(self, number: int) -> float:
        """What the problem has earned so far."""
        if (fate := self.fate(number)) and (issued := self._issued(number)):
            return issued.points if fate == "excused" and self.took_part else 0
        if (given := self.given(number)) is not None:
            return given
        names = self.results[number - 1] if self.results else ()
        return round(sum(self.field_points(number, name) or 0 for name in names), 9)

    def is_marked(self, number: int) -> bool:
        """Whether every part of a problem has its points."""
        if self.fate(number):
            return self.took_part
        return self.given(number) is not None or (
            bool(self.results)
            and all(self.field_points(number, n) is not None for n in self.results[number - 1])
        )

    @property
    def numbers(self) -> range:
        return range(1, (len(self.results) or self.outline.problems) + 1)

    @property
    def max_points(self) -> float:
        return self.variant.max_points if self.variant else self.outline.points

    @property
    def points(self) -> float:
        """The total that counts, after any penalty."""
        if (given := self.given(TOTAL)) is not None:
            return given
        return round(sum(self.problem_points(n) * self.share_kept(n) for n in self.numbers), 9)

    def share_kept(self, number: int) -> float:
        """What lateness leaves of a problem's points."""
        return 1 - self.penalties.get(number, self.penalty)

    @property
    def lost(self) -> float:
        """The points that the penalty took."""
        if not self.penalty:
            return 0
        return round(replace(self, penalty=0, penalties={}).points - self.points, 9)

    @property
    def is_excused(self) -> bool:
        """Whether the assignment does not count for this student, whatever their points."""
        return self._excuses(TOTAL)

    @property
    def is_final(self) -> bool:
        """Whether `points` is a whole mark, with nothing left for a person to settle.

        An excused student has no mark.
        """
        if self.is_excused:
            return False
        if self.given(TOTAL) is not None:
            return True
        if any(flag.kind == OTHER_TOTAL for flag in self.flags):
            return False
        if self.variant is None and self.outline.needs_version:
            return False
        if any(flag.kind == UNKNOWN_CODE for flag in self.flags):  # It may answer another sheet.
            return all(self.fate(n) or self.given(n) is not None for n in self.numbers)
        return bool(self.numbers) and all(map(self.is_marked, self.numbers))

    @property
    def status(self) -> Standing | Literal["excused"]:
        """The standing, unless the instructor has marked all the work or excused the student."""
        if self.is_excused:
            return "excused"
        return "marked" if self.is_final else self.standing
