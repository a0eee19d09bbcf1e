"""The text of an answer file, whichever program saved it."""

from __future__ import annotations

import codecs
import re
from xml.etree.ElementTree import ParseError

from eigensheet.lms.archives import DAMAGE
from eigensheet.lms.errors import FileError
from eigensheet.lms.html_text import html_text
from eigensheet.lms.office_text import office_text
from eigensheet.lms.rich_text import finished
from eigensheet.lms.rtf_text import rtf_text
from eigensheet.lms.text import MEGABYTE, Text, check_size, decode

TEXT_LIMIT = MEGABYTE
DOCUMENT_LIMIT = 20 * MEGABYTE
"""For a .docx, .odt or RTF file, which may hold pictures too."""

_ZIP, _RTF = b"PK\x03\x04", b"{\\rtf"
_NOT_READ = {
    rb"%PDF": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|\0...ftyp": "a picture",
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Office document",
}
_HTML = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?<(!doctype html|!--|(html|head|body|meta|div|p|pre|span|table|h\d)\b)",
    re.IGNORECASE,
)
_LINE_TAG = re.compile(r"<br ?/?>|</(p|div|pre|sup|td)>", re.IGNORECASE)
_CHARSET = re.compile(rb"""<meta[^<>]{0,200}charset=["']?([\w-]+)""", re.IGNORECASE)
_REMEDY = "Hand in the answer file as plain text."


def size_limit(name: str, start: bytes) -> int:
    """How large a file that starts so may be. A kind that is never read raises FileError."""
    for signature, what in _NOT_READ.items():
        if re.match(signature, start, re.DOTALL):
            raise FileError(f"{name} is {what}, which cannot be read. {_REMEDY}")
    return DOCUMENT_LIMIT if start.startswith((_ZIP, _RTF)) else TEXT_LIMIT


def text_of(name: str, data: bytes) -> Text:
    """Read plain text, HTML, RTF, .docx or .odt, told apart by content. Else raise FileError."""
    check_size(name, len(data), size_limit(name, data))
    try:
        text = _read(name, data)
    except (*DAMAGE, ParseError, LookupError, AssertionError, RecursionError):
        raise FileError(f"{name} is damaged, and cannot be read. {_REMEDY}") from None
    check_size(f"The text of {name}", len(text.content), TEXT_LIMIT)
    return text


def _read(name: str, data: bytes) -> Text:
    if data.startswith(_ZIP):
        return finished(office_text(name, data), name)
    if data.removeprefix(codecs.BOM_UTF8).lstrip().startswith(_RTF):
        return finished(rtf_text(data[data.index(_RTF) :]), name)
    text = decode(data, name)
    if not _HTML.match(text.content) and not (
        name.lower().endswith((".html", ".htm")) and _LINE_TAG.search(text.content)
    ):
        return text
    if text.doubt and (charset := _CHARSET.search(data)):
        text = _as_declared(data, charset[1].decode(), name) or text
    return finished(html_text(text.content), name, text.doubt)


def _as_declared(data: bytes, charset: str, name: str) -> Text | None:
    # As in a browser, Latin-1 means its Windows extension, which has the dashes.
    charset = "cp1252" if charset.lower() in ("iso-8859-1", "latin1") else charset
    try:
        return decode(data.decode(charset).encode(), name)
    except (LookupError, UnicodeError):
        return None
