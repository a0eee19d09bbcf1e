"""What stays on one page: a statement with its heading, and a last check with what it checks.

The two environments are defined in `pagination.tex.j2` and `pagination.typ.j2`, apart from the
preambles, since a course's own preamble knows nothing of them.
"""

import re
from collections import Counter
from collections.abc import Callable

_CHECK = r"\textit{Check.}"
_NOT_IN_A_BOX = re.compile(
    r"\\(?:(?:new|renew|provide)command|DeclareMathOperator|def|let|footnote|newpage|clearpage"
    r"|pagebreak|verb|vfill|marginpar|begin\{(?:figure|table|longtable|verbatim))(?![A-Za-z])"
)
_TOKEN = re.compile(r"\\(?:begin|end)\{[^{}]*\}|\\item\b\s*|\\.|[{}$]|\n[ \t]*\n\s*", re.DOTALL)
_END_OF_DISPLAY = re.compile(r"\\\]|\\end\{(?:align|gather|equation|multline|center|itemize)\*?\}")
_START_OF_WORDS = re.compile(r"\s*(?:[A-Z]|\\text(?:it|bf)\{)")
_END_OF_LIST = re.compile(r"\s*\\end\{enumerate\}\s*")
_LAST_FIGURES = re.compile(r"(?:\s*\\centredfigure\{[^{}]*\})+(?=\s*(?:\\end\{enumerate\}\s*)?\Z)")
_LEAST_COMPANY = 120
"""So many characters of LaTeX, which are about two lines, go to a new page with a check."""
_LEAST_TAIL = 220
"""So many are preferred, where a paragraph begins at such a place."""
_MOST_COMPANY = 450
"""More than this would leave much of the page before it blank."""
_MOST_ROWS = 16
_MATRIX = re.compile(r"\\begin\{.matrix\}.*?\\end\{.matrix\}", re.DOTALL)
_NEXT_HEADING = re.compile(r"\n[ \t]*\n\s*\\textit\{")


def on_one_page(*, caller: Callable[[], str]) -> str:
    """`<% call on_one_page() %>`: a problem's heading and statement, unless they are very long."""
    return _boxed("wholeproblem", caller()) + "\n"


def with_check_attached(solution: str) -> str:
    """The solution, with its last check tied to the lines and any figure before it."""
    before, found, check = solution.rpartition(_CHECK)
    if not found or "\\item" in check or _NEXT_HEADING.search(check):
        return solution
    before, figures = _without_figures(before)
    check, closing, after = (found + check).partition(r"\end{enumerate}")
    if not closing and (ends := [*_END_OF_LIST.finditer(before)]) and ends[-1].end() == len(before):
        before, closing = before[: ends[-1].start()] + "\n\n", r"\end{enumerate}"
    starts = _starts(before)
    if not starts:
        return solution
    start = max((at for at in starts if len(before) - at >= _LEAST_COMPANY), default=starts[0])
    if len(before) - start > _MOST_COMPANY:
        start = next((at for at in starts if at > start and before[at:].strip()), start)
    start = start if figures else max(_tails(before, starts), default=start)
    return before[:start] + _boxed("together", before[start:] + figures + check) + closing + after


def with_tail_attached(solution: str) -> str:
    """The solution, with its end tied up so that no page holds only a figure or a line or two."""
    if (tied := with_check_attached(solution)) != solution:
        return tied
    words, figures = _without_figures(solution)
    ends = [end for end in _END_OF_LIST.finditer(words) if end.end() == len(words)]
    stop = ends[0].start() if ends else len(words)
    starts = [at for at in _starts(words[:stop]) if words[at:stop].strip()]
    company = [at for at in starts if _LEAST_COMPANY <= stop - at <= _MOST_COMPANY]
    start = max((company or starts) if figures else _tails(words[:stop], starts), default=0)
    if not start:
        return solution
    return words[:start] + _boxed("together", f"{words[start:stop]}\n{figures}") + words[stop:]


def _tails(latex: str, starts: list[int]) -> list[int]:
    """The starts from which there is enough for a last page, and not too much to move there."""
    return [
        at
        for at in starts
        if len(latex) - at >= _LEAST_TAIL
        and len(_MATRIX.sub("M", latex[at:])) <= _MOST_COMPANY
        and latex.count("\\\\", at) <= _MOST_ROWS
    ]


def _without_figures(lines: str) -> tuple[str, str]:
    """The lines without the figures that end them, and those figures."""
    figures = _LAST_FIGURES.search(lines)
    if not figures:
        return lines, ""
    return (
        f"{lines[: figures.start()]}\n\n{lines[figures.end() :].lstrip()}",
        f"{figures[0].strip()}\n\n",
    )


def _starts(latex: str) -> list[int]:
    """Where a paragraph could begin, in the group or list item that is open at the end."""
    levels, in_formula = [[0]], False
    for token in _TOKEN.finditer(latex):
        text = token[0]
        if text == "$":
            in_formula = not in_formula
        elif text in ("{", r"\[") or text.startswith(r"\begin"):
            levels.append([])
        elif text in ("}", r"\]") or text.startswith(r"\end"):
            levels = levels[:-1] or [[]]
            if _END_OF_DISPLAY.fullmatch(text) and _START_OF_WORDS.match(latex, token.end()):
                levels[-1].append(token.end())
        elif text.startswith(r"\item"):
            levels[-1] = [] if latex.startswith("[", token.end()) else [token.end()]
        elif text.isspace():
            levels[-1].append(token.end())
    return [] if in_formula else levels[-1]


def _is_balanced(latex: str) -> bool:
    tokens = Counter(token.split("{")[0] or "{" for token in _TOKEN.findall(latex))
    return tokens["{"] == tokens["}"] and tokens[r"\begin"] == tokens[r"\end"]


def _boxed(name: str, latex: str) -> str:
    """Unless a box would spoil it, or would hide from TeX's message what was left open."""
    if _NOT_IN_A_BOX.search(latex) or not _is_balanced(latex):
        return latex
    return f"\\begin{{{name}}}\n{latex.strip()}\n\\end{{{name}}}\n"
