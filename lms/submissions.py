"""Finding what was handed in, and whose it is."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from eigensheet.grader.answer_file import has_answers, labels_in, variant_codes
from eigensheet.lms.archives import Member, members_of
from eigensheet.lms.documents import OUR_OWN, size_limit, text_of
from eigensheet.lms.errors import FileError
from eigensheet.lms.owners import Match, Owners
from eigensheet.lms.senders import Sender, is_from_lms, plain_owner, senders_of, stem
from eigensheet.lms.students import Student, file_name, folded
from eigensheet.lms.text import MEGABYTE, check_size

CLASS_TEXT_LIMIT = 200 * MEGABYTE

_COPY_NUMBER = re.compile(r"(?:-| ?\()(\d{1,3})\)?\.\w+$")
_DECORATION = re.compile(r"^answers[ _.-]+|([ _.-]+answers)?( ?\(\d{1,3}\))?$", re.IGNORECASE)
_RECEIPT_TEXT = re.compile(r"^Submission Field:\n(.*?)^Comments:$", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Submission:
    """One answer file, whatever it arrived in."""

    source: str
    """Where it came from, for messages."""
    owner: str
    """Whose it is, by its name or its place. Never by what is written in it."""
    time: float = 0
    text: str = ""
    error: str = ""
    """Why there is no text."""
    doubt: str = ""
    """What may have been read wrongly, or be the wrong file."""
    sender: Sender = field(default_factory=Sender)
    """All that an LMS or a form says about the owner."""
    revision: int = 0
    """Decides between files of the same time: the 2 of `answers-2.txt`, or a row's line."""
    mismatch: str = ""
    """Why it was given to no student, where there is more to say than that none fits."""


@dataclass(frozen=True)
class Pile:
    """Submissions sorted by student."""

    by_student: dict[Student, list[Submission]]
    """Every student, with the submission that counts first."""
    unmatched: list[Submission]


def read_submissions(path: Path) -> list[Submission]:
    """All in a folder, a zip archive or a table. One that cannot be read carries the reason."""
    if not path.exists():
        raise FileError(f"{path} does not exist. Name a folder, a zip archive or a table.")
    if not path.is_dir() and not _is_archive(path):
        return _from_table(path)
    submissions, size = [], 0
    with members_of(path) as members:
        for submission in _from_files(members, is_archive=not path.is_dir()):
            size += len(submission.text)
            check_size(f"The text in {path}", size, CLASS_TEXT_LIMIT)
            submissions.append(submission)
    return submissions


def sort_by_student(submissions: Iterable[Submission], students: Sequence[Student] | None) -> Pile:
    """Match owners to students. With no class list, everyone who handed in is a student."""
    submissions = _under_known_names(list(submissions), students or ())
    sent = [(s, s.sender if s.sender.system else Sender("", (s.owner,))) for s in submissions]
    owners = Owners(students or (), (sender for _, sender in sent))
    by_id = {folded(student.id): student for student in students or ()}
    pile = Pile({student: [] for student in students or ()}, [])
    for submission, sender in sent:
        if students is None and submission.owner:
            stranger = Student(submission.owner, sender.name)
            match = Match(by_id.setdefault(folded(submission.owner), stranger))
        elif sender.system == "canvas" and folded(stem(submission.source)) in by_id:
            match = Match(by_id[folded(stem(submission.source))])  # an id such as ee_2026_17_b
        else:
            match = owners.match(sender)
        if match.student is None:
            pile.unmatched.append(replace(submission, mismatch=match.note or submission.mismatch))
        else:
            pile.by_student.setdefault(match.student, []).append(_doubted(submission, match.note))
    return replace(pile, by_student={s: _ranked(theirs) for s, theirs in pile.by_student.items()})


def _under_known_names(
    submissions: Sequence[Submission], students: Sequence[Student]
) -> list[Submission]:
    """Where a name that no LMS gave fits no student, the class list shows how else to read it.

    A folder round everything may be nobody's, and `s1_answers (2).txt` is `s1.txt`.
    """
    known = {folded(file_name(s.id)) for s in students}.union(*(s.identifiers for s in students))
    is_wrapped = len({submission.owner for submission in submissions}) == 1

    def named(submission: Submission) -> Submission:
        if submission.sender.system or folded(submission.owner) in known:
            return submission
        owner, parts = submission.owner, submission.source.split("/")
        if is_wrapped and owner in parts[:-1] and owner != "..":
            owner = plain_owner(parts[parts.index(owner) + 1 :])
        readings = (owner, _DECORATION.sub("", owner))
        found = next((name for name in readings if folded(name) in known), submission.owner)
        return replace(submission, owner=found)

    return list(map(named, submissions))


def _doubted(submission: Submission, doubt: str) -> Submission:
    return replace(submission, doubt=f"{submission.doubt} {doubt}".strip()) if doubt else submission


def _ranked(theirs: Sequence[Submission]) -> list[Submission]:
    """The newest file that has answers comes first, so that a scan or a note hides nothing."""
    if len(theirs) < 2:
        return list(theirs)
    answered = _answer_files(theirs)
    numbered = all(submission.sender.attachment for submission in answered or theirs)
    timed = all(s.time or s.sender.system != "table" for s in answered)

    def age(submission: Submission) -> float:
        return submission.sender.attachment if numbered else submission.time if timed else 0

    def rank(submission: Submission) -> tuple[bool, bool, bool, float, int]:
        kind = submission in answered, bool(labels_in(submission.text)), not submission.error
        return (*kind, age(submission), submission.revision)

    first, *rest = sorted(theirs, key=rank, reverse=True)
    # The times in a Canvas download are those of the download.
    undated = first.sender.system == "canvas" and not numbered
    rivals = [s for s in answered if s.text != first.text and (undated or age(s) == age(first))]
    if rivals:
        doubt = f"Nothing shows whether {first.source} or {rivals[0].source} is the newer."
        first = _doubted(first, doubt)
    return [first, *rest]


def _answer_files(theirs: Sequence[Submission]) -> list[Submission]:
    """Those with answers. Beside a file with a variant code, `1. Note: see the scan` is none."""
    filled = [(s, set(map(str.casefold, labels_in(s.text)))) for s in theirs if has_answers(s.text)]
    known = {label for s, labels in filled if variant_codes(s.text) for label in labels}
    return [s for s, labels in filled if not known or labels & known]


def _is_archive(path: Path) -> bool:
    if path.suffix.casefold() in (".xlsx", ".xlsm", ".xls", ".ods") or not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            return path.suffix.casefold() == ".zip" or file.read(4) == b"PK\x03\x04"
    except OSError as error:
        raise FileError(f"{path} cannot be opened: {error.strerror}.") from None


def _from_table(path: Path) -> list[Submission]:
    from eigensheet.lms.responses import read_responses

    submissions = []
    for index, row in enumerate(read_responses(path)):
        owner = (*row.sender.identifiers, row.sender.name)[0]
        text = "" if row.error else row.text
        submissions.append(
            Submission(row.source, owner, row.time, text, row.error, row.doubt, row.sender, index)
        )
    return submissions


def _from_files(members: Sequence[Member], *, is_archive: bool) -> Iterator[Submission]:
    depth = _wrappers(members, is_archive=is_archive)
    senders = senders_of([member.parts[depth:] for member in members])
    systems = {sender.system for sender in senders}
    with_work = {
        sender
        for member, sender in zip(members, senders, strict=True)
        if member.parts[-1] not in OUR_OWN
    }
    for member, sender in zip(members, senders, strict=True):
        if member.parts[depth:] == ("index.html",) and "brightspace" in systems:
            continue
        if member.parts[-1] in OUR_OWN and sender in with_work:
            continue
        submission = _read(member, sender)
        if sender.is_receipt and (typed := _RECEIPT_TEXT.search(submission.text)):
            if not labels_in(typed[1]) and "Filename:" in submission.text:
                continue
            submission = replace(submission, text=typed[1])
        yield submission


def _wrappers(members: Sequence[Member], *, is_archive: bool) -> int:
    """How many folders enclose the whole download, as when a folder was zipped or unpacked."""
    depth = 0
    while members and all(len(member.parts) > depth + 1 for member in members):
        outer = members[0].parts[depth:]
        if (
            outer[0] == ".."
            or is_from_lms(outer)
            or any(m.parts[depth] != outer[0] for m in members)
        ):
            break
        inner = [member.parts[depth + 1 :] for member in members]
        from_lms = any(map(is_from_lms, inner))
        # A single folder may also be that of the only student who has handed in.
        one_student = len(inner) == 1 == len(inner[0]) or any(
            len(parts) == 1 and "answers" in parts[0].casefold() for parts in inner
        )
        if not from_lms and (one_student or not is_archive):
            break
        depth += 1
    return depth


def _read(member: Member, sender: Sender) -> Submission:
    name = member.name
    copy = _COPY_NUMBER.search(name)
    submission = Submission(
        name,
        sender.identifiers[0],
        sender.time or member.time,
        sender=sender,
        revision=int(copy[1]) if copy else 0,
    )
    try:
        limit = size_limit(name, member.read(16))
        check_size(name, member.size, limit)
        text = text_of(name, member.read(limit + 1))
    except FileError as error:
        return replace(submission, error=str(error))
    return replace(submission, text=text.content, doubt=text.doubt)
