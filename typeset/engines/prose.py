"""The tree of a document as Typst markup."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from eigensheet.typeset.engines.brackets import is_short, unbroken
from eigensheet.typeset.engines.document import Document
from eigensheet.typeset.engines.heights import height, stays_whole
from eigensheet.typeset.errors import MarkupError, TypesetError
from eigensheet.typeset.formula import Unsupported
from eigensheet.typeset.included import for_reader
from eigensheet.typeset.markup import tree
from eigensheet.typeset.markup.macros import expanded
from eigensheet.typeset.markup.pandoc import pandoc, restored
from eigensheet.typeset.markup.reader import read
from eigensheet.typeset.typst.formulas import at_full_height, translate
from eigensheet.typeset.widths import LINE, width

# The preamble's functions come on top of these.
_COMMANDS = {
    **dict.fromkeys(("emph", "textit"), "#emph[{}];"),
    **dict.fromkeys(("text", "textrm"), "#[{}];"),
    **dict.fromkeys(("{quote}", "{quotation}"), "#quote(block: true)[{}];"),
    **dict.fromkeys(("{item}", "{labelled item}"), "[{}]"),
    "{enumerate}": "\n\n#enum(tight: false){};\n\n",
    "{together}": "\n\n#on-one-page(short: {})[{}];\n\n",
    "{wholeproblem}": "\n\n#on-one-page(short: {}, above: 24pt)[{}];\n\n",
    "{itemize}": "\n\n#list(tight: false){};\n\n",
    **{name: f"#{name}[{{}}];" for name in ("footnote", "underline")},
    **{"textbf": "#strong[{}];", "mbox": "#box[{}];", "{center}": "#align(center)[{}];"},
    **{"par": "\n\n", "newline": "#linebreak();", "vspace": "#v({});", "hspace": "#h({});"},
}
_MOST_ROWS_WHOLE = 16
_SYNTAX = re.compile(r"""[\\#$*_`<>@\[\]~=+/'"-]|(?<=\d)\.(?!\d)|\.(?=\.)""")
_RULED = re.compile(r"\\hline|\\begin\{array\}\{[^}]*\|")
_LENGTH = re.compile(r"(-?[\d.]+)\s*(pt|mm|cm|in|em|\\(?:line|text)width)")
_TALL = re.compile(r"\\dfrac|\\binom|\\frac(?!\{\w+\}\{\w+\})")
"""What needs more room than there is between two lines. A fraction of plain numbers fits."""
_SHORT = 40
"""So many lines surely fit on a page. Anything else is measured, which sets it twice."""
_UNSPLIT = "#[#show math.equation.where(block: true): set block(breakable: false);{}];"
# A paragraph sticks to what follows it. A finished one must not, or a run of them moves as one.
_FINISHED = re.compile(
    r"\. *\n\n\s*(?=[A-Z]|#emph|#centredfigure)|\.\s+(?=#on-one-page\(short: \w+, a)"
)
# Typst would pass over a block without a fill.
_LOOSE_END = ".\n\n#block(width: 1pt, height: 0pt, above: 0pt, fill: white);\n\n"
_SIDES = {"l": "left", "c": "center", "r": "right"}


def to_typst(documents: Sequence[Document]) -> Iterator[tuple[str, list[str]]]:
    """The markup of each document, with the commands that had to be left out of it."""
    for document in documents:
        writer, functions = _Writer(document), _functions(document.style.typst)
        commands = {name: form.count("{}") for name, form in writer.forms.items()}
        try:
            latex = expanded(f"{document.opening}\n\n{document.body}", writer.macros, functions)
            typst = writer.write(read(for_reader(latex), commands | {"inlinefigure": 1}))
        except MarkupError as cause:
            raise TypesetError(
                f"The embedded engine cannot set {document.name}: {cause}. Check the template."
            ) from None
        yield _FINISHED.sub(_LOOSE_END, typst), sorted(writer.skipped)


@lru_cache(maxsize=16)
def _functions(preamble: str) -> dict[str, str]:
    """Each function of the Typst preamble stands for the LaTeX command of the same name."""
    return {
        name: f"#{name}{'[{}]' * len(re.findall(r'[A-Za-z][-0-9A-Z_a-z]*', names)) or '()'};"
        for name, names in re.findall(r"^#let ([A-Za-z]+)\(([^)]*)\)", preamble, re.MULTILINE)
    }


class _Writer:
    def __init__(self, document: Document) -> None:
        self.forms = _COMMANDS | _functions(document.style.typst)
        self.figures = {figure.name: figure.source for figure in document.figures}
        self.macros = document.style.macros
        self.skipped: set[str] = set()

    def write(self, content: tree.Content) -> str:
        return "".join([self._node(node) for node in content])

    def _node(self, node: tree.Node) -> str:
        match node:
            case str():
                return _escaped(node)
            case tree.Formula(source, displayed):
                return _formula(source, displayed, self.macros)
            case tree.Command("vspace" | "hspace" as name, ([str(length)],)):
                return self.forms[name].format(_length(length))
            case tree.Command("centredfigure", ([str(name)],)) if name in self.figures:
                return f"#centredfigure({self.figures[name]});"
            case tree.Command("inlinefigure", ([str(name)],)):
                return f"#box({self.figures.get(name, '')});"
            case tree.Command("{itemize}", (items,)) if _are_labelled(items):
                return f"\n\n#list(marker: []){self.write(items)};\n\n"
            case tree.Command("{together}" | "{wholeproblem}" as name, (body,)):
                return self.forms[name].format(str(height(body) < _SHORT).lower(), self.write(body))
            case tree.Command(name, arguments):
                return self.forms[name].format(*map(self.write, arguments))
            case tree.Table():
                return self._table(node)
            case tree.Foreign(name, latex, parts):
                typst, skipped = _converted(name, latex, self.macros)
                if skipped and typst.count(tree.MARK) < 2 * len(parts):
                    raise MarkupError(f"only a TeX engine knows {', '.join(skipped)}")
                self.skipped.update(skipped)
                gap = "\n\n" * name.startswith(r"\begin")
                return f"{gap}#[{restored(typst, parts, self.write)}];{gap}"
            case tree.Fault(cause):
                raise MarkupError(cause)

    def _table(self, table: tree.Table) -> str:
        widths = "".join(f"{'auto' if c in _SIDES else _length(c)}, " for c in table.columns)
        sides = "".join(f"{_SIDES.get(column, 'left')}, " for column in table.columns)
        parts = [f"columns: ({widths}), align: ({sides})"]
        parts += [f"table.vline(x: {at})" for at in table.bars]
        parts += [f"table.hline(y: {at})" for at in table.rules]
        for row in table.rows:
            parts += [f"table.cell(colspan: {n})[{self.write(body).strip()}]" for body, n in row]
            parts += ["[]"] * (len(table.columns) - sum(span for _, span in row))
        written = f"table({', '.join(parts)})"
        if len(table.rows) <= _MOST_ROWS_WHOLE and all(c in _SIDES for c in table.columns):
            written = f"block(breakable: false, {written})"
        return f"#checked-width({written});"


def _are_labelled(items: tree.Content) -> bool:
    return all(isinstance(x, tree.Command) and x.name == "{labelled item}" for x in items)


@lru_cache(maxsize=4096)
def _escaped(text: str) -> str:
    return _SYNTAX.sub(r"\\\g<0>", text)


def _length(length: str) -> str:
    match = _LENGTH.fullmatch(length.strip())
    if not match:
        raise MarkupError(f"the length {length} is not a number with pt, mm, cm, in or em")
    return f"{float(match[1]) * 100}%" if "width" in match[2] else match[1] + match[2]


@lru_cache(maxsize=4096)
def _formula(formula: str, displayed: bool, macros: str) -> str:
    try:
        typst = translate(formula if displayed else unbroken(formula))
    except Unsupported as error:
        if _RULED.search(formula):
            raise MarkupError(f"an array with rules cannot share a formula with {error}") from None
        dollars = "$$" if displayed else "$"
        typst, _ = _converted(str(error), dollars + formula.strip() + dollars, macros)
        return f"#checked-width[{typst}];" if displayed else typst
    if displayed:
        # Measuring sets a formula twice. The estimate errs on the wide side, except for words.
        wide = width(formula) > (0.85 if r"\text" in formula else 0.95) * LINE
        shown = f"#checked-width[$ {typst} $];" if wide else f"$ {typst} $"
        return _UNSPLIT.format(shown) if " \\\n" in typst and stays_whole(formula) else shown
    if r"\begin" in formula:
        return f"#{at_full_height(typst)};"
    whole = is_short(formula)
    if _TALL.search(formula):
        return f"#box({at_full_height(typst)});" if whole else f"#{at_full_height(typst)};"
    return f"#box(${typst.strip()}$);" if whole else f"${typst.strip()}$"


@lru_cache(maxsize=1024)
def _converted(name: str, latex: str, macros: str) -> tuple[str, list[str]]:
    """Pandoc's Typst, and the commands that it left out."""
    typst, log = pandoc(name, latex, macros, "--to=typst-smart", "--verbose")
    if command := re.search(r"unexpected control sequence (\\\w+)", log):
        raise MarkupError(f"the command {command[1]} is not known")
    if typst is None or "Could not convert" in log:
        words = " ".join(re.sub(f"{tree.MARK}.*?{tree.MARK}", "…", latex).split())
        raise MarkupError(f'"{words[:120]}" cannot be read, or something in it is not closed')
    skipped = set(re.findall(r"Skipped '(\\begin\{[^}]*\}|\\[A-Za-z]+)", log))
    # Pandoc writes the bars of a determinant in a way that Typst refuses.
    return typst.strip().replace('delim: "||"', 'delim: "|"'), [s for s in skipped if s in latex]
