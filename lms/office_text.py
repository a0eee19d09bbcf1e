"""The text of a Word (.docx) or OpenDocument (.odt) file."""

from __future__ import annotations

from collections.abc import Mapping
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from eigensheet.lms.archives import opened, unpacked
from eigensheet.lms.equations import attribute, latex, tag
from eigensheet.lms.errors import FileError
from eigensheet.lms.rich_text import BULLET, GAP, shifted, struck, table
from eigensheet.lms.text import MEGABYTE

PART_LIMIT = 5 * MEGABYTE
MOST_PARTS = 1000

_WORD_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_WORD_SIGNS |= dict.fromkeys(("drawing", "pict", "object", "AlternateContent", "altChunk"), GAP)
_OPEN_SIGNS = {"tab": "\t", "line-break": "\n", "frame": GAP, "custom-shape": GAP}
_OPEN_SIGNS |= dict.fromkeys(("tracked-changes", "annotation", "note"), "")
_OFF = ("0", "false", "off", "none")

Styles = Mapping[str, Element]


class _NoEntities(TreeBuilder):
    def doctype(self, name: str, pubid: str | None, system: str | None) -> None:
        raise ValueError("an office document declares no entities")


def is_office(name: str, data: bytes) -> bool:
    """Whether a zip is some program's document, and no folder of files."""
    with opened(name, data, MOST_PARTS) as package:
        marks = {"[Content_Types].xml", "mimetype", "content.xml", "word/document.xml"}
        return not marks.isdisjoint(package.namelist())


def office_text(name: str, data: bytes) -> str:
    with opened(name, data, MOST_PARTS) as package:

        def part(path: str) -> Element:
            if path not in package.namelist():
                return Element("missing")
            parser = XMLParser(target=_NoEntities())
            parser.feed(unpacked(package, package.getinfo(path), PART_LIMIT, f"The text of {name}"))
            root: Element = parser.close()
            return root

        for main in ("word/document.xml", "word/document2.xml"):
            if main in package.namelist():
                styles = part("word/styles.xml").findall("{*}style")
                return _word(part(main), {attribute(s, "styleId"): s for s in styles})
        content = part("content.xml")
        if (body := content.find("{*}body/{*}text")) is not None:
            styles = [*part("styles.xml").findall(".//{*}style"), *content.findall(".//{*}style")]
            return _open(body, {attribute(s, "name"): s for s in styles})
    raise FileError(
        f"{name} is a spreadsheet or another file with no text to read. "
        "Hand in the answer file itself."
    )


def _word(element: Element, styles: Styles) -> str:
    kind = tag(element)
    if kind.endswith("Pr") or kind in ("del", "moveFrom"):
        return ""
    if kind in _WORD_SIGNS:
        return _WORD_SIGNS[kind]
    if kind == "t":
        return element.text or ""
    if kind == "instrText":  # The field EQ draws an equation.
        return GAP if (element.text or "").split()[:1] == ["EQ"] else ""
    if kind == "sym":
        symbol = attribute(element, "font") == "Symbol"
        return chr(0xF000 | int(attribute(element, "char"), 16) & 0xFF) if symbol else GAP
    if kind in ("oMath", "oMathPara"):
        return latex(element)
    if kind == "tbl":
        rows = [row.findall("{*}tc") for row in element.findall("{*}tr")]
        if sum(map(len, rows)) != _own_cells(element):
            return "".join(_word(child, styles) for child in element)
        return table([[_word(cell, styles) for cell in row] for row in rows])
    text = "".join(_word(child, styles) for child in element)
    if kind == "p":
        numbering = _setting(element, "p", "numPr/{*}numId", styles)
        joined = element.find("{*}pPr/{*}rPr/{*}del") is not None
        return ("" if numbering in ("", "0") else BULLET) + text + ("" if joined else "\n")
    return _formatted(element, text, styles) if kind == "r" else text


def _own_cells(element: Element) -> int:
    """How many cells a table has, counting those that are wrapped in a content control."""
    return sum(1 if tag(child) == "tc" else _own_cells(child) for child in element)


def _formatted(run: Element, text: str, styles: Styles) -> str:
    def is_on(name: str) -> bool:
        return _setting(run, "r", name, styles) not in ("", *_OFF)

    if is_on("vanish"):
        return ""
    if is_on("strike") or is_on("dstrike"):
        return struck(text)
    height = {"superscript": 1, "subscript": -1}.get(_setting(run, "r", "vertAlign", styles), 0)
    position = float(_setting(run, "r", "position", styles).removesuffix("pt") or 0)
    return shifted(text, height or (position if abs(position) > 3 and GAP not in text else 0))


def _setting(element: Element, kind: str, name: str, styles: Styles) -> str:
    """A property of a run or a paragraph, set on it or by its style. Empty if it is not set."""
    style = styles.get(attribute(element.find(f"{{*}}{kind}Pr/{{*}}{kind}Style")))
    for owner in (element, style):
        if owner is not None and (found := owner.find(f"{{*}}{kind}Pr/{{*}}{name}")) is not None:
            return attribute(found, default="1")
    return ""


def _open(element: Element, styles: Styles) -> str:
    kind = tag(element)
    if kind in _OPEN_SIGNS:
        return _OPEN_SIGNS[kind]
    if kind == "s":
        return " " * min(int(attribute(element, "c", "1")), 200)
    if kind == "table":
        rows = [*element.findall("{*}table-header-rows/*"), *element.findall("{*}table-row")]
        return table([[_open(cell, styles) for cell in row] for row in rows])
    text = (element.text or "") + "".join(_open(c, styles) + (c.tail or "") for c in element)
    style = styles.get(attribute(element, "style-name"))
    look = style.find("{*}text-properties") if style is not None else None
    if attribute(look, "text-line-through-style", "none") != "none":
        text = struck(text)
    position = attribute(look, "text-position", "0").split()[0].removesuffix("%")
    text = shifted(text, float({"super": "1", "sub": "-1"}.get(position, position)))
    return {"p": f"{text}\n", "h": f"{text}\n", "list-item": BULLET + text}.get(kind, text)
