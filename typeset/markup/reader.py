"""LaTeX as a tree, in one pass."""

import re
import unicodedata
from collections.abc import Container, Mapping
from functools import lru_cache

from eigensheet.typeset.markup.macros import OPTION, VERBATIM, argument
from eigensheet.typeset.markup.tree import MARK, Command, Content, Fault, Foreign, Formula, Table
from eigensheet.typeset.symbols import ACCENTS, LIGATURES, SIGNS

_WORDS = r"(?:text|mbox)\{[^{}]*\}"
_TOKEN = re.compile(
    r"(?P<par>\s*\n[ \t]*\n\s*)|(?P<text>(?:[^\\${}&\n]+|\n(?![ \t]*\n))+)"
    r"|\$\$(?P<dollars>.*?)\$\$|\\\[(?P<display>[^\\]*(?:\\[^\]][^\\]*)*)\\\]"
    rf"|\$(?P<inline>[^$\\]*(?:\\(?:{_WORDS}|(?!{_WORDS}).)[^$\\]*)*)\$|\\\((?P<brackets>.*?)\\\)"
    r"|(?P<lines>\\begin\{(?P<kind>(?:align|gather|equation|multline)\*?)\}.*?\\end\{(?P=kind)\})"
    rf"|(?P<verbatim>{VERBATIM})|\\begin\s*\{{(?P<begin>[^{{}}]*)\}}|(?P<end>\\end\{{[^{{}}]*\}}|\}})"
    r"|(?P<row>\\\\)\*?(?:\[[^\]]*\])?|(?P<word>\\[A-Za-z]+)\*?[ \t]*(?:\n[ \t]*(?=\S))?"
    r"|(?P<sign>\\.)|(?P<other>.)",
    re.DOTALL,
)
_FORMULAS = {"inline": False, "brackets": False, "display": True, "dollars": True, "lines": True}
_LIGATURE = re.compile("|".join(map(re.escape, LIGATURES)))
_SPACE = re.compile(r"[ \t\r\n]+")
_IDLE = re.compile(r"\\(?:label\{[^{}]*\}|ensuremath\b)")
_ROOT = re.compile(r"\\sqrt\s*\[([^\]]*)\]")
_COLUMN = re.compile(r"[@<>]\{[^}]*\}|([|lcr])|[pmb]\{([^}]*)\}")
_RULES = (r"\hline", r"\toprule", r"\midrule", r"\bottomrule")
# Commands whose argument is a name or a length, and those whose argument has no ligatures.
_LITERAL = ("centredfigure", "inlinefigure", "vspace", "hspace")
_TYPED = ("texttt", "answerlabels")
_SWITCHES = {"bf": "textbf", "bfseries": "textbf", "em": "emph", "it": "emph", "itshape": "emph"}
_SWITCHES |= {"tt": "texttt", "ttfamily": "texttt"}


def read(latex: str, commands: Mapping[str, int], typed: bool = False) -> Content:
    r"""`commands` are those that the writer can set, with the number of their arguments.

    >>> read(r"1--2, -{}- \emph{$x$}", {"emph": 1})
    ['1–2, -- ', Command(name='emph', arguments=([Formula(source='x', displayed=False)],))]
    """
    try:
        return _Reader(latex, commands, typed).until("")[0]
    except RecursionError:
        return [Fault("its braces nest too deeply")]


@lru_cache(maxsize=4096)
def _printed(text: str, typed: bool) -> str:
    text = _SPACE.sub(" ", text).replace("~", "\u00a0")
    return text if typed else _LIGATURE.sub(lambda match: LIGATURES[match[0]], text)


def _formula(source: str, displayed: bool) -> Formula:
    source = _IDLE.sub("", source)
    return Formula(_ROOT.sub(r"\\nthroot{\1}", source) if "[" in source else source, displayed)


class _Reader:
    def __init__(self, latex: str, commands: Mapping[str, int], typed: bool) -> None:
        self.latex, self.commands, self.typed, self.at = latex, commands, typed, 0

    def until(self, end: str, separators: Container[str] = ()) -> tuple[Content, str]:
        """The content up to its end or a separator, and which of them came."""
        content: Content = []
        start = self.at
        while token := _TOKEN.match(self.latex, self.at):
            self.at, kind = token.end(), str(token.lastgroup)
            found = token[kind]
            if kind not in _FORMULAS and (found in separators or found == end):
                return content, found
            if kind == "word" and found[1:] in _SWITCHES:
                rest, stop = self.until(end, separators)
                return [*content, Command(_SWITCHES[found[1:]], (rest,))], stop
            for node in self._nodes(token, kind):
                if isinstance(node, str) and content and isinstance(content[-1], str):
                    content[-1] += node
                else:
                    content.append(node)
        return [*content, self._fault(f"{end} is missing", start)] if end else content, end

    def _nodes(self, token: re.Match[str], kind: str) -> Content:
        found = token[kind]
        if kind == "text" or found == "&":
            return [_printed(found, self.typed)]
        if kind in _FORMULAS:
            return [_formula(found, _FORMULAS[kind])]
        if kind in ("par", "row"):
            return [Command("par" if kind == "par" else "newline")]
        if kind in ("word", "sign"):
            return self._command(found[1:], token.start())
        if kind == "begin":
            return self._environment(found, token.start())
        if kind == "verbatim":
            return [Foreign(r"\verb", found, [])]
        if found == "{":
            return self.until("}")[0]
        return [self._fault(f"{found} has no partner", token.start())]

    def _fault(self, cause: str, at: int) -> Fault:
        return Fault(f'{cause}, at "{" ".join(self.latex[at : at + 60].split())}"')

    def _literal(self) -> str:
        text, self.at = argument(self.latex, self.at)
        return text

    def _argument(self, name: str) -> Content:
        start, text = self.at, self._literal()
        if self.at == start:
            return [self._fault(f"\\{name} lacks an argument or a closing brace", start)]
        return (
            [text] if name in _LITERAL else read(text, self.commands, self.typed or name in _TYPED)
        )

    def _option(self) -> str:
        option = OPTION.match(self.latex, self.at)
        self.at = option.end() if option else self.at
        return option[1] if option else ""

    def _command(self, name: str, start: int) -> Content:
        if name in self.commands:
            return [Command(name, tuple(self._argument(name) for _ in range(self.commands[name])))]
        if name in SIGNS:
            return [SIGNS[name]]
        if name in ACCENTS:
            letter = self._literal().replace(r"\i", "i").strip()
            return [unicodedata.normalize("NFC", letter + ACCENTS[name]) if letter else name]
        if name == "ensuremath":
            return [_formula(self._literal(), False)]
        while self.latex.startswith(("{", "["), at := self.at):
            self._literal() if self.latex[at] == "{" else self._option()
            if self.at == at:
                break
        return [self._foreign(f"\\{name}", start)]

    def _environment(self, name: str, start: int) -> Content:
        end = f"\\end{{{name}}}"
        if name == "tabular":
            return [self._table(end)]
        if name in ("enumerate", "itemize"):
            self._option()
            items: Content = []
            before, found = self.until(end, (r"\item",))
            while found != end:
                label = read(self._option(), self.commands)
                body, found = self.until(end, (r"\item",))
                body = [Command("textbf", (label,)), " ", *body] if label else body
                items.append(Command("{labelled item}" if label else "{item}", (body,)))
            return [*before, Command(f"{{{name}}}", (items,))]
        if f"{{{name}}}" in self.commands:
            return [Command(f"{{{name}}}", (self.until(end)[0],))]
        self.until(end)
        return [self._foreign(f"\\begin{{{name}}}", start)]

    def _foreign(self, name: str, start: int) -> Foreign:
        """Pandoc would spoil the formulas, tables and layout commands inside it."""
        inside, latex = _Reader(self.latex[start : self.at], self.commands, self.typed), ""
        parts: list[Content] = []
        while token := _TOKEN.match(inside.latex, inside.at):
            inside.at, kind = token.end(), str(token.lastgroup)
            ours = kind == "word" and token[kind][1:] in self.commands
            if ours or kind in _FORMULAS or token["begin"] == "tabular":
                latex += f"{MARK}{len(parts)}{MARK}"
                parts.append(inside._nodes(token, kind))
            else:
                latex += token[0].replace(MARK, "")
        return Foreign(name, latex, parts)

    def _table(self, end: str) -> Table:
        table, found = Table([], [], [], []), ""
        self._option()
        for side, width in _COLUMN.findall(self._literal()):
            if side == "|":
                table.bars.append(len(table.columns))
            elif side or width:
                table.columns.append(side or width)
        row: list[tuple[Content, int]] = []
        while found != end:
            span, (body, found) = "1", self.until(end, ("&", "\\\\", r"\multicolumn", *_RULES))
            if found == r"\multicolumn":
                span, _ = self._literal().strip(), self._literal()
                body, found = self.until(end, ("&", "\\\\"))
            if found in _RULES:
                table.rules.append(len(table.rows))
                continue
            row.append((body, int(span) if span.isdecimal() else 1))
            if found != "&":
                if len(row) > 1 or any(node not in (" ", Command("par")) for node in body):
                    table.rows.append(row)
                row = []
        return table
