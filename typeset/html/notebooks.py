"""A problem or a result as the output of a Jupyter cell. Neither shows the key."""

from __future__ import annotations

import re
from html import escape

from eigensheet.generator.problem import Problem
from eigensheet.grader.marks import Result
from eigensheet.grader.reading import Asked
from eigensheet.typeset.html.assets import STYLESHEET
from eigensheet.typeset.html.problems import statement_html
from eigensheet.typeset.html.readings import Typed, preview

_OWN_STYLE = """
max-width: 48em;
ol.parts { list-style: lower-alpha; }
th, td { padding: 0.3em 0.6em; text-align: left; }
.fields { margin: 0 0 0.5em; text-align: right; opacity: 0.7; }
"""


def cell_html(shown: Problem | Result) -> str:
    body = _problem(shown) if isinstance(shown, Problem) else _result(shown)
    style = re.sub(r"@font-face \{[^}]*\}", "", STYLESHEET.read_text(encoding="utf-8"))
    scoped = f"<style>.eigensheet {{{_OWN_STYLE}{style}}}</style>"
    return f'<div class="eigensheet tex2jax_ignore mathjax_ignore">{scoped}{body}</div>'


def _problem(problem: Problem) -> str:
    def fields(marker: re.Match[str]) -> str:
        names = ", ".join(f"<code>{escape(name)}</code>" for name in marker[1].split())
        return f'<p class="fields">{names}</p>'

    statement = re.sub("<!--answers (.*?)-->", fields, statement_html(problem, 1))
    return f"<h4>{escape(problem.title)}</h4>{statement}"


def _result(result: Result) -> str:
    rows = [_row("th", "Field", "Read as", "Status", "Points", "Comment")]
    for name, mark in result.items():
        kind = result.kinds.get(name)
        formula = preview(Typed(kind, "", Asked(name, ""), mark.read_as)).mathml if kind else ""
        points = f"{mark.score * result.worth[name]:.3g} of {result.worth[name]:.3g}"
        label, read_as = f"<code>{escape(name)}</code>", formula or escape(mark.read_as)
        rows.append(_row("td", label, read_as, mark.status, points, escape(mark.message)))
    total = f"{result.points:.4g} of {result.max_points:.4g} points"
    return f"<table>{''.join(rows)}</table><p><strong>{total}</strong></p>"


def _row(tag: str, *cells: str) -> str:
    return f"<tr>{''.join(f'<{tag}>{cell}</{tag}>' for cell in cells)}</tr>"
