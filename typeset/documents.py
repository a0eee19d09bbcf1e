"""Homework, solutions and feedback as documents that either engine can set."""

from __future__ import annotations

import re
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

from eigensheet.grader.fields import Field
from eigensheet.typeset.engines.document import Document, Style
from eigensheet.typeset.engines.files import write_file
from eigensheet.typeset.engines.lettering import boxed
from eigensheet.typeset.engines.tex import latex_files
from eigensheet.typeset.environment import render
from eigensheet.typeset.errors import TypesetError
from eigensheet.typeset.escaping import escape, escape_paragraphs
from eigensheet.typeset.figures import Figure
from eigensheet.typeset.html.readings import reading_latex
from eigensheet.typeset.included import with_pictures
from eigensheet.typeset.pagination import with_tail_attached
from eigensheet.typeset.rendering import Block, for_a_layout
from eigensheet.typeset.scope import Scope, entered
from eigensheet.typeset.sheets import Feedback, Heading, Item, Sheet
from eigensheet.typeset.titles import title_latex

__all__ = ["Document", "feedback", "homework", "laid_out", "solutions", "write_tex"]

PAPERS = ("a4", "letter")
LONGEST_HEADING = 200
LONGEST_IN_FOOTER = 40
LONGEST_ANSWER = 600
LONGEST_MESSAGE = 1500
WIDEST_ROW = 60
"""Characters that take up room when they are set."""
MOST_ROWS = 12


def homework(sheet: Sheet, *, overrides: Path | None = None) -> Document:
    """The problems, safe to hand out."""
    return laid_out("homework", sheet, overrides=overrides)


def solutions(sheet: Sheet, *, overrides: Path | None = None) -> Document:
    """Each problem, followed by its worked solution."""
    return laid_out("solutions", sheet, overrides=overrides)


def feedback(feedback: Feedback, *, overrides: Path | None = None) -> Document:
    """What the student typed, how it was read and what it earned."""
    return laid_out(
        "feedback",
        feedback.sheet,
        overrides=overrides,
        results=[shown_result(feedback, index) for index in range(len(feedback.sheet.items))],
        earned=printed_points(sum(result.points for result in feedback.results)),
        notes=[escape(note, limit=LONGEST_MESSAGE) for note in feedback.notes],
    )


def write_tex(document: Document, path: Path) -> None:
    """Write editable LaTeX that compiles on its own, with its figures beside it."""
    source, figures = latex_files([document])
    for name, content in figures.items():
        write_file(path.parent / name, content)
    write_file(path, source.encode())


def laid_out(
    layout: str, sheet: Sheet, *, overrides: Path | None = None, **extra: object
) -> Document:
    """The sheet in the template `LAYOUT.tex.j2`. Strings in `extra` must be LaTeX already."""
    heading = sheet.heading
    if heading.paper not in PAPERS:
        raise TypesetError(f"There is no paper size {heading.paper!r}. Use a4 or letter.")
    scope = Scope()
    context = {
        "heading": _escaped(heading, LONGEST_HEADING),
        "problems": [
            _Shown(item, number, overrides, scope.figures)
            for number, item in enumerate(sheet.items, 1)
        ],
        "total": printed_points(sum(item.points for item in sheet.items)),
        **extra,
    }
    with entered(scope):
        body = render(f"{layout}.tex.j2", context, overrides=overrides)
        context["heading"] = _escaped(heading, LONGEST_IN_FOOTER)
        footer = render("footer.tex.j2", context, overrides=overrides)
    body, footer = (with_pictures(latex, scope.figures) for latex in (body, footer))
    fill = partial(render, context={"paper": heading.paper}, overrides=overrides)
    tex, typst = (
        f"{fill(f'preamble.{route}.j2')}\n{fill(f'pagination.{route}.j2')}"
        for route in ("tex", "typ")
    )
    macros = with_pictures(fill("macros.tex.j2"), scope.figures)
    style = Style(tex, typst, macros, is_overridden=overrides is not None)
    whose = heading.student_id or heading.student or heading.version or heading.code
    return Document(
        name=f"the {layout} for {whose[:LONGEST_IN_FOOTER]}" if whose else f"the {layout}",
        style=style,
        opening=f"\\startsheet{{{escape(heading.code)}}}{{{boxed(footer)}}}",
        body=boxed(body),
        figures=tuple(dict.fromkeys(scope.figures)),
    )


@dataclass(frozen=True)
class _Shown:
    """What a layout sees of a problem. A statement or solution is written only if it is used."""

    _item: Item
    number: int
    _overrides: Path | None
    _figures: list[Figure]

    @property
    def family(self) -> str:
        return escape(self._item.problem.family.id)

    @property
    def title(self) -> str:
        return title_latex(self._item.problem.title, LONGEST_HEADING)

    @property
    def case(self) -> str:
        return escape(self._item.problem.case)

    @property
    def level(self) -> int | None:
        return self._item.problem.level

    @property
    def points(self) -> str:
        return printed_points(self._item.points)

    @property
    def dropped(self) -> bool:
        return self._item.dropped

    @property
    def excused(self) -> bool:
        return self._item.excused

    @property
    def fields(self) -> list[dict[str, str]]:
        return [
            {"label": escape(f"{self.number}.{field.name}"), "about": escape(field.about)}
            for field in self._item.problem.fields
        ]

    def statement(self) -> str:
        return self._block("problem")

    def solution(self) -> str:
        return with_tail_attached(self._block("solution"))

    def _block(self, block: Block) -> str:
        return for_a_layout(self._item.problem, block, self.number, self._overrides, self._figures)


def shown_result(feedback: Feedback, index: int) -> dict[str, object]:
    result, typed = feedback.results[index], feedback.answers[index]
    problem = feedback.sheet.items[index].problem
    fields = {field.name: field for field in problem.fields}
    about = {name: field.about for name, field in fields.items()}
    keys = problem.key if feedback.shows_answers else {}
    right = {
        name: _formula(fields[name], key) or rf"\texttt{{{escape(key)}}}"
        for name, key in keys.items()
        if name in result and result[name].status != "correct" and not fields[name].is_prose
    }
    marks = [
        {
            "label": escape(f"{index + 1}.{name}"),
            "about": escape(about.get(name, "")),
            "typed": _typed(typed.get(name, "")),
            "read_as": _typed(mark.read_as),
            "formula": _formula(fields.get(name), mark.read_as),
            "right": right.get(name, ""),
            "status": "undecided" if mark.undecided else mark.status,
            "earned": printed_points(mark.score * result.worth[name]),
            "points": printed_points(result.worth[name]),
            "message": escape(mark.message, limit=LONGEST_MESSAGE),
        }
        for name, mark in result.items()
    ]
    return {"earned": printed_points(result.points), "marks": marks}


def _formula(field: Field | None, text: str) -> str:
    """The answer typeset, if it fits on the page."""
    rows = re.sub(r"exp|[*^() ]", "", text).split(";")
    if field is None or len(rows) > MOST_ROWS or not 0 < max(map(len, rows)) <= WIDEST_ROW:
        return ""
    formula = reading_latex(field, text)
    return formula and rf"$\displaystyle {formula}$"


def _typed(text: str) -> str:
    """Line ends are kept, since they separate the rows of a matrix."""
    shown = text.strip()[:LONGEST_ANSWER]
    lines = [line for line in map(escape, shown.splitlines()) if line]
    cut = len(lines) > 12 or len(shown) < len(text.strip())
    return r"\newline{}".join(lines[:12]) + (r"\,\ldots{}" if cut else "")


def _escaped(heading: Heading, limit: int) -> dict[str, str]:
    texts = {key: escape(text, limit=limit) for key, text in asdict(heading).items()}
    titles = {key: title_latex(getattr(heading, key), limit) for key in ("course", "title")}
    return {**texts, **titles, "instructions": escape_paragraphs(heading.instructions)}


def printed_points(points: float) -> str:
    return f"{points:.2f}".rstrip("0").rstrip(".")
