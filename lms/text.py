"""Bytes to text. Every file that a person saved is decoded here."""

from __future__ import annotations

import codecs
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from eigensheet.lms.errors import FileError

MEGABYTE = 1_000_000

# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"%PDF": "a PDF document",
    b"PK\x03\x04": "a zip archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an Office document",
    b"{\\rtf": "a rich text document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_CODE_PAGES = [*(f"cp{n}" for n in range(1250, 1259)), "gb18030", "cp932", "cp949", "mac_roman"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_REMEDY = "Save it as plain text in UTF-8."


@dataclass(frozen=True)
class Text:
    content: str
    """With `\\n` for every kind of line end."""
    doubt: str = ""
    """Set when the encoding had to be guessed. Show it to whoever relies on the text."""
    encoding: str = "utf-8"
    """The codec that gives the same bytes again, with any byte-order mark as a character."""


def read_bytes(path: Path, *, limit: int, name: str = "") -> bytes:
    """The content of a file of at most `limit` bytes. Messages call it `name`, or by its path."""
    name = name or str(path)
    if path.is_dir():
        raise FileError(f"{name} is a folder, where a file is needed.")
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise FileError(f"{name} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise FileError(f"{name} cannot be opened: {error.strerror}.") from None
    check_size(name, len(data), limit)
    return data


def read_text(path: Path, *, limit: int = 10 * MEGABYTE) -> Text:
    return decode(read_bytes(path, limit=limit), str(path))


def decode(data: bytes, name: str) -> Text:
    """Read UTF-8, UTF-16 or UTF-32, and failing that the likeliest legacy code page."""
    for signature, what in _NOT_TEXT.items():
        if data.startswith(signature):
            raise FileError(f"{name} is {what}. {_REMEDY}")
    declared = _declared_encoding(data)
    guessed = ""
    try:
        content = data.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        guessed = "" if declared else _code_page(data)
        if not guessed:
            raise FileError(f"{name} is not text from byte {error.start} on. {_REMEDY}") from None
        content = data.decode(guessed, errors="replace")
    content = re.sub(r"\r*\n|\r", "\n", content).replace("\ufeff", "").rstrip("\x00\x1a")
    if _CONTROL.search(content):
        raise FileError(f"{name} is not a text file. {_REMEDY}")
    content = unicodedata.normalize("NFC", content)
    doubt = _doubt(name, content, guessed) if guessed else ""
    return Text(content, doubt, declared or guessed or "utf-8")


def _declared_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero byte beside each ASCII character.
    for zeros, encoding in ((data[1:400:2], "utf-16-le"), (data[0:400:2], "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros):
            return encoding
    return ""


def _code_page(data: bytes) -> str:
    mended = data.decode("utf-8", errors="replace")
    if 2 * mended.count("\ufffd") < sum(not character.isascii() for character in mended):
        return "utf-8"  # with a stray byte
    # Statistics cannot tell Latin code pages apart by a few accents, so take the commonest.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else ""


def _doubt(name: str, content: str, encoding: str) -> str:
    lines = enumerate(content.split("\n"), start=1)
    suspect = "\ufffd" if "\ufffd" in content else r"[^\x00-\x7f]"
    number, line = next(((n, line) for n, line in lines if re.search(suspect, line)), (1, ""))
    how = "has a stray byte" if encoding == "utf-8" else f"is not UTF-8 and was read as {encoding}"
    return (
        f"{name} {how}, so that line {number} is "
        f"'{line.strip()[:60]}'. If that is wrong, save the file as UTF-8."
    )


def check_size(name: str, size: int, limit: int, remedy: str = "") -> None:
    if size > limit:
        raise FileError(
            f"{name} is larger than the limit of {limit / MEGABYTE:g} MB. {remedy}".rstrip()
        )
