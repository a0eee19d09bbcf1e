"""A parsed formula as MathML Core. What that leaves to CSS has a class in mathematics.css."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from html import escape

from eigensheet.typeset.formula import (
    SIZES,
    Command,
    Fenced,
    Grid,
    Node,
    Row,
    Scripts,
    Unsupported,
    Words,
    spelt,
)
from eigensheet.typeset.symbols import BINARY, DELIMITERS, OPERATORS, ORDINARY, RELATIONS, SPACES

OPENING = {"(", "[", r"\{", r"\lbrace", r"\langle", r"\lfloor", r"\lceil", r"\lvert", r"\lVert"}
CLOSING = {")", "]", r"\}", r"\rbrace", r"\rangle", r"\rfloor", r"\rceil", r"\rvert", r"\rVert"}
_PUNCTUATION = {",": ",", ";": ";", r"\colon": ":"}
_INTEGRALS = {r"\int", r"\iint", r"\oint"}
_LARGE = {r"\sum", r"\prod", r"\bigcup", r"\bigcap", r"\bigoplus"}
_WITH_LIMITS = _LARGE | {r"\lim", r"\max", r"\min", r"\sup", r"\inf"}
_THIN = '<mspace width="0.167em"></mspace>'
_STYLES = {
    r"\displaystyle": 'displaystyle="true" scriptlevel="0"',
    r"\textstyle": 'displaystyle="false" scriptlevel="0"',
    r"\scriptstyle": 'displaystyle="false" scriptlevel="1"',
}
_ACCENTS = {"hat": "ˆ", "tilde": "˜", "bar": "¯", "dot": "˙", "ddot": "¨", "check": "ˇ"}
_COMMANDS = {
    **{
        f"\\{name}": f'<mover accent="true">{{}}<mo stretchy="false">{sign}</mo></mover>'
        for name, sign in _ACCENTS.items()
    },
    "": "<mrow>{}</mrow>",
    r"\vec": '<mover>{}<mo stretchy="false">→</mo></mover>',
    r"\widehat": '<mover accent="true">{}<mo stretchy="true">^</mo></mover>',
    r"\widetilde": '<mover accent="true">{}<mo stretchy="true">~</mo></mover>',
    r"\overline": '<mrow class="rule-above">{}</mrow>',
    r"\underline": '<mrow class="rule-below">{}</mrow>',
    r"\overbrace": '<mover>{}<mo stretchy="true">⏞</mo></mover>',
    r"\underbrace": '<munder>{}<mo stretchy="true">⏟</mo></munder>',
    r"\sqrt": "<msqrt>{}</msqrt>",
    r"\nthroot": "<mroot>{1}{0}</mroot>",
    r"\frac": "<mfrac>{}{}</mfrac>",
    r"\dfrac": '<mstyle displaystyle="true"><mfrac>{}{}</mfrac></mstyle>',
    r"\tfrac": '<mstyle displaystyle="false"><mfrac>{}{}</mfrac></mstyle>',
    r"\binom": '<mrow><mo>(</mo><mfrac linethickness="0">{}{}</mfrac><mo>)</mo></mrow>',
    r"\boxed": '<mrow class="boxed">{}</mrow>',
    r"\phantom": "<mphantom>{}</mphantom>",
    r"\xrightarrow": '<mover><mo stretchy="true">→</mo><mrow class="step">{}</mrow></mover>',
    r"\labelledarrow": '<munderover><mo stretchy="true">→</mo><mrow class="step">{1}</mrow>'
    '<mrow class="step">{0}</mrow></munderover>',
    r"\limits": "{}",
    r"\overset": "<mover>{1}{0}</mover>",
    r"\stackrel": "<mover>{1}{0}</mover>",
    r"\underset": "<munder>{1}{0}</munder>",
}
# MathML Core has no font variants: each alphabet has letters of its own in Unicode.
_ALPHABETS = {
    r"\mathrm": "",
    r"\mathit": "ITALIC",
    r"\mathbf": "BOLD",
    r"\boldsymbol": "BOLD ITALIC",
    r"\mathsf": "SANS-SERIF",
    r"\mathtt": "MONOSPACE",
    r"\mathcal": "SCRIPT",
    r"\mathfrak": "FRAKTUR",
    r"\mathbb": "DOUBLE-STRUCK",
}
_LETTER = re.compile(r'<(m[in])(?: mathvariant="normal")?>(\w+)</m[in]>')
_BRACKETS = {
    **dict.fromkeys(("matrix", "array", "substack"), (".", ".")),
    "bmatrix": ("[", "]"),
    "pmatrix": ("(", ")"),
    "Bmatrix": (r"\{", r"\}"),
    "vmatrix": ("|", "|"),
    "Vmatrix": (r"\|", r"\|"),
    "cases": (r"\{", "."),
}
_ALIGNED = ("align", "aligned", "split")
GATHERED = ("gather", "gathered", "equation", "multline")


@lru_cache(maxsize=8192)
def mathml(row: Row, continues: bool = False) -> str:
    """One element. If the row `continues` another, a sign at its start is not unary.

    >>> from eigensheet.typeset.formula import parse
    >>> print(mathml(parse("-x^2")))
    <mrow><mo form="prefix">−</mo><msup><mi>x</mi><mn>2</mn></msup></mrow>
    """
    parts: list[str] = []
    after_operand = continues
    for at, node in enumerate(row):
        if isinstance(node, str) and node in _STYLES:
            parts.append(f"<mstyle {_STYLES[node]}>{mathml(row[at + 1 :])}</mstyle>")
            break
        if isinstance(node, str) and node in BINARY:
            form = "infix" if after_operand else "prefix"
            parts.append(f'<mo form="{form}">{BINARY[node]}</mo>')
        else:
            if at and _stand_apart(row[at - 1], node):
                parts.append(_THIN)
            parts.append(_node(node))
        if not (isinstance(node, str) and node in SPACES):
            after_operand = _ends_operand(node) and not _opens_bars(row, at)
    return parts[0] if len(parts) == 1 else f"<mrow>{''.join(parts)}</mrow>"


def is_relation(node: Node) -> bool:
    if isinstance(node, Command):
        return node.name in (r"\xrightarrow", r"\labelledarrow", r"\stackrel")
    return isinstance(node, str) and node in RELATIONS


def _is_sign(node: Node) -> bool:
    return is_relation(node) or (isinstance(node, str) and (node in BINARY or node in _PUNCTUATION))


def _is_function(node: Node) -> bool:
    base = node.base if isinstance(node, Scripts) else node
    if isinstance(base, Words):
        return base.name == r"\operatorname"
    return isinstance(base, str) and base in OPERATORS


def _ends_operand(node: Node) -> bool:
    return not (_is_sign(node) or _is_function(node) or (isinstance(node, str) and node in OPENING))


def _opens_bars(row: Row, at: int) -> bool:
    if row[at] not in ("|", r"\|"):
        return False
    return [n.base if isinstance(n, Scripts) else n for n in row[:at]].count(row[at]) % 2 == 0


def _stand_apart(first: Node, second: Node) -> bool:
    """TeX leaves a little room beside a function's name or a matrix. A sign brings its own."""
    if isinstance(first, Grid) and second in (",", "."):
        return True
    if _is_sign(first) or _is_sign(second) or first in SPACES or second in SPACES:
        return False
    if first in OPENING or second in OPENING or second in CLOSING or second in (".", "/"):
        return False
    if _is_function(second):
        return first not in ("|", "/")
    return _is_function(first) or isinstance(first, Grid) or isinstance(second, Grid)


def _node(node: Node) -> str:
    match node:
        case str():
            return _symbol(node)
        case Scripts():
            return _scripts(node)
        case Fenced(left, body, right):
            return _fenced(left, mathml(body), right)
        case Words():
            return _words(node)
        case Grid():
            return _grid(node)
        case Command(name, ((str(sign),),)) if name in SIZES:
            sized = f'minsize="{SIZES[name]}em" maxsize="{SIZES[name]}em" form="prefix"'
            return f"<mrow>{_stretched(sign, sized)}</mrow>"
        case Command(name, (body,)) if name in _ALPHABETS:
            return _LETTER.sub(lambda m: _lettered(m[1], m[2], _ALPHABETS[name]), mathml(body))
        case Command(name, arguments) if name in _COMMANDS:
            return _COMMANDS[name].format(*map(mathml, arguments))
    raise Unsupported(getattr(node, "name", node))


def _symbol(symbol: str) -> str:
    if symbol[0].isdigit():
        return f"<mn>{symbol}</mn>"
    if symbol in SPACES:
        return f'<mspace width="{max(SPACES[symbol], 0)}em"></mspace>'
    if symbol in OPERATORS:
        return f"<mi>{symbol[1:]}</mi>"
    if symbol in _LARGE or symbol in _INTEGRALS:
        return f'<mo form="prefix" lspace="0">{ORDINARY[symbol]}</mo>'
    if symbol in RELATIONS:
        spaces = 'lspace="0.278em" rspace="0.278em" ' * (symbol in (":", r"\mid"))
        return f'<mo {spaces}stretchy="false">{escape(RELATIONS[symbol])}</mo>'
    if symbol in BINARY or symbol in _PUNCTUATION:
        return f"<mo>{BINARY.get(symbol) or _PUNCTUATION[symbol]}</mo>"
    if symbol in DELIMITERS or symbol in ("/", ".", "!", "?"):
        return f'<mo stretchy="false" lspace="0" rspace="0">{DELIMITERS.get(symbol, symbol)}</mo>'
    if symbol == r"\prime":
        return '<mo lspace="0" rspace="0">′</mo>'
    if symbol in (r"\nonumber", r"\notag"):
        return "<mrow></mrow>"
    if symbol in ORDINARY:
        upright = ' mathvariant="normal"' * (not ORDINARY[symbol].islower())
        return f"<mi{upright}>{escape(ORDINARY[symbol])}</mi>"
    if symbol[0] == "\\":
        raise Unsupported(symbol)
    return f"<mi>{escape(symbol)}</mi>"


def _lettered(tag: str, text: str, alphabet: str) -> str:
    letters = "".join(_letter(character, alphabet) for character in text)
    return f'<mi mathvariant="normal">{letters}</mi>' if tag == "mi" else f"<mn>{letters}</mn>"


@lru_cache(maxsize=512)
def _letter(character: str, alphabet: str) -> str:
    name = re.sub(r"LATIN |GREEK |LETTER ", "", unicodedata.name(character, ""))
    for candidate in (f"MATHEMATICAL {alphabet} {name}", f"{alphabet} {name}"):
        try:
            return unicodedata.lookup(candidate)
        except KeyError:
            continue
    return character


def _stretched(sign: str, attributes: str) -> str:
    if sign == ".":
        return ""
    if sign not in DELIMITERS:
        raise Unsupported(sign)
    stretchy = 'stretchy="true" symmetric="true" lspace="0" rspace="0"'
    return f"<mo {attributes} {stretchy}>{DELIMITERS[sign]}</mo>"


def _fenced(left: str, body: str, right: str) -> str:
    opening, closing = _stretched(left, 'form="prefix"'), _stretched(right, 'form="postfix"')
    return f"<mrow>{opening}{body}{closing}</mrow>"


def _scripts(node: Scripts) -> str:
    if set(node.above) == {r"\prime"}:  # The font's prime is raised already.
        return f"<mrow>{_scripts(Scripts(node.base, node.below))}{mathml(node.above)}</mrow>"
    base, scripts = _node(node.base), "".join(mathml(s) for s in (node.below, node.above) if s)
    if not scripts:
        return base
    stacked = getattr(node.base, "name", "") in (r"\limits", r"\underbrace", r"\overbrace")
    if node.base in _WITH_LIMITS:
        stacked = True
        if node.base in OPERATORS:
            base = f'<mo movablelimits="true" lspace="0" rspace="0">{str(node.base)[1:]}</mo>'
    below, above = ("under", "over") if stacked else ("sub", "sup")
    tag = "m" + below * bool(node.below) + above * bool(node.above)
    return f"<{tag}>{base}{scripts}</{tag}>"


def _words(words: Words) -> str:
    style = {r"\textbf": ' class="bold"', r"\textit": ' class="italic"'}.get(words.name, "")
    named = words.name == r"\operatorname"
    form = '<mi mathvariant="normal">{}</mi>' if named else f"<mtext{style}>{{}}</mtext>"
    parts = [form.format(escape(p)) if isinstance(p, str) else mathml(p) for p in spelt(words)]
    return parts[0] if named and len(parts) == 1 else f"<mrow>{''.join(parts)}</mrow>"


def _grid(grid: Grid) -> str:
    name = grid.environment.rstrip("*")
    if name in _ALIGNED or name in GATHERED:
        style = "aligned" if name in _ALIGNED else "gathered"
        return f'<mtable class="{style}" displaystyle="true">{_rows(grid)}</mtable>'
    if name not in _BRACKETS:
        raise Unsupported(name)
    style = name if name in ("cases", "substack") else "matrix"
    table = f'<mtable class="{style}">{_rows(grid)}</mtable>'
    return _fenced(_BRACKETS[name][0], table, _BRACKETS[name][1])


def _rows(grid: Grid) -> str:
    aligned, count, bars = grid.environment.rstrip("*") in _ALIGNED, len(grid.sides), grid.bars
    sides = "rl" * count if aligned else grid.sides
    lines = []
    for i, row in enumerate(grid.rows):
        cells = []
        for j, cell in enumerate(row + ((),) * (count - len(row))):
            classes = {
                "to-left": sides[j] == "l",
                "to-right": sides[j] == "r",
                "rule-left": j in bars,
                "rule-right": j + 1 == count and count in bars,
                "rule-above": i in grid.rules,
                "rule-below": i + 1 == len(grid.rows) and i + 1 in grid.rules,
            }
            names = " ".join(name for name, applies in classes.items() if applies)
            content = mathml(cell)
            if aligned and j % 2 and cell and _is_sign(cell[0]):  # as in TeX, it follows a {}
                content = f"<mrow><mi></mi>{mathml(cell, bool(row[j - 1]))}</mrow>"
            cells.append(
                f'<mtd class="{names}">{content}</mtd>' if names else f"<mtd>{content}</mtd>"
            )
        lines.append(f"<mtr>{''.join(cells)}</mtr>")
    return "".join(lines)
