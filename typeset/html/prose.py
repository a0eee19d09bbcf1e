"""The tree of a statement or solution as HTML."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from html import escape

from eigensheet.typeset.html.formulas import displayed, inline, scrolling
from eigensheet.typeset.html.pandoc import converted
from eigensheet.typeset.included import for_reader
from eigensheet.typeset.markup import tree
from eigensheet.typeset.markup.macros import expanded
from eigensheet.typeset.markup.pandoc import restored
from eigensheet.typeset.markup.reader import read

_INLINE = {
    **dict.fromkeys(("emph", "textit"), "<em>{}</em>"),
    **dict.fromkeys(("textbf", "paragraph", "minorheading"), "<strong>{}</strong>"),
    **dict.fromkeys(("mbox", "text", "textrm", "unbroken", "ragged"), "{}"),
    **dict.fromkeys(("muted", "good", "fair", "poor", "answerlabels", "centredfigure"), "{}"),
    **dict.fromkeys(("smallskip", "medskip", "bigskip", "vfill", "allowbreak"), ""),
    **{"newpage": "", "clearpage": "", "hfill": " ", "newline": "<br/>", "underline": "<u>{}</u>"},
    **{"texttt": "<code>{}</code>", "flushedright": " {}"},
    **{"smallprint": "<small>{}</small>", "footnote": " <small>({})</small>"},
}
_BLOCKS = {
    **dict.fromkeys(("{quote}", "{quotation}"), "<blockquote>{}</blockquote>"),
    **{"{enumerate}": '<ol class="parts">{}</ol>', "{itemize}": '<ul class="parts">{}</ul>'},
    **{"{item}": "<li>{}</li>", "{labelled item}": '<li class="labelled">{}</li>', "par": ""},
    **{"spread": "{}{}", "problemheading": "{}{}", "sheettitle": "{}{}{}{}"},
    "{center}": '<div class="centred">{}</div>',
}
COMMANDS = {name: form.count("{}") for name, form in (_INLINE | _BLOCKS).items()}
COMMANDS |= {"vspace": 1, "hspace": 1, "inlinefigure": 1}
_BLOCK = re.compile(r"<(?:p|ol|ul|dl|table|blockquote|pre|div)\b|<!--")


class Block(str):
    """HTML that cannot stand inside a paragraph. An empty one just ends the paragraph."""


class Marker(str):
    """HTML that waits for the end of its paragraph."""


@dataclass
class Prose:
    """`answers` and `figure` give the HTML for the argument of their commands."""

    macros: str
    answers: Callable[[str], str]
    figure: Callable[[str], str]

    def html(self, latex: str) -> str:
        return self._blocks(read(for_reader(expanded(latex, self.macros)), COMMANDS))

    def _blocks(self, content: tree.Content) -> str:
        done, line, waiting = [], "", ""
        for part in (*self._parts(content), Block()):
            if isinstance(part, Marker):
                waiting += part
            elif isinstance(part, Block):
                if line.strip():
                    done.append(f"<p>{line.strip()}</p>")
                done += [waiting, part]
                line = waiting = ""
            else:
                line += part
        return "".join(done)

    def _parts(self, content: tree.Content) -> Iterator[str]:
        stop = ""
        for node, following in zip(content, [*content[1:], ""], strict=False):
            match node:
                case str():
                    yield escape(node.removeprefix(stop))
                    stop = ""
                case tree.Formula(source, True):
                    yield Block(displayed(source, self.macros))
                case tree.Formula(source):
                    html = inline(source, self.macros)
                    # Punctuation stays on the line of its formula.
                    if isinstance(following, str) and following.startswith(tuple(".,;:?)")):
                        (start, wbr, last), stop = html.rpartition("<wbr/>"), following[0]
                        html = f'{start}{wbr}<span class="unbroken">{last}{stop}</span>'
                    yield html
                case tree.Command():
                    yield from self._command(node)
                case tree.Table():
                    yield Block(self._table(node))
                case tree.Foreign(name, latex, parts):
                    html = restored(converted(name, latex, self.macros), parts, self._joined)
                    if len(_BLOCK.findall(html)) == 1 and not name.startswith(r"\begin"):
                        html = html.removeprefix("<p>").removesuffix("</p>")
                    yield Block(html) if _BLOCK.search(html) else html

    def _joined(self, content: tree.Content) -> str:
        return "".join(self._parts(content))

    def _command(self, command: tree.Command) -> list[str]:
        name, arguments = command
        if name in _BLOCKS:
            return [Block(_BLOCKS[name].format(*map(self._blocks, arguments)))]
        if name == "answerlabels":
            return [Marker(self.answers(self._joined(arguments[0])))]
        if name in ("centredfigure", "inlinefigure"):
            return [Block(self.figure(self._joined(arguments[0])))]
        form, parts = _INLINE.get(name, " "), [p for a in arguments for p in self._parts(a)]
        if not any(isinstance(part, (Block, Marker)) for part in parts):
            parts = ["".join(parts)]
        parts = [p if isinstance(p, (Block, Marker)) else form.format(p) for p in parts]
        return [Block(), *parts, " "] if name in ("paragraph", "minorheading") else parts

    def _table(self, table: tree.Table) -> str:
        rows, count = "", len(table.columns)
        for number, row in enumerate(table.rows):
            cells, at = "", 0
            for body, span in row:
                side = "c" if span > 1 else table.columns[at] if at < count else "l"
                style = {"c": "to-centre", "r": "to-right"}.get(side, "to-left")
                style += " rule-left" * (at in table.bars)
                at += span
                style += " rule-right" * (at == count and at in table.bars)
                cells += f'<td class="{style}" colspan="{span}">{self._blocks(body)}</td>'
            above = ' class="rule-above"' * (number in table.rules)
            rows += f"<tr{above}>{cells}</tr>"
        below = " rule-below" * (len(table.rows) in table.rules)
        return scrolling(f'<table class="tabular{below}">{rows}</table>', "Table")
