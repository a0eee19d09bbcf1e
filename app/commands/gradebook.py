"""`eigensheet gradebook`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timezone
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eigensheet.algebra.errors import EigensheetError
from eigensheet.commands import console, options
from eigensheet.commands.console import counted
from eigensheet.commands.serve import DatabaseUrl, require_web_extra

if TYPE_CHECKING:
    from eigensheet.course.settings import Course
    from eigensheet.lms.students import Student
    from eigensheet.marks.term.entries import Column, Source
    from eigensheet.marks.term.joining import Term
    from eigensheet.web.term_marks import WebClass

_MOST_NAMED = 8
_SAYINGS = {
    "provisional": "provisional, counted as it stands",
    "missing": "nothing handed in, counted as 0",
    "not due": "not yet due, left out of the total",
    "excused": "excused, left out of the total",
    "rescaled": "marked out of another total, and rescaled",
    "resubmitted": "handed in again after your mark",
    "old-override": "your mark is from before the assignment changed",
    "above the maximum": "more than full points, counted as given",
}


def gradebook(
    folder: Annotated[Path, typer.Argument(metavar="COURSE", help="The course folder.")],
    out: Annotated[Path, typer.Option(metavar="FILE.csv", help="The table to write.")],
    export: Annotated[
        Path | None,
        typer.Option(
            "--gradebook",
            metavar="FILE",
            help="Your LMS's gradebook export. A copy with every column filled goes beside --out.",
        ),
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="ID=NAME", help="The export's column for an assignment. Repeat it."),
    ] = None,
    roster: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Today's class. By default, roster.csv.")
    ] = None,
    marks: Annotated[
        list[Path] | None,
        typer.Option(metavar="DIR", help="A folder of marks outside COURSE. Repeat it."),
    ] = None,
    database: DatabaseUrl = None,
    web_class: Annotated[
        list[str] | None,
        typer.Option("--class", metavar="TITLE", help="Of the web's marks, only this class's."),
    ] = None,
    web: Annotated[bool, typer.Option(help="Include the web service's marks.")] = True,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 if any mark is provisional.")
    ] = False,
    header: options.Headers = None,
) -> None:
    """Join a term's marks, from marks folders and from the web, in one table with totals."""
    from eigensheet.course.families import require_course
    from eigensheet.course.settings import read_course
    from eigensheet.lms.gradebook import read_gradebook
    from eigensheet.marks.term import folders, writing
    from eigensheet.marks.term.joining import join

    require_course(folder)
    course, warn = read_course(folder), console.warn_once()
    headers = options.pairs("--column", column)
    if headers and export is None:
        raise EigensheetError("--column names a column of a gradebook. Add --gradebook FILE.")
    for further in marks or ():
        if not further.is_dir():
            raise EigensheetError(f"--marks takes a folder, and there is none at {further}.")
    writing.check_target(out)
    book = read_gradebook(export, options.headers(header)) if export else None
    found = folders.search(folder, marks or ())
    columns = folders.read_columns(found, warn)
    sources = folders.read_sources(found, columns, course.term, warn)
    classes = _web_classes(course, columns, database, web_class or ()) if web else []
    sources += [source for one in classes for source in one.sources]
    if not any(entry.has_points for source in sources for entry in source.entries):
        raise EigensheetError(
            f"There are no marks below {folder} yet. Grade into a folder inside it, or name one "
            "with --marks DIR. For a web service with a database of its own, add --database URL."
        )
    rosters = [
        _roster(folder, roster, sources, header),
        *(one.students for one in classes if one.sources),
    ]
    records = chain(book.students if book else (), folders.kept_students(sources))
    term = join(columns, sources, course.gradebook, datetime.now(timezone.utc), rosters, records)
    for name in headers.keys() - {one.id for one in term.columns}:
        raise EigensheetError(f"--column takes ID=NAME, and no assignment has the id '{name}'.")
    filled = writing.filled_export(term, book, headers) if book else None
    if export and export.resolve() in (x.resolve() for x in writing.paths(out, filled)):
        raise EigensheetError(f"That would write over {export}. Give --out another name.")
    writing.write_term(term, out, filled, with_grades=bool(course.gradebook.limits))
    for warning in (*course.warnings, *term.warnings, *(filled.warnings if filled else ())):
        warn(warning)
    for stale in () if filled else writing.earlier_uploads(out):
        warn(f"{stale} is from an earlier run. To bring it up to date, add --gradebook FILE.")
    _summarise(course, term, sources)
    _list_notes(term)
    files = [("Gradebook", out)] + [("Notes", writing.notes_path(out))] * bool(term.notes)
    if filled:
        console.say(f"\nThe upload has {counted(filled.entered, 'mark')}, none provisional.")
        files.append(("To upload", writing.upload_path(out, filled)))
    console.say()
    console.show_files(files)
    if strict and any(note.kind == "provisional" for note in term.notes):
        raise typer.Exit(console.Exit.NOT_RIGHT)


def _web_classes(
    course: Course, columns: Sequence[Column], url: str | None, wanted: Sequence[str]
) -> list[WebClass]:
    from eigensheet.web.course_folder import database_file

    if url is None and not database_file(course.folder).exists():
        if wanted:
            raise EigensheetError("--class names a class on the web. Add --database URL.")
        return []
    try:
        require_web_extra()
    except EigensheetError as error:
        raise EigensheetError(
            f"The course has marks on the web. {error}\nOr leave them out, with --no-web."
        ) from None
    from eigensheet.web.term_marks import read_web_classes

    return read_web_classes(course, columns, url, wanted, console.warn)


def _roster(
    course: Path, named: Path | None, sources: Sequence[Source], header: Sequence[str] | None
) -> Sequence[Student]:
    """A roster.csv with none of the students who were marked is of some other class."""
    from eigensheet.web.course_folder import ROSTER_FILE

    if named or not (course / ROSTER_FILE).exists():
        return options.students_in(named, header) if named else ()
    students = options.students_in(course / ROSTER_FILE, header)
    known = {name for student in students for name in student.identifiers}
    marked = (entry.student for source in sources for entry in source.entries)
    return students if any(known & student.identifiers for student in marked) else ()


def _summarise(course: Course, term: Term, sources: Sequence[Source]) -> None:
    students = counted(len(term.rows), "student")
    console.say(f"{course.title or course.folder}: {students}, totals out of {term.out_of:g}.\n")
    rows = []
    for column in term.columns:
        places = ", ".join(one.place for one in sources if one.assignment == column.id)
        if column.id in term.unmarked:
            places = "no marks yet, so left out of the total"
        elif column.id in term.left_out:
            places += "; left out of the total"
        number = sum(row.cells[column.id].has_points for row in term.rows)
        rows.append([column.id, f"{column.max_points:g}", str(number), places])
    console.show_table(["Assignment", "Out of", "Marks", "From"], rows)


def _list_notes(term: Term) -> None:
    from eigensheet.marks.carrying_over import named
    from eigensheet.marks.term.joining import SEVERAL

    several = [note for note in term.notes if note.kind == SEVERAL]
    for note in several[:_MOST_NAMED]:
        console.warn(f"{note.student.id} has several marks for {note.assignment}: {note.detail}")
    if several[_MOST_NAMED:]:
        console.warn(f"{len(several) - _MOST_NAMED} more have several marks. See the notes.")
    students = defaultdict(list)
    for note in term.notes:
        detail = note.detail if note.kind == "provisional" else ""
        students[note.kind, note.assignment, detail].append(note.student.id)
    lines = [
        f"  {assignment}, {saying}: {named(ids)}" + (f" ({detail})" if detail else "")
        for wanted, saying in _SAYINGS.items()
        for (kind, assignment, detail), ids in students.items()
        if kind == wanted
    ]
    if lines:
        console.say("\nTo look at", "bold")
        console.say("\n".join(lines))
