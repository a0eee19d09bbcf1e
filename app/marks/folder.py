"""Which earlier marks a run builds on, and which it sets aside."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from shutil import copy2

from eigensheet.course.plan import worth_digest
from eigensheet.lms.canvas_archive import CANVAS_FILE
from eigensheet.lms.errors import FileError
from eigensheet.lms.students import file_name
from eigensheet.marks import tables
from eigensheet.marks.handed_in import HANDED_IN_FILE, Given, Kept, read_kept
from eigensheet.marks.override_file import OVERRIDES_FILE, Override
from eigensheet.marks.record import EARLIER_FOLDER, RECORD_FILE, Record, read_record, write_record
from eigensheet.marks.recovery import grades_in, recover
from eigensheet.runs.output import Swap, replacing, settle
from eigensheet.sheets.manifest import Manifest

REPORT_FILE = "report.html"
FEEDBACK_FOLDER = "feedback"
FEEDBACK_FILE = "feedback.pdf"
MOODLE_FILE = "moodle-feedback.zip"
RESULTS = (
    *(tables.GRADES_FILE, tables.FIELDS_FILE, tables.ATTENTION_FILE, REPORT_FILE),
    *(RECORD_FILE, HANDED_IN_FILE, FEEDBACK_FOLDER, FEEDBACK_FILE, MOODLE_FILE, CANVAS_FILE),
    *(f"gradebook.{suffix}" for suffix in ("csv", "tsv", "txt", "xls", "xlsx")),
)
"""What each run replaces or removes, so that nothing stale is uploaded. Never the overrides."""

_OVERRIDES = f"{Path(OVERRIDES_FILE).stem}.*"


@dataclass(frozen=True)
class MarksFolder:
    path: Path
    manifest: Manifest
    source: Path | None
    """Where this assignment's marks and overrides are so far: `path`, or a folder set aside."""
    is_fresh: bool
    holds_another: bool
    found: Record | None
    """The record in `path` before this run."""

    @property
    def has_own_marks(self) -> bool:
        return self.source is not None and not self.is_fresh and _has_marks(self.source)

    @contextmanager
    def writing(self, warn: Callable[[str], None]) -> Iterator[Path]:
        """A draft of the new results. They, and whatever is set aside, move all or not at all."""
        swap = self._swap()
        with replacing(self.path, RESULTS, warn, swap) as draft:
            if _record_in(self.path, self.is_fresh) != self.found:
                raise FileError(f"Another command has just written to {self.path}. Grade again.")
            now = datetime.now(UTC).isoformat(timespec="microseconds")
            write_record(draft, self._record(now))
            yield draft
            if swap and not self.holds_another:
                self._supersede(draft / swap.away.relative_to(self.path))
        if swap and self.holds_another:
            warn(self._set_aside(swap.away))
        elif swap:
            warn(
                f"The earlier marks are now in {swap.away}, and no longer count. "
                f"The rows of {self.path / OVERRIDES_FILE} still do."
            )

    def kept(self, own_rows: Sequence[Override]) -> Kept:
        if self.source is None or self.is_fresh:
            return Kept()
        return read_kept(self.source) or recover(self.source, own_rows, self.source / MOODLE_FILE)

    def given_for_another(self) -> Sequence[Given]:
        """What --overrides gave for the assignment that is about to be set aside."""
        kept = read_kept(self.path) if self.holds_another and not self.is_fresh else None
        return kept.given if kept else ()

    def _supersede(self, away: Path) -> None:
        away.mkdir(parents=True)
        for overrides in self.path.glob(_OVERRIDES):
            copy2(overrides, away)
        write_record(away, replace(self.found or self._record(""), superseded=True))

    def _record(self, graded: str) -> Record:
        cover, points = self.manifest.cover, self.manifest.variants[0].max_points
        about = (cover.assignment, cover.title, cover.term, points, graded, cover.course)
        return Record(*about, worth=worth_digest(self.manifest.slots))

    def _swap(self) -> Swap | None:
        if not (self.holds_another or (self.is_fresh and _has_marks(self.path))):
            return None
        words = (self.found.assignment, self.found.term) if self.found else ("marks",)
        name = file_name("-".join(filter(None, words)))
        name += "" if self.holds_another else "-before-fresh"
        names = (name if n == 1 else f"{name}-{n}" for n in count(1))
        away = next(p for one in names if not (p := self.path / EARLIER_FOLDER / one).exists())
        if not self.holds_another:
            return Swap(away)
        return Swap(away, self.source, (_OVERRIDES,))

    def _set_aside(self, away: Path) -> str:
        what = "marks that nothing shows to be of these sheets"
        if self.found:
            term = f", {self.found.term}" if self.found.term else ""
            what = f"the marks of {self.found.title} ({self.found.assignment}{term})"
        back = " This assignment's own have been brought back." if self.source else ""
        return (
            f"{self.path} held {what}. They and their overrides are now in {away}, and none of "
            f"them applies here.{back} It is simplest to give each assignment a folder of its own."
        )


def open_marks(
    path: Path, manifest: Manifest, *, fresh: bool = False, named: Path | None = None
) -> MarksFolder:
    """Nothing is moved yet. `named` is the file of overrides that the instructor has named."""
    settle(path)
    found = _record_in(path, fresh)
    vouched = named is not None and named.resolve().parent == path.resolve()
    if not _has_marks(path) or _is_of(path, found, manifest, if_unknown=vouched):
        return MarksFolder(path, manifest, path, fresh, False, found)
    own = []
    for folder in sorted((path / EARLIER_FOLDER).glob("*/")):
        record = read_record(folder)
        if not (record and record.superseded) and _is_of(folder, record, manifest):
            own.append((record.graded if record else "", folder))
    if own and fresh:
        raise FileError(
            f"{path} holds another assignment, and this one's marks are in {max(own)[1]}. "
            "Grade once without --fresh, which brings them back."
        )
    return MarksFolder(path, manifest, max(own)[1] if own else None, fresh, True, found)


def _record_in(folder: Path, fresh: bool) -> Record | None:
    try:
        return read_record(folder)
    except FileError:
        if fresh:
            return None
        raise


def _has_marks(folder: Path) -> bool:
    return any((folder / name).is_file() for name in (tables.GRADES_FILE, HANDED_IN_FILE))


def _is_of(
    folder: Path, record: Record | None, manifest: Manifest, *, if_unknown: bool = False
) -> bool:
    """Two courses may both have a hw1, so the codes must agree as well as the names."""
    cover = manifest.cover
    if record and (record.assignment, record.term) != (cover.assignment, cover.term):
        return False
    if codes := {row["variant"] for row in grades_in(folder)} - {""}:
        return not codes.isdisjoint(manifest.by_code)
    return record is not None or if_unknown
