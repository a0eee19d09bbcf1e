"""The text of an answer file, whichever program saved it."""

from __future__ import annotations

import codecs
import re
import time
from xml.etree.ElementTree import ParseError

from eigensheet.grader.answer_file import has_answers, variant_codes
from eigensheet.lms.archives import DAMAGE, members_in, opened
from eigensheet.lms.errors import FileError
from eigensheet.lms.html_text import html_text
from eigensheet.lms.notebooks import is_notebook, notebook_text
from eigensheet.lms.office_text import MOST_PARTS, is_office, office_text
from eigensheet.lms.pdf_text import pdf_text
from eigensheet.lms.rich_text import finished
from eigensheet.lms.rtf_text import rtf_text
from eigensheet.lms.text import MEGABYTE, Text, check_size, decode

TEXT_LIMIT = MEGABYTE
DOCUMENT_LIMIT = 20 * MEGABYTE
"""For a document, a notebook or a zip, which may hold pictures too."""
MOST_ZIPPED = 50
DEEPEST_ZIP = 2
ZIP_SECONDS = 30
OUR_OWN = ("problems.pdf", "solutions.pdf")

_ZIP, _RTF, _PDF = b"PK\x03\x04", b"{\\rtf", b"%PDF"
_NOT_READ = {
    rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b": "an archive other than a zip",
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
    is_document = start.startswith((_ZIP, _RTF, _PDF)) or re.match(rb'(...)?\s*\{\s*"', start)
    return DOCUMENT_LIMIT if is_document or name.lower().endswith(".ipynb") else TEXT_LIMIT


def text_of(name: str, data: bytes, depth: int = 0) -> Text:
    """Read a file of any kind, inside `depth` zips of the student's. Else raise FileError."""
    check_size(name, len(data), size_limit(name, data))
    try:
        text = _read(name, data, depth)
    except (*DAMAGE, ParseError, LookupError, AssertionError, RecursionError):
        raise FileError(f"{name} is damaged, and cannot be read. {_REMEDY}") from None
    check_size(f"The text of {name}", len(text.content), TEXT_LIMIT)
    return text


def _read(name: str, data: bytes, depth: int) -> Text:
    if data.startswith(_PDF):
        return pdf_text(name, data)
    if data.startswith(_ZIP) and not is_office(name, data):
        return _zipped(name, data, depth + 1)
    if data.startswith(_ZIP):
        return finished(office_text(name, data), name)
    if data.removeprefix(codecs.BOM_UTF8).lstrip().startswith(_RTF):
        return finished(rtf_text(data[data.index(_RTF) :]), name)
    text = decode(data, name)
    if is_notebook(name, text.content):
        return notebook_text(name, text)
    check_size(name, len(data), TEXT_LIMIT)
    if not _HTML.match(text.content) and not (
        name.lower().endswith((".html", ".htm")) and _LINE_TAG.search(text.content)
    ):
        return text
    if text.doubt and (charset := _CHARSET.search(data)):
        text = _as_declared(data, charset[1].decode(), name) or text
    return finished(html_text(text.content), name, text.doubt)


def _zipped(name: str, data: bytes, depth: int) -> Text:
    """The answer file in a student's own zip: the newest, if there are several."""
    if depth > DEEPEST_ZIP:
        raise FileError(f"{name} is past the limit of {DEEPEST_ZIP} nested zips. {_REMEDY}")
    texts, faults = {}, []
    deadline = time.monotonic() + ZIP_SECONDS
    with opened(name, data, MOST_PARTS) as archive:
        members = members_in(archive)
        if len(members) > MOST_ZIPPED:
            raise FileError(f"{name} holds more than the limit of {MOST_ZIPPED} files. {_REMEDY}")
        check_size(f"{name}, unpacked,", sum(m.size for m in members), DOCUMENT_LIMIT, _REMEDY)
        for member in sorted(members, key=lambda member: -member.time):
            if time.monotonic() > deadline:
                raise FileError(f"{name} took over the limit of {ZIP_SECONDS} seconds. {_REMEDY}")
            if member.parts[-1] in OUR_OWN and len(members) > 1:
                continue
            try:
                texts[member.name] = text_of(member.name, member.read(member.size), depth)
            except FileError as error:
                faults.append(f"In {name}, {error}")
    filled = [path for path, text in texts.items() if has_answers(text.content)]
    if not filled:
        raise FileError(faults[0] if faults else f"{name} holds no file with answers. {_REMEDY}")
    first = min(filled, key=lambda path: not variant_codes(texts[path].content))
    text = texts[first]
    others = ", ".join(path for path in filled if texts[path].content != text.content)
    doubts = [text.doubt, others and f"In {name}, {first} counts, and not {others}.", *faults[:3]]
    return Text(text.content, " ".join(filter(None, doubts)))


def _as_declared(data: bytes, charset: str, name: str) -> Text | None:
    # As in a browser, Latin-1 means its Windows extension, which has the dashes.
    charset = "cp1252" if charset.lower() in ("iso-8859-1", "latin1") else charset
    try:
        return decode(data.decode(charset).encode(), name)
    except (LookupError, UnicodeError):
        return None
