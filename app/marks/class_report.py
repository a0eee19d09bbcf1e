"""One self-contained page on how a class did."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import jinja2

from eigensheet.lms.students import Student
from eigensheet.marks import statistics
from eigensheet.marks.graded import AWAITING_MARK, LATE, OLD_OVERRIDE, RESUBMITTED, Flag, Graded
from eigensheet.typeset.html.formulas import titled

_MOST_MISTAKES = 12
_MOST_ROWS = 200
_LONGEST_TEXT = 400


@dataclass(frozen=True)
class _Entry:
    student: Student | None
    flag: Flag
    typed: str = ""


def class_report(
    title: str, graded: Sequence[Graded], unmatched: Sequence[Flag] = (), *, back: str = ""
) -> str:
    """HTML with no script and no outside resource. It names students: it is the instructor's.

    With the path `back` to the class's page, it is only the inside of a page of the web service.
    """
    totals = statistics.totals(graded)
    shares = [one.points / worth for one, worth in totals]
    worths = {worth for _, worth in totals}
    problems = statistics.by_problem(graded)
    mistakes = [mistake for problem in problems for mistake in problem.mistakes]
    entries = [_Entry(None, flag) for flag in unmatched]
    entries += [_Entry(one.student, f, _typed(one, f.label)) for one in graded for f in one.flags]
    return _template().render(
        title=title,
        back=back,
        students=len(graded),
        statuses=Counter(one.status for one in graded),
        provisional=sum(not one.is_final for one, _ in totals),
        overridden=sum(any(one.given(at) is not None for at in one.decisions) for one in graded),
        spread=statistics.spread(shares) if shares else None,
        worth=worths.pop() if len(worths) == 1 else None,
        histogram=statistics.histogram(shares),
        problems=problems,
        set_aside=statistics.set_aside(graded),
        mistakes=sorted(mistakes, key=lambda m: (not m.name, -m.count))[:_MOST_MISTAKES],
        versions=statistics.by_version(graded),
        to_look_at=_grouped(entries),
        fewest=statistics.FEWEST_TO_CORRELATE,
        most_rows=_MOST_ROWS,
        longest=_LONGEST_TEXT,
    )


def _typed(graded: Graded, label: str) -> str:
    number, _, name = label.partition(".")
    if not (number.isdigit() and 0 < int(number) <= len(graded.answers)):
        return ""
    return graded.answers[int(number) - 1].get(name, "").strip()


def _grouped(entries: Sequence[_Entry]) -> dict[str, list[_Entry]]:
    """The flags under their headings, with those that hold up a mark first."""
    headings = {
        **dict.fromkeys(("undecided", "repeated-label"), "Undecided answers"),
        **dict.fromkeys((AWAITING_MARK, "partly-marked"), "Waiting for your mark"),
        RESUBMITTED: "Handed in after your mark",
        OLD_OVERRIDE: "Changed after your mark",
        "invalid": "Unreadable answers",
        "": "Files and labels",
        LATE: "Late work",
        "missing": "Nothing handed in",
    }
    groups: dict[str, list[_Entry]] = {heading: [] for heading in headings.values()}
    for entry in entries:
        groups[headings.get(entry.flag.kind, headings[""])].append(entry)
    return {heading: group for heading, group in groups.items() if group}


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["percent"] = lambda share: f"{100 * share:.0f}%"
    environment.filters["points"] = lambda points: f"{round(points, 1):g}"
    environment.filters["titled"] = titled
    style = files("eigensheet") / "web" / "static" / "site.css"
    environment.globals["site_style"] = re.sub(r"/\*.*?\*/", "", style.read_text(encoding="utf-8"))
    source = files("eigensheet.templates") / "report.html.j2"
    return environment.from_string(source.read_text(encoding="utf-8"))
