"""What programs print round a value: prompts, banners, scale factors and column blocks."""

from __future__ import annotations

import re
from fractions import Fraction

from eigensheet.grader.kinds import Kind
from eigensheet.grader.reading import limits
from eigensheet.grader.reading.coefficients import as_polynomials, as_quotient, plain_objects
from eigensheet.grader.reading.decimals import NOISE
from eigensheet.grader.reading.errors import Unreadable
from eigensheet.grader.reading.source import Source, join

_WHOLE_SPACE = re.compile(
    r"(?:(?i:all of|(?:the )?(?:whole|entire)(?: space| of)?) )?"
    r"[(⟮]?[Rℝ][)⟯]?\^?[({⟮]?([1-9])[)}⟯]?"
)
_BANNERS = (
    r"(?:Diagonal|Permutation) Matrix",
    r"(?:Continuous|Discrete)-time .*",
    r"Static gain\.?",
    r"Model Properties",
    r"Name: \w+",
    r'From input "[^"\n]*" to output "[^"\n]*":',
    r"Sampl(?:e|ing) time: .*",
    r"dt = [\w.]+",
    r"<TransferFunction>.*",
    r"(?:In|Out)puts \(\d+\): .*",
    r"Transfer function:|Zero/pole/gain:",
    r"(?:\d+ ?[*x] ?\d+ )?(?:logical|double|single|sym|u?int\d+)"
    r"(?: [a-z ]*(?:array|matrix|vector))?",
    r"(?:\d+[*x]\d+|\d+-element) [\w.]+\{.*\}:",
    r"TransferFunction\{.*\}",
    r"```\w*",
)
_BANNER = re.compile(rf"^ *(?:{'|'.join(_BANNERS)}) *$", re.MULTILINE)
_COMMAND = re.compile(r"\A\s*(?:>>>?|octave:\d+>|julia>|\(%i\d+\)|In ?\[\d+\]:?=?) .*\n(?=\s*\S)")
_NOISE = re.compile(
    r"\A\s*(?:Out ?\[\d+\](?://\w+)? ?[=:]|>>>?(?= ))"
    r"|(?<!\S)>>\s*\Z|(?<=[\]);]) +% .*|(?<=\S) +# .*"
    r"|(?<=\S) ?// ?(?:Matrix|Traditional)Form|\bsys\.(?=[A-Da-d] =)"
    r"|(?<==) \d+\*\d+(?: complex)?(?= *\n+(?:  +-?\d|-?[\d.]+ +-?\d|1[^\n]{1,9}\*))"
    r"|\(sym(?: \d+[*x]\d+ matrix)?\)|\(\d+[*x]\d+ matrix\)"
    r"|\b(?:np|numpy|sp|sym|sympy|math|cmath|ct|ctrl|control|scipy|signal|linalg)\.(?=[A-Za-z])"
    r"|(?<=np\.)(?:float|complex|int)\d+(?=\()"
    r"|,\s*(?:dtype|name|inputs|outputs|shape)=(?:\([\d, ]*\)|'[^'\n]*'|[\w.]+)"
    r"|,\s*(?:in|out)puts=\[(?:'[^'\n]*'(?:, )?)+\]|,\s*dt(?:=|: )None"
    r"|(?<=[\d.])`[\d.]*|`"
)
_R_INDEX = re.compile(r"\[,\d+\]|^\[\d+,\]", re.MULTILINE)
_EMPTY_CELL = re.compile(r"\A[^\[(=]*\d\t+\n\t")
_MAXIMA_PROMPT = re.compile(r"\(%o\d+\)")
_JULIA_ZERO = re.compile(r"(?<= )\*(?!\S)")
_JULIA_SPARSE = re.compile(r"(?:Diagonal|Triangular|diagonal)\{")
_POLY = re.compile(r"\A\s*(?:Pure)?Poly\((.*), \w+, domain='[^']*'\)\s*\Z")
_MATHEMATICA_EXPONENT = re.compile(r"(?<=[\d.])\*\^(?=-?\d)")
_SAMPLE_TIME = re.compile(r",\s*dt(?:=|: )(?:True|[\d.]+)|(?<=\]), ?(?:True|Ts|dt)(?=\))")
_SCALE = re.compile(
    r"\A\s*(?:(?P<printed>1(?:\.0*)?e[-+]\d{1,3}) *\* *(?:\n|\Z|(?=-?[\d.]+ +[-+ ]*\d[^\[(]*\Z))"
    r"|(?P<typed>[-\d(⟮][-\d./^()⟮⟯e]{0,20}) *\* *\n(?![^\[]*\[))"
)
"""A line that multiplies all the rest. A box of one line turns MATLAB's line break into a space."""
_FLAT_POWER = re.compile(r"10(-?[1-9]\d?)")
"""The Live Editor's 10³ loses its superscript when it is copied."""
_FIXED = re.compile(r"[\d.]+")
_COLUMNS = re.compile(r" *Columns? (\d{1,3})(?: (?:through|and|to) (\d{1,3}))?:? *")
_REAL_ROW = re.compile(r"(?:[\d.e/ \t]|[-+](?! ))*")
_PADDED = re.compile(r"(?<![\w.])(-?\d+\.\d*(?:e[-+]\d+)?) +(?=[-+]\d+\.\d*(?:e[-+]\d+)?j)")
_FLAT_ARRAY = re.compile(r"\[[-+\d.ej, ]+(?:\n [-+\d.ej, ]+)+\]")
_BARE_POINT = re.compile(r"\d\.(?!\d)|\.\d{7}")
_WRAPPED = re.compile(r"(?<=[^\]\s]) *\n")
_CONTINUED = re.compile(
    r"(?<=[-+*/^±(\[{]) *\n| *\n(?= *[)\]}])| \.\.\. *\n(?= *[-+*/])|(?<=;) ?\.\.\.(?= *\n)"
)
_CONTINUED_SUM = re.compile(r"\n(?= *(?:- |\+))")
_CONTINUED_LIST = re.compile(r"(?<=,) *\n")
_CELLS = re.compile(r"[^\s;\[\]()]+(?:; ?[^\s;\[\]()]+)+")
_SEMICOLON = re.compile(";")
_STATE_NAMES = re.compile(r"(?: *[xu]\d+)+ *")
_ROW_NAME = re.compile(r"^ *[xy]\d+(?=  ?-?\d|   )", re.MULTILINE)
_LINE_WIDTH = 60


def without_chatter(source: Source) -> Source:
    """The text without the prompts, headings and wrappers that say nothing of the value."""
    source = source.sub(_COMMAND, lambda m: "" if _is_complete(m[0]) else source.group(m))
    if "{" in source.text and _JULIA_SPARSE.search(source.text):
        source = source.sub(_JULIA_ZERO, "0")
    if source.text.lstrip().startswith("[,1]"):
        source = source.sub(_R_INDEX, "")
    if (
        "\t\n" in source.text
        and source.text[0] != "\t"
        and (cell := _EMPTY_CELL.search(source.text))
    ):
        raise Unreadable("A cell is empty. Type 0 in it.", source.origin[cell.end() - 1])
    if "%" in source.text:
        source = source.sub(_MAXIMA_PROMPT, lambda match: " " * len(match[0]))
    source = source.sub(_BANNER, "").sub(_NOISE, "")
    source = source.sub(_POLY, lambda match: source.group(match, 1))
    return plain_objects(source.sub(_MATHEMATICA_EXPONENT, "e").sub(_SAMPLE_TIME, ", 1"))


def _is_complete(command: str) -> bool:
    return sum(map(command.count, "([{")) == sum(map(command.count, ")]}"))


def unwrapped(source: Source, kind: Kind) -> Source:
    """A printed block with each row on one line, and its scale factor multiplied on."""
    if kind.spans and (space := _WHOLE_SPACE.fullmatch(source.text)):
        return join([source[:0], f"eye({space[1]})"])
    source = _block(source, kind)
    if kind.entries == "polynomial" and kind.shape in ("scalar", "multiset", "vector"):
        return as_polynomials(source, kind)
    if kind.entries == "rational" and kind.shape == "scalar":
        return as_quotient(source)
    return source


def _is_wrapped_list(text: str, kind: Kind) -> bool:
    """Whether this is one row that NumPy broke, and not rows that were typed on their own lines."""
    if not _FLAT_ARRAY.fullmatch(text):
        return False
    lines = text.split("\n")
    long = len(lines[0]) > _LINE_WIDTH - 10
    if kind.shape in ("matrix", "vectors"):
        return long and lines[-1].count(".") < lines[0].count(".")
    square = all(len(line.strip("[] ").split()) == len(lines) for line in lines)
    return long or (bool(_BARE_POINT.search(text)) and ("j" in text or not square))


def _block(source: Source, kind: Kind) -> Source:
    if _is_wrapped_list(source.text, kind):
        source = source.sub(_WRAPPED, "  ")
    if "j" in source.text and source.text.lstrip().startswith(("[", "array", "matrix")):
        source = _without_padding(source)
    if "\n" not in source.text and (kind.shape == "scalar" or "*" not in source.text):
        return source
    if kind.shape == "matrix":
        source = _as_table(source)
    scale = _SCALE.match(source.text)
    if scale is None or (scale["typed"] and kind.shape == "scalar"):
        return _joined_lines(_joined_columns(source), kind) if "\n" in source.text else source
    block = _joined_columns(source[scale.end() :]).strip()
    place = source.strip().origin[0]
    if not block.text:
        raise Unreadable("The entries under this scale factor are missing. Paste them too.", place)
    if scale["printed"]:
        limits.check_literal(scale["printed"], place)
        if Fraction(scale["printed"]) < NOISE:
            # Each entry has to show how small it is, to be known for float noise.
            exponent = "e" + scale["printed"].partition("e")[2]
            return block.sub(_FIXED, lambda match: join([block.group(match), exponent]))
        factor: Source | str = str(Fraction(scale["printed"]))
    elif power := _FLAT_POWER.fullmatch(scale["typed"]):
        factor = f"10^({power[1]})"
    else:
        factor = source.group(scale, "typed")
    return join([source[:0], "(", factor, ")*[", block, "]"])


def _as_table(source: Source) -> Source:
    """Cells alone, from a spreadsheet's semicolons or from a state-space model's labelled rows."""
    lines = source.lines()
    if len(lines) > 1 and all(_CELLS.fullmatch(line.text.strip()) for line in lines):
        return source.sub(_SEMICOLON, "\t")
    if len(lines) > 1 and _STATE_NAMES.fullmatch(lines[0].text):
        rows = join(lines[1:], "\n")
        if len(_ROW_NAME.findall(rows.text)) == len(lines) - 1:
            return rows.sub(_ROW_NAME, "")
    return source


def _without_padding(source: Source) -> Source:
    """NumPy aligns complex entries as [-1. +2.j  -0.5+0.j], giving every one both parts."""
    numbers = re.findall(r"[\d.]+(?:e[-+]\d+)?(j?)", source.text)
    paired = len(numbers) >= 4 and numbers == ["", "j"] * (len(numbers) // 2)
    return source.sub(_PADDED, r"\1") if paired else source


def _joined_columns(source: Source) -> Source:
    if not re.search(r"Columns? \d", source.text):
        return source
    blocks: list[list[Source]] = []
    last = width = 0
    for line in source.lines():
        if heading := _COLUMNS.fullmatch(line.text):
            if int(heading[1]) != last + 1:
                message = f"Column {last + 1} is missing. Paste the whole printout."
                raise Unreadable(message, line.strip().origin[0])
            width = int(heading[2] or heading[1]) - last
            last += width
            blocks.append([])
        elif blocks:
            if _REAL_ROW.fullmatch(line.text) and len(line.text.split()) != width:
                message = f"This row should have {width} entries. Paste the whole printout."
                raise Unreadable(message, line.strip().origin[0])
            blocks[-1].append(line)
        else:
            raise Unreadable("The first column heading is missing. Paste it too.", line.origin[0])
    if len({len(block) for block in blocks}) > 1 or not blocks[0]:
        raise Unreadable(
            "The column blocks differ in height. Paste the whole printout.", source.origin[-1]
        )
    return join((join(row, "  ") for row in zip(*blocks, strict=True)), "\n")


def _joined_lines(source: Source, kind: Kind) -> Source:
    """Line breaks that do not end a row become spaces."""
    source = source.sub(_CONTINUED, " ")
    if kind.shape == "scalar":
        return source.sub(_CONTINUED_SUM, " ").sub(_CONTINUED_LIST, " ")
    text = source.text
    is_list = kind.shape in ("vector", "multiset")
    nested = text.startswith(("[[", "{{", "array(", "Matrix(", "matrix([")) and ";" not in text
    long_list = is_list and text.startswith("[") and text.find("\n") > _LINE_WIDTH
    if nested or long_list:
        return source.sub(_WRAPPED, "  ")
    return source if kind.shape == "matrix" else source.sub(_CONTINUED_LIST, " ")
