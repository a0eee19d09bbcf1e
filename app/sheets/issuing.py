"""Who gets which problems, and what a rebuild may change."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from string import ascii_uppercase

from eigensheet import api, question_banks
from eigensheet.algebra.errors import ProblemError
from eigensheet.course import free_text
from eigensheet.course.assignment import Assignment
from eigensheet.course.choosing import pinned
from eigensheet.course.plan import Slot
from eigensheet.generator.problem import Problem
from eigensheet.lms.returning import returning
from eigensheet.lms.students import Student, folded
from eigensheet.sheets import codes, pools
from eigensheet.sheets.changes import moved_texts
from eigensheet.sheets.manifest import Cover, Issued, Manifest, Mode, Variant
from eigensheet.sheets.matching import Want, matched
from eigensheet.sheets.repeats import TooFew, identities, identity

_MOST_DRAWS = 200


@dataclass(frozen=True)
class Audience:
    """Whom a build is for: a class, a number of versions, or with neither, everyone alike."""

    students: Sequence[Student] = ()
    versions: int = 0

    @property
    def mode(self) -> Mode:
        return "students" if self.students else "versions" if self.versions else "shared"

    @property
    def size(self) -> int:
        return len(self.students) or self.versions or 1


@dataclass(frozen=True)
class Order:
    """A sheet to be made."""

    id: str
    student: Student | None = None
    earlier: Variant | None = None
    """The sheet that this student or letter already has."""
    kept: frozenset[str] = frozenset()
    """The slots whose problems are taken from the earlier sheet."""
    same_order: bool = False
    """Whether the problems stay in the order of the earlier sheet."""
    avoid: frozenset[str] = frozenset()
    """The identities of problems that are not to be drawn."""
    rivals: tuple[Variant, ...] | None = None
    """For a lettered version, those before it, whose effort it matches."""
    former_ids: tuple[str, ...] = ()
    """The student's, oldest first. Their seeds go on coming from that one."""
    has_used_id: bool = False
    """Whether another student's seeds come from this id."""


def cover(assignment: Assignment, mode: Mode) -> Cover:
    return Cover(
        assignment.course.title,
        assignment.id,
        assignment.title,
        assignment.due_as_printed,
        assignment.instructions,
        assignment.course.paper,
        mode,
        assignment.visibility,
        assignment.layout or ("exam" if mode == "versions" else "homework"),
        assignment.duration,
        assignment.course.term,
        assignment.schedule.late_penalty,
    )


def orders(assignment: Assignment, audience: Audience, earlier: Manifest | None) -> list[Order]:
    """The sheets asked for, followed by earlier ones that are no longer asked for."""
    wanted = [Order(student.id, student) for student in audience.students]
    wanted += [Order(letter) for letter in ascii_uppercase[: audience.versions]]
    wanted = wanted or [Order("all")]
    if earlier is None or not continues(earlier, assignment, audience.mode):
        return wanted
    asked = {folded(order.id) for order in wanted}
    if clash := next((one.id for one in earlier.resits if folded(one.id) in asked), None):
        raise ProblemError(f"The student id {clash} is the name of a resit. Give another id.")
    had = returning(
        [order.student or Student(order.id) for order in wanted],
        [old.student or Student(old.id) for old in earlier.variants],
    )
    wanted = [
        _carried_on(order, earlier.variants[had[place]], asked) if place in had else order
        for place, order in enumerate(wanted)
    ]
    claimed = set(had.values())
    left = [old for place, old in enumerate(earlier.variants) if place not in claimed]
    if old := next((old for old in left if folded(old.id) in asked), None):
        raise ProblemError(
            f"The id {old.id} has a sheet already, and the roster now gives that id to a student "
            "who has another. Correct the id, or that student's email address."
        )
    wanted += [Order(old.id, old.student, old, former_ids=old.former_ids) for old in left]
    firsts = {folded(order.former_ids[0]) for order in wanted if order.former_ids}
    kept = _unchanged_slots(earlier, assignment)
    same_order = _arrangement(earlier) == _arrangement(assignment)
    return [
        replace(
            order,
            kept=kept,
            same_order=same_order,
            has_used_id=not order.former_ids and folded(order.id) in firsts,
        )
        for order in wanted
    ]


def _carried_on(order: Order, old: Variant, asked: Collection[str]) -> Order:
    """The order for someone who has a sheet. A former id that is now nobody's stays an alias."""
    former = old.former_ids
    if folded(old.id) != folded(order.id):
        former = tuple(dict.fromkeys((*former, old.id)))
    if student := order.student:
        free = [
            x for x in former if folded(x) not in asked and folded(x) not in student.identifiers
        ]
        student = replace(student, aliases=(*student.aliases, *free))
    return replace(order, student=student, earlier=old, former_ids=former)


def handed_on(sheets: Sequence[Variant], wanted: Sequence[Order]) -> tuple[Variant, ...]:
    """Resits and replaced sheets, each with its student as today's roster has them."""
    heirs = {folded(one.earlier.id): one for one in wanted if one.earlier and one.student}

    def moved(sheet: Variant) -> Variant:
        heir = heirs.get(folded(sheet.student.id)) if sheet.student else None
        if heir is None:
            return sheet
        if sheet.resit_of:
            return replace(sheet, student=heir.student)
        return replace(sheet, id=heir.id, student=heir.student)

    return tuple(map(moved, sheets))


def continues(earlier: Manifest, assignment: Assignment, mode: Mode) -> bool:
    """Whether the sheets of `earlier` are of this assignment, and for the same people."""
    return (earlier.cover.assignment, earlier.cover.mode) == (assignment.id, mode)


def _arrangement(source: Manifest | Assignment) -> object:
    return source.shuffle, [(slot.id, slot.pool, slot.shuffle) for slot in source.slots]


def _unchanged_slots(earlier: Manifest, assignment: Assignment) -> frozenset[str]:
    def draw(slot: Slot) -> object:
        given = None if slot.text else slot.given
        return slot.id, slot.family, slot.pool, slot.level, slot.case, given, slot.version

    if earlier.conventions != assignment.course.conventions.as_dict():
        return frozenset()
    old = list(map(draw, earlier.slots))
    same = frozenset(slot.id for slot in assignment.slots if draw(slot) in old)
    return same - moved_texts(earlier.slots, assignment.slots)


def versions(assignment: Assignment, wanted: Sequence[Order]) -> list[Variant]:
    """Lettered versions, each matched to those before it."""
    made: list[Variant] = []
    for order in wanted:
        made.append(issue(assignment, replace(order, rivals=tuple(made)))[0])
    return made


def standing(assignment: Assignment, order: Order) -> Variant | None:
    """The sheet that `issue` would give, if that takes no draw. Nothing is solved."""
    slots = {slot.id: slot for slot in assignment.slots}
    if not (order.earlier and order.same_order and order.kept == slots.keys()):
        return None
    problems = tuple(issued.placed(slots[issued.slot]) for issued in order.earlier.problems)
    if not _sets_the_same(order, problems):
        return None
    return Variant(order.id, order.earlier.code, order.student, problems, "", order.former_ids)


def _sets_the_same(order: Order, problems: Sequence[Issued]) -> bool:
    """Whether the earlier sheet has just these problems, in these words or others."""

    def task(one: Issued) -> str:
        return one.slot if one.is_free_text and one.slot in order.kept else one.content

    before = order.earlier.problems if order.earlier else ()
    return list(map(task, before)) == list(map(task, problems))


def issue(assignment: Assignment, order: Order) -> tuple[Variant, list[Problem]]:
    """A sheet's record for the manifest, and its solved problems, in the order of the sheet."""
    secret, holder = assignment.course.term_secret, _holder(order)
    lot = lots(assignment, order)
    before = order.earlier.problems if order.earlier else ()
    records = {issued.slot: issued for issued in before if issued.slot in order.kept}
    families = pools.families(assignment.slots, records, order.rivals or (), lot)
    problems: dict[str, Problem] = {}
    wants = []
    for number, slot in enumerate(assignment.slots, start=1):
        try:
            if slot.id in records:
                kept = records[slot.id].placed(slot)
                problems[slot.id] = kept.problem(assignment.solutions.get(slot.id, ""))
            elif slot.is_fixed:
                problems[slot.id] = _fixed(assignment, slot)
            elif order.rivals is None:
                want = _want(assignment, slot, families[slot.id], holder, ())
                problems[slot.id] = unrepeated(want, order.avoid)
            else:
                wants.append(_want(assignment, slot, families[slot.id], "versions", order.rivals))
        except ProblemError as error:
            raise ProblemError(f"{assignment.id}, problem {number}: {error}") from None
    records = {name: records.get(name) or Issued.of(one) for name, one in problems.items()}
    if wants:
        drawn = _matched(assignment, order, wants, tuple(records.values()))
        records |= drawn
        problems |= {name: issued.problem() for name, issued in drawn.items()}
    names = pools.arranged(assignment.slots, families, assignment.shuffle, lot)
    if order.same_order and before:
        names = [issued.slot for issued in before]
    slots = {slot.id: slot for slot in assignment.slots}
    placed = tuple(records[name].placed(slots[name]) for name in names)
    if order.earlier and _sets_the_same(order, placed):
        code = order.earlier.code
    else:
        code = codes.variant_code(secret, assignment.id, holder, [one.content for one in placed])
    variant = Variant(order.id, code, order.student, placed, "", order.former_ids)
    return variant, [problems[name] for name in names]


def unrepeated(want: Want, avoid: Collection[str]) -> Problem:
    """The problem of the seed or, if that is to be avoided, the first after it that is not."""
    for attempt in range(_MOST_DRAWS):
        problem = api.problem(
            want.family.id,
            f"{want.seed}/{attempt}" if attempt else want.seed,
            level=want.slot.level,
            case=want.slot.case,
            given=want.slot.given,
            conventions=want.conventions,
            version=want.family.version,
        )
        if not avoid or identity(Issued.of(problem)) not in avoid:
            return problem.choosing_from(want.slot.selection)
    raise TooFew.of(want.family.id, want.slot.level, want.slot.case, _MOST_DRAWS)


def lots(assignment: Assignment, order: Order) -> Callable[[str], str]:
    """The sheet's seed for each thing that is drawn on it."""
    return partial(codes.seed, assignment.course.term_secret, assignment.id, _holder(order))


def _holder(order: Order) -> str:
    if order.student is None:
        return f"version {order.id}"
    first = folded((*order.former_ids, order.id)[0])
    return f"later student {first}" if order.has_used_id else f"student {first}"


def _fixed(assignment: Assignment, slot: Slot) -> Problem:
    if slot.id in assignment.solutions:
        written = free_text.written(**(slot.given or {}), solution=assignment.solutions[slot.id])
        return written.choosing(slot.selection)
    return pinned(slot, assignment.course.conventions)


def _want(
    assignment: Assignment, slot: Slot, family: str, holder: str, rivals: Sequence[Variant]
) -> Want:
    own = {other.id for other in assignment.slots if other.table == slot.table}
    alike = [one for rival in rivals for one in rival.problems if one.family == family]
    return Want(
        slot,
        question_banks.family(family, slot.version),
        assignment.course.conventions,
        codes.seed(assignment.course.term_secret, assignment.id, holder, slot.table),
        tuple(one for one in alike if one.slot in own),
    )


def _matched(
    assignment: Assignment, order: Order, wants: Sequence[Want], settled: tuple[Issued, ...]
) -> dict[str, Issued]:
    """The problems that a version lacks, by slot."""
    rivals = order.rivals or ()
    taken = order.avoid | identities(rivals) | set(map(identity, settled))
    total = rivals[0].effort - sum(issued.effort for issued in settled) if rivals else None
    try:
        drawn = matched(wants, taken, total)
    except ProblemError as error:
        raise ProblemError(f"{assignment.id}, version {order.id}: {error}") from None
    return {want.slot.id: issued for want, issued in zip(wants, drawn, strict=True)}
